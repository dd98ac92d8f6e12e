//! Nearest points, against kurbo's on one cubic.

use std::rc::Rc;

use kurbo::{CubicBez, ParamCurve, ParamCurveNearest};
use ph_bezier::{DVec2, PlanarCurve};

use super::paths::spline;
use super::sampling::TRACK_SEGMENTS;
use crate::baselines::{ACCURACY, CubicSpline, SLACK, to_kurbo};
use crate::oracle::{Oracle, greatest};
use crate::workloads::{Random, track};
use crate::{Comparison, Side};

const QUERIES: usize = 2000;
/// How far a query lies from the path at most, in each coordinate.
const SCATTER: f64 = 0.3;
/// No segment of the track that starts farther than this from a query holds its nearest point.
const OUT_OF_REACH: f64 = 3.0;

#[derive(Clone, Copy)]
struct Query {
    segment: usize,
    point: DVec2,
}

/// Random points beside the curves that `point` evaluates by segment and parameter.
fn queries(point: impl Fn(usize, f64) -> DVec2) -> Rc<[Query]> {
    let mut random = Random::new(4);
    let query = |_| {
        let segment = random.uniform(0.0..TRACK_SEGMENTS as f64) as usize;
        let shift = DVec2::from([(); 2].map(|()| random.uniform(-SCATTER..SCATTER)));
        Query { segment, point: point(segment, random.uniform(0.0..1.0)) + shift }
    };
    (0..QUERIES).map(query).collect()
}

/// Times `separation` on each query, and checks it against `truth`.
fn side(
    queries: Rc<[Query]>,
    separation: impl Fn(Query) -> f64 + 'static,
    truth: impl Fn(Query) -> f64 + 'static,
    limit: f64,
) -> Side {
    let checked = queries.clone();
    Side::new(
        vec![0.0; QUERIES],
        move |found| found.iter_mut().zip(&*queries).for_each(|(slot, &q)| *slot = separation(q)),
        move |found| greatest(found.iter().zip(&*checked).map(|(found, &q)| found - truth(q))),
        limit,
    )
}

fn one_cubic() -> Side {
    let spline = CubicSpline::new(&track::<DVec2>(TRACK_SEGMENTS + 1));
    let cubics: Rc<[CubicBez]> = (0..TRACK_SEGMENTS).map(|k| to_kurbo(spline.segment(k))).collect();
    let checked = cubics.clone();
    side(
        queries(|segment, t| <(f64, f64)>::from(cubics[segment].eval(t)).into()),
        move |Query { segment, point }| {
            let point = kurbo::Point::new(point.x, point.y);
            cubics[segment].nearest(point, ACCURACY).distance_sq.sqrt()
        },
        move |query| Oracle::of_cubic(&checked[query.segment]).separation(query.point),
        SLACK * ACCURACY,
    )
}

/// The nearest point of one segment.
pub fn segment() -> Comparison {
    let curves: Rc<[PlanarCurve]> = spline::<DVec2>(TRACK_SEGMENTS).segments().collect();
    let checked = curves.clone();
    let ours = side(
        queries(|segment, t| curves[segment].point(t)),
        move |query| curves[query.segment].nearest(query.point).map_or(f64::NAN, |n| n.separation),
        move |query| Oracle::of_ph(&checked[query.segment]).separation(query.point),
        ACCURACY,
    );
    Comparison { items: QUERIES, ours, baseline: one_cubic() }
}

/// The nearest point of the whole path, with the locator built beforehand.
pub fn locator() -> Comparison {
    // A locator borrows its path, and a side must own all that it uses.
    let path = &*Box::leak(Box::new(spline::<DVec2>(TRACK_SEGMENTS)));
    let (locator, curves) = (path.locator(), path.segments().collect::<Vec<_>>());
    let ours = side(
        queries(|segment, t| curves[segment].point(t)),
        // The black box keeps the tangent and curvature from being optimised away.
        move |query| {
            std::hint::black_box(locator.nearest(query.point)).map_or(f64::NAN, |n| n.separation)
        },
        move |Query { point, .. }| {
            let near = curves.iter().filter(|curve| curve.start().distance(point) < OUT_OF_REACH);
            near.map(|curve| Oracle::of_ph(curve).separation(point)).fold(f64::INFINITY, f64::min)
        },
        ACCURACY,
    );
    Comparison { items: QUERIES, ours, baseline: one_cubic() }
}
