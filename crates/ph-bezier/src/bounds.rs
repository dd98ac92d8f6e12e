//! Axis-aligned boxes.

use crate::{Bernstein, Vector};

/// An axis-aligned box.
///
/// It is plain data and checks nothing. A coordinate that is NaN does not widen a box, and adds
/// nothing to a distance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds<V> {
    /// The least value of each coordinate.
    pub min: V,
    /// The greatest value of each coordinate.
    pub max: V,
}

impl<V: Vector> Bounds<V> {
    /// The box that holds one point.
    #[inline]
    pub fn from_point(point: V) -> Self {
        Self { min: point, max: point }
    }

    /// The least box that holds this one and `point`.
    #[inline]
    pub fn including(self, point: V) -> Self {
        self.union(Self::from_point(point))
    }

    /// The least box that holds both.
    #[inline]
    pub fn union(self, other: Self) -> Self {
        let pick = |a: V, b: V, prefer_b: fn(&f64, &f64) -> bool| {
            V::from_components(|axis| {
                let (a, b) = (a.component(axis), b.component(axis));
                if prefer_b(&b, &a) { b } else { a }
            })
        };
        Self { min: pick(self.min, other.min, f64::lt), max: pick(self.max, other.max, f64::gt) }
    }

    /// The distance from `point` to the box, which is zero inside it.
    #[inline]
    pub fn distance_to(self, point: V) -> f64 {
        let (below, above) = (self.min - point, point - self.max);
        V::from_components(|axis| below.component(axis).max(above.component(axis)).max(0.0))
            .magnitude()
    }

    /// The tight box of a curve on `[0, 1]`, given a positive multiple of its derivative.
    pub(crate) fn of_curve(point: impl Fn(f64) -> V, derivative: &Bernstein<V>) -> Self {
        let ends = Self::from_point(point(0.0)).including(point(1.0));
        (0..V::DIMENSION).fold(ends, |bounds, axis| {
            let turns = derivative.map(|v| v.component(axis)).roots();
            turns.iter().fold(bounds, |bounds, &t| bounds.including(point(t)))
        })
    }
}
