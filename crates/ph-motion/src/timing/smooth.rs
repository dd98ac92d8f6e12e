//! A quick motion under a jerk limit, along any bend, by the barrier method.
//!
//! The squared speed `u` is a quadratic spline in distance, so the acceleration `u′/2` is continuous
//! and the jerk along the path is `√u u″/2`. The unknowns are the middle Bézier coefficients of its
//! spans; the first and last are the squared end speeds. On each span the limits are imposed at the
//! Bézier points, whose hull holds the whole span, and the cost is a bound on its time. Every
//! iterate keeps the limits strictly. The jerk limit is not convex in `u`, so
//! the result is a local optimum.
//!
//! From rest `u` grows as the 4/3 power of the distance, which is no polynomial. A span that starts
//! or ends at rest has constant jerk instead.

use ph_numerics::{Chain, Real, Terms, centre, is_strictly_feasible};

use super::axis_spans::AxisSpan;
use super::grid::Span;
use super::limits::{Fault, Scaled};
use super::phase::{PathState, Phase, TimedPhase};
use super::sweep::reach;

/// The weights of the barrier, in steps small enough for a few Newton steps each. The last costs a
/// few times its value as a share of the time.
const BARRIERS: [f64; 4] = [0.1, 0.03, 0.01, 0.003];
/// The axes put several times as many inequalities on a span, so their barrier goes on to these.
const AXIS_BARRIERS: [f64; 3] = [1e-3, 3e-4, 1e-4];
/// The start is slowed by halving `u`. This many halvings outweigh any ratio of two scaled limits.
const MAX_HALVINGS: usize = 400;
/// The reward that draws an end speed to its goal grows by this factor between centrings.
const REWARD_GROWTH: f64 = 5.0;
/// At this reward an end is within a millionth of the most that it can be, so its goal is beyond it.
const MAX_REWARD: f64 = 1e6;
/// Constant jerk from rest ends with `u = 1.5 a s`, as if the span were that much wider.
const REST_WIDENING: f64 = 1.5;
/// It takes three times as long as its end speed would, and its jerk is `v a / 3s`.
const REST_SLOWNESS: f64 = 3.0;

/// One span in terms of the unknowns.
pub struct Controls<N> {
    /// The Bézier coefficients of the squared speed. For a span at rest all are of its moving end.
    pub squares: [N; 3],
    /// The same for the acceleration along the path.
    pub accelerations: [N; 3],
    /// The jerk along the path divided by the speed.
    pub stiffness: N,
}

/// What a span's link needs beside its curvature.
#[derive(Clone, Copy)]
struct Link {
    /// The reciprocal of the sum of its width and the next's.
    joint: f64,
    /// The most that its unknown can be.
    cap: f64,
    /// The most that `u` can be at its end, or infinity if the unknowns' caps imply that.
    end_cap: f64,
}

/// The motion over one section.
pub struct Problem<'a> {
    spans: &'a [Span],
    /// Empty if the axes have no limits.
    axis_spans: Vec<AxisSpan>,
    links: Vec<Link>,
    limits: Scaled,
    /// Whether each end speed is at its goal. Until then it is an unknown with a reward.
    is_pinned: [bool; 2],
    reward: f64,
}

impl<'a> Problem<'a> {
    /// There must be at least three `spans`.
    pub fn new(
        spans: &'a [Span],
        axis_spans: Vec<AxisSpan>,
        limits: Scaled,
    ) -> Result<Self, Fault> {
        let is_pinned = limits.ends.map(|speed| speed == 0.0);
        let mut problem =
            Self { spans, axis_spans, links: Vec::new(), limits, is_pinned, reward: 1.0 };
        for index in [0, spans.len() - 1] {
            if problem.is_at_rest(index) && limits.axes.is_some() {
                problem.axis_spans[index].make_unsigned();
            }
        }
        for (end, index) in [0, spans.len() - 1].into_iter().enumerate() {
            let caps = problem.caps(index);
            let highest = caps[end].min(0.5 * (caps[0] + caps[1]));
            if limits.ends[end].powi(2) > highest {
                return Err(too_fast(end, highest));
            }
        }
        problem.links = (0..spans.len()).map(|index| problem.new_link(index)).collect();
        Ok(problem)
    }

