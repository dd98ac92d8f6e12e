//! Changes that keep the directions of the end tangents (Farouki et al. 2024, section 5.1).

use ph_bezier::{Bernstein, Coefficient, Complex64};
use ph_numerics::{check_finite, check_length, check_positive};

use super::quadrics::{Quadric, common_zeros};
use super::{Modified, Modifier};
use crate::{Basis, ComplexPolynomial, Error};

impl Modifier {
    /// The change of this `norm` that keeps both end tangents and has Bernstein coefficients of
    /// one magnitude. `inner_phases` are the arguments of all but the outer two, in radians.
    ///
    /// # Errors
    ///
    /// If the norm is not positive, a value is not finite, the count of phases is wrong, or the
    /// curve has degree 1 or stops at an end.
    pub fn keeping_tangents(&self, norm: f64, inner_phases: &[f64]) -> Result<Modified, Error> {
        let norm = check_positive("norm", norm)?;
        check_length("inner phases", inner_phases, self.require_degree(1)? - 1)?;
        let [first, last] = self.end_roots()?;
        let coefficients = [vec![first], unit_numbers(inner_phases)?, vec![last]].concat();
        let change = &ComplexPolynomial(Bernstein::new(coefficients)).unit()? * norm;
        self.add(Basis::Bernstein, change.coefficients())
    }

    /// All changes of this `norm` that keep both end tangents and have Legendre coefficients of
    /// one magnitude, the least displaced first. `leading_phases` are the arguments of all but the
    /// last two, which solve eq. 24 modulo π. There are up to four.
    ///
    /// # Errors
    ///
    /// As for [`keeping_tangents`](Self::keeping_tangents).
    pub fn keeping_tangents_legendre(
        &self,
        norm: f64,
        leading_phases: &[f64],
    ) -> Result<Vec<Modified>, Error> {
        let (norm, degree) = (check_positive("norm", norm)?, self.require_degree(1)?);
        check_length("leading phases", leading_phases, degree - 1)?;
        let (known, [first, last]) = (unit_numbers(leading_phases)?, self.end_roots()?);
        // Polynomial k has the value height(k) at 1, and ±height(k) at 0, with + for the last.
        let height = |k: usize| ((2 * k + 1) as f64).sqrt();
        let across = |root: Complex64, sign: f64| {
            let term = |k: usize| known[k] * height(k) * sign.powi((degree - k) as i32);
            -((0..degree - 1).map(term).sum::<Complex64>() * root.conj()).im
        };
        // With the two unknown terms x and y, the ends ask for y − x = first (s + i p) and
        // y + x = last (t + i q). Then |x|² + |y|² puts (s, t) on a circle, |y|² − |x|² on a conic.
        let (p, q) = (across(first, -1.0), across(last, 1.0));
        let radius = (8.0 * degree as f64 - p * p - q * q).sqrt();
        if radius.is_nan() {
            return Ok(Vec::new());
        }
        let twist = first * last.conj();
        let mixed = 0.5 * twist.re * radius * radius;
        let conic = Quadric {
            matrix: [[0.0, mixed], [mixed, 0.0]],
            linear: [twist.im * q * radius, -twist.im * p * radius],
            constant: twist.re * p * q - 2.0,
        };
        let magnitude = norm / ((degree + 1) as f64).sqrt();
        self.add_each(common_zeros([Quadric::unit_sphere(), conic]).into_iter().map(|[s, t]| {
            let difference = first * Complex64::new(radius * s, p);
            let sum = last * Complex64::new(radius * t, q);
            let found = [sum - difference, sum + difference].map(|c| c / c.magnitude());
            known.iter().chain(&found).map(|c| c * magnitude).collect()
        }))
    }
}

fn unit_numbers(phases: &[f64]) -> Result<Vec<Complex64>, Error> {
    phases.iter().map(|&phase| Ok(Complex64::cis(check_finite("phase", phase)?))).collect()
}
