//! Choosing free parameters by length or energy.

use std::f64::consts::{PI, TAU};
use std::ops::RangeInclusive;

use ph_numerics::{Minimum, check_range, local_minima, minimize};

use crate::Error;

/// The range searched. Unlike a `RangeInclusive`, it is `Copy`.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Interval {
    least: f64,
    greatest: f64,
}

/// An integral along a curve, by which interpolants are compared (Farouki et al. 2008, eq. 89).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// The length.
    Length,
    /// `∫ κ² ds`, the energy of a rotation-minimizing frame. It is the best guide to fairness.
    BendingEnergy,
    /// `∫ (κ² + τ²) ds`, the energy of the Frenet frame.
    FrenetEnergy,
}

/// What [`SpatialHermite::best_biarcs`](crate::SpatialHermite::best_biarcs) and
/// [`SpatialHermite::best_trigs`](crate::SpatialHermite::best_trigs) minimise, and what they may vary.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Search {
    pub(crate) measure: Measure,
    range: Option<Interval>,
    free_angles: bool,
}

/// A local minimum found by a [`Search`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Optimum<C> {
    /// The interpolant.
    pub curve: C,
    /// Its joint, if it is a biarc, or its shape parameter.
    pub parameter: f64,
    /// The angle of its pre-image at the start, in radians.
    pub start_angle: f64,
    /// The angle at the end.
    pub end_angle: f64,
    /// Its measure.
    pub value: f64,
    /// Whether it lies at an end of the range searched, so that a wider range would do better.
    pub on_boundary: bool,
}

/// The joint or shape parameter, and the two end angles.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice {
    pub parameter: f64,
    pub angles: [f64; 2],
}

impl Search {
    /// A search for the least `measure` that varies nothing yet.
    pub fn new(measure: Measure) -> Self {
        Self { measure, range: None, free_angles: false }
    }

    /// Varies the joint of a biarc, or the shape parameter of a trigonometric curve, in this range.
    pub fn range(self, range: RangeInclusive<f64>) -> Self {
        let (least, greatest) = range.into_inner();
        Self { range: Some(Interval { least, greatest }), ..self }
    }

    /// Varies both end angles too. Planar data may then give a curve that leaves their plane.
    ///
    /// The search refines the six best minima of a grid in steps of 30°, so it can miss a narrow one.
    pub fn free_angles(self) -> Self {
        Self { free_angles: true, ..self }
    }

    /// The local minima, best first, among the curves that `build` makes. Whatever the search does
    /// not vary is taken from `fixed`.
    pub(crate) fn run<C>(
        &self,
        fixed: Choice,
        build: impl Fn(Choice) -> Result<C, Error>,
        measure: impl Fn(&C) -> Result<f64, Error>,
    ) -> Result<Vec<Optimum<C>>, Error> {
        let range =
            self.range.unwrap_or(Interval { least: fixed.parameter, greatest: fixed.parameter });
        for parameter in [range.least, range.greatest] {
            build(Choice { parameter, ..fixed })?;
        }
        check_range("end of the range", range.greatest, range.least..)?;
        let cost = |choice: Choice| {
            build(choice).and_then(|curve| measure(&curve)).unwrap_or(f64::INFINITY)
        };
        let mut minima = if self.free_angles {
            self.over_angles(range, &cost)
        } else {
            let choice = |parameter: f64| Choice { parameter, ..fixed };
            local_minima(|x| cost(choice(x)), range.least, range.greatest, range.steps(96))
                .map(|least| Minimum { at: choice(least.at), value: least.value })
                .collect()
        };
        // Rounding can stop a search a hair short of the bound towards which the value falls.
        for least in &mut minima {
            let near = |bound: &f64| {
                (least.at.parameter - bound).abs() <= 1e-7 * (range.greatest - range.least)
            };
            if let Some(parameter) = [range.least, range.greatest].into_iter().find(near) {
                least.at.parameter = parameter;
                least.value = cost(least.at);
            }
        }
        minima.retain(|least| least.value.is_finite());
        minima.sort_by(|a, b| a.value.total_cmp(&b.value));
        // Several starts reach one minimum, and mirror images have one value.
        minima.dedup_by(|a, b| a.value - b.value <= 1e-9 * b.value && self.free_angles);
        if minima.is_empty() {
            return Err(Error::NotConverged);
        }
        let optimum = |Minimum { at, value }: Minimum<Choice>| {
            let on_boundary =
                self.range.is_some() && [range.least, range.greatest].contains(&at.parameter);
            let Choice { parameter, angles: [start_angle, end_angle] } = at;
            Ok(Optimum { curve: build(at)?, parameter, start_angle, end_angle, value, on_boundary })
        };
        minima.into_iter().map(optimum).collect()
    }

    /// Refines the best local minima of a grid over the parameter and the angles.
    fn over_angles(&self, range: Interval, cost: &dyn Fn(Choice) -> f64) -> Vec<Minimum<Choice>> {
        const TURN: usize = 12;
        const STARTS: usize = 6;
        let steps = range.steps(18);
        // The length depends on the difference of the angles alone.
        let end_steps = if self.measure == Measure::Length { 1 } else { TURN };
        let choice = |[x, start, end]: [f64; 3]| {
            // The cosine folds back at the bounds. A clamp would leave a plateau that traps a simplex.
            let share = if steps == 0 { 0.0 } else { 0.5 - 0.5 * (PI * x / steps as f64).cos() };
            let parameter = range.least * (1.0 - share) + range.greatest * share;
            let angles = [start, if end_steps == 1 { 0.0 } else { end }];
            Choice { parameter, angles: angles.map(|k| (k * TAU / TURN as f64).rem_euclid(TAU)) }
        };
        let node =
            |index: usize| [index / end_steps / TURN, index / end_steps % TURN, index % end_steps];
        let place = |index: usize| node(index).map(|k| k as f64);
        let grid: Vec<f64> =
            (0..(steps + 1) * TURN * end_steps).map(|index| cost(choice(place(index)))).collect();
        let is_lowest = |&index: &usize| {
            let [i, j, k] = node(index);
            let along = [i.saturating_sub(1), steps.min(i + 1)].map(|i| [i, j, k]);
            let around =
                [1, TURN - 1].map(|d| [[i, (j + d) % TURN, k], [i, j, (k + d) % end_steps]]);
            (along.iter().chain(around.as_flattened()))
                .all(|[i, j, k]| grid[index] <= grid[(i * TURN + j) * end_steps + k])
        };
        let mut starts: Vec<usize> = (0..grid.len()).filter(is_lowest).collect();
        starts.sort_by(|&a, &b| grid[a].total_cmp(&grid[b]));
        let refined = |index: usize| {
            let least = minimize(|at| cost(choice(at)), place(index), 0.5);
            Minimum { at: choice(least.at), value: least.value }
        };
        starts.into_iter().take(STARTS).map(refined).collect()
    }
}

impl Interval {
    /// The number of steps in which to scan the range.
    fn steps(self, count: usize) -> usize {
        if self.least < self.greatest { count } else { 0 }
    }
}
