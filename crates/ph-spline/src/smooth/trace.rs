//! The PH spline through a few points of the guide, checked against the sites themselves.
//!
//! Each round passes the C2 quintic through the chosen sites' visits, the nodes. A span that misses
//! a ball, leaves a leg or strays from the guide gains a node where the guide is pulled
//! hardest. The guide's curvature has a kink there, which one quintic cannot follow.

use std::ops::RangeInclusive;

use super::guide::{Guide, REACHED, Target, insert_all, site_beside};
use super::joint::{Joint, Joints};
use super::nodes::{distinct_nodes, divide_runs, first_nodes, open_reversals, spanning_vectors};
use super::review::{MAX_HALVINGS, MAX_STRAY, Review};
use super::site::{Site, distance_from_leg};
use crate::distinct::DistinctPoints;
use crate::hermite::Span;
use crate::interpolate::{Ends, quintic_through};
use crate::{Closure, Continuity, Node, PathBuilder, PhPath, Preimage, Scheme, Stop, Vector};

/// The share of its distance from the centre that a visit keeps, when its span can gain no node.
const RETREAT: f64 = 0.8;
/// Most paths are done in fewer rounds, so a failure after these may be one that travels.
const LOCAL_ROUNDS: usize = 10;
/// Rounds that halve the failing spans would by now have divided 16 million sites. Later ones make
/// a node of every site in such a span.
const HALVING_ROUNDS: usize = 24;
/// After these a tube gives up and blends, and a fit makes a node of every site.
const MAX_ROUNDS: usize = 40;
/// The rounds that are left to such a fit, for visits to retreat at a cusp.
const LAST_ROUNDS: usize = 8;

/// A path that has been shown to visit its sites in order.
pub struct Traced<P: Preimage> {
    pub path: PhPath<P>,
    pub sites: Vec<Site<P::Vector>>,
    /// The site at each vertex of the path.
    pub nodes: Vec<usize>,
    /// The distance along the path of each site's visit.
    pub distances: Vec<f64>,
    pub stop: Stop,
}

/// Fails with the distances along the input, if any are known, at which the tolerance is not met.
pub fn trace<P: Preimage>(
    guide: Guide<P::Vector>,
    joints: Joints<P::Vector>,
) -> Result<Traced<P>, Vec<RangeInclusive<f64>>> {
    trace_in(MAX_ROUNDS, guide, joints)
}

fn trace_in<P: Preimage>(
    rounds: usize,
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
    for round in 0..rounds + if guide.target == Target::Points { LAST_ROUNDS } else { 0 } {
        if round == rounds {
            chosen.fill(true);
            guide.stop = if guide.stop == Stop::Cancelled { guide.stop } else { Stop::Stalled };
        }
        let nodes = distinct_nodes(&guide.sites, &chosen);
        open_reversals(&mut guide.sites, &nodes, plane);
        let path = spline_through::<P>(&guide.sites, &nodes, ends, joints).ok_or_else(Vec::new)?;
        let (mut review, mut failed) = (Review::new(&guide), Vec::new());
        let mut verdicts = Vec::with_capacity(path.segment_count());
        for (segment, pair) in nodes.windows(2).enumerate() {
            let verdict = review.span(path.view(segment), pair[0]..pair[1], &chosen);
            if !verdict.has_passed {
                failed.push(pair[0]..=pair[1]);
                if round >= HALVING_ROUNDS {
                    chosen[pair[0]..pair[1]].fill(true);
                } else if let Some(index) = verdict.next_node {
                    chosen[index] = true;
                }
            }
            verdicts.push(verdict);
        }
        if round >= LOCAL_ROUNDS {
            divide_runs(&verdicts, &mut chosen);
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
            return Ok(Traced { path, sites: guide.sites, nodes, distances, stop: guide.stop });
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

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use super::{Ends, Guide, Joints, Site, Stop, Target, Traced, trace_in};
    use crate::{Complex64, DVec2};

    #[test]
    fn a_fit_that_runs_out_of_rounds_still_visits_every_site_and_says_so() {
        let points = (0..60).map(|k| DVec2::new(f64::from(k), (0.2 * f64::from(k)).sin()));
        let sites = points.clone().map(|point| Site::new(point, 0.01, 0.0)).collect();
        let ends = Ends::Open { start: None, end: None };
        let guide = Guide::find(sites, ends, Target::Points, &mut |_| ControlFlow::Continue(()));
        assert_eq!(guide.stop, Stop::Converged);
        let Traced::<Complex64> { path, distances, stop, .. } =
            trace_in(1, guide, Joints::default()).unwrap();
        assert_eq!(stop, Stop::Stalled);
        assert!(points.zip(distances).all(|(point, s)| path.point_at(s).distance(point) <= 0.01));
    }
}
