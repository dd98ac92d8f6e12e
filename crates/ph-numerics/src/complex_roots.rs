//! All roots of a complex polynomial, by the simultaneous iteration of Aberth and Ehrlich.

use ph_algebra::{Coefficient, Complex64};

const MAX_SWEEPS: usize = 200;

/// The roots of `c₀ + c₁ z + c₂ z² + …`, repeated by multiplicity, ordered by real part.
///
/// Each is an exact root of a polynomial whose coefficients differ by rounding, so a root of
/// multiplicity `m` keeps about `1/m` of its digits. Non-finite coefficients give no roots.
pub fn complex_roots(power: &[Complex64]) -> Vec<Complex64> {
    let nonzero = |c: &Complex64| *c != Complex64::ZERO;
    let (Some(first), Some(last)) =
        (power.iter().position(nonzero), power.iter().rposition(nonzero))
    else {
        return Vec::new();
    };
    if !power.iter().all(|c| c.is_finite()) {
        return Vec::new();
    }
    let scale = power.iter().map(|c| c.magnitude()).fold(0.0, f64::max);
    let power: Vec<Complex64> = power[first..=last].iter().map(|c| c / scale).collect();
    let mut roots = starting_points(&power);
    for _ in 0..MAX_SWEEPS {
        let mut settled = true;
        for index in 0..roots.len() {
            let z = roots[index];
            let Some(pull) = logarithmic_derivative(&power, z) else { continue };
            let others = roots.iter().filter(|&&other| other != z);
            let repulsion: Complex64 = others.map(|other| (z - other).finv()).sum();
            let moved = z - (pull - repulsion).finv();
            if moved.is_finite() && moved != z {
                roots[index] = moved;
                settled = false;
            }
        }
        if settled {
            break;
        }
    }
    roots.extend(std::iter::repeat_n(Complex64::ZERO, first));
    roots.sort_by(|a, b| a.re.total_cmp(&b.re));
    roots
}

/// Points on circles whose radii come from the upper hull of `log |cₖ|` (Bini 1996), so that
/// roots of very different sizes each have a start nearby.
fn starting_points(power: &[Complex64]) -> Vec<Complex64> {
    let mut points = Vec::with_capacity(power.len());
    while points.len() + 1 < power.len() {
        let from = points.len();
        let rise = |to: usize| {
            (power[to].magnitude().ln() - power[from].magnitude().ln()) / (to - from) as f64
        };
        let to = (from + 1..power.len())
            .max_by(|&a, &b| rise(a).total_cmp(&rise(b)))
            .unwrap_or(from + 1);
        // The offset keeps the points off the real axis, which a real polynomial would not leave.
        points.extend((from..to).map(|k| {
            let angle = std::f64::consts::TAU * k as f64 / (to - from) as f64 + 0.7 + from as f64;
            Complex64::from_polar((-rise(to)).exp(), angle)
        }));
    }
    points
}

/// `p′(z) / p(z)`, or `None` where `p(z)` is lost in rounding.
fn logarithmic_derivative(power: &[Complex64], z: Complex64) -> Option<Complex64> {
    if z.magnitude() <= 1.0 {
        return horner(power.iter().rev(), z);
    }
    // Far roots would overflow, so they are taken as near roots of the reversed polynomial.
    let w = z.finv();
    horner(power.iter(), w).map(|ratio| w * ((power.len() - 1) as f64 - w * ratio))
}

fn horner<'a>(descending: impl Iterator<Item = &'a Complex64>, z: Complex64) -> Option<Complex64> {
    let (mut value, mut slope, mut size) = (Complex64::ZERO, Complex64::ZERO, 0.0);
    let radius = z.magnitude();
    for &coefficient in descending {
        slope = slope * z + value;
        value = value * z + coefficient;
        size = size * radius + value.magnitude() + coefficient.magnitude();
    }
    (value.magnitude() > 0.5 * f64::EPSILON * size).then(|| slope * value.finv())
}
