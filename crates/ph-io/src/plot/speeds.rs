//! Paths coloured by the speed along them.

use std::collections::HashSet;

use ph_spline::Coefficient;

use super::canvas::{Anchor, Canvas, LEFT};
use super::style::Style;
use crate::{DVec2, DVec3, Preimage, Trajectory, Vector};

/// From slow to fast. Their lightness differs too, so they can be told apart without seeing red.
const COLOURS: [&str; 8] =
    ["#b2182b", "#e0502e", "#f28e2b", "#e3c33c", "#93c36b", "#4bb0a8", "#3c8fcc", "#2358b0"];
/// A sample is about this share of the scene's size from the next, which is about a pixel.
const SPACING: f64 = 1e-3;
/// The samples of one scene, beyond the two that each segment gets.
const MOST_SAMPLES: f64 = 5e5;
/// The width in pixels of each colour in the key.
const KEY_WIDTH: f64 = 44.0;

/// A point, and the speed there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pace {
    pub position: DVec3,
    pub time: f64,
    pub speed: f64,
}

/// The distance between the samples of these motions.
pub(super) fn spacing<'a, P: Preimage>(
    motions: impl Iterator<Item = &'a Trajectory<P>> + Clone,
) -> f64 {
    let bounds = motions.clone().map(|motion| motion.path().bounds()).reduce(|a, b| a.union(b));
    let size = bounds.map_or(0.0, |bounds| (bounds.max - bounds.min).magnitude());
    (SPACING * size).max(motions.map(|motion| motion.path().length()).sum::<f64>() / MOST_SAMPLES)
}

/// Samples in every segment, however short, since the slowest places are the smallest.
pub(super) fn paces<P: Preimage>(trajectory: &Trajectory<P>, spacing: f64) -> Vec<Pace> {
    let pace = |time: f64| {
        let state = trajectory.state(time);
        Pace { position: state.position.to_spatial(), time, speed: state.velocity.magnitude() }
    };
    let mut paces = vec![pace(0.0)];
    for ends in trajectory.path().distances().windows(2) {
        let (start, end) = (paces[paces.len() - 1].time, trajectory.time_at(ends[1]));
        let steps = ((ends[1] - ends[0]) / spacing).clamp(2.0, MOST_SAMPLES) as u32;
        paces.extend(
            (1..=steps)
                .map(|step| pace(start + (end - start) * f64::from(step) / f64::from(steps))),
        );
    }
    paces
}

fn fastest(lines: &[Vec<Pace>]) -> f64 {
    lines
        .iter()
        .flatten()
        .map(|pace| pace.speed)
        .filter(|speed| speed.is_finite())
        .fold(0.0, f64::max)
}

pub(super) fn draw_key(lines: &[Vec<Pace>], canvas: &mut Canvas) {
    if lines.is_empty() {
        return;
    }
    let start = DVec2::new(LEFT + 56.0, canvas.reserve(22.0) + 6.0);
    let at = |index: usize| start + DVec2::X * (KEY_WIDTH * index as f64);
    canvas.text(start - DVec2::X * 10.0, Anchor::End, "speed 0");
    for (index, colour) in COLOURS.into_iter().enumerate() {
        canvas.lines(Style::line("key", colour, 7.0), [[at(index), at(index + 1)]]);
    }
    let top = fastest(lines);
    let rounded = format!("{top:.2e}").parse().unwrap_or(top);
    canvas.text(
        at(COLOURS.len()) + DVec2::X * 10.0,
        Anchor::Start,
        &ph_numerics::Short(rounded).to_string(),
    );
}

/// Draws the slowest last, so that nothing hides it.
pub(super) fn draw(
    lines: &[Vec<Pace>],
    width: f64,
    canvas: &mut Canvas,
    place: impl Fn(DVec3) -> DVec2,
) {
    let top = fastest(lines);
    let mut bands: [Vec<Vec<DVec2>>; COLOURS.len()] = Default::default();
    // Passes that lie over each other are drawn once, which bounds the size of the file.
    let mut drawn = HashSet::new();
    for [from, to] in lines.iter().flat_map(|line| line.array_windows()) {
        let band = ((0.5 * (from.speed + to.speed) / top * COLOURS.len() as f64) as usize)
            .min(COLOURS.len() - 1);
        let ends = [place(from.position), place(to.position)];
        let pixels = ends.map(|end| [end.x as i32, end.y as i32]);
        if ends.iter().all(|end| end.is_finite()) && drawn.insert((band, pixels)) {
            match bands[band].last_mut().filter(|line| line[line.len() - 1].distance(ends[0]) < 1.0)
            {
                Some(line) => line.push(ends[1]),
                None => bands[band].push(ends.into()),
            }
        }
    }
    for (band, colour) in bands.iter().zip(COLOURS).rev() {
        canvas.lines(Style::line("pace", colour, width), band);
    }
}
