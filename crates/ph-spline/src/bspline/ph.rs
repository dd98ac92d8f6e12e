//! PH B-spline curves of any odd degree (Albrecht, Beccari and Romani 2020).

use ph_bezier::MAX_DEGREE;

use super::from_path::preimage_of;
use super::spline::check_knots;
use crate::{
    BSpline, Closure, Coefficient, Continuity, DVec3, Error, Frame, Nurbs, PathBuilder, PhCurve,
    PhPath, Point, Preimage, Quaternion,
};

/// A B-spline curve whose derivative is the square of another B-spline, its pre-image.
///
/// A pre-image of degree `n` with simple knots gives a curve of degree `2n + 1` and class `Cⁿ`.
/// To pass a spline through points, use [`SplineOptions`](crate::SplineOptions) and then
/// [`from_path`](Self::from_path).
///
/// ```
/// use ph_spline::{Complex64, PhBSpline};
///
/// let preimage = [(1.0, 0.0), (1.0, 1.0), (2.0, 0.0), (1.0, -1.0)].map(|(re, im)| Complex64::new(re, im));
/// let spline = PhBSpline::clamped([0.0, 0.0], 5, &[0.0, 0.5, 1.0], &preimage)?;
/// assert_eq!(spline.curve().coefficients().len(), 9);
/// assert!((spline.arc_length().evaluate(1.0) - spline.path().length()).abs() < 1e-14);
/// # Ok::<(), ph_spline::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct PhBSpline<P: Preimage> {
    preimage: BSpline<P>,
    path: PhPath<P>,
}

impl<P: Preimage> PhBSpline<P> {
    /// The curve from `start` with this pre-image, on any knots.
    ///
    /// # Errors
    ///
    /// If `start` is not finite, a span has no length, or the curve should close and does not.
    pub fn new(
        start: impl Point<Vector = P::Vector>,
        preimage: BSpline<P>,
        closure: Closure,
    ) -> Result<Self, Error> {
        let mut builder = PathBuilder::new();
        let mut start = start.to_vector();
        for span in 0..preimage.span_count() {
            let width = preimage.width(span);
            let curve = PhCurve::new(start, (&preimage.piece(span) * width.sqrt()).coefficients())?;
            builder.push(&curve).span(width);
            start = curve.end();
            // Where the pre-image is zero the tangent can jump, so such joins are measured.
            if span > 0 && curve.speed(0.0) > 1e-12 * curve.length() {
                let order = (preimage.degree() + 1).saturating_sub(preimage.repeats(span));
                builder.join(Continuity::new(order as u8, 0));
            }
        }
        Ok(Self { preimage, path: builder.build(closure)? })
    }

    /// The same curve as `path`, such as a fitted spline, in the path's own parameter from zero.
    ///
    /// The pre-image is clamped, and has the fewest knots that its smoothness allows: on a fitted
    /// spline they are simple. Round a closed path it may come back with another phase.
    ///
    /// ```
    /// let path = ph_spline::interpolate(&[[0.0, 0.0, 0.0], [4.0, 1.0, 0.0], [6.0, 5.0, 2.0], [3.0, 8.0, 3.0]])?;
    /// let spline = ph_spline::PhBSpline::from_path(&path)?;
    /// assert_eq!(spline.preimage().coefficients().len(), 5);
    /// let twist = spline.twist();
    /// # Ok::<(), ph_spline::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the spans are so far from the lengths that the pre-image is beyond the range of `f64`.
    pub fn from_path(path: &PhPath<P>) -> Result<Self, Error> {
        Ok(Self { preimage: preimage_of(path)?, path: path.clone() })
    }

    /// The open curve of odd `degree`, clamped at the first and last of `knots`.
    ///
    /// `knots` lists the ends once, and may repeat an inner knot to lower the continuity there. The
    /// pre-image has `(degree − 3) / 2` more coefficients than there are knots.
    ///
    /// # Errors
    ///
    /// If the degree is even, the knots decrease, the count is wrong, or as for [`new`](Self::new).
    pub fn clamped(
        start: impl Point<Vector = P::Vector>,
        degree: usize,
        knots: &[f64],
        preimage: &[P],
    ) -> Result<Self, Error> {
        Self::new(start, extended(degree, knots, preimage, Closure::Open)?, Closure::Open)
    }

    /// The closed curve of odd `degree` whose `knots` cover one period. The count of coefficients
    /// is as for [`clamped`](Self::clamped).
    ///
    /// # Errors
    ///
    /// As for [`clamped`](Self::clamped), or if the curve does not return to its start with
    /// `(degree − 1) / 2` equal derivatives.
    pub fn closed(
        start: impl Point<Vector = P::Vector>,
        degree: usize,
        knots: &[f64],
        preimage: &[P],
    ) -> Result<Self, Error> {
        let mut spline =
            Self::new(start, extended(degree, knots, preimage, Closure::Closed)?, Closure::Closed)?;
        let repeats = knots
            .iter()
            .filter(|&&knot| knot == knots[0] || knot == knots[knots.len() - 1])
            .count()
            - 1;
        spline
            .path
            .declare(0, Continuity::new((degree / 2 + 1).saturating_sub(repeats) as u8, 0))?;
        Ok(spline)
    }

    /// The pre-image.
    pub fn preimage(&self) -> &BSpline<P> {
        &self.preimage
    }

    /// The curve as a path, for queries by distance.
    pub fn path(&self) -> &PhPath<P> {
        &self.path
    }

