//! The quickest motion under limits on speed and acceleration.
//!
//! With `u` the squared speed, the limit reads `(u′/2)² + (κu)² ≤ 1`. Each cell's greatest curvature
//! gives a motion that keeps to it everywhere, and its least gives a time that no motion can beat.
//! Cells are split until the two are within 1%.

use super::cells::{Cell, Ruler};
use super::limits::{Scaled, TooFast};
use super::phase::{Along, Phase, Schedule};
use crate::Preimage;

const MAX_ROUNDS: usize = 80;

/// Cells, with the squared speed at each boundary.
pub struct Profile {
    pub cells: Vec<Cell>,
    pub squares: Vec<f64>,
}

/// The most that the squared speed can be `length` away from where it is `square`, at constant
/// acceleration in a bend of `curvature`.
pub fn reach(square: f64, length: f64, curvature: f64) -> f64 {
    let spread = 1.0 + (2.0 * length * curvature).powi(2);
    ((square + 2.0 * length * (spread - (curvature * square).powi(2)).max(0.0).sqrt()) / spread)
        .max(square)
}

/// What the bend leaves of the acceleration.
fn spare(square: f64, curvature: f64) -> f64 {
    (1.0 - (curvature * square).powi(2)).max(0.0).sqrt()
}

/// Which bound on a cell's curvature is used.
#[derive(Clone, Copy, PartialEq)]
enum Outlook {
    Safe,
    Hopeful,
}

/// A rise, a cruise and a fall within one cell.
struct Trapezoid {
    /// The squared speed at the start, the top and the end.
    squares: [f64; 3],
    lengths: [f64; 3],
}

impl Outlook {
    /// The squared speeds, by a backward and a forward pass.
    fn sweep(self, cells: &[Cell], limits: Scaled) -> Result<Vec<f64>, TooFast> {
        let step = |square: f64, cell: &Cell| match self {
            Self::Safe => reach(square, cell.length(), cell.most_curvature()),
            Self::Hopeful => square + 2.0 * cell.length() * spare(square, cell.least_curvature()),
        };
        let mut squares = vec![limits.speed.powi(2); cells.len() + 1];
        for (index, cell) in cells.iter().enumerate() {
            for (square, mark) in squares[index..].iter_mut().zip([cell.start, cell.end]) {
                *square = square.min(
                    if self == Self::Safe { cell.most_curvature() } else { mark.curvature }.recip(),
                );
            }
        }
        let [start, end] = limits.ends.map(|speed| speed * speed);
        squares[cells.len()] = squares[cells.len()].min(end);
        for (index, cell) in cells.iter().enumerate().rev() {
            squares[index] = squares[index].min(step(squares[index + 1], cell));
        }
        if squares[0] < start * (1.0 - 1e-12) {
            return Err(TooFast::Start { highest: squares[0].sqrt() });
        }
        squares[0] = start;
        for (index, cell) in cells.iter().enumerate() {
            squares[index + 1] = squares[index + 1].min(step(squares[index], cell));
        }
        if squares[cells.len()] < end * (1.0 - 1e-12) {
            return Err(TooFast::End { highest: squares[cells.len()].sqrt() });
        }
        Ok(squares)
    }

    fn trapezoid(self, cell: &Cell, ends: &[f64], limits: Scaled) -> Trapezoid {
        let (length, mean, higher) =
            (cell.length(), 0.5 * (ends[0] + ends[1]), ends[0].max(ends[1]));
        let hopeful = spare(ends[0].min(ends[1]), cell.least_curvature());
        let peak = match self {
            Self::Safe => reach(mean, 0.5 * length, cell.most_curvature()),
            Self::Hopeful => mean + length * hopeful,
        };
        if peak <= higher * (1.0 + 1e-9) {
            return Trapezoid { squares: [ends[0], ends[1], ends[1]], lengths: [length, 0.0, 0.0] };
        }
        let top = peak.min(limits.speed.powi(2)).min(cell.least_curvature().recip()).max(higher);
        let rate = if self == Self::Safe { spare(top, cell.most_curvature()) } else { hopeful };
        let [rise, fall] =
            [ends[0], ends[1]].map(|end| if top > end { (top - end) / (2.0 * rate) } else { 0.0 });
        let rise = rise.min(length);
        let fall = fall.min(length - rise);
        Trapezoid { squares: [ends[0], top, ends[1]], lengths: [rise, length - rise - fall, fall] }
    }

