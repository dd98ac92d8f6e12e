//! A curve that is known to be double PH.

use ph_bezier::internal::bernstein;
use ph_bezier::{Bernstein, Coefficient, Complex64, DVec3, HopfPair, Quaternion, SpatialCurve};
use ph_frames::RationalFrame;
use ph_frames::internal::sign_changes;
use ph_numerics::{check_not_negative, clamp_parameter};

use crate::factors::factorize_with;
use crate::{Error, Factors, RationalFrenet, factorize};

/// The defect above which rounding has spoilt a construction.
const SPOILT: f64 = 1e-8;

/// A double PH curve: a PH curve for which `|r′ × r″|` is a polynomial too, so that its curvature,
/// torsion and Frenet frame are rational.
///
/// Points, lengths and distances come from [`curve`](Self::curve). A parameter `t` is clamped to
/// `[0, 1]`.
#[derive(Clone, Debug, PartialEq)]
pub struct DphCurve {
    curve: SpatialCurve,
    factors: Factors,
    inflections: Vec<f64>,
}

/// A ratio of two real polynomials in the parameter.
///
/// Near a cusp both are mostly rounding, so take single values from [`DphCurve`] itself.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ratio {
    /// The polynomial above the line.
    pub numerator: Bernstein<f64>,
    /// The polynomial below it, which is positive on `[0, 1]` except at a cusp.
    pub denominator: Bernstein<f64>,
}

impl DphCurve {
    /// Proves that a curve of any degree is double PH, by [`factorize`]. A `tolerance` of 1e-10
    /// suits a curve that is exact but for rounding.
    ///
    /// # Errors
    ///
    /// If the defect exceeds `tolerance`, or that is negative or not finite.
    pub fn recognize(curve: &SpatialCurve, tolerance: f64) -> Result<Self, Error> {
        let factors = factorize(curve, check_not_negative("tolerance", tolerance)?);
        Self::checked(curve.clone(), factors, tolerance)
    }

    /// For a construction that knows `w` up to a constant and real factors.
    pub(crate) fn constructed(
        start: DVec3,
        preimage: &[Quaternion],
        w: &Bernstein<Complex64>,
    ) -> Result<Self, Error> {
        let curve = SpatialCurve::new(start, preimage)?;
        let factors = factorize_with(&curve, w);
        Self::checked(curve, factors, SPOILT)
    }

    fn checked(curve: SpatialCurve, mut factors: Factors, tolerance: f64) -> Result<Self, Error> {
        if factors.defect > tolerance {
            return Err(Error::NotDouble { defect: factors.defect, tolerance });
        }
        // Dividing W by w² adds to its rounding, which must not split a root that only touches.
        let size = curve.preimage_polynomial().max_magnitude().powi(2);
        let scale = 64.0 * size.max(factors.real.max_magnitude());
        let inflections = sign_changes(&factors.real.map(|c| c / scale));
        let [first_arc, _] = factors.real.split(inflections.first().copied().unwrap_or(1.0));
        if first_arc.integral() < 0.0 {
            factors.real = -&factors.real;
            factors.complex = factors.complex.map(|c| c * Complex64::I);
        }
        Ok(Self { curve, factors, inflections })
    }

    /// The PH curve itself.
    pub fn curve(&self) -> &SpatialCurve {
        &self.curve
    }

    /// The factors in their normal form: `w` has no real factor, and `h` is positive as far as the
    /// first inflection.
    pub fn factors(&self) -> &Factors {
        &self.factors
    }

    /// The parameters inside `(0, 1)` where `h` changes sign, in increasing order. The curvature is
    /// zero there, and the Frenet normal and binormal flip.
    pub fn inflections(&self) -> &[f64] {
        &self.inflections
    }

    /// The polynomial `ω = 2 h |w|²`, for which `|r′ × r″| = σ |ω|` with the speed `σ` (Giannelli
    /// 2010, eq. 4.1.5).
    pub fn omega_polynomial(&self) -> Bernstein<f64> {
        &(&self.factors.real * &squared_norm(&self.factors.complex)) * 2.0
    }

    /// The curvature at parameter `t`, which is never negative.
    pub fn curvature(&self, t: f64) -> f64 {
        self.signed_curvature(t).abs()
    }

    /// The curvature `ω / σ²` at parameter `t`, towards the normal of the
    /// [`smooth_frame`](Self::smooth_frame). It starts positive and changes sign at each inflection.
    pub fn signed_curvature(&self, t: f64) -> f64 {
        let t = clamp_parameter(t);
        let (speed, w) = (self.curve.speed(t), self.factors.complex.evaluate(t));
        let curvature = 2.0 * self.factors.real.evaluate(t) / speed * w.norm_sqr() / speed;
        if curvature.is_finite() { curvature } else { self.curve.curvature(t) }
    }

