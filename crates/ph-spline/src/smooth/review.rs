//! Checking a PH spline against the sites, span by span.

use std::ops::Range;

use ph_bezier::Bernstein;
use ph_bezier::internal::CurveView;

use super::guide::{Guide, MIN_GAP, REACHED, Target, site_beside};
use super::site::{Site, distance_from_leg, share_of_leg};
use crate::{Coefficient, Preimage, Vector};

/// The share of each radius that the path may use. The rest covers the rounding of coordinates.
const ALLOWED: f64 = 0.998;
/// The path stays this many radii from the guide, so that it bends much as the guide does.
pub const MAX_STRAY: f64 = 0.3;
/// A span of fewer radii than this need not follow the guide, which may have a cusp there.
const LEAST_GUIDED: f64 = 2.5;
/// How often a piece is halved to show that it follows its leg. Each halving brings the control
/// points four times as near to the curve.
pub const MAX_HALVINGS: usize = 8;

/// One round's check of a spline.
pub struct Review<'a, V> {
    guide: &'a Guide<V>,
    /// Each site's parameter on its segment.
    pub parameters: Vec<f64>,
    pub added: Vec<NewSite<V>>,
}

pub struct NewSite<V> {
    /// The site that it goes before.
    pub index: usize,
    pub site: Site<V>,
    pub is_node: bool,
}

pub struct Verdict {
    pub has_passed: bool,
    /// The span's width in the guide's parameter.
    pub width: f64,
    /// The site at which it is best divided, if there is one and no new site does that.
    pub next_node: Option<usize>,
}

impl<'a, V: Vector> Review<'a, V> {
    pub fn new(guide: &'a Guide<V>) -> Self {
        Self { guide, parameters: vec![0.0; guide.sites.len()], added: Vec::new() }
    }

    /// Whether `curve` serves the sites from one node up to the next.
    pub fn span<P: Preimage<Vector = V>>(
        &mut self,
        curve: CurveView<'_, P>,
        span: Range<usize>,
        chosen: &[bool],
    ) -> Verdict {
        let sites = &self.guide.sites;
        let (start, width) = (sites[span.start].t, sites[span.end].t - sites[span.start].t);
        let (mut passed, mut best, mut next_node) = (true, -1.0, None);
        for index in span.start + 1..span.end {
            let (site, share) = (&sites[index], (sites[index].t - start) / width);
            let t = foot(curve, site.visit, share).max(self.parameters[index - 1]);
            let point = curve.point(t);
            let stray = (point - site.visit).magnitude() / site.radius;
            self.parameters[index] = t;
            passed &= site.miss(point) <= ALLOWED
                && (stray <= MAX_STRAY || width < LEAST_GUIDED * site.radius);
            // A node near the middle halves the span, which bounds the number of rounds.
            let centrality = (0.01 + share * (1.0 - share)).max(0.01).powi(3);
            let score = site.weight * site.miss(site.visit) * centrality;
            if score > best && !chosen[index] {
                (best, next_node) = (score, Some(index));
            }
        }
        if passed && self.guide.target == Target::Legs {
            let shape = curve.to_curve().to_bezier();
            let shape = Bernstein::new(shape.control_points().iter().copied());
            let Some(leg) = span.clone().find(|&leg| !self.follows_leg(&shape, leg, span.end))
            else {
                return Verdict { has_passed: true, width, next_node };
            };
            passed = false;
            // The sites do not show this fault, so the middle of its leg becomes one.
            let (before, after) = (&sites[leg], &sites[leg + 1]);
            if after.t - before.t > MIN_GAP * before.radius {
                let middle = 0.5 * (before.t + after.t);
                let site =
                    site_beside(before, after, middle, &mut self.guide.cubic.cursor_at(middle));
                let site = Site { visit: site.visit_within(REACHED), ..site };
                let is_node = after.t - before.t > 0.3 * width;
                self.added.push(NewSite { index: leg + 1, site, is_node });
                next_node = next_node.filter(|_| !is_node);
            }
        }
        Verdict { has_passed: passed, width, next_node }
    }

    fn follows_leg(&self, shape: &Bernstein<V>, leg: usize, next_node: usize) -> bool {
        let (before, after) = (&self.guide.sites[leg], &self.guide.sites[leg + 1]);
        let end = if leg + 1 == next_node { 1.0 } else { self.parameters[leg + 1] };
        // Both ends are in their balls, so a single point is within reach of the whole leg.
        end <= self.parameters[leg] || {
            let piece = shape.between(self.parameters[leg], end);
            follows(&piece, [before.centre, after.centre], ALLOWED * before.radius, MAX_HALVINGS)
        }
    }
}

/// The parameter at which `curve` is about nearest to `point`, by two steps from `guess`.
#[inline]
pub fn foot<P: Preimage>(curve: CurveView<'_, P>, point: P::Vector, guess: f64) -> f64 {
    let clamp = ph_numerics::clamp_parameter;
    (0..2).fold(clamp(guess), |t, _| {
        let derivative = curve.value(t).square();
        let step = (point - curve.point(t)).dot(derivative) / derivative.dot(derivative);
        // Where the curve nearly stops, the step is too long to trust.
        clamp(t + if step.is_finite() { step.clamp(-0.25, 0.25) } else { 0.0 })
    })
}

/// Whether `piece` and the leg can be walked together, forwards only and within `radius` of each
/// other, given that their starts and their ends are.
///
/// That holds if the control points lie within `radius` of the leg and advance along it, for the
/// curve then does the same.
fn follows<V: Vector>(piece: &Bernstein<V>, leg: [V; 2], radius: f64, halvings: usize) -> bool {
    let (points, [start, end]) = (piece.coefficients(), leg);
    let is_near = points.iter().all(|&point| distance_from_leg(point, start, end) <= radius);
    if is_near && points.windows(2).all(|pair| (pair[1] - pair[0]).dot(end - start) >= 0.0) {
        return true;
    }
    let [before, after] = piece.split(0.5);
    let middle = after.coefficients()[0];
    let foot = start + (end - start) * share_of_leg(middle, start, end);
    halvings > 0
        && (middle - foot).magnitude() <= radius
        && follows(&before, [start, foot], radius, halvings - 1)
        && follows(&after, [foot, end], radius, halvings - 1)
}
