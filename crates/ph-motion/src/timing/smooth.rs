//! A quick motion under a jerk limit, along any bend, by an interior-point method.
//!
//! The squared speed `u` is a quadratic spline in distance, so the acceleration `u′/2` is continuous
//! and the jerk is `√u u″/2`. On each span the limits are imposed at the three Bézier points, whose
//! hull holds the whole span. Every iterate keeps them strictly, and a Newton step is pentadiagonal.

use ph_numerics::BandedSolver;

use super::grid::Span;
use super::limits::{Scaled, TooFast};
use super::phase::{Along, Phase, Schedule};
use super::quickest::reach;

/// The weights of the barrier. The last costs a few times its value as a share of the time.
const BARRIERS: [f64; 4] = [0.1, 0.03, 0.01, 0.003];
const MAX_STEPS: usize = 100;

/// A linear function of the unknowns of the span before, this span and the span after.
type Form = [f64; 3];

/// The squared speed and the acceleration at a Bézier point.
#[derive(Clone, Copy)]
struct Control {
    square: Form,
    acceleration: Form,
}

/// One span in terms of the unknowns.
struct Local {
    controls: [Control; 3],
    /// The jerk divided by the speed.
    stiffness: Form,
    values: [f64; 3],
    /// The share of the span's width that each control's slowness counts for.
    shares: [f64; 3],
}

struct Cost {
    /// An upper bound on the span's time.
    time: f64,
    /// The product of its distances from each limit.
    slack: f64,
}

#[derive(Clone, Copy, Default)]
struct Derivatives {
    gradient: Form,
    hessian: [Form; 3],
}

impl Derivatives {
    /// Adds a term with these first and second derivatives along `form`.
    #[inline]
    fn add(&mut self, form: Form, first: f64, second: f64) {
        for i in 0..3 {
            self.gradient[i] += first * form[i];
            self.hessian[i] =
                std::array::from_fn(|j| self.hessian[i][j] + second * form[i] * form[j]);
        }
    }
}

fn dot(a: Form, b: Form) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn mix(a: Form, x: f64, b: Form, y: f64) -> Form {
    std::array::from_fn(|k| a[k] * x + b[k] * y)
}

/// The unknowns are the middle Bézier coefficients of `u`. The first and last are the squared end
/// speeds. From rest `u` is no polynomial, and that span has constant jerk instead.
struct Problem<'a> {
    spans: &'a [Span],
    limits: Scaled,
    jerk: f64,
    /// Whether each end speed is at its goal. Until then it is a free unknown, and is pulled there.
    pinned: [bool; 2],
    pull: f64,
}

/// Appends the motion over `spans`, of which there are at least three.
pub fn schedule(
    spans: &[Span],
    limits: Scaled,
    jerk: f64,
    schedule: &mut Schedule,
) -> Result<(), TooFast> {
    let mut problem =
        Problem { spans, limits, jerk, pinned: limits.ends.map(|speed| speed == 0.0), pull: 1.0 };
    let mut unknowns = problem.feasible_start();
    while problem.pinned != [true; 2] {
        problem.centre(&mut unknowns, BARRIERS[0]);
        problem.pin(&mut unknowns);
        problem.pull *= 5.0;
        if problem.pull > 1e6 && problem.pinned != [true; 2] {
            let highest = [unknowns[0], unknowns[spans.len() - 1]].map(f64::sqrt);
            return Err(if problem.pinned[0] {
                TooFast::End { highest: highest[1] }
            } else {
                TooFast::Start { highest: highest[0] }
            });
        }
    }
    for barrier in BARRIERS {
        problem.centre(&mut unknowns, barrier);
    }
    (0..spans.len()).for_each(|index| problem.push_phase(&unknowns, index, schedule));
    Ok(())
}

