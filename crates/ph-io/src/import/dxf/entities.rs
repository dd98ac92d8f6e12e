//! The curves of each kind of DXF entity, by the group codes of Autodesk's DXF Reference.

use std::f64::consts::TAU;

use ph_spline::glam::DAffine3;
use ph_spline::internal::Primitive;

use super::records::Record;
use super::spline::spline;
use crate::import::sketch::Fault;
use crate::{Closure, DVec3};

/// The flags of a polyline.
const CLOSED: i64 = 1;
const SPATIAL: i64 = 8;
const MESH: i64 = 16 | 64;
/// The flag of a vertex that steers a fitted spline, and is not on it.
const FRAME: i64 = 16;

/// A bulge below this is rounding, and its side is straight.
const LEAST_BULGE: f64 = 1e-12;
/// Angles that differ from a whole turn by less than this share of it have been rounded from one.
const WHOLE_TURN: f64 = 1e-9;

pub(super) struct Geometry {
    pub curves: Vec<Primitive>,
    pub closure: Closure,
    /// From the coordinates of the curves to those of their block or the world.
    pub space: DAffine3,
}

impl Geometry {
    fn open(curves: Vec<Primitive>, space: DAffine3) -> Self {
        Self { curves, closure: Closure::Open, space }
    }
}

/// A point of a polyline, and the tangent of a quarter of the angle that the next side turns through.
#[derive(Clone, Copy)]
struct Vertex {
    point: DVec3,
    bulge: f64,
}

/// The entity's curves, or nothing if it is of a kind that has none.
pub(super) fn geometry(
    entity: &Record<'_>,
    vertices: &[Record<'_>],
) -> Result<Option<Geometry>, Fault> {
    let world = DAffine3::IDENTITY;
    Ok(Some(match entity.kind {
        "LINE" => {
            Geometry::open(vec![Primitive::line(entity.point(10)?, entity.point(11)?)], world)
        }
        "CIRCLE" => circular(entity, 0.0, TAU)?,
        "ARC" => {
            circular(entity, entity.number(50)?.to_radians(), entity.number(51)?.to_radians())?
        }
        "ELLIPSE" => {
            let major = entity.point(11)?;
            let minor = normal(entity)?.cross(major) * entity.number(40)?;
            let (first, last) = (entity.number_or(41, 0.0)?, entity.number_or(42, TAU)?);
            Geometry::open(vec![arc(entity.point(10)?, major, minor, first, last)], world)
        }
        "SPLINE" => Geometry::open(spline(entity)?, world),
        "LWPOLYLINE" => polyline(entity, &light_vertices(entity)?, object_space(entity)?)?,
        "POLYLINE" if entity.whole(70)? & MESH == 0 => heavy_polyline(entity, vertices)?,
        _ => return Ok(None),
    }))
}

fn normal(entity: &Record<'_>) -> Result<DVec3, Fault> {
    let extrusion = entity.point_or(210, DVec3::Z)?;
    // Some programs write zeros for the default.
    Ok(extrusion.try_normalize().unwrap_or(DVec3::Z))
}

/// The entity's own coordinate system, by the Reference's arbitrary axis algorithm.
pub(super) fn object_space(entity: &Record<'_>) -> Result<DAffine3, Fault> {
    let z = normal(entity)?;
    let is_polar = z.x.abs().max(z.y.abs()) < 1.0 / 64.0;
    let x = if is_polar { DVec3::Y } else { DVec3::Z }.cross(z).normalize();
    Ok(DAffine3::from_cols(x, z.cross(x), z, DVec3::ZERO))
}

fn circular(entity: &Record<'_>, first: f64, last: f64) -> Result<Geometry, Fault> {
    let radius = entity.number(40)?.abs();
    let curve = arc(entity.point(10)?, DVec3::X * radius, DVec3::Y * radius, first, last);
    Ok(Geometry::open(vec![curve], object_space(entity)?))
}

/// The arc that turns from `major` towards `minor`, between two angles.
fn arc(centre: DVec3, major: DVec3, minor: DVec3, first: f64, last: f64) -> Primitive {
    let turns = (last - first) / TAU;
    let is_whole = turns.round() != 0.0 && (turns - turns.round()).abs() < WHOLE_TURN;
    let share = if turns.abs() < WHOLE_TURN { 0.0 } else { turns.rem_euclid(1.0) };
    // A whole turn written with few digits may be a little more than one.
    let is_over = (1.0..1.0 + 1e-4).contains(&turns);
    let sweep = if is_whole || is_over { TAU } else { TAU * share };
    let (sin, cos) = first.sin_cos();
    let spoke = major * cos + minor * sin;
    Primitive::arc(centre + spoke, spoke, minor * cos - major * sin, sweep)
}

fn light_vertices(entity: &Record<'_>) -> Result<Vec<Vertex>, Fault> {
    let height = entity.number_or(38, 0.0)?;
    let level = |point: DVec3| Vertex { point: point.with_z(height), bulge: 0.0 };
    let mut vertices: Vec<Vertex> = entity.points(10)?.into_iter().map(level).collect();
    let mut seen = 0;
    for tag in &entity.tags {
        match tag.code {
            10 => seen += 1,
            42 if seen > 0 => vertices[seen - 1].bulge = tag.number()?,
            _ => {}
        }
    }
    Ok(vertices)
}

fn heavy_polyline(entity: &Record<'_>, records: &[Record<'_>]) -> Result<Geometry, Fault> {
    let (is_spatial, height) = (entity.whole(70)? & SPATIAL != 0, entity.number_or(30, 0.0)?);
    let mut vertices = Vec::new();
    for record in records.iter().filter(|record| record.kind == "VERTEX") {
        let (point, bulge) = (record.point(10)?, record.number_or(42, 0.0)?);
        if record.whole(70)? & FRAME == 0 {
            vertices.push(match is_spatial {
                true => Vertex { point, bulge: 0.0 },
                false => Vertex { point: point.with_z(height), bulge },
            });
        }
    }
    polyline(entity, &vertices, if is_spatial { DAffine3::IDENTITY } else { object_space(entity)? })
}

fn polyline(entity: &Record<'_>, vertices: &[Vertex], space: DAffine3) -> Result<Geometry, Fault> {
    let closure = if entity.whole(70)? & CLOSED == 0 { Closure::Open } else { Closure::Closed };
    let goals =
        vertices.iter().skip(1).chain(vertices.first().filter(|_| closure == Closure::Closed));
    let side = |(&Vertex { point, bulge }, goal): (&Vertex, &Vertex)| {
        if bulge.abs() < LEAST_BULGE {
            return Primitive::line(point, goal.point);
        }
        let chord = goal.point - point;
        let spoke = -0.5 * chord - DVec3::Z.cross(chord) * (0.25 * (bulge.recip() - bulge));
        Primitive::arc(point, spoke, DVec3::Z.cross(spoke), 4.0 * bulge.atan())
            .ending_at(goal.point)
    };
    Ok(Geometry { curves: vertices.iter().zip(goals).map(side).collect(), closure, space })
}