    /// The torsion at parameter `t`, positive for a right-handed screw. It passes smoothly through
    /// inflections, and is taken as zero where the speed vanishes.
    pub fn torsion(&self, t: f64) -> f64 {
        let t = clamp_parameter(t);
        // The twist of the Euler-Rodrigues frame, less the rate at which w turns that frame back.
        let twist = spin(self.curve.preimage(), t, |c| c)
            - spin(self.factors.complex.coefficients(), t, Quaternion::from);
        let torsion = 2.0 * twist / self.curve.speed(t);
        if torsion.is_finite() { torsion } else { 0.0 }
    }

    /// The [signed curvature](Self::signed_curvature) as a rational function.
    pub fn curvature_ratio(&self) -> Ratio {
        let speed = self.curve.speed_polynomial();
        let (size, speed) = (speed.max_magnitude(), speed.normalized());
        Ratio {
            numerator: self.omega_polynomial().map(|c| c / size / size),
            denominator: &speed * &speed,
        }
    }

    /// The torsion as a rational function.
    pub fn torsion_ratio(&self) -> Ratio {
        let preimage = self.curve.preimage_polynomial();
        let (size, preimage) = (preimage.max_magnitude(), preimage.normalized());
        let w = &self.factors.complex;
        let framing = &preimage * &w.map(|c| Quaternion::from(c.conj()));
        let twist = framing.product(&framing.derivative(), |a, b| (a.conjugate() * b).x);
        Ratio {
            numerator: twist.map(|c| 2.0 * c / size / size),
            denominator: &squared_norm(&framing) * &squared_norm(&preimage),
        }
    }

    /// The Frenet frame continued smoothly through inflections: the Euler-Rodrigues frame of `A w̄`,
    /// where `A` is the pre-image. After an odd number of inflections its normal and binormal are
    /// opposite to the true ones. On a line it is constant.
    ///
    /// # Errors
    ///
    /// If the curve has a cusp.
    pub fn smooth_frame(&self) -> Result<RationalFrame, Error> {
        let back = self.factors.complex.map(|c| c.conj());
        Ok(RationalFrame::euler_rodrigues(&self.curve)?.turned_by(&back)?)
    }

    /// The true Frenet frame, whose normal points to the centre of curvature and so flips at each
    /// inflection.
    ///
    /// # Errors
    ///
    /// If the curve has a cusp.
    pub fn frenet_frame(&self) -> Result<RationalFrenet, Error> {
        Ok(RationalFrenet::new(self.smooth_frame()?, self.inflections.clone()))
    }

    /// The curve from the same start whose `α` and `β` are `matrix`, given by rows, times these.
    ///
    /// That multiplies `W` by the determinant and moves the tangents by a Möbius map, so a helix
    /// stays a helix. The matrices of determinant one give all the curves that share a `W` and a
    /// [`Root`](crate::Root).
    ///
    /// # Errors
    ///
    /// If an entry is not finite, or the new length is zero or out of range.
    pub fn mapped(&self, matrix: [[Complex64; 2]; 2]) -> Result<Self, Error> {
        for &entry in matrix.as_flattened() {
            ph_numerics::check_finite("matrix", entry)?;
        }
        let preimage = self.curve.preimage_polynomial().map(|c| {
            let pair = HopfPair::from(c);
            let [alpha, beta] = matrix.map(|row| row[0] * pair.alpha + row[1] * pair.beta);
            Quaternion::from(HopfPair::new(alpha, beta))
        });
        let curve = SpatialCurve::new(self.curve.start(), preimage.coefficients())?;
        let factors = factorize_with(&curve, &self.factors.complex);
        Self::checked(curve, factors, SPOILT + 10.0 * self.factors.defect)
    }
}

impl From<DphCurve> for SpatialCurve {
    fn from(curve: DphCurve) -> Self {
        curve.curve
    }
}

fn squared_norm<T: Coefficient>(polynomial: &Bernstein<T>) -> Bernstein<f64> {
    polynomial.product(polynomial, Coefficient::dot)
}

/// The `i` component of `p′ / p` at `t`.
fn spin<T: Coefficient>(coefficients: &[T], t: f64, lift: impl Fn(T) -> Quaternion) -> f64 {
    let value = lift(bernstein::evaluate(coefficients, t));
    let norm = value.magnitude();
    (value.conjugate() / norm * lift(bernstein::slope(coefficients, t))).x / norm
}
