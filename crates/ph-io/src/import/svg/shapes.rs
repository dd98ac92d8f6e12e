//! The curves of paths and basic shapes, as SVG 2 defines them.

use std::f64::consts::{FRAC_PI_2, TAU};

use ph_spline::internal::Primitive;
use roxmltree::Node;
use svgtypes::{NumberListParser, PathParser, PathSegment};

use super::space::Space;
use crate::import::sketch::Fault;
use crate::{Closure, DVec2};

/// Radii that fall short of spanning a chord by less than this share are rounded, and do span it.
const HALF_TURN: f64 = 1e-14;

pub(super) const SHAPES: [&str; 7] =
    ["path", "rect", "circle", "ellipse", "line", "polyline", "polygon"];

pub(super) struct Subpath {
    pub curves: Vec<Primitive>,
    pub closure: Closure,
}

/// The subpaths of one of the [`SHAPES`].
pub(super) fn subpaths(node: Node<'_, '_>, space: Space) -> Result<Vec<Subpath>, Fault> {
    let mut pen = Pen::default();
    match node.tag_name().name() {
        "path" => {
            for segment in PathParser::from(node.attribute("d").unwrap_or_default()) {
                pen.follow(
                    segment.map_err(|error| format!("its path data is malformed: {error}"))?,
                );
            }
        }
        "rect" => {
            let (corner, size) =
                (space.point(node, "x", "y")?, space.point(node, "width", "height")?);
            pen.rectangle(corner, not_negative(size)?, radii(node, space)?.min(0.5 * size));
        }
        "circle" => {
            pen.ellipse(
                space.point(node, "cx", "cy")?,
                not_negative(DVec2::splat(space.radius(node)?))?,
            );
        }
        "ellipse" => pen.ellipse(space.point(node, "cx", "cy")?, radii(node, space)?),
        "line" => pen.polyline(&[space.point(node, "x1", "y1")?, space.point(node, "x2", "y2")?]),
        name => {
            pen.polyline(&points(node)?);
            if name == "polygon" {
                pen.lift(Closure::Closed);
            }
        }
    }
    pen.lift(Closure::Open);
    Ok(pen.done)
}

fn radii(node: Node<'_, '_>, space: Space) -> Result<DVec2, Fault> {
    let [x, y] = space.lengths(node, "rx", "ry")?;
    not_negative(DVec2::new(x.or(y).unwrap_or(0.0), y.or(x).unwrap_or(0.0)))
}

fn not_negative(size: DVec2) -> Result<DVec2, Fault> {
    if size.min_element() < 0.0 { Err("a size or a radius is negative".into()) } else { Ok(size) }
}

fn points(node: Node<'_, '_>) -> Result<Vec<DVec2>, Fault> {
    let numbers = NumberListParser::from(node.attribute("points").unwrap_or_default().trim());
    let numbers = numbers.collect::<Result<Vec<f64>, _>>();
    match numbers.map_err(|error| format!("its points are malformed: {error}"))?.as_chunks() {
        (pairs, []) => Ok(pairs.iter().copied().map(DVec2::from_array).collect()),
        _ => Err("its last point has no y".into()),
    }
}

/// The last inner control point, which a smooth command of the same degree mirrors.
#[derive(Clone, Copy, Default)]
enum Handle {
    #[default]
    None,
    Quadratic(DVec2),
    Cubic(DVec2),
}

#[derive(Default)]
struct Pen {
    done: Vec<Subpath>,
    curves: Vec<Primitive>,
    first: DVec2,
    place: DVec2,
    handle: Handle,
}

impl Pen {
    fn follow(&mut self, segment: PathSegment) {
        let (here, handle) = (self.place, std::mem::take(&mut self.handle));
        let at =
            |abs: bool, x: f64, y: f64| DVec2::new(x, y) + if abs { DVec2::ZERO } else { here };
        match segment {
            PathSegment::MoveTo { abs, x, y } => self.move_to(at(abs, x, y)),
            PathSegment::LineTo { abs, x, y } => self.line_to(at(abs, x, y)),
            PathSegment::HorizontalLineTo { abs, x } => {
                self.line_to(at(abs, x, 0.0).with_y(here.y))
            }
            PathSegment::VerticalLineTo { abs, y } => self.line_to(at(abs, 0.0, y).with_x(here.x)),
            PathSegment::CurveTo { abs, x1, y1, x2, y2, x, y } => {
                self.cubic(at(abs, x1, y1), at(abs, x2, y2), at(abs, x, y));
            }
            PathSegment::SmoothCurveTo { abs, x2, y2, x, y } => {
                let first = if let Handle::Cubic(last) = handle { 2.0 * here - last } else { here };
                self.cubic(first, at(abs, x2, y2), at(abs, x, y));
            }
            PathSegment::Quadratic { abs, x1, y1, x, y } => {
                self.quadratic(at(abs, x1, y1), at(abs, x, y))
            }
            PathSegment::SmoothQuadratic { abs, x, y } => {
                let apex =
                    if let Handle::Quadratic(last) = handle { 2.0 * here - last } else { here };
                self.quadratic(apex, at(abs, x, y));
            }
            PathSegment::EllipticalArc { abs, rx, ry, x_axis_rotation, large_arc, sweep, x, y } => {
                let axis = DVec2::from_angle(x_axis_rotation.to_radians());
                let sense = if sweep { 1.0 } else { -1.0 };
                self.arc(
                    Arc { radii: DVec2::new(rx, ry).abs(), axis, sense, is_large: large_arc },
                    at(abs, x, y),
                );
            }
            PathSegment::ClosePath { .. } => {
                self.lift(Closure::Closed);
                self.place = self.first;
            }
        }
    }

