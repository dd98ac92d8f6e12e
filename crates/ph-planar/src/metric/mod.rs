//! Complex polynomials as a metric space (Farouki, Knez, Vitrih and Žagar 2024).

pub(crate) mod legendre;
mod orthogonal;

use ph_bezier::internal::check_degree;
use ph_bezier::{Bernstein, Bezier, Coefficient, Complex64, DVec2, PlanarCurve, Preimage};
use ph_numerics::{check_finite, check_length, check_range};

use crate::Error;
pub use legendre::LegendreBasis;
pub use orthogonal::OrthogonalBasis;
pub(crate) use orthogonal::dot;

/// Coefficients up to this size leave room for every sum and change of basis.
const LARGEST: f64 = 1e200;

/// A basis of the polynomials on `[0, 1]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// The basis of control points, in which the end values are the outer coefficients.
    Bernstein,
    /// The orthonormal basis, in which the norm is that of the coefficients.
    Legendre,
}

/// A complex polynomial on `[0, 1]`, with the inner product `∫ u conj(v) dt`.
///
/// It stands for a planar curve `x + i y`, for a pre-image, or for a change to one. The distance
/// between curves depends on their parameters, and the angle between them on the origin too.
///
/// ```
/// use ph_planar::{Bezier, ComplexPolynomial};
///
/// let arch = Bezier::new([[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]])?;
/// let moved = Bezier::new([[3.0, 4.0], [4.0, 6.0], [5.0, 4.0]])?;
/// let [a, b] = [ComplexPolynomial::of_bezier(&arch)?, ComplexPolynomial::of_bezier(&moved)?];
/// assert!((a.distance(&b) - 5.0).abs() < 1e-14 && a.shape_distance(&b)? < 1e-14);
/// # Ok::<(), ph_planar::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct ComplexPolynomial(pub(crate) Bernstein<Complex64>);

impl ComplexPolynomial {
    /// The polynomial with these coefficients in `basis`. With none, it is zero.
    ///
    /// # Errors
    ///
    /// If the degree is above 127, or a coefficient is not finite or is above 1e200 in size.
    pub fn new(basis: Basis, coefficients: impl AsRef<[Complex64]>) -> Result<Self, Error> {
        let given = Bernstein::new(coefficients.as_ref().iter().copied());
        check_degree(given.degree())?;
        for coefficient in given.coefficients() {
            check_finite("coefficient", *coefficient)?;
            check_range("size of a coefficient", coefficient.magnitude(), 0.0..=LARGEST)?;
        }
        if basis == Basis::Bernstein {
            return Ok(Self(given));
        }
        let matrix = LegendreBasis::of_degree(given.degree()).to_bernstein_matrix();
        Self::new(Basis::Bernstein, legendre::times(&matrix, given.coefficients()))
    }

    /// The polynomial whose coefficients have these magnitudes and phases (eqs. 19 and 20).
    ///
    /// Equal magnitudes `r` give the norm `r √(degree + 1)` in the Legendre basis, and at most `r`
    /// in the Bernstein basis (Lemmas 3 and 4).
    ///
    /// # Errors
    ///
    /// If the two counts differ, or as for [`new`](Self::new).
    pub fn from_polar(basis: Basis, magnitudes: &[f64], phases: &[f64]) -> Result<Self, Error> {
        check_length("phases", phases, magnitudes.len())?;
        let polar = magnitudes.iter().zip(phases).map(|(&r, &phase)| Complex64::cis(phase) * r);
        Self::new(basis, polar.collect::<Vec<_>>())
    }

    /// A planar Bézier curve as `x + i y`. A PH curve has [`PlanarCurve::to_bezier`].
    ///
    /// # Errors
    ///
    /// If a control point lies farther out than 1e200.
    pub fn of_bezier(curve: &Bezier<DVec2>) -> Result<Self, Error> {
        Self::new(Basis::Bernstein, curve.polynomial().map(Complex64::from_vector).coefficients())
    }

    /// The pre-image of a PH curve. Its squared norm is the curve's length.
    pub fn of_preimage(curve: &PlanarCurve) -> Self {
        Self(curve.preimage_polynomial())
    }

