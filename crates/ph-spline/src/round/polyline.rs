//! A polyline with a blend of any size at each vertex.

use ph_planar::QuinticCorner;

use super::share::{blend_weight, share_legs};
use crate::distinct::DistinctPoints;
use crate::{
    Closure, Coefficient, Continuity, Error, PathBuilder, PhCurve, PhPath, Point, Preimage,
};

/// Unit directions whose sum is shorter than this are a reversal.
const REVERSAL: f64 = 1e-6;
/// The least share of a leg that the start of a loop may cut off.
const LEAST_PART: f64 = 1e-4;
/// A line under this share of its leg, and of the blends beside it, is the rounding where they meet.
const NO_LINE: f64 = 1e-11;
/// So is one under this share of its leg alone. A blend at a hairpin is far shorter than its legs.
const LEG_ROUNDING: f64 = 8.0 * f64::EPSILON;
/// A turn by more than this angle is real, however coarse the coordinates are beside their legs.
const MAX_TURN_NOISE: f64 = 1e-8;

/// What a polyline does at a vertex.
#[derive(Clone, Copy, Debug)]
pub enum Turn<P: Preimage> {
    /// It ends, or goes straight on.
    None,
    /// It doubles back, which no blend can smooth.
    Reversal,
    /// It turns, and can take a blend.
    Corner(QuinticCorner<P>),
}

#[derive(Clone, Copy, Debug)]
pub struct Vertex<P: Preimage> {
    pub point: P::Vector,
    /// Its position in the input.
    pub index: usize,
    pub turn: Turn<P>,
}

/// The vertices at which a polyline turns, with its two ends. Leg `k` starts at vertex `k`.
#[derive(Clone, Debug)]
pub struct Polyline<P: Preimage> {
    /// The vertices, in order.
    pub vertices: Vec<Vertex<P>>,
    /// Whether a last leg leads back to the first vertex.
    pub closure: Closure,
    /// The positions in the input of repeated points.
    pub merged: Vec<usize>,
}

impl<P: Preimage> Polyline<P> {
    /// Drops repeated points, and those on a straight run so that blends can reach past them.
    pub fn new<T: Point<Vector = P::Vector>>(
        points: &[T],
        closure: Closure,
    ) -> Result<Self, Error> {
        let DistinctPoints { vertices: distinct, merged, .. } =
            DistinctPoints::new(points, closure)?;
        let indices = (0..points.len()).filter(|index| merged.binary_search(index).is_err());
        let mut vertices: Vec<Vertex<P>> = Vec::new();
        for (position, index) in indices.enumerate() {
            let (point, next) = (distinct[position], distinct.get(position + 1));
            let turn = match (vertices.last(), next) {
                (Some(last), Some(&next)) => match turn(last.point, point, next)? {
                    Turn::None => continue,
                    turn => turn,
                },
                _ => Turn::None,
            };
            vertices.push(Vertex { point, index, turn });
        }
        if let (Closure::Closed, [first, second, ..]) = (closure, &vertices[..]) {
            vertices[0].turn = turn(vertices[vertices.len() - 1].point, first.point, second.point)?;
        }
        Ok(Self { vertices, closure, merged })
    }

    /// The number of legs.
    pub fn leg_count(&self) -> usize {
        self.vertices.len() - usize::from(self.closure == Closure::Open)
    }

    /// The two vertices of a leg.
    pub fn ends(&self, leg: usize) -> [usize; 2] {
        [leg, (leg + 1) % self.vertices.len()]
    }

    /// The vector along a leg.
    pub fn leg(&self, leg: usize) -> P::Vector {
        let [from, to] = self.ends(leg);
        self.vertices[to].point - self.vertices[from].point
    }

    /// The length of each leg.
    pub fn lengths(&self) -> Vec<f64> {
        (0..self.leg_count()).map(|leg| self.leg(leg).magnitude()).collect()
    }

    /// `size` of each corner, and zero at the other vertices.
    pub fn sizes(&self, size: impl Fn(&QuinticCorner<P>) -> f64) -> Vec<f64> {
        let of = |vertex: &Vertex<P>| {
            if let Turn::Corner(corner) = &vertex.turn { size(corner) } else { 0.0 }
        };
        self.vertices.iter().map(of).collect()
    }