    /// The first derivative (eq. 12).
    pub fn hodograph(&self) -> BSpline<P::Vector> {
        self.preimage.multiplied(&self.preimage, P::star)
    }

    /// The curve itself, whose coefficients are the control points (eqs. 14 and 15). It is clamped
    /// to the domain, which leaves out the control points that have no effect there.
    pub fn curve(&self) -> BSpline<P::Vector> {
        self.hodograph().antiderivative(self.path.start())
    }

    /// The curve as NURBS, with the fewest knots that its continuity allows.
    pub fn to_nurbs(&self) -> Nurbs<P::Vector> {
        let curve = self.curve();
        let points = curve.coefficients().to_vec();
        Nurbs {
            degree: curve.degree(),
            knots: curve.knots().to_vec(),
            weights: vec![1.0; points.len()],
            points,
        }
    }

    /// The speed (Remark 3.3). It is also the denominator of the frame's axes.
    pub fn speed(&self) -> BSpline<f64> {
        self.preimage.multiplied(&self.preimage, P::dot)
    }

    /// The distance from the start.
    pub fn arc_length(&self) -> BSpline<f64> {
        self.speed().antiderivative(0.0)
    }

    /// The end minus the start, for the point and then each derivative up to the pre-image's
    /// degree. The curve closes smoothly when all are zero (eqs. 22 and 23).
    pub fn closure_gaps(&self) -> Vec<P::Vector> {
        let (path, last) = (&self.path, self.path.segment_count() - 1);
        let derivative = |segment: usize, order: usize, t: f64| {
            path.view(segment).nth_derivative(order, t) / path.spans()[segment].powi(order as i32)
        };
        let jumps = (1..=self.preimage.degree())
            .map(|order| derivative(last, order, 1.0) - derivative(0, order, 0.0));
        std::iter::once(path.end() - path.start()).chain(jumps).collect()
    }

    /// The rational Euler-Rodrigues frame at parameter `t` (eq. 51); `None` where the speed is zero.
    pub fn frame(&self, t: f64) -> Option<Frame> {
        self.preimage.evaluate(t).to_spatial().unit().map(Frame::from_unit)
    }

    /// The numerator of the frame's image of `axis`, to be divided by the [`speed`](Self::speed)
    /// (eq. 54). +Y gives the normal and +Z the binormal.
    pub fn frame_axis(&self, axis: impl Into<DVec3>) -> BSpline<DVec3> {
        let axis = Quaternion::from_parts(0.0, axis.into());
        self.preimage.multiplied(&self.preimage, |a, b| {
            (a.to_spatial() * axis * b.to_spatial().conjugate()).vector()
        })
    }

    /// The numerator of the frame's angular velocity per unit of parameter, in the frame's own axes,
    /// to be divided by the [`speed`](Self::speed) (eq. 52).
    pub fn angular_velocity(&self) -> BSpline<DVec3> {
        self.rates(|rates| rates.vector() * 2.0)
    }

    /// The twist function `f` (eq. 60): the frame turns about the tangent at `2 f / speed`.
    pub fn twist(&self) -> BSpline<f64> {
        self.rates(|rates| rates.x)
    }

    /// Whether the frame turns about the tangent by at most `tolerance` radians in all, judged from
    /// the coefficients of the [`twist`](Self::twist) and the mean speed (eq. 62).
    pub fn is_rotation_minimizing(&self, tolerance: f64) -> bool {
        let width: f64 = self.path.spans().iter().sum();
        let mean_speed = self.path.length() / width;
        self.twist().coefficients().iter().all(|f| 2.0 * f.abs() / mean_speed * width <= tolerance)
    }

    fn rates<T: Coefficient>(&self, pick: impl Fn(Quaternion) -> T) -> BSpline<T> {
        self.preimage.multiplied(&self.preimage.derivative(), |z, slope| {
            pick(z.to_spatial().conjugate() * slope.to_spatial())
        })
    }
}

impl<P: Preimage> From<PhBSpline<P>> for PhPath<P> {
    fn from(spline: PhBSpline<P>) -> Self {
        spline.path
    }
}

/// The pre-image of a curve of `degree`, with outer knots that are clamped or periodic.
pub(super) fn extended<P: Preimage>(
    degree: usize,
    knots: &[f64],
    preimage: &[P],
    closure: Closure,
) -> Result<BSpline<P>, Error> {
    if degree.is_multiple_of(2) || degree > MAX_DEGREE {
        return Err(Error::InvalidDegree { degree, lowest: 1, highest: MAX_DEGREE });
    }
    check_knots(knots)?;
    let (n, count) = ((degree / 2) as isize, knots.len() as isize - 1);
    if count < 1 {
        return Err(Error::EmptyDomain);
    }
    let period = knots[count as usize] - knots[0];
    let knot = |index: isize| match closure {
        Closure::Closed if !(0..=count).contains(&index) => {
            knots[index.rem_euclid(count) as usize] + period * index.div_euclid(count) as f64
        }
        _ => knots[index.clamp(0, count) as usize],
    };
    // Rounding must not put a periodic knot out of order.
    let ordered = |index: isize| match index {
        ..0 => knot(index).min(knots[0]),
        _ => knot(index).max(knots[index.min(count) as usize]),
    };
    BSpline::new(degree / 2, (-n..=count + n).map(ordered).collect(), preimage.to_vec())
}
