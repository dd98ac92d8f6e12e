//! The PH curve and its queries.

mod bending;
mod edit;
mod nearest;
#[cfg(feature = "serde")]
mod serialization;
mod table;
pub mod view;

use ph_numerics::clamp_parameter;
use ph_numerics::{check_finite, for_each_chunk};
use smallvec::SmallVec;

use crate::error::{check_coefficients, check_degree};
use crate::kernel::{Batch, MAX_RUN, Run};
use crate::{Bernstein, Bezier, Bounds, Complex64, Error, Point, Preimage, Quaternion};
pub use bending::CurvaturePeak;
pub use nearest::CurveNearest;
pub use table::DistanceTable;
use view::CurveView;

/// The highest degree of a curve. Products of such curves' polynomials still fit in `f64`.
pub const MAX_DEGREE: usize = 127;

/// A PH curve in the plane.
pub type PlanarCurve = PhCurve<Complex64>;

/// A PH curve in space.
pub type SpatialCurve = PhCurve<Quaternion>;

/// A Pythagorean-hodograph curve: one whose derivative is the square of a polynomial.
///
/// That polynomial, the pre-image, is complex in the plane and a quaternion in space. With degree
/// `m` it gives a curve of degree `2m + 1`, which up to 9 is stored without allocation.
///
/// A parameter `t` is clamped to `[0, 1]` and a distance `s` to the length; NaN counts as 0.
#[derive(Clone, Debug, PartialEq)]
pub struct PhCurve<P: Preimage> {
    start: P::Vector,
    preimage: SmallVec<[P; 5]>,
}

impl<P: Preimage> PhCurve<P> {
    /// The curve from `start` whose pre-image has these Bernstein coefficients.
    ///
    /// # Errors
    ///
    /// If a value is not finite, there are no coefficients or too many, or the length is zero or
    /// beyond the range of `f64`.
    #[inline]
    pub fn new(
        start: impl Point<Vector = P::Vector>,
        preimage: impl AsRef<[P]>,
    ) -> Result<Self, Error> {
        let view = CurveView {
            start: check_finite("start point", start.to_vector())?,
            preimage: preimage.as_ref(),
        };
        check_coefficients("coefficient", view.preimage)?;
        check_degree(2 * view.preimage.len() - 1)?;
        let length = view.length();
        if !(1e-290..=1e290).contains(&length) {
            return Err(Error::LengthOutOfRange {
                length: if length.is_nan() { f64::INFINITY } else { length },
            });
        }
        Ok(view.to_curve())
    }

    /// The straight segment from `start` to `end`, of degree 1.
    ///
    /// # Errors
    ///
    /// If a point is not finite, or the two coincide.
    pub fn line<T: Point<Vector = P::Vector, Preimage = P>>(
        start: T,
        end: T,
    ) -> Result<Self, Error> {
        let start = check_finite("start point", start.to_vector())?;
        let end = check_finite("end point", end.to_vector())?;
        Self::new(start, [P::root(check_finite("chord", end - start)?)])
    }

    /// For data known to pass the checks of [`new`](Self::new).
    #[doc(hidden)]
    #[inline]
    pub fn new_unchecked(start: P::Vector, preimage: &[P]) -> Self {
        Self { start, preimage: SmallVec::from_slice(preimage) }
    }

