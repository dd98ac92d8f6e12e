//! Exact offsets.

use std::ops::Range;

use ph_bezier::internal::{bernstein, binomial};
use ph_bezier::{Bernstein, Coefficient, Complex64, DVec2, Preimage};
use ph_numerics::{check_range, clamp_parameter};

use crate::heading::{Heading, keeps_moving, sum_over_pieces};
use crate::{Curvature, Error, PlanarCurve, RationalBezier};

/// The curve at a constant distance from a PH curve, which is rational and so exact.
///
/// It shares the parameter of its curve, clamped to `[0, 1]`. It is not trimmed: where the
/// distance exceeds the radius of curvature, it runs backwards between two [`cusps`](Self::cusps).
///
/// ```
/// use ph_planar::{PlanarHermite, Offset};
///
/// let arch = PlanarHermite::new([0.0, 0.0], [1.0, 1.0], [1.0, 0.0], [1.0, -1.0])?.quintic()?;
/// let outer = Offset::new(&arch, 0.1)?;
/// assert_eq!(outer.to_rational().degree(), 9);
/// // The arch turns right by a quarter, and its left offset gains that much of a circle.
/// assert!((outer.length() - arch.length() - 0.1 * std::f64::consts::FRAC_PI_2).abs() < 1e-15);
/// # Ok::<(), ph_planar::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Offset {
    curve: PlanarCurve,
    distance: f64,
    tangent_root: TangentRoot,
}

/// The polynomial whose square points along the curve.
#[derive(Clone, Debug, PartialEq)]
enum TangentRoot {
    /// The pre-image of an ordinary quintic. A known length lets the compiler unroll its sums.
    Quadratic([Complex64; 3]),
    Preimage,
    /// For a curve that stops, or is of extreme size.
    StandIn(Box<Heading>),
}

impl Offset {
    /// The offset at `distance` to the left of the direction of travel; negative is to the right.
    ///
    /// # Errors
    ///
    /// If the distance is not finite, it or the start point is beyond ±1e290, or the curve has a
    /// loop so small that its speed there is lost in rounding. One that stops outright is accepted.
    #[inline(always)]
    pub fn new(curve: &PlanarCurve, distance: f64) -> Result<Self, Error> {
        let distance = check_range("offset distance", distance, -1e290..=1e290)?;
        check_range("size of the start point", curve.start().abs().element_sum(), 0.0..=1e290)?;
        if let &[a, b, c] = curve.preimage()
            && (is_plainly_ordinary([a, b, c]) || is_ordinary(curve.preimage()))
        {
            let curve = PlanarCurve::new_unchecked(curve.start(), &[a, b, c]);
            return Ok(Self { curve, distance, tangent_root: TangentRoot::Quadratic([a, b, c]) });
        }
        Ok(Self { tangent_root: examine(curve)?, curve: curve.clone(), distance })
    }

    /// The distances whose offsets of `curve` have no cusp and never run backwards.
    ///
    /// Both limits are excluded. A side towards which the curve never bends has an infinite one.
    pub fn cusp_free_range(curve: &PlanarCurve) -> Range<f64> {
        let curvatures = Curvature::new(curve).range();
        let radius = |curvature: f64| if curvature > 0.0 { 1.0 / curvature } else { f64::INFINITY };
        -radius(-curvatures.start())..radius(*curvatures.end())
    }

    /// The curve that is offset.
    pub fn curve(&self) -> &PlanarCurve {
        &self.curve
    }

    /// The signed distance, positive to the left.
    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// The point at parameter `t`.
    pub fn point(&self, t: f64) -> DVec2 {
        let root = bernstein::evaluate(self.tangent_root(), clamp_parameter(t));
        let tangent = root.unit().map_or_else(|| self.curve.tangent(t), Complex64::square);
        self.curve.point(t) + tangent.perp() * self.distance
    }

    /// The offset as a rational Bézier curve, of degree `2n − 1` for a curve of degree `n`.
    ///
    /// Its denominator is the curve's speed times a positive constant. For a curve that stops,
    /// the common factor is cancelled and the degree is lower. Up to quintics, nothing is allocated.
    #[inline(always)]
    pub fn to_rational(&self) -> RationalBezier<DVec2> {
        match self.tangent_root {
            TangentRoot::Quadratic(preimage) => self.quintic_rational(preimage),
            _ => self.general_rational(),
        }
    }

