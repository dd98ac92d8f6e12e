//! The test for a double PH curve: whether `W = h w²` (Giannelli 2010, eq. 4.3.3).

use ph_bezier::{Bernstein, Coefficient, Complex64, HopfPair, Quaternion, SpatialCurve};
use ph_numerics::{Minimum, Patience, gauss_newton};
use ph_spatial::internal::{LinearMap, wedge};

type Complex = Bernstein<Complex64>;

/// A real factor that divides `w` this well is taken to be exact.
const EXACT_FACTOR: f64 = 1e-11;
/// A first guess that misses by less than this is worth refining.
const PROMISING: f64 = 0.05;
const MAX_STEPS: usize = 12;

/// The proportionality polynomial `W` of a curve, written as `h w²`.
///
/// The curvature is `2 |h| |w|² / σ²`, where `σ` is the speed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Factors {
    /// The real polynomial `h`, in units of length. It is zero for a line.
    pub real: Bernstein<f64>,
    /// The complex polynomial `w`, whose largest coefficient has norm one. Its sign is arbitrary.
    pub complex: Bernstein<Complex64>,
    /// The largest coefficient of `W − h w²` beyond rounding, over the largest of `W`. It is zero
    /// for a double PH curve, and does not depend on size or position.
    pub defect: f64,
}

/// Tests a curve of any degree: the factors with the lowest degree of `w` whose
/// [`defect`](Factors::defect) is within `tolerance`, or else the best that were found.
///
/// Each degree of `w` is tried in turn, so the time grows with the fourth power of the curve's
/// degree, to seconds above degree 60.
///
/// ```
/// use ph_dph::{Quaternion, SpatialCurve, factorize};
///
/// let [one, j] = [Quaternion::ONE, Quaternion::J];
/// let twisted = Quaternion::from_wxyz(1.0, 2.0, 0.0, 1.0);
/// assert_eq!(factorize(&SpatialCurve::new([0.0; 3], [one, twisted])?, 1e-10).defect, 0.0);
/// assert!(factorize(&SpatialCurve::new([0.0; 3], [one, twisted, j])?, 1e-10).defect > 0.01);
/// # Ok::<(), ph_dph::Error>(())
/// ```
pub fn factorize(curve: &SpatialCurve, tolerance: f64) -> Factors {
    let Some(target) = Target::new(curve) else { return straight(curve) };
    let mut best = target.fit(&Bernstein::new([Complex64::ONE]));
    for degree in 1..=target.unit.degree() / 2 {
        if target.defect(&best) <= tolerance.max(0.0) {
            return target.finish(best);
        }
        // W is a real multiple of w², which is linear in w²; and so is w, given its square.
        let guess = target.fit(&square_root(&direction(&target.unit, 2 * degree)));
        let fit = if guess.miss < PROMISING { target.refine(guess) } else { guess };
        best = if fit.miss < best.miss { fit } else { best };
    }
    target.finish(target.refine(best))
}

/// The factors of a curve whose `w` is known up to a constant and real factors.
pub fn factorize_with(curve: &SpatialCurve, w: &Complex) -> Factors {
    let Some(target) = Target::new(curve) else { return straight(curve) };
    target.finish(target.fit(&without_real_factor(w)))
}

/// A line's pre-image is a constant times a complex polynomial. With that as `w`, its frame is
/// constant.
fn straight(curve: &SpatialCurve) -> Factors {
    let preimage = curve.preimage_polynomial().normalized();
    let by_size = |a: &Quaternion, b: &Quaternion| a.magnitude().total_cmp(&b.magnitude());
    let largest = preimage.coefficients().iter().copied().max_by(by_size).unwrap_or_default();
    let w = preimage.map(|c| HopfPair::from(largest.conjugate() * c).alpha);
    Factors { real: Bernstein::new([0.0]), complex: without_real_factor(&w), defect: 0.0 }
}

/// The polynomial of this degree of which `polynomial` is most nearly a real multiple.
fn direction(polynomial: &Complex, degree: usize) -> Complex {
    let across = |other: &Complex| polynomial.product(other, |a, b| (a * b.conj()).im);
    LinearMap::new(degree, across).null_vector()
}

