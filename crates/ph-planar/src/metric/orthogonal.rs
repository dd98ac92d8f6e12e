//! Curves at right angles to a given one (Farouki et al. 2024, section 3).

use ph_bezier::{Bernstein, Bezier, Coefficient, Complex64, DVec2, Preimage};
use ph_numerics::{check_finite, check_length, check_positive, check_range};

use super::{Basis, ComplexPolynomial, unit_product};
use crate::Error;

/// An orthonormal basis of the `2m + 1` polynomials of degree `m` that are orthogonal to one.
///
/// It is the basis of Theorem 1, from a Householder reflection, and jumps where the real part of
/// the polynomial's mean changes sign.
///
/// ```
/// use ph_planar::{Basis, Complex64, ComplexPolynomial, OrthogonalBasis};
///
/// let curve = ComplexPolynomial::new(Basis::Bernstein, [Complex64::ONE, Complex64::I])?;
/// let other = OrthogonalBasis::new(&curve)?.combination(&[1.0, 2.0, 2.0])?;
/// assert!(other.is_orthogonal_to(&curve, 1e-14) && (other.norm() - 3.0).abs() < 1e-14);
/// # Ok::<(), ph_planar::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct OrthogonalBasis {
    /// The normal of the mirror, in Legendre coefficients (eq. 6).
    normal: Vec<Complex64>,
}

impl OrthogonalBasis {
    /// The basis of the polynomials orthogonal to `polynomial`, and of its degree.
    ///
    /// # Errors
    ///
    /// If the polynomial is zero.
    pub fn new(polynomial: &ComplexPolynomial) -> Result<Self, Error> {
        let mut normal = ComplexPolynomial(polynomial.unit()?).coefficients(Basis::Legendre);
        let size = dot(&normal, &normal).sqrt();
        normal[0].re += if normal[0].re < 0.0 { -size } else { size };
        Ok(Self { normal })
    }

    /// The number of polynomials in the basis.
    pub fn dimension(&self) -> usize {
        2 * self.normal.len() - 1
    }

    /// The sum of the basis polynomials with these weights, whose norm is theirs (eq. 7).
    ///
    /// # Errors
    ///
    /// If there is not one weight for each, or one is not finite or is above 1e200 in size.
    pub fn combination(&self, weights: &[f64]) -> Result<ComplexPolynomial, Error> {
        check_length("weights", weights, self.dimension())?;
        ComplexPolynomial::new(Basis::Legendre, self.legendre_combination(weights))
    }

    /// The weights of the combination that is nearest to `polynomial`.
    pub fn weights(&self, polynomial: &ComplexPolynomial) -> Vec<f64> {
        let mut coefficients = polynomial.coefficients(Basis::Legendre);
        coefficients.resize(self.normal.len(), Complex64::ZERO);
        self.reflected(coefficients).iter().flat_map(|c| [c.re, c.im]).skip(1).collect()
    }

    /// The Legendre coefficients of a combination, for one weight each.
    pub(crate) fn legendre_combination(&self, weights: &[f64]) -> Vec<Complex64> {
        let pairs = weights[1..].chunks_exact(2).map(|pair| Complex64::new(pair[0], pair[1]));
        self.reflected([Complex64::new(0.0, weights[0])].into_iter().chain(pairs).collect())
    }

    fn reflected(&self, vector: Vec<Complex64>) -> Vec<Complex64> {
        let share = 2.0 * dot(&self.normal, &vector) / dot(&self.normal, &self.normal);
        vector.iter().zip(&self.normal).map(|(c, normal)| c - normal * share).collect()
    }
}

pub(crate) fn dot(a: &[Complex64], b: &[Complex64]) -> f64 {
    a.iter().zip(b).map(|(&a, &b)| a.dot(b)).sum()
}

impl ComplexPolynomial {
    /// The PH cubics from the origin that are orthogonal to this curve and have the speed with
    /// these three Bernstein coefficients (Example 2).
    ///
    /// As a rule there are six: two mirror-image cubics and then the straight segment, each turned
    /// in two opposite directions. Where every rotation of one would do, two are returned.
    ///
    /// # Errors
    ///
    /// If the speed is not finite, is zero throughout, or is negative anywhere on `[0, 1]`.
    pub fn orthogonal_cubics(&self, speed: [f64; 3]) -> Result<Vec<Bezier<DVec2>>, Error> {
        let first = check_range("speed at the start", speed[0], 0.0..)?.sqrt();
        let last = check_range("speed at the end", speed[2], 0.0..)?.sqrt();
        let (middle, mean) = (check_finite("middle speed coefficient", speed[1])?, first * last);
        let slack = 4.0 * f64::EPSILON * mean;
        check_range("middle speed coefficient", middle, -mean - slack..)?;
        let speed = Bernstein::new(speed);
        check_positive("length", speed.integral())?;

        let mut hodographs = Vec::with_capacity(3);
        if middle.abs() < mean - slack {
            let cos = middle / mean;
            for sin in [1.0, -1.0].map(|sign| sign * ((1.0 - cos) * (1.0 + cos)).sqrt()) {
                let root = Bernstein::new([first.into(), Complex64::new(cos, sin) * last]);
                hodographs.push(&root * &root);
            }
        }
        hodographs.push(speed.map(Complex64::from));

        let mut cubics = Vec::with_capacity(6);
        for cubic in hodographs.iter().map(Bernstein::antiderivative) {
            let turn = unit_product(&self.0, &cubic).unit().unwrap_or(Complex64::ONE);
            for turn in [turn * Complex64::I, turn * -Complex64::I] {
                cubics.push(Bezier::new(cubic.coefficients().iter().map(|c| c.star(turn)))?);
            }
        }
        Ok(cubics)
    }
}
