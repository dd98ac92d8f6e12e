//! The PH spline through a few points of the guide, checked against the sites themselves.
//!
//! Each round passes the C2 quintic through the chosen sites' visits, the nodes. A span that misses
//! a ball, leaves a leg or strays from the guide gains a node where the guide is pulled
//! hardest. The guide's curvature has a kink there, which one quintic cannot follow.

use std::ops::{Range, RangeInclusive};

use ph_bezier::Bernstein;
use ph_bezier::internal::CurveView;

use super::guide::{Guide, MIN_GAP, REACHED, Target, insert_all, site_beside};
use super::joint::{Joint, Joints};
use super::site::{Site, distance_from_leg, share_of_leg};
use crate::distinct::DistinctPoints;
use crate::hermite::Span;
use crate::interpolate::{Ends, quintic_through};
use crate::{
    Closure, Coefficient, Continuity, Node, PathBuilder, PhPath, Preimage, Scheme, Vector,
};

/// The share of each radius that the path may use. The rest covers the rounding of coordinates.
const ALLOWED: f64 = 0.998;
/// The path stays this many radii from the guide, so that it bends much as the guide does.
const MAX_STRAY: f64 = 0.3;
/// A span of fewer radii than this need not follow the guide, which may have a cusp there.
const LEAST_GUIDED: f64 = 2.5;
/// The first nodes are a turn of this cosine apart, 60°, which one quintic follows well.
const FIRST_TURN: f64 = 0.5;
/// Nodes nearer than this many radii are one point.
const SAME_NODE: f64 = 1e-4;
/// The radii by which a node may be moved off the guide, well within what [`REACHED`] leaves.
const NUDGE: f64 = 0.005;
/// The share of its distance from the centre that a visit keeps, when its span can gain no node.
const RETREAT: f64 = 0.8;
/// Rounds that halve the failing spans would by now have divided 16 million sites. Later ones make
/// a node of every site in such a span.
const HALVING_ROUNDS: usize = 24;
const MAX_ROUNDS: usize = 40;
/// How often a piece is halved to show that it follows its leg. Each halving brings the control
/// points four times as near to the curve.
const MAX_HALVINGS: usize = 8;

/// A path that has been shown to visit its sites in order.
pub struct Traced<P: Preimage> {
    pub path: PhPath<P>,
    pub sites: Vec<Site<P::Vector>>,
    /// The site at each vertex of the path.
    pub nodes: Vec<usize>,
    /// The distance along the path of each site's visit.
    pub distances: Vec<f64>,
}

/// Fails with the distances along the input, if any are known, at which the tolerance is not met.
pub fn trace<P: Preimage>(
    mut guide: Guide<P::Vector>,
    joints: Joints<P::Vector>,
) -> Result<Traced<P>, Vec<RangeInclusive<f64>>> {
    pull_visits_in(&mut guide);
    if guide.target == Target::Legs {
        divide_bends(&mut guide);
    }
    let ends = ends_of(&guide);
    let mut chosen = first_nodes(&guide);
    let (mut faults, plane) = (Vec::new(), spanning_vectors(&guide.sites));
    for round in 0..MAX_ROUNDS {
        let nodes = distinct_nodes(&guide.sites, &chosen);
        open_reversals(&mut guide.sites, &nodes, plane);
        let path = spline_through::<P>(&guide.sites, &nodes, ends, joints).ok_or_else(Vec::new)?;
        let mut review = Review {
            guide: &guide,
            parameters: vec![0.0; guide.sites.len()],
            added: Vec::new(),
            is_hurried: round >= HALVING_ROUNDS,
        };
        let mut failed = Vec::new();
        for (segment, pair) in nodes.windows(2).enumerate() {
            if !review.span(path.view(segment), pair[0]..pair[1], &mut chosen) {
                failed.push(pair[0]..=pair[1]);
            }
        }
        let along = |index: &usize| guide.sites[*index].along;
        faults = failed.iter().map(|span| along(span.start())..=along(span.end())).collect();
        let Review { parameters, added, .. } = review;
        if faults.is_empty() {
            let mut distances = Vec::with_capacity(parameters.len());
            for (segment, pair) in nodes.windows(2).enumerate() {
                let distance = |&t: &f64| path.distance_to(crate::Location { segment, t });
                distances.extend(parameters[pair[0]..pair[1]].iter().map(distance));
            }
            distances.push(path.length());
            return Ok(Traced { path, sites: guide.sites, nodes, distances });
        }
        if added.is_empty() && distinct_nodes(&guide.sites, &chosen) == nodes {
            // No node is left to add, as at a cusp of the guide. The loop that the spline makes
            // there needs room inside the tolerance.
            let inner = |index: &usize| (1..chosen.len() - 1).contains(index);
            for index in failed.iter().cloned().flatten().filter(inner) {
                let site = &mut guide.sites[index];
                site.visit = site.centre + (site.visit - site.centre) * RETREAT;
            }
        }
        let marks: Vec<(usize, bool)> = added.iter().map(|new| (new.index, new.is_node)).collect();
        let sites: Vec<_> = added.iter().map(|new| (new.index, new.site)).collect();
        insert_all(&mut chosen, &marks);
        insert_all(&mut guide.sites, &sites);
    }
    Err(faults)
}

