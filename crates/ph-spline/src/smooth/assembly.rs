//! Smoothing an outline stretch by stretch, and joining the results.

use std::collections::HashMap;
use std::ops::{ControlFlow, RangeInclusive};

use super::joint::SMOOTH;
use super::matching::{Match, Matched};
use super::outline::{Outline, Outlined};
use super::sections::sections;
use super::site::Place;
use super::stretches::{Stretch, Stretches, stretches};
use super::windows::{Failure, follow_legs};
use crate::interpolate::Ends;
use crate::{Continuity, Error, PathBuilder, Preimage, Stop};

/// A stretch that is longer than its own legs by both this share and this many radii has swung wide
/// of a hairpin. Its corners are blended instead, since cutting them is quicker.
const DETOUR_SHARE: f64 = 0.002;
const DETOUR_RADII: f64 = 0.1;
/// How often only the vertices at fault are blended, before a whole stretch that fails is.
const REPAIRS: usize = 2;

/// The path for a whole outline.
pub struct Assembled<P: Preimage> {
    pub matched: Matched<P>,
    pub stop: Stop,
}

/// Smooths the outline, section by section.
pub fn assemble<P: Preimage>(
    Outlined { outline, along }: &Outlined<P::Vector>,
    report: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> Result<Assembled<P>, Error> {
    let (mut joined, mut stop) = (Joined::new(), Stop::Converged);
    let (lap, mut origin) = (along[along.len() - 1], None);
    for section in sections::<P>(outline)? {
        let origin = *origin.get_or_insert(section.start);
        let report = &mut |reached: f64| report(((reached - origin) / lap).min(1.0));
        stop = add_section(&mut joined, &section, along, stop, report)?;
    }
    joined.builder.end(outline.vertices[outline.leg_count()]);
    let path = joined.builder.build_unchecked(outline.closure);
    Ok(Assembled { matched: Matched { path, matches: joined.matches }, stop })
}

/// Smooths a section. Where that fails, it blends the vertices there and cuts the section again.
/// The input's points lie at `along`, and `report` hears the distance that is reached.
fn add_section<P: Preimage>(
    joined: &mut Joined<P>,
    outline: &Outline<P::Vector>,
    along: &[f64],
    mut stop: Stop,
    report: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> Result<Stop, Error> {
    let lap = along[along.len() - 1];
    let mut blended = Vec::<RangeInclusive<f64>>::new();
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
            let Stretch::Free { places, ends } = stretch? else { continue };
            let (name, whole) = (Name::of(&places), extent(&places));
            if pieces.contains_key(&name) {
                continue;
            }
            let done = |share: f64| whole.start() + share * (whole.end() - whole.start());
            match search(places, outline.radius, ends, &mut |share| report(done(share))) {
                Ok(mut piece) => {
                    piece.keep_beside(along);
                    pieces.insert(name, piece);
                }
                Err(Failure::Detour) => faults.push(whole),
                Err(Failure::Stalled(own)) => {
                    stop = Stop::Stalled;
                    let blames_whole = own.is_empty() || attempt >= REPAIRS;
                    faults.extend(if blames_whole { vec![whole] } else { own });
                }
                Err(Failure::Cancelled) => {
                    stop = Stop::Cancelled;
                    faults.push(whole);
                    break;
                }
            }
        }
        if faults.is_empty() {
            joined.add(stretches(outline, &must_blend)?, pieces)?;
            return Ok(stop);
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
type Pieces<P> = HashMap<Name, Matched<P>>;

/// Tells a free stretch by the bits of the distances along the outline of its ends.
#[derive(PartialEq, Eq, Hash)]
struct Name([u64; 2]);

impl Name {
    fn of<V>(places: &[Place<V>]) -> Self {
        let extent = extent(places);
        Self([extent.start().to_bits(), extent.end().to_bits()])
    }
}

fn extent<V>(places: &[Place<V>]) -> RangeInclusive<f64> {
    places[0].along..=places[places.len() - 1].along
}

fn search<P: Preimage>(
    places: Vec<Place<P::Vector>>,
    radius: f64,
    ends: Ends<P::Vector>,
    report: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> Result<Matched<P>, Failure> {
    let whole = extent(&places);
    let widened =
        |fault: RangeInclusive<f64>| fault.start() - 2.0 * radius..=fault.end() + 2.0 * radius;
    let piece =
        follow_legs::<P>(places, radius, ends, report).map_err(|failure| match failure {
            Failure::Stalled(faults) => Failure::Stalled(faults.into_iter().map(widened).collect()),
            other => other,
        })?;
    let legs = whole.end() - whole.start();
    if piece.path.length() > legs + (DETOUR_SHARE * legs).max(DETOUR_RADII * radius) {
        return Err(Failure::Detour);
    }
    Ok(piece)
}

/// The path so far.
struct Joined<P: Preimage> {
    builder: PathBuilder<P>,
    length: f64,
    matches: Vec<Match>,
}

impl<P: Preimage> Joined<P> {
    fn new() -> Self {
        Self { builder: PathBuilder::new(), length: 0.0, matches: Vec::new() }
    }

    /// Adds the path along `stretches`, each free one of which is among `pieces`.
    fn add(&mut self, stretches: Stretches<'_, P>, mut pieces: Pieces<P>) -> Result<(), Error> {
        let Self { builder, length, matches } = self;
        let mut is_tip = stretches.starts_at_tip();
        for stretch in stretches {
            let (stretch, join) = (stretch?, if is_tip { Continuity::CORNER } else { SMOOTH });
            is_tip = matches!(stretch, Stretch::Tip);
            match stretch {
                Stretch::Tip => {}
                Stretch::Exact { curve, along, .. } => {
                    builder.push(&curve).span(curve.speed(0.0)).join(join);
                    for (along, share) in along.into_iter().zip([0.0, 0.5, 1.0]) {
                        matches.push(Match { along, distance: *length + share * curve.length() });
                    }
                    *length += curve.length();
                }
                Stretch::Free { places, .. } => {
                    let piece =
                        pieces.remove(&Name::of(&places)).expect("every stretch is smoothed");
                    // A long stretch's places need not wait beside two copies of its path.
                    drop(places);
                    for (index, curve) in piece.path.segments().enumerate() {
                        let join =
                            piece.path.continuity(index).filter(|_| index > 0).unwrap_or(join);
                        builder.push(&curve).span(piece.path.spans()[index]).join(join);
                    }
                    let moved = |own: Match| Match { distance: *length + own.distance, ..own };
                    matches.extend(piece.matches.into_iter().map(moved));
                    *length += piece.path.length();
                }
            }
        }
        Ok(())
    }
}
