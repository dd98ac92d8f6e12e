//! The exact rational offset, against kurbo's approximation by cubics.

use kurbo::offset::offset_cubic;
use kurbo::{BezPath, CubicBez, ParamCurve, ParamCurveDeriv, ParamCurveNearest};
use ph_bezier::{DVec2, PlanarCurve, RationalBezier};
use ph_planar::Offset;

use crate::baselines::{ACCURACY, SLACK};
use crate::oracle::greatest;
use crate::workloads::HermiteSet;
use crate::{Comparison, Side};

const DISTANCE: f64 = 0.05;
const KURBO_TOLERANCE: f64 = 1e-6;

pub fn single_curves(set: &HermiteSet) -> Comparison {
    Comparison { items: HermiteSet::SEGMENTS, ours: ours(set), baseline: baseline(set) }
}

fn parameters() -> impl Iterator<Item = f64> {
    (0..=50).map(|k| f64::from(k) / 50.0)
}

fn ours(set: &HermiteSet) -> Side {
    let curves = set.quintics();
    let beziers: Vec<_> = curves.iter().map(PlanarCurve::to_bezier).collect();
    let offset = |curve: &PlanarCurve, distance: f64| -> RationalBezier<DVec2> {
        Offset::new(curve, distance).expect("the curves are regular").to_rational()
    };
    Side::new(
        curves.iter().map(|curve| offset(curve, 0.0)).collect::<Vec<_>>(),
        move |found| {
            found.iter_mut().zip(&curves).for_each(|(slot, curve)| *slot = offset(curve, DISTANCE));
        },
        move |found| {
            greatest(found.iter().zip(&beziers).flat_map(|(offset, curve)| {
                parameters().map(move |t| {
                    let normal = curve.derivative(t).normalize().perp();
                    offset.point(t).distance(curve.point(t) + DISTANCE * normal)
                })
            }))
        },
        ACCURACY,
    )
}

/// kurbo writes into paths that keep their capacity, so it allocates nothing either.
fn baseline(set: &HermiteSet) -> Side {
    let (timed, checked) = (set.cubics(), set.cubics());
    let miss = |path: &BezPath, cubic: &CubicBez, t: f64| {
        let normal = cubic.deriv().eval(t).to_vec2().normalize().turn_90();
        let exact = cubic.eval(t) + DISTANCE * normal;
        let squares = path.segments().map(|segment| segment.nearest(exact, 1e-12).distance_sq);
        squares.fold(f64::INFINITY, f64::min).sqrt()
    };
    Side::new(
        vec![BezPath::new(); timed.len()],
        move |found| {
            for (path, &cubic) in found.iter_mut().zip(&timed) {
                offset_cubic(cubic, DISTANCE, KURBO_TOLERANCE, path);
            }
        },
        move |found| {
            let pairs = found.iter().zip(&checked);
            greatest(
                pairs.flat_map(|(path, cubic)| parameters().map(move |t| miss(path, cubic, t))),
            )
        },
        SLACK * KURBO_TOLERANCE,
    )
}
