//! The quickest motion along a straight line under a jerk limit.

use ph_numerics::root_in_bracket;

use super::limits::Fault;
use super::phase::{PathState, Phase, TimedPhase};

/// A ramp may be longer than the line by this share, which is the rounding of its end speeds.
const LENGTH_ROUNDING: f64 = 1e-12;
/// The root for the top speed is within this many roundings of one that leaves room for both ramps.
const ROOT_ROUNDINGS: usize = 8;

/// The limits along a line.
#[derive(Clone, Copy, Debug)]
pub struct LineLimits {
    pub speed: f64,
    pub acceleration: f64,
    pub jerk: f64,
}

/// A change of speed that starts and ends with no acceleration.
struct Ramp {
    /// How long the acceleration takes to build up, and again to fade.
    jerk_time: f64,
    /// How long it stays at its limit.
    hold_time: f64,
    length: f64,
}

/// The seven phases over the distances from `start` to `end`, between the speeds `first` and `last`
/// (Biagiotti and Melchiorri 2008, section 3.4).
pub fn phases(
    [start, end]: [f64; 2],
    [first, last]: [f64; 2],
    limits: LineLimits,
) -> Result<Vec<TimedPhase>, Fault> {
    let LineLimits { acceleration, jerk, .. } = limits;
    let ramp = |low: f64, high: f64| {
        let jerk_time = (acceleration / jerk).min(((high - low) / jerk).sqrt());
        let hold_time = ((high - low) / acceleration - acceleration / jerk).max(0.0);
        Ramp { jerk_time, hold_time, length: (low + high) * (jerk_time + 0.5 * hold_time) }
    };
    let length = end - start;
    let (lower, higher) = (first.min(last), first.max(last));
    if ramp(lower, higher).length > length * (1.0 + LENGTH_ROUNDING) {
        let highest = root_in_bracket(|speed| ramp(lower, speed).length - length, lower, higher)
            .unwrap_or(lower);
        return Err(if first > last {
            Fault::StartTooFast { highest }
        } else {
            Fault::EndTooFast { highest }
        });
    }
    let cruise = |top: f64| length - ramp(first, top).length - ramp(last, top).length;
    let mut top = if cruise(limits.speed) >= 0.0 {
        limits.speed
    } else {
        root_in_bracket(cruise, higher, limits.speed).unwrap_or(higher)
    };
    // A gain in speed at the level of rounding takes a length far above that level.
    for _ in 0..ROOT_ROUNDINGS {
        top = if cruise(top) < 0.0 { top.next_down().max(higher) } else { top };
    }

    let (rise, fall) = (ramp(first, top), ramp(last, top));
    let durations = [
        rise.jerk_time,
        rise.hold_time,
        rise.jerk_time,
        cruise(top) / top,
        fall.jerk_time,
        fall.hold_time,
        fall.jerk_time,
    ];
    let (up, down) = (jerk * rise.jerk_time, -jerk * fall.jerk_time);
    let accelerations = [0.0, up, up, 0.0, 0.0, down, down];
    let mut phases = Vec::new();
    let mut state = PathState { distance: start, speed: first, ..PathState::default() };
    for (k, sign) in [1.0, 0.0, -1.0, 0.0, -1.0, 0.0, 1.0]
        .into_iter()
        .enumerate()
        .filter(|&(k, _)| durations[k] > 0.0)
    {
        let phase = Phase {
            start: PathState { acceleration: accelerations[k], jerk: sign * jerk, ..state },
            stiffness: 0.0,
        };
        phases.push(TimedPhase { phase, duration: durations[k] });
        state = phase.after(durations[k]);
    }
    Ok(phases)
}
