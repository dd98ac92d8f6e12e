//! The sites through whose visits the PH spline passes.

use super::guide::{Guide, REACHED};
use super::review::Verdict;
use super::site::Site;
use crate::Vector;

/// The first nodes are a turn of this cosine apart, 60°, which one quintic follows well.
const FIRST_TURN: f64 = 0.5;
/// Nodes nearer than this many radii are one point.
const SAME_NODE: f64 = 1e-4;
/// The radii by which a node may be moved off the guide, well within what [`REACHED`] leaves.
const NUDGE: f64 = 0.005;
/// Spans are alike if their widths are within this factor. A halved one is not like its neighbours.
const LIKE_WIDTHS: f64 = 1.6;

/// Marks the two ends, and a site whenever the guide has turned far enough.
pub fn first_nodes<V: Vector>(guide: &Guide<V>) -> Vec<bool> {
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
pub fn distinct_nodes<V: Vector>(sites: &[Site<V>], chosen: &[bool]) -> Vec<usize> {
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
pub fn spanning_vectors<V: Vector>(sites: &[Site<V>]) -> [V; 2] {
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
pub fn open_reversals<V: Vector>(sites: &mut [Site<V>], nodes: &[usize], plane: [V; 2]) {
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

/// Divides each run of like spans that adjoins a failed one.
///
/// Round a circle or a helix, equal spans can all pass while any beside a shorter one fails. Each
/// round would then only move that failure on by one span.
pub fn divide_runs(verdicts: &[Verdict], chosen: &mut [bool]) {
    let mut spread = |verdicts: &mut dyn Iterator<Item = &Verdict>| {
        let mut failed_width = None;
        for verdict in verdicts {
            let is_like = |width: &f64| {
                (LIKE_WIDTHS.recip()..=LIKE_WIDTHS).contains(&(verdict.width / width))
            };
            failed_width =
                if verdict.has_passed { failed_width.filter(is_like) } else { Some(verdict.width) };
            if let (Some(_), Some(index)) = (failed_width, verdict.next_node) {
                chosen[index] = true;
            }
        }
    };
    spread(&mut verdicts.iter());
    spread(&mut verdicts.iter().rev());
}