/// The polynomial whose square is most nearly a multiple of `square`, from `2 u w′ = u′ w`.
pub fn square_root(square: &Complex) -> Complex {
    let (doubled, slope) = (square * 2.0, square.derivative());
    let condition = |w: &Complex| &(&doubled * &w.derivative()) - &(&slope * w);
    LinearMap::new(square.degree() / 2, condition).null_vector()
}

/// `w` over the greatest real polynomial that divides it, in its least degree and of size one.
fn without_real_factor(w: &Complex) -> Complex {
    let w = w.normalized();
    let reduce = |degree: usize| {
        let part = direction(&w, degree);
        let real = quotient(&w, &part);
        ((&(&part * &real) - &w).max_magnitude() <= EXACT_FACTOR).then(|| part.normalized())
    };
    (0..w.degree()).find_map(reduce).unwrap_or(w)
}

/// The real polynomial whose product with `divisor` is nearest to `dividend`.
fn quotient(dividend: &Complex, divisor: &Complex) -> Bernstein<f64> {
    let dividend = dividend.elevated(divisor.degree());
    let times = |real: &Bernstein<f64>| divisor * real;
    LinearMap::new(dividend.degree() - divisor.degree(), times).solve(&dividend, f64::EPSILON)
}

/// The `W` of a curve that bends.
struct Target {
    /// Scaled to size one.
    unit: Complex,
    size: f64,
    /// The rounding error of `unit`, which is large for a nearly straight curve.
    noise: f64,
}

/// Factors of [`Target::unit`].
#[derive(Clone)]
struct Fit {
    h: Bernstein<f64>,
    w: Complex,
    miss: f64,
}

impl Target {
    fn new(curve: &SpatialCurve) -> Option<Self> {
        let preimage = curve.preimage_polynomial();
        let polynomial = preimage.normalized().wronskian(wedge);
        let size = polynomial.max_magnitude();
        let noise = 16.0 * f64::EPSILON * preimage.degree() as f64;
        (size > noise).then(|| Self {
            unit: polynomial.normalized(),
            size: size * preimage.max_magnitude().powi(2),
            noise: noise / size,
        })
    }

    /// The best factors whose `w` is a constant times `shape`.
    fn fit(&self, shape: &Complex) -> Fit {
        let shape = shape.normalized();
        // These all have the phase that the square lacks, or its opposite.
        let along = self.unit.product(&(&shape * &shape), |a, b| a * b.conj());
        let doubled: Complex64 = along.coefficients().iter().map(|c| c * c).sum();
        let phase = Complex64::cis(0.25 * doubled.arg());
        let w = shape.map(|c| c * phase);
        let square = &w * &w;
        let h = quotient(&self.unit, &square);
        Fit { miss: (&self.unit - &(&square * &h)).max_magnitude(), h, w }
    }

    /// Gauss-Newton steps in both factors, since null vectors lose digits to clustered roots.
    fn refine(&self, fit: Fit) -> Fit {
        let rated = |fit: Fit| Minimum { value: fit.miss, at: fit };
        let patience = Patience { goal: 0.1 * self.noise, max_steps: MAX_STEPS, max_idle_steps: 1 };
        let step = |fit: &Fit| {
            // The unknowns are listed as the coefficients of h, then the parts of those of w.
            let (count, square) = (fit.h.degree() + 1, &fit.w * &fit.w);
            let change_of_w = |list: &Bernstein<f64>| {
                let pairs = list.coefficients()[count..].chunks(2);
                Bernstein::new(pairs.map(|pair| Complex64::new(pair[0], pair[1])))
            };
            let slope = &(&fit.w * &fit.h) * 2.0;
            let change = |list: &Bernstein<f64>| {
                let of_h = Bernstein::new(list.coefficients()[..count].iter().copied());
                &(&square * &of_h) + &(&slope * &change_of_w(list))
            };
            let jacobian = LinearMap::new(count + 2 * fit.w.degree() + 1, change);
            let step = jacobian.solve(&(&self.unit - &(&square * &fit.h)), 1e-13);
            rated(self.fit(&(&fit.w + &change_of_w(&step))))
        };
        gauss_newton(rated(fit), patience, step).at
    }

    fn defect(&self, fit: &Fit) -> f64 {
        (fit.miss - self.noise).max(0.0)
    }

    fn finish(&self, fit: Fit) -> Factors {
        Factors { defect: self.defect(&fit), real: &fit.h * self.size, complex: fit.w }
    }
}
