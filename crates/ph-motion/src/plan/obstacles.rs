//! Polygons to keep away from.

use std::fmt::Debug;

use geo::{Contains, Geometry, LineString, Polygon};
use ph_spline::PlanarDrawing;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use wkt::TryFromWkt;

use crate::text::{split_srid, without_comments};
use crate::{DVec2, Error};

/// The parser recurses, so deeper brackets could exhaust the stack.
const MAX_DEPTH: usize = 32;

/// Polygons in the plane. They may be concave, overlap, have holes and run either way round.
///
/// ```
/// use ph_motion::Obstacles;
///
/// let read = Obstacles::from_wkt("POLYGON ((0 0, 4 0, 0 3, 0 0))")?;
/// assert_eq!(read, Obstacles::from_rings([[[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]]])?);
/// # Ok::<(), ph_motion::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Obstacles {
    polygons: Vec<Vec<Vec<DVec2>>>,
    /// How far the true outlines may lie from these.
    margin: f64,
}

impl Obstacles {
    /// One solid polygon for each ring of points. The first point need not be repeated.
    ///
    /// # Errors
    ///
    /// If a coordinate is not finite, or a ring has fewer than three distinct points.
    pub fn from_rings(
        rings: impl IntoIterator<Item: IntoIterator<Item: Into<DVec2>>>,
    ) -> Result<Self, Error> {
        let mut obstacles = Self::default();
        for ring in rings {
            obstacles.push(vec![ring.into_iter().map(Into::into).collect()])?;
        }
        Ok(obstacles)
    }

    /// The closed paths of a drawing. One that lies wholly inside another is a hole in it, and one
    /// inside a hole is solid again. Open paths are left out.
    ///
    /// Curves become polygons within `tolerance` of them, and the planner keeps that much farther off.
    ///
    /// # Errors
    ///
    /// If the tolerance is not positive or is lost in rounding, or a path encloses nothing.
    pub fn from_drawing(drawing: &PlanarDrawing, tolerance: f64) -> Result<Self, Error> {
        let closed = || drawing.paths().iter().filter(|path| path.is_closed());
        let rings = closed().map(|path| path.polyline(tolerance)).collect::<Result<Vec<_>, _>>()?;
        let margin = if closed().all(|path| path.degree() == 1) { 0.0 } else { tolerance };
        let mut obstacles = Self { margin, ..Self::default() };
        nested(rings).into_iter().try_for_each(|rings| obstacles.push(rings))?;
        Ok(obstacles)
    }

    pub(super) fn margin(&self) -> f64 {
        self.margin
    }

    /// Reads any number of `POLYGON`, `MULTIPOLYGON` and `GEOMETRYCOLLECTION` values in well-known
    /// text, one after another. Lines may end in any way, and `#`, `%` or `//` starts a comment.
    /// Heights, with or without a `Z`, and a prefix such as `SRID=3857;` are ignored.
    ///
    /// # Errors
    ///
    /// If the text is malformed or holds points or lines, and as for [`from_rings`](Self::from_rings).
    pub fn from_wkt(text: &str) -> Result<Self, Error> {
        let mut obstacles = Self::default();
        for Statement { line, text } in statements(text)? {
            let fault = |reason: String| Error::Wkt { line, reason };
            let text = with_height_tags(split_srid(&text).map_or(&text, |(_, rest)| rest));
            let geometry = Geometry::try_from_wkt_str(&text).map_err(|e| fault(e.to_string()))?;
            obstacles.add(geometry, line)?;
        }
        Ok(obstacles)
    }

    /// The rings of each polygon: its outline, then its holes. No ring repeats its first point.
    pub fn polygons(&self) -> impl ExactSizeIterator<Item = &[Vec<DVec2>]> + Clone + Debug {
        self.polygons.iter().map(Vec::as_slice)
    }

    /// The outlines and holes of all the polygons.
    pub fn rings(&self) -> impl Iterator<Item = &[DVec2]> + Clone + Debug {
        self.polygons.iter().flatten().map(Vec::as_slice)
    }

    fn add(&mut self, geometry: Geometry, line: usize) -> Result<(), Error> {
        let fault = |reason: String| Error::Wkt { line, reason };
        match geometry {
            Geometry::Polygon(polygon) if polygon.exterior().0.is_empty() => Ok(()),
            Geometry::Polygon(polygon) => {
                self.push(rings_of(&polygon)).map_err(|error| fault(error.to_string()))
            }
            Geometry::MultiPolygon(all) => {
                all.into_iter().try_for_each(|polygon| self.add(polygon.into(), line))
            }
            Geometry::GeometryCollection(all) => {
                all.into_iter().try_for_each(|part| self.add(part, line))
            }
            _ => Err(fault("an obstacle must be a polygon, not a point or a line".into())),
        }
    }

