//! C2 Hermite interpolation by curves of degree 9 (Šír and Jüttler 2007).

use ph_bezier::{DVec3, Preimage, Quaternion, SpatialCurve};
use ph_numerics::check_finite;

use crate::biarc::planar_choices;
use crate::hermite::Local;
use crate::position::{phase, root, star_quotient};
use crate::{Error, SpatialHermite};

/// Hermite data with second derivatives, from [`SpatialHermite::with_second_derivatives`].
///
/// ```
/// use ph_spatial::{DVec3, SpatialHermite};
///
/// let data = SpatialHermite::new([0.0; 3], [1.0, 0.0, 1.0], [1.0, 1.0, 1.0], [0.0, 1.0, 1.0])?;
/// let curve = data.with_second_derivatives(DVec3::Y, DVec3::ZERO)?.nonic()?;
/// assert!(curve.nth_derivative(2, 0.0).distance(DVec3::Y) < 1e-13);
/// # Ok::<(), ph_spatial::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SpatialHermiteC2 {
    first_order: SpatialHermite,
    accelerations: [DVec3; 2],
}

/// The four free parameters of a C2 interpolant. Only the default, all zero, has order 6.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct NonicOptions {
    angles: [f64; 2],
    twists: [f64; 2],
}

impl NonicOptions {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the angles θ₀ and θ₄ of the pre-image at the ends, in radians from
    /// [`PhaseAxis::Data`](crate::PhaseAxis::Data).
    pub fn angles(self, start: f64, end: f64) -> Self {
        Self { angles: [start, end], ..self }
    }

    /// Sets τ₁ and τ₃, which twist the pre-image at the ends. They have the units of a derivative,
    /// so they scale with the data.
    pub fn twists(self, start: f64, end: f64) -> Self {
        Self { twists: [start, end], ..self }
    }
}

impl SpatialHermite {
    /// Adds the second derivatives at the ends, which may be zero. For a span of width `h` on
    /// another curve, pass `h²` times that curve's second derivatives.
    ///
    /// # Errors
    ///
    /// If one is not finite.
    pub fn with_second_derivatives(
        self,
        start: impl Into<DVec3>,
        end: impl Into<DVec3>,
    ) -> Result<SpatialHermiteC2, Error> {
        let accelerations = [
            check_finite("start second derivative", start.into())?,
            check_finite("end second derivative", end.into())?,
        ];
        Ok(SpatialHermiteC2 { first_order: self, accelerations })
    }
}

impl SpatialHermiteC2 {
    /// The points and first derivatives.
    pub fn first_order(&self) -> SpatialHermite {
        self.first_order
    }

    /// The second derivative at `t = 0`.
    pub fn start_second_derivative(&self) -> DVec3 {
        self.accelerations[0]
    }

    /// The second derivative at `t = 1`.
    pub fn end_second_derivative(&self) -> DVec3 {
        self.accelerations[1]
    }

    /// The data of the same curve, travelled from its end.
    pub fn reversed(&self) -> Self {
        let [start, end] = self.accelerations;
        Self { first_order: self.first_order.reversed(), accelerations: [end, start] }
    }

    /// The preferred interpolant of degree 9. It is planar for planar data, symmetric under
    /// reversal, approximates a smooth curve with order 6, and does not allocate.
    ///
    /// A slow end with a sideways acceleration makes the curve long, and coarse data can bring it
    /// near a cusp, which [`Shape::least_speed`](crate::Shape::least_speed) reveals.
    ///
    /// # Errors
    ///
    /// Only if the curve is beyond the range of `f64`.
    pub fn nonic(&self) -> Result<SpatialCurve, Error> {
        self.nonic_with(NonicOptions::default())
    }

    /// The interpolant of degree 9 with these options (Šír and Jüttler 2007, eq. 3.3 and 3.4).
    ///
    /// # Errors
    ///
    /// If an option is not finite, or the curve is beyond the range of `f64`.
    pub fn nonic_with(&self, options: NonicOptions) -> Result<SpatialCurve, Error> {
        let data = self.first_order.standard_with(Some(self.accelerations));
        let [a0, a1, a3, a4] = self.outer_coefficients(&data, 8.0, options)?;
        let [start, end] = self.accelerations.map(|acceleration| data.position.local(acceleration));
        let square = data.chord * 2520.0 - (data.start_derivative + data.end_derivative) * 435.0
            + (end - start) * 22.5
            - (a1.square() + a3.square() - a0.star(a3) - a1.star(a4)) * 60.0
            + a0.star(a4) * 42.0
            + a1.star(a3) * 72.0;
        let a2 = (root(square) - (a0 + a4) * 5.0 - (a1 + a3) * 10.0) / 12.0;
        data.position.curve(data.start, [a0, a1, a2, a3, a4])
    }

    /// The four interpolants with no twist and angles of 0 or π, starting with `(0, 0)`, `(0, π)`
    /// and `(π, 0)`. For planar data they are the planar ones (theorem 3.11).
    ///
    /// # Errors
    ///
    /// Only if a curve is beyond the range of `f64`.
    pub fn planar_nonics(&self) -> Result<[SpatialCurve; 4], Error> {
        planar_choices(|angles| self.nonic_with(NonicOptions { angles, twists: [0.0; 2] }))
    }

    /// The two end points at which planar data have a planar interpolant of degree 7. The data's
    /// own end point is ignored. For other data they are two of many.
    ///
    /// [`Shape::lowered`](crate::Shape::lowered) tests whether a curve has degree 7.
    ///
    /// # Errors
    ///
    /// Only if such a curve is beyond the range of `f64`.
    pub fn degree_seven_ends(&self) -> Result<[DVec3; 2], Error> {
        let given = self.first_order;
        let closed = SpatialHermite::new(
            given.start(),
            given.start_derivative(),
            given.start(),
            given.end_derivative(),
        )?;
        let data = closed.standard_with(Some(self.accelerations));
        let [a0, a1, a2, a3] = self.outer_coefficients(&data, 6.0, NonicOptions::default())?;
        let end = |sign: f64| data.position.curve(data.start, [a0, a1, a2 * sign, a3 * sign]);
        Ok([end(1.0)?.end(), end(-1.0)?.end()])
    }

    /// The first two and the last two coefficients of the pre-image of a hodograph of `degree`.
    #[inline]
    fn outer_coefficients(
        &self,
        data: &Local,
        degree: f64,
        NonicOptions { angles, twists }: NonicOptions,
    ) -> Result<[Quaternion; 4], Error> {
        let first = root(data.start_derivative) * phase("start angle", angles[0])?;
        let last = root(data.end_derivative) * phase("end angle", angles[1])?;
        let [start, end] = self.accelerations.map(|a| data.position.local(a) / degree);
        let size = data.position.size;
        Ok([
            first,
            first + star_quotient(start, first, check_finite("start twist", twists[0])? / size),
            last + star_quotient(-end, last, check_finite("end twist", twists[1])? / size),
            last,
        ])
    }
}