    /// The parameters, in order, at which the curvature is the reciprocal of the distance, so that
    /// the offset comes to rest and as a rule turns back.
    pub fn cusps(&self) -> Vec<f64> {
        self.cusps_along(&Heading::new(self.curve.preimage()))
    }

    /// The exact length, in which parts that run backwards count as positive too.
    pub fn length(&self) -> f64 {
        // Between cusps, it is the curve's length less the distance times the angle turned.
        let heading = Heading::new(self.curve.preimage());
        sum_over_pieces(&self.cusps_along(&heading), |start, end| {
            let along = self.curve.length_to(end) - self.curve.length_to(start);
            (along - self.distance * heading.angle_between(start, end)).abs()
        })
    }

    fn cusps_along(&self, heading: &Heading) -> Vec<f64> {
        if self.distance == 0.0 {
            return Vec::new();
        }
        let weight = heading.root.product(&heading.root, Complex64::dot);
        let forward = &self.curve.speed_polynomial() * &weight;
        (&forward - &(&heading.turning() * (2.0 * self.distance))).roots().to_vec()
    }

    fn tangent_root(&self) -> &[Complex64] {
        match &self.tangent_root {
            TangentRoot::StandIn(heading) => heading.root.coefficients(),
            _ => self.curve.preimage(),
        }
    }

    fn general_rational(&self) -> RationalBezier<DVec2> {
        let root = Bernstein::new(self.tangent_root().iter().copied()).normalized();
        let weights = root.product(&root, Complex64::dot);
        let sidesteps = root.product(&root, |a, b| a.star(b).perp() * self.distance);
        let numerator = &(self.curve.to_bezier().polynomial() * &weights) + &sidesteps;
        let denominator = weights.elevated(numerator.degree());
        RationalBezier::from_homogeneous_unchecked(numerator, denominator)
    }

    /// The same sum as in the general case, with every index known to the compiler.
    #[inline(always)]
    fn quintic_rational(&self, preimage: [Complex64; 3]) -> RationalBezier<DVec2> {
        let [a, b, c] = preimage;
        let hodograph = quartic(preimage, Complex64::star);
        let mut weights = quartic(preimage, Complex64::dot);
        let scale = rough_reciprocal(a.dot(a) + b.dot(b) + c.dot(c));
        // With the binomial factors moved into the coefficients, a product is a convolution, and
        // raising the degree by one is a sum of neighbours.
        // The numerator is a quartic, for the start and the step aside, plus the weights times the
        // control points as seen from the start.
        let (mut aside, mut points) = ([DVec2::ZERO; 5], [DVec2::ZERO; 5]);
        // Adding to −0 changes nothing, so it takes no instruction.
        let mut travelled = -DVec2::ZERO;
        for k in 0..5 {
            let factor = scale * binomial(4, k);
            weights[k] *= factor;
            aside[k] =
                hodograph[k].perp() * factor * self.distance + self.curve.start() * weights[k];
            travelled += hodograph[k];
            points[k] = travelled * (binomial(5, k + 1) / 5.0);
        }
        let (mut numerator, mut denominator) = (raised_by_five(aside), raised_by_five(weights));
        for i in 0..5 {
            for j in 0..5 {
                numerator[i + j + 1] += points[j] * weights[i];
            }
        }
        for k in 0..10 {
            numerator[k] *= binomial(9, k).recip();
            denominator[k] *= binomial(9, k).recip();
        }
        RationalBezier::from_homogeneous_unchecked(
            Bernstein::from_ten(numerator),
            Bernstein::from_ten(denominator),
        )
    }
}

/// The power of two that brings a normal, positive `size` between a half and one. It changes no
/// digit, and is ready sooner than a quotient.
#[inline(always)]
fn rough_reciprocal(size: f64) -> f64 {
    let exponent = size.to_bits() & f64::INFINITY.to_bits();
    f64::from_bits(0.5_f64.to_bits() + 1.0_f64.to_bits() - exponent)
}

