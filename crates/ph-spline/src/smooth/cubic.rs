//! The cubic spline that balances its own bending against a spring at each site.
//!
//! It minimises `∫ |c″|² + Σ weight |c(t) − centre|²` over B-splines. The coordinates share one
//! matrix with seven diagonals, so a solve takes linear time.

use ph_numerics::BandedSolver;

use super::site::Site;
use crate::interpolate::Ends;
use crate::{Coefficient, Vector};

/// A span is split when its springs are this many times as stiff as `1 / width³`. A spring at the
/// middle of a span moves it by `force · width³ / 192`, so an omitted knot costs under 1% of a radius.
const MAX_LOAD: f64 = 0.7;
/// Knots are at least this many radii apart. Closer ones would only serve a cusp.
const MIN_WIDTH: f64 = 0.02;

/// Four values: the powers of a span's own parameter, or the B-splines that are alive on it.
type Four<T> = [T; 4];

/// A C2 cubic spline.
#[derive(Debug, Default)]
pub struct Cubic<V> {
    knots: Vec<f64>,
    spans: Vec<Span<V>>,
    solver: BandedSolver<f64, V>,
    /// Each unknown's entries from the diagonal to the right, and its right side.
    rows: Vec<(Four<f64>, V)>,
}

#[derive(Clone, Copy, Debug)]
struct Span<V> {
    /// The coefficients in the span's own parameter, from 0 to 1.
    power: Four<V>,
    inverse_width: f64,
    /// The weight for each of its sites at which their springs match the spline's own stiffness.
    stiffness: f64,
    /// The square of the greatest second derivative.
    bend: f64,
}

/// A point of the spline with its derivatives.
#[derive(Clone, Copy, Debug)]
pub struct Jet<V> {
    pub point: V,
    pub derivative: V,
    pub second_derivative: V,
}

/// Evaluates a spline at parameters that come nearly in order.
pub struct Cursor<'a, V> {
    cubic: &'a Cubic<V>,
    span: usize,
}

impl<V: Vector> Cursor<'_, V> {
    #[inline]
    fn seek(&mut self, t: f64) -> &Span<V> {
        let Cubic { knots, spans, .. } = self.cubic;
        while self.span + 1 < spans.len() && t >= knots[self.span + 1] {
            self.span += 1;
        }
        while self.span > 0 && t < knots[self.span] {
            self.span -= 1;
        }
        &spans[self.span]
    }

    #[inline]
    pub fn jet(&mut self, t: f64) -> Jet<V> {
        let Span { power: [a, b, c, d], inverse_width, .. } = *self.seek(t);
        let u = (t - self.cubic.knots[self.span]) * inverse_width;
        Jet {
            point: a + (b + (c + d * u) * u) * u,
            derivative: (b + (c * 2.0 + d * (3.0 * u)) * u) * inverse_width,
            second_derivative: (c + d * (3.0 * u)) * (2.0 * inverse_width * inverse_width),
        }
    }

    /// Whether the spline surely stays within `distance` of its chord between two parameters.
    #[inline]
    pub fn follows_chord(&mut self, from: f64, to: f64, distance: f64) -> bool {
        self.seek(from);
        let first = self.span;
        self.seek(to);
        let (sag, spans) = (0.125 * (to - from).powi(2), &self.cubic.spans[first..=self.span]);
        spans.iter().all(|span| span.bend * sag * sag < distance * distance)
    }

    /// The weight at which springs begin to tell, near `t`.
    #[inline]
    pub fn stiffness(&mut self, t: f64) -> f64 {
        self.seek(t).stiffness
    }
}

