//! Whether the goal can be reached at all, by a vehicle that turns on the spot.
//!
//! Two edges that are too near to pass between are linked. The goal is shut off exactly when some
//! ring of links goes round one end and not the other, and such a ring crosses the straight line
//! between the ends an odd number of times.

use std::collections::HashSet;

use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};

use super::edges::Edge;
use crate::DVec2;

/// The pairs of edges that no route passes between.
#[derive(Clone, Debug)]
pub struct Barriers {
    /// A point of each edge, at which its links meet.
    anchors: Vec<DVec2>,
    links: Vec<Link>,
    /// The segments that span the gaps too narrow to pass.
    pub bridges: Vec<Edge>,
}

#[derive(Clone, Copy, Debug)]
struct Link {
    edges: [usize; 2],
    /// The shortest segment from the first to the second.
    bridge: Edge,
}

impl Barriers {
    pub fn new(edges: &[Edge], gap: f64) -> Self {
        let numbered =
            edges.iter().enumerate().map(|(index, &edge)| GeomWithData::new(edge, index));
        let (tree, mut links) = (RTree::bulk_load(numbered.collect()), Vec::new());
        for (index, edge) in edges.iter().enumerate() {
            let (low, high) = (edge.start.min(edge.end), edge.start.max(edge.end));
            let reach = AABB::from_corners((low - 2.0 * gap).into(), (high + 2.0 * gap).into());
            for other in tree.locate_in_envelope_intersecting(&reach).filter(|o| o.data > index) {
                let bridge = edge.bridge_to(*other.geom());
                if bridge.vector().length() < 2.0 * gap {
                    links.push(Link { edges: [index, other.data], bridge });
                }
            }
        }
        // Up to four pairs of edges share the bridge between two vertices.
        let mut seen = HashSet::new();
        let mut is_new = |bridge: &Edge| {
            let mut ends = [bridge.start, bridge.end].map(|end| end.to_array().map(f64::to_bits));
            ends.sort_unstable();
            ends[0] != ends[1] && seen.insert(ends)
        };
        let bridges =
            links.iter().map(|link| link.bridge).filter(|bridge| is_new(bridge)).collect();
        Self { anchors: edges.iter().map(|edge| edge.start).collect(), links, bridges }
    }

    pub fn separate(&self, start: DVec2, goal: DVec2) -> bool {
        // Each edge has two copies, for an even and an odd number of crossings on the way to it.
        let mut sets = DisjointSets((0..2 * self.anchors.len()).collect());
        self.links.iter().any(|&Link { edges: [a, b], bridge }| {
            let way = [self.anchors[a], bridge.start, bridge.end, self.anchors[b]];
            let crosses = |leg: &&[DVec2]| {
                Edge::new(leg[0], leg[1]).crossing(Edge::new(start, goal)).is_some()
            };
            let parity = way.windows(2).filter(crosses).count() % 2;
            sets.join(2 * a, 2 * b + parity);
            sets.join(2 * a + 1, 2 * b + 1 - parity);
            sets.root(2 * a) == sets.root(2 * a + 1)
        })
    }
}

/// The parent of each member.
struct DisjointSets(Vec<usize>);

impl DisjointSets {
    fn root(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    fn join(&mut self, a: usize, b: usize) {
        let [a, b] = [a, b].map(|member| self.root(member));
        self.0[a.max(b)] = a.min(b);
    }
}
