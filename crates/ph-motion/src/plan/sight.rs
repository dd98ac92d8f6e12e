//! Which stations can be seen from a point.
//!
//! Boxes are opened nearest first, while the directions that walls hide are gathered. A box that
//! lies wholly in shadow is never opened, so the cost follows what is in view and not the map's size.

use std::f64::consts::{PI, TAU};

use rstar::primitives::GeomWithData;
use rstar::{RTree, RTreeNode};

use super::edges::Edge;
use super::queue::Queue;
use crate::DVec2;

/// A wall, or a station with its index.
type Item = GeomWithData<Edge, Option<usize>>;

#[derive(Clone, Debug)]
pub struct Sight(RTree<Item>);

impl Sight {
    /// A wall casts its shadow only beyond its far end, so long ones are cut to `piece` in length.
    pub fn new(
        walls: impl Iterator<Item = Edge>,
        piece: f64,
        stations: impl Iterator<Item = DVec2>,
    ) -> Self {
        let pieces = walls.flat_map(|wall| {
            let count = (wall.vector().length() / piece).ceil() as usize;
            let at = move |k: usize| match k == count {
                true => wall.end,
                false => wall.start + wall.vector() * (k as f64 / count as f64),
            };
            (0..count).map(move |k| Item::new(Edge::new(at(k), at(k + 1)), None))
        });
        let stations = stations.enumerate().map(|(k, at)| Item::new(Edge::new(at, at), Some(k)));
        Self(RTree::bulk_load(pieces.chain(stations).collect()))
    }

    /// Calls `found` for each station in view, and returns the number of boxes and walls met.
    ///
    /// With a `blur`, a station counts if any point within that distance of it is in view, and
    /// walls that near the eye hide nothing. That allows for a route that swings wide at both ends.
    pub fn look(&self, eye: DVec2, blur: f64, mut found: impl FnMut(usize)) -> usize {
        // A wall waits to cast its shadow until all that is left lies beyond it.
        let (mut boxes, mut waiting) = (Queue::<&RTreeNode<Item>>::new(), Queue::<Edge>::new());
        let (mut shadows, mut work) = (Shadows::default(), 0);
        self.0.root().children().iter().for_each(|node| boxes.push(0.0, node));
        while let Some(distance) = boxes.least_key() {
            while let Some(wall) = waiting.pop_within(distance) {
                shadows.cast(wall.start - eye, wall.end - eye);
            }
            let Some(node) = boxes.pop_within(distance) else { break };
            let (low, high) = corners(node);
            work += 1;
            if shadows.hide(0.5 * (low + high) - eye, 0.5 * low.distance(high) + blur) {
                continue;
            }
            match node {
                RTreeNode::Parent(parent) => parent.children().iter().for_each(|child| {
                    let (low, high) = corners(child);
                    boxes.push(eye.clamp(low, high).distance(eye), child);
                }),
                RTreeNode::Leaf(item) => {
                    let edge = *item.geom();
                    let blocks = |wall: &Edge| wall.crossing(Edge::new(eye, low)).is_some();
                    match item.data {
                        Some(station) if blur > 0.0 || !waiting.iter().any(blocks) => {
                            found(station)
                        }
                        None if edge.distance_to(eye) >= blur => {
                            let far_end = edge.start.distance(eye).max(edge.end.distance(eye));
                            waiting.push(far_end + blur, edge);
                        }
                        _ => {}
                    }
                }
            }
        }
        work
    }
}

fn corners(node: &RTreeNode<Item>) -> (DVec2, DVec2) {
    let bounds = rstar::RTreeObject::envelope(node);
    (bounds.lower().into(), bounds.upper().into())
}

/// Ranges of direction within ±π that are in order and apart.
#[derive(Default)]
struct Shadows(Vec<[f64; 2]>);

impl Shadows {
    /// Adds the directions between two offsets from the eye.
    fn cast(&mut self, first: DVec2, second: DVec2) {
        let [a, b] = [first.to_angle(), second.to_angle()];
        let [low, high] = [a.min(b), a.max(b)];
        if high - low <= PI {
            self.add(low, high);
        } else {
            self.add(-PI, low);
            self.add(high, PI);
        }
    }

    fn add(&mut self, low: f64, high: f64) {
        let first = self.0.partition_point(|range| range[1] < low);
        let end = self.0.partition_point(|range| range[0] <= high);
        let joined =
            self.0[first..end].iter().fold([low, high], |a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        self.0.splice(first..end, [joined]);
    }

    /// Whether a disc, with its centre at `offset` from the eye, is wholly in shadow.
    fn hide(&self, offset: DVec2, radius: f64) -> bool {
        let covers = |low: f64, high: f64| {
            let next = self.0.partition_point(|range| range[0] <= low);
            next > 0 && self.0[next - 1][1] >= high
        };
        let distance = offset.length();
        if radius >= distance {
            return covers(-PI, PI);
        }
        let (middle, half) = (offset.to_angle(), (radius / distance).asin());
        let (low, high) = (middle - half, middle + half);
        covers(low.max(-PI), high.min(PI))
            && (low >= -PI || covers(low + TAU, PI))
            && (high <= PI || covers(-PI, high - TAU))
    }
}
