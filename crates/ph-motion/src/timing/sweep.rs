//! The greatest squared speeds on given cells, by a backward and a forward pass.
//!
//! The limit on the whole acceleration reads `(u′/2)² + (κu)² ≤ 1`. With each cell's greatest
//! curvature the passes give a motion that keeps to it everywhere. With its least they give speeds
//! that no motion can exceed, and so a bound on the time. `axes` adds its own pair of bounds.

use ph_numerics::root_in_bracket;

use super::axes::AxisCell;
use super::cells::Cell;
use super::limits::Fault;

/// Squared speeds that differ by this share count as one. It is the rounding of a long pass.
const ROUNDING: f64 = 1e-12;
/// A summit that is less than this share above a cell's ends is rounding, and gets no phases.
const NO_SUMMIT: f64 = 1e-9;

/// The most that the squared speed can be `length` away from where it is `square`, at constant
/// acceleration in a bend of `curvature`.
#[inline]
pub fn reach(square: f64, length: f64, curvature: f64) -> f64 {
    let spread = 1.0 + (2.0 * length * curvature).powi(2);
    let gain = 2.0 * length * (spread - (curvature * square).powi(2)).max(0.0).sqrt();
    ((square + gain) * spread.recip()).max(square)
}

/// What the bend leaves of the acceleration.
#[inline]
pub fn spare(square: f64, curvature: f64) -> f64 {
    (1.0 - (curvature * square).powi(2)).max(0.0).sqrt()
}

/// A cell, and what the axes allow on it if they are limited.
#[derive(Clone, Debug)]
pub struct LimitedCell {
    pub cell: Cell,
    pub axes: Option<Box<AxisCell>>,
}

/// The squared speeds at the ends of a pass.
#[derive(Clone, Copy, Debug)]
pub struct Ends {
    pub start: f64,
    /// `None` leaves it as high as it can be.
    pub end: Option<f64>,
}

/// Which side of the quickest motion a pass is on.
#[derive(Clone, Copy, PartialEq)]
pub enum Bound {
    /// It keeps every limit.
    Safe,
    /// No motion that keeps them is faster anywhere.
    Relaxed,
}

impl Bound {
    /// The squared speed at each boundary of the `cells`.
    #[inline(always)]
    pub fn sweep(self, cells: &[LimitedCell], ends: Ends) -> Result<Vec<f64>, Fault> {
        let mut squares = vec![0.0; cells.len() + 1];
        let mut later = ends.end.unwrap_or(f64::INFINITY);
        for (index, cell) in cells.iter().enumerate().rev() {
            let caps = self.caps(cell);
            squares[index + 1] = later.min(caps[1]);
            later = self.controllable(cell, caps[0], squares[index + 1]);
        }
        if later < ends.start * (1.0 - ROUNDING) {
            return Err(Fault::StartTooFast { highest: later.sqrt() });
        }
        let mut reached = ends.start;
        squares[0] = reached;
        for (cell, square) in cells.iter().zip(&mut squares[1..]) {
            if *square > reached || cell.axes.is_some() {
                *square = square.min(self.most_at(1, cell, reached));
            }
            reached = *square;
        }
        if ends.end.is_some_and(|end| reached < end * (1.0 - ROUNDING)) {
            return Err(Fault::EndTooFast { highest: reached.sqrt() });
        }
        Ok(squares)
    }

    /// The most at each end of a cell, whatever it is at the other.
    #[inline(always)]
    fn caps(self, LimitedCell { cell, axes }: &LimitedCell) -> [f64; 2] {
        let (bends, of_axes) = match self {
            Self::Safe => ([cell.most_curvature(); 2], axes.as_ref().map(|axes| axes.safe.caps)),
            Self::Relaxed => (
                [cell.start.curvature, cell.end.curvature],
                axes.as_ref().map(|axes| axes.relaxed.caps),
            ),
        };
        let of_axes = of_axes.unwrap_or([f64::INFINITY; 2]);
        [0, 1].map(|end| cell.ceiling.min(bends[end].recip()).min(of_axes[end]))
    }

    /// The most at one `end` of a cell, given the squared speed at the `other`.
    #[inline(always)]
    fn most_at(self, end: usize, LimitedCell { cell, axes }: &LimitedCell, other: f64) -> f64 {
        let whole = match self {
            Self::Safe => reach(other, cell.length(), cell.most_curvature()),
            Self::Relaxed => other + 2.0 * cell.length() * spare(other, cell.least_curvature()),
        };
        match (axes, self) {
            (None, _) => whole,
            (Some(axes), Self::Safe) => whole.min(axes.safe.most_at(end, other)),
            (Some(axes), Self::Relaxed) => whole.min(axes.relaxed.most_at(end, other)),
        }
    }

