//! A camera's distance from its target, which can be any positive function.

use ph_bezier::internal::bernstein::{evaluate, slope};

/// How the distance goes from its start to its end value, with the slopes that the directions ask.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum DistanceBlend {
    /// A rational cubic, whose weights keep it positive.
    #[default]
    Rational,
    /// The paper's polynomial (eqs. 40 to 43), of the least degree that keeps its coefficients
    /// positive. That is unbounded as the camera sets off towards the target, but costs no time.
    Polynomial {
        /// A degree to use even if a lower one would do.
        min_degree: u32,
    },
}

/// The distance at one end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Radial {
    pub distance: f64,
    /// Its derivative over itself, if that is prescribed.
    pub growth: Option<f64>,
}

/// A value and its derivative.
pub(super) struct Sloped {
    pub value: f64,
    pub slope: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Distance {
    Rational {
        ends: [End; 2],
        weights: [f64; 4],
    },
    /// All coefficients between the first two and the last two equal the last.
    Polynomial {
        ends: [End; 2],
        degree: f64,
    },
}

/// The two coefficients at one end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct End {
    outer: f64,
    inner: f64,
    /// `inner − outer`, with the digits that the difference would lose at a slow end.
    step: f64,
}

impl Distance {
    /// A blend whose coefficients, and so its values, are all above `floor`.
    pub fn new(blend: DistanceBlend, start: Radial, end: Radial, floor: Option<f64>) -> Self {
        let default = match blend {
            DistanceBlend::Rational => 0.5 * start.distance.min(end.distance),
            DistanceBlend::Polynomial { .. } => 0.0,
        };
        let floor = floor.unwrap_or(default);
        let ends = [start.distance, end.distance];
        // The next coefficient from each end is the end's, times 1 + rate / divisor.
        let rates = [start.growth.unwrap_or(0.0), -end.growth.unwrap_or(0.0)];
        let least_divisors = [0, 1].map(|k| -rates[k] * (ends[k] / (ends[k] - floor)));
        let coefficients = |divisors: [f64; 2]| {
            [0, 1].map(|k| {
                let (outer, share) = (ends[k], rates[k] / divisors[k]);
                End { outer, inner: (outer * (1.0 + share)).max(floor), step: outer * share }
            })
        };
        match blend {
            DistanceBlend::Rational => {
                // A steep climb raises its weight too, so that the camera does not fly far out.
                let divisors = [0, 1].map(|k| least_divisors[k].max(rates[k]).max(3.0));
                let weights = [1.0, divisors[0] / 3.0, divisors[1] / 3.0, 1.0];
                Self::Rational { ends: coefficients(divisors), weights }
            }
            DistanceBlend::Polynomial { min_degree } => {
                let lowest = f64::from(min_degree.max(2 + u32::from(end.growth.is_some())));
                let degree = (least_divisors[0].max(least_divisors[1]).floor() + 1.0).max(lowest);
                Self::Polynomial { ends: coefficients([degree; 2]), degree }
            }
        }
    }

    pub fn degree(&self) -> Option<u64> {
        match *self {
            Self::Rational { .. } => None,
            Self::Polynomial { degree, .. } => Some(degree as u64),
        }
    }

    pub fn evaluate(&self, t: f64) -> Sloped {
        match *self {
            Self::Rational { ends: [start, end], weights } => {
                let bottom = evaluate(&weights, t);
                let mean = |values: [f64; 4]| {
                    evaluate(&[0, 1, 2, 3].map(|k| values[k] * weights[k]), t) / bottom
                };
                let value = mean([start.outer, start.inner, end.inner, end.outer]);
                // The slope is taken from offsets against the nearer end.
                let nearer = if t < 0.5 { start.outer } else { end.outer };
                let [first, last] = [start.outer - nearer, end.outer - nearer];
                let offsets = [first, first + start.step, last + end.step, last];
                let offset = mean(offsets);
                let excess = [0, 1, 2, 3].map(|k| (offsets[k] - offset) * weights[k]);
                Sloped { value, slope: slope(&excess, t) / bottom }
            }
            Self::Polynomial { ends: [start, end], degree: n } => {
                let [first, second, third, last] = [start.outer, start.inner, end.inner, end.outer];
                // A plain power of 1 − t would lose a small t, which a huge degree needs.
                let fall =
                    |power: f64| if power > 0.0 { (power * (-t).ln_1p()).exp() } else { 1.0 };
                let early = [fall(n), n * t * fall(n - 1.0)];
                let late = n * t.powf(n - 1.0) * (1.0 - t);
                let rest = (1.0 - early[0] - early[1]).max(0.0);
                let rise = start.step * fall(n - 1.0)
                    + (last - second) * (n - 1.0) * t * fall(n - 2.0)
                    + end.step * ((n - 1.0) * t.powf(n - 2.0) * (1.0 - t) - t.powf(n - 1.0));
                let value = first * early[0] + second * early[1] + last * rest;
                Sloped { value: value + (third - last) * late, slope: n * rise }
            }
        }
    }
}
