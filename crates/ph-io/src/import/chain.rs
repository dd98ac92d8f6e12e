//! Chaining loose curves into contours, in time proportional to their number.
//!
//! Ends that are near each other are welded into vertices, which makes a graph with the curves as its
//! edges. A depth-first walk cuts out each loop as it closes, so that a stray line at a corner does not
//! open the contour. What is left is a forest, which is strung into open chains.

use std::collections::HashMap;

use super::contour::Contour;
use crate::{Closure, DVec3};

/// Gaps are closed in rounds, each this much wider, so that nearer ends are paired first.
const WIDENING: f64 = 4.0;

/// A curve is compared with at most this many that have the same centroid.
const RIVALS: usize = 8;

/// Joins the open contours, first across gaps up to `narrowest` and at last up to `widest`.
pub(super) fn chained(mut contours: Vec<Contour>, narrowest: f64, widest: f64) -> Vec<Contour> {
    let mut reach = narrowest.min(widest);
    loop {
        contours = chained_once(contours, reach);
        if reach >= widest {
            contours.sort_by_key(|contour| contour.order);
            return contours;
        }
        reach = widest.min(WIDENING * reach);
    }
}

fn chained_once(mut contours: Vec<Contour>, reach: f64) -> Vec<Contour> {
    contours.iter_mut().for_each(|contour| contour.close_within(reach));
    let mut welder = Welder::new(reach);
    let (mut done, mut loose, mut ends) = (Vec::new(), Vec::new(), Vec::new());
    for contour in contours {
        let open = (!contour.is_closed()).then(|| [contour.start(), contour.end()]);
        match open.map(|points| points.map(|point| welder.vertex(point))) {
            Some(vertices) if vertices[0] != vertices[1] => {
                ends.push(vertices);
                loose.push(Some(contour));
            }
            _ => done.push(contour),
        }
    }
    let mut graph = Graph::new(&ends, welder.points.len(), 0..ends.len());
    let (loops, forest) = graph.loops();
    let strings = Graph::new(&ends, welder.points.len(), forest).strings();
    let walks = loops.into_iter().map(|steps| (steps, Closure::Closed));
    for (steps, closure) in walks.chain(strings.into_iter().map(|steps| (steps, Closure::Open))) {
        done.extend(follow(steps, closure, &mut loose));
    }
    done
}

/// The contour along a walk. It runs as its first curve in the file does, and a loop starts there.
fn follow(
    mut steps: Vec<Step>,
    closure: Closure,
    loose: &mut [Option<Contour>],
) -> Option<Contour> {
    let order = |step: &Step| loose[step.edge].as_ref().map(|contour| contour.order);
    let first = *steps.iter().min_by_key(|step| order(step))?;
    let mut whole = Contour { curves: Vec::new(), closure, order: order(&first)? };
    if first.is_backward {
        steps.reverse();
    }
    if closure == Closure::Closed {
        let seam = steps.iter().position(|step| step.edge == first.edge)?;
        steps.rotate_left(seam);
    }
    for step in steps {
        let mut part = loose[step.edge].take()?;
        if step.is_backward != first.is_backward {
            part.reverse();
        }
        whole.curves.append(&mut part.curves);
    }
    Some(whole)
}

/// Drops each contour that retraces an earlier one to within `reach`, in either direction.
pub(super) fn drop_duplicates(contours: &mut Vec<Contour>, reach: f64) {
    let mut welder = Welder::new(reach);
    let mut by_centroid = HashMap::<usize, Vec<usize>>::new();
    let mut kept: Vec<Contour> = Vec::new();
    for contour in contours.drain(..) {
        let points: Vec<DVec3> = contour.samples().collect();
        let centroid = points.iter().sum::<DVec3>() / points.len() as f64;
        let is_retraced = |other: &Contour| {
            let others: Vec<DVec3> = other.samples().collect();
            let agree = |(a, b): (&DVec3, &DVec3)| a.distance(*b) <= reach;
            others.len() == points.len()
                && (points.iter().zip(&others).all(agree)
                    || points.iter().rev().zip(&others).all(agree))
        };
        let rivals = by_centroid.entry(welder.vertex(centroid)).or_default();
        let mut alike = rivals.iter().rev().take(RIVALS).map(|&index| &kept[index]);
        if !alike.any(|other| other.curves.len() == contour.curves.len() && is_retraced(other)) {
            rivals.push(kept.len());
            kept.push(contour);
        }
    }
    *contours = kept;
}

