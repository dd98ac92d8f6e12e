//! Bounded changes to a PH curve, made to its pre-image (Farouki, Knez, Vitrih and Žagar 2024).

mod ends;
mod length;
mod quadrics;
mod tangents;

use ph_bezier::{Bernstein, Coefficient, Complex64, DVec2, PlanarCurve, Preimage, Similarity};
use ph_numerics::{check_direction, check_positive};

use crate::metric::legendre::to_bernstein_norm;
use crate::{Basis, ComplexPolynomial, Error};
pub use ends::EndSteps;

/// A chord or a width below this share of the length is rounding.
const NEGLIGIBLE: f64 = 1e-14;

/// Changes to one PH curve that keep it PH, and keep what else is asked.
///
/// Moving a control point would destroy the property, so each change adds a *perturbation* to the
/// pre-image. Its norm, whose unit is the square root of length, bounds how far the curve moves.
/// The start point always stays.
///
/// ```
/// use ph_planar::{PlanarHermite, Modifier};
///
/// let arch = PlanarHermite::new([0.0, 0.0], [1.0, 1.0], [1.0, 0.0], [1.0, -1.0])?.quintic()?;
/// let longer = Modifier::new(&arch).with_length(1.2)?;
/// assert!((longer.curve().length() - 1.2).abs() < 1e-14 && longer.end_shift().length() < 1e-14);
/// assert!(longer.curve().point(0.5).distance(arch.point(0.5)) < longer.bounds().by_length);
/// # Ok::<(), ph_planar::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Modifier {
    curve: PlanarCurve,
}

/// A modified curve, with the change that made it.
#[derive(Clone, Debug, PartialEq)]
pub struct Modified {
    original: PlanarCurve,
    curve: PlanarCurve,
    perturbation: ComplexPolynomial,
}

/// Three upper bounds on the distance that any point of a curve has moved.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct DisplacementBounds {
    /// From the largest Bernstein coefficients of the pre-image and the perturbation (Theorem 2).
    pub by_coefficients: f64,
    /// From the norm of the perturbation and a factor that grows with the degree (Corollary 1).
    pub by_norm: f64,
    /// From that norm and the curve's length, by the Cauchy-Schwarz inequality. It is the least.
    pub by_length: f64,
}

/// A curve from the origin to (1, 0), and the map back to where it came from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CanonicalForm {
    /// The curve on the unit chord (eq. 25).
    pub curve: PlanarCurve,
    /// The map that takes it to the original. Norms of perturbations grow by the root of its scale.
    pub placement: Similarity<Complex64>,
}

impl Modifier {
    /// Prepares changes to `curve`.
    pub fn new(curve: &PlanarCurve) -> Self {
        Self { curve: curve.clone() }
    }

    /// The curve whose pre-image has `perturbation` added. The two may differ in degree.
    ///
    /// # Errors
    ///
    /// If the result is a point, or beyond the range of `f64` or of the degree.
    pub fn apply(&self, perturbation: &ComplexPolynomial) -> Result<Modified, Error> {
        let preimage = &self.curve.preimage_polynomial() + perturbation.polynomial();
        Ok(Modified {
            original: self.curve.clone(),
            curve: PlanarCurve::new(self.curve.start(), preimage.coefficients())?,
            perturbation: perturbation.clone(),
        })
    }

    /// The norm up to which no perturbation moves any point by more than `tolerance`.
    ///
    /// # Errors
    ///
    /// If the tolerance is not finite and positive.
    pub fn norm_for_tolerance(&self, tolerance: f64) -> Result<f64, Error> {
        let (tolerance, root) =
            (check_positive("tolerance", tolerance)?, self.curve.length().sqrt());
        Ok(tolerance / (root.hypot(tolerance.sqrt()) + root))
    }

