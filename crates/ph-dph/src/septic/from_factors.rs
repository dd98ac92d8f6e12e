//! Septics with a given proportionality polynomial (Giannelli 2010, section 4.4.2).
//!
//! Its coefficients fix five of the six minors `mⱼₖ = αⱼ βₖ − αₖ βⱼ`, and the identity that all
//! minors obey is a quadratic in the last.

use std::array::from_fn;

use ph_bezier::{Bernstein, Coefficient, Complex64, DVec3, HopfPair, Quaternion, SpatialCurve};
use ph_numerics::{check_finite, check_nonzero};

use crate::error::check_factor;
use crate::outer::reciprocal;
use crate::{DphCurve, Error, Root};

/// The three coefficients of `α` and `β` that pick one curve from those with given factors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Leading {
    /// The first coefficient of `α`, not zero.
    pub alpha0: Complex64,
    /// Its second.
    pub alpha1: Complex64,
    /// The first coefficient of `β`.
    pub beta0: Complex64,
}

/// The antisymmetric matrix of minors, over the square of `scale`.
struct Minors {
    entries: [[Complex64; 4]; 4],
    scale: f64,
}

impl Minors {
    /// For the quartic `scale² e`, where `radical` is the square root of its [`discriminant`] that
    /// belongs to the first root.
    fn new(e: &[Complex64], radical: Complex64, root: Root, scale: f64) -> Self {
        let middle = (3.0 * e[2] + if root == Root::First { radical } else { -radical }) / 9.0;
        let above = |row: usize, column: usize| match (row, column) {
            (0, 1) => e[0] / 3.0,
            (0, 2) => e[1] / 1.5,
            (0, 3) => 2.0 * e[2] - 3.0 * middle,
            (1, 2) => middle,
            (1, 3) => e[3] / 1.5,
            (2, 3) => e[4] / 3.0,
            _ => Complex64::ZERO,
        };
        Self { entries: from_fn(|j| from_fn(|k| above(j, k) - above(k, j))), scale }
    }

    fn of_factors(h: &Bernstein<f64>, w: &Bernstein<Complex64>, root: Root) -> Result<Self, Error> {
        check_factor("polynomial h", h)?;
        check_factor("polynomial w", w)?;
        let degree = h.degree() + 2 * w.degree();
        if degree > 4 {
            return Err(Error::NotQuartic { degree });
        }
        let scale = check_nonzero("polynomial h", h.max_magnitude())?.sqrt()
            * check_nonzero("polynomial w", w.max_magnitude())?;
        let (h, w) = (h.normalized().elevated(4 - 2 * w.degree()), w.normalized());
        let quartic = &(&w * &w) * &h;
        let e = quartic.coefficients();
        // In classes 1 and 2 the discriminant is a square, which tells the two roots apart.
        let radical = match (h.coefficients(), w.coefficients()) {
            (&[h0], &[w0, _, w2]) => 3.0 * (h0 * w0 * w2 - e[2]),
            (&[_, h1, _], &[w0, w1]) => 3.0 * (h1 * w0 * w1 - e[2]),
            (_, w) => {
                let real = discriminant(h.map(Complex64::from).coefficients()).re;
                w[0] * w[0] * Complex64::from(real).sqrt()
            }
        };
        Ok(Self::new(e, radical, root, scale))
    }

    /// The pre-image whose coefficients `i` and `j` are given, over `scale`. Their minor must be
    /// the entry there.
    fn preimage(&self, [i, j]: [usize; 2], pairs: [HopfPair; 2]) -> [Quaternion; 4] {
        let (m, [first, second]) = (&self.entries, pairs.map(Quaternion::from));
        let weight = |minor: Complex64| Quaternion::from(minor * reciprocal(m[i][j]));
        from_fn(|k| (first * weight(m[k][j]) + second * weight(m[i][k])) * self.scale)
    }

