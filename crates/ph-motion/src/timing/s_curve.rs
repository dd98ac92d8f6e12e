//! The quickest motion along a straight line under a jerk limit.

use ph_numerics::root_in_bracket;

use super::limits::{Scaled, TooFast};
use super::phase::{Along, Phase, Schedule};

/// A change of speed that starts and ends with no acceleration.
struct Ramp {
    /// How long the acceleration takes to build up, and again to fade.
    easing: f64,
    /// How long it stays at its limit.
    holding: f64,
    length: f64,
}

/// Appends the seven phases from distance `start` to `end`, with `acceleration` to spend.
pub fn schedule(
    start: f64,
    end: f64,
    limits: Scaled,
    acceleration: f64,
    jerk: f64,
    schedule: &mut Schedule,
) -> Result<(), TooFast> {
    let ramp = |low: f64, high: f64| {
        let easing = (acceleration / jerk).min(((high - low) / jerk).sqrt());
        let holding = ((high - low) / acceleration - acceleration / jerk).max(0.0);
        Ramp { easing, holding, length: (low + high) * (easing + 0.5 * holding) }
    };
    let ([first, last], length) = (limits.ends, end - start);
    let (lower, higher) = (first.min(last), first.max(last));
    if ramp(lower, higher).length > length * (1.0 + 1e-12) {
        let highest = root_in_bracket(|speed| ramp(lower, speed).length - length, lower, higher)
            .unwrap_or(lower);
        return Err(if first > last {
            TooFast::Start { highest }
        } else {
            TooFast::End { highest }
        });
    }
    let cruise = |top: f64| length - ramp(first, top).length - ramp(last, top).length;
    let mut top = if cruise(limits.speed) >= 0.0 {
        limits.speed
    } else {
        root_in_bracket(cruise, higher, limits.speed).unwrap_or(higher)
    };
    // A gain in speed at the level of rounding takes a length far above that level.
    for _ in 0..8 {
        top = if cruise(top) < 0.0 { top.next_down().max(higher) } else { top };
    }

    let (rise, fall) = (ramp(first, top), ramp(last, top));
    let durations = [
        rise.easing,
        rise.holding,
        rise.easing,
        cruise(top) / top,
        fall.easing,
        fall.holding,
        fall.easing,
    ];
    let (up, down) = (jerk * rise.easing, -jerk * fall.easing);
    let accelerations = [0.0, up, up, 0.0, 0.0, down, down];
    let mut state = Along { distance: start, speed: first, ..Along::default() };
    for (k, sign) in [1.0, 0.0, -1.0, 0.0, -1.0, 0.0, 1.0]
        .into_iter()
        .enumerate()
        .filter(|&(k, _)| durations[k] > 0.0)
    {
        let phase = Phase {
            start: Along { acceleration: accelerations[k], jerk: sign * jerk, ..state },
            stiffness: 0.0,
        };
        schedule.push(phase, durations[k]);
        state = phase.after(durations[k]);
    }
    Ok(())
}
