//! The right answers, by adaptive quadrature of a curve's Bézier form.
//!
//! Nothing here knows that a curve is PH, so both sides are judged by the same code.

use kurbo::CubicBez;
use ph_bezier::{Bernstein, Bezier, DVec2, DVec3, PhCurve, Preimage, Vector};
use ph_numerics::integrate;
use ph_spline::Location;

/// The longest Runge-Kutta step in the parameter, which leaves about 1e-14 on a segment.
const LONGEST_STEP: f64 = 2.6e-4;

pub struct Oracle<V> {
    curve: Bezier<V>,
    hodograph: Bernstein<V>,
}

impl Oracle<DVec2> {
    pub fn of_cubic(cubic: &CubicBez) -> Self {
        let points = [cubic.p0, cubic.p1, cubic.p2, cubic.p3].map(|point| [point.x, point.y]);
        Self::new(Bezier::new(points).expect("the control points are finite"))
    }
}

impl<V: Vector> Oracle<V> {
    pub fn of_ph<P: Preimage<Vector = V>>(curve: &PhCurve<P>) -> Self {
        Self::new(curve.to_bezier())
    }

    pub fn new(curve: Bezier<V>) -> Self {
        Self { hodograph: curve.polynomial().derivative(), curve }
    }

    pub fn point(&self, t: f64) -> V {
        self.curve.point(t)
    }

    /// The least distance to `point`: the best of a grid, narrowed by ever finer grids.
    pub fn separation(&self, point: V) -> f64 {
        let gap = |t: f64| (self.point(t) - point).magnitude();
        let (mut best, mut reach) = (0.5, 0.5);
        while reach > 1e-14 {
            let grid = (-16..=16).map(|k| (best + reach * f64::from(k) / 16.0).clamp(0.0, 1.0));
            let measured = grid.map(|t| (t, gap(t)));
            best = measured.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(best, |(t, _)| t);
            reach /= 16.0;
        }
        gap(best)
    }

    fn speed(&self, t: f64) -> f64 {
        self.hodograph.evaluate(t).magnitude()
    }

    pub fn length_between(&self, start: f64, end: f64) -> f64 {
        integrate(|t| self.speed(t), start, end, 1e-16, 1e-14).value
    }

    pub fn length(&self) -> f64 {
        self.length_between(0.0, 1.0)
    }

    /// The parameter at `distance` past `from`, by Newton's method inside a shrinking bracket.
    fn advance(&self, from: f64, distance: f64) -> f64 {
        let (mut low, mut high, mut t) = (from, 1.0, from);
        for _ in 0..100 {
            let excess = self.length_between(from, t) - distance;
            if excess.abs() < 1e-15 {
                break;
            }
            *(if excess < 0.0 { &mut low } else { &mut high }) = t;
            let newton = t - excess / self.speed(t);
            t = if (low..=high).contains(&newton) { newton } else { 0.5 * (low + high) };
        }
        t
    }
}

impl Oracle<DVec3> {
    /// The normal `n` carried from `start` to `end` with no twist, by `n′ = −(r″·n) r′ / |r′|²`.
    pub fn carry(&self, mut n: DVec3, start: f64, end: f64) -> DVec3 {
        let second = self.hodograph.derivative();
        let rate = |t: f64, normal: DVec3| {
            let velocity = self.hodograph.evaluate(t);
            velocity * (-second.evaluate(t).dot(normal) / velocity.length_squared())
        };
        let steps = ((end - start) / LONGEST_STEP) as u32 + 1;
        let h = (end - start) / f64::from(steps);
        for t in (0..steps).map(|k| start + f64::from(k) * h) {
            let k1 = rate(t, n);
            let k2 = rate(t + 0.5 * h, n + 0.5 * h * k1);
            let k3 = rate(t + 0.5 * h, n + 0.5 * h * k2);
            n += h / 6.0 * (k1 + 2.0 * (k2 + k3) + rate(t + h, n + h * k3));
        }
        n
    }
}

/// `count` equal distances along a chain of curves, from end to end.
pub fn even_distances<V: Vector>(chain: &[Oracle<V>], count: usize) -> Vec<f64> {
    let step = chain.iter().map(Oracle::length).sum::<f64>() / (count - 1) as f64;
    (0..count).map(|index| index as f64 * step).collect()
}

/// The true places of increasing distances along a chain of curves.
pub fn places<V: Vector>(chain: &[Oracle<V>], distances: &[f64]) -> impl Iterator<Item = Location> {
    let lengths: Vec<f64> = chain.iter().map(Oracle::length).collect();
    // The last point found, and the distances to it and to the start of its segment.
    let (mut segment, mut t, mut reached, mut start) = (0, 0.0, 0.0, 0.0);
    distances.iter().map(move |&s| {
        while segment + 1 < chain.len() && s > start + lengths[segment] {
            start += lengths[segment];
            (segment, t, reached) = (segment + 1, 0.0, start);
        }
        (t, reached) = (chain[segment].advance(t, s - reached), s);
        Location { segment, t }
    })
}

/// The greatest distance from `points` to their true places, evenly along a chain of curves.
pub fn spacing_error<V: Vector>(chain: &[Oracle<V>], points: &[V]) -> f64 {
    let distances = even_distances(chain, points.len());
    let pairs = places(chain, &distances).zip(points);
    greatest(pairs.map(|(place, &point)| (point - chain[place.segment].point(place.t)).magnitude()))
}

/// What is checked of a pose.
#[derive(Clone, Copy, Default)]
pub struct Placed {
    pub position: DVec3,
    pub normal: DVec3,
}

/// The greatest errors among some poses.
pub struct PoseErrors {
    pub position: f64,
    pub normal: f64,
}

/// Checks twist-free poses at increasing distances from 0, along a chain with no corners.
pub fn pose_errors(chain: &[Oracle<DVec3>], distances: &[f64], poses: &[Placed]) -> PoseErrors {
    let (mut last, mut normal) = (Location { segment: 0, t: 0.0 }, poses[0].normal);
    let errors = places(chain, distances).zip(poses).map(|(place, pose)| {
        while last.segment < place.segment {
            normal = chain[last.segment].carry(normal, last.t, 1.0);
            last = Location { segment: last.segment + 1, t: 0.0 };
        }
        let oracle = &chain[place.segment];
        (normal, last) = (oracle.carry(normal, last.t, place.t), place);
        (oracle.point(place.t).distance(pose.position), normal.distance(pose.normal))
    });
    let (positions, normals): (Vec<f64>, Vec<f64>) = errors.unzip();
    PoseErrors { position: greatest(positions), normal: greatest(normals) }
}

/// The greatest absolute value. Unlike `f64::max` it keeps a NaN, and no values at all give NaN.
pub fn greatest(errors: impl IntoIterator<Item = f64>) -> f64 {
    errors.into_iter().map(f64::abs).max_by(f64::total_cmp).unwrap_or(f64::NAN)
}