    /// The curve moved, turned and scaled onto the unit chord. No method here needs that form.
    ///
    /// # Errors
    ///
    /// If the curve is closed.
    pub fn canonical_form(&self) -> Result<CanonicalForm, Error> {
        let chord = self.curve.view().chord();
        let scale = chord.magnitude();
        if scale <= NEGLIGIBLE * self.curve.length() {
            return Err(Error::Closed);
        }
        let placement = Similarity::new(scale, chord.to_angle(), self.curve.start())?;
        let inverse = Complex64::cis(-0.5 * chord.to_angle()) / scale.sqrt();
        let preimage = self.curve.preimage_polynomial().map(|c| c * inverse);
        Ok(CanonicalForm {
            curve: PlanarCurve::new(DVec2::ZERO, preimage.coefficients())?,
            placement,
        })
    }

    fn degree(&self) -> usize {
        self.curve.preimage().len() - 1
    }

    fn require_degree(&self, least: usize) -> Result<usize, Error> {
        if self.degree() < least {
            return Err(Error::DegreeTooLow { degree: self.curve.degree(), least: 2 * least + 1 });
        }
        Ok(self.degree())
    }

    fn legendre(&self) -> Vec<Complex64> {
        ComplexPolynomial::of_preimage(&self.curve).coefficients(Basis::Legendre)
    }

    /// The outer coefficients of the pre-image at unit size, along which a change keeps a tangent.
    fn end_roots(&self) -> Result<[Complex64; 2], Error> {
        let preimage = self.curve.preimage();
        let start = check_direction("start tangent", preimage[0])?;
        Ok([start, check_direction("end tangent", preimage[self.degree()])?])
    }

    fn add(&self, basis: Basis, coefficients: impl AsRef<[Complex64]>) -> Result<Modified, Error> {
        self.apply(&ComplexPolynomial::new(basis, coefficients)?)
    }

    /// The curves from several perturbations in Legendre form, the least displaced first.
    fn add_each(&self, all: impl Iterator<Item = Vec<Complex64>>) -> Result<Vec<Modified>, Error> {
        let mut results: Vec<Modified> =
            all.map(|change| self.add(Basis::Legendre, change)).collect::<Result<_, _>>()?;
        results.sort_by(|a, b| a.displacement().norm().total_cmp(&b.displacement().norm()));
        Ok(results)
    }
}

impl Modified {
    /// The new curve.
    pub fn curve(&self) -> &PlanarCurve {
        &self.curve
    }

    /// What was added to the pre-image.
    pub fn perturbation(&self) -> &ComplexPolynomial {
        &self.perturbation
    }

    /// The new curve less the old, as `x + i y` (eq. 23). Its norm is the distance between them.
    pub fn displacement(&self) -> ComplexPolynomial {
        let change = self.perturbation.polynomial();
        ComplexPolynomial(hodograph_change(&self.original, change).antiderivative())
    }

    /// How far the end point has moved, which is zero exactly when eqs. 28 to 30 hold.
    pub fn end_shift(&self) -> DVec2 {
        self.displacement().polynomial().evaluate(1.0).star(Complex64::ONE)
    }

    /// Upper bounds on the displacement at every parameter.
    pub fn bounds(&self) -> DisplacementBounds {
        let bound = |size: f64, change: f64| change * (2.0 * size + change);
        let largest = self.original.preimage_polynomial().max_magnitude();
        let (change, norm) = (self.perturbation.polynomial(), self.perturbation.norm());
        DisplacementBounds {
            by_coefficients: bound(largest, change.max_magnitude()),
            by_norm: bound(largest, to_bernstein_norm(change.degree()) * norm),
            by_length: bound(self.original.length().sqrt(), norm),
        }
    }
}

/// `δw (2w + δw)`, which does not cancel as the difference of two hodographs would.
fn hodograph_change(curve: &PlanarCurve, change: &Bernstein<Complex64>) -> Bernstein<Complex64> {
    change * &(&(&curve.preimage_polynomial() * 2.0) + change)
}