impl<V: Vector> Cubic<V> {
    pub fn cursor(&self) -> Cursor<'_, V> {
        Cursor { cubic: self, span: 0 }
    }

    /// A cursor that starts at the span of `t`.
    pub fn cursor_at(&self, t: f64) -> Cursor<'_, V> {
        let span = self.knots[1..self.spans.len()].partition_point(|&knot| knot <= t);
        Cursor { cubic: self, span }
    }

    /// Becomes the spline for these sites. An open one runs from the first visit to the last.
    pub fn solve(&mut self, sites: &[Site<V>], ends: Ends<V>) {
        self.place_knots(sites);
        let is_closed = matches!(ends, Ends::Closed);
        let count = self.knots.len() - 1;
        let size = if is_closed { count } else { count + 3 };
        let (origin, knots) = (sites[0].centre, &self.knots);
        // An open spline is clamped, as if by spans of no width beyond its ends.
        let widths = |span: usize| -> [f64; 5] {
            std::array::from_fn(|k| match (span + k).wrapping_sub(2) {
                inside if inside < count => knots[inside + 1] - knots[inside],
                _ if is_closed => {
                    let wrapped = (span + k + 2 * count - 2) % count;
                    knots[wrapped + 1] - knots[wrapped]
                }
                _ => 0.0,
            })
        };
        let unknown = |index: usize| if index < size { index } else { index % size };

        self.rows.clear();
        self.rows.resize(size, Default::default());
        self.spans.clear();
        let mut rest = sites;
        for span in 0..count {
            let end = if span + 1 == count { f64::INFINITY } else { knots[span + 1] };
            let own;
            (own, rest) = rest.split_at(rest.iter().take_while(|site| site.t < end).count());
            let widths = widths(span);
            let cost = Quadratic::of_span(own, origin, knots[span], widths[2]);
            for (k, (entries, right)) in cost.in_basis(basis(widths)).into_iter().enumerate() {
                let row = &mut self.rows[unknown(span + k)];
                *row = (std::array::from_fn(|j| row.0[j] + entries[j]), row.1 + right);
            }
            let reach = (widths[1] + widths[2] + widths[3]) / 3.0;
            self.spans.push(Span {
                power: [V::ZERO; 4],
                inverse_width: widths[2].recip(),
                bend: 0.0,
                stiffness: (reach.powi(3) * own.len().max(1) as f64).recip(),
            });
        }

        let rows = &self.rows;
        let equation = |index: usize, row: &mut [f64]| {
            row[3..].copy_from_slice(&rows[index].0);
            for k in 1..4 {
                row[3 - k] = match index.checked_sub(k) {
                    Some(before) => rows[before].0[k],
                    None if is_closed => rows[(index + 3 * size - k) % size].0[k],
                    None => 0.0,
                };
            }
            rows[index].1
        };
        let mut periodic = Vec::new();
        let coefficients = match ends {
            Ends::Closed => {
                periodic.resize(size, V::ZERO);
                let store = |index: usize, value: V| periodic[index] = value;
                self.solver.solve_cyclic(size, &mut [0.0; 7], &mut [0.0; 13], equation, store);
                &periodic[..]
            }
            Ends::Open { start, end } => {
                let [first, last] = [0, sites.len() - 1].map(|end| sites[end].visit - origin);
                let fixed = |index: usize| match (index, size - 1 - index) {
                    (0, _) => Some(first),
                    (_, 0) => Some(last),
                    (1, _) => start.map(|tangent| first + tangent * (widths(0)[2] / 3.0)),
                    (_, 1) => end.map(|tangent| last - tangent * (widths(count - 1)[2] / 3.0)),
                    _ => None,
                };
                self.solver.solve(size, &mut [0.0; 7], |index, row| match fixed(index) {
                    Some(value) => {
                        row[3] = 1.0;
                        value
                    }
                    None => equation(index, row),
                })
            }
        };
        for (index, span) in self.spans.iter_mut().enumerate() {
            let alive: Four<V> = std::array::from_fn(|k| coefficients[unknown(index + k)]);
            span.power = basis(widths(index)).map(|shares| combine(shares, alive));
            span.power[0] = span.power[0] + origin;
            let (start, end) = (span.power[2], span.power[2] + span.power[3] * 3.0);
            span.bend = 4.0 * start.dot(start).max(end.dot(end)) * span.inverse_width.powi(4);
        }
    }

    /// Makes each span as wide as its springs allow. Knots then gather where the tolerance binds,
    /// and the system stays well conditioned however dense the sites are.
    fn place_knots(&mut self, sites: &[Site<V>]) {
        let total = sites[sites.len() - 1].t;
        self.knots.clear();
        self.knots.push(0.0);
        let (mut start, mut inside) = (0.0, 0.0);
        for pair in sites[1..].windows(2) {
            let (site, reach) = (&pair[0], pair[1].t - start);
            let has_room = (site.t - start).min(total - site.t) > MIN_WIDTH * site.radius;
            // A spring beside a knot is served by that knot.
            if site.t - start > MIN_WIDTH * site.radius {
                inside += site.weight;
            }
            if has_room && inside * reach.powi(3) > MAX_LOAD {
                self.knots.push(site.t);
                (start, inside) = (site.t, 0.0);
            }
        }
        self.knots.push(total);
    }
}

