//! How a planar curve bends.

mod energy;

use std::ops::RangeInclusive;

use ph_bezier::internal::bernstein;
use ph_bezier::{Bernstein, Coefficient, Complex64, DVec2, PlanarCurve, Preimage};
use ph_numerics::{clamp_parameter, root_in_bracket};

use crate::heading::Heading;

/// The signed curvature of a planar curve: its inflections, extrema, integrals and evolute.
///
/// Curvature is positive to the left, and parameters are clamped to `[0, 1]`. The value itself is
/// [`PlanarCurve::curvature`], and its greatest magnitude [`PlanarCurve::peak_curvature`].
///
/// ```
/// use ph_planar::{Curvature, PlanarHermite};
///
/// let s_bend = PlanarHermite::new([0.0, 0.0], [3.0, 0.0], [3.0, 1.0], [3.0, 0.0])?.quintic()?;
/// let curvature = Curvature::new(&s_bend);
/// assert!((curvature.inflections()[0] - 0.5).abs() < 1e-14);
/// assert!(curvature.turning_angle().abs() < 1e-14 && curvature.absolute_rotation_index() > 0.9);
/// # Ok::<(), ph_planar::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Curvature {
    curve: PlanarCurve,
    /// The pre-image at unit size.
    preimage: Bernstein<Complex64>,
    /// The factor by which the curve is larger than that of `preimage`.
    scale: f64,
    /// `Im(conj(w) w′)`, which is half the curvature times the squared speed.
    turning: Bernstein<f64>,
}

/// A local maximum or minimum of the signed curvature.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CurvatureExtremum {
    /// The parameter.
    pub t: f64,
    /// The signed curvature there, which is huge or infinite where the curve stops.
    pub curvature: f64,
}

/// A circle of curvature.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Circle {
    /// The centre, which lies on the evolute.
    pub centre: DVec2,
    /// The radius, never negative.
    pub radius: f64,
}

impl Curvature {
    /// Prepares the queries on `curve`.
    pub fn new(curve: &PlanarCurve) -> Self {
        let preimage = curve.preimage_polynomial().normalized();
        Self {
            curve: curve.clone(),
            scale: curve.preimage_polynomial().max_magnitude().powi(2),
            turning: turning_without_noise(&preimage),
            preimage,
        }
    }

    /// The derivative of the curvature with respect to the parameter, at `t`.
    ///
    /// It is taken as zero where the curve stops.
    pub fn parametric_rate(&self, t: f64) -> f64 {
        let t = clamp_parameter(t);
        let speed = self.preimage.evaluate(t).norm_sqr();
        if speed > 0.0 { 2.0 * self.rise(t) / speed / speed / speed / self.scale } else { 0.0 }
    }

    /// The derivative of the curvature with respect to distance, at parameter `t`.
    ///
    /// It is taken as zero where the curve stops.
    pub fn rate(&self, t: f64) -> f64 {
        let speed = self.curve.speed(t);
        if speed > 0.0 { self.parametric_rate(t) / speed } else { 0.0 }
    }

    /// The parameters between the ends, in order, at which the curvature changes sign.
    pub fn inflections(&self) -> Vec<f64> {
        sign_changes(&self.turning.roots(), |t| self.turning.evaluate(t))
    }

    /// The local extrema between the ends, in order (Farouki et al. 2018, eq. 14).
    pub fn extrema(&self) -> Vec<CurvatureExtremum> {
        let speed = self.preimage.product(&self.preimage, Complex64::dot);
        let rise = &(&self.turning.derivative() * &speed)
            - &(&(&self.turning * &speed.derivative()) * 2.0);
        let at = |t: f64| CurvatureExtremum { t, curvature: self.curve.curvature(t) };
        sign_changes(&rise.roots(), |t| self.rise(t)).into_iter().map(at).collect()
    }

    /// The least and the greatest signed curvature, the ends included.
    pub fn range(&self) -> RangeInclusive<f64> {
        // At a stop, the value depends on rounding, so the peak is asked for as well.
        let others = [0.0, 1.0, self.curve.peak_curvature().t];
        let places = self.extrema().into_iter().map(|extremum| extremum.t).chain(others);
        let extend = |range: RangeInclusive<f64>, value: f64| {
            range.start().min(value)..=range.end().max(value)
        };
        places.map(|t| self.value(t)).fold(f64::INFINITY..=f64::NEG_INFINITY, extend)
    }