    /// The phases of the motion. `report` is told the share of the work that is done.
    pub fn solve(
        mut self,
        mut report: impl FnMut(f64) -> Result<(), Fault>,
    ) -> Result<Vec<TimedPhase>, Fault> {
        let mut unknowns = self.feasible_start()?;
        while self.is_pinned != [true; 2] {
            centre(&self, &mut unknowns, BARRIERS[0]);
            self.pin(&mut unknowns);
            self.reward *= REWARD_GROWTH;
            if self.reward > MAX_REWARD && self.is_pinned != [true; 2] {
                let end = usize::from(self.is_pinned[0]);
                return Err(too_fast(end, unknowns[end * (unknowns.len() - 1)]));
            }
        }
        let extra = if self.limits.axes.is_some() { &AXIS_BARRIERS[..] } else { &[] };
        let barriers = [&BARRIERS, extra].concat();
        for (done, &barrier) in barriers.iter().enumerate() {
            report(done as f64 / barriers.len() as f64)?;
            // However a centring ends, its point keeps the limits.
            centre(&self, &mut unknowns, barrier);
        }
        Ok((0..unknowns.len()).map(|index| self.phase(&unknowns, index)).collect())
    }

    /// Which end of the motion a span is, if either.
    #[inline(always)]
    fn end(&self, index: usize) -> Option<usize> {
        [0, self.spans.len() - 1].iter().position(|&end| end == index)
    }

    #[inline(always)]
    fn is_at_rest(&self, index: usize) -> bool {
        self.end(index).is_some_and(|end| self.limits.ends[end] == 0.0)
    }

    #[inline(always)]
    fn width(&self, index: usize) -> f64 {
        self.spans[index].width * if self.is_at_rest(index) { REST_WIDENING } else { 1.0 }
    }

    /// The most that the squared speed can be at the two ends of a span.
    fn caps(&self, index: usize) -> [f64; 2] {
        let of_axes = self.axis_spans.get(index).map_or([f64::INFINITY; 2], |span| span.caps);
        of_axes.map(|cap| cap.min(self.spans[index].ceiling))
    }

    fn new_link(&self, index: usize) -> Link {
        let cap = |index: usize| match (self.end(index), self.caps(index)) {
            (Some(end), _) => self.limits.ends[end].powi(2),
            (None, [start, end]) => 0.5 * (start + end),
        };
        let next = (index + 1).min(self.spans.len() - 1);
        let end_cap = self.caps(index)[1].min(self.caps(next)[0]);
        let is_implied = next == index || end_cap >= cap(index).max(cap(next));
        Link {
            joint: (self.width(index) + self.width(next)).recip(),
            cap: cap(index),
            end_cap: if is_implied { f64::INFINITY } else { end_cap },
        }
    }

    #[inline(always)]
    fn controls<N: Real>(&self, index: usize, [before, own, after]: [N; 3]) -> Controls<N> {
        let (level, width) = (own * 0.0, self.width(index));
        let first = if index > 0 { (own - before) * self.links[index - 1].joint } else { level };
        let is_last = index + 1 == self.spans.len();
        let last = if is_last { level } else { (after - own) * self.links[index].joint };
        let squares = [own - first * width, own, own + last * width];
        let stiffness = (last - first) * self.spans[index].width.recip();
        if self.is_at_rest(index) {
            let (square, acceleration) =
                if is_last { (squares[0], first) } else { (squares[2], last) };
            let stiffness = stiffness * REST_SLOWNESS.recip();
            return Controls { squares: [square; 3], accelerations: [acceleration; 3], stiffness };
        }
        Controls { squares, accelerations: [first, (first + last) * 0.5, last], stiffness }
    }

    /// The motion with no jerk limit, slowed until it keeps every limit.
    fn feasible_start(&self) -> Result<Vec<f64>, Fault> {
        let count = self.spans.len();
        let axes = |index: usize| self.axis_spans.get(index).zip(self.limits.axes.as_ref());
        let steady = |index: usize| {
            let of_axes =
                axes(index).map_or(f64::INFINITY, |(span, limits)| span.steady_square(limits));
            self.links[index].cap.min(self.spans[index].curvature.recip()).min(of_axes)
        };
        let mut unknowns: Vec<f64> = (0..count).map(steady).collect();
        let forwards = (1..count).map(|k| [k - 1, k]);
        for [from, to] in forwards.chain((1..count).rev().map(|k| [k, k - 1])) {
            let Span { width, curvature, .. } = self.spans[to];
            let rate = axes(to).map_or(1.0, |(span, limits)| span.acceleration(limits).min(1.0));
            unknowns[to] = unknowns[to].min(reach(unknowns[from], rate * width, curvature));
        }
        for _ in 0..MAX_HALVINGS {
            unknowns.iter_mut().for_each(|unknown| *unknown *= 0.5);
            if is_strictly_feasible(self, &unknowns) {
                return Ok(unknowns);
            }
        }
        let sharpest = self.spans.iter().max_by(|a, b| a.curvature.total_cmp(&b.curvature));
        Err(Fault::Impassable { distance: sharpest.map_or(0.0, |span| span.start) })
    }

