//! Points at equal distances.

use ph_bezier::{DVec2, PlanarCurve};

use crate::baselines::{ACCURACY, CubicSpline, SLACK, Sampler, to_kurbo};
use crate::oracle::{Oracle, greatest, spacing_error};
use crate::workloads::{HermiteSet, track};
use crate::{Comparison, Side};

pub const DENSE: usize = 1000;
pub const TRACK_SEGMENTS: usize = 1000;

/// How much of the track is sampled, and how closely.
#[derive(Clone, Copy)]
pub struct Density {
    pub segments: usize,
    /// The samples on each, on average.
    each: usize,
}

pub const SPARSE: Density = Density { segments: TRACK_SEGMENTS, each: 4 };
pub const CROWDED: Density = Density { segments: HermiteSet::SEGMENTS, each: DENSE };

impl Density {
    pub fn items(self) -> usize {
        self.segments * self.each
    }
}

/// A thousand points on each curve, set-up included.
pub fn dense<S: Sampler>(set: &HermiteSet) -> Comparison {
    let (quintics, cubics) = (set.quintics(), set.cubics());
    let ours = quintics.iter().map(Oracle::of_ph).collect();
    let theirs = cubics.iter().map(Oracle::of_cubic).collect();
    let fill = |cubic: &_, points: &mut [DVec2]| {
        let sampler = S::new(cubic);
        sampler.fill(0.0, sampler.length() / (points.len() - 1) as f64, points);
    };
    Comparison {
        items: HermiteSet::SEGMENTS * DENSE,
        ours: each_curve(quintics, ours, PlanarCurve::fill_evenly, ACCURACY),
        baseline: each_curve(cubics, theirs, fill, SLACK * S::ACCURACY),
    }
}

fn each_curve<C: 'static>(
    curves: Vec<C>,
    oracles: Vec<Oracle<DVec2>>,
    fill: impl Fn(&C, &mut [DVec2]) + 'static,
    limit: f64,
) -> Side {
    Side::new(
        vec![DVec2::ZERO; curves.len() * DENSE],
        move |points| {
            curves.iter().zip(points.chunks_mut(DENSE)).for_each(|(curve, own)| fill(curve, own));
        },
        move |points| {
            let pairs = oracles.chunks(1).zip(points.chunks(DENSE));
            greatest(pairs.map(|(oracle, own)| spacing_error(oracle, own)))
        },
        limit,
    )
}

/// Four points a segment along a whole spline.
pub fn sparse<S: Sampler>() -> Comparison {
    let track = track::<DVec2>(TRACK_SEGMENTS + 1);
    let items = SPARSE.items();

    let path = ph_spline::interpolate(&track).expect("the track has a spline");
    let oracles: Vec<_> = path.segments().map(|curve| Oracle::of_ph(&curve)).collect();
    let ours = Side::new(
        vec![DVec2::ZERO; items],
        move |points| {
            path.evenly(points.len()).fill_points(points);
        },
        move |points| spacing_error(&oracles, points),
        ACCURACY,
    );
    Comparison { items, ours, baseline: along_cubics::<S>(SPARSE) }
}

/// Even points along the track's cubic spline. A path knows its running lengths, so this baseline
/// too has its lengths, or its tables, beforehand.
pub fn along_cubics<S: Sampler>(density: Density) -> Side {
    let spline = CubicSpline::new(&track::<DVec2>(density.segments + 1));
    let cubics = (0..density.segments).map(|index| to_kurbo(spline.segment(index)));
    let oracles: Vec<_> = cubics.clone().map(|cubic| Oracle::of_cubic(&cubic)).collect();
    let samplers: Vec<S> = cubics.map(|cubic| S::new(&cubic)).collect();
    let length = samplers.iter().map(S::length).sum();
    Side::new(
        vec![DVec2::ZERO; density.items()],
        move |points| fill_chain(&samplers, length, points),
        move |points| spacing_error(&oracles, points),
        SLACK * S::ACCURACY,
    )
}

fn fill_chain(samplers: &[impl Sampler], length: f64, points: &mut [DVec2]) {
    let step = length / (points.len() - 1) as f64;
    let (mut next, mut start) = (0, 0.0);
    for (index, sampler) in samplers.iter().enumerate() {
        let end = start + sampler.length();
        let is_last = index + 1 == samplers.len();
        let stop = if is_last { points.len() } else { (end / step) as usize + 1 };
        sampler.fill(next as f64 * step - start, step, &mut points[next..stop]);
        (next, start) = (stop, end);
    }
}
