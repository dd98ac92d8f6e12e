//! Coordinates on each family in which a step of one is a moderate change, and the starts in them.

use std::f64::consts::PI;

use ph_bezier::Complex64;

use crate::{Family, Parameters, Root};

/// Which coordinates a start uses. They differ for the first root of classes 1 and 2, and in
/// the form of the equation for a middle curvature.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Chart {
    /// The parameters themselves.
    Direct,
    /// Coordinates that open up the surroundings of the singular set, where the curves that start
    /// or end slowly are crowded together.
    NearSingular,
}

/// The member of `family` at the coordinates `x`, of which it reads as many as it has parameters.
#[inline]
pub fn parameters(family: Family, chart: Chart, x: &[f64]) -> Parameters {
    let complex = |k: usize| Complex64::from_polar(x[k].exp(), x[k + 1]);
    // Linear near zero and logarithmic far from it.
    let real = |k: usize| 0.25 * x[k].sinh();
    match family {
        Family::Class1(root @ Root::First) if chart == Chart::NearSingular => {
            // The square roots of the corners m₂₁ and m₁₂, which set the end curvatures.
            let (p, r) = (complex(0), complex(2));
            let divisor_root = 2.0 * (1.0 + p * r).sqrt().inv();
            Parameters::Class1 { root, v0: p * divisor_root, v2: r * divisor_root }
        }
        Family::Class2(root @ Root::First) if chart == Chart::NearSingular => {
            // With v, the divisor fixes both ζ.
            let (v, divisor) = (complex(0), complex(2));
            let (sum, difference) = ((divisor.re - 1.0) / v.re, divisor.im / v.im);
            let (zeta0, zeta2) =
                (0.5 * (sum + difference), 0.5 * (sum - difference) * v.norm_sqr());
            Parameters::Class2 { root, v, zeta0, zeta2 }
        }
        Family::Class1(root) => Parameters::Class1 { root, v0: complex(0), v2: complex(2) },
        Family::Class1Case2(root) => Parameters::Class1Case2 { root, v: complex(0) },
        Family::Class2(root) => {
            Parameters::Class2 { root, v: complex(0), zeta0: real(2), zeta2: real(3) }
        }
        Family::Class2Case2A => Parameters::Class2Case2A { v: complex(0), zeta: real(2) },
        Family::Class2Case2B => Parameters::Class2Case2B { v: complex(0) },
        Family::Class3(Root::First) => {
            // A rotation and a reflection, sized for determinant 1/3, which needs no pivot.
            let (p, q) = (real(2), real(3));
            let turn = Complex64::from_polar((1.0 / 3.0 + p * p + q * q).sqrt(), x[1]);
            let zeta = [[turn.re + p, q - turn.im], [q + turn.im, turn.re - p]];
            Parameters::Class3Type1 { theta: x[0], zeta }
        }
        Family::Class3(Root::Second) => {
            Parameters::Class3Type2 { zeta: [[real(0), real(1)], [real(2), real(3)]] }
        }
    }
}

/// Start number `index` of a Halton sequence, which fills the box of likely solutions evenly
/// however many are taken.
pub fn start<const N: usize>(family: Family, chart: Chart, index: usize) -> [f64; N] {
    let reach = match family {
        Family::Class1(_) | Family::Class1Case2(_) | Family::Class2Case2B => [3.0, PI, 3.0, PI],
        Family::Class2(Root::First) if chart == Chart::NearSingular => [2.0, PI, 3.0, PI],
        Family::Class2(_) | Family::Class2Case2A => [3.0, PI, 5.0, 5.0],
        Family::Class3(Root::First) => [0.5 * PI, PI, 4.0, 4.0],
        Family::Class3(Root::Second) => [4.0; 4],
    };
    // The first points of the sequence are too symmetric.
    std::array::from_fn(|k| reach[k] * (2.0 * mirrored_digits(index + 20, [2, 3, 5, 7][k]) - 1.0))
}

/// The digits of `number`, reflected in the point.
fn mirrored_digits(number: usize, base: usize) -> f64 {
    match number {
        0 => 0.0,
        _ => ((number % base) as f64 + mirrored_digits(number / base, base)) / base as f64,
    }
}
