//! The choice of the two angles of a quintic.

use ph_bezier::{Coefficient, Complex64, DVec2, DVec3, Preimage, Quaternion, SpatialCurve};

use crate::Error;
use crate::family::{Family, least_angle};
use crate::position::{root, star_quotient};

/// With `B = A₁ + ¾ (A₀ + A₂)`, the pre-image is linear when `B` is this times `A₀ + A₂`.
pub const LINEAR: f64 = 1.25;

/// Below this sine of half their angle, two tangents count as equal.
const PARALLEL: f64 = 1e-7;

impl Family {
    #[inline]
    pub(super) fn curve(&self, preimage: [Quaternion; 3]) -> Result<SpatialCurve, Error> {
        self.data.position.curve(self.data.start, preimage)
    }

    /// `A₀`, `B` and `A₂` for a turn, with the phase of `B` that is nearest to a cubic.
    #[inline]
    fn aligned(&self, turn: Quaternion) -> [Quaternion; 3] {
        let last = self.last * turn;
        let (inner, sum) = (root(self.inner_square(last)), self.first + last);
        // In a tie, rounding must not pick the phase.
        let overlap = inner.conjugate() * sum;
        let tied = overlap.w.abs().max(overlap.x.abs()) <= 1e-13 * inner.magnitude();
        [self.first, if tied { inner } else { inner.aligned_with(sum) }, last]
    }

    /// Of the pre-images with this turn, the nearest to a linear one.
    #[inline]
    pub(super) fn nearest_to_cubic(&self, turn: Quaternion) -> [Quaternion; 3] {
        self.preimage(self.aligned(turn))
    }

    /// The `F` of that pre-image (Farouki et al. 2008, eq. 85).
    pub(super) fn least_cubic_distance(&self, turn: Quaternion) -> f64 {
        let [first, inner, last] = self.aligned(turn);
        let miss = inner - (first + last) * LINEAR;
        miss.dot(miss)
    }

    /// One of the derivatives of `B` by `β`; the others differ by a change of its phase.
    pub(super) fn inner_rate(&self, inner: Quaternion, last: Quaternion) -> Quaternion {
        let rate = self.first.star(last * Quaternion::I) * (0.5 * self.coupling);
        Some(star_quotient(rate, inner, 0.0)).filter(|rate| rate.is_finite()).unwrap_or_default()
    }

    /// Rule BV. The best phase of `B` is known for each turn, which leaves one variable.
    pub(super) fn nearest_cubic_turn(&self) -> Quaternion {
        let slope = |turn: Quaternion| {
            let [first, inner, last] = self.aligned(turn);
            let rate = self.inner_rate(inner, last) - last * Quaternion::I * LINEAR;
            (inner - (first + last) * LINEAR).dot(rate)
        };
        let turn =
            Quaternion::from_phase(least_angle(|turn| self.least_cubic_distance(turn), slope));
        if !self.data.is_planar() {
            return turn;
        }
        // Planar data have a planar minimum or a mirror pair, of which one is taken by its sign.
        let planar = self.planar_turn();
        if self.least_cubic_distance(planar)
            <= self.least_cubic_distance(turn) * (1.0 + 1e-12) + 1e-28
        {
            planar
        } else {
            Quaternion { x: turn.x.abs(), ..turn }
        }
    }

    /// Of the two turns that keep planar data planar, the nearer to a cubic.
    fn planar_turn(&self) -> Quaternion {
        let [same, opposite] = [Quaternion::ONE, -Quaternion::ONE];
        let better =
            self.least_cubic_distance(opposite) < self.least_cubic_distance(same) * (1.0 - 1e-12);
        if better { opposite } else { same }
    }

    /// The middle coefficient `w` of the ordinary cubic's hodograph (eq. 31).
    #[inline]
    pub(super) fn cubic_middle(&self) -> DVec3 {
        self.data.chord * 3.0 - self.data.start_derivative - self.data.end_derivative
    }

    /// The `(cos β, sin β)`, of any norm, for which `A₀ ⋆ A₂` is nearest to `w` (eq. 44).
    /// `None` for equal tangents, where the ellipse of `A₀ ⋆ A₂` is flat.
    #[inline]
    pub(super) fn cubic_coordinates(&self) -> Option<Complex64> {
        let [first, last] = [self.first.unit()?, self.last.unit()?];
        let (e, f, w) = (first.star(last), first.star(last * Quaternion::I), self.cubic_middle());
        let normal = e.cross(f);
        let scale = normal.length_squared() * self.first.magnitude() * self.last.magnitude();
        let coordinates = Complex64::new(w.cross(f).dot(normal), e.cross(w).dot(normal)) / scale;
        (normal.length_squared() > PARALLEL * PARALLEL && coordinates.is_finite())
            .then_some(coordinates)
    }

    /// Rule CC (eq. 87 and 88, with the factor 2 that the first lacks).
    #[inline]
    pub(super) fn cubic_cubic_turn(&self) -> Quaternion {
        let turn = self.cubic_coordinates().filter(|turn| turn.norm_sqr() > 1e-20);
        turn.and_then(Coefficient::unit).map_or_else(|| self.planar_turn(), Quaternion::from)
    }

    /// The two pre-images in which `A₁` is a real combination of `A₀` and `A₂`, the nearer to a
    /// cubic first. They exist where the length is extreme (proposition 7).
    pub(super) fn helices(&self, turn: Quaternion) -> [[Quaternion; 3]; 2] {
        let [first, mut inner, last] = self.aligned(turn);
        if !self.data.is_planar() {
            let without = |q: Quaternion, axis: Quaternion| q - axis * q.dot(axis);
            let along = first.unit().unwrap_or_default();
            let across = without(last, along).unit().unwrap_or_default();
            let [a, b] = [inner, inner * Quaternion::I].map(|q| without(without(q, along), across));
            // The phase that makes |a cos φ + b sin φ| least, which is zero.
            let doubled = DVec2::new(b.dot(b) - a.dot(a), -2.0 * a.dot(b));
            inner =
                inner * Complex64::root(doubled).unit().map_or(Quaternion::ONE, Quaternion::from);
        }
        [inner, -inner].map(|inner| self.preimage([first, inner, last]))
    }
}