/// Numbers points, alike if they are near. Vertices keep their distance, so a cell holds few.
struct Welder {
    reach: f64,
    points: Vec<DVec3>,
    cells: HashMap<[i64; 2], Vec<usize>>,
}

impl Welder {
    fn new(reach: f64) -> Self {
        Self { reach, points: Vec::new(), cells: HashMap::new() }
    }

    fn vertex(&mut self, point: DVec3) -> usize {
        let cell = |shift: f64| self.cell(point, shift);
        let (home, low, high) = (cell(0.0), cell(-self.reach), cell(self.reach));
        let around = (low[0]..=high[0]).flat_map(|x| (low[1]..=high[1]).map(move |y| [x, y]));
        let distance = |index: usize| self.points[index].distance(point);
        let near = around.filter_map(|cell| self.cells.get(&cell)).flatten().copied();
        let near = near.filter(|&index| distance(index) <= self.reach);
        near.min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or_else(|| {
            self.cells.entry(home).or_default().push(self.points.len());
            self.points.push(point);
            self.points.len() - 1
        })
    }

    /// Points are filed as seen from a slant along which no drawing lines up, and which at most
    /// doubles a distance.
    fn cell(&self, point: DVec3, shift: f64) -> [i64; 2] {
        let seen = [point.x + 0.613 * point.z, point.y + 0.377 * point.z];
        seen.map(|along| ((along + 2.0 * shift) / (8.0 * self.reach)).floor() as i64)
    }
}

/// An edge, and the way in which it is walked.
#[derive(Clone, Copy)]
struct Step {
    edge: usize,
    is_backward: bool,
}

struct Graph<'a> {
    ends: &'a [[usize; 2]],
    /// For each vertex, the steps that leave it, with the earliest edge last.
    exits: Vec<Vec<Step>>,
    is_walked: Vec<bool>,
}

impl<'a> Graph<'a> {
    fn new(
        ends: &'a [[usize; 2]],
        vertices: usize,
        edges: impl IntoIterator<Item = usize, IntoIter: DoubleEndedIterator>,
    ) -> Self {
        let mut exits = vec![Vec::new(); vertices];
        for edge in edges.into_iter().rev() {
            exits[ends[edge][0]].push(Step { edge, is_backward: false });
            exits[ends[edge][1]].push(Step { edge, is_backward: true });
        }
        Self { ends, exits, is_walked: vec![false; ends.len()] }
    }

    fn leave(&mut self, vertex: usize) -> Option<Step> {
        let exits = &mut self.exits[vertex];
        let step = std::iter::from_fn(|| exits.pop()).find(|step| !self.is_walked[step.edge])?;
        self.is_walked[step.edge] = true;
        Some(step)
    }

    fn goal(&self, step: Step) -> usize {
        self.ends[step.edge][usize::from(!step.is_backward)]
    }

    /// Loops that share no edge, and the edges that are in none, in order.
    fn loops(&mut self) -> (Vec<Vec<Step>>, Vec<usize>) {
        let (mut loops, mut forest) = (Vec::new(), Vec::new());
        // How many steps of the present walk lead to each vertex on it.
        let mut depths: Vec<Option<usize>> = vec![None; self.exits.len()];
        for root in 0..self.exits.len() {
            let mut walk: Vec<Step> = Vec::new();
            depths[root] = Some(0);
            loop {
                let here = walk.last().map_or(root, |&step| self.goal(step));
                let Some(step) = self.leave(here) else {
                    depths[here] = None;
                    let Some(dead_end) = walk.pop() else { break };
                    forest.push(dead_end.edge);
                    continue;
                };
                if let Some(depth) = depths[self.goal(step)] {
                    walk[depth..].iter().for_each(|&step| depths[self.goal(step)] = None);
                    loops.push(walk.drain(depth..).chain([step]).collect());
                } else {
                    walk.push(step);
                    depths[self.goal(step)] = Some(walk.len());
                }
            }
        }
        forest.sort_unstable();
        (loops, forest)
    }

    /// The fewest walks that cover a forest. Each joins two vertices with an odd number of edges.
    fn strings(mut self) -> Vec<Vec<Step>> {
        let mut is_odd: Vec<bool> = self.exits.iter().map(|exits| exits.len() % 2 == 1).collect();
        let mut strings = Vec::new();
        for first in 0..is_odd.len() {
            if is_odd[first] {
                let (mut here, mut walk) = (first, Vec::new());
                while let Some(step) = self.leave(here) {
                    here = self.goal(step);
                    walk.push(step);
                }
                is_odd[here] = false;
                strings.push(walk);
            }
        }
        strings
    }
}