    fn time(self, cells: &[Cell], squares: &[f64], limits: Scaled) -> f64 {
        let each = cells
            .iter()
            .zip(squares.windows(2))
            .map(|(cell, ends)| self.trapezoid(cell, ends, limits));
        each.flat_map(|trapezoid| trapezoid.legs()).map(|leg| leg.duration()).sum()
    }
}

/// Constant acceleration over a length.
struct Leg {
    squares: [f64; 2],
    length: f64,
}

impl Leg {
    fn duration(&self) -> f64 {
        if self.length > 0.0 {
            2.0 * self.length / (self.squares[0].sqrt() + self.squares[1].sqrt())
        } else {
            0.0
        }
    }
}

impl Trapezoid {
    fn legs(self) -> [Leg; 3] {
        let ([start, top, end], [rise, cruise, fall]) = (self.squares, self.lengths);
        [
            Leg { squares: [start, top], length: rise },
            Leg { squares: [top, top], length: cruise },
            Leg { squares: [top, end], length: fall },
        ]
    }
}

impl Profile {
    /// Splits `cells` until the safe motion exceeds the least possible time by at most the share `slack`.
    pub fn new<P: Preimage>(
        ruler: Ruler<'_, P>,
        mut cells: Vec<Cell>,
        limits: Scaled,
        slack: f64,
    ) -> Result<Self, TooFast> {
        let (mut coarseness, mut has_settled) = (0.25, false);
        for _ in 0..MAX_ROUNDS {
            let (hopeful, safe) =
                (Outlook::Hopeful.sweep(&cells, limits)?, Outlook::Safe.sweep(&cells, limits));
            let ratio = |squares: &Vec<f64>| {
                Outlook::Safe.time(&cells, squares, limits)
                    / Outlook::Hopeful.time(&cells, &hopeful, limits)
            };
            let excess = safe.as_ref().map_or(f64::INFINITY, ratio) - 1.0;
            // An end speed at the very edge of what is possible would take cells without end.
            if excess <= slack || excess.is_nan() || coarseness < 1e-3 {
                return Ok(Self { squares: safe?, cells });
            }
            if has_settled {
                coarseness *= (0.85 * slack / excess).max(0.3);
            }
            let mut finer = Vec::with_capacity(2 * cells.len());
            for (cell, ends) in cells.iter().zip(hopeful.windows(2)) {
                // How much of the acceleration the bend may take, at most and at least.
                let most = cell.most_curvature()
                    * Outlook::Hopeful.trapezoid(cell, ends, limits).squares[1].max(ends[0]);
                let least = cell.least_curvature() * ends[0].min(ends[1]);
                let parts = ((most * most - least * least) / coarseness).ceil().clamp(1.0, 4.0);
                ruler.split(
                    *cell,
                    if cell.length() > 4.0 * f64::EPSILON { parts as usize } else { 1 },
                    &mut finer,
                );
            }
            has_settled = 2 * finer.len() <= 3 * cells.len();
            cells = finer;
        }
        Ok(Self { squares: Outlook::Safe.sweep(&cells, limits)?, cells })
    }

    pub fn schedule(&self, limits: Scaled, schedule: &mut Schedule) {
        for (cell, ends) in self.cells.iter().zip(self.squares.windows(2)) {
            let mut distance = cell.start.distance;
            for leg in Outlook::Safe
                .trapezoid(cell, ends, limits)
                .legs()
                .into_iter()
                .filter(|leg| leg.length > 0.0)
            {
                // On a very short leg the quotient is mostly rounding.
                let most = spare(leg.squares[0].max(leg.squares[1]), cell.most_curvature());
                let acceleration =
                    ((leg.squares[1] - leg.squares[0]) / (2.0 * leg.length)).clamp(-most, most);
                let start =
                    Along { distance, speed: leg.squares[0].sqrt(), acceleration, jerk: 0.0 };
                schedule.push(Phase { start, stiffness: 0.0 }, leg.duration());
                distance += leg.length;
            }
        }
    }
}
