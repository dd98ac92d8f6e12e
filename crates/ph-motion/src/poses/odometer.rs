//! Distances along a motion that has no exact length.

use ph_numerics::{integrate, root_in_bracket};

/// The cells of each piece. The count is even, so that the added pose of a detour, where the speed
/// jumps, lies between two.
const CELLS: usize = 16;
/// The relative error allowed in a length.
const ACCURACY: f64 = 1e-12;

/// The distance travelled at equal steps of a parameter that gains 1 on each piece.
#[derive(Clone, Debug, PartialEq)]
pub struct Odometer {
    distances: Vec<f64>,
}

impl Odometer {
    pub fn new(pieces: usize, speed: impl Fn(f64) -> f64) -> Self {
        let mut distances = vec![0.0];
        for cell in 0..pieces * CELLS {
            let length = travelled(&speed, start_of(cell), start_of(cell + 1));
            // A length that overflows, even into NaN, stops at the largest number.
            distances.push((distances[cell] + length).min(f64::MAX));
        }
        Self { distances }
    }

    pub fn length(&self) -> f64 {
        self.distances[self.distances.len() - 1]
    }

    /// The parameter at distance `s`, which is clamped, for the `speed` that was measured.
    pub fn parameter_at(&self, s: f64, speed: impl Fn(f64) -> f64) -> f64 {
        let cell = self.distances[1..].partition_point(|&distance| distance <= s);
        if s.is_nan() || s <= 0.0 || s >= self.length() {
            return if s > 0.0 { start_of(self.distances.len() - 1) } else { 0.0 };
        }
        let (start, end) = (start_of(cell), start_of(cell + 1));
        let excess = |t: f64| travelled(&speed, start, t) - (s - self.distances[cell]);
        root_in_bracket(excess, start, end).unwrap_or(end)
    }
}

fn start_of(cell: usize) -> f64 {
    cell as f64 / CELLS as f64
}

fn travelled(speed: impl Fn(f64) -> f64, start: f64, end: f64) -> f64 {
    integrate(speed, start, end, 0.0, ACCURACY).value
}
