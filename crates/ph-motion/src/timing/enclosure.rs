//! Bounds on each axis's part of the tangent and of its derivatives, over a stretch of a segment.
//!
//! On a PH curve these are ratios of polynomials. With the hodograph `H` and the speed `σ`,
//! `T = H/σ`, `K = N/σ³` for `N = H′σ − Hσ′`, and `K′ = (N′σ − 3Nσ′)/σ⁵`. Each is enclosed by the
//! straight line between its end values, and a margin that falls with the square of the width.
//!
//! Let `x` run from −1 to 1. A polynomial that vanishes at both ends is `(x² − 1) Q(x)`, so it is
//! nowhere larger than the sum of the magnitudes of `Q`'s coefficients. That bounds the numerator
//! of a ratio's distance from its line. The same sum for `σ` bounds the denominator from below.

use ph_bezier::Coefficient;
use ph_bezier::internal::bernstein;
use smallvec::SmallVec;

use super::cells::Ruler;
use crate::{DVec3, Preimage, Vector};

/// A vector that stays within `margin`, on each axis, of a line in the distance along the path.
#[derive(Clone, Copy, Debug, Default)]
pub struct Enclosure {
    /// The line's values at the two ends.
    pub ends: [DVec3; 2],
    pub margin: DVec3,
}

impl Enclosure {
    /// A bound on the magnitude of each component.
    pub fn most(&self) -> DVec3 {
        self.ends[0].abs().max(self.ends[1].abs()) + self.margin
    }

    /// The enclosure that knows only those magnitudes.
    pub fn unsigned(&self) -> Self {
        Self { ends: [DVec3::ZERO; 2], margin: self.most() }
    }

    /// Encloses `pieces` that lie end to end, each with the share of the whole at which it ends.
    pub fn joining(pieces: impl Iterator<Item = (Self, f64)> + Clone) -> Self {
        let first = pieces.clone().next().map_or(DVec3::ZERO, |(piece, _)| piece.ends[0]);
        let last = pieces.clone().last().map_or(DVec3::ZERO, |(piece, _)| piece.ends[1]);
        let (mut low, mut high) = (first, first);
        let mut margin = DVec3::ZERO;
        let mut from = 0.0;
        for (piece, to) in pieces {
            for (value, share) in piece.ends.into_iter().zip([from, to]) {
                margin = margin.max((value - first.lerp(last, share)).abs() + piece.margin);
                low = low.min(value - piece.margin);
                high = high.max(value + piece.margin);
            }
            from = to;
        }
        // A value that swings to and fro lies nearer to a level line than to that between its ends.
        let swing = 0.5 * (high - low);
        let is_level = swing.cmplt(margin);
        let ends = [first, last].map(|end| DVec3::select(is_level, low + swing, end));
        Self { ends, margin: margin.min(swing) }
    }

    fn scaled(self, factor: f64) -> Self {
        Self { ends: self.ends.map(|end| end * factor), margin: self.margin * factor }
    }
}

/// The derivatives of the position with respect to distance, in scaled units.
#[derive(Clone, Copy, Debug, Default)]
pub struct Geometry {
    pub tangent: Enclosure,
    pub curvature: Enclosure,
    /// The derivative of the curvature vector.
    pub sharpness: Enclosure,
}

/// A stretch of one segment, as polynomials in `x`.
pub struct Stretch {
    hodograph: Series<DVec3>,
    /// The parametric speed, scaled to 1 in the middle.
    speed: Series<f64>,
    /// How far that can be from 1. The enclosures are infinite unless it is below 1.
    pub unevenness: f64,
    /// The distance for each unit of `x` in the middle.
    pace: f64,
    /// How far the share of the distance can be from the share of the parameter.
    lag: f64,
}

impl Stretch {
    pub fn new<P: Preimage>(ruler: Ruler<'_, P>, segment: usize, [from, to]: [f64; 2]) -> Self {
        let curve = ruler.path.view(segment);
        let middle = 0.5 * (from + to);
        let half = 0.5 * (to - from);
        let size = curve.value(middle).magnitude();
        // Taylor's coefficients keep their digits on a short stretch, where differences would not.
        let mut factor = size.recip();
        let term = |order: usize| {
            let term = bernstein::derivative(curve.preimage, order, middle) * factor;
            factor *= half / (order + 1) as f64;
            term
        };
        let preimage = Series((0..curve.preimage.len()).map(term).collect());
        let speed = preimage.product(&preimage, P::dot);
        let covered = |(k, &term): (usize, &f64)| term / (k + 1) as f64;
        let distance =
            Series([0.0].into_iter().chain(speed.0.iter().enumerate().map(covered)).collect());
        let [start, end] = distance.ends();
        Self {
            hodograph: preimage.product(&preimage, |a, b| a.star(b).to_spatial()),
            unevenness: speed.0[1..].iter().map(|term| term.abs()).sum(),
            speed,
            pace: size / ruler.length * size * half,
            lag: distance.sag(f64::abs) / (end - start),
        }
    }

