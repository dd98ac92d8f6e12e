//! The ten families of degree 7 (Knez and Praprotnik 2026, tables 1 to 3).

use ph_bezier::{Bernstein, Coefficient, Complex64, DVec3, Quaternion};
use ph_numerics::check_finite;

use crate::outer::{reciprocal, unit_wedge};
use crate::{DphCurve, Error, Root};

/// A divisor this small beside its terms is zero to rounding.
const CANCELLED: f64 = 16.0 * f64::EPSILON;

/// One of the ten families that hold all double PH septics whose end tangents are not parallel.
///
/// Those with [`Root::Second`] are helices. See [`Parameters`] for their definitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    /// Class 1, case 1, with four real parameters.
    Class1(Root),
    /// Class 1, case 2, with two.
    Class1Case2(Root),
    /// Class 2, case 1, with four.
    Class2(Root),
    /// Class 2, case 2 (a), with three.
    Class2Case2A,
    /// Class 2, case 2 (b), with two.
    Class2Case2B,
    /// Class 3, with four.
    Class3(Root),
}

impl Family {
    /// All ten, in the order of the tables.
    pub const ALL: [Self; 10] = [
        Self::Class1(Root::First),
        Self::Class1(Root::Second),
        Self::Class1Case2(Root::First),
        Self::Class1Case2(Root::Second),
        Self::Class2(Root::First),
        Self::Class2(Root::Second),
        Self::Class2Case2A,
        Self::Class2Case2B,
        Self::Class3(Root::First),
        Self::Class3(Root::Second),
    ];

    /// The number of real parameters, besides the eight of the outer coefficients.
    pub fn parameter_count(self) -> usize {
        match self {
            Self::Class1(_) | Self::Class2(_) | Self::Class3(_) => 4,
            Self::Class2Case2A => 3,
            Self::Class1Case2(_) | Self::Class2Case2B => 2,
        }
    }
}

/// A member of a [`Family`]: the matrix `M` in `[A₁ A₂] = [A₀ A₃] M`, which gives the inner
/// coefficients of the pre-image from the outer ones.
///
/// Polynomials are listed by their Bernstein coefficients, up to a constant, and matrices by rows.
/// Any value with a [`divisor`](Self::divisor) `d` other than zero gives a double PH curve. Special
/// ones give a curve of another family too, or a helix, or a quintic: ask [`classify`](crate::classify).
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Parameters {
    /// `w = (v₀, 1, v₂)` and `M = [[2 v₂, v₂²], [v₀², 2 v₀]] / d`.
    Class1 {
        /// `d = 4 − v₀ v₂` for the first, and `3 v₀ v₂` for the second.
        root: Root,
        /// The first coefficient of `w`.
        v0: Complex64,
        /// Its last.
        v2: Complex64,
    },
    /// `w = (1, 0, v)` and `M = [[0, v²], [1, 0]] / d`.
    Class1Case2 {
        /// `d = −v` for the first, and `3 v` for the second.
        root: Root,
        /// The last coefficient of `w`.
        v: Complex64,
    },
    /// `h = (ζ₀, 1, ζ₂)`, `w = (1, v)` and `M = [[ζ₂ + v, ζ₂ v], [ζ₀ / v, ζ₀ + 1 / v]] / d`.
    Class2 {
        /// `d = ζ₀ v + 1 + ζ₂ / v` for the first, and 3 for the second.
        root: Root,
        /// The last coefficient of `w`, not zero.
        v: Complex64,
        /// The first coefficient of `h`.
        zeta0: f64,
        /// Its last.
        zeta2: f64,
    },
    /// `h = (1, 0, ζ)`, `w = (1, v)` and `M = [[ζ, ζ v], [1 / v, 1]] / d`, with `d = v + ζ / v`.
    Class2Case2A {
        /// The last coefficient of `w`, not zero.
        v: Complex64,
        /// The last coefficient of `h`.
        zeta: f64,
    },
    /// `h = (0, 0, 1)`, `w = (1, v)` and `M = [[1, v], [0, 0]] / d`, with `d = 1 / v`.
    Class2Case2B {
        /// The last coefficient of `w`, not zero.
        v: Complex64,
    },
    /// `M = exp(i θ) Z`, with a constant `w`.
    Class3Type1 {
        /// The angle θ, in radians.
        theta: f64,
        /// The matrix `Z = [[ζ₁, ζ₂], [ζ₃, ζ₄]]` of determinant 1/3. One with another positive
        /// determinant is scaled to that.
        zeta: [[f64; 2]; 2],
    },
    /// `M = Z`, with a constant `w`.
    Class3Type2 {
        /// Any real matrix `Z = [[ζ₁, ζ₂], [ζ₃, ζ₄]]`.
        zeta: [[f64; 2]; 2],
    },
}

