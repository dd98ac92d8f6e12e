//! Septics whose end tangents have one direction (Knez and Praprotnik 2026, section 3.4).

use ph_bezier::{Bernstein, Coefficient, Complex64, DVec3, Quaternion};
use ph_numerics::{check_finite, check_nonzero};

use crate::{DphCurve, Error};

/// The factors of a septic whose last coefficient is its first times a complex `d`, so that its end
/// derivative is its start derivative times `|d|²`.
///
/// Polynomials are listed by their Bernstein coefficients. `v²` is a length, and sets how far and
/// to which side the curve swings. Each `d` has three cube roots `e`, which give different curves.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum ParallelParameters {
    /// `h = 1` and `w = v (−2 / e, 1, −2 e)` (eq. 40a).
    Class1 {
        /// A cube root of `d`, not zero.
        e: Complex64,
        /// The scale of `w`, not zero.
        v: Complex64,
    },
    /// `h = (1, −2 Re e, |e|²) / (−2 Re e)` and `w = v (1, e)` (eq. 40b).
    Class2 {
        /// A cube root of `d`, whose real part is not zero.
        e: Complex64,
        /// The scale of `w`, not zero.
        v: Complex64,
    },
    /// The helices with `h = (ζ, 0, 1)` and `w = v (1, −ζ d)` (eq. 40c).
    Class2Case2 {
        /// The ratio `d`, not zero.
        d: Complex64,
        /// The scale of `w`, not zero.
        v: Complex64,
        /// The first coefficient of `h`, not zero.
        zeta: f64,
    },
    /// The helices with `h = (h₀, h₁, h₂, −d h₀ / 2, −2 d h₁)` and `w = v` (eq. 40d, which fixes
    /// `h₂ = 1` and so loses some).
    Class3 {
        /// The ratio `d`, which here is real, and not zero.
        d: f64,
        /// The constant `w`, not zero.
        v: Complex64,
        /// `h₀`, `h₁` and `h₂`. The first two must not both be zero.
        h: [f64; 3],
    },
}

/// What a choice of [`ParallelParameters`] comes to.
struct Expanded {
    d: Complex64,
    h: Bernstein<f64>,
    w: Bernstein<Complex64>,
}

impl ParallelParameters {
    fn expand(self) -> Result<Expanded, Error> {
        let one = Complex64::ONE;
        let (v, d, h, shape) = match self {
            Self::Class1 { e, v } => {
                let over = crate::outer::reciprocal(check_nonzero("parameter e", e)?);
                (v, e * e * e, vec![1.0], vec![-2.0 * over, one, -2.0 * e])
            }
            Self::Class2 { e, v } => {
                if check_nonzero("parameter e", e)?.re.abs() <= 4.0 * f64::EPSILON * e.magnitude() {
                    return Err(Error::Singular { set: "Re e = 0" });
                }
                let first = -0.5 / e.re;
                (v, e * e * e, vec![first, 1.0, first * e.norm_sqr()], vec![one, e])
            }
            Self::Class2Case2 { d, v, zeta } => {
                (v, d, vec![check_nonzero("parameter ζ", zeta)?, 0.0, 1.0], vec![one, -zeta * d])
            }
            Self::Class3 { d, v, h: [h0, h1, h2] } => {
                check_finite("polynomial h", DVec3::new(h0, h1, h2))?;
                if h0 == 0.0 && h1 == 0.0 {
                    return Err(Error::Singular { set: "h0 = h1 = 0" });
                }
                (v, one * d, vec![h0, h1, h2, -0.5 * d * h0, -2.0 * d * h1], vec![one])
            }
        };
        let v = check_nonzero("parameter v", v)?;
        let w = Bernstein::new(shape).map(|c| c * v);
        Ok(Expanded { d: check_nonzero("ratio d", d)?, h: Bernstein::new(h), w })
    }
}

impl DphCurve {
    /// The curve of degree 7 from `start` whose pre-image begins with `first` and whose end
    /// tangents have one direction.
    ///
    /// `free` is the complex freedom that is left. At zero, the inner coefficients are as small as
    /// they can be; it moves them along `first`, by its norm times that of `first`.
    ///
    /// ```
    /// use ph_dph::{Complex64, DphCurve, ParallelParameters, Quaternion};
    ///
    /// let swerve = ParallelParameters::Class1 { e: Complex64::new(0.6, 0.8), v: Complex64::ONE };
    /// let curve = DphCurve::with_parallel_ends([0.0; 3], Quaternion::ONE, swerve, Complex64::ONE)?;
    /// assert!(curve.curve().tangent(1.0).distance(curve.curve().tangent(0.0)) < 1e-14);
    /// # Ok::<(), ph_dph::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a value is not finite, or zero where it must not be, or the length is out of range.
    pub fn with_parallel_ends(
        start: impl Into<DVec3>,
        first: impl Into<Quaternion>,
        parameters: ParallelParameters,
        free: Complex64,
    ) -> Result<Self, Error> {
        let first = check_nonzero("first coefficient", first.into())?;
        let free = check_finite("free coefficient", free)?;
        let Expanded { d, h, w } = parameters.expand()?;
        // In the basis `first`, `first k` no component is special, so nothing needs a pivot.
        let scaled = w.map(|c| c / first.magnitude());
        let quartic = &(&scaled * &scaled) * &h;
        let [g0, g1, g2] = [0, 1, 2].map(|k| quartic.coefficients()[k]);
        // The parts x₁ and x₂ along `first` obey 2 g₁ x₁ − g₀ x₂ = 2 g₂.
        let norm = check_nonzero("start of h w²", g0.magnitude().hypot(2.0 * g1.magnitude()))?;
        let (a, b, reach) = (g0 / norm, 2.0 * g1 / norm, 2.0 * g2 / norm);
        let inner = |along: Complex64, across: Complex64| {
            first * Quaternion::from(ph_bezier::HopfPair::new(along, across / 3.0))
        };
        let preimage = [
            first,
            inner(reach * b.conj() + free * a, g0),
            inner(free * b - reach * a.conj(), 2.0 * g1),
            first * Quaternion::from(d),
        ];
        Self::constructed(start.into(), &preimage, &w)
    }
}