/// Makes every visit a valid node, even if the guide did not converge.
fn pull_visits_in<V: Vector>(guide: &mut Guide<V>) {
    let (free, last) = (guide.free_sites(), guide.sites.len() - 1);
    for site in &mut guide.sites[free] {
        site.visit = if site.visit.is_finite() { site.visit_within(REACHED) } else { site.centre };
    }
    if let Ends::Closed = guide.ends {
        guide.sites[last].visit = guide.sites[0].visit;
    }
}

/// Adds sites until the polyline through the visits shows the guide's shape.
fn divide_bends<V: Vector>(guide: &mut Guide<V>) {
    for _ in 0..MAX_HALVINGS {
        let mut cursor = guide.cubic.cursor();
        let bends = guide.sites.windows(2).enumerate().filter_map(|(index, pair)| {
            let site = site_beside(&pair[0], &pair[1], 0.5 * (pair[0].t + pair[1].t), &mut cursor);
            let sag = distance_from_leg(site.visit, pair[0].visit, pair[1].visit);
            (sag > 0.5 * MAX_STRAY * site.radius && pair[1].t - pair[0].t > site.radius)
                .then(|| (index + 1, Site { visit: site.visit_within(REACHED), ..site }))
        });
        let added: Vec<_> = bends.collect();
        if added.is_empty() {
            return;
        }
        insert_all(&mut guide.sites, &added);
    }
}

/// The given tangents, and the guide's own where an end is free.
fn ends_of<V: Vector>(guide: &Guide<V>) -> Ends<V> {
    let Ends::Open { start, end } = guide.ends else { return Ends::Closed };
    let tangent = |site: &Site<V>| guide.cubic.cursor().jet(site.t).derivative.unit();
    Ends::Open {
        start: start.or_else(|| tangent(&guide.sites[0])),
        end: end.or_else(|| tangent(&guide.sites[guide.sites.len() - 1])),
    }
}

/// Marks the two ends, and a site whenever the guide has turned far enough.
fn first_nodes<V: Vector>(guide: &Guide<V>) -> Vec<bool> {
    let (sites, mut cursor) = (&guide.sites, guide.cubic.cursor());
    let last = sites.len() - 1;
    let mut tangent = |site: &Site<V>| cursor.jet(site.t).derivative.unit().unwrap_or_default();
    let (mut node, mut heading) = (&sites[0], tangent(&sites[0]));
    let mut chosen = vec![false; sites.len()];
    for (index, site) in sites.iter().enumerate() {
        let now = tangent(site);
        let has_room = (site.t - node.t).min(sites[last].t - site.t) > site.radius;
        if has_room && now.dot(heading) < FIRST_TURN {
            (node, heading, chosen[index]) = (site, now, true);
        }
    }
    if !chosen.contains(&true) && !is_apart(&sites[0], &sites[last]) {
        let reach = |index: usize| (sites[index].visit - sites[0].visit).magnitude();
        chosen[(0..last).max_by(|&a, &b| reach(a).total_cmp(&reach(b))).unwrap_or(0)] = true;
    }
    (chosen[0], chosen[last]) = (true, true);
    chosen
}

fn is_apart<V: Vector>(a: &Site<V>, b: &Site<V>) -> bool {
    (a.visit - b.visit).magnitude() > SAME_NODE * a.radius.min(b.radius)
}