/// `M` as a numerator over a divisor, before any check.
pub(crate) struct Quotient {
    numerator: [[Complex64; 2]; 2],
    divisor: Complex64,
}

impl Quotient {
    #[inline]
    pub fn matrix(&self) -> [[Complex64; 2]; 2] {
        let inverse = reciprocal(self.divisor);
        self.numerator.map(|row| row.map(|entry| entry * inverse))
    }
}

impl Parameters {
    /// The family that these belong to.
    pub fn family(&self) -> Family {
        match *self {
            Self::Class1 { root, .. } => Family::Class1(root),
            Self::Class1Case2 { root, .. } => Family::Class1Case2(root),
            Self::Class2 { root, .. } => Family::Class2(root),
            Self::Class2Case2A { .. } => Family::Class2Case2A,
            Self::Class2Case2B { .. } => Family::Class2Case2B,
            Self::Class3Type1 { .. } => Family::Class3(Root::First),
            Self::Class3Type2 { .. } => Family::Class3(Root::Second),
        }
    }

    /// The matrix `M`, by rows.
    ///
    /// # Errors
    ///
    /// If a parameter is not finite or so extreme that `M` overflows, or they lie on the family's
    /// singular set, which the error names.
    pub fn matrix(&self) -> Result<[[Complex64; 2]; 2], Error> {
        self.check()?;
        let matrix = self.quotient().matrix();
        for &entry in matrix.as_flattened() {
            check_finite("matrix of the parameters", entry)?;
        }
        Ok(matrix)
    }

    /// The divisor `d`, which vanishes on the singular set. In class 3 it is `√(3 det Z)` for
    /// type 1, and one for type 2.
    ///
    /// # Errors
    ///
    /// As for [`matrix`](Self::matrix).
    pub fn divisor(&self) -> Result<Complex64, Error> {
        self.matrix()?;
        Ok(self.quotient().divisor)
    }

    #[inline]
    pub(crate) fn quotient(&self) -> Quotient {
        let (zero, one) = (Complex64::ZERO, Complex64::ONE);
        let either = |root, first, second| if root == Root::First { first } else { second };
        let (numerator, divisor) = match *self {
            Self::Class1 { root, v0, v2 } => (
                [[2.0 * v2, v2 * v2], [v0 * v0, 2.0 * v0]],
                either(root, 4.0 - v0 * v2, 3.0 * v0 * v2),
            ),
            Self::Class1Case2 { root, v } => {
                ([[zero, v * v], [one, zero]], either(root, -v, 3.0 * v))
            }
            Self::Class2 { root, v, zeta0, zeta2 } => {
                let over = reciprocal(v);
                let divisor = either(root, zeta0 * v + 1.0 + zeta2 * over, 3.0 * one);
                ([[zeta2 + v, zeta2 * v], [zeta0 * over, zeta0 + over]], divisor)
            }
            Self::Class2Case2A { v, zeta } => {
                let over = reciprocal(v);
                ([[zeta * one, zeta * v], [over, one]], v + zeta * over)
            }
            Self::Class2Case2B { v } => ([[one, v], [zero, zero]], reciprocal(v)),
            Self::Class3Type1 { theta, zeta } => {
                let (phase, [[a, b], [c, d]]) = (Complex64::cis(theta), zeta);
                (zeta.map(|row| row.map(|z| phase * z)), one * (3.0 * (a * d - b * c)).sqrt())
            }
            Self::Class3Type2 { zeta } => (zeta.map(|row| row.map(Complex64::from)), one),
        };
        Quotient { numerator, divisor }
    }

