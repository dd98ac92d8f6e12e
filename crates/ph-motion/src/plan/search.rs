//! A short route of arcs and tangents, by A* over the circles at the stations and the ends.
//!
//! A node is a circle, and its cost is the distance to its mark. Little is done before it is needed:
//! a node tries the stations in view one at a time, the most promising first, and a tangent is
//! tested against the obstacles only when it comes to the head of the queue.

use std::collections::HashMap;
use std::f64::consts::PI;

use super::arcs::{Piece, Pivot, Room, Tangent};
use super::atlas::Atlas;
use super::budget::Budget;
use super::queue::Queue;
use super::taut::Taut;
use super::terminus::Terminus;
use crate::{DVec2, Error};

/// The distance still to go counts this many times over. A route may then be that much longer than
/// the shortest, and the search leaves the many that are nearly as good alone.
const GREED: f64 = 1.015;
/// An arc through less than this angle is rounding.
const NO_ANGLE: f64 = 1e-10;
/// The steps of the budget that a test against the obstacles counts for.
const TEST_STEPS: usize = 10;

/// How closely a search looks.
#[derive(Clone, Copy, Debug)]
pub struct Detail {
    /// One contact in this many is tried.
    pub stride: usize,
    /// How far a route may swing from a line of sight.
    pub blur: f64,
    /// Whether a route may leave a corner into a loop the other way, as to turn round in a bay.
    pub has_loops: bool,
}

/// Where a circle belongs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Place {
    Start,
    Station(usize),
    Goal,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    pivot: Pivot,
    place: Place,
    /// A lower bound on the distance from its mark to the goal.
    remaining: f64,
    /// Whether its mark is the goal.
    is_last: bool,
    /// Whether it is a loop that wraps no corner.
    is_loop: bool,
    room: Option<Room>,
    arrival: Option<Arrival>,
}

#[derive(Clone, Copy, Debug)]
struct Arrival {
    /// The node before, unless this is on the start.
    from: Option<usize>,
    /// The angle from where the route joins the circle to its mark.
    entry: f64,
    distance: f64,
}

enum Task {
    Arrive {
        node: usize,
        arrival: Arrival,
    },
    /// Try the circles of the place that has this rank among those in view of a node.
    Branch {
        node: usize,
        rank: usize,
    },
}

/// A place in view, with the estimate of a route by way of it.
#[derive(Clone, Copy, Debug)]
struct Prospect {
    place: Place,
    estimate: f64,
}

struct Search<'a> {
    atlas: &'a Atlas,
    taut: &'a Taut<'a>,
    start: &'a Terminus,
    goal: &'a Terminus,
    detail: Detail,
    nodes: Vec<Node>,
    members: HashMap<Place, std::ops::Range<usize>>,
    views: HashMap<Place, Vec<Prospect>>,
    queue: Queue<Task>,
    /// The greatest estimate that is worth queueing.
    limit: f64,
}

/// The pieces of a route between the stations that `taut` knows. It may give up if there is none
/// shorter than `limit`.
pub fn route(
    atlas: &Atlas,
    taut: &Taut<'_>,
    [start, goal]: [&Terminus; 2],
    detail: Detail,
    limit: f64,
    budget: &mut Budget,
) -> Result<Option<Vec<Piece>>, Error> {
    let limit = GREED * limit;
    let (nodes, members, views) = (Vec::new(), HashMap::new(), HashMap::new());
    let mut search = Search {
        atlas,
        taut,
        start,
        goal,
        detail,
        nodes,
        members,
        views,
        queue: Queue::new(),
        limit,
    };
    for node in search.members_of(Place::Start).take(start.direct.len()) {
        search.arrive(node, Arrival { from: None, entry: 0.0, distance: 0.0 }, budget)?;
    }
    while let Some(task) = search.queue.pop_within(limit) {
        match task {
            Task::Branch { node, rank } => budget.spend(search.branch(node, rank))?,
            Task::Arrive { node, arrival } if search.nodes[node].arrival.is_none() => {
                budget.spend(TEST_STEPS)?;
                if search.is_clear(node, arrival) {
                    search.arrive(node, arrival, budget)?;
                    if search.nodes[node].is_last {
                        return Ok(Some(search.pieces(node)));
                    }
                }
            }
            Task::Arrive { .. } => {}
        }
    }
    Ok(None)
}

