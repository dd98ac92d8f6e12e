//! The complex polynomial `w` that takes the twist out of a quaternion polynomial `A`.
//!
//! The frame of `A w̄` is rotation-minimizing when `Im(w′ / w) = h / σ` (Farouki, Giannelli, Manni
//! and Sestini 2009, eq. 8).

use ph_bezier::internal::bernstein::{binomial, product_coefficient};
use ph_bezier::internal::check_polynomial;
use ph_bezier::{Coefficient, HopfPair, MAX_DEGREE, Preimage};
use ph_numerics::{PartialFractions, integrate};

use crate::erf::{NOISE, erf_spin};
use crate::rmf::exact::bend_polynomial;
use crate::rmf::twist::{expand, upper_poles};
use crate::{Bernstein, Complex64, Error, Quaternion, RationalFrame};

/// A frame counts as rotation-minimizing if it twists by less than this in all, in radians.
const STRAY_TWIST: f64 = 1e-9;

impl RationalFrame {
    /// The rational rotation-minimizing frame of a pre-image of any degree, if it has one. It
    /// starts on the Euler-Rodrigues frame.
    ///
    /// The pre-image of a [`PCurve`](crate::PCurve) gives its rotation-minimizing directed frame
    /// (Giannelli 2010, section 7.4). For a PH curve see [`RrmfCurve`](crate::RrmfCurve).
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn rotation_minimizing(preimage: impl AsRef<[Quaternion]>) -> Result<Option<Self>, Error> {
        let erf = Self::new(&Bernstein::new(preimage.as_ref().iter().copied()))?;
        Ok(untwist(&erf).map(|found| found.frame))
    }

    /// The rational Frenet frame of a pre-image, if it has one: that of a double PH curve, or the
    /// directed Frenet frame of a double P curve (Giannelli 2010, sections 4.3 and 7.4).
    ///
    /// It is smooth, so past an inflection its normal points away from the centre of curvature. A
    /// straight line has none.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn frenet(preimage: impl AsRef<[Quaternion]>) -> Result<Option<Self>, Error> {
        let erf = Self::new(&Bernstein::new(preimage.as_ref().iter().copied()))?;
        let bend = bend_polynomial(erf.polynomial());
        if bend.max_magnitude() <= NOISE {
            return Ok(None);
        }
        // The frame is that of A w̄, where W is a real polynomial times w².
        let fitted = |factors: Vec<Factor>| {
            let w = product(factors.iter().map(|f| Factor { power: f.power / 2, ..*f }));
            let rest = (&bend * &(&w * &w).map(|c| c.conj())).normalized();
            let first_above = |size: f64| rest.coefficients().iter().find(|c| c.magnitude() > size);
            // A large coefficient has the accurate phase, but the sign is that at the start.
            let first = first_above(1e-4)?.unit()?.aligned_with(*first_above(STRAY_TWIST)?);
            let is_real = rest.coefficients().iter().all(|c| (c / first).im.abs() <= STRAY_TWIST);
            is_real.then(|| erf.turned_by(&w.map(|c| (c * first.sqrt()).conj())).ok())?
        };
        Ok(fitted(double_roots(&bend))
            .or_else(|| factorings(&bend.map(Quaternion::from)).find_map(fitted)))
    }
}

/// A polynomial `w` with `w(0) = 1`, and the rotation-minimizing frame that it gives.
#[derive(Clone, Debug, PartialEq)]
pub struct Untwisted {
    pub w: Bernstein<Complex64>,
    pub frame: RationalFrame,
}

impl Untwisted {
    /// `None` unless `w` does take out the twist.
    pub fn confirm(erf: &RationalFrame, w: &Bernstein<Complex64>) -> Option<Self> {
        let w = w.map(|c| c.fdiv(w.coefficients()[0]));
        let frame = erf.turned_by(&w.map(|c| c.conj())).ok()?;
        let stray = integrate(|t| erf_spin(frame.view(), t).x.abs(), 0.0, 1.0, 1e-11, 0.1);
        (stray.value <= STRAY_TWIST).then_some(Self { w, frame })
    }
}

/// Tries a constant, then the degree of the pre-image, then any degree that the residues ask for.
pub fn untwist(erf: &RationalFrame) -> Option<Untwisted> {
    let preimage = erf.polynomial();
    let simple = [Bernstein::new([Complex64::ONE]), FullDegree::new(preimage.coefficients()).w];
    let general = factorings(preimage).map(|factors| product(factors.into_iter()));
    simple.into_iter().chain(general).find_map(|w| Untwisted::confirm(erf, &w))
}

/// The `w` of the pre-image's own degree, for which `σ` is a constant times `|w|²`.
pub struct FullDegree {
    pub w: Bernstein<Complex64>,
    /// The equations left over, which must vanish.
    pub residuals: Bernstein<Complex64>,
}