    /// The circle that fits the curve best at `t`; `None` where the curve is straight.
    pub fn circle(&self, t: f64) -> Option<Circle> {
        let radius = self.value(clamp_parameter(t)).recip();
        let centre = self.curve.point(t) + self.curve.tangent(t).perp() * radius;
        centre.is_finite().then_some(Circle { centre, radius: radius.abs() })
    }

    /// The point of the evolute at `t`, which is the centre of curvature; `None` at infinity.
    pub fn evolute(&self, t: f64) -> Option<DVec2> {
        self.circle(t).map(|circle| circle.centre)
    }

    /// The net angle through which the tangent turns, in radians, with whole turns counted.
    pub fn turning_angle(&self) -> f64 {
        Heading::new(self.curve.preimage()).angle_between(0.0, 1.0)
    }

    /// The exact integral of the unsigned curvature over distance, in radians (Farouki 2016,
    /// eq. 28). A loop adds about 2π, so it tells a fair curve from a tangled one.
    pub fn absolute_rotation_index(&self) -> f64 {
        Heading::new(self.curve.preimage()).absolute_rotation()
    }

    /// The integral of the squared curvature over distance, in closed form.
    ///
    /// Where that form would lose digits, as on a nearly straight curve, this is
    /// [`PlanarCurve::bending_energy`], which integrates numerically.
    pub fn bending_energy(&self) -> f64 {
        if self.is_straight() {
            return 0.0;
        }
        energy::by_residues(&self.preimage)
            .map_or_else(|| self.curve.bending_energy(), |energy| energy / self.scale)
    }

    fn is_straight(&self) -> bool {
        self.turning.max_magnitude() == 0.0
    }

    /// The curvature, and exactly zero where rounding alone would make it otherwise.
    fn value(&self, t: f64) -> f64 {
        let flat = self.turning.evaluate(t) == 0.0 && self.curve.speed(t) > 0.0;
        if flat || self.is_straight() { 0.0 } else { self.curve.curvature(t) }
    }

    /// The numerator of the curvature's derivative. Taken from values and not as one polynomial,
    /// it keeps its digits where the speed is low.
    fn rise(&self, t: f64) -> f64 {
        let value = self.preimage.evaluate(t);
        let slope = bernstein::slope(self.preimage.coefficients(), t);
        bernstein::slope(self.turning.coefficients(), t) * value.norm_sqr()
            - 4.0 * self.turning.evaluate(t) * value.dot(slope)
    }
}

/// Coefficients that are only rounding become zero, or else a rotated line would have inflections
/// and a flat end would have one beside it.
fn turning_without_noise(preimage: &Bernstein<Complex64>) -> Bernstein<f64> {
    let sizes = preimage.map(|c| DVec2::new(c.re, c.im).abs());
    let slopes = Bernstein::new(sizes.coefficients().windows(2).map(|pair| pair[0] + pair[1]));
    let rounding = 4.0 * f64::EPSILON * preimage.degree() as f64;
    let values = Bernstein::new(sizes.coefficients()[..preimage.degree()].iter().copied());
    let noise = values.product(&slopes, |a, b| rounding * (a.x * b.y + a.y * b.x));
    let turning = preimage.wronskian(Complex64::turning);
    turning.zip_with(&noise, |value, noise| if value.abs() <= noise { 0.0 } else { value })
}

/// Those of the `roots` inside `(0, 1)` across which `f` changes sign, each refined on `f`.
fn sign_changes(roots: &[f64], f: impl Fn(f64) -> f64) -> Vec<f64> {
    let inner = roots.iter().copied().filter(|&t| 0.0 < t && t < 1.0);
    let marks: Vec<f64> = [0.0].into_iter().chain(inner).chain([1.0]).collect();
    let refine = |around: &[f64]| {
        root_in_bracket(&f, around[0].midpoint(around[1]), around[1].midpoint(around[2]))
    };
    marks.windows(3).filter_map(refine).collect()
}
