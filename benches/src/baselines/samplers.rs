//! Three ways to place points at equal distances on an ordinary cubic.

use kurbo::{CubicBez, ParamCurve, ParamCurveArclen};
use ph_bezier::{DVec2, Vector};
use ph_numerics::{GaussRule, Node};

use super::ACCURACY;

pub trait Sampler: 'static {
    /// The error that the method aims for.
    const ACCURACY: f64;

    fn new(cubic: &CubicBez) -> Self;

    fn length(&self) -> f64;

    /// Writes the points at the distances `first`, `first + step` and so on.
    fn fill(&self, first: f64, step: f64, points: &mut [DVec2]);
}

/// kurbo's `inv_arclen` and `eval` for each point; it has no batch call.
pub struct Kurbo {
    cubic: CubicBez,
    length: f64,
}

impl Sampler for Kurbo {
    const ACCURACY: f64 = ACCURACY;

    fn new(cubic: &CubicBez) -> Self {
        Self { cubic: *cubic, length: cubic.arclen(ACCURACY) }
    }

    fn length(&self) -> f64 {
        self.length
    }

    fn fill(&self, first: f64, step: f64, points: &mut [DVec2]) {
        for (index, slot) in points.iter_mut().enumerate() {
            let t = self.cubic.inv_arclen(first + index as f64 * step, ACCURACY);
            let point = self.cubic.eval(t);
            *slot = DVec2::new(point.x, point.y);
        }
    }
}

/// A cubic in the power basis, which is the quickest to evaluate.
struct PowerCubic<V = DVec2>([V; 4]);

fn control_points(cubic: &CubicBez) -> [DVec2; 4] {
    [cubic.p0, cubic.p1, cubic.p2, cubic.p3].map(|p| DVec2::new(p.x, p.y))
}

impl<V: Vector> PowerCubic<V> {
    fn new([a, b, c, d]: [V; 4]) -> Self {
        Self([a, (b - a) * 3.0, ((c - b) - (b - a)) * 3.0, (d - a) - (c - b) * 3.0])
    }

    #[inline]
    fn point(&self, t: f64) -> V {
        let [a, b, c, d] = self.0;
        a + (b + (c + d * t) * t) * t
    }

    #[inline]
    fn velocity(&self, t: f64) -> V {
        let [_, b, c, d] = self.0;
        b + (c * 2.0 + d * 3.0 * t) * t
    }

    #[inline]
    fn speed(&self, t: f64) -> f64 {
        let velocity = self.velocity(t);
        velocity.dot(velocity).sqrt()
    }
}

const CHORDS: usize = 200;

/// Running chord lengths at even parameters, interpolated linearly, as in game engines.
pub struct ChordTable {
    cubic: PowerCubic,
    distances: [f64; CHORDS + 1],
}

impl Sampler for ChordTable {
    const ACCURACY: f64 = 1e-5;

    fn new(cubic: &CubicBez) -> Self {
        let cubic = PowerCubic::new(control_points(cubic));
        let (mut previous, mut total) = (cubic.point(0.0), 0.0);
        let distances = std::array::from_fn(|index| {
            let point = cubic.point(f64::from(index as u32) * (1.0 / CHORDS as f64));
            total += point.distance(previous);
            previous = point;
            total
        });
        Self { cubic, distances }
    }

    fn length(&self) -> f64 {
        self.distances[CHORDS]
    }

    fn fill(&self, first: f64, step: f64, points: &mut [DVec2]) {
        // Dense samples walk the table; sparse ones search it.
        let sparse = step * CHORDS as f64 > 8.0 * self.length();
        let (mut chord, mut s) = (0, first);
        for slot in points {
            if sparse {
                chord = self.distances[1..CHORDS].partition_point(|&end| end < s);
            }
            while chord + 1 < CHORDS && self.distances[chord + 1] < s {
                chord += 1;
            }
            let (start, end) = (self.distances[chord], self.distances[chord + 1]);
            let position = f64::from(chord as u32) + (s - start) / (end - start);
            *slot = self.cubic.point(position * (1.0 / CHORDS as f64));
            s += step;
        }
    }
}

/// Each point from the last, by Newton's method on a Gauss quadrature of the step between them.
pub struct Marching<V = DVec2> {
    cubic: PowerCubic<V>,
    pub length: f64,
    short_rule: [Node; 2],
    long_rule: [Node; 6],
}

impl<V: Vector> Marching<V> {
    pub fn of(control_points: [V; 4], length: f64) -> Self {
        Self {
            cubic: PowerCubic::new(control_points),
            length,
            short_rule: std::array::from_fn(|k| GaussRule::get(2).nodes()[k]),
            long_rule: std::array::from_fn(|k| GaussRule::get(6).nodes()[k]),
        }
    }

    #[inline]
    pub fn point(&self, t: f64) -> V {
        self.cubic.point(t)
    }

    #[inline]
    pub fn velocity(&self, t: f64) -> V {
        self.cubic.velocity(t)
    }

    /// Writes `item` of the parameters at the distances `first`, `first + step` and so on.
    #[inline]
    pub fn walk<T>(&self, first: f64, step: f64, out: &mut [T], mut item: impl FnMut(f64) -> T) {
        let Some((head, rest)) = out.split_first_mut() else { return };
        let mut t = self.solve(0.0, first, first / self.length);
        *head = item(t);
        // Extrapolating the last two widths nearly always leaves one Newton step.
        let mut widths = [step / self.cubic.speed(t); 2];
        for slot in rest {
            let extrapolated = 2.0 * widths[1] - widths[0];
            let guess = if extrapolated > 0.0 { extrapolated } else { widths[1] };
            widths = [widths[1], self.solve(t, step, guess)];
            t += widths[1];
            *slot = item(t);
        }
    }

    #[inline]
    fn quadrature<const N: usize>(&self, rule: &[Node; N], start: f64, width: f64) -> f64 {
        let term = |node: &Node| node.weight * self.cubic.speed(start + width * node.t);
        width * rule.iter().map(term).sum::<f64>()
    }

    /// The length from `start` over `width`, with as few nodes as the accuracy allows.
    #[inline]
    fn arc(&self, start: f64, width: f64) -> f64 {
        if width < 0.004 {
            return self.quadrature(&self.short_rule, start, width);
        }
        let pieces = (width * 3.0) as u32 + 1;
        let piece = width / f64::from(pieces);
        (0..pieces)
            .map(|k| self.quadrature(&self.long_rule, start + f64::from(k) * piece, piece))
            .sum()
    }

    /// The parameter width that covers `distance` from `t`.
    #[inline]
    fn solve(&self, t: f64, distance: f64, guess: f64) -> f64 {
        let mut width = guess;
        for _ in 0..30 {
            let correction = (self.arc(t, width) - distance) / self.cubic.speed(t + width);
            // What is left is near the square of this, and a thousand of them add up.
            if correction.abs() < 1e-6 {
                return width - correction;
            }
            width = (width - correction).max(0.5 * width).min(1.001 - t);
        }
        width
    }
}

impl Sampler for Marching {
    const ACCURACY: f64 = ACCURACY;

    fn new(cubic: &CubicBez) -> Self {
        Self::of(control_points(cubic), cubic.arclen(ACCURACY))
    }

    fn length(&self) -> f64 {
        self.length
    }

    fn fill(&self, first: f64, step: f64, points: &mut [DVec2]) {
        self.walk(first, step, points, |t| self.point(t));
    }
}
