//! The parameters of a given curve, and the maps between classes 1 and 2 where they overlap (Knez
//! and Praprotnik 2026, remarks 4 and 5).

use ph_bezier::{Bernstein, Coefficient, Complex64, SpatialCurve};
use ph_numerics::{check_finite, check_nonzero};

use crate::outer::reciprocal;
use crate::{Error, Parameters, Root, outer_weights};

type Matrix = [[Complex64; 2]; 2];

const ROOTS: [Root; 2] = [Root::Second, Root::First];
/// Matrices this close, for their size, are one.
const SAME: f64 = 1e-10;

impl Parameters {
    /// The member of class 1 whose `w` vanishes at the real parameter `zero`, so that it belongs to
    /// class 2 as well (Knez and Praprotnik 2026, eq. 23). For a root at 0, set `v₀ = 0` instead.
    ///
    /// # Errors
    ///
    /// If a value is not finite, `zero` is 0, or the member lies on the family's singular set.
    pub fn class1_with_real_zero(root: Root, v0: Complex64, zero: f64) -> Result<Self, Error> {
        check_finite("parameter v0", v0)?;
        let ratio = (1.0 - zero) / check_nonzero("real root of w", zero)?;
        let parameters = Self::Class1 { root, v0, v2: -ratio * (2.0 + ratio * v0) };
        parameters.matrix().map(|_| parameters)
    }

    /// The parameters of class 1 with the same matrix, for those of class 1 or 2; `None` unless
    /// `h` is a square.
    pub fn to_class1(&self) -> Option<Self> {
        // With h = (a (1 − t) + b t)², that linear factor joins w.
        let (v, a, b) = match *self {
            Self::Class1 { .. } | Self::Class1Case2 { .. } => return Some(*self),
            Self::Class2 { v, zeta0, .. } => (v, zeta0, 1.0),
            Self::Class2Case2A { v, .. } => (v, 1.0, 0.0),
            Self::Class2Case2B { v } => (v, 0.0, 1.0),
            Self::Class3Type1 { .. } | Self::Class3Type2 { .. } => return None,
        };
        let w = &Bernstein::new([Complex64::ONE, v]) * &Bernstein::new([a, b]);
        let matrix = self.matrix().ok()?;
        first_match(candidates(&Bernstein::new([1.0]), &w, matrix), matrix, SAME)
    }

    /// The parameters of class 2 with the same matrix, for those of class 1 or 2; `None` unless
    /// `w` has exactly one real root.
    pub fn to_class2(&self) -> Option<Self> {
        let (v0, v2) = match *self {
            Self::Class1 { v0, v2, .. } => (v0, v2),
            Self::Class2 { .. } | Self::Class2Case2A { .. } | Self::Class2Case2B { .. } => {
                return Some(*self);
            }
            // In case 2 of class 1, both roots are real or neither is.
            Self::Class1Case2 { .. } | Self::Class3Type1 { .. } | Self::Class3Type2 { .. } => {
                return None;
            }
        };
        // The linear factors of w, in the form that does not cancel. The real one joins h.
        let larger = 1.0 + (1.0 - v0 * v2).sqrt();
        let factors = [[v0, larger], [larger, v2]];
        let (real, w) = match factors.map(real_multiple) {
            [Some(real), None] => (real, factors[1]),
            [None, Some(real)] => (real, factors[0]),
            _ => return None,
        };
        let matrix = self.matrix().ok()?;
        first_match(candidates(&(&real * &real), &Bernstein::new(w), matrix), matrix, SAME)
    }

    /// The parameters of a septic with the factors `h` and `w`, whose product is a quartic.
    pub(crate) fn recover(
        septic: &SpatialCurve,
        h: &Bernstein<f64>,
        w: &Bernstein<Complex64>,
        tolerance: f64,
    ) -> Option<Self> {
        let columns = outer_weights(septic).ok()?;
        let matrix = [[columns[0].first, columns[1].first], [columns[0].last, columns[1].last]];
        let candidates = candidates(h, w, matrix);
        // Where the two roots meet, the parameters keep only half their digits.
        first_match(candidates.clone(), matrix, tolerance)
            .or_else(|| first_match(candidates, matrix, tolerance.sqrt()))
    }
}

/// The real multiple of a linear polynomial, if it has one.
fn real_multiple([a, b]: [Complex64; 2]) -> Option<Bernstein<f64>> {
    let (turn, sizes) = (b * a.conj(), [a.magnitude(), b.magnitude()]);
    (turn.im.abs() <= SAME * sizes[0] * sizes[1])
        .then(|| Bernstein::new([sizes[0], sizes[1].copysign(turn.re)]))
}

/// The members that could have these factors and this matrix, the narrower families first.
fn candidates(h: &Bernstein<f64>, w: &Bernstein<Complex64>, matrix: Matrix) -> Vec<Parameters> {
    let over = |a: Complex64, b: Complex64| a * reciprocal(b);
    match (h.coefficients(), w.coefficients()) {
        (_, &[w0, w1, w2]) => [
            ROOTS.map(|root| Parameters::Class1Case2 { root, v: over(w2, w0) }),
            ROOTS.map(|root| Parameters::Class1 { root, v0: over(w0, w1), v2: over(w2, w1) }),
        ]
        .concat(),
        (&[h0, h1, h2], &[w0, w1]) => {
            let v = over(w1, w0);
            [
                [Parameters::Class2Case2B { v }, Parameters::Class2Case2A { v, zeta: h2 / h0 }],
                ROOTS.map(|root| Parameters::Class2 { root, v, zeta0: h0 / h1, zeta2: h2 / h1 }),
            ]
            .concat()
        }
        _ => {
            let [[a, b], [c, d]] = matrix;
            let theta = 0.5 * (a * d - b * c).arg();
            let real = |turn: Complex64| matrix.map(|row| row.map(|entry| (entry * turn).re));
            vec![
                Parameters::Class3Type2 { zeta: real(Complex64::ONE) },
                Parameters::Class3Type1 { theta, zeta: real(Complex64::cis(-theta)) },
            ]
        }
    }
}

fn first_match(candidates: Vec<Parameters>, matrix: Matrix, tolerance: f64) -> Option<Parameters> {
    let entries = matrix.as_flattened();
    let allowed = tolerance * entries.iter().map(|entry| entry.magnitude()).fold(1.0, f64::max);
    candidates.into_iter().find(|candidate| {
        candidate.matrix().is_ok_and(|own| {
            own.as_flattened().iter().zip(entries).all(|(a, b)| (a - b).magnitude() <= allowed)
        })
    })
}
