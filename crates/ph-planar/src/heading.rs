//! The direction of travel along a curve, and how far it turns.

use ph_bezier::internal::{bernstein, binomial};
use ph_bezier::{Bernstein, Coefficient, Complex64, Preimage};

/// A pre-image that cancels to this share of its terms is zero but for rounding.
const STOP: f64 = 1e-13;

/// A polynomial with no root in `[0, 1]` whose square points along a curve.
///
/// It is the pre-image at about unit size, less the real factors at which the curve stops. Those
/// change the speed and not the direction.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Heading {
    pub root: Bernstein<Complex64>,
    /// How many factors were divided out.
    pub stops: usize,
}

impl Heading {
    pub fn new(preimage: &[Complex64]) -> Self {
        let mut heading =
            Self { root: Bernstein::new(preimage.iter().copied()).normalized(), stops: 0 };
        while let Some(t) = heading.find_stop() {
            heading.root = divided(&heading.root, t).normalized();
            heading.stops += 1;
        }
        heading
    }

    fn find_stop(&self) -> Option<f64> {
        if self.root.degree() == 0 || keeps_moving(self.root.coefficients()) {
            return None;
        }
        let roots = [self.root.map(|c| c.re).roots(), self.root.map(|c| c.im).roots()];
        roots.into_iter().flatten().find(|&t| self.cancels(t, STOP))
    }

    /// Whether the value at `t` is at most `share` of the terms that make it.
    pub fn cancels(&self, t: f64, share: f64) -> bool {
        let terms = self.root.coefficients();
        let size = bernstein::evaluate_with(self.root.degree(), t, |k| terms[k].magnitude());
        self.root.evaluate(t).magnitude() <= share * size
    }

    /// Half the rate of turning, times the squared norm of `root`.
    pub fn turning(&self) -> Bernstein<f64> {
        self.root.wronskian(Complex64::turning)
    }

    /// The signed angle through which the tangent turns between two parameters.
    pub fn angle_between(&self, start: f64, end: f64) -> f64 {
        2.0 * winding(&self.root.between(start, end), 60)
    }

    /// The angle turned, with left and right both counted as positive (Farouki 2016, eq. 28).
    pub fn absolute_rotation(&self) -> f64 {
        sum_over_pieces(&self.turning().roots(), |start, end| self.angle_between(start, end).abs())
    }
}

/// The sum of `f(start, end)` over the pieces into which `cuts` divide `[0, 1]`.
pub(crate) fn sum_over_pieces(cuts: &[f64], f: impl Fn(f64, f64) -> f64) -> f64 {
    let (starts, ends) = ([0.0].iter().chain(cuts), cuts.iter().chain(&[1.0]));
    starts.zip(ends).map(|(&start, &end)| f(start, end)).sum()
}

/// A quick proof that a pre-image stays well clear of zero: it lies within a half-plane.
#[inline(always)]
pub(crate) fn keeps_moving(preimage: &[Complex64]) -> bool {
    let (first, last) = (preimage[0], preimage[preimage.len() - 1]);
    let axis = first + last;
    first.dot(axis) > 0.0
        && last.dot(axis) > 0.0
        && preimage.iter().all(|c| c.dot(axis) >= 1e-4 * c.turning(axis).abs())
}

/// The quotient by the linear factor with this root, up to sign.
fn divided(polynomial: &Bernstein<Complex64>, root: f64) -> Bernstein<Complex64> {
    // The recurrence damps its errors when it starts at the end farther from the root.
    if root < 0.5 {
        return divided(&polynomial.reversed(), 1.0 - root).reversed();
    }
    let (degree, mut term) = (polynomial.degree(), Complex64::ZERO);
    Bernstein::new((0..degree).map(|k| {
        term = (term * (1.0 - root) - polynomial.coefficients()[k] * binomial(degree, k)) / root;
        term / binomial(degree - 1, k)
    }))
}

/// The change of argument over `[0, 1]`. The end values alone would lose whole turns, so the
/// polynomial is halved until each part lies within a quarter turn of its start.
fn winding(polynomial: &Bernstein<Complex64>, depth: usize) -> f64 {
    let values = polynomial.coefficients();
    let first = values[0].unit().unwrap_or_default();
    if depth == 0 || values.iter().all(|c| c.dot(first) >= 0.0) {
        return (values[values.len() - 1] * first.conj()).arg();
    }
    polynomial.split(0.5).iter().map(|part| winding(part, depth - 1)).sum()
}
