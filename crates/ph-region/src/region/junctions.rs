//! The points at which paths cross or touch, and the cuts that they make.

use ph_bezier::DVec2;

use crate::grid::Grid;
use crate::meet::{Passage, meet};
use crate::outline::Outline;

/// A junction cuts every span within this many tolerances: one from it to a contact for which it
/// stands, and one from there to the span.
const CAPTURE: f64 = 2.0;
/// The cosine of the least turn that makes a spike. A blunter one, if it is thin enough for one
/// junction to cut both sides, is short enough to vanish in that junction.
const SPIKE: f64 = -0.9;

/// The place on a span that is nearest to a junction.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub span: usize,
    pub share: f64,
    pub junction: usize,
}

pub(super) struct Junctions {
    pub points: Vec<DVec2>,
    /// In order along the outline.
    pub cuts: Vec<Cut>,
    /// How far a cut can be from its junction.
    pub reach: f64,
}

pub(super) fn find(outline: &Outline, tolerance: f64) -> Junctions {
    let (mut points, mut grid) = (Vec::new(), Grid::new(tolerance));
    for contact in contacts(outline, tolerance) {
        if grid.near(contact).next().is_none() {
            grid.insert(points.len(), contact);
            points.push(contact);
        }
    }
    let (mut cuts, reach) = (Vec::new(), CAPTURE * tolerance);
    for (junction, &point) in points.iter().enumerate() {
        outline.tree.for_each(
            |node| node.is_within(reach, point),
            |span| {
                let foot = outline.spans[span].nearest(point);
                if foot.distance <= reach {
                    cuts.push(Cut { span, share: foot.share, junction });
                }
            },
        );
    }
    cuts.sort_by(|a, b| a.span.cmp(&b.span).then(a.share.total_cmp(&b.share)));
    Junctions { points, cuts, reach }
}

/// The ends of spans that lie on other spans, and then the crossings. In that order, a junction
/// keeps the place of a vertex that was drawn.
fn contacts(outline: &Outline, tolerance: f64) -> Vec<DVec2> {
    let (mut ends, mut crossings) = (Vec::new(), Vec::new());
    let noise = outline.extent.noise(0.0);
    outline.tree.for_each_pair(tolerance, |a, b| {
        let (first, second) = (&outline.spans[a], &outline.spans[b]);
        let joints = [
            outline.leads_to(a, b).then_some(first.ends[1]),
            outline.leads_to(b, a).then_some(first.ends[0]),
        ];
        // Neighbours meet again only if one doubles back along the other.
        if joints != [None; 2] && first.cone.axis.dot(second.cone.axis) > 0.0 {
            return;
        }
        let is_joint =
            |point: DVec2| joints.iter().flatten().any(|joint| joint.distance(point) <= tolerance);
        // The tip of a spike is a junction, so that its sides are separate edges and can cancel.
        for (joint, [before, after]) in joints.into_iter().zip([[first, second], [second, first]]) {
            ends.extend(
                joint.filter(|_| before.at(1.0).tangent.dot(after.at(0.0).tangent) < SPIKE),
            );
        }
        for (span, other) in [(first, b), (second, a)] {
            ends.extend(span.ends.into_iter().filter(|&end| {
                outline.tree.capsule(other).is_within(tolerance, end)
                    && !is_joint(end)
                    && outline.spans[other].nearest(end).distance <= tolerance
            }));
        }
        if joints != [None; 2] && !first.cone.may_be_parallel(second.cone) {
            return;
        }
        meet(first, second, noise, |meeting| {
            let point = first.at(meeting.shares[0]).point;
            if meeting.passage != Passage::Touch && !is_joint(point) {
                crossings.push(point);
            }
        });
    });
    ends.extend(crossings);
    ends
}
