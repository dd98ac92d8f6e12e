//! Curves between two points with given end tangents.

mod cubic;
mod least_curvature;
mod length;
mod ranking;

use ph_bezier::{Bezier, Coefficient, Complex64, DVec2, PlanarCurve, Preimage};
use ph_numerics::{check_finite, check_nonzero};

use crate::Error;
pub use cubic::is_ph_cubic;
pub use least_curvature::LeastCurvature;

/// The Bernstein coefficients of a quintic's pre-image.
type Quadratic = [Complex64; 3];

/// Two points and the derivative at each, from which curves between them are built.
///
/// [`quintic`](Self::quintic) meets the derivatives in full. The other constructions meet their
/// directions, and choose the speeds for an end of their own. The points may coincide, which gives
/// a closed loop.
///
/// ```
/// use ph_planar::{DVec2, PlanarHermite};
///
/// let ends = PlanarHermite::new([0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [0.0, 2.0])?;
/// assert!(ends.quintic()?.derivative(1.0).distance(DVec2::new(0.0, 2.0)) < 1e-14);
/// assert!((ends.quintic_with_length(3.0)?.length() - 3.0).abs() < 1e-14);
/// # Ok::<(), ph_planar::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlanarHermite {
    start: DVec2,
    end: DVec2,
    derivatives: [DVec2; 2],
    chord: f64,
    /// The unit root of the chord's direction, or of the first tangent for a closed loop. All
    /// is solved relative to it, so that no direction is special.
    axis: Complex64,
    /// The unit roots of the two tangents, relative to the axis.
    roots: [Complex64; 2],
    speeds: [f64; 2],
}

impl PlanarHermite {
    /// The data of a curve from `start` to `end`, for a parameter that runs from 0 to 1.
    /// Derivatives about as long as the chord give an even speed.
    ///
    /// # Errors
    ///
    /// If a value is not finite, or a derivative is zero.
    pub fn new(
        start: impl Into<DVec2>,
        start_derivative: impl Into<DVec2>,
        end: impl Into<DVec2>,
        end_derivative: impl Into<DVec2>,
    ) -> Result<Self, Error> {
        let start = check_finite("start point", start.into())?;
        let end = check_finite("end point", end.into())?;
        let derivatives = [
            check_nonzero("start derivative", start_derivative.into())?,
            check_nonzero("end derivative", end_derivative.into())?,
        ];
        let data = Self::from_checked(start, end, derivatives);
        check_finite("chord", data.chord)?;
        Ok(data)
    }

    /// The point at `t = 0`.
    pub fn start(&self) -> DVec2 {
        self.start
    }

    /// The point at `t = 1`.
    pub fn end(&self) -> DVec2 {
        self.end
    }

    /// The derivative at `t = 0`.
    pub fn start_derivative(&self) -> DVec2 {
        self.derivatives[0]
    }

    /// The derivative at `t = 1`.
    pub fn end_derivative(&self) -> DVec2 {
        self.derivatives[1]
    }

    /// The data of the same curve, travelled from its end.
    pub fn reversed(&self) -> Self {
        Self::from_checked(self.end, self.start, [-self.derivatives[1], -self.derivatives[0]])
    }

    #[inline]
    fn from_checked(start: DVec2, end: DVec2, derivatives: [DVec2; 2]) -> Self {
        let (chord, tangents) = (end - start, derivatives.map(|d| d.unit().unwrap_or(DVec2::X)));
        let along = chord.unit().unwrap_or(tangents[0]);
        let relative_root = |tangent: DVec2| {
            let relative = DVec2::new(along.dot(tangent), along.perp_dot(tangent));
            // Against the chord the root jumps, and rounding must not choose the side.
            let backwards = relative.x < 0.0 && relative.y.abs() <= 4.0 * f64::EPSILON;
            if backwards { Complex64::I } else { Complex64::root(relative) }
        };
        Self {
            start,
            end,
            derivatives,
            chord: chord.magnitude(),
            axis: Complex64::root(along),
            roots: tangents.map(relative_root),
            speeds: derivatives.map(Coefficient::magnitude),
        }
    }

    /// The good PH quintic with these points and derivatives: of the four, the one with the least
    /// [absolute rotation index](crate::Curvature::absolute_rotation_index). Nothing is allocated.
    ///
    /// # Errors
    ///
    /// If the curve is beyond the range of `f64`.
    pub fn quintic(&self) -> Result<PlanarCurve, Error> {
        self.place(ranking::best(&self.candidates()?))
    }

    /// All four PH quintics with these points and derivatives, by rising absolute rotation index.
    ///
    /// A stop counts as the loop of which it is the limit, and ties keep a fixed order.
    ///
    /// # Errors
    ///
    /// If a curve is beyond the range of `f64`.
    pub fn quintics(&self) -> Result<[PlanarCurve; 4], Error> {
        let mut candidates = self.candidates()?;
        ranking::sort(&mut candidates);
        self.place_all(candidates)
    }

    /// The ordinary cubic with these points and derivatives, for comparison. It is not PH.
    ///
    /// # Errors
    ///
    /// If a control point is beyond the range of `f64`.
    pub fn ordinary_cubic(&self) -> Result<Bezier<DVec2>, Error> {
        let [leave, arrive] =
            [0, 1].map(|end| (self.axis * self.roots[end]).square() * (self.speeds[end] / 3.0));
        let chord = self.axis.square() * self.chord;
        let offsets = [DVec2::ZERO, leave, chord - arrive, chord];
        Ok(Bezier::new(offsets.map(|offset| self.start + offset))?)
    }

    fn candidates(&self) -> Result<[Quadratic; 4], Error> {
        let [first, last] = [0, 1].map(|end| self.roots[end] * self.speeds[end].sqrt());
        let ([a, b], [c, d]) = (self.spanning(first, last)?, self.spanning(first, -last)?);
        Ok([a, b, c, d])
    }

    /// The two pre-images with these end values that span the chord (Farouki 2016, eq. 9).
    fn spanning(&self, first: Complex64, last: Complex64) -> Result<[Quadratic; 2], Error> {
        let squares = first.square() + last.square();
        let radicand = 120.0 * self.chord * DVec2::X - 15.0 * squares + 10.0 * first.star(last);
        let root = Complex64::root(check_finite("size of the curve", radicand)?);
        Ok([root, -root].map(|root| [first, 0.25 * root - 0.75 * (first + last), last]))
    }

    fn place<const N: usize>(&self, preimage: [Complex64; N]) -> Result<PlanarCurve, Error> {
        Ok(PlanarCurve::new(self.start, preimage.map(|c| self.axis * c))?)
    }

    fn place_all(&self, [a, b, c, d]: [Quadratic; 4]) -> Result<[PlanarCurve; 4], Error> {
        Ok([self.place(a)?, self.place(b)?, self.place(c)?, self.place(d)?])
    }

    /// Whether both tangents follow the chord to within `angle` radians.
    fn follows_chord(&self, angle: f64) -> bool {
        self.roots.iter().all(|root| root.im.abs() <= 0.5 * angle)
    }
}