    fn check(&self) -> Result<(), Error> {
        let regular = |holds: bool, set| if holds { Ok(()) } else { Err(Error::Singular { set }) };
        let clear_of = |terms: f64, set| {
            let divisor = check_finite("divisor of the parameters", self.quotient().divisor)?;
            regular(divisor.magnitude() > CANCELLED * terms, set)
        };
        let check_v = |v| regular(check_finite("parameter v", v)? != Complex64::ZERO, "v = 0");
        let check_zetas = |zetas: &[f64]| {
            zetas.iter().try_for_each(|&zeta| check_finite("parameter ζ", zeta).map(drop))
        };
        match *self {
            Self::Class1 { root, v0, v2 } => {
                check_finite("parameter v0", v0)?;
                check_finite("parameter v2", v2)?;
                match root {
                    Root::First => clear_of(4.0, "v0 v2 = 4"),
                    Root::Second => clear_of(0.0, "v0 v2 = 0"),
                }
            }
            Self::Class1Case2 { v, .. } | Self::Class2Case2B { v } => check_v(v),
            Self::Class2 { root, v, zeta0, zeta2 } => {
                check_v(v)?;
                check_zetas(&[zeta0, zeta2])?;
                match root {
                    Root::First => clear_of(1.0 + (zeta0 * v).magnitude(), "ζ0 v + 1 + ζ2 / v = 0"),
                    Root::Second => Ok(()),
                }
            }
            Self::Class2Case2A { v, zeta } => {
                check_v(v)?;
                check_zetas(&[zeta])?;
                clear_of(v.magnitude(), "v + ζ / v = 0")
            }
            Self::Class3Type1 { theta, zeta } => {
                check_finite("parameter θ", theta)?;
                check_zetas(zeta.as_flattened())?;
                let [[a, b], [c, d]] = zeta;
                let determinant = check_finite("determinant of Z", a * d - b * c)?;
                regular(determinant > CANCELLED * (a * d).abs(), "ζ1 ζ4 − ζ2 ζ3 ≤ 0")
            }
            Self::Class3Type2 { zeta } => Ok(check_zetas(zeta.as_flattened())?),
        }
    }

    /// The pre-image with these outer coefficients.
    pub(crate) fn preimage(
        &self,
        first: Quaternion,
        last: Quaternion,
    ) -> Result<[Quaternion; 4], Error> {
        unit_wedge(first, last)?;
        let [upper, lower] = self.matrix()?.map(|row| row.map(Quaternion::from));
        let inner = |column: usize| first * upper[column] + last * lower[column];
        Ok([first, inner(0), inner(1), last])
    }

    /// The factor `w`, up to a constant.
    pub(crate) fn complex_factor(&self) -> Bernstein<Complex64> {
        let one = Complex64::ONE;
        match *self {
            Self::Class1 { v0, v2, .. } => Bernstein::new([v0, one, v2]),
            Self::Class1Case2 { v, .. } => Bernstein::new([one, Complex64::ZERO, v]),
            Self::Class2 { v, .. } | Self::Class2Case2A { v, .. } | Self::Class2Case2B { v } => {
                Bernstein::new([one, v])
            }
            Self::Class3Type1 { .. } | Self::Class3Type2 { .. } => Bernstein::new([one]),
        }
    }
}

impl DphCurve {
    /// The curve of degree 7 from `start` whose pre-image has the outer coefficients `first` and
    /// `last` (Knez and Praprotnik 2026, theorem 1). Their squares are the end derivatives.
    ///
    /// # Errors
    ///
    /// If a value is not finite, a coefficient is zero, the end tangents are parallel, the
    /// parameters lie on their family's singular set, or the length is out of range.
    pub fn septic(
        start: impl Into<DVec3>,
        first: impl Into<Quaternion>,
        last: impl Into<Quaternion>,
        parameters: Parameters,
    ) -> Result<Self, Error> {
        let preimage = parameters.preimage(first.into(), last.into())?;
        Self::constructed(start.into(), &preimage, &parameters.complex_factor())
    }
}