/// A quartic as a polynomial of degree 9, both with their binomial factors in the coefficients.
#[inline(always)]
fn raised_by_five<T: Coefficient>([a, b, c, d, e]: [T; 5]) -> [T; 10] {
    let mut raised = [a, b, c, d, e, T::ZERO, T::ZERO, T::ZERO, T::ZERO, T::ZERO];
    macro_rules! raise {
        ($($top:literal)+) => {$(
            raised[$top] = raised[$top - 1];
            for k in 1..$top {
                raised[$top - k] = raised[$top - k] + raised[$top - k - 1];
            }
        )+};
    }
    raise!(5 6 7 8 9);
    raised
}

/// The coefficients of a quadratic times itself.
#[inline(always)]
fn quartic<T: Coefficient>(
    [a, b, c]: [Complex64; 3],
    multiply: impl Fn(Complex64, Complex64) -> T,
) -> [T; 5] {
    let middle = multiply(b, b) * (2.0 / 3.0) + multiply(a, c) * (1.0 / 3.0);
    [multiply(a, a), multiply(a, b), middle, multiply(b, c), multiply(c, c)]
}

/// Whether the speeds at the ends are far from underflow, in themselves and against the rest.
fn is_moderate(preimage: &[Complex64]) -> bool {
    let ends = [preimage[0], preimage[preimage.len() - 1]];
    let total: f64 = preimage.iter().map(Complex64::norm_sqr).sum();
    ends.iter().all(|end| end.norm_sqr() > 1e-100) && total < 1e100
}

/// A test that implies [`is_ordinary`] and that nearly every quintic passes. It is all but free, since
/// the offset's weights need the same products.
#[inline(always)]
fn is_plainly_ordinary([a, b, c]: [Complex64; 3]) -> bool {
    /// Each coefficient's product with a + c must be this share of their squares. That keeps it well
    /// within a right angle of that sum, and keeps the ends far from a stop.
    const LEAST_SHARE: f64 = 1e-3;
    let total = a.dot(a) + b.dot(b) + c.dot(c);
    let least = LEAST_SHARE * total;
    (1e-90..1e100).contains(&total)
        && a.dot(a) + a.dot(c) > least
        && c.dot(c) + a.dot(c) > least
        && a.dot(b) + b.dot(c) > least
}

fn is_ordinary(preimage: &[Complex64]) -> bool {
    keeps_moving(preimage) && is_moderate(preimage)
}

/// Checks a curve that may stop or nearly stop.
fn examine(curve: &PlanarCurve) -> Result<TangentRoot, Error> {
    if is_ordinary(curve.preimage()) {
        return Ok(TangentRoot::Preimage);
    }
    let heading = Heading::new(curve.preimage());
    let slowest = heading.root.product(&heading.root, Complex64::dot).derivative().roots();
    let is_lost =
        |&t: &f64| heading.cancels(t, 1e-7) || heading.root.evaluate(t).norm_sqr() < 1e-200;
    match slowest.iter().copied().chain([0.0, 1.0]).find(is_lost) {
        Some(t) => Err(Error::NearCusp { t }),
        None if heading.stops == 0 && is_moderate(curve.preimage()) => Ok(TangentRoot::Preimage),
        None => Ok(TangentRoot::StandIn(Box::new(heading))),
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::FRAC_PI_2 as RIGHT;

    use super::{Complex64, is_ordinary, is_plainly_ordinary};

    #[test]
    fn the_quick_test_passes_only_ordinary_quintics() {
        let angles = [0.0, 0.7, 1.56, RIGHT - 5e-5, 2.0, -1.0, 2e-3 - RIGHT, -3.0];
        let sizes = [0.0, 1e-60, 1e-47, 1e-44, 1e-4, 2e-3, 1.0, 1e49, 1e51];
        let values = sizes.map(|size| angles.map(|angle| Complex64::from_polar(size, angle)));
        let values = values.as_flattened();
        let pairs = values.iter().flat_map(|&a| values.iter().map(move |&b| [a, b]));
        let triples = pairs.flat_map(|[a, b]| values.iter().map(move |&c| [a, b, c]));
        let passed: Vec<_> = triples.filter(|&preimage| is_plainly_ordinary(preimage)).collect();
        assert!(passed.len() > 1000 && passed.iter().all(|preimage| is_ordinary(preimage)));
    }
}
