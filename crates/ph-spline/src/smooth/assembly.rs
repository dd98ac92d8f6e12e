//! Smoothing an outline stretch by stretch, and joining the results.

use std::collections::HashMap;
use std::ops::{ControlFlow, RangeInclusive};

use super::joint::SMOOTH;
use super::matching::{Match, Matched};
use super::outline::{Outline, Outlined};
use super::sections::sections;
use super::stretches::{Division, Exact, Free, Stretch};
use super::windows::{Failure, follow_legs};
use crate::{Continuity, Error, PathBuilder, PhCurve, Preimage, Stop, Vector};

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
        let (division, mut faults) = (Division::<P>::new(outline, &must_blend)?, Vec::new());
        for stretch in division.stretches() {
            let Stretch::Free(free) = stretch? else { continue };
            let (name, whole) = (Name::of(&free), free.extent());
            if pieces.contains_key(&name) {
                continue;
            }
            let found =
                follow_legs(division.places(&free), outline.radius, free.ends, along, report);
            match judge(found, &whole, outline.radius) {
                Ok(piece) => _ = pieces.insert(name, piece),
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
            joined.add(&division, pieces)?;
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
    fn of<V: Vector>(free: &Free<V>) -> Self {
        let extent = free.extent();
        Self([extent.start().to_bits(), extent.end().to_bits()])
    }
}

/// Refuses a detour round the stretch that covers `whole`, and widens the faults of a failure.
fn judge<P: Preimage>(
    found: Result<Matched<P>, Failure>,
    whole: &RangeInclusive<f64>,
    radius: f64,
) -> Result<Matched<P>, Failure> {
    let widened =
        |fault: RangeInclusive<f64>| fault.start() - 2.0 * radius..=fault.end() + 2.0 * radius;
    let piece = found.map_err(|failure| match failure {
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

    /// Adds the path along `division`, each free stretch of which is among `pieces`.
    fn add(&mut self, division: &Division<'_, P>, mut pieces: Pieces<P>) -> Result<(), Error> {
        let mut is_tip = division.starts_at_tip();
        for stretch in division.stretches() {
            let (stretch, join) = (stretch?, if is_tip { Continuity::CORNER } else { SMOOTH });
            is_tip = matches!(stretch, Stretch::Tip);
            match stretch {
                Stretch::Tip => {}
                Stretch::Exact(exact) => self.add_exact(&exact, join),
                Stretch::Free(free) => {
                    let piece = pieces.remove(&Name::of(&free));
                    self.add_piece(piece.expect("every stretch is smoothed"), join);
                }
            }
        }
        Ok(())
    }

    fn add_exact(&mut self, exact: &Exact<P>, join: Continuity) {
        let curves = exact.shape.curves();
        for (curve, join) in curves.iter().zip([join, Continuity::C2]) {
            self.builder.push(curve).span(curves[0].speed(0.0)).join(join);
        }
        // Each shape is symmetric.
        let length: f64 = curves.iter().map(PhCurve::length).sum();
        for (along, share) in exact.along.into_iter().zip([0.0, 0.5, 1.0]) {
            self.matches.push(Match { along, distance: self.length + share * length });
        }
        self.length += length;
    }

    fn add_piece(&mut self, Matched { path, matches }: Matched<P>, join: Continuity) {
        let moved = |own: Match| Match { distance: self.length + own.distance, ..own };
        self.matches.extend(matches.into_iter().map(moved));
        self.length += path.length();
        self.builder.append(path, join);
    }
}
