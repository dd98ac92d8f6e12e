//! One rational frame that follows a minimal-twist frame over a span.

use std::f64::consts::PI;

use ph_numerics::{Minimum, check_between, integrate, minimize, minimize_scalar};

use super::MinimalTwist;
use crate::erf::erf_spin;
use crate::{Bernstein, Complex64, Error, RationalFrame, SpatialCurve};

/// The search for γ covers `exp(±LOG_RANGE)`. An optimum at its edge is a degenerate frame.
const LOG_RANGE: f64 = 7.0;
const SCAN_STEPS: usize = 56;
/// An angle or a rate below this is rounding.
const NEGLIGIBLE: f64 = 1e-13;

/// One end of a curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CurveEnd {
    /// At `t = 0`.
    Start,
    /// At `t = 1`.
    End,
}

/// A rational frame that meets a [`MinimalTwist`] frame at both ends of a span.
///
/// It is the Euler-Rodrigues frame turned by a linear or quadratic complex polynomial.
#[derive(Clone, Debug, PartialEq)]
pub struct TwistPiece {
    span: Span,
    frame: RationalFrame,
    gamma: f64,
    twist: f64,
    /// The root mean square deviation of the rate, times the span's length.
    deviation: f64,
}

impl TwistPiece {
    /// The parameter of the whole curve at which the span starts.
    pub fn start(&self) -> f64 {
        self.span.start
    }

    /// The parameter of the whole curve at which the span ends.
    pub fn end(&self) -> f64 {
        self.span.end
    }

    /// The span, as a curve on `[0, 1]`.
    pub fn curve(&self) -> &SpatialCurve {
        &self.span.curve
    }

    /// The frame on [`curve`](Self::curve).
    pub fn rational_frame(&self) -> &RationalFrame {
        &self.frame
    }

    /// The paper's free parameter γ: the ratio of the polynomial's end values. A whole turn added to
    /// an end angle changes its sign.
    pub fn gamma(&self) -> f64 {
        self.gamma
    }

    /// The frame's whole turn about the tangent, in radians.
    pub fn twist(&self) -> f64 {
        self.twist
    }

    /// The root mean square, over distance, by which the rate of twist differs from the exact
    /// frame's, in radians per unit length (eq. 36 of the paper).
    pub fn deviation(&self) -> f64 {
        self.deviation / self.span.curve.length()
    }

    /// The deviation as a share of the exact frame's rate; `None` if that is zero.
    pub fn relative_deviation(&self) -> Option<f64> {
        (self.span.twist.abs() > NEGLIGIBLE).then(|| self.deviation / self.span.twist.abs())
    }

    pub(super) fn deviation_angle(&self) -> f64 {
        self.deviation
    }
}

impl MinimalTwist {
    /// The frame from a linear polynomial, which has the exact rate of twist at one `end` only
    /// (section 4.1 of the paper).
    ///
    /// # Errors
    ///
    /// If that frame does not exist, or is off by a whole turn.
    pub fn linear_piece(&self, end: CurveEnd) -> Result<TwistPiece, Error> {
        let span = self.span(0.0, 1.0)?;
        let sine = span.half_turn.im;
        let [top, bottom] = match end {
            CurveEnd::Start => [span.leaving, 2.0 * sine],
            CurveEnd::End => [2.0 * sine, span.arriving],
        };
        let ratio = if top.abs().max(bottom.abs()) <= NEGLIGIBLE { 1.0 } else { top / bottom };
        let last = span.half_turn * ratio;
        if !(ratio.ln().abs() < 2.0 * LOG_RANGE && (2.0 * last.arg() - span.turn).abs() < 1.0) {
            return Err(span.unsolved());
        }
        span.piece(&Bernstein::new([Complex64::ONE, last]), ratio, span.turn)
    }

    /// The frame from a quadratic polynomial with this γ, which has the exact rate of twist at both
    /// ends (eq. 35 of the paper). For many γ its [twist](TwistPiece::twist) is off by a whole turn.
    ///
    /// [`rational_with_knots`](Self::rational_with_knots) finds the best γ.
    ///
    /// # Errors
    ///
    /// If the size of `gamma` is not between 1e-6 and 1e6; if the end angles agree up to whole
    /// turns, which leaves no choice of γ; or if this γ makes the polynomial all but vanish.
    pub fn quadratic_piece(&self, gamma: f64) -> Result<TwistPiece, Error> {
        check_between("size of gamma", gamma.abs(), 1e-6, 1e6)?;
        let span = self.span(0.0, 1.0)?;
        if span.half_turn.im.abs() <= NEGLIGIBLE {
            return Err(span.unsolved());
        }
        let quadratic = span.with_ratio(gamma * span.sign);
        span.quadratic_piece(quadratic)
    }

    pub(super) fn span(&self, start: f64, end: f64) -> Result<Span, Error> {
        let whole = self.erf.curve();
        let curve = whole.between(start, end)?;
        let twist = self.twist * (curve.length() / whole.length());
        let (start_angle, end_angle) = (self.angle(start), self.angle(end));
        let [leaving, arriving] = [0.0, 1.0]
            .map(|t| twist * (curve.speed(t) / curve.length()) - erf_spin(curve.view(), t).x);
        let sign =
            if end < 1.0 { 1.0 } else { (0.5 * (self.end_angle - end_angle)).cos().signum() };
        let turn = end_angle - start_angle;
        let half_turn = Complex64::cis(0.5 * turn);
        Ok(Span { start, end, curve, twist, start_angle, turn, half_turn, leaving, arriving, sign })
    }
}