    /// The borrowed form, which holds the evaluation kernels.
    #[doc(hidden)]
    #[inline]
    pub fn view(&self) -> CurveView<'_, P> {
        CurveView { start: self.start, preimage: &self.preimage }
    }

    /// The degree of the curve, which is odd.
    pub fn degree(&self) -> usize {
        2 * self.preimage.len() - 1
    }

    /// The Bernstein coefficients of the pre-image.
    #[inline]
    pub fn preimage(&self) -> &[P] {
        &self.preimage
    }

    /// The point at `t = 0`.
    #[inline]
    pub fn start(&self) -> P::Vector {
        self.start
    }

    /// The point at `t = 1`.
    #[inline]
    pub fn end(&self) -> P::Vector {
        self.start + self.view().chord()
    }

    /// The point at parameter `t`.
    #[inline]
    pub fn point(&self, t: f64) -> P::Vector {
        self.view().point(clamp_parameter(t))
    }

    /// The point at distance `s` from the start.
    #[inline]
    pub fn point_at(&self, s: f64) -> P::Vector {
        self.point(self.parameter_at(s))
    }

    /// The first derivative at parameter `t`.
    #[inline]
    pub fn derivative(&self, t: f64) -> P::Vector {
        self.view().value(clamp_parameter(t)).square()
    }

    /// The derivative of any order at parameter `t`; order 0 is the point.
    pub fn nth_derivative(&self, order: usize, t: f64) -> P::Vector {
        match order {
            0 => self.point(t),
            _ => self.view().nth_derivative(order, clamp_parameter(t)),
        }
    }

    /// The length of the derivative at parameter `t`.
    #[inline]
    pub fn speed(&self, t: f64) -> f64 {
        let value = self.view().value(clamp_parameter(t));
        value.dot(value)
    }

    /// The unit tangent at parameter `t`. Where the speed vanishes, it is the limit.
    #[inline]
    pub fn tangent(&self, t: f64) -> P::Vector {
        self.view().tangent(clamp_parameter(t))
    }

    /// The curvature at parameter `t`: positive for a left turn in the plane, never negative in
    /// space. Where the speed vanishes in a bend, it is infinite.
    #[inline]
    pub fn curvature(&self, t: f64) -> f64 {
        self.view().curvature(clamp_parameter(t))
    }

    /// The rate of change of the unit tangent with distance, at parameter `t`. It points to the
    /// centre of curvature, and is taken as zero where the speed vanishes.
    #[inline]
    pub fn curvature_vector(&self, t: f64) -> P::Vector {
        self.view().curvature_vector(clamp_parameter(t))
    }

    /// The exact length.
    #[inline]
    pub fn length(&self) -> f64 {
        self.view().length()
    }

    /// The exact length from the start to parameter `t`.
    #[inline]
    pub fn length_to(&self, t: f64) -> f64 {
        self.view().length_to(clamp_parameter(t))
    }

    /// The parameter at distance `s` from the start, to rounding.
    ///
    /// For many queries on one curve, a [`DistanceTable`] is quicker.
    #[inline]
    pub fn parameter_at(&self, s: f64) -> f64 {
        self.view().parameter_at(s)
    }

    /// Fills `points` with points at equal distances along the curve, both ends included.
    pub fn fill_evenly(&self, points: &mut [P::Vector]) {
        let step = self.length() / (points.len().max(2) - 1) as f64;
        let (batch, mut parameters) = (Batch::new(), [0.0; MAX_RUN]);
        for (index, chunk) in points.chunks_mut(MAX_RUN).enumerate() {
            let parameters = &mut parameters[..chunk.len()];
            let run = Run { first: (index * MAX_RUN) as f64 * step, step };
            batch.parameters(self.view(), run, parameters);
            batch.points(self.view(), parameters, chunk);
        }
        if let Some(last) = points.last_mut() {
            *last = self.end();
        }
        if let Some(first) = points.first_mut() {
            *first = self.start;
        }
    }

    /// Does [`fill_evenly`](Self::fill_evenly) for each curve, into an equal share of `points`.
    /// Any points left over from the division are not touched.
    pub fn fill_each_evenly(curves: &[Self], points: &mut [P::Vector]) {
        let Some(each) = points.len().checked_div(curves.len()).filter(|&each| each > 0) else {
            return;
        };
        for_each_chunk(&mut points[..each * curves.len()], each, 32_768, |offset, own| {
            curves[offset / each].fill_evenly(own)
        });
    }

    /// The pre-image as a polynomial.
    #[inline]
    pub fn preimage_polynomial(&self) -> Bernstein<P> {
        Bernstein::new(self.preimage.iter().copied())
    }

    /// The first derivative as a polynomial.
    pub fn hodograph(&self) -> Bernstein<P::Vector> {
        let preimage = self.preimage_polynomial();
        preimage.product(&preimage, P::star)
    }

    /// The speed as a polynomial. Its antiderivative is the arc length.
    pub fn speed_polynomial(&self) -> Bernstein<f64> {
        let preimage = self.preimage_polynomial();
        preimage.product(&preimage, P::dot)
    }

    /// The same curve in Bézier form, which has the control points.
    pub fn to_bezier(&self) -> Bezier<P::Vector> {
        Bezier { polynomial: self.hodograph().antiderivative().map(|offset| self.start + offset) }
    }

    /// The Bézier control points.
    pub fn control_points(&self) -> Vec<P::Vector> {
        self.to_bezier().control_points().to_vec()
    }

    /// The least axis-aligned box that holds the curve.
    pub fn bounds(&self) -> Bounds<P::Vector> {
        Bounds::of_curve(|t| self.point(t), &self.hodograph())
    }
}
