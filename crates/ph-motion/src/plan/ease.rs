//! Easing a route of arcs and lines into a G2 PH path.
//!
//! Each point is replaced by the mean of the route over a window of length `w` round it. A jump in
//! curvature becomes a ramp, and lines stay lines. An arc of radius `r` moves inwards by at most
//! `w² / 24 r`, and its curvature grows by that share of `r`. Curves of degree 9 then follow the mean.

use ph_bezier::{Complex64, PlanarCurve};
use ph_numerics::GaussRule;
use ph_spline::{Continuity, HermiteOptions, Node, PathBuilder};

use super::arcs::Piece;
use super::scene::Scene;
use crate::{Closure, DVec2, PlanarPath};

/// No curve is shorter than this share of the window, so that its derivatives keep their digits.
const LEAST_SPAN: f64 = 0.125;
/// The share of the margin by which a curve may miss the mean at its middle.
const MAX_MISS: f64 = 0.05;
/// How often a span is halved before the window is given up.
const MAX_HALVINGS: u32 = 7;
/// Gauss points enough for the sine of a window's turn, which is under 0.3 rad, to rounding.
const GAUSS_POINTS: usize = 6;

pub struct Easing<'a> {
    scene: &'a Scene,
    pieces: &'a [Piece],
    /// The distance at which each piece starts, and then the length.
    starts: Vec<f64>,
    window: f64,
    margin: f64,
}

/// The mean at one distance, with its derivatives.
#[derive(Clone, Copy)]
struct Knot {
    s: f64,
    point: DVec2,
    derivative: DVec2,
    bend: DVec2,
}

impl<'a> Easing<'a> {
    pub fn new(scene: &'a Scene, pieces: &'a [Piece], window: f64, margin: f64) -> Self {
        let mut starts = vec![0.0];
        pieces.iter().for_each(|piece| starts.push(starts[starts.len() - 1] + piece.length));
        Self { scene, pieces, window: window.min(0.5 * starts[pieces.len()]), starts, margin }
    }

    /// The path between the user's own two points, unless no curves follow the mean within the radius.
    pub fn path(&self, start: DVec2, goal: DVec2) -> Option<PlanarPath> {
        let mut curves = Vec::new();
        let mut from = self.knot(0.0);
        for [first, last] in self.straights().into_iter().chain([[self.length(); 2]]) {
            let mut ends = [first, last].map(|s| Knot { bend: DVec2::ZERO, ..self.knot(s) });
            let line = ends[1].point - ends[0].point;
            if last > first {
                ends.iter_mut().for_each(|end| end.derivative = line / (last - first));
            }
            if first > from.s {
                for to in
                    self.ramp_ends(from.s, first).into_iter().map(|s| self.knot(s)).chain([ends[0]])
                {
                    self.follow(from, to, MAX_HALVINGS, &mut curves)?;
                    from = to;
                }
            }
            if last > first {
                curves.push((PlanarCurve::line(ends[0].point, ends[1].point).ok()?, last - first));
            }
            from = ends[1];
        }
        let (mut builder, root) = (PathBuilder::new(), self.scene.size.sqrt());
        for (index, (curve, span)) in curves.iter().enumerate() {
            let point = if index == 0 { start } else { self.scene.world(curve.start()) };
            let preimage: Vec<Complex64> = curve.preimage().iter().map(|c| c * root).collect();
            builder.push(&PlanarCurve::new(point, preimage).ok()?);
            builder.span(span * self.scene.size).join(Continuity::C2);
        }
        builder.end(goal).build(Closure::Open).ok()
    }

    fn length(&self) -> f64 {
        self.starts[self.pieces.len()]
    }

