//! Slices joined end to start.

use std::collections::HashMap;

use ph_bezier::DVec2;
use ph_numerics::integrate;

use super::Job;
use super::raw::Raw;
use super::trim::{End, Place, Slice};
use crate::grid::Grid;
use crate::track::Track;

/// Ends that share no crossing are joined across this many times the slack, at least.
const BRIDGE: f64 = 4.0;
/// An open chain shorter than this many bridges is a tail that was too shallow to be trimmed.
const STRAY: f64 = 2.0;
/// A loop whose mean width is below this many margins is the error of the drawing, not a feature.
const SLIVER: f64 = 2.0;

/// A part of a track. Its parameters fall if it runs against the track.
#[derive(Clone, Debug)]
pub(super) struct Stretch {
    pub track: Track,
    pub range: [f64; 2],
}

pub(super) struct Chain {
    pub stretches: Vec<Stretch>,
    pub is_closed: bool,
    /// What cut off the start and the end of an open chain: a track, and the parameter on it.
    pub cutters: [Option<(Track, f64)>; 2],
    pub end: DVec2,
}

pub(super) fn stitch(job: &Job<'_>, raw: &Raw, slices: &[Slice]) -> Vec<Chain> {
    let bridge = (BRIDGE * job.slack()).max(job.bridge);
    let successors = successors(raw, slices, bridge);
    let mut has_predecessor = vec![false; slices.len()];
    for &next in successors.iter().flatten() {
        has_predecessor[next] = true;
    }
    let (mut is_used, mut groups) = (vec![false; slices.len()], Vec::new());
    let heads = (0..slices.len()).filter(|&index| !has_predecessor[index]);
    for first in heads.chain(0..slices.len()) {
        let (mut members, mut next) = (Vec::new(), Some(first));
        while let Some(index) = next.filter(|&index| !is_used[index]) {
            is_used[index] = true;
            members.push(slices[index]);
            next = successors[index];
        }
        if !members.is_empty() {
            groups.push((first, members));
        }
    }
    groups.sort_by_key(|&(first, _)| first);

    let mut chains = Vec::new();
    for (first, members) in groups {
        let (is_closed, length) = (has_predecessor[first], rough_length(raw, &members));
        // The tip of a mitre that has pierced the path is no part of its offset.
        let is_tip = !raw.bounds_region
            && !is_closed
            && parts(&members).all(|(index, _)| raw.candidates[index].span.track.is_mitre());
        if length > STRAY * bridge
            && !is_tip
            && !(is_closed && is_sliver(raw, &members, 0.5 * SLIVER * job.margin * length))
        {
            chains.push(chain(raw, &members, is_closed));
        }
    }
    chains
}

fn point(raw: &Raw, place: Place) -> DVec2 {
    raw.candidates[place.candidate].span.at(place.share).point
}

/// The slice that follows each: the one that starts at its crossing, or else the nearest that is free.
fn successors(raw: &Raw, slices: &[Slice], bridge: f64) -> Vec<Option<usize>> {
    let number = |end: End| end.crossing.map(|(number, _)| number);
    let starting_at: HashMap<usize, usize> = slices
        .iter()
        .enumerate()
        .filter_map(|(index, slice)| Some((number(slice.start)?, index)))
        .collect();
    let mut successors: Vec<Option<usize>> =
        slices.iter().map(|slice| starting_at.get(&number(slice.end)?).copied()).collect();
    let mut is_free = vec![true; slices.len()];
    for &next in successors.iter().flatten() {
        is_free[next] = false;
    }

    let mut starts = Grid::new(bridge);
    for index in (0..slices.len()).filter(|&index| is_free[index]) {
        starts.insert(index, point(raw, slices[index].start.place));
    }
    let mut bridges = Vec::new();
    for from in (0..slices.len()).filter(|&index| successors[index].is_none()) {
        bridges.extend(
            starts.near(point(raw, slices[from].end.place)).map(|(to, gap)| (gap, from, to)),
        );
    }
    bridges.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (_, from, to) in bridges {
        if successors[from].is_none() && is_free[to] {
            (successors[from], is_free[to]) = (Some(to), false);
        }
    }
    successors
}

fn parts(slices: &[Slice]) -> impl Iterator<Item = (usize, [f64; 2])> {
    slices.iter().flat_map(|slice| slice.parts())
}

fn rough_length(raw: &Raw, slices: &[Slice]) -> f64 {
    parts(slices)
        .map(|(index, [from, to])| raw.candidates[index].span.chord().length() * (to - from))
        .sum()
}

/// Whether the area of a loop is below `least`. That of its chords, with their bulges, mostly tells.
fn is_sliver(raw: &Raw, slices: &[Slice], least: f64) -> bool {
    let pole = point(raw, slices[0].start.place);
    let (mut area, mut doubt, mut before) = (0.0, 0.0, DVec2::ZERO);
    for (index, [_, to]) in parts(slices) {
        let span = &raw.candidates[index].span;
        let end = if to == 1.0 { span.ends[1] } else { span.at(to).point } - pole;
        area += 0.5 * before.perp_dot(end);
        doubt += 0.25 * before.distance_squared(end) * span.cone.spread;
        before = end;
    }
    if area.abs() > least + doubt {
        return false;
    }
    let bulge = |(index, [from, to]): (usize, [f64; 2])| {
        let span = &raw.candidates[index].span;
        let start = span.at(from).point;
        let swept = |share: f64| {
            let sample = span.at(share);
            0.5 * (sample.point - start).perp_dot(sample.velocity)
        };
        integrate(swept, from, to, 1e-3 * least, 0.0).value
    };
    (area + parts(slices).map(bulge).sum::<f64>()).abs() < least
}

fn chain(raw: &Raw, slices: &[Slice], is_closed: bool) -> Chain {
    let mut stretches: Vec<Stretch> = Vec::with_capacity(parts(slices).count());
    let mut track = None;
    for (index, shares) in parts(slices) {
        let candidate = &raw.candidates[index];
        let range = shares.map(|share| candidate.span.parameter(share));
        match stretches.last_mut() {
            Some(last) if track == Some(candidate.track) && last.range[1] == range[0] => {
                last.range[1] = range[1]
            }
            _ => stretches.push(Stretch { track: candidate.span.track.clone(), range }),
        }
        track = Some(candidate.track);
    }
    let ends = [slices[0].start, slices[slices.len() - 1].end];
    let cutter = |end: End| {
        let (_, place) = end.crossing.filter(|_| !is_closed)?;
        let span = &raw.candidates[place.candidate].span;
        Some((span.track.clone(), span.parameter(place.share)))
    };
    Chain { stretches, is_closed, cutters: ends.map(cutter), end: point(raw, ends[1].place) }
}