    /// The `wanted` sizes, shrunk where two blends would overlap.
    pub fn shared(&self, wanted: &[f64]) -> Vec<f64> {
        let mut sizes = wanted.to_vec();
        share_legs(&self.lengths(), &mut sizes, &self.sizes(blend_weight));
        sizes
    }

    /// Makes a loop start beside `point`, which lies by its last leg, or else after the blend that
    /// covers that place. The `sizes` of the blends stay with their vertices.
    pub fn start_beside(&mut self, point: P::Vector, sizes: &mut Vec<f64>) {
        let last = self.vertices.len() - 1;
        let (start, length) = (self.vertices[last].point, self.leg(last).magnitude());
        let direction = self.leg(last) / length;
        let along = (point - start).dot(direction);
        // A sliver of a leg would have no reliable direction.
        let room = LEAST_PART * length;
        if along < sizes[last] + room {
            self.vertices.rotate_right(1);
            sizes.rotate_right(1);
        } else if along < length - sizes[0] - room {
            let point = start + direction * along;
            self.vertices.insert(0, Vertex { point, index: 0, turn: Turn::None });
            sizes.insert(0, 0.0);
        }
    }

    /// The path whose blend at each vertex reaches `sizes` along both legs, where they must fit.
    /// A closed one starts at the end of the first vertex's blend.
    pub fn blend(&self, sizes: &[f64]) -> Result<PhPath<P>, ph_planar::Error> {
        // Spans are chosen for unit speed at every join.
        let join = |vertex: &Vertex<P>| {
            if matches!(vertex.turn, Turn::Reversal) {
                Continuity::CORNER
            } else {
                Continuity::new(1, 2)
            }
        };
        let mut builder = PathBuilder::new();
        for leg in 0..self.leg_count() {
            let ([from, to], length) = (self.ends(leg), self.leg(leg).magnitude());
            let (direction, straight) = (self.leg(leg) / length, length - sizes[from] - sizes[to]);
            let mut joint = join(&self.vertices[from]);
            let blends = [from, to].into_iter().filter_map(|end| match &self.vertices[end].turn {
                Turn::Corner(corner) => Some(corner.length(sizes[end])),
                _ => None,
            });
            if is_line(straight, length, blends) {
                let start = self.vertices[from].point + direction * sizes[from];
                builder.push(&PhCurve::new(start, [P::root(direction * straight)])?).join(joint);
                joint = join(&self.vertices[to]);
            }
            if let Turn::Corner(corner) = &self.vertices[to].turn {
                let curve = corner.curve(sizes[to])?;
                builder.push(&curve).span(curve.speed(0.0)).join(joint);
            }
        }
        builder.end(self.vertices[self.vertices.len() - 1].point);
        Ok(builder.build_unchecked(self.closure))
    }
}

/// Whether what blends of these lengths leave of a leg is a line, and not only rounding.
pub fn is_line(left: f64, leg: f64, blends: impl Iterator<Item = f64>) -> bool {
    left > NO_LINE * leg || left > (NO_LINE * blends.fold(leg, f64::min)).max(LEG_ROUNDING * leg)
}

fn turn<P: Preimage>(
    before: P::Vector,
    vertex: P::Vector,
    after: P::Vector,
) -> Result<Turn<P>, Error> {
    let legs = [vertex - before, after - vertex];
    let [incoming, outgoing] = legs.map(|leg| leg.unit().unwrap_or_default());
    // Rounded coordinates bend a straight run by about this much.
    let noise = 4.0
        * f64::EPSILON
        * (1.0 + vertex.magnitude() / legs[0].magnitude().min(legs[1].magnitude()));
    Ok(if (outgoing - incoming).magnitude() <= noise.min(MAX_TURN_NOISE) {
        Turn::None
    } else if (outgoing + incoming).magnitude() <= REVERSAL {
        Turn::Reversal
    } else {
        Turn::Corner(QuinticCorner::from_directions(vertex, incoming, outgoing)?)
    })
}
