//! Two ways to do one job, and how they are timed.

use std::fmt;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// A timing shorter than this would show the clock's own cost.
const LEAST_TIMING: Duration = Duration::from_micros(500);
/// Each side is timed again and again for this long in a round. Otherwise a quick one would get only
/// a few timings beside a slow one, and all just after its caches were emptied.
const LEAST_TURN: Duration = Duration::from_millis(20);
const TIME_BUDGET: Duration = Duration::from_millis(350);
const LEAST_ROUNDS: usize = 3;

/// One way to do a job.
pub struct Side {
    job: Box<dyn Job>,
    limit: f64,
}

trait Job {
    fn run(&mut self);
    fn error(&self) -> f64;
}

struct Closures<T, R, E> {
    output: T,
    run: R,
    error: E,
}

impl<T, R: FnMut(&mut T), E: Fn(&T) -> f64> Job for Closures<T, R, E> {
    fn run(&mut self) {
        // The closure holds the input, so neither it nor the output is known to the optimiser.
        black_box(&mut self.run)(&mut self.output);
        black_box(&mut self.output);
    }

    fn error(&self) -> f64 {
        (self.error)(&self.output)
    }
}

impl Side {
    /// `run` is timed, and writes to `output`. Afterwards `error` measures how wrong that output
    /// is, and the row fails if it is above `limit`.
    pub fn new<T: 'static>(
        output: T,
        run: impl FnMut(&mut T) + 'static,
        error: impl Fn(&T) -> f64 + 'static,
        limit: f64,
    ) -> Self {
        Self { job: Box::new(Closures { output, run, error }), limit }
    }

    /// Does the job once.
    pub fn run(&mut self) {
        self.job.run();
    }

    /// The mean seconds of `runs` runs.
    fn time(&mut self, runs: u32) -> f64 {
        let start = Instant::now();
        (0..runs).for_each(|_| self.run());
        start.elapsed().as_secs_f64() / f64::from(runs)
    }
}

impl fmt::Debug for Side {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Side").field("limit", &self.limit).finish_non_exhaustive()
    }
}

/// One job, done both ways.
#[derive(Debug)]
pub struct Comparison {
    /// How many lengths, points or frames one run gives.
    pub items: usize,
    /// This library, through its public API.
    pub ours: Side,
    /// What a user would do without it.
    pub baseline: Side,
}

/// How one side did.
#[derive(Clone, Copy, Debug)]
pub struct Outcome {
    /// The least time for each item.
    pub nanoseconds: f64,
    /// The greatest error in its output.
    pub error: f64,
    /// The greatest error allowed.
    pub limit: f64,
}

impl Outcome {
    /// Whether the error is within the limit, which NaN is not.
    pub fn is_accurate(&self) -> bool {
        self.error <= self.limit
    }
}

/// How both sides did.
#[derive(Clone, Copy, Debug)]
pub struct Measurement {
    /// This library.
    pub ours: Outcome,
    /// The baseline.
    pub baseline: Outcome,
}

impl Measurement {
    /// The baseline's time over ours: above 1, we are quicker.
    pub fn ratio(&self) -> f64 {
        self.baseline.nanoseconds / self.ours.nanoseconds
    }
}

impl Comparison {
    /// Times the sides in turn, so that both meet the same load, and keeps the least time of each.
    pub fn time(&mut self, least: &mut LeastTimes) {
        let mut sides = [&mut self.ours, &mut self.baseline];
        let runs = sides.each_mut().map(|side| {
            side.run();
            (LEAST_TIMING.as_secs_f64() / side.time(1)).clamp(1.0, 1e5) as u32
        });
        let (start, mut rounds) = (Instant::now(), 0);
        while rounds < LEAST_ROUNDS || start.elapsed() < TIME_BUDGET {
            for (index, side) in sides.iter_mut().enumerate() {
                // The first timing refills the caches that the other side has emptied.
                let (turn, mut timings) = (Instant::now(), 0);
                while timings < 2 || turn.elapsed() < LEAST_TURN {
                    least.0[index] = least.0[index].min(side.time(runs[index]));
                    timings += 1;
                }
            }
            rounds += 1;
        }
    }

    /// Times the sides once more, and checks what they wrote.
    pub fn measure(mut self, mut least: LeastTimes) -> Measurement {
        self.time(&mut least);
        let outcome = |side: &Side, seconds: f64| Outcome {
            nanoseconds: 1e9 * seconds / self.items as f64,
            error: side.job.error(),
            limit: side.limit,
        };
        let [ours, baseline] = least.0;
        Measurement { ours: outcome(&self.ours, ours), baseline: outcome(&self.baseline, baseline) }
    }
}

/// The least seconds so far for one run of each side.
#[derive(Clone, Copy, Debug)]
pub struct LeastTimes([f64; 2]);

impl Default for LeastTimes {
    fn default() -> Self {
        Self([f64::INFINITY; 2])
    }
}
