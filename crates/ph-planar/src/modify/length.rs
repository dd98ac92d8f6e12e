//! Changes of length (Farouki et al. 2024, section 6).

use ph_bezier::{Coefficient, Complex64, DVec2, Preimage};
use ph_numerics::{check_finite, check_length, check_positive};

use super::quadrics::{Quadric, common_zeros};
use super::{Modified, Modifier, NEGLIGIBLE};
use crate::metric::{dot, norm};
use crate::{Basis, ComplexPolynomial, Error, OrthogonalBasis};

impl Modifier {
    /// The curve of this `length` between the same end points, by the least possible change to
    /// the pre-image. It can shorten too, down to the chord. The end tangents turn.
    ///
    /// # Errors
    ///
    /// If the length is not finite or is shorter than the chord, or a straight curve is to grow.
    pub fn with_length(&self, length: f64) -> Result<Modified, Error> {
        let chord = self.curve.view().chord();
        let span = chord.magnitude();
        if length < span * (1.0 - 4.0 * f64::EPSILON) {
            return Err(Error::LengthTooShort { length, chord: span });
        }
        let length = check_positive("length", length)?;
        // Along the chord, the real and imaginary parts of the pre-image are orthogonal, and their
        // squared norms are (length ± chord) / 2. So each is scaled on its own.
        let axis = Complex64::root(chord.unit().unwrap_or(DVec2::X));
        let turned = self.curve.preimage_polynomial().map(|c| c * axis.conj());
        let along = ComplexPolynomial(turned.map(|c| c.re.into())).unit()?;
        let across = turned.map(|c| Complex64::from(c.im));
        // Rounding spoils that right angle on a nearly straight curve.
        let across = &across - &(&along * (&across * &along).integral().re);
        let width = norm(&across);
        let gain = if length - span <= 4.0 * f64::EPSILON * span {
            0.0
        } else if width > NEGLIGIBLE * span.sqrt() {
            (0.5 * (length - span)).sqrt() / width
        } else {
            return Err(Error::Straight { length: span });
        };
        let reach = (0.5 * length + 0.5 * span).sqrt();
        let scaled =
            along.zip_with(&across, |a, b| axis * Complex64::new(a.re * reach, b.re * gain));
        self.add(Basis::Bernstein, (&scaled - &self.curve.preimage_polynomial()).coefficients())
    }

    /// The basis of the perturbations that are orthogonal to the pre-image, each of which adds its
    /// squared norm to the length (eq. 34).
    ///
    /// # Errors
    ///
    /// If the pre-image is so near zero that rounding hides it.
    pub fn orthogonal_basis(&self) -> Result<OrthogonalBasis, Error> {
        OrthogonalBasis::new(&ComplexPolynomial::of_preimage(&self.curve))
    }

    /// The curve made longer by `extra`, with a free end, by the combination of the
    /// [orthogonal basis](Self::orthogonal_basis) in proportion to `weights` (eq. 35).
    ///
    /// # Errors
    ///
    /// If `extra` is not positive, a value is not finite, or the weights are all zero or are not
    /// one for each basis polynomial.
    pub fn lengthened(&self, extra: f64, weights: &[f64]) -> Result<Modified, Error> {
        let norm = check_positive("extra length", extra)?.sqrt();
        let weights: Vec<f64> = unit_weights(weights)?.iter().map(|weight| weight * norm).collect();
        self.apply(&self.orthogonal_basis()?.combination(&weights)?)
    }

    /// All curves longer by `extra` between the same end points, from combinations of the
    /// [orthogonal basis](Self::orthogonal_basis), the least displaced first (eq. 36).
    ///
    /// Exactly three `weights` are `None` and are solved for. There may be no solution and at most
    /// eight are returned. [`with_length`](Self::with_length) changes the curve far less.
    ///
    /// # Errors
    ///
    /// If `extra` is not positive, a value is not finite, the degree is 1, or the count of
    /// weights or of free weights is wrong.
    pub fn lengthened_between_ends(
        &self,
        extra: f64,
        weights: &[Option<f64>],
    ) -> Result<Vec<Modified>, Error> {
        self.require_degree(1)?;
        let (basis, norm) =
            (self.orthogonal_basis()?, check_positive("extra length", extra)?.sqrt());
        check_length("weights", weights, basis.dimension())?;
        let free: Vec<usize> = (0..weights.len()).filter(|&k| weights[k].is_none()).collect();
        check_length("free weights", &free, 3)?;
        let given = weights.iter().map(|weight| check_finite("weight", weight.unwrap_or(0.0)));
        let given: Vec<f64> = given.collect::<Result<_, _>>()?;

        // In units of the norm, the change is `fixed` plus a unit combination of `axes`.
        let fixed = basis.legendre_combination(&given.iter().map(|w| w / norm).collect::<Vec<_>>());
        let radius = (1.0 - dot(&fixed, &fixed)).sqrt();
        if radius.is_nan() {
            return Ok(Vec::new());
        }
        let axes = [0, 1, 2].map(|axis| {
            let weights = (0..given.len()).map(|k| if k == free[axis] { radius } else { 0.0 });
            basis.legendre_combination(&weights.collect::<Vec<_>>())
        });
        let own: Vec<Complex64> = self.legendre().iter().map(|c| c / norm).collect();
        let [along, across] = end_conditions(&own, &fixed, &axes);
        self.add_each(common_zeros([Quadric::unit_sphere(), along, across]).into_iter().map(|x| {
            let sum = |k: usize| fixed[k] + (0..3).map(|j| axes[j][k] * x[j]).sum::<Complex64>();
            (0..fixed.len()).map(|k| sum(k) * norm).collect()
        }))
    }
}

/// The two real parts of `Σ δcₖ (δcₖ + 2 cₖ) = 0` (eq. 28), for `δc = fixed + Σ xⱼ axesⱼ`.
fn end_conditions(
    own: &[Complex64],
    fixed: &[Complex64],
    axes: &[Vec<Complex64>; 3],
) -> [Quadric<3>; 2] {
    let sum = |a: &[Complex64], b: &[Complex64]| a.iter().zip(b).map(|(a, b)| a * b).sum();
    let linear: [Complex64; 3] = axes.each_ref().map(|axis| {
        let (moving, resting): (Complex64, Complex64) = (sum(axis, fixed), sum(axis, own));
        2.0 * (moving + resting)
    });
    let constant: Complex64 = sum(fixed, fixed) + 2.0 * sum(fixed, own);
    // For a small change the linear terms dominate, and can make the real and imaginary parts
    // nearly the same equation. Along their principal axes they are not.
    let largest = linear.iter().map(|c| c.magnitude()).fold(f64::MIN_POSITIVE, f64::max);
    let spread: DVec2 = linear.iter().map(|c| (c / largest).square()).sum();
    let principal = Complex64::root(spread.unit().unwrap_or(DVec2::X));
    [principal, principal * Complex64::I].map(|part| Quadric {
        matrix: axes.each_ref().map(|a| axes.each_ref().map(|b| part.dot(sum(a, b)))),
        linear: linear.map(|c| part.dot(c)),
        constant: part.dot(constant),
    })
}

/// The weights scaled to a sum of squares of one.
pub(super) fn unit_weights(weights: &[f64]) -> Result<Vec<f64>, Error> {
    let mut largest = 0.0;
    for &weight in weights {
        largest = check_finite("weight", weight)?.abs().max(largest);
    }
    check_positive("size of the largest weight", largest)?;
    let size = weights.iter().map(|weight| (weight / largest).powi(2)).sum::<f64>().sqrt();
    Ok(weights.iter().map(|weight| weight / largest / size).collect())
}