impl FullDegree {
    /// The `(1, i)` part of `A* A⁺` must be `|A₀|² w̄ w⁺`, where `⁺` drops the first coefficient.
    /// The first half of these equations give each coefficient of `w` in turn. They are equivalent
    /// to eqs. 11 and 16 and section 6 of the paper, and divide by nothing but `|A₀|²`.
    pub fn new(preimage: &[Quaternion]) -> Self {
        let degree = preimage.len() - 1;
        let size = preimage[0].magnitude();
        let part = |a: Quaternion, b: Quaternion| HopfPair::from(a.conjugate() / size * b).alpha;
        let miss = |w: &[Complex64], k: usize| {
            product_coefficient(preimage, &preimage[1..], k, part) / size
                - product_coefficient(w, &w[1..], k, |a, b| a.conj() * b)
        };
        let mut w = vec![Complex64::ZERO; degree + 1];
        w[0] = Complex64::ONE;
        for k in 0..degree {
            w[k + 1] = miss(&w, k) * (binomial(2 * degree - 1, k) / binomial(degree - 1, k));
        }
        let residuals = Bernstein::new((degree..2 * degree).map(|k| miss(&w, k)));
        Self { w: Bernstein::new(w), residuals }
    }
}

/// `(t − root)^power`.
#[derive(Clone, Copy, Debug)]
struct Factor {
    root: Complex64,
    power: usize,
}

/// Guesses at the factors of `w`, to be confirmed.
///
/// A `w` exists exactly when `i` times each residue of `2h / σ` is a whole number, which is the
/// power of a factor. Rounding splits a repeated root, so each guess groups the roots more widely.
fn factorings(preimage: &Bernstein<Quaternion>) -> impl Iterator<Item = Vec<Factor>> {
    [1e-6, 1e-3, PartialFractions::WIDE].into_iter().filter_map(|grouping| {
        let poles = upper_poles(&expand(preimage, grouping));
        let factors = poles.iter().filter(|pole| pole.location.im > 1e-5).map(|pole| {
            let count = -pole.residue.im.round();
            let root = if count < 0.0 { pole.location.conj() } else { pole.location };
            Factor { root, power: count.abs().min(MAX_DEGREE as f64) as usize }
        });
        let factors: Vec<Factor> = factors.filter(|factor| factor.power > 0).collect();
        (factors.iter().map(|factor| factor.power).sum::<usize>() < MAX_DEGREE).then_some(factors)
    })
}

/// The roots that a polynomial shares with its derivative, less those of a real factor. Residues
/// find any multiplicity, but lose their digits near the real axis.
fn double_roots(polynomial: &Bernstein<Complex64>) -> Vec<Factor> {
    let roots = polynomial.complex_roots();
    let is_shared =
        |z: &Complex64| roots.iter().any(|root| (root - z).norm() <= 1e-5 * (1.0 + z.norm_sqr()));
    let mut shared = polynomial.derivative().complex_roots();
    shared.retain(is_shared);
    let is_unpaired = |z: &&Complex64| {
        shared.iter().all(|other| (other.conj() - **z).norm() > STRAY_TWIST * (1.0 + z.norm_sqr()))
    };
    shared.iter().filter(is_unpaired).map(|&root| Factor { root, power: 2 }).collect()
}

/// The product of the factors, up to a real constant.
fn product(factors: impl Iterator<Item = Factor>) -> Bernstein<Complex64> {
    let roots = factors.flat_map(|factor| std::iter::repeat_n(factor.root, factor.power));
    roots.fold(Bernstein::new([Complex64::ONE]), |w, root| {
        (&w * &Bernstein::new([-root, 1.0 - root])).normalized()
    })
}

/// The rate `2 Im(w′ / w)` at which a complex polynomial turns a frame, in lowest terms (Farouki,
/// Giannelli, Manni and Sestini 2009, eqs. 35 to 38).
///
/// Repeated roots and real factors of `w` cancel, so the degrees may be below those of `|w|²`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TurningRate {
    /// The numerator.
    pub numerator: Bernstein<f64>,
    /// The denominator, which is one at `t = 0`.
    pub denominator: Bernstein<f64>,
}

impl TurningRate {
    /// The reduced rate of `w`; `None` if its roots are too ill-conditioned to be told apart.
    ///
    /// # Errors
    ///
    /// As for [`RationalFrame::new`].
    pub fn new(w: &Bernstein<Complex64>) -> Result<Option<Self>, Error> {
        check_polynomial("turning polynomial", w)?;
        let spin = RationalFrame::new(&w.map(Quaternion::from))?;
        let mut guesses = factorings(spin.polynomial());
        let factors = guesses
            .find(|factors| Untwisted::confirm(&spin, &product(factors.iter().copied())).is_some());
        let zero = Self { numerator: Bernstein::new([0.0]), denominator: Bernstein::new([1.0]) };
        Ok(factors.map(|factors| factors.into_iter().fold(zero, Self::plus)))
    }

    /// Adds `2 power Im(root) / |t − root|²`.
    fn plus(self, Factor { root, power }: Factor) -> Self {
        let linear = Bernstein::new([Complex64::ONE, 1.0 - root.finv()]);
        let square = linear.product(&linear, Coefficient::dot);
        let term = &self.denominator * (-2.0 * power as f64 * root.finv().im);
        let is_first = self.denominator.degree() == 0;
        let numerator = if is_first { term } else { &(&self.numerator * &square) + &term };
        Self { numerator, denominator: &self.denominator * &square }
    }
}
