//! Arc length and its inverse, against kurbo.

use kurbo::ParamCurveArclen;
use ph_bezier::{DVec2, DistanceTable, PlanarCurve};

use crate::baselines::{ACCURACY, SLACK};
use crate::oracle::{Oracle, greatest};
use crate::workloads::{HermiteSet, Random};
use crate::{Comparison, Side};

const QUERIES: usize = 8192;

pub fn total(set: &HermiteSet) -> Comparison {
    let (quintics, cubics) = (set.quintics(), set.cubics());
    let ours = quintics.iter().map(Oracle::of_ph).collect();
    let theirs = cubics.iter().map(Oracle::of_cubic).collect();
    Comparison {
        items: HermiteSet::SEGMENTS,
        ours: lengths(quintics, ours, PlanarCurve::length, ACCURACY),
        baseline: lengths(cubics, theirs, |cubic| cubic.arclen(ACCURACY), SLACK * ACCURACY),
    }
}

fn lengths<C: 'static>(
    curves: Vec<C>,
    oracles: Vec<Oracle<DVec2>>,
    length: impl Fn(&C) -> f64 + 'static,
    limit: f64,
) -> Side {
    Side::new(
        vec![0.0; curves.len()],
        move |found| found.iter_mut().zip(&curves).for_each(|(slot, curve)| *slot = length(curve)),
        move |found| greatest(found.iter().zip(&oracles).map(|(s, oracle)| s - oracle.length())),
        limit,
    )
}

/// With a [`DistanceTable`] for each curve, built beforehand.
pub fn inverse_prepared(set: &HermiteSet) -> Comparison {
    inverse(set, DistanceTable::new, DistanceTable::parameter_at)
}

pub fn inverse_unprepared(set: &HermiteSet) -> Comparison {
    inverse(set, PlanarCurve::clone, PlanarCurve::parameter_at)
}

fn inverse<C: 'static>(
    set: &HermiteSet,
    prepare: impl Fn(&PlanarCurve) -> C,
    parameter_at: impl Fn(&C, f64) -> f64 + 'static,
) -> Comparison {
    let (quintics, cubics) = (set.quintics(), set.cubics());
    let ours = quintics.iter().map(Oracle::of_ph).collect();
    let theirs = cubics.iter().map(Oracle::of_cubic).collect();
    Comparison {
        items: QUERIES,
        ours: parameters(quintics.iter().map(prepare).collect(), ours, parameter_at, ACCURACY),
        baseline: parameters(cubics, theirs, |c, s| c.inv_arclen(s, ACCURACY), SLACK * ACCURACY),
    }
}

struct Query {
    curve: usize,
    distance: f64,
}

/// Each query goes to the next curve. Both sides get the same fractions of their own lengths.
fn parameters<C: 'static>(
    curves: Vec<C>,
    oracles: Vec<Oracle<DVec2>>,
    parameter_at: impl Fn(&C, f64) -> f64 + 'static,
    limit: f64,
) -> Side {
    let lengths: Vec<f64> = oracles.iter().map(Oracle::length).collect();
    let queries = || -> Vec<Query> {
        let mut random = Random::new(3);
        let query = |(curve, &length)| Query { curve, distance: random.uniform(0.0..length) };
        lengths.iter().enumerate().cycle().take(QUERIES).map(query).collect()
    };
    let (timed, checked) = (queries(), queries());
    Side::new(
        vec![0.0; QUERIES],
        move |found| {
            for (slot, query) in found.iter_mut().zip(&timed) {
                *slot = parameter_at(&curves[query.curve], query.distance);
            }
        },
        move |found| {
            let reached = |query: &Query, t: f64| oracles[query.curve].length_between(0.0, t);
            greatest(
                found.iter().zip(&checked).map(|(&t, query)| reached(query, t) - query.distance),
            )
        },
        limit,
    )
}
