//! The conditions on the matrix `M`, with the two scales eliminated.
//!
//! Write the pre-image as `λ₀ U₀ x + λ₁ U₁ y`, with the end frames `U` and the complex cubics
//! `x = (1, m₁₁, m₁₂, 0)` and `y = (0, m₂₁, m₂₂, 1)`. The chord and the length are linear in the
//! integrals of `λ₀² |x|²`, `λ₁² |y|²` and `λ₀ λ₁ x ȳ`, and so fix them. The first two give the
//! scales. The third leaves one complex equation: the correlation of `x` and `y`.

use ph_bezier::internal::{bernstein, binomial};
use ph_bezier::{Coefficient, Complex64, DVec3, HopfPair, Preimage, Quaternion};

use super::charts::Chart;
use crate::Parameters;

/// Frames whose relative rotation has less than this about the tangent differ by no twist.
const UNTWISTED: f64 = 1e-14;

/// A curvature to be met at a parameter.
#[derive(Clone, Copy, Debug)]
pub struct Bend {
    pub t: f64,
    pub curvature: f64,
}

/// The end frame and the chord, seen from the start frame.
#[derive(Clone, Copy, Debug)]
pub struct Ends {
    pub turn: Quaternion,
    pub chord: DVec3,
}

impl Ends {
    /// The length for which the correlation is real, as it is when `M` is.
    pub fn helical_length(self) -> Option<f64> {
        let length = self.chord.dot(self.turn.vector()) / self.turn.x;
        (self.turn.x.abs() > UNTWISTED && length.is_finite()).then_some(length)
    }
}

/// The equations for a curve of length one.
pub struct Equations<'a> {
    turn: HopfPair,
    /// The sine of half the angle between the end tangents.
    sine: f64,
    /// The norms of `λ₀ x` and `λ₁ y`.
    norms: [f64; 2],
    correlation: Complex64,
    bends: &'a [Bend],
    length: f64,
}

type Cubic = [Complex64; 4];

impl<'a> Equations<'a> {
    /// `None` unless the length exceeds the chord.
    pub fn new(ends: Ends, length: f64, bends: &'a [Bend]) -> Option<Self> {
        let (turn, chord) = (HopfPair::from(ends.turn), ends.chord / length);
        let sine = turn.beta.magnitude();
        let slack = [chord.dot(ends.turn.square()), chord.x].map(|advance| 1.0 - advance);
        let norms = slack.map(|slack| (0.5 * slack).sqrt() / sine);
        let correlation = (Complex64::new(chord.y, chord.z) * turn.beta - turn.alpha * slack[1])
            / (slack[0] * slack[1]).sqrt();
        let feasible = length > 0.0 && chord.length() < 1.0 && correlation.is_finite();
        feasible.then_some(Self { turn, sine, norms, correlation, bends, length })
    }

    /// λ₀, and λ₁ with this sign.
    pub fn scales(&self, parameters: &Parameters, sign: f64) -> [f64; 2] {
        self.scales_of(&cubics(parameters), sign)
    }

    #[inline]
    fn scales_of(&self, [x, y]: &[Cubic; 2], sign: f64) -> [f64; 2] {
        [self.norms[0] / inner(x, x).re.sqrt(), sign * self.norms[1] / inner(y, y).re.sqrt()]
    }

    /// The misses of the curvatures, then of the correlation. With three curvatures `M` is real,
    /// and there is no imaginary part to meet.
    #[inline]
    pub fn misses<const N: usize>(
        &self,
        parameters: &Parameters,
        chart: Chart,
        sign: f64,
    ) -> [f64; N] {
        let cubics = cubics(parameters);
        let ([x, y], [first, last]) = (&cubics, self.scales_of(&cubics, sign));
        let correlation = inner(x, y) * (first * last / (self.norms[0] * self.norms[1]));
        // Correlations lie in the unit disc, and near its rim a small gap is a large one.
        let rim = |z: Complex64| 1.0 - z.norm_sqr();
        let miss = (correlation - self.correlation)
            / (rim(correlation) * rim(self.correlation)).sqrt().sqrt();
        std::array::from_fn(|index| {
            let Some(&Bend { t, curvature }) = self.bends.get(index) else {
                return miss.component(index - self.bends.len());
            };
            let (p, q) = (bernstein::evaluate(x, t) * first, bernstein::evaluate(y, t) * last);
            let speed = (p + self.turn.alpha * q).norm_sqr() + (self.turn.beta * q).norm_sqr();
            let wronskian = p * bernstein::slope(y, t) * last - q * bernstein::slope(x, t) * first;
            let actual = 2.0 * self.sine * wronskian.magnitude() / (speed * speed);
            let wanted = curvature * self.length;
            if chart == Chart::NearSingular && t == 0.5 {
                // Clearing the denominator opens up the curves that almost stop in the middle.
                return (actual - wanted) / (wanted + self.sine) * speed * speed / (speed + 0.01)
                    * side(parameters, t, wronskian);
            }
            // Large curvatures are compared by their ratio and small ones by their difference. The
            // magnitude has a kink at zero, which the sign of h takes out.
            0.25 * ((actual + self.sine) / (wanted + self.sine)).ln()
                * side(parameters, t, wronskian)
        })
    }
}

#[inline]
fn cubics(parameters: &Parameters) -> [Cubic; 2] {
    let [[a, b], [c, d]] = parameters.quotient().matrix();
    [[Complex64::ONE, a, b, Complex64::ZERO], [Complex64::ZERO, c, d, Complex64::ONE]]
}

/// The integral of `x ȳ`.
#[inline(always)]
fn inner(x: &Cubic, y: &Cubic) -> Complex64 {
    let weight = |i, j| binomial(3, i) * binomial(3, j) / (7.0 * binomial(6, i + j));
    let row = |i: usize| x[i] * (0..4).map(|j| y[j].conj() * weight(i, j)).sum::<Complex64>();
    (0..4).map(row).sum()
}

/// A sign that changes with that of `h` at `t`.
fn side(parameters: &Parameters, t: f64, wronskian: Complex64) -> f64 {
    let at_end = |start: f64, end: f64| if t == 0.0 { start } else { end }.signum();
    match *parameters {
        Parameters::Class2 { zeta0, zeta2, .. } => at_end(zeta0, zeta2),
        Parameters::Class3Type1 { zeta, .. } => at_end(zeta[1][0], zeta[0][1]),
        Parameters::Class3Type2 { .. } => wronskian.re.signum(),
        _ => 1.0,
    }
}