/// One span's share of the cost, as a function of its power coefficients.
struct Quadratic<V> {
    matrix: Four<Four<f64>>,
    right: Four<V>,
}

impl<V: Vector> Quadratic<V> {
    #[inline]
    fn of_span(sites: &[Site<V>], origin: V, start: f64, width: f64) -> Self {
        let (mut moments, mut right) = ([0.0; 7], [V::ZERO; 4]);
        let inverse_width = width.recip();
        for site in sites {
            let (u, centre) = ((site.t - start) * inverse_width, site.centre - origin);
            let mut term = site.weight;
            for (power, moment) in moments.iter_mut().enumerate() {
                *moment += term;
                if let Some(sum) = right.get_mut(power) {
                    *sum = *sum + centre * term;
                }
                term *= u;
            }
        }
        let mut matrix: Four<Four<f64>> =
            std::array::from_fn(|i| std::array::from_fn(|j| moments[i + j]));
        // The integral of the square of 2 c + 6 d u.
        let stiffness = inverse_width.powi(3);
        matrix[2][2] += 4.0 * stiffness;
        matrix[2][3] += 6.0 * stiffness;
        matrix[3][2] += 6.0 * stiffness;
        matrix[3][3] += 12.0 * stiffness;
        Self { matrix, right }
    }

    /// For each B-spline, its entries from the diagonal to the right, and its right side.
    #[inline]
    fn in_basis(&self, basis: Four<Four<f64>>) -> Four<(Four<f64>, V)> {
        let splines: Four<Four<f64>> = std::array::from_fn(|k| basis.map(|shares| shares[k]));
        std::array::from_fn(|k| {
            let image = self.matrix.map(|row| combine(splines[k], row));
            let entry = |j: usize| splines.get(k + j).map_or(0.0, |&other| combine(other, image));
            (std::array::from_fn(entry), combine(splines[k], self.right))
        })
    }
}

#[inline]
fn combine<T: Coefficient>(shares: Four<f64>, values: Four<T>) -> T {
    (values[0] * shares[0] + values[1] * shares[1])
        + (values[2] * shares[2] + values[3] * shares[3])
}

/// Each power coefficient of the middle one of five spans, as shares of its four B-spline
/// coefficients.
#[inline]
fn basis([a, b, h, c, d]: [f64; 5]) -> Four<Four<f64>> {
    let (before, middle, after) = (h / (a + b + h), (b + h + c).recip(), h / (h + c + d));
    let (start, end) = ((b + h).recip(), (h + c).recip());
    // The B-splines that end and begin on this span are (1 − u)³ and u³, times these.
    let (first, last) = (before * h * start, after * h * end);
    let value = b * b * middle * start;
    let slope = 3.0 * h * b * middle * start;
    let bend = 3.0 * h * h * middle * start;
    let cubic = -(bend / 3.0 + last + h * h * middle * end);
    [
        [first, 1.0 - first - value, value, 0.0],
        [-3.0 * first, 3.0 * first - slope, slope, 0.0],
        [3.0 * first, -3.0 * first - bend, bend, 0.0],
        [-first, first - cubic - last, cubic, last],
    ]
}
