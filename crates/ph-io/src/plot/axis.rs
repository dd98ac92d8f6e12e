//! Round numbers along an axis.

/// The ticks of an axis, and its caption.
pub(super) struct Axis {
    pub caption: String,
    pub ticks: Vec<Tick>,
}

pub(super) struct Tick {
    /// How far along the axis it lies, from 0 to 1.
    pub share: f64,
    pub label: String,
}

impl Axis {
    /// Ticks at multiples of a round step, which is at least `least_step`.
    ///
    /// Far from the origin the labels would be long, so they count from a number in the caption.
    pub fn new(name: &str, low: f64, high: f64, least_step: f64) -> Self {
        let exponent = least_step.log10().floor().clamp(-307.0, 307.0) as i32;
        // Parsing gives the float that prints as the round number.
        let value = |units: i64| format!("{units}e{exponent}").parse().unwrap_or(0.0);
        let step = [1, 2, 5].into_iter().find(|&units| value(units) >= least_step).unwrap_or(10);
        let count = |place: f64| (place / value(step)).clamp(-1e17, 1e17);
        let (first, last) = (count(low).ceil() as i64, count(high).floor() as i64);
        let is_far = (first * step).abs() >= 100_000;
        let base = if is_far { (first * step).div_euclid(100) * 100 } else { 0 };
        let ticks = (first..=last).take(40).map(|index| Tick {
            share: ((value(index * step) - low) / (high - low)).clamp(0.0, 1.0),
            label: label(value(index * step - base), (-4..5).contains(&exponent)),
        });
        let caption = if is_far {
            let sign = if base > 0 { '−' } else { '+' };
            format!("{name} {sign} {}", label(value(base.abs()), (-9..5).contains(&exponent)))
        } else {
            name.into()
        };
        Self { caption, ticks: ticks.collect() }
    }
}

fn label(value: f64, is_moderate: bool) -> String {
    let text = if is_moderate || value == 0.0 { format!("{value}") } else { format!("{value:e}") };
    text.replace('-', "−")
}
