//! Measures of a whole path, and its polyline.

use ph_bezier::internal::{CurveView, bernstein};
use ph_bezier::{Bernstein, CurvaturePeak};
use ph_numerics::{check_finite, check_positive};

use crate::{Coefficient, DVec2, Error, Location, PhPath, PlanarPath, Preimage, Vector};

/// The tightest bend of a path.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PathPeak<V> {
    /// The magnitude of the curvature, whichever way the path turns.
    pub curvature: f64,
    /// The distance from the start of the path.
    pub distance: f64,
    /// The segment and the parameter on it.
    pub location: Location,
    /// The point.
    pub position: V,
}

impl<P: Preimage> PhPath<P> {
    /// The greatest magnitude of the curvature, and where it is. Sharp corners do not count.
    pub fn peak_curvature(&self) -> PathPeak<P::Vector> {
        // The vertices give a floor, which spares most segments the search for their own peak.
        let at_vertex = |segment: usize| Peak {
            segment,
            t: 0.0,
            curvature: self.view(segment).curvature(0.0).abs(),
        };
        let higher = |a: Peak, b: Peak| if b.curvature > a.curvature { b } else { a };
        let floor = (1..self.segment_count()).map(at_vertex).fold(at_vertex(0), higher);
        let Peak { segment, t, curvature } =
            (0..self.segment_count()).fold(floor, |peak, segment| {
                if bends_less_than(self.view(segment), peak.curvature) {
                    return peak;
                }
                let CurvaturePeak { t, curvature, .. } =
                    self.view(segment).to_curve().peak_curvature();
                higher(peak, Peak { segment, t, curvature })
            });
        let location = Location { segment, t };
        PathPeak {
            curvature,
            distance: self.distance_to(location),
            location,
            position: self.point(location),
        }
    }

    /// Whether a segment's curvature anywhere exceeds `curvature`.
    pub(crate) fn bends_more_than(&self, segment: usize, curvature: f64) -> bool {
        let curve = self.view(segment);
        !bends_less_than(curve, curvature)
            && curve.to_curve().peak_curvature().curvature > curvature
    }

    /// The integral of the squared curvature over distance. Sharp corners do not count.
    pub fn bending_energy(&self) -> f64 {
        self.segments().map(|curve| curve.bending_energy()).sum()
    }

    /// Points on the path, every vertex among them, whose polyline stays within `tolerance` of it.
    /// On a closed path the first is repeated at the end.
    ///
    /// # Errors
    ///
    /// If `tolerance` is not positive, or is lost in the rounding of the coordinates.
    pub fn polyline(&self, tolerance: f64) -> Result<Vec<P::Vector>, Error> {
        Ok(self.flatten(tolerance)?.into_iter().map(|location| self.point(location)).collect())
    }

    pub(crate) fn flatten(&self, tolerance: f64) -> Result<Vec<Location>, Error> {
        self.flatten_at_most(tolerance, usize::MAX)
    }

    pub(crate) fn flatten_at_most(
        &self,
        tolerance: f64,
        limit: usize,
    ) -> Result<Vec<Location>, Error> {
        self.check_resolves(tolerance)?;
        let mut locations = Vec::new();
        for (segment, curve) in self.segments().enumerate() {
            let shape = &curve.hodograph().antiderivative() * tolerance.recip();
            subdivide(&shape, 0.0, 1.0, &mut |t| locations.push(Location { segment, t }));
            if locations.len() > limit {
                return Err(Error::TooLarge { name: "vertices", limit });
            }
        }
        locations.push(Location { segment: self.segment_count() - 1, t: 1.0 });
        Ok(locations)
    }

    /// Refuses a tolerance that the rounding of the coordinates would swamp.
    pub(crate) fn check_resolves(&self, tolerance: f64) -> Result<(), Error> {
        let farthest = self.vertices.iter().map(|vertex| vertex.magnitude()).fold(0.0, f64::max);
        let least = (1e-12 * self.length()).max(16.0 * f64::EPSILON * farthest);
        if check_positive("tolerance", tolerance)? < least {
            return Err(Error::ToleranceTooSmall { tolerance, least });
        }
        Ok(())
    }

    pub(crate) fn distance_to(&self, Location { segment, t }: Location) -> f64 {
        let end = self.distances[segment + 1];
        if t < 1.0 {
            (self.distances[segment] + self.view(segment).length_to(t)).min(end)
        } else {
            end
        }
    }
}

impl PlanarPath {
    /// The exact area inside a closed path, positive if it runs anticlockwise. Where the path
    /// crosses itself, each region counts as often as it is wound round.
    ///
    /// # Errors
    ///
    /// If the path is open, or the area is beyond the range of `f64`.
    pub fn area(&self) -> Result<f64, Error> {
        if !self.is_closed() {
            return Err(Error::NotClosed);
        }
        // Products of coordinates overflow or vanish long before the coordinates do.
        let size = self.length();
        let swept = self.segments().map(|curve| {
            let (derivative, start) =
                (curve.hodograph().map(|c| c / size), (curve.start() - self.start()) / size);
            derivative
                .antiderivative()
                .map(|offset| start + offset)
                .product(&derivative, DVec2::perp_dot)
                .integral()
        });
        Ok(check_finite("area", 0.5 * swept.sum::<f64>() * size * size)?)
    }
}

#[derive(Clone, Copy)]
struct Peak {
    segment: usize,
    t: f64,
    curvature: f64,
}

/// A quick test from Bernstein coefficients, which bound the turning above and the speed below.
fn bends_less_than<P: Preimage>(curve: CurveView<'_, P>, curvature: f64) -> bool {
    let mut slopes = [P::ZERO; 4];
    let (preimage, degree) = (curve.preimage, curve.preimage.len() - 1);
    let Some(slopes) = slopes.get_mut(..degree).filter(|_| degree > 0) else { return degree == 0 };
    slopes.iter_mut().zip(preimage.windows(2)).for_each(|(slope, pair)| *slope = pair[1] - pair[0]);
    let rates = |a: P, b: P| (a.to_spatial().conjugate() * b.to_spatial()).vector().with_x(0.0);
    let turning = (0..2 * degree)
        .map(|k| bernstein::product_coefficient(preimage, slopes, k, rates).magnitude());
    let speed =
        (0..=2 * degree).map(|k| bernstein::product_coefficient(preimage, preimage, k, P::dot));
    let speed = speed.fold(f64::INFINITY, f64::min);
    speed > 0.0 && 2.0 * degree as f64 * turning.fold(0.0, f64::max) / speed / speed <= curvature
}

/// Halves `shape` until its control points, and so the curve, lie within 1 of its chord.
fn subdivide<V: Vector>(shape: &Bernstein<V>, start: f64, end: f64, keep: &mut impl FnMut(f64)) {
    let points = shape.coefficients();
    let chord = points[shape.degree()] - points[0];
    let near_chord = |&point: &V| {
        let offset = point - points[0];
        let share = ph_numerics::clamp_parameter(offset.dot(chord) / chord.dot(chord));
        (offset - chord * share).magnitude() <= 0.9
    };
    if end - start < 1e-12 || points.iter().all(near_chord) {
        return keep(start);
    }
    let ([before, after], middle) = (shape.split(0.5), 0.5 * (start + end));
    subdivide(&before, start, middle, keep);
    subdivide(&after, middle, end, keep);
}
