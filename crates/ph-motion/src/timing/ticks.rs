//! States at a fixed period.

use std::fmt::Debug;
use std::iter::FusedIterator;

use ph_numerics::check_positive;
use ph_spline::internal::step_count;

use crate::{Error, State};

/// A motion that can be sampled.
pub trait Timed<V>: Debug + Sync {
    fn duration(&self) -> f64;
    fn state(&self, time: f64) -> State<V>;
}

/// An iterator of the [`State`]s of a [`Trajectory`](crate::Trajectory) or a
/// [`Transfer`](crate::Transfer) at a fixed period. It does not allocate.
#[derive(Clone, Debug)]
pub struct Ticks<'a, V> {
    motion: &'a dyn Timed<V>,
    period: f64,
    next: usize,
    count: usize,
    reached: f64,
}

impl<'a, V> Ticks<'a, V> {
    pub(crate) fn new(motion: &'a dyn Timed<V>, period: f64) -> Result<Self, Error> {
        let count = step_count(motion.duration(), check_positive("period", period)?);
        let count = count.ok_or(Error::OutOfProportion { name: "period" })?;
        Ok(Self { motion, period, next: 0, count, reached: 0.0 })
    }
}

impl<V> Iterator for Ticks<'_, V> {
    type Item = State<V>;

    #[inline]
    fn next(&mut self) -> Option<State<V>> {
        let time = match self.count - self.next {
            0 => return None,
            1 => self.motion.duration(),
            _ => self.next as f64 * self.period,
        };
        let state = self.motion.state(time);
        // Near a stop, rounding could take a distance back by its last digit.
        (self.next, self.reached) = (self.next + 1, state.distance.max(self.reached));
        Some(State { distance: self.reached, ..state })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.count - self.next, Some(self.count - self.next))
    }
}

impl<V> ExactSizeIterator for Ticks<'_, V> {}
impl<V> FusedIterator for Ticks<'_, V> {}