    /// The enclosures, with that of the sharpness left at zero unless it is wanted.
    pub fn geometry(&self, wants_sharpness: bool) -> Geometry {
        let squared = self.speed.times(&self.speed);
        let cubed = squared.times(&self.speed);
        let bend = self.hodograph.quotient_rule(&self.speed, 1);
        let mut geometry = Geometry {
            tangent: self.enclose(&self.hodograph, &self.speed, 1),
            curvature: self.enclose(&bend, &cubed, 3).scaled(self.pace.recip()),
            sharpness: Enclosure::default(),
        };
        if wants_sharpness {
            let change = bend.quotient_rule(&self.speed, 3);
            geometry.sharpness =
                self.enclose(&change, &cubed.times(&squared), 5).scaled(self.pace.powi(-2));
        }
        geometry
    }

    /// Encloses `numerator / denominator`, where the latter is the speed to this `power`.
    fn enclose(
        &self,
        numerator: &Series<DVec3>,
        denominator: &Series<f64>,
        power: i32,
    ) -> Enclosure {
        let (values, weights) = (numerator.ends(), denominator.ends());
        let ends = [values[0] / weights[0], values[1] / weights[1]];
        let line = Series::of([0.5 * (ends[0] + ends[1]), 0.5 * (ends[1] - ends[0])]);
        let mut excess = line.times(denominator);
        for (term, &value) in excess.0.iter_mut().zip(&numerator.0) {
            *term -= value;
        }
        let least = (1.0 - self.unevenness).max(0.0).powi(power);
        let margin = excess.sag(DVec3::abs) / least + (ends[1] - ends[0]).abs() * self.lag;
        if margin.is_finite() {
            Enclosure { ends, margin }
        } else {
            Enclosure { ends: [DVec3::ZERO; 2], margin: DVec3::INFINITY }
        }
    }
}

/// The coefficients of `1, x, x², …`. Those of a quintic's curvature fit without allocation.
struct Series<T>(SmallVec<[T; 14]>);

impl<T: Coefficient> Series<T> {
    fn of<const N: usize>(terms: [T; N]) -> Self {
        Self(SmallVec::from_slice(&terms))
    }

    #[inline]
    fn product<U: Copy, V: Coefficient>(
        &self,
        other: &Series<U>,
        multiply: impl Fn(T, U) -> V,
    ) -> Series<V> {
        let mut terms = SmallVec::from_elem(V::ZERO, self.0.len() + other.0.len() - 1);
        let (sums, factors) = (&mut terms[..], &other.0[..]);
        for (power, &a) in self.0.iter().enumerate() {
            for (sum, &b) in sums[power..].iter_mut().zip(factors) {
                *sum = *sum + multiply(a, b);
            }
        }
        Series(terms)
    }

    #[inline]
    fn times(&self, other: &Series<f64>) -> Self {
        self.product(other, |a, b| a * b)
    }

    /// The numerator of the derivative of `self / speed^power`, over `speed^(power + 1)`.
    fn quotient_rule(&self, speed: &Series<f64>, power: usize) -> Self {
        let count = (self.0.len() + speed.0.len() - 2).max(1);
        let mut terms = SmallVec::from_elem(T::ZERO, count);
        let sums = &mut terms[..];
        for (i, &a) in self.0.iter().enumerate() {
            for (j, &b) in speed.0.iter().enumerate().filter(|&(j, _)| i + j > 0) {
                sums[i + j - 1] = sums[i + j - 1] + a * (b * (i as f64 - (power * j) as f64));
            }
        }
        Self(terms)
    }

    /// The values at −1 and 1.
    fn ends(&self) -> [T; 2] {
        self.0.iter().rev().fold([T::ZERO; 2], |[low, high], &term| [term - low, term + high])
    }

    /// A bound on the distance from the line between the ends, by division by `x² − 1`.
    fn sag(&self, magnitude: impl Fn(T) -> T) -> T {
        let mut quotient = [T::ZERO; 2];
        let mut sum = T::ZERO;
        for &term in self.0.iter().skip(2).rev() {
            quotient = [quotient[1], quotient[0] + term];
            sum = sum + magnitude(quotient[1]);
        }
        sum
    }
}
