//! The bending energy in closed form, by partial fractions.
//!
//! With roots `a` of the pre-image, the speed is `k Π (t − a)(t − ā)` and the tangent turns at the
//! rate `−i Σ (1 / (t − a) − 1 / (t − ā))`. The energy integrates the square of that rate over the
//! speed, which has a triple pole at each root and at its conjugate.

use ph_bezier::{Bernstein, Complex64};

/// How much larger than the energy its terms may be, which keeps about twelve digits.
const MAX_CANCELLATION: f64 = 1e3;

/// The energy, unless poles that are close together or far away make its terms cancel.
pub(super) fn by_residues(preimage: &Bernstein<Complex64>) -> Option<f64> {
    let roots = preimage.complex_roots();
    let leading = preimage.evaluate(0.5).norm_sqr()
        / roots.iter().map(|root| (0.5 - root).norm_sqr()).product::<f64>();
    let (mut energy, mut size) = (0.0, 0.0);
    for index in 0..roots.len() {
        for term in pole_terms(&roots, index) {
            energy += 2.0 * term.re / leading;
            size += 2.0 * term.norm() / leading;
        }
    }
    (energy.is_normal() && size <= MAX_CANCELLATION * energy).then_some(energy)
}

/// Terms whose sum is the integral of the principal part at one root, for a monic pre-image.
fn pole_terms(roots: &[Complex64], index: usize) -> [Complex64; 7] {
    let pole = roots[index];
    // Series in u = t − pole: the rate is −i (1/u + rate₀ + rate₁ u), and the other factors of
    // 1/speed are inverse (1 − sum₁ u + (sum₁² + sum₂) u² / 2).
    let [mut rate0, mut rate1, mut sum1, mut sum2] = [Complex64::ZERO; 4];
    let mut inverse = Complex64::ONE;
    let mut include = |other: Complex64, sign: f64| {
        let nearness = (pole - other).inv();
        rate0 += nearness * sign;
        rate1 -= nearness * nearness * sign;
        sum1 += nearness;
        sum2 += nearness * nearness;
        inverse *= nearness;
    };
    for (other, &root) in roots.iter().enumerate() {
        include(root.conj(), -1.0);
        if other != index {
            include(root, 1.0);
        }
    }
    // The integrals of 1/u, 1/u² and 1/u³ over [0, 1].
    let (start, end) = ((-pole).inv(), (1.0 - pole).inv());
    let (first, second) = ((start / end).ln(), start * end);
    let third = 0.5 * second * (start + end);
    [
        third,
        second * 2.0 * rate0,
        second * -sum1,
        first * (rate0 - sum1) * (rate0 - sum1),
        first * 2.0 * rate1,
        first * -0.5 * sum1 * sum1,
        first * 0.5 * sum2,
    ]
    .map(|term| -inverse * term)
}