    /// Puts each end speed at its goal if the limits allow that jump.
    fn pin(&mut self, unknowns: &mut [f64]) {
        for (end, index) in [0, unknowns.len() - 1].into_iter().enumerate() {
            let (was_pinned, before) = (self.is_pinned[end], unknowns[index]);
            self.is_pinned[end] = true;
            unknowns[index] = self.links[index].cap;
            if !is_strictly_feasible(self, unknowns) {
                self.is_pinned[end] = was_pinned;
                unknowns[index] = before;
            }
        }
    }

    fn phase(&self, unknowns: &[f64], index: usize) -> TimedPhase {
        let around = [index.saturating_sub(1), index, (index + 1).min(unknowns.len() - 1)];
        let Controls { squares, accelerations, stiffness } =
            self.controls(index, around.map(|k| unknowns[k]));
        let Span { start: distance, width, .. } = self.spans[index];
        let [first, _, last] = squares.map(f64::sqrt);
        let start = PathState { distance, speed: first, acceleration: accelerations[0], jerk: 0.0 };
        if self.is_at_rest(index) {
            let start =
                if index == 0 { PathState { distance, ..PathState::default() } } else { start };
            let phase =
                Phase { start: PathState { jerk: stiffness * first, ..start }, stiffness: 0.0 };
            return TimedPhase { phase, duration: REST_SLOWNESS * width / first };
        }
        // From tanh(√c T / 2) / √c = width / (first + last), with c the stiffness.
        let half_time = width / (first + last);
        let x = stiffness.abs().sqrt() * half_time;
        let stretch = if x == 0.0 {
            1.0
        } else if stiffness > 0.0 {
            x.atanh() / x
        } else {
            x.atan() / x
        };
        TimedPhase { phase: Phase { start, stiffness }, duration: 2.0 * half_time * stretch }
    }
}

impl Chain for Problem<'_> {
    #[inline(always)]
    fn link<T: Terms>(&self, index: usize, unknowns: [T::Number; 3], terms: &mut T) {
        let (span, link) = (&self.spans[index], &self.links[index]);
        let controls = self.controls(index, unknowns);
        if !self.is_fixed(index) {
            terms.keep_positive(unknowns[1] * -link.cap.recip() + 1.0);
        }
        if link.end_cap.is_finite() {
            terms.keep_positive(controls.squares[2] * -link.end_cap.recip() + 1.0);
        }
        // The slowness 1 / √u is convex, so its mean over the Bézier points bounds the time.
        let (points, slowness) =
            if self.is_at_rest(index) { (1, REST_SLOWNESS) } else { (3, 1.0 / 3.0) };
        let used = self.limits.jerk.map(|jerk| controls.stiffness * jerk.recip());
        for point in 0..points {
            let square = controls.squares[point];
            let (speed, inverse) = (square.value().sqrt(), square.value().recip());
            let time = slowness * span.width * speed * inverse;
            terms.add_cost(square, [time, -0.5 * time * inverse, 0.75 * time * inverse * inverse]);
            terms.keep_in_disc(controls.accelerations[point], square * span.curvature);
            if let Some(used) = used {
                terms.keep_within_one(used * square.chain(speed, 0.5 * speed * inverse));
            }
        }
        if let Some(limits) = &self.limits.axes {
            self.axis_spans[index].constrain(&controls, limits, terms);
        }
    }

    #[inline(always)]
    fn is_fixed(&self, index: usize) -> bool {
        self.end(index).is_some_and(|end| self.is_pinned[end])
    }

    #[inline(always)]
    fn reward(&self, index: usize) -> f64 {
        match self.end(index) {
            Some(end) if !self.is_pinned[end] => self.reward / self.links[index].cap,
            _ => 0.0,
        }
    }
}

/// The fault for an `end` whose squared speed can be no more than `square`.
pub fn too_fast(end: usize, square: f64) -> Fault {
    let highest = square.sqrt();
    if end == 0 { Fault::StartTooFast { highest } } else { Fault::EndTooFast { highest } }
}
