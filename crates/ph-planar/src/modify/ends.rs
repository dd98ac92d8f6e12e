//! Changes that keep the end points (Farouki et al. 2024, section 5.2).

use std::ops::RangeInclusive;

use ph_bezier::{Bernstein, Coefficient, Complex64, Preimage};
use ph_numerics::{
    check_finite, check_length, check_positive, invalid, root_in_bracket, singular_values,
};

use super::length::unit_weights;
use super::{Modified, Modifier, NEGLIGIBLE, hodograph_change};
use crate::{Basis, Error, metric};

/// How one step size is shared by the two ends of a pre-image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EndSteps {
    /// A positive step speeds up both ends.
    Alike,
    /// A positive step slows the start and speeds up the end.
    Opposed,
}

/// The real vectors `centre + radius × u`, for every unit combination `u` of `axes`.
struct Sphere {
    centre: Vec<f64>,
    radius: f64,
    axes: Vec<Vec<f64>>,
}

impl Modifier {
    /// The changes of this `norm` that keep both end points and whose Legendre coefficients are
    /// real multiples of `exp(i phase)`, the least displaced first (Lemma 5).
    ///
    /// A curved quintic has two, or none if the norm is too large. Higher degrees have a sphere of
    /// them, of which this gives both ends of each axis, and
    /// [`keeping_ends_towards`](Self::keeping_ends_towards) any point.
    ///
    /// # Errors
    ///
    /// If the norm is not positive, a value is not finite, or the degree is below 5.
    pub fn keeping_ends(&self, norm: f64, phase: f64) -> Result<Vec<Modified>, Error> {
        let Some(sphere) = self.common_phase_sphere(norm, phase)? else { return Ok(Vec::new()) };
        let factor = Complex64::cis(phase) * norm;
        let ends = |axis: &Vec<f64>| [1.0, -1.0].map(|sign| sphere.point(axis, sign, factor));
        self.add_each(sphere.axes.iter().flat_map(ends))
    }

    /// Of the changes of [`keeping_ends`](Self::keeping_ends), the one whose real Legendre
    /// multiples lie farthest along `towards`; `None` if there is no such change.
    ///
    /// # Errors
    ///
    /// As there, or if `towards` has not one finite entry for each coefficient of the pre-image.
    pub fn keeping_ends_towards(
        &self,
        norm: f64,
        phase: f64,
        towards: &[f64],
    ) -> Result<Option<Modified>, Error> {
        check_length("entries of the direction", towards, self.degree() + 1)?;
        let towards = unit_weights(towards)?;
        let Some(sphere) = self.common_phase_sphere(norm, phase)? else { return Ok(None) };
        let mut along = vec![0.0; towards.len()];
        for axis in &sphere.axes {
            let share: f64 = axis.iter().zip(&towards).map(|(a, b)| a * b).sum();
            along.iter_mut().zip(axis).for_each(|(sum, entry)| *sum += share * entry);
        }
        // A direction square to the sphere prefers no point of it.
        let along = unit_weights(&along).unwrap_or_else(|_| sphere.axes[0].clone());
        self.add(Basis::Legendre, sphere.point(&along, 1.0, Complex64::cis(phase) * norm)).map(Some)
    }

    /// The two changes that keep both end points and both end tangents, in which the outer
    /// coefficients of the pre-image grow by `step` and the middle one makes up (Example 6).
    ///
    /// The first has the smaller norm; the second as a rule loops.
    ///
    /// # Errors
    ///
    /// If the step is not finite, the degree is below 5, or the curve stops at an end before or
    /// after the change.
    pub fn keeping_ends_and_tangents(
        &self,
        step: f64,
        ends: EndSteps,
    ) -> Result<[Modified; 2], Error> {
        let [near, far] = self.end_step_changes(check_finite("step", step)?, ends)?;
        let near = self.add(Basis::Bernstein, near.coefficients())?;
        for (k, name) in [(0, "new start tangent"), (self.degree(), "new end tangent")] {
            if near.curve.preimage()[k].magnitude() <= NEGLIGIBLE * step.abs() {
                return Err(invalid(name, 0.0, crate::Requirement::NonZero).into());
            }
        }
        Ok([near, self.add(Basis::Bernstein, far.coefficients())?])
    }

