//! Dividing a long outline where its path has no curvature, so that each part is smoothed by itself.
//!
//! The pieces of a section wait until none of them needs a repair. Those of a whole outline would
//! take more memory than its path.

use super::outline::{Cuts, Outline};
use super::site::Place;
use super::stretches::{Division, Exact, Shape, Stretch};
use crate::{Closure, Coefficient, Error, Preimage, Vector};

/// A section has at least this many legs, so that few lines are cut in two.
const LEAST_LEGS: usize = 4096;
/// A line is cut only if it is this share of its leg. The bends on both sides then keep their shape.
const LEAST_LINE: f64 = 0.25;

/// The middle of a line of the path, or the start of a corner's curve.
#[derive(Clone, Copy)]
struct Cut<V> {
    leg: usize,
    place: Place<V>,
}

/// The sections of `outline` in order. Those of a loop start at a cut, if it has any.
pub fn sections<P: Preimage>(
    outline: &Outline<P::Vector>,
) -> Result<impl Iterator<Item = Outline<P::Vector>>, Error> {
    let (cuts, count) = (cuts::<P>(outline)?, outline.leg_count());
    let mut bounds: Vec<_> = cuts.iter().copied().map(Some).collect();
    match cuts.first().filter(|_| outline.closure == Closure::Closed) {
        Some(&first) => bounds.push(Some(Cut { leg: first.leg + count, ..first })),
        None => bounds = [&[None], &bounds[..], &[None]].concat(),
    }
    Ok((1..bounds.len()).map(move |index| between(outline, bounds[index - 1], bounds[index])))
}

fn cuts<P: Preimage>(outline: &Outline<P::Vector>) -> Result<Vec<Cut<P::Vector>>, Error> {
    let mut cuts: Vec<Cut<P::Vector>> = Vec::new();
    if outline.leg_count() < 2 * LEAST_LEGS {
        return Ok(cuts);
    }
    for stretch in Division::<P>::new(outline, &|_| false)?.stretches() {
        let Stretch::Exact(Exact { shape, leg, along: [start, middle, end] }) = stretch? else {
            continue;
        };
        let waited = leg - cuts.last().map_or(0, |cut| cut.leg);
        let length = outline.leg(leg).magnitude();
        let place = match &shape {
            Shape::Line(line) => (waited >= LEAST_LEGS && end - start >= LEAST_LINE * length)
                .then(|| Place { point: line.point(0.5), along: middle }),
            // This changes the corner a little, so it is left for when no line has come.
            Shape::Blend(curve) | Shape::Swing([curve, _]) => (waited >= 2 * LEAST_LEGS
                && middle - start <= (1.0 - LEAST_LINE) * length)
                .then(|| Place { point: curve.start(), along: start }),
        };
        cuts.extend(place.map(|place| Cut { leg, place }));
    }
    Ok(cuts)
}

/// The part of `outline` between two cuts. Without one, it runs to the outline's own end.
fn between<V: Vector>(
    outline: &Outline<V>,
    from: Option<Cut<V>>,
    to: Option<Cut<V>>,
) -> Outline<V> {
    let count = outline.leg_count();
    let inner = from.map_or(0, |cut| cut.leg + 1)..=to.map_or(count, |cut| cut.leg);
    let inner = inner.map(|k| outline.vertices[if k > count { k - count } else { k }]);
    let point = |cut: Option<Cut<V>>| cut.map(|cut| cut.place.point);
    Outline {
        vertices: point(from).into_iter().chain(inner).chain(point(to)).collect(),
        closure: if from.is_some() { Closure::Open } else { outline.closure },
        radius: outline.radius,
        start: from.map_or(0.0, |cut| cut.place.along),
        cuts: Cuts { start: from.is_some(), end: to.is_some() },
    }
}