/// The chosen sites, without those that repeat a neighbour.
fn distinct_nodes<V: Vector>(sites: &[Site<V>], chosen: &[bool]) -> Vec<usize> {
    let (mut nodes, last) = (vec![0], sites.len() - 1);
    for index in (1..last).filter(|&index| chosen[index]) {
        if is_apart(&sites[nodes[nodes.len() - 1]], &sites[index]) {
            nodes.push(index);
        }
    }
    while nodes.pop_if(|node| *node > 0 && !is_apart(&sites[*node], &sites[last])).is_some() {}
    nodes.push(last);
    nodes
}

/// Two vectors that span the plane of the sites, if they have one.
fn spanning_vectors<V: Vector>(sites: &[Site<V>]) -> [V; 2] {
    let longest = |map: &dyn Fn(V) -> V| {
        let offsets = sites.iter().map(|site| map(site.centre - sites[0].centre));
        offsets.fold(V::ZERO, |a, b| if b.dot(b) > a.dot(a) { b } else { a })
    };
    let first = longest(&|offset| offset);
    [first, longest(&|offset| across(offset, first))]
}

/// The part of `vector` that is perpendicular to `axis`.
fn across<V: Vector>(vector: V, axis: V) -> V {
    vector - axis * (vector.dot(axis) / axis.dot(axis))
}

/// Moves a node at which the chords double back exactly a little aside, within the data's plane.
/// The spline must loop there, and would otherwise do so on the level.
fn open_reversals<V: Vector>(sites: &mut [Site<V>], nodes: &[usize], plane: [V; 2]) {
    for three in nodes.windows(3) {
        let [before, here, after] = [0, 1, 2].map(|k| sites[three[k]].visit);
        let (chord, site) = (here - before, &mut sites[three[1]]);
        let (nudge, onward) = (NUDGE * site.radius, after - here);
        let is_in_line = across(onward, chord).magnitude() < 1e-6 * onward.magnitude();
        if is_in_line && chord.dot(onward) < 0.0 {
            let [a, b] = plane.map(|vector| across(vector, chord));
            let aside = if a.dot(a) > b.dot(b) { a } else { b };
            if aside.magnitude() > nudge {
                site.visit = site.visit_within(REACHED) + aside * (nudge / aside.magnitude());
            }
        }
    }
}

fn spline_through<P: Preimage>(
    sites: &[Site<P::Vector>],
    nodes: &[usize],
    ends: Ends<P::Vector>,
    joints: Joints<P::Vector>,
) -> Option<PhPath<P>> {
    let points = DistinctPoints::from_vertices(nodes.iter().map(|&k| sites[k].visit).collect())?;
    let spline = quintic_through::<P>(points, ends).ok()?;
    if joints.start.is_none() && joints.end.is_none() {
        return Some(spline);
    }
    // The quintic has no freedom left to set a curvature. A curve of degree 9 has.
    let mut builder = PathBuilder::new();
    for (index, &width) in spline.spans().iter().enumerate() {
        let is_last = index + 1 == spline.segment_count();
        let own = [joints.start.filter(|_| index == 0), joints.end.filter(|_| is_last)];
        let curve = spline.view(index);
        if own.iter().any(Option::is_some) {
            let nodes = [0, 1].map(|side| {
                let derivative = |order: usize| {
                    curve.nth_derivative(order, side as f64) / width.powi(order as i32)
                };
                let Joint { derivative, second_derivative } = own[side].unwrap_or_else(|| Joint {
                    derivative: derivative(1),
                    second_derivative: derivative(2),
                });
                Node::new(spline.vertices()[index + side], derivative)
                    .with_second_derivative(second_derivative)
            });
            Span::new(nodes, width, Scheme::Nonic).ok()?.push(&mut builder, None);
        } else {
            builder.push(&curve.to_curve()).span(width);
        }
        builder.join(Continuity::C2);
    }
    builder.end(spline.end());
    Some(builder.build_unchecked(Closure::Open))
}

/// One round's check of a spline.
struct Review<'a, V> {
    guide: &'a Guide<V>,
    /// Each site's parameter on its segment.
    parameters: Vec<f64>,
    added: Vec<NewSite<V>>,
    is_hurried: bool,
}

struct NewSite<V> {
    /// The site that it goes before.
    index: usize,
    site: Site<V>,
    is_node: bool,
}

