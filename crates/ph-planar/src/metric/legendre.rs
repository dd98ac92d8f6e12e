//! The orthonormal Legendre basis on `[0, 1]` (Farouki et al. 2024, Lemma 2).

use ph_bezier::internal::{binomial, check_degree};
use ph_bezier::{Bernstein, Complex64};

use crate::Error;

/// The orthonormal Legendre polynomials on `[0, 1]` up to one degree, in Bernstein form.
///
/// A conversion loses the factor [`condition_number`](Self::condition_number) in accuracy: 6 for
/// degree 3, 80 for degree 7 and 17,000 for degree 15.
///
/// ```
/// use ph_planar::LegendreBasis;
///
/// let basis = LegendreBasis::new(2)?;
/// assert!((basis.polynomials()[1].evaluate(1.0) - 3.0_f64.sqrt()).abs() < 1e-15);
/// # Ok::<(), ph_planar::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct LegendreBasis {
    polynomials: Vec<Bernstein<f64>>,
}

impl LegendreBasis {
    /// The basis of the polynomials of this degree.
    ///
    /// # Errors
    ///
    /// If the degree is above 127.
    pub fn new(degree: usize) -> Result<Self, Error> {
        check_degree(degree)?;
        Ok(Self::of_degree(degree))
    }

    pub(super) fn of_degree(degree: usize) -> Self {
        let polynomial = |k: usize| {
            let sign = |i: usize| if (k + i).is_multiple_of(2) { 1.0 } else { -1.0 };
            let own = Bernstein::new((0..=k).map(|i| sign(i) * binomial(k, i)));
            &own.elevated(degree) * ((2 * k + 1) as f64).sqrt()
        };
        Self { polynomials: (0..=degree).map(polynomial).collect() }
    }

    /// The degree.
    pub fn degree(&self) -> usize {
        self.polynomials.len() - 1
    }

    /// The polynomials from the constant upwards, each written in the basis's degree.
    pub fn polynomials(&self) -> &[Bernstein<f64>] {
        &self.polynomials
    }

    /// The rows of the matrix that takes Legendre coefficients to Bernstein coefficients.
    pub fn to_bernstein_matrix(&self) -> Vec<Vec<f64>> {
        let row = |j: usize| self.polynomials.iter().map(|p| p.coefficients()[j]).collect();
        (0..=self.degree()).map(row).collect()
    }

    /// The rows of the matrix that takes Bernstein coefficients to Legendre coefficients.
    pub fn to_legendre_matrix(&self) -> Vec<Vec<f64>> {
        // The other matrix has orthogonal columns, so its inverse is its transpose, scaled.
        let row = |polynomial: &Bernstein<f64>| {
            let squares: f64 = polynomial.coefficients().iter().map(|c| c * c).sum();
            polynomial.coefficients().iter().map(|c| c / squares).collect()
        };
        self.polynomials.iter().map(row).collect()
    }

    /// The spectral norm of [`to_bernstein_matrix`](Self::to_bernstein_matrix) (eq. 13). Times a
    /// polynomial's norm, it bounds the Euclidean norm of the Bernstein coefficients (eq. 22).
    pub fn to_bernstein_norm(&self) -> f64 {
        to_bernstein_norm(self.degree())
    }

    /// The spectral norm of [`to_legendre_matrix`](Self::to_legendre_matrix) (eq. 13). Times the
    /// Euclidean norm of a polynomial's Bernstein coefficients, it bounds its norm (Lemma 4).
    pub fn to_legendre_norm(&self) -> f64 {
        (self.polynomials.len() as f64).sqrt().recip()
    }

    /// The product of the two spectral norms.
    pub fn condition_number(&self) -> f64 {
        self.to_bernstein_norm() * self.to_legendre_norm()
    }

    /// The inner products of the Bernstein basis functions of this degree (section 5.2).
    pub fn gram_matrix(&self) -> Vec<Vec<f64>> {
        let m = self.degree();
        let entry = |j: usize, k: usize| {
            binomial(m, j) * binomial(m, k) / ((2 * m + 1) as f64 * binomial(2 * m, j + k))
        };
        (0..=m).map(|j| (0..=m).map(|k| entry(j, k)).collect()).collect()
    }
}

pub(crate) fn to_bernstein_norm(degree: usize) -> f64 {
    ((2 * degree + 1) as f64 * binomial(2 * degree, degree)).sqrt()
}

/// A real matrix, given by rows, times a complex vector.
pub(crate) fn times(rows: &[Vec<f64>], vector: &[Complex64]) -> Vec<Complex64> {
    rows.iter().map(|row| row.iter().zip(vector).map(|(entry, c)| c * entry).sum()).collect()
}