impl Search<'_> {
    /// The nodes of a place, which are made when first asked for.
    fn members_of(&mut self, place: Place) -> std::ops::Range<usize> {
        if let Some(members) = self.members.get(&place) {
            return members.clone();
        }
        let (first, goal, atlas) = (self.nodes.len(), self.goal.point, self.atlas);
        let mut add = |pivot: Pivot, bound: f64, is_last: bool| {
            let remaining = bound.max(pivot.mark.point.distance(goal));
            self.nodes.push(Node {
                pivot,
                place,
                remaining,
                is_last,
                is_loop: false,
                room: None,
                arrival: None,
            });
        };
        match place {
            Place::Start => {
                let whole = self.taut.whole();
                self.start.direct.iter().for_each(|&pivot| add(pivot, whole, false));
                self.start.swerves.iter().for_each(|&(pivot, arc)| add(pivot, whole - arc, false));
            }
            Place::Goal => {
                self.goal.direct.iter().for_each(|&pivot| add(pivot, 0.0, true));
                self.goal.swerves.iter().for_each(|&(pivot, arc)| add(pivot, arc, false));
            }
            Place::Station(station) => {
                let bound = self.taut.from(station).unwrap_or_default() - atlas.reach;
                let (contacts, stride) =
                    (atlas.stations[station].contacts.clone(), self.detail.stride);
                for contact in
                    contacts.clone().skip((contacts.len() - 1) % stride / 2).step_by(stride)
                {
                    add(atlas.pivot(station, contact, 1.0), bound, false);
                    add(atlas.pivot(station, contact, -1.0), bound, false);
                }
            }
        }
        self.members.insert(place, first..self.nodes.len());
        first..self.nodes.len()
    }

    fn point_of(&self, place: Place) -> DVec2 {
        match place {
            Place::Start => self.start.point,
            Place::Station(station) => self.atlas.stations[station].eye,
            Place::Goal => self.goal.point,
        }
    }

    fn gap_at(&self, place: Place) -> f64 {
        match place {
            Place::Start => self.start.gap,
            Place::Station(_) => self.atlas.gap,
            Place::Goal => self.goal.gap,
        }
    }

    /// A route may join or leave a circle this angle on the wrong side of its mark, since the true
    /// contact lies between two of the sampled ones.
    fn slack(&self) -> f64 {
        self.atlas.step * self.detail.stride as f64
    }

    fn room(&mut self, node: usize) -> Room {
        let (gap, edges) = (self.gap_at(self.nodes[node].place), &self.atlas.edges);
        let Node { pivot, room, .. } = &mut self.nodes[node];
        *room.get_or_insert_with(|| pivot.room(edges, gap))
    }

    fn is_clear(&mut self, node: usize, arrival: Arrival) -> bool {
        let (Some(from), to) = (arrival.from.map(|from| self.nodes[from]), self.nodes[node]) else {
            return true;
        };
        let has_room = arrival.entry <= self.room(node).behind;
        let gap = self.gap_at(from.place).min(self.gap_at(to.place));
        let is_open = |tangent: Tangent| self.atlas.edges.clears(tangent.line, gap);
        has_room && from.pivot.tangent_to(&to.pivot).is_some_and(is_open)
    }

    /// Queues the circles that leave a node the other way, and have room for half a turn.
    fn add_loops(&mut self, from: usize, arrival: Arrival) -> usize {
        let (parent, ahead, step) = (self.nodes[from], self.room(from).ahead, self.slack());
        let count = (ahead.min(PI) / step) as usize;
        for angle in (1..=count).map(|k| k as f64 * step) {
            let pivot = parent.pivot.swerve(angle);
            let room = pivot.room(&self.atlas.edges, self.atlas.gap);
            if room.ahead > PI {
                let node = self.nodes.len();
                self.nodes.push(Node {
                    pivot,
                    is_loop: true,
                    room: Some(room),
                    arrival: None,
                    ..parent
                });
                let distance = arrival.distance + angle * pivot.radius.abs();
                // The tangent between two circles that touch has almost no length.
                let entry = parent
                    .pivot
                    .tangent_to(&pivot)
                    .map_or(0.0, |tangent| pivot.turn(tangent.heading, pivot.mark.heading, step));
                let arrival = Arrival { from: Some(from), entry, distance };
                self.queue
                    .push(distance + GREED * parent.remaining, Task::Arrive { node, arrival });
            }
        }
        count * TEST_STEPS
    }

    fn arrive(&mut self, node: usize, arrival: Arrival, budget: &mut Budget) -> Result<(), Error> {
        let Node { place, remaining, is_loop, .. } = self.nodes[node];
        self.nodes[node].arrival = Some(arrival);
        budget.advance(1.0 - 0.5 * remaining / self.taut.whole());
        if self.detail.has_loops && !is_loop && matches!(place, Place::Station(_)) {
            budget.spend(self.add_loops(node, arrival))?;
        }
        if !self.views.contains_key(&place) {
            let (view, work) = self.view_from(place);
            self.views.insert(place, view);
            budget.spend(work)?;
        }
        self.queue_branch(node, 0);
        Ok(())
    }

    /// The places worth trying from this one, best first, and the work of finding them.
    fn view_from(&self, place: Place) -> (Vec<Prospect>, usize) {
        let eye = self.point_of(place);
        let mut view =
            vec![Prospect { place: Place::Goal, estimate: eye.distance(self.goal.point) }];
        let mut blur = self.detail.blur;
        match place {
            Place::Goal => return (view, 0),
            Place::Start if !self.start.swerves.is_empty() => {
                view.push(Prospect { place, estimate: 0.0 });
                blur *= 2.0;
            }
            _ => {}
        }
        let work = self.atlas.sight.look(eye, blur, |station| {
            let other = Place::Station(station);
            if let Some(remaining) = self.taut.from(station).filter(|_| other != place) {
                let estimate = eye.distance(self.point_of(other)) + GREED * remaining;
                view.push(Prospect { place: other, estimate });
            }
        });
        view.sort_by(|a, b| a.estimate.total_cmp(&b.estimate));
        (view, work)
    }

    fn queue_branch(&mut self, node: usize, rank: usize) {
        let Node { pivot, place, arrival, .. } = self.nodes[node];
        if let Some((prospect, arrival)) = self.views[&place].get(rank).zip(arrival) {
            // Estimates run from eye to eye, but costs from mark to mark. With less taken off, a
            // longer way could reach a circle first.
            let own = pivot.mark.point.distance(self.point_of(place));
            let offset = own + (1.0 + GREED) * self.atlas.reach;
            self.queue
                .push(arrival.distance + prospect.estimate - offset, Task::Branch { node, rank });
        }
    }

    /// Queues the tangents from a node to one place, and then the next place. Returns how many.
    fn branch(&mut self, node: usize, rank: usize) -> usize {
        let Node { pivot, place, arrival: Some(arrival), .. } = self.nodes[node] else { return 0 };
        let target = self.views[&place][rank].place;
        self.queue_branch(node, rank + 1);
        let (members, ahead, slack) =
            (self.members_of(target), self.room(node).ahead, self.slack());
        for other in members.clone().filter(|&other| self.nodes[other].arrival.is_none()) {
            let Node { pivot: onto, remaining, is_last, room, .. } = self.nodes[other];
            let Some(tangent) = pivot.tangent_to(&onto) else { continue };
            let exit = pivot.turn(
                pivot.mark.heading,
                tangent.heading,
                slack.min(arrival.entry) + NO_ANGLE,
            );
            if exit <= ahead {
                let entry = onto.turn(
                    tangent.heading,
                    onto.mark.heading,
                    if is_last { NO_ANGLE } else { slack },
                );
                let arcs = exit * pivot.radius.abs() + entry * onto.radius.abs();
                let distance = arrival.distance + arcs + tangent.length;
                let arrival = Arrival { from: Some(node), entry, distance };
                let estimate = distance + GREED * remaining;
                if estimate <= self.limit && room.is_none_or(|room| entry <= room.behind) {
                    self.queue.push(estimate, Task::Arrive { node: other, arrival });
                }
            }
        }
        members.len()
    }

    /// The route that ends at a node.
    fn pieces(&self, last: usize) -> Vec<Piece> {
        let mut backwards = Vec::from_iter(self.goal.lead);
        let (mut node, mut exit) = (self.nodes[last], 0.0);
        while let Some(Arrival { from, entry, .. }) = node.arrival {
            let radius = node.pivot.radius;
            if entry + exit > NO_ANGLE {
                let length = (entry + exit) * radius.abs();
                backwards.push(Piece {
                    start: node.pivot.pose(-entry),
                    curvature: radius.recip(),
                    length,
                });
            }
            let Some(before) = from.map(|from| self.nodes[from]) else { break };
            let Some(tangent) = before.pivot.tangent_to(&node.pivot) else { break };
            backwards.push(Piece::line(tangent.line.start, tangent.heading, tangent.length));
            let slack = self.slack().min(before.arrival.map_or(0.0, |arrival| arrival.entry));
            exit = before.pivot.turn(before.pivot.mark.heading, tangent.heading, slack + NO_ANGLE);
            node = before;
        }
        backwards.extend(self.start.lead);
        backwards.into_iter().rev().filter(|piece| piece.length > 0.0).collect()
    }
}
