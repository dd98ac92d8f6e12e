//! The Hermite interpolants whose pre-image has three coefficients, polynomial or trigonometric.
//!
//! The outer coefficients are roots of the end derivatives, and the chord then fixes the square
//! of `B = A₁ + k (A₀ + A₂)` (Farouki et al. 2008, eq. 49 to 55; Romani and Montagner 2019, eq. 17).
//! The `turn` of `A₂` against `A₀` is `exp(i β)`.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use ph_bezier::{Coefficient, DVec3, Preimage, Quaternion};
use ph_numerics::{local_minima, root_in_bracket};

use crate::BasisIntegrals;
use crate::hermite::Local;
use crate::position::root;

#[derive(Clone, Copy, Debug)]
pub struct Family {
    pub data: Local,
    /// `A₀` at angle zero.
    pub first: Quaternion,
    /// `A₂` at angle zero.
    pub last: Quaternion,
    integrals: BasisIntegrals,
    /// `k`.
    shift: f64,
    /// The square of `B` is `centre + coupling A₀ ⋆ A₂`.
    centre: DVec3,
    pub coupling: f64,
}

impl Family {
    #[inline]
    pub fn new(data: Local, integrals: BasisIntegrals) -> Self {
        let BasisIntegrals { end, neighbours, opposite, middle } = integrals;
        let shift = neighbours / middle;
        let derivatives = data.start_derivative + data.end_derivative;
        Self {
            data,
            first: root(data.start_derivative),
            last: root(data.end_derivative),
            integrals,
            shift,
            centre: data.chord / middle + derivatives * (shift * shift - end / middle),
            coupling: 2.0 * (shift * shift - opposite / middle),
        }
    }

    /// The square of `B`, for `A₀` at angle zero and `A₂ = last`.
    #[inline]
    pub fn inner_square(&self, last: Quaternion) -> DVec3 {
        self.centre + self.first.star(last) * self.coupling
    }

    /// The pre-image with these `A₀`, `B` and `A₂`.
    #[inline]
    pub fn preimage(&self, [first, inner, last]: [Quaternion; 3]) -> [Quaternion; 3] {
        [first, inner - (first + last) * self.shift, last]
    }

    /// The pre-image whose outer coefficients have these phases, while `B` has angle zero.
    #[inline]
    pub fn with_phases(&self, start: Quaternion, end: Quaternion) -> [Quaternion; 3] {
        let last = self.last * end;
        let inner = root(self.inner_square(last * start.conjugate()));
        self.preimage([self.first * start, inner, last])
    }

    /// The local length, which depends on the turn alone (Farouki et al. 2008, eq. 62).
    pub fn length(&self, turn: Quaternion) -> f64 {
        let BasisIntegrals { end, neighbours, middle, .. } = self.integrals;
        let (first, last) = (self.first, self.last * turn);
        middle * (self.inner_square(last).magnitude() - self.coupling * first.dot(last))
            + (end - self.shift * neighbours) * (first.dot(first) + last.dot(last))
    }

    /// A positive multiple of the derivative of the length by `β`.
    fn length_slope(&self, turn: Quaternion) -> f64 {
        let last = self.last * turn;
        let direction = self.inner_square(last).unit().unwrap_or_default();
        let rate = last * Quaternion::I;
        direction.dot(self.first.star(rate)) - self.first.dot(rate)
    }

    /// The `β` of the shortest and of the longest interpolant. There is only one of each.
    pub fn extreme_angles(&self) -> [f64; 2] {
        if self.data.is_planar() {
            // The length is even in β. On a line it can be constant, and 0 is then the fair curve.
            let gain = self.length(-Quaternion::ONE) - self.length(Quaternion::ONE);
            return if gain > 1e-14 { [0.0, PI] } else { [PI, 0.0] };
        }
        [1.0, -1.0].map(|sign| {
            least_angle(|turn| sign * self.length(turn), |turn| self.length_slope(turn))
        })
    }

    /// The least and the greatest length, in world units.
    pub fn lengths(&self) -> RangeInclusive<f64> {
        let [a, b] = self.extreme_angles().map(|beta| self.length(Quaternion::from_phase(beta)));
        a.min(b) * self.data.position.size..=a.max(b) * self.data.position.size
    }
}

/// The angle at which a smooth function of `exp(i angle)` is least. Values locate it to half the
/// digits, and a root of the slope gives the rest.
pub fn least_angle(value: impl Fn(Quaternion) -> f64, slope: impl Fn(Quaternion) -> f64) -> f64 {
    // The scan overlaps itself, so that no minimum lies on its bounds.
    let minima = local_minima(|angle| value(Quaternion::from_phase(angle)), -3.4, 3.4, 34);
    let rough = minima.min_by(|a, b| a.value.total_cmp(&b.value)).map_or(0.0, |least| least.at);
    let polished = |reach: f64| {
        root_in_bracket(|angle| slope(Quaternion::from_phase(angle)), rough - reach, rough + reach)
    };
    polished(1e-6).or_else(|| polished(1e-3)).unwrap_or(rough)
}
