//! Distance as a function of time, piece by piece.

/// The distance along a path and its first three derivatives.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Along {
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
    pub start: Along,
    pub stiffness: f64,
}

impl Phase {
    /// The state after `t`.
    #[inline]
    pub fn after(&self, t: f64) -> Along {
        let Along { distance, speed, acceleration, jerk } = self.start;
        let [c0, c1, c2] = stumpff(self.stiffness * t * t);
        let gained = t * (speed * c1 + t * (acceleration * c2 + t * jerk / 6.0));
        let speed = speed * c0 + t * (acceleration * c1 + t * jerk / 2.0);
        Along {
            distance: distance + gained,
            speed,
            acceleration: acceleration + jerk * t + self.stiffness * gained,
            jerk: jerk + self.stiffness * speed,
        }
    }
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

/// Phases end to end in time.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Schedule {
    times: Vec<f64>,
    phases: Vec<Phase>,
    pub duration: f64,
}

impl Schedule {
    /// Appends a phase, unless it takes no time.
    pub fn push(&mut self, phase: Phase, duration: f64) {
        if duration > 0.0 {
            self.times.push(self.duration);
            self.phases.push(phase);
            self.duration += duration;
        }
    }

    /// When the phase that covers `distance` starts and ends.
    pub fn times_around(&self, distance: f64) -> [f64; 2] {
        let index = self.phases[1..].partition_point(|phase| phase.start.distance <= distance);
        [self.times[index], self.times.get(index + 1).copied().unwrap_or(self.duration)]
    }

    /// The state at a time before the end.
    #[inline]
    pub fn at(&self, time: f64) -> Along {
        let index = self.times[1..].partition_point(|&start| start <= time);
        let along = self.phases[index].after(time - self.times[index]);
        // Rounding must not carry the motion past a join before its time.
        let limit = self
            .phases
            .get(index + 1)
            .map_or(f64::INFINITY, |next| next.start.distance.next_down());
        Along {
            distance: along.distance.min(limit).max(self.phases[index].start.distance),
            speed: along.speed.max(0.0),
            ..along
        }
    }
}