    /// The ranges of distance over which the window sees no arc.
    fn straights(&self) -> Vec<[f64; 2]> {
        let (half, mut ranges, mut first) = (0.5 * self.window, Vec::new(), 0.0);
        for (piece, ends) in self.pieces.iter().zip(self.starts.windows(2)) {
            if piece.curvature != 0.0 {
                ranges.push([first, ends[0] - half]);
                first = ends[1] + half;
            }
        }
        ranges.push([first, self.length()]);
        ranges.retain(|[first, last]| last - first > LEAST_SPAN * self.window);
        ranges
    }

    /// The distances between two others at which a ramp starts or ends, in order. An arc at an end
    /// of the route has a ramp too, where it meets its own reflection.
    fn ramp_ends(&self, first: f64, last: f64) -> Vec<f64> {
        let (half, least) = (0.5 * self.window, LEAST_SPAN * self.window);
        let joins = &self.starts[self.index_at(first - half)..=self.index_at(last + half) + 1];
        let mut ends: Vec<f64> = joins.iter().flat_map(|join| [join - half, join + half]).collect();
        ends.retain(|&s| first + least < s && s < last - least);
        ends.sort_by(f64::total_cmp);
        ends.dedup_by(|later, earlier| *later - *earlier < least);
        ends
    }

    fn index_at(&self, s: f64) -> usize {
        self.starts[1..self.pieces.len()].partition_point(|&start| start <= s)
    }

    /// Past an end, the route is taken as reflected in that point. The mean there is the end itself.
    fn knot(&self, s: f64) -> Knot {
        let (half, length) = (0.5 * self.window, self.length());
        let pose = |s: f64| {
            let index = self.index_at(s);
            self.pieces[index].pose_at(s - self.starts[index])
        };
        let centre = pose(s).point;
        let (mut offset, mut derivative) = (DVec2::ZERO, DVec2::ZERO);
        let mut add = |low: f64, high: f64, mirror: Option<DVec2>| {
            for index in self.index_at(low)..=self.index_at(high) {
                let (piece, start) = (self.pieces[index], self.starts[index]);
                let (low, high) = ((low - start).max(0.0), (high - start).min(piece.length));
                let image = |point: DVec2| mirror.map_or(point, |end| end + (end - point)) - centre;
                let rule = GaussRule::get(GAUSS_POINTS);
                offset += rule.integrate(|s| image(piece.pose_at(s).point), low, high);
                derivative += rule.integrate(|s| piece.pose_at(s).heading, low, high);
            }
        };
        add((s - half).max(0.0), (s + half).min(length), None);
        if s < half {
            add(0.0, half - s, Some(pose(0.0).point));
        }
        if s + half > length {
            add(2.0 * length - s - half, length, Some(pose(length).point));
        }
        let heading = |s: f64| pose(s.abs().min(2.0 * length - s)).heading;
        let bend = (heading(s + half) - heading(s - half)) / self.window;
        Knot { s, point: centre + offset / self.window, derivative: derivative / self.window, bend }
    }

    /// Appends curves, each with its span, that follow the mean between two knots.
    fn follow(
        &self,
        from: Knot,
        to: Knot,
        halvings: u32,
        curves: &mut Vec<(PlanarCurve, f64)>,
    ) -> Option<()> {
        let node =
            |knot: Knot| Node::new(knot.point, knot.derivative).with_second_derivative(knot.bend);
        let (span, middle) = (to.s - from.s, self.knot(0.5 * (from.s + to.s)));
        let fit = HermiteOptions::new().spans([span]).fit(&[node(from), node(to)]);
        let curve = fit.ok().and_then(|fit| fit.path.segment(0)).filter(|curve| {
            curve.point(0.5).distance(middle.point) <= MAX_MISS * self.margin
                && curve.peak_curvature().curvature * self.scene.radius < 1.0 - 1e-9
        });
        if let Some(curve) = curve {
            curves.push((curve, span));
            return Some(());
        }
        self.follow(from, middle, halvings.checked_sub(1)?, curves)?;
        self.follow(middle, to, halvings - 1, curves)
    }
}