    /// The steps around zero for which the first change of
    /// [`keeping_ends_and_tangents`](Self::keeping_ends_and_tangents) has a norm within `bound`.
    ///
    /// # Errors
    ///
    /// If the bound is not finite and positive, the degree is below 5, or the curve stops at an end.
    pub fn step_range(&self, bound: f64, ends: EndSteps) -> Result<RangeInclusive<f64>, Error> {
        const SCAN_STEPS: usize = 256;
        // No polynomial of degree m exceeds m + 1 times its norm, so the limits lie within this.
        let stride =
            check_positive("bound", bound)? * (self.degree() + 2) as f64 / SCAN_STEPS as f64;
        let norm = |step: f64| Ok(metric::norm(&self.end_step_changes(step, ends)?[0]));
        let limit = |stride: f64| -> Result<f64, Error> {
            let mut inside = 0.0;
            for _ in 0..SCAN_STEPS {
                let next: Result<f64, Error> = norm(inside + stride);
                if next? >= bound {
                    break;
                }
                inside += stride;
            }
            let excess = |step: f64| norm(step).map_or(f64::NAN, |norm| norm - bound);
            Ok(root_in_bracket(excess, inside, inside + stride).unwrap_or(inside))
        };
        Ok(limit(-stride)?..=limit(stride)?)
    }

    /// Eq. 29 is a quadratic in the middle coefficient. Its roots come in order of the norm.
    fn end_step_changes(
        &self,
        step: f64,
        ends: EndSteps,
    ) -> Result<[Bernstein<Complex64>; 2], Error> {
        let (degree, [first, last]) = (self.require_degree(2)?, self.end_roots()?);
        let only = |index: usize, value: Complex64| {
            Bernstein::new((0..=degree).map(|k| if k == index { value } else { Complex64::ZERO }))
        };
        let first_step = if ends == EndSteps::Alike { step } else { -step };
        let outer = &only(0, first * first_step) + &only(degree, last * step);
        let bump = only(degree / 2, Complex64::ONE);

        let square = (&bump * &bump).integral().re;
        let linear = (&(&self.curve.preimage_polynomial() + &outer) * &bump).integral();
        let constant = hodograph_change(&self.curve, &outer).integral();
        let discriminant = linear.square() - constant.star(Complex64::ONE) * square;
        let root = Complex64::root(check_finite("size of the change", discriminant)?);
        let larger = -(linear + root.aligned_with(linear));
        let smaller =
            larger.unit().map_or(Complex64::ZERO, |u| constant * u.conj() / larger.magnitude());

        let [a, b] = [smaller, larger / square].map(|middle| &outer + &only(degree / 2, middle));
        Ok(if metric::norm(&a) <= metric::norm(&b) { [a, b] } else { [b, a] })
    }

    /// The unit vectors ρ with `Σ ρₖ cₖ = −norm exp(i phase) / 2` (eqs. 31 and 32).
    fn common_phase_sphere(&self, norm: f64, phase: f64) -> Result<Option<Sphere>, Error> {
        let count = self.require_degree(2)? + 1;
        let target = Complex64::cis(check_finite("phase", phase)?) * -0.5;
        let norm = check_positive("norm", norm)?;
        let terms = singular_values(self.legendre().iter().map(|c| vec![c.re, c.im]));
        // A straight curve has rank one, and then only a phase along it can be met.
        let rank = if terms[1].value > NEGLIGIBLE * terms[0].value { 2 } else { 1 };
        let (mut centre, mut unmet) = (vec![0.0; count], target);
        for term in &terms[..rank] {
            let left = Complex64::new(term.left[0], term.left[1]);
            let weight = left.dot(target) * (norm / term.value);
            unmet -= left * left.dot(target);
            centre.iter_mut().zip(&term.right).for_each(|(sum, entry)| *sum += weight * entry);
        }
        let radius = (1.0 - centre.iter().map(|x| x * x).sum::<f64>()).sqrt();
        let axes = terms.into_iter().skip(rank).map(|term| term.right).collect();
        let is_met = unmet.magnitude() <= NEGLIGIBLE && radius >= 0.0;
        Ok(is_met.then_some(Sphere { centre, radius, axes }))
    }
}

impl Sphere {
    /// The point along `sign × axis`, times `factor`.
    fn point(&self, axis: &[f64], sign: f64, factor: Complex64) -> Vec<Complex64> {
        self.centre.iter().zip(axis).map(|(c, a)| factor * (c + sign * self.radius * a)).collect()
    }
}