impl<V: Vector> Review<'_, V> {
    /// Whether `curve` serves the sites from one node up to the next. If not, it chooses more nodes.
    fn span<P: Preimage<Vector = V>>(
        &mut self,
        curve: CurveView<'_, P>,
        span: Range<usize>,
        chosen: &mut [bool],
    ) -> bool {
        let sites = &self.guide.sites;
        let (start, width) = (sites[span.start].t, sites[span.end].t - sites[span.start].t);
        let (mut passed, mut best, mut next_node) = (true, -1.0, None);
        for index in span.start + 1..span.end {
            let (site, share) = (&sites[index], (sites[index].t - start) / width);
            let t = foot(curve, site.visit, share).max(self.parameters[index - 1]);
            let point = curve.point(t);
            let stray = (point - site.visit).magnitude() / site.radius;
            self.parameters[index] = t;
            passed &= site.miss(point) <= ALLOWED
                && (stray <= MAX_STRAY || width < LEAST_GUIDED * site.radius);
            // A node near the middle halves the span, which bounds the number of rounds.
            let centrality = (0.01 + share * (1.0 - share)).max(0.01).powi(3);
            let score = site.weight * site.miss(site.visit) * centrality;
            if score > best && !chosen[index] {
                (best, next_node) = (score, Some(index));
            }
        }
        if passed && self.guide.target == Target::Legs {
            let shape = curve.to_curve().to_bezier();
            let shape = Bernstein::new(shape.control_points().iter().copied());
            let Some(leg) = span.clone().find(|&leg| !self.follows_leg(&shape, leg, span.end))
            else {
                return true;
            };
            passed = false;
            // The sites do not show this fault, so the middle of its leg becomes one.
            let (before, after) = (&sites[leg], &sites[leg + 1]);
            if after.t - before.t > MIN_GAP * before.radius {
                let middle = 0.5 * (before.t + after.t);
                let site =
                    site_beside(before, after, middle, &mut self.guide.cubic.cursor_at(middle));
                let site = Site { visit: site.visit_within(REACHED), ..site };
                let is_node = after.t - before.t > 0.3 * width;
                self.added.push(NewSite { index: leg + 1, site, is_node });
                next_node = next_node.filter(|_| !is_node);
            }
        }
        if !passed {
            if let Some(index) = next_node {
                chosen[index] = true;
            }
            if self.is_hurried {
                chosen[span].fill(true);
            }
        }
        passed
    }

    fn follows_leg(&self, shape: &Bernstein<V>, leg: usize, next_node: usize) -> bool {
        let (before, after) = (&self.guide.sites[leg], &self.guide.sites[leg + 1]);
        let end = if leg + 1 == next_node { 1.0 } else { self.parameters[leg + 1] };
        // Both ends are in their balls, so a single point is within reach of the whole leg.
        end <= self.parameters[leg] || {
            let piece = shape.between(self.parameters[leg], end);
            follows(&piece, [before.centre, after.centre], ALLOWED * before.radius, MAX_HALVINGS)
        }
    }
}

/// The parameter at which `curve` is about nearest to `point`, by two steps from `guess`.
#[inline]
pub fn foot<P: Preimage>(curve: CurveView<'_, P>, point: P::Vector, guess: f64) -> f64 {
    let clamp = ph_numerics::clamp_parameter;
    (0..2).fold(clamp(guess), |t, _| {
        let derivative = curve.value(t).square();
        let step = (point - curve.point(t)).dot(derivative) / derivative.dot(derivative);
        // Where the curve nearly stops, the step is too long to trust.
        clamp(t + if step.is_finite() { step.clamp(-0.25, 0.25) } else { 0.0 })
    })
}

/// Whether `piece` and the leg can be walked together, forwards only and within `radius` of each
/// other, given that their starts and their ends are.
///
/// That holds if the control points lie within `radius` of the leg and advance along it, for the
/// curve then does the same.
fn follows<V: Vector>(piece: &Bernstein<V>, leg: [V; 2], radius: f64, halvings: usize) -> bool {
    let (points, [start, end]) = (piece.coefficients(), leg);
    let is_near = points.iter().all(|&point| distance_from_leg(point, start, end) <= radius);
    if is_near && points.windows(2).all(|pair| (pair[1] - pair[0]).dot(end - start) >= 0.0) {
        return true;
    }
    let [before, after] = piece.split(0.5);
    let middle = after.coefficients()[0];
    let foot = start + (end - start) * share_of_leg(middle, start, end);
    halvings > 0
        && (middle - foot).magnitude() <= radius
        && follows(&before, [start, foot], radius, halvings - 1)
        && follows(&after, [foot, end], radius, halvings - 1)
}
