//! Helices of any odd degree, from a circle of tangents (Giannelli 2010, section 5.2).

use std::f64::consts::PI;

use ph_bezier::{
    Bernstein, Coefficient, Complex64, DVec3, HopfPair, PlanarCurve, Preimage, Quaternion,
};
use ph_numerics::{check_between, check_nonzero};
use ph_spatial::internal::wedge;

use crate::error::check_factor;
use crate::outer::unit_wedge;
use crate::{DphCurve, Error};

/// A circle on the sphere of directions: those of the squares of `Q₀ (1 − u) + Q₁ u`, for real `u`.
///
/// A curve whose tangent stays on it is a helix, and every polynomial helix arises in this way.
///
/// ```
/// use ph_dph::{Bernstein, Complex64, Quaternion, TangentCircle};
///
/// let circle = TangentCircle::new(Quaternion::ONE, Quaternion::from_wxyz(0.0, 1.0, 0.0, 1.0))?;
/// let w = Bernstein::new([Complex64::ONE, Complex64::new(1.0, 1.0), Complex64::I]);
/// let helix = circle.monotone_helix([0.0; 3], &w)?;
/// let slope = helix.curve().tangent(0.7).dot(circle.axis());
/// assert!((slope - circle.pitch_angle().cos()).abs() < 1e-14);
/// # Ok::<(), ph_dph::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TangentCircle {
    first: Quaternion,
    last: Quaternion,
}

/// The stereographic image `α / β` of a [`TangentCircle`] in the complex plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Projection {
    /// The usual case.
    Circle {
        /// Its centre.
        centre: Complex64,
        /// Its radius.
        radius: f64,
    },
    /// The image of a circle through +x.
    Line {
        /// Its point nearest to zero.
        point: Complex64,
        /// A unit number along it.
        direction: Complex64,
    },
}

impl TangentCircle {
    /// The circle of `Q₀` and `Q₁`. With the [`HopfPair`]s `(a₀, b₀)` and `(a₁, b₁)` it projects to
    /// `(a₀ (1 − u) + a₁ u) / (b₀ (1 − u) + b₁ u)` (Giannelli 2010, eq. 5.2.1).
    ///
    /// # Errors
    ///
    /// If one is zero or not finite, or their squares are parallel, which makes the circle a point.
    pub fn new(first: impl Into<Quaternion>, last: impl Into<Quaternion>) -> Result<Self, Error> {
        let (first, last) = (first.into(), last.into());
        unit_wedge(first, last)?;
        Ok(Self { first, last })
    }

    /// The circle of `turning exp(i φ) + fixed`, for all angles φ (Giannelli 2010, lemma 5.3).
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn from_angle_form(
        turning: impl Into<Quaternion>,
        fixed: impl Into<Quaternion>,
    ) -> Result<Self, Error> {
        let (turning, fixed) = (turning.into(), fixed.into());
        unit_wedge(turning, fixed)?;
        Self::new(turning + fixed, (turning - fixed) * Quaternion::I)
    }

    /// The unit axis of its helices, pointing the way that they climb.
    pub fn axis(&self) -> DVec3 {
        let [first, last] = self.units();
        let axis = (first * last.conjugate()).vector().normalize();
        if axis.dot(first.square()) < 0.0 { -axis } else { axis }
    }

    /// The angle between their tangent and the axis, up to π/2. Its tangent is `|κ / τ|`.
    pub fn pitch_angle(&self) -> f64 {
        let [first, last] = self.units();
        wedge(first, last).magnitude().atan2((first.conjugate() * last).x.abs())
    }

    /// The image in the complex plane (Giannelli 2010, section 5.2.1).
    pub fn projection(&self) -> Projection {
        let [first, last] = self.units();
        let (p, q) = (HopfPair::from(first), HopfPair::from(last));
        let (opening, determinant) = (2.0 * (q.beta * p.beta.conj()).im, wedge(first, last));
        let moment = q.alpha * p.beta.conj() - p.alpha * q.beta.conj();
        if opening.abs() > 4.0 * f64::EPSILON * determinant.magnitude() {
            let radius = determinant.magnitude() / opening.abs();
            return Projection::Circle { centre: -Complex64::I * moment / opening, radius };
        }
        let direction = moment.unit().unwrap_or(Complex64::ONE);
        let near = if p.beta.magnitude() > q.beta.magnitude() { p } else { q };
        let offset = (near.alpha / near.beta * direction.conj()).im;
        Projection::Line { point: Complex64::I * direction * offset, direction }
    }

    /// The helix with the pre-image `(Q₀ (g − f) + Q₁ f) w`, whose tangent goes round the circle as
    /// `u = f / g`. Its degree is one more than twice that of the pre-image.
    ///
    /// A real root of `w`, or one that `f` and `g` share, is a cusp. A constant `f / g` gives a line.
    ///
    /// # Errors
    ///
    /// If a value is not finite, `w` is zero, or the length or degree is out of range.
    pub fn helix(
        &self,
        start: impl Into<DVec3>,
        f: &Bernstein<f64>,
        g: &Bernstein<f64>,
        w: &Bernstein<Complex64>,
    ) -> Result<DphCurve, Error> {
        check_factor("polynomial f", f)?;
        check_factor("polynomial g", g)?;
        check_factor("polynomial w", w)?;
        check_nonzero("polynomial w", w.max_magnitude())?;
        let primitive = f.zip_with(g, |f, g| self.first * (g - f) + self.last * f);
        let preimage = &primitive * &w.map(Quaternion::from);
        DphCurve::constructed(start.into(), preimage.coefficients(), w)
    }

    /// The helix with `u = t`, whose tangent never turns back.
    ///
    /// # Errors
    ///
    /// As for [`helix`](Self::helix).
    pub fn monotone_helix(
        &self,
        start: impl Into<DVec3>,
        w: &Bernstein<Complex64>,
    ) -> Result<DphCurve, Error> {
        self.helix(start, &Bernstein::new([0.0, 1.0]), &Bernstein::new([1.0]), w)
    }

    /// The helix with `w = 1`, whose tangent turns back where `f / g` does.
    ///
    /// # Errors
    ///
    /// As for [`helix`](Self::helix).
    pub fn general_helix(
        &self,
        start: impl Into<DVec3>,
        f: &Bernstein<f64>,
        g: &Bernstein<f64>,
    ) -> Result<DphCurve, Error> {
        self.helix(start, f, g, &Bernstein::new([Complex64::ONE]))
    }

    fn units(&self) -> [Quaternion; 2] {
        [self.first, self.last].map(|q| q.unit().unwrap_or_default())
    }
}

impl DphCurve {
    /// The helix over a planar PH curve that starts at z = 0 and keeps `pitch_angle` with +z. Its
    /// height is the planar length times the cotangent of that angle, so above π/2 it descends.
    ///
    /// # Errors
    ///
    /// If the angle is not strictly between 0 and π, or the length is out of range.
    pub fn lifted(planar: &PlanarCurve, pitch_angle: f64) -> Result<Self, Error> {
        check_between("pitch angle", pitch_angle, 0.0, PI)?;
        let climb = Quaternion::root(DVec3::new(1.0, 0.0, pitch_angle.tan().recip()));
        let preimage = planar.preimage_polynomial().map(|c| c.to_spatial() * climb);
        let w = Bernstein::new([Complex64::ONE]);
        Self::constructed(planar.start().extend(0.0), preimage.coefficients(), &w)
    }
}