impl Problem<'_> {
    /// Which end of the motion a span is, if either.
    fn end(&self, index: usize) -> Option<usize> {
        [0, self.spans.len() - 1].iter().position(|&end| end == index)
    }

    fn is_at_rest(&self, index: usize) -> bool {
        self.end(index).is_some_and(|end| self.limits.ends[end] == 0.0)
    }

    fn is_pinned(&self, index: usize) -> bool {
        self.end(index).is_some_and(|end| self.pinned[end])
    }

    fn cap(&self, index: usize) -> f64 {
        self.end(index).map_or(self.limits.speed, |end| self.limits.ends[end]).powi(2)
    }

    #[inline]
    fn local(&self, unknowns: &[f64], index: usize) -> Local {
        const MIDDLE: Form = [0.0, 1.0, 0.0];
        // Constant jerk from rest ends with u = 1.5 a s, as if the span were that much wider.
        let width =
            |index: usize| self.spans[index].width * if self.is_at_rest(index) { 1.5 } else { 1.0 };
        let boundary = |other: usize, form: Form, sign: f64| match unknowns.get(other) {
            Some(_) => {
                let scale = (width(index) + width(other)).recip();
                Control {
                    square: mix(MIDDLE, width(other) * scale, form, width(index) * scale),
                    acceleration: mix(MIDDLE, -sign * scale, form, sign * scale),
                }
            }
            None => Control { square: MIDDLE, acceleration: [0.0; 3] },
        };
        let (start, end) = (
            boundary(index.wrapping_sub(1), [1.0, 0.0, 0.0], -1.0),
            boundary(index + 1, [0.0, 0.0, 1.0], 1.0),
        );
        let middle = Control {
            square: MIDDLE,
            acceleration: mix(start.acceleration, 0.5, end.acceleration, 0.5),
        };
        let (shares, run) = match (self.is_at_rest(index), index) {
            (false, _) => ([1.0 / 3.0; 3], self.spans[index].width),
            (true, 0) => ([0.0, 0.0, 3.0], 3.0 * self.spans[index].width),
            (true, _) => ([3.0, 0.0, 0.0], 3.0 * self.spans[index].width),
        };
        let values = [index.wrapping_sub(1), index, index + 1]
            .map(|k| unknowns.get(k).copied().unwrap_or(0.0));
        Local {
            controls: [start, middle, end],
            stiffness: mix(end.acceleration, run.recip(), start.acceleration, -run.recip()),
            values,
            shares,
        }
    }

    /// `None` outside the limits.
    #[inline]
    fn cost(&self, unknowns: &[f64], index: usize) -> Option<Cost> {
        let (local, span) = (self.local(unknowns, index), self.spans[index]);
        let stiffness = dot(local.stiffness, local.values) / self.jerk;
        let (mut time, mut slack) = (
            0.0,
            if self.is_pinned(index) { 1.0 } else { 1.0 - unknowns[index] / self.cap(index) },
        );
        for (control, share) in
            local.controls.iter().zip(local.shares).filter(|&(_, share)| share > 0.0)
        {
            let (square, acceleration) =
                (dot(control.square, local.values), dot(control.acceleration, local.values));
            let grip = 1.0 - acceleration * acceleration - (span.curvature * square).powi(2);
            let ease = 1.0 - stiffness * stiffness * square;
            if !(square > 0.0 && grip > 0.0 && ease > 0.0) {
                return None;
            }
            time += share * span.width / square.sqrt();
            slack *= grip * ease;
        }
        (slack > 0.0).then_some(Cost { time, slack })
    }

    /// The derivatives of `time − weight · ln(slack)`, with the concave parts left out.
    #[inline]
    fn derivatives(&self, unknowns: &[f64], index: usize, weight: f64) -> Derivatives {
        let (local, span, mut sum) =
            (self.local(unknowns, index), self.spans[index], Derivatives::default());
        let stiffness = dot(local.stiffness, local.values) / self.jerk;
        if !self.is_pinned(index) {
            let inverse = (self.cap(index) - unknowns[index]).recip();
            sum.add(
                [0.0, 1.0, 0.0],
                weight * (inverse - self.pull_on(index)),
                weight * inverse * inverse,
            );
        }
        for (control, share) in
            local.controls.iter().zip(local.shares).filter(|&(_, share)| share > 0.0)
        {
            let (square, acceleration) =
                (dot(control.square, local.values), dot(control.acceleration, local.values));
            let (speed, inverse) = (square.sqrt(), square.recip());
            let time = share * span.width * speed * inverse;

            let bend = span.curvature * span.curvature;
            let grip = 2.0 / (1.0 - acceleration * acceleration - bend * square * square);
            sum.add(
                control.square,
                -0.5 * time * inverse,
                0.75 * time * inverse * inverse + weight * grip * bend,
            );
            sum.add(control.acceleration, 0.0, weight * grip);
            sum.add(
                mix(
                    control.acceleration,
                    acceleration * grip,
                    control.square,
                    bend * square * grip,
                ),
                weight,
                weight,
            );

            // The jerk as a share of its limit, which stays between −1 and 1.
            let used = stiffness * speed;
            let ease = 2.0 / (1.0 - used * used);
            let form =
                mix(local.stiffness, speed / self.jerk, control.square, 0.5 * used * inverse);
            sum.add(form, weight * used * ease, weight * ease * (1.0 + used * used * ease));
        }
        sum
    }

    fn pull_on(&self, index: usize) -> f64 {
        if self.end(index).is_some() && !self.is_pinned(index) {
            self.pull / self.cap(index)
        } else {
            0.0
        }
    }

    fn is_feasible(&self, unknowns: &[f64]) -> bool {
        (0..unknowns.len()).all(|index| self.cost(unknowns, index).is_some())
    }

    /// The motion with no jerk limit, slowed until it keeps every limit.
    fn feasible_start(&self) -> Vec<f64> {
        let count = self.spans.len();
        let mut unknowns: Vec<f64> = (0..count)
            .map(|index| self.cap(index).min(self.spans[index].curvature.recip()))
            .collect();
        for [from, to] in (1..count).map(|k| [k - 1, k]).chain((1..count).rev().map(|k| [k, k - 1]))
        {
            unknowns[to] = unknowns[to].min(reach(
                unknowns[from],
                self.spans[to].width,
                self.spans[to].curvature,
            ));
        }
        for _ in 0..400 {
            unknowns.iter_mut().for_each(|unknown| *unknown *= 0.5);
            if self.is_feasible(&unknowns) {
                break;
            }
        }
        unknowns
    }

    /// Puts each end speed at its goal if the limits allow that jump.
    fn pin(&mut self, unknowns: &mut [f64]) {
        for (end, index) in [0, unknowns.len() - 1].into_iter().enumerate() {
            let before = (self.pinned[end], unknowns[index]);
            (self.pinned[end], unknowns[index]) = (true, self.cap(index));
            if !self.is_feasible(unknowns) {
                (self.pinned[end], unknowns[index]) = before;
            }
        }
    }

    /// Newton's method on the time plus the barrier. Each span's barrier is weighted by its own
    /// time, so the spacing of the spans does not matter.
    fn centre(&self, unknowns: &mut Vec<f64>, barrier: f64) {
        let count = unknowns.len();
        let (mut solver, mut trial, mut length) =
            (BandedSolver::<f64, f64>::default(), unknowns.clone(), 1.0_f64);
        let (mut weights, mut gradient) = (vec![0.0; count], vec![0.0; count]);
        for _ in 0..MAX_STEPS {
            let Some(costs) =
                (0..count).map(|index| self.cost(unknowns, index)).collect::<Option<Vec<_>>>()
            else {
                return;
            };
            // A span with almost no weight would be pressed against its limits, and block every step.
            let floor = 0.1 * costs.iter().map(|cost| cost.time).sum::<f64>() / count as f64;
            let mut before = 0.0;
            for (index, Cost { time, slack }) in costs.into_iter().enumerate() {
                weights[index] = barrier * time.max(floor);
                before +=
                    time - weights[index] * (slack.ln() + self.pull_on(index) * unknowns[index]);
            }
            let of = |index: usize| {
                weights.get(index).map_or_else(Derivatives::default, |&weight| {
                    self.derivatives(unknowns, index, weight)
                })
            };
            let mut window = [Derivatives::default(), Derivatives::default(), of(0)];
            let step = solver.solve(count, &mut [0.0; 5], |index, row| {
                window = [window[1], window[2], of(index + 1)];
                gradient[index] = 0.0;
                for (k, span) in window.iter().enumerate().filter(|_| !self.is_pinned(index)) {
                    gradient[index] += span.gradient[2 - k];
                    row[k..]
                        .iter_mut()
                        .zip(span.hessian[2 - k])
                        .for_each(|(entry, part)| *entry += part);
                }
                row[2] += f64::from(self.is_pinned(index));
                -gradient[index]
            });
            let gain: f64 = step.iter().zip(&gradient).map(|(step, slope)| -step * slope).sum();
            let pulled = |index: usize| step[index].abs() * self.pull_on(index) > 0.1;
            if gain.is_nan()
                || (gain < 0.1 * weights.iter().sum::<f64>() && !pulled(0) && !pulled(count - 1))
            {
                return;
            }

            length = (4.0 * length).min(2.0);
            let improved = (0..50).any(|_| {
                length *= 0.5;
                trial
                    .iter_mut()
                    .zip(unknowns.iter().zip(&*step))
                    .for_each(|(trial, (x, step))| *trial = x + length * step);
                let term = |index: usize| {
                    let Cost { time, slack } = self.cost(&trial, index)?;
                    Some(time - weights[index] * (slack.ln() + self.pull_on(index) * trial[index]))
                };
                (0..count)
                    .map(term)
                    .sum::<Option<f64>>()
                    .is_some_and(|after| after <= before - 0.1 * length * gain)
            });
            if !improved {
                return;
            }
            std::mem::swap(unknowns, &mut trial);
        }
    }

    fn push_phase(&self, unknowns: &[f64], index: usize, schedule: &mut Schedule) {
        let (local, Span { start: distance, width, .. }) =
            (self.local(unknowns, index), self.spans[index]);
        let [first, _, last] =
            local.controls.map(|control| dot(control.square, local.values).sqrt());
        let start = Along {
            distance,
            speed: first,
            acceleration: dot(local.controls[0].acceleration, local.values),
            jerk: 0.0,
        };
        let stiffness = dot(local.stiffness, local.values);
        if self.is_at_rest(index) {
            let start = Along { jerk: stiffness * (first + last), ..start };
            return schedule.push(Phase { start, stiffness: 0.0 }, 3.0 * width / (first + last));
        }
        // From tanh(√c T / 2) / √c = width / (first + last), with c the stiffness.
        let plain = width / (first + last);
        let x = stiffness.abs().sqrt() * plain;
        let stretch = if x == 0.0 {
            1.0
        } else if stiffness > 0.0 {
            x.atanh() / x
        } else {
            x.atan() / x
        };
        schedule.push(Phase { start, stiffness }, 2.0 * plain * stretch);
    }
}
