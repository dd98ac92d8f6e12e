//! Smoothing an outline stretch by stretch, and joining the results.

use std::collections::HashMap;
use std::ops::{ControlFlow, RangeInclusive};

use super::guide::{Guide, Target};
use super::matching::{Match, Matched};
use super::outline::Outline;
use super::site::Site;
use super::stretches::{Stretch, Stretches, stretches};
use super::trace::{Flat, Traced, trace};
use crate::interpolate::Ends;
use crate::{Continuity, Error, PathBuilder, PhPath, Preimage, Stop};

/// A stretch that is longer than its own legs by both this share and this many radii has swung wide
/// of a hairpin. Its corners are blended instead, since cutting them is quicker.
const DETOUR_SHARE: f64 = 0.002;
const DETOUR_RADII: f64 = 0.1;
/// How often only the vertices at fault are blended, before a whole stretch that fails is.
const REPAIRS: usize = 2;
/// Every stretch has unit speed at its ends, but a blend's speed changes there.
const SMOOTH: Continuity = Continuity::new(1, 2);

/// The path for a whole outline.
pub struct Assembled<P: Preimage> {
    pub matched: Matched<P>,
    pub stop: Stop,
}

/// Smooths the outline. Where that fails, it blends the vertices there and cuts the outline again.
pub fn assemble<P: Preimage>(
    outline: &Outline<P::Vector>,
    report: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> Result<Assembled<P>, Error> {
    let lap = outline.along[outline.along.len() - 1];
    let (mut blended, mut stop) = (Vec::<RangeInclusive<f64>>::new(), Stop::Converged);
    let (mut pieces, mut attempt) = (Pieces::new(), 0);
    loop {
        let is_hopeless = stop == Stop::Cancelled || attempt > REPAIRS + 1;
        let must_blend = |along: f64| {
            let holds = |along: f64| {
                let next = blended.partition_point(|range| *range.start() <= along);
                next > 0 && blended[next - 1].contains(&along)
            };
            is_hopeless || holds(along) || holds(along + lap)
        };
        let mut faults = Vec::new();
        for stretch in stretches::<P>(outline, &must_blend)? {
            let Stretch::Free { sites, ends } = stretch? else { continue };
            let (name, whole) = (Name::of(&sites), extent(&sites));
            if pieces.contains_key(&name) {
                continue;
            }
            let done = |share: f64| whole.start() + share * (whole.end() - whole.start());
            match search(sites, ends, &mut |share| report((done(share) / lap).min(1.0))) {
                Ok(piece) => drop(pieces.insert(name, piece)),
                Err(Failure::Detour) => faults.push(whole),
                Err(Failure::Stalled(places)) => {
                    stop = Stop::Stalled;
                    let blames_whole = places.is_empty() || attempt >= REPAIRS;
                    faults.extend(if blames_whole { vec![whole] } else { places });
                }
                Err(Failure::Cancelled) => {
                    stop = Stop::Cancelled;
                    faults.push(whole);
                    break;
                }
            }
        }
        if faults.is_empty() {
            let matched = join(outline, stretches(outline, &must_blend)?, pieces)?;
            return Ok(Assembled { matched, stop });
        }
        blended = union(blended.into_iter().chain(faults).collect());
        attempt += 1;
    }
}

/// The same distances as ranges that are in order and do not overlap.
fn union(mut ranges: Vec<RangeInclusive<f64>>) -> Vec<RangeInclusive<f64>> {
    ranges.sort_by(|a, b| a.start().total_cmp(b.start()));
    ranges.dedup_by(|later, earlier| {
        let overlaps = later.start() <= earlier.end();
        if overlaps {
            *earlier = *earlier.start()..=earlier.end().max(*later.end());
        }
        overlaps
    });
    ranges
}

/// The free stretches that are smoothed, which a repair elsewhere need not search for again.
type Pieces<P> = HashMap<Name, Piece<P>>;

/// Tells a free stretch by the bits of the distances along the outline of its ends.
#[derive(PartialEq, Eq, Hash)]
struct Name([u64; 2]);

impl Name {
    fn of<V>(sites: &[Site<V>]) -> Self {
        let extent = extent(sites);
        Self([extent.start().to_bits(), extent.end().to_bits()])
    }
}

fn extent<V>(sites: &[Site<V>]) -> RangeInclusive<f64> {
    sites[0].along..=sites[sites.len() - 1].along
}

/// The path for one free stretch.
struct Piece<P: Preimage> {
    path: PhPath<P>,
    matches: Vec<Match>,
}

enum Failure {
    Detour,
    /// With the places on the outline that are at fault, if any are known.
    Stalled(Vec<RangeInclusive<f64>>),
    Cancelled,
}

fn search<P: Preimage>(
    sites: Vec<Site<P::Vector>>,
    ends: Ends<P::Vector>,
    report: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> Result<Piece<P>, Failure> {
    let flat = match ends {
        Ends::Open { start, end } => Flat { start: start.is_some(), end: end.is_some() },
        Ends::Closed => Flat::default(),
    };
    let (whole, margin) = (extent(&sites), sites[0].radius);
    let guide = Guide::find(sites, ends, Target::Legs, report);
    if guide.stop == Stop::Cancelled {
        return Err(Failure::Cancelled);
    }
    let widened =
        |fault: RangeInclusive<f64>| fault.start() - 2.0 * margin..=fault.end() + 2.0 * margin;
    let Traced { path, sites, distances } = trace::<P>(guide, flat)
        .map_err(|faults| Failure::Stalled(faults.into_iter().map(widened).collect()))?;
    let legs = whole.end() - whole.start();
    if path.length() > legs + (DETOUR_SHARE * legs).max(DETOUR_RADII * margin) {
        return Err(Failure::Detour);
    }
    let matches = sites.iter().zip(distances);
    let matches = matches.map(|(site, distance)| Match { along: site.along, distance }).collect();
    Ok(Piece { path, matches })
}

/// The path along `stretches`, each free one of which is among `pieces`.
fn join<P: Preimage>(
    outline: &Outline<P::Vector>,
    stretches: Stretches<'_, P>,
    mut pieces: Pieces<P>,
) -> Result<Matched<P>, Error> {
    let (mut builder, mut length, mut matches) = (PathBuilder::new(), 0.0, Vec::new());
    let mut is_tip = stretches.starts_at_tip();
    for stretch in stretches {
        let (stretch, join) = (stretch?, if is_tip { Continuity::CORNER } else { SMOOTH });
        is_tip = matches!(stretch, Stretch::Tip);
        match stretch {
            Stretch::Tip => {}
            Stretch::Exact { curve, along } => {
                builder.push(&curve).span(curve.speed(0.0)).join(join);
                for (along, share) in along.into_iter().zip([0.0, 0.5, 1.0]) {
                    matches.push(Match { along, distance: length + share * curve.length() });
                }
                length += curve.length();
            }
            Stretch::Free { sites, .. } => {
                let piece = pieces.remove(&Name::of(&sites)).expect("every stretch is smoothed");
                for (index, curve) in piece.path.segments().enumerate() {
                    let join = if index == 0 { join } else { Continuity::C2 };
                    builder.push(&curve).span(piece.path.spans()[index]).join(join);
                }
                let moved = |own: Match| Match { distance: length + own.distance, ..own };
                matches.extend(piece.matches.into_iter().map(moved));
                length += piece.path.length();
            }
        }
    }
    builder.end(outline.vertices[outline.leg_count()]);
    let path = builder.build_unchecked(outline.closure);
    Ok(Matched { path, matches })
}