    /// The pre-image from the largest minor, so that no weight exceeds one.
    fn pivoted(&self) -> [Quaternion; 4] {
        let size = |[i, j]: [usize; 2]| self.entries[i][j].magnitude();
        let places = [[0, 1], [0, 2], [1, 2], [1, 3], [2, 3]].into_iter();
        let [i, j] = places.fold([0, 3], |best, next| match size(next) > size(best) {
            true => next,
            false => best,
        });
        let (root, zero) = (self.entries[i][j].sqrt(), Complex64::ZERO);
        self.preimage([i, j], [HopfPair::new(root, zero), HopfPair::new(zero, root)])
    }
}

/// `9 e₂² + 3 e₀ e₄ − 12 e₁ e₃`, and zero where it is only rounding, whose square root would be
/// large enough to spoil a helix.
fn discriminant(e: &[Complex64]) -> Complex64 {
    let terms = [9.0 * e[2] * e[2], 3.0 * e[0] * e[4], -12.0 * e[1] * e[3]];
    let (sum, size): (Complex64, f64) = (terms.iter().sum(), terms.iter().map(|z| z.norm()).sum());
    if sum.magnitude() > 4.0 * f64::EPSILON * size { sum } else { Complex64::ZERO }
}

/// A PH curve of degree 7 whose proportionality polynomial `α β′ − α′ β` is any given quartic. It
/// need not be double PH. The first root takes the principal square root of the discriminant.
///
/// # Errors
///
/// If a value is not finite, the polynomial is zero or above degree 4, or the length is out of
/// range.
pub fn septic_with_proportionality(
    start: impl Into<DVec3>,
    polynomial: &Bernstein<Complex64>,
    root: Root,
) -> Result<SpatialCurve, Error> {
    let name = "proportionality polynomial";
    check_factor(name, polynomial)?;
    if polynomial.degree() > 4 {
        return Err(Error::NotQuartic { degree: polynomial.degree() });
    }
    let scale = check_nonzero(name, polynomial.max_magnitude())?.sqrt();
    let quartic = polynomial.normalized().elevated(4);
    let e = quartic.coefficients();
    let minors = Minors::new(e, discriminant(e).sqrt(), root, scale);
    Ok(SpatialCurve::new(start.into(), minors.pivoted())?)
}

impl DphCurve {
    /// A curve of degree 7 from `start` with `W = h w²`. The others are its
    /// [`mapped`](Self::mapped) forms.
    ///
    /// The degree of `w` sets the class, and that of `h` is raised to suit. The curve keeps the
    /// factors in their [normal form](Self::factors).
    ///
    /// # Errors
    ///
    /// If a value is not finite, a factor is zero, `h w²` is above degree 4, or the length is out
    /// of range.
    pub fn from_factors(
        start: impl Into<DVec3>,
        h: &Bernstein<f64>,
        w: &Bernstein<Complex64>,
        root: Root,
    ) -> Result<Self, Error> {
        Self::constructed(start.into(), &Minors::of_factors(h, w, root)?.pivoted(), w)
    }

    /// The curve of [`from_factors`](Self::from_factors) that has the given leading coefficients.
    ///
    /// # Errors
    ///
    /// As there, and if `α₀` or the curvature at the start is zero, since the three coefficients
    /// then do not pick a curve.
    pub fn from_factors_with(
        start: impl Into<DVec3>,
        h: &Bernstein<f64>,
        w: &Bernstein<Complex64>,
        root: Root,
        leading: Leading,
    ) -> Result<Self, Error> {
        let minors = Minors::of_factors(h, w, root)?;
        let alpha0 = check_nonzero("coefficient alpha0", leading.alpha0)? / minors.scale;
        let alpha1 = check_finite("coefficient alpha1", leading.alpha1)? / minors.scale;
        let beta0 = check_finite("coefficient beta0", leading.beta0)? / minors.scale;
        let first_minor = minors.entries[0][1];
        if first_minor == Complex64::ZERO {
            return Err(Error::Singular { set: "h(0) w(0) = 0" });
        }
        let beta1 = (first_minor + alpha1 * beta0) * reciprocal(alpha0);
        let pairs = [HopfPair::new(alpha0, beta0), HopfPair::new(alpha1, beta1)];
        Self::constructed(start.into(), &minors.preimage([0, 1], pairs), w)
    }
}
