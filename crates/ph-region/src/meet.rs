//! Where two spans meet.
//!
//! Both are graphs over the bisector of their axes, so their crossings are the zeros of one function:
//! the difference in height. It is monotone unless the spans can be parallel, and is then scanned,
//! with its extrema refined. The cost does not depend on how close the spans run, and a sign counts
//! only above the noise, so spans that coincide have no crossings at all.

use ph_bezier::DVec2;
use ph_numerics::root_in_bracket;

use crate::span::Span;

/// The difference in height is taken to have at most one extremum in each of this many steps.
const SCAN_STEPS: usize = 8;
/// At the end of a span there is no change of sign to see, so an angle above this makes a crossing.
const LEAST_ANGLE: f64 = 1e-7;
/// Newton's method settles a plain crossing in this many steps. Brent's takes the others.
const NEWTON_STEPS: usize = 5;
/// A crossing is settled when the height is this share of the noise.
const SETTLED: f64 = 0.25;

/// What the first span does at the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Passage {
    /// They are tangent. They may also cross, which is then reported as well.
    Touch,
    ToLeft,
    ToRight,
}

impl Passage {
    /// What the second span does at the first.
    pub fn of_second(self) -> Self {
        match self {
            Self::Touch => Self::Touch,
            Self::ToLeft => Self::ToRight,
            Self::ToRight => Self::ToLeft,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Meeting {
    pub shares: [f64; 2],
    pub passage: Passage,
}

/// The first span seen from the second, at one abscissa.
#[derive(Clone, Copy)]
struct Gap {
    x: f64,
    height: f64,
    slope: f64,
    shares: [f64; 2],
}

struct Graphs<'a> {
    spans: [&'a Span; 2],
    axis: DVec2,
}

impl Graphs<'_> {
    fn gap(&self, x: f64) -> Gap {
        let mut gap = Gap { x, height: 0.0, slope: 0.0, shares: [0.0; 2] };
        for (index, sign) in [1.0, -1.0].into_iter().enumerate() {
            let (share, sample) = self.spans[index].over(self.axis, x);
            let slope = self.axis.perp_dot(sample.tangent) / self.axis.dot(sample.tangent);
            let short = x - self.axis.dot(sample.point);
            gap.height += sign * (self.axis.perp_dot(sample.point) + slope * short);
            gap.slope += sign * slope;
            gap.shares[index] = share;
        }
        gap
    }

    /// The crossing between two gaps of opposite sign.
    fn crossing(&self, from: Gap, to: Gap, noise: f64) -> Gap {
        let linear = from.x + (to.x - from.x) * (from.height / (from.height - to.height));
        if self.spans.iter().all(|span| span.is_straight()) {
            return self.gap(linear);
        }
        let mut gap = self.gap(linear);
        for _ in 0..NEWTON_STEPS {
            let x = gap.x - gap.height / gap.slope;
            if gap.height.abs() <= SETTLED * noise {
                return gap;
            } else if !(from.x..=to.x).contains(&x) {
                break;
            }
            gap = self.gap(x);
        }
        self.gap(root_in_bracket(|x| self.gap(x).height, from.x, to.x).unwrap_or(linear))
    }

    /// The extremum between two gaps, if there is one that may hide a crossing or a touch.
    fn extremum(&self, from: Gap, to: Gap, noise: f64) -> Option<Gap> {
        let swing = (to.x - from.x) * (from.slope - to.slope).abs();
        let matters = swing > noise && from.height.abs().min(to.height.abs()) <= swing;
        if !(matters && from.slope * to.slope < 0.0) {
            return None;
        }
        root_in_bracket(|x| self.gap(x).slope, from.x, to.x).map(|x| self.gap(x))
    }
}

/// Reports where the spans meet, given the `noise` in their points. A meeting at the end of a span is
/// reported for its neighbour too.
pub(crate) fn meet(first: &Span, second: &Span, noise: f64, mut report: impl FnMut(Meeting)) {
    let sense = first.cone.axis.dot(second.cone.axis).signum();
    let axis = (first.cone.axis + second.cone.axis * sense).normalize();
    let graphs = Graphs { spans: [first, second], axis };
    let ([a, b], [c, d]) =
        (first.ends.map(|end| end.dot(axis)), second.ends.map(|end| end.dot(axis)));
    let (low, high) = (a.max(c.min(d)), b.min(c.max(d)));
    if low > high + noise {
        return;
    }
    let is_curved = !(first.is_straight() && second.is_straight());
    let steps = match high - low > noise {
        true if is_curved && first.cone.may_be_parallel(second.cone) => SCAN_STEPS,
        true => 1,
        false => 0,
    };

    let passage = |rise: f64| if rise * sense < 0.0 { Passage::ToRight } else { Passage::ToLeft };
    let mut last_clear: Option<Gap> = None;
    let mut examine = |gap: Gap, is_end: bool| {
        if gap.height.abs() <= noise {
            let crosses = is_end && gap.slope.abs() > LEAST_ANGLE;
            let passage = if crosses { passage(gap.slope) } else { Passage::Touch };
            report(Meeting { shares: gap.shares, passage });
        } else if let Some(before) = last_clear.replace(gap)
            && (before.height < 0.0) != (gap.height < 0.0)
        {
            let shares = graphs.crossing(before, gap, noise).shares;
            report(Meeting { shares, passage: passage(gap.height) });
        }
    };
    let mut before = graphs.gap(low);
    examine(before, true);
    for step in 1..=steps {
        let share = step as f64 / steps as f64;
        let gap = graphs.gap(low * (1.0 - share) + high * share);
        if let Some(extremum) = graphs.extremum(before, gap, noise) {
            examine(extremum, false);
        }
        examine(gap, step == steps);
        before = gap;
    }
}
