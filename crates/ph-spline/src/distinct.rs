//! Checking points and merging their repeats.

use ph_numerics::check_finite_item;

use crate::{Bounds, Closure, Coefficient, Error, Point, Vector};

/// Consecutive points closer than this share of the data's extent count as one.
const MERGE_DISTANCE: f64 = 1e-9;
/// The extents that leave room in `f64` for a merge distance below, and a long path above.
const EXTENTS: std::ops::RangeInclusive<f64> = 1e-250..=1e250;

/// Finite points of which no two neighbours coincide, with at least one chord.
#[derive(Clone, Debug)]
pub struct DistinctPoints<V> {
    /// The points. For a closed path the first is repeated at the end.
    pub vertices: Vec<V>,
    /// The distance from each vertex to the next.
    pub chords: Vec<f64>,
    /// The positions in the input of the points left out, in increasing order.
    pub merged: Vec<usize>,
}

impl<V: Vector> DistinctPoints<V> {
    /// Checks `points` and drops each that repeats the one before, or closes the loop.
    pub fn new<T: Point<Vector = V>>(points: &[T], closure: Closure) -> Result<Self, Error> {
        let tiny = MERGE_DISTANCE * extent(points)?;
        let first = points[0].to_vector();
        let mut distinct = Self {
            vertices: Vec::with_capacity(points.len() + 1),
            chords: Vec::with_capacity(points.len()),
            merged: Vec::new(),
        };
        let repeats_first = |point: &&T| (point.to_vector() - first).magnitude() <= tiny;
        let closing = match closure {
            Closure::Closed => points.iter().rev().take_while(repeats_first).count(),
            Closure::Open => 0,
        };

        let mut last = first;
        distinct.vertices.push(first);
        for (index, point) in points[..points.len() - closing].iter().enumerate().skip(1) {
            let chord = (point.to_vector() - last).magnitude();
            if chord > tiny {
                last = point.to_vector();
                distinct.vertices.push(last);
                distinct.chords.push(chord);
            } else {
                distinct.merged.push(index);
            }
        }
        distinct.merged.extend(points.len() - closing..points.len());
        if closure == Closure::Closed {
            // Merging can leave the last vertex on the first, though the last point was not.
            while distinct.chords.len() > 1 && (last - first).magnitude() <= tiny {
                let index = distinct.input_index(distinct.chords.len());
                distinct
                    .merged
                    .insert(distinct.merged.partition_point(|&other| other < index), index);
                distinct.vertices.pop();
                distinct.chords.pop();
                last = distinct.vertices[distinct.chords.len()];
            }
            distinct.vertices.push(first);
            distinct.chords.push((last - first).magnitude());
        }
        Ok(distinct)
    }

    /// Takes the vertices as they are, unless two neighbours coincide.
    pub(crate) fn from_vertices(vertices: Vec<V>) -> Option<Self> {
        let chords: Vec<f64> =
            vertices.windows(2).map(|pair| (pair[1] - pair[0]).magnitude()).collect();
        let are_distinct = chords.iter().all(|&chord| chord > 0.0);
        are_distinct.then_some(Self { vertices, chords, merged: Vec::new() })
    }

    /// The position in the input of the vertex at `index`.
    pub fn input_index(&self, index: usize) -> usize {
        self.merged.iter().fold(index, |index, &merged| index + usize::from(merged <= index))
    }

    /// The unit vector along chord `index`.
    #[inline]
    pub fn direction(&self, index: usize) -> V {
        (self.vertices[index + 1] - self.vertices[index]) * self.chords[index].recip()
    }
}

/// The diagonal of the bounding box, if the points are fit to build a path from.
pub fn extent<T: Point>(points: &[T]) -> Result<f64, Error> {
    let too_few = Error::TooFewPoints { given: points.len(), distinct: points.len().min(1) };
    let mut bounds = Bounds::from_point(points.first().ok_or(too_few.clone())?.to_vector());
    for (index, point) in points.iter().map(|point| point.to_vector()).enumerate() {
        bounds = bounds.including(check_finite_item("point", index, point)?);
    }
    match (bounds.max - bounds.min).magnitude() {
        0.0 => Err(too_few),
        extent if EXTENTS.contains(&extent) => Ok(extent),
        extent => Err(Error::ExtentOutOfRange { extent }),
    }
}
