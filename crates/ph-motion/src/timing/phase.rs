//! Distance as a function of time, piece by piece.

/// How many items from a hint on are counted through, which needs no branch, before a binary search.
const NEARBY: usize = 8;

/// The distance along a path and its first three derivatives.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PathState {
    pub distance: f64,
    pub speed: f64,
    pub acceleration: f64,
    pub jerk: f64,
}

/// A stretch of time in which `s‴ = jerk + stiffness · s′`.
///
/// That covers constant acceleration, constant jerk, and an acceleration that is linear in distance.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Phase {
    pub start: PathState,
    pub stiffness: f64,
}

impl Phase {
    /// The state after `t`.
    #[inline]
    pub fn after(&self, t: f64) -> PathState {
        let PathState { distance, speed, acceleration, jerk } = self.start;
        let [c0, c1, c2] = stumpff(self.stiffness * t * t);
        let gained = t * (speed * c1 + t * (acceleration * c2 + t * jerk / 6.0));
        let speed = speed * c0 + t * (acceleration * c1 + t * jerk / 2.0);
        PathState {
            distance: distance + gained,
            speed,
            acceleration: acceleration + jerk * t + self.stiffness * gained,
            jerk: jerk + self.stiffness * speed,
        }
    }
}

/// A phase, and how long it lasts.
#[derive(Clone, Copy, Debug)]
pub struct TimedPhase {
    pub phase: Phase,
    pub duration: f64,
}

/// `cosh √x`, `sinh √x / √x` and `(cosh √x − 1) / x`, for either sign of `x`.
#[inline]
fn stumpff(x: f64) -> [f64; 3] {
    if x == 0.0 {
        return [1.0, 1.0, 0.5];
    }
    let half = 0.5 * x.abs().sqrt();
    let (sin, cos) = if x > 0.0 { (half.sinh(), half.cosh()) } else { half.sin_cos() };
    let c2 = 0.5 * (sin / half).powi(2);
    [1.0 + x * c2, sin / half * cos, c2]
}

/// The start of a phase. A long path has millions, so it holds only what every phase needs.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Knot {
    time: f64,
    distance: f64,
    speed: f64,
    acceleration: f64,
}

/// The rest of a phase whose acceleration changes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Change {
    jerk: f64,
    stiffness: f64,
}

/// Phases end to end in time.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Schedule {
    knots: Vec<Knot>,
    /// One for each knot, as far as the last phase whose acceleration changes.
    changes: Vec<Change>,
    pub duration: f64,
}

impl Schedule {
    /// Appends a phase, unless it takes no time.
    #[inline]
    pub fn push(&mut self, TimedPhase { phase: Phase { start, stiffness }, duration }: TimedPhase) {
        if duration > 0.0 {
            let PathState { distance, speed, acceleration, jerk } = start;
            if jerk != 0.0 || stiffness != 0.0 {
                self.changes.resize(self.knots.len(), Change::default());
                self.changes.push(Change { jerk, stiffness });
            }
            self.knots.push(Knot { time: self.duration, distance, speed, acceleration });
            self.duration += duration;
        }
    }

    /// The number of phases.
    pub fn len(&self) -> usize {
        self.knots.len()
    }

    #[inline]
    pub fn phase(&self, index: usize) -> Phase {
        let Knot { distance, speed, acceleration, .. } = self.knots[index];
        let Change { jerk, stiffness } = self.changes.get(index).copied().unwrap_or_default();
        Phase { start: PathState { distance, speed, acceleration, jerk }, stiffness }
    }

    /// When a phase starts and ends.
    pub fn times(&self, index: usize) -> [f64; 2] {
        [self.knots[index].time, self.knots.get(index + 1).map_or(self.duration, |next| next.time)]
    }

    /// The phase that covers `distance`.
    pub fn index_at(&self, distance: f64) -> usize {
        self.knots[1..].partition_point(|knot| knot.distance <= distance)
    }

    /// The state at a time before the end. The search for its `phase` starts from the one given.
    #[inline]
    pub fn at(&self, time: f64, phase: &mut usize) -> PathState {
        let index = last_reached(&self.knots, *phase, |knot| knot.time <= time);
        *phase = index;
        let knot = &self.knots[index];
        let state = self.phase(index).after(time - knot.time);
        // Rounding must not carry the motion past a join before its time.
        let limit =
            self.knots.get(index + 1).map_or(f64::INFINITY, |next| next.distance.next_down());
        PathState {
            distance: state.distance.min(limit).max(knot.distance),
            speed: state.speed.max(0.0),
            ..state
        }
    }
}

/// The index of the last of the sorted `items` that is reached, or 0. It is quickly found a little
/// after the `hint`.
#[inline(always)]
fn last_reached<T>(items: &[T], hint: usize, is_reached: impl Fn(&T) -> bool) -> usize {
    match items[hint..].first_chunk::<NEARBY>() {
        Some([first, between @ .., last]) if is_reached(first) && !is_reached(last) => {
            hint + between.iter().filter(|item| is_reached(item)).count()
        }
        _ => items[1..].partition_point(is_reached),
    }
}
