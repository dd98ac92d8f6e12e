//! A chain of lines, arcs and Bézier curves as one path.
//!
//! Files round their numbers, so neighbours miss each other slightly, and a join that was drawn smooth
//! has a slight kink. Curves are shifted to close the gaps. They are also turned at their very ends to
//! remove such kinks, and the halving of spans confines that change to the tolerance. Lines stay as they are.

use super::primitive::Primitive;
use super::{Conversion, Work};
use crate::{Closure, Coefficient, DVec3, Error, Node, PhCurve, PhPath, Preimage, Vector};

/// A kink of more than this many radians, about half a degree, was meant.
const WIDEST_KINK: f64 = 0.01;

/// The path along `primitives`, within `tolerance` of them once the gaps between them are closed.
/// A planar path leaves z out. `report` is told how many primitives are done and how many
/// segments are made, and may stop the work.
///
/// # Errors
///
/// If there are none, one has no length or is not finite, or the tolerance cannot be met.
pub fn convert_contour<P: Preimage>(
    mut primitives: Vec<Primitive>,
    closure: Closure,
    tolerance: f64,
    report: &mut dyn FnMut(usize, usize) -> Result<(), Error>,
) -> Result<PhPath<P>, Error> {
    let count = primitives.len();
    let joins =
        (usize::from(closure == Closure::Open)..count).map(|k| ((k + count - 1) % count, k));
    for (before, after) in joins.clone() {
        if primitives[after].is_line() && !primitives[before].is_line() {
            primitives[before].end = primitives[after].start;
        } else {
            primitives[after].start = primitives[before].end;
        }
    }
    let mut headings: Vec<[DVec3; 2]> = primitives.iter().map(Primitive::headings).collect();
    let lengths: Vec<f64> = primitives.iter().map(Primitive::rough_length).collect();
    for (before, after) in joins {
        let (arriving, leaving) = (headings[before][1], headings[after][0]);
        let (shared, length) = match [before, after].map(|index| primitives[index].is_line()) {
            [true, true] => continue,
            [true, false] => (arriving, lengths[after]),
            [false, true] => (leaving, lengths[before]),
            [false, false] => {
                ((arriving + leaving).normalize_or_zero(), lengths[before].min(lengths[after]))
            }
        };
        // Removing a kink adds a curvature of about its square over the tolerance, which must stay
        // within that of a circle of the curve's own length.
        if arriving.distance(leaving) <= WIDEST_KINK.min((tolerance / length).sqrt()) {
            (headings[before][1], headings[after][0]) = (shared, shared);
        }
    }

    let mut segments = 0;
    let mut work = Work::<P>::new(Conversion::within(tolerance).closure(closure))?;
    for (index, primitive) in primitives.iter().enumerate() {
        let (headings, length) = (headings[index], lengths[index]);
        let [start, end]: [P::Vector; 2] = [primitive.start, primitive.end].map(lowered);
        if !primitive.is_line() {
            work.options.spans = primitive.least_spans();
            let trace = primitive.trace();
            let node = |s: f64| {
                let Node { point, derivative, second_derivative } = trace.node(s / length);
                Node {
                    point: lowered(point),
                    derivative: lowered(derivative / length),
                    second_derivative: second_derivative.map(|v| lowered(v / length / length)),
                }
            };
            work.add(0.0, length, &node, headings.map(|v| lowered::<P::Vector>(v).unit()))?;
        } else if start != end {
            work.builder.push(&PhCurve::new(start, [P::root(end - start)])?).end(end);
        }
        // The limit on spans is for each curve.
        segments += std::mem::take(&mut work.count).max(1);
        report(index + 1, segments)?;
    }
    Ok(work.finish()?.path)
}

fn lowered<V: Vector>(vector: DVec3) -> V {
    V::from_components(|axis| vector[axis])
}