    fn push(&mut self, mut rings: Vec<Vec<DVec2>>) -> Result<(), Error> {
        for ring in &mut rings {
            ring.dedup();
            if ring.first() == ring.last() {
                ring.pop();
            }
            if ring.len() < 3 || !ring.iter().all(|point| point.is_finite()) {
                return Err(Error::InvalidObstacle { index: self.polygons.len() });
            }
        }
        self.polygons.push(rings);
        Ok(())
    }
}

/// Sorts rings into polygons, each an outline and then its holes.
fn nested(rings: Vec<Vec<DVec2>>) -> Vec<Vec<Vec<DVec2>>> {
    let coords = |ring: &[DVec2]| ring.iter().map(|point| (point.x, point.y)).collect();
    let solids: Vec<Polygon> =
        rings.iter().map(|ring| Polygon::new(coords(ring), vec![])).collect();
    let bounds = |(index, ring): (usize, &Vec<DVec2>)| {
        let corners: Vec<[f64; 2]> = ring.iter().map(DVec2::to_array).collect();
        GeomWithData::new(Rectangle::from_aabb(AABB::from_points(&corners)), index)
    };
    let tree = RTree::bulk_load(rings.iter().enumerate().map(bounds).collect());
    let around = |inner: usize| -> Vec<usize> {
        let holds =
            |&outer: &usize| solids[inner].exterior().coords().all(|c| solids[outer].contains(c));
        tree.locate_all_at_point(&rings[inner][0].to_array())
            .map(|found| found.data)
            .filter(holds)
            .collect()
    };
    let outers: Vec<Vec<usize>> = (0..rings.len()).map(around).collect();
    let mut polygons = vec![Vec::new(); rings.len()];
    for (index, ring) in rings.iter().enumerate() {
        let solid = |&&outer: &&usize| {
            outers[outer].len().is_multiple_of(2) && outers[outer].len() + 1 == outers[index].len()
        };
        match outers[index].iter().find(solid) {
            Some(&outer) => polygons[outer].push(ring.clone()),
            None => polygons[index].insert(0, ring.clone()),
        }
    }
    polygons.retain(|rings| !rings.is_empty());
    polygons
}

fn rings_of(polygon: &Polygon) -> Vec<Vec<DVec2>> {
    let points = |ring: &LineString| ring.coords().map(|c| DVec2::new(c.x, c.y)).collect();
    [polygon.exterior()].into_iter().chain(polygon.interiors()).map(points).collect()
}

/// The text of one geometry, and the line on which it starts.
#[derive(Default)]
struct Statement {
    line: usize,
    text: String,
}

/// Splits the text, since the parser would silently stop after the first geometry.
fn statements(text: &str) -> Result<Vec<Statement>, Error> {
    let (mut all, mut open, mut depth) = (Vec::new(), Statement::default(), 0_usize);
    for (content, line) in without_comments(text).split('\n').zip(1..) {
        for letter in content.chars().chain([' ']) {
            if open.text.is_empty() {
                if letter.is_whitespace() || matches!(letter, ',' | ';' | '\u{feff}') {
                    continue;
                }
                open.line = line;
            }
            open.text.push(letter.to_ascii_uppercase());
            depth = (depth + usize::from(letter == '(')).saturating_sub(usize::from(letter == ')'));
            if depth > MAX_DEPTH {
                return Err(Error::Wkt { line, reason: "the brackets nest too deeply".into() });
            }
            if depth == 0 && (letter == ')' || open.text.ends_with("EMPTY")) {
                all.push(std::mem::take(&mut open));
            }
        }
    }
    all.extend((!open.text.is_empty()).then_some(open));
    Ok(all)
}

/// The text with the `Z` or `ZM` that PostGIS and GEOS leave out, and the parser needs.
///
/// A polygon's first point decides, so the parser still refuses a later one that lacks a comma.
fn with_height_tags(text: &str) -> String {
    let mut tagged = String::with_capacity(text.len());
    for piece in text.split_inclusive("POLYGON") {
        if tagged.ends_with("POLYGON") && piece.trim_start().starts_with('(') {
            let first_point = piece.split([',', ')']).next().unwrap_or_default();
            match first_point.replace('(', " ").split_whitespace().count() {
                3 => tagged.push_str(" Z"),
                4 => tagged.push_str(" ZM"),
                _ => {}
            }
        }
        tagged.push_str(piece);
    }
    tagged
}
