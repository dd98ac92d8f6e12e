//! Smoothing a free stretch, a window at a time if it is long.
//!
//! A search holds several sites and knots for each segment that it yields, so it takes ten times the
//! memory of its result. But a bend has no effect a few dozen segments away. So a window's path is
//! kept up to a join well before its far end, the seam, and the next window starts from there.

use std::iter::once;
use std::ops::{ControlFlow, RangeInclusive};

use super::guide::{Guide, Target};
use super::joint::{Joint, Joints, SMOOTH};
use super::matching::{Match, Matched, beside_points};
use super::site::{Place, Site};
use super::trace::{Traced, trace};
use crate::interpolate::Ends;
use crate::{Closure, Continuity, PathBuilder, Preimage, Stop, Vector};

/// The fewest sites in a window. The last window may have twice as many as the one before.
const WINDOW: usize = 4096;
/// Dense sites get a wider window, which aims at this many segments, so that little of it is lost.
const WANTED_SEGMENTS: usize = 1024;
/// The most that a window grows at once, in case the sites ahead are sparser.
const MAX_GROWTH: usize = 8;
/// The segments at a window's loose end that are not kept.
const MARGIN: usize = 24;
/// The joins inside that margin from which the seam is chosen.
const CHOICES: usize = 16;

/// Why a stretch has no path.
pub enum Failure {
    /// It swung wide of a hairpin.
    Detour,
    /// With the places on the outline that are at fault, if any are known.
    Stalled(Vec<RangeInclusive<f64>>),
    Cancelled,
}

/// A path that follows the legs between `places` within `radius`, with no curvature at an end that
/// has a tangent. The input's points lie at `along`, and `report` hears the distance that is reached.
pub fn follow_legs<P: Preimage>(
    places: impl Iterator<Item = Place<P::Vector>>,
    radius: f64,
    ends: Ends<P::Vector>,
    along: &[f64],
    report: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> Result<Matched<P>, Failure> {
    let (mut joints, mut closure) = (Joints::on_legs(ends), ends.closure());
    let (mut kept, mut faults) = (Kept::default(), Vec::new());
    let site = |place: &Place<P::Vector>| Site::new(place.point, radius, place.along);
    let mut places = places.fuse();
    let mut first = site(&places.next().expect("a stretch has a start"));
    // The places after `first` that have been read.
    let (mut ahead, mut size) = (Vec::new(), WINDOW);
    // What a loop that has been cut open passes again, and where it is visited last.
    let (mut again, mut last_visit) = (Vec::new().into_iter(), None);
    loop {
        let wanted = (2 * size + 1).saturating_sub(ahead.len());
        ahead.extend(places.by_ref().chain(again.by_ref()).take(wanted));
        let is_last = ahead.len() <= 2 * size;
        let last = if is_last { ahead.len() - 1 } else { size };
        let mut window: Vec<_> = once(first).chain(ahead[..=last].iter().map(site)).collect();
        if let Some(visit) = last_visit.filter(|_| is_last) {
            window[last + 1].visit = visit;
        }
        let own = Joints { end: joints.end.filter(|_| is_last), ..joints };
        let ends = if is_last && closure == Closure::Closed { Ends::Closed } else { own.ends() };
        let done = |share: f64| first.along + share * (ahead[last].along - first.along);
        let guide = Guide::find(window, ends, Target::Legs, &mut |share| report(done(share)));
        if guide.stop == Stop::Cancelled {
            return Err(Failure::Cancelled);
        }
        let traced = match trace::<P>(guide, own) {
            Ok(traced) => traced,
            Err(own) if own.is_empty() => return Err(Failure::Stalled(own)),
            Err(own) => {
                // The other windows are still searched, so that one repair can mend all faults.
                faults.extend(own);
                if is_last {
                    break;
                }
                first = site(&ahead[last]);
                ahead.drain(..=last);
                (joints.start, closure) = (None, Closure::Open);
                continue;
            }
        };
        let count = traced.path.segment_count();
        if is_last {
            kept.add(&traced, 0..=count, along);
            break;
        }
        size = (size * WANTED_SEGMENTS / count).clamp(WINDOW, MAX_GROWTH * size);
        if count <= 2 * (MARGIN + CHOICES) {
            continue;
        }
        let mut from = 0;
        if closure == Closure::Closed {
            // A loop is cut open at a seam, and the places before that are visited last.
            let seam = Seam::among(&traced, MARGIN);
            let cut = Place { point: seam.site.centre, along: seam.site.along };
            let before = ahead.iter().take_while(|place| place.along < cut.along);
            let passed = before.chain([&cut]).map(|place| place.after(along[along.len() - 1]));
            again = passed.collect::<Vec<_>>().into_iter();
            last_visit = Some(seam.site.visit);
            (from, joints.end, closure) = (seam.vertex, Some(seam.joint), Closure::Open);
        }
        let seam = Seam::among(&traced, count - MARGIN - CHOICES);
        kept.add(&traced, from..=seam.vertex, along);
        (first, joints.start) = (seam.site, Some(seam.joint));
        ahead.drain(..ahead.partition_point(|place| place.along <= first.along));
    }
    if !faults.is_empty() {
        return Err(Failure::Stalled(faults));
    }
    Ok(Matched { path: kept.builder.build_unchecked(closure), matches: kept.matches })
}

/// A join of one window's path, at which another's starts or ends.
struct Seam<V> {
    vertex: usize,
    /// It is visited at the join.
    site: Site<V>,
    joint: Joint<V>,
}

impl<V: Vector> Seam<V> {
    /// The straightest of the joins from `first` on, where a slight change of shape costs no speed.
    fn among<P: Preimage<Vector = V>>(traced: &Traced<P>, first: usize) -> Self {
        let bend = |vertex: usize| traced.path.view(vertex).curvature(0.0).abs();
        let vertex = (first..first + CHOICES).min_by(|&a, &b| bend(a).total_cmp(&bend(b)));
        let vertex = vertex.unwrap_or(first);
        let Site { centre, radius, along, visit, .. } = traced.sites[traced.nodes[vertex]];
        let site = Site { visit, ..Site::new(centre, radius, along) };
        Self { vertex, site, joint: Joint::at_vertex(&traced.path, vertex) }
    }
}

/// The parts of the windows that make up the path.
struct Kept<P: Preimage> {
    builder: PathBuilder<P>,
    matches: Vec<Match>,
}

impl<P: Preimage> Default for Kept<P> {
    fn default() -> Self {
        Self { builder: PathBuilder::new(), matches: Vec::new() }
    }
}

impl<P: Preimage> Kept<P> {
    fn add(&mut self, traced: &Traced<P>, vertices: RangeInclusive<usize>, along: &[f64]) {
        let (Traced { path, sites, nodes, distances, .. }, (from, to)) =
            (traced, vertices.into_inner());
        for index in from..to {
            let join = if index == from { SMOOTH } else { Continuity::C2 };
            self.builder.push(&path.view(index).to_curve()).span(path.spans()[index]).join(join);
        }
        self.builder.end(path.vertices()[to]);
        let shift = self.matches.pop().map_or(0.0, |seam| seam.distance) - path.distances()[from];
        let visit = |k: usize| Match { along: sites[k].along, distance: distances[k] + shift };
        let visits: Vec<Match> = (nodes[from]..=nodes[to]).map(visit).collect();
        self.matches.extend(beside_points(&visits, along));
    }
}