    /// The distance between the pre-images of two curves, whose signs are arbitrary and so are
    /// chosen to make it least. Its unit is the square root of length.
    pub fn preimage_distance(first: &PlanarCurve, second: &PlanarCurve) -> f64 {
        let (first, second) = (first.preimage_polynomial(), second.preimage_polynomial());
        norm(&(&first - &second)).min(norm(&(&first + &second)))
    }

    /// The Bernstein form, for evaluation and arithmetic.
    pub fn polynomial(&self) -> &Bernstein<Complex64> {
        &self.0
    }

    /// The coefficients in `basis`. In the Bernstein basis they are a curve's control points.
    pub fn coefficients(&self, basis: Basis) -> Vec<Complex64> {
        match basis {
            Basis::Bernstein => self.0.coefficients().to_vec(),
            Basis::Legendre => {
                let matrix = LegendreBasis::of_degree(self.0.degree()).to_legendre_matrix();
                legendre::times(&matrix, self.0.coefficients())
            }
        }
    }

    /// The integral of `self` times the conjugate of `other` (Definition 1).
    pub fn inner_product(&self, other: &Self) -> Complex64 {
        let [small, large] = {
            let [a, b] = [self, other].map(|p| p.0.max_magnitude());
            [a.min(b), a.max(b)]
        };
        unit_product(&self.0, &other.0) * small * large
    }

    /// The root of the mean squared magnitude (eq. 1).
    pub fn norm(&self) -> f64 {
        norm(&self.0)
    }

    /// The norm of the difference (eq. 2).
    pub fn distance(&self, other: &Self) -> f64 {
        norm(&(&self.0 - &other.0))
    }

    /// The distance once both curves have the centroid of their control points at the origin.
    pub fn centred_distance(&self, other: &Self) -> f64 {
        let difference = &self.0 - &other.0;
        let centroid = difference.integral();
        norm(&difference.map(|c| c - centroid))
    }

    /// The distance once `other` is moved, turned and scaled to have the ends of `self`.
    ///
    /// # Errors
    ///
    /// If either curve is closed, or so nearly that the result overflows.
    pub fn shape_distance(&self, other: &Self) -> Result<f64, Error> {
        let chord = |p: &Self| p.0.evaluate(1.0) - p.0.evaluate(0.0);
        let on_unit_chord = |p: &Self| {
            let turn = chord(p).unit().ok_or(Error::Closed)?.conj();
            let shape = p.0.map(|c| (c - p.0.coefficients()[0]) * turn / chord(p).magnitude());
            Self::new(Basis::Bernstein, shape.coefficients())
        };
        let distance = on_unit_chord(self)?.distance(&on_unit_chord(other)?);
        Ok(check_finite("distance", distance * chord(self).magnitude())?)
    }

    /// The angle in radians, from 0 to π, whose cosine is the real part of the inner product over
    /// both norms.
    ///
    /// # Errors
    ///
    /// If either polynomial is zero.
    pub fn angle(&self, other: &Self) -> Result<f64, Error> {
        // An arc cosine would lose half the digits of a small angle.
        let (a, b) = (self.unit()?, other.unit()?);
        Ok(2.0 * norm(&(&a - &b)).atan2(norm(&(&a + &b))))
    }

    /// Whether the angle is within `tolerance` radians of a right angle (Definition 4). Zero is
    /// orthogonal to everything.
    pub fn is_orthogonal_to(&self, other: &Self, tolerance: f64) -> bool {
        let is_right = |angle: f64| (angle - std::f64::consts::FRAC_PI_2).abs() <= tolerance;
        self.angle(other).ok().is_none_or(is_right)
    }

    /// The polynomial scaled to norm one.
    pub(crate) fn unit(&self) -> Result<Bernstein<Complex64>, Error> {
        let scaled = self.0.normalized();
        let norm = norm(&scaled);
        if norm > 0.0 { Ok(scaled.map(|c| c / norm)) } else { Err(Error::ZeroPolynomial) }
    }
}

/// The inner product of two polynomials, each scaled to coefficients of at most unit size (eq. 3).
fn unit_product(a: &Bernstein<Complex64>, b: &Bernstein<Complex64>) -> Complex64 {
    let [a, b] = [a, b].map(|p| p.normalized());
    a.product(&b, |a, b| a * b.conj()).integral()
}

pub(crate) fn norm(polynomial: &Bernstein<Complex64>) -> f64 {
    unit_product(polynomial, polynomial).re.max(0.0).sqrt() * polynomial.max_magnitude()
}