    fn lift(&mut self, closure: Closure) {
        if !self.curves.is_empty() {
            self.done.push(Subpath { curves: std::mem::take(&mut self.curves), closure });
        }
    }

    fn move_to(&mut self, point: DVec2) {
        self.lift(Closure::Open);
        (self.first, self.place) = (point, point);
    }

    fn push(&mut self, curve: Primitive) {
        self.place = curve.end.truncate();
        self.curves.push(curve);
    }

    fn line_to(&mut self, end: DVec2) {
        self.push(Primitive::line(self.place.extend(0.0), end.extend(0.0)));
    }

    fn quadratic(&mut self, apex: DVec2, end: DVec2) {
        self.push(Primitive::bezier(&[self.place, apex, end].map(|point| point.extend(0.0))));
        self.handle = Handle::Quadratic(apex);
    }

    fn cubic(&mut self, first: DVec2, second: DVec2, end: DVec2) {
        self.push(Primitive::bezier(
            &[self.place, first, second, end].map(|point| point.extend(0.0)),
        ));
        self.handle = Handle::Cubic(second);
    }

    fn turn(&mut self, spoke: DVec2, ahead: DVec2, sweep: f64, end: DVec2) {
        let [start, spoke, ahead, end] = [self.place, spoke, ahead, end].map(|v| v.extend(0.0));
        self.push(Primitive::arc(start, spoke, ahead, sweep).ending_at(end));
    }

    /// Finds the centre where the ellipse is a unit circle (SVG 2, appendix B.2.4 and B.2.5).
    fn arc(&mut self, Arc { radii, axis, sense, is_large }: Arc, end: DVec2) {
        if radii.min_element() == 0.0 || end == self.place {
            return self.line_to(end);
        }
        let chord = end - self.place;
        let half = 0.5 * DVec2::new(chord.dot(axis), chord.dot(axis.perp())) / radii;
        let growth = half.length().max(1.0);
        let (radii, half) = (radii * growth, half / growth);
        let slack = 1.0 - half.length_squared();
        let height = if slack < HALF_TURN { 0.0 } else { slack.sqrt() };
        let height = if is_large { -height } else { height };
        let spoke = -half - half.perp().normalize() * (sense * height);
        let stretched = |vector: DVec2| axis.rotate(vector * radii);
        let sweep = 2.0 * sense * half.length().atan2(height);
        self.turn(stretched(spoke), stretched(spoke.perp()), sweep, end);
    }

    fn polyline(&mut self, points: &[DVec2]) {
        if let Some((&first, rest)) = points.split_first() {
            self.move_to(first);
            rest.iter().for_each(|&point| self.line_to(point));
        }
    }

    fn ellipse(&mut self, centre: DVec2, radii: DVec2) {
        if radii.min_element() > 0.0 {
            let spoke = DVec2::X * radii;
            self.move_to(centre + spoke);
            self.turn(spoke, DVec2::Y * radii, TAU, centre + spoke);
            self.lift(Closure::Closed);
        }
    }

    fn rectangle(&mut self, corner: DVec2, size: DVec2, radii: DVec2) {
        if size.min_element() == 0.0 {
            return;
        }
        let radii = if radii.min_element() > 0.0 { radii } else { DVec2::ZERO };
        self.move_to(corner + DVec2::X * radii);
        let mut along = DVec2::X;
        for share in [DVec2::X, DVec2::ONE, DVec2::Y, DVec2::ZERO] {
            let (vertex, across) = (corner + share * size, along.perp());
            self.line_to(vertex - along * radii);
            if radii != DVec2::ZERO {
                self.turn(-across * radii, along * radii, FRAC_PI_2, vertex + across * radii);
            }
            along = across;
        }
        self.lift(Closure::Closed);
    }
}

/// The shape of an arc in path data.
struct Arc {
    radii: DVec2,
    /// The direction of the first radius.
    axis: DVec2,
    /// 1 if it turns from x towards y, and else -1.
    sense: f64,
    is_large: bool,
}
