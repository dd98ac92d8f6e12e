//! The size and direction in which a problem is solved.

use ph_numerics::check_positive;

use crate::{Closure, Error, PhPath, Preimage, Vector};

/// The least tolerance, as a share of the largest coordinate. The path keeps 0.2% of its tolerance
/// in hand, which is then eight roundings.
const LEAST_TOLERANCE: f64 = 4096.0 * f64::EPSILON;
/// A path returns if its ends are within this share of its reach.
const RETURNS: f64 = 0.25;
/// The greatest tolerance of such a path, as a share of its reach. At a half it could shrink to a point.
const MOST_OF_A_LOOP: f64 = 0.45;
/// The greatest tolerance of any other, at which it is already a straight line.
const MOST: f64 = 2.0;
/// A radius that no blend can use up, when the reach is about 1.
const MOST_OF_A_BLEND: f64 = 8.0;
/// The share of the tolerance that such blends leave. Cutting a thin loop's tip short by 0.2% of the
/// tolerance can be several percent of what remains of it.
const BLEND_MARGIN: f64 = 1e-5;
/// Distances that differ by less than this share do not decide the direction.
const TIE: f64 = 1e-6;

/// Brings points to about unit size, where no power of a length overflows, and to one of their two
/// directions. The search runs from one end to the other, so only that makes it commute with reversal.
#[derive(Clone, Copy, Debug)]
pub struct Standard {
    /// A power of four, so that it and its root scale without rounding.
    unit: f64,
    pub is_reversed: bool,
    least: f64,
    most: f64,
}

impl Standard {
    /// For finite points that are not all the same. A loop has its first point again at the end.
    pub fn new<V: Vector>(points: &[V]) -> Self {
        let (first, last) = (points[0], points[points.len() - 1]);
        let farthest = |from: V| points.iter().map(|&p| (p - from).magnitude()).fold(0.0, f64::max);
        let reach = farthest(first).max(farthest(last));
        let leads = points.iter().zip(points.iter().rev()).map(|(&forwards, &backwards)| {
            [(forwards - first).magnitude(), (backwards - last).magnitude()]
        });
        let is_reversed = { leads }.find(|[a, b]| (a - b).abs() > TIE * a.max(*b));
        let returns = (last - first).magnitude() < RETURNS * reach;
        Self {
            unit: 4f64.powi((0.5 * reach.log2()).round() as i32),
            is_reversed: is_reversed.is_some_and(|[forwards, backwards]| forwards > backwards),
            least: LEAST_TOLERANCE * farthest(V::ZERO),
            most: if returns { MOST_OF_A_LOOP * reach } else { MOST * reach },
        }
    }

    /// The radius that stands for `tolerance`.
    pub fn radius(&self, tolerance: f64) -> Result<f64, Error> {
        if check_positive("tolerance", tolerance)? < self.least {
            return Err(Error::ToleranceTooSmall { tolerance, least: self.least });
        }
        Ok(tolerance.min(self.most) / self.unit)
    }

    /// The tolerance for blends alone, in the caller's size and with at least eight roundings in
    /// hand. Their legs keep them from shrinking a loop to a point.
    pub fn blend_tolerance(&self, tolerance: f64) -> f64 {
        let rounding = (BLEND_MARGIN * tolerance).max(self.least / 512.0);
        (tolerance - rounding).min(MOST_OF_A_BLEND * self.unit)
    }

    pub fn point<V: Vector>(&self, point: V) -> V {
        point / self.unit
    }

    /// Turns a list round if the problem is reversed.
    pub fn order<T>(&self, list: &mut [T]) {
        if self.is_reversed {
            list.reverse();
        }
    }

    /// The path, and distances along it, in the caller's size and direction.
    pub fn restore<P: Preimage>(&self, path: PhPath<P>, distances: &mut [f64]) -> PhPath<P> {
        let length = path.length();
        let path = if self.is_reversed { path.into_reversed() } else { path }.scaled(self.unit);
        self.order(distances);
        for distance in distances {
            let forwards = if self.is_reversed { length - *distance } else { *distance };
            *distance = forwards / length * path.length();
        }
        path
    }
}

/// The points as vectors, with the first again at the end of a loop.
pub fn vectors<T: crate::Point>(points: &[T], closure: Closure) -> Vec<T::Vector> {
    let closing = points.first().filter(|_| closure == Closure::Closed);
    points.iter().chain(closing).map(|point| point.to_vector()).collect()
}