    /// The most at a cell's start, up to `cap`, from which its end can be reached at `later` or less.
    #[inline(always)]
    fn controllable(self, cell: &LimitedCell, cap: f64, later: f64) -> f64 {
        if cell.axes.is_none() {
            return if cap <= later { cap } else { cap.min(self.most_at(0, cell, later)) };
        }
        // One axis may force the speed down faster than another can follow. The room is concave.
        let room = |square: f64| {
            let next = later.min(self.most_at(1, cell, square));
            self.most_at(0, cell, next) * (1.0 + 4.0 * f64::EPSILON) - square
        };
        let highest = cap.min(self.most_at(0, cell, later));
        if room(highest) >= 0.0 {
            return highest;
        }
        root_in_bracket(room, 0.0, highest).unwrap_or(0.0)
    }

    /// The quickest way across a cell between its squared speeds at the `ends`.
    #[inline(always)]
    pub fn trapezoid(self, LimitedCell { cell, axes }: &LimitedCell, ends: [f64; 2]) -> Trapezoid {
        let length = cell.length();
        let mean = 0.5 * (ends[0] + ends[1]);
        let (lower, higher) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
        let axes = axes.as_ref().filter(|_| self == Self::Safe);
        let ramp = Trapezoid { squares: [ends[0], ends[1], ends[1]], lengths: [length, 0.0, 0.0] };

        let relaxed_rate = spare(lower, cell.least_curvature());
        let summit = match self {
            Self::Safe => reach(mean, 0.5 * length, cell.most_curvature()),
            Self::Relaxed => mean + length * relaxed_rate,
        };
        if summit <= higher * (1.0 + NO_SUMMIT) {
            return ramp;
        }
        let mut top = summit.min(cell.ceiling).min(cell.least_curvature().recip()).max(higher);
        if let Some(axes) = axes {
            top = top.min(axes.summit(mean));
            if top < higher * (1.0 - ROUNDING) {
                return ramp;
            }
            top = top.max(higher);
        }
        let rate = match (self, axes) {
            (Self::Relaxed, _) => relaxed_rate,
            (Self::Safe, None) => spare(top, cell.most_curvature()),
            (Self::Safe, Some(axes)) => {
                spare(top, cell.most_curvature()).min(axes.spare(top).max(0.0))
            }
        };
        let [rise, fall] = ends.map(|end| if top > end { (top - end) / (2.0 * rate) } else { 0.0 });
        let rise = rise.min(length);
        let fall = fall.min(length - rise);
        Trapezoid { squares: [ends[0], top, ends[1]], lengths: [rise, length - rise - fall, fall] }
    }

    /// The time across a cell.
    #[inline(always)]
    pub fn time(self, cell: &LimitedCell, ends: [f64; 2]) -> f64 {
        let time = self.trapezoid(cell, ends).legs().iter().map(Leg::duration).sum::<f64>();
        match &cell.axes {
            Some(axes) if self == Self::Relaxed => time.max(axes.least_time(ends)),
            _ => time,
        }
    }
}

/// The last boundary from which a motion with these `squares` can still stop within the `cells`.
pub fn last_chance_to_stop(cells: &[LimitedCell], squares: &[f64]) -> usize {
    let mut stoppable = 0.0_f64;
    let can_stop = |(cell, &square): (&LimitedCell, &f64)| {
        let [start, end] = Bound::Safe.caps(cell);
        stoppable = Bound::Safe.controllable(cell, start, stoppable.min(end));
        stoppable >= square
    };
    cells.iter().zip(squares).rposition(can_stop).unwrap_or(0)
}

/// A rise, a cruise and a fall within one cell.
pub struct Trapezoid {
    /// The squared speed at the start, the top and the end.
    pub squares: [f64; 3],
    lengths: [f64; 3],
}

impl Trapezoid {
    #[inline]
    pub fn legs(self) -> [Leg; 3] {
        let [start, top, end] = self.squares;
        let [rise, cruise, fall] = self.lengths;
        [
            Leg { squares: [start, top], length: rise },
            Leg { squares: [top, top], length: cruise },
            Leg { squares: [top, end], length: fall },
        ]
    }
}

/// Constant acceleration over a length.
pub struct Leg {
    pub squares: [f64; 2],
    pub length: f64,
}

impl Leg {
    #[inline]
    pub fn duration(&self) -> f64 {
        if self.length > 0.0 {
            2.0 * self.length / (self.squares[0].sqrt() + self.squares[1].sqrt())
        } else {
            0.0
        }
    }
}