/// What the exact frame does between two parameters (eqs. 33, 39 and 40 of the paper).
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Span {
    start: f64,
    end: f64,
    curve: SpatialCurve,
    twist: f64,
    start_angle: f64,
    /// The change in the angle from the Euler-Rodrigues frame, not reduced.
    turn: f64,
    /// `exp(i turn / 2)`.
    half_turn: Complex64,
    /// The rate of that angle at each end.
    leaving: f64,
    arriving: f64,
    /// What takes a ratio to the paper's γ, which goes with the end angle as it was given.
    sign: f64,
}

/// The polynomial with coefficients 1, `middle + i leaving / 4` and `ratio × half_turn`.
#[derive(Clone, Copy)]
struct Quadratic {
    middle: f64,
    ratio: f64,
}

impl Span {
    /// The quadratic of least deviation among those with the right twist.
    ///
    /// The end rates confine it to a line. The paper's γ runs along that, except when the turn is
    /// near a whole number of turns; then the middle coefficient does.
    pub fn best_piece(&self) -> Result<TwistPiece, Error> {
        let search = |along: &dyn Fn(f64) -> Quadratic| {
            let best = minimize_scalar(|x| self.cost(along(x)), -LOG_RANGE, LOG_RANGE, SCAN_STEPS);
            Minimum { at: along(best.at), value: best.value }
        };
        let pull = 4.0 * self.half_turn.im.abs();
        let mut candidates = Vec::new();
        if pull > NEGLIGIBLE {
            candidates.push(search(&|x| self.with_ratio(x.exp())));
        }
        if self.arriving.abs() > pull.max(NEGLIGIBLE) {
            candidates.push(search(&|x| self.with_middle(1.0 + x.sinh())));
        }
        if candidates.is_empty() && self.leaving.abs() <= 2.0 * NEGLIGIBLE {
            let free = |[middle, log]: [f64; 2]| Quadratic { middle, ratio: log.exp() };
            let best = minimize(|x| self.cost(free(x)), [1.0, 0.0], 0.3);
            candidates.push(Minimum { at: free(best.at), value: best.value });
        }
        let best = candidates.into_iter().min_by(|a, b| a.value.total_cmp(&b.value));
        best.filter(|best| best.value.is_finite() && best.at.ratio.ln().abs() < LOG_RANGE - 0.01)
            .map_or(Err(self.unsolved()), |best| self.quadratic_piece(best.at))
    }

    fn unsolved(&self) -> Error {
        Error::NoRationalTwist { start: self.start, end: self.end }
    }

    fn with_ratio(&self, ratio: f64) -> Quadratic {
        let sum = self.half_turn.re * self.leaving + ratio * self.arriving;
        Quadratic { middle: sum / (4.0 * self.half_turn.im), ratio }
    }

    fn with_middle(&self, middle: f64) -> Quadratic {
        let rest = 4.0 * self.half_turn.im * middle - self.half_turn.re * self.leaving;
        Quadratic { middle, ratio: rest / self.arriving }
    }

    fn polynomial(&self, Quadratic { middle, ratio }: Quadratic) -> Bernstein<Complex64> {
        let middle = Complex64::new(middle, 0.25 * self.leaving);
        Bernstein::new([Complex64::ONE, middle, self.half_turn * ratio])
    }

    /// The deviation, or infinity for a frame with a wrong or sudden whole turn.
    fn cost(&self, quadratic: Quadratic) -> f64 {
        let w = self.polynomial(quadratic);
        let [first, second] = factor_turns(&w);
        let is_valid = quadratic.ratio.ln().abs() <= LOG_RANGE
            && (first + second - self.turn).abs() < 1.0
            && first.abs().max(second.abs()) < 2.0 * PI - 1e-3;
        if is_valid { self.deviation(&w) } else { f64::INFINITY }
    }

    /// Eq. 36 itself, since eq. 37 cancels just when the fit is good.
    fn deviation(&self, w: &Bernstein<Complex64>) -> f64 {
        let (curve, length, slope) = (self.curve.view(), self.curve.length(), w.derivative());
        let density = |t: f64| {
            let (value, speed) = (w.evaluate(t), self.curve.speed(t) / length);
            let turning = 2.0 * (value.conj() * slope.evaluate(t)).im / value.norm_sqr();
            (erf_spin(curve, t).x + turning - self.twist * speed).powi(2) / speed
        };
        integrate(density, 0.0, 1.0, 1e-24, 1e-8).value.sqrt()
    }

    fn quadratic_piece(&self, quadratic: Quadratic) -> Result<TwistPiece, Error> {
        let w = self.polynomial(quadratic);
        self.piece(&w, quadratic.ratio, factor_turns(&w).iter().sum())
    }

    fn piece(&self, w: &Bernstein<Complex64>, ratio: f64, turn: f64) -> Result<TwistPiece, Error> {
        let phase = Complex64::cis(0.5 * self.start_angle);
        let frame = RationalFrame::euler_rodrigues(&self.curve)?.turned_by(&w.map(|c| c * phase));
        Ok(TwistPiece {
            frame: frame.or(Err(self.unsolved()))?,
            gamma: ratio * self.sign,
            twist: self.twist + (turn - self.turn),
            deviation: self.deviation(w),
            span: self.clone(),
        })
    }
}

/// The exact turn that each linear factor `1 − t + p t` of a quadratic gives a frame. Quadrature
/// could miss the narrow spike that carries a whole turn.
fn factor_turns(w: &Bernstein<Complex64>) -> [f64; 2] {
    let (middle, last) = (w.coefficients()[1], w.coefficients()[2]);
    let spread = (middle * middle - last).sqrt();
    let larger = if (middle.conj() * spread).re < 0.0 { middle - spread } else { middle + spread };
    [larger, last / larger].map(|p| 2.0 * p.arg())
}
