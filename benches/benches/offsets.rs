//! Trimmed offsets beside an arc library and a polygon library, as Markdown tables.
//!
//! Each side starts from its own form of the outline, which is made beforehand. The time is that of
//! indexing it, offsetting it and giving the result, at a tolerance of 1e-6 of the diagonal.

use std::cell::Cell;
use std::error::Error;
use std::f64::consts::TAU;
use std::hint::black_box;
use std::rc::Rc;
use std::time::Instant;

use cavalier_contours::polyline::{PlineSource, PlineSourceMut, Polyline};
use cavalier_contours::shape_algorithms::{Shape, ShapeOffsetOptions};
use i_overlay::mesh::float::outline::offset::OutlineOffset;
use i_overlay::mesh::float::style::{LineJoin, OutlineStyle};
use ph_benches::{Comparison, LeastTimes, Side};
use ph_region::{Closure, DVec2, Fill, OffsetOptions, PlanarPath, Region};
use ph_spline::{Conversion, PlanarCurve};

type Outcome<T> = Result<T, Box<dyn Error>>;

/// Every outline is about this wide and high.
const SIDE: f64 = 100.0;
const TOLERANCE: f64 = 1e-6 * SIDE * std::f64::consts::SQRT_2;
/// A baseline's flattening or arcs are a tolerance from our outline, before it adds its own error.
const BASELINE_LIMIT: f64 = 4.0 * TOLERANCE;
/// About this many vertices of each result are measured against the outline.
const CHECKED: usize = 500;

/// A vertex, and the tangent of a quarter of the angle through which the next side turns.
#[derive(Clone, Copy)]
struct Vertex {
    point: DVec2,
    bulge: f64,
}

fn main() -> Outcome<()> {
    // `cargo test --all-targets` runs this too, without the flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    println!(
        "| Outline | Distance | Baseline | Ours, ms | Theirs, ms | Ratio | Our segments | Theirs |"
    );
    println!("| --- | --- | --- | --- | --- | --- | --- | --- |");
    for (name, rings, distances) in [
        ("Gear of 200 teeth", vec![gear(200, 0.3)], [0.1, -2.0]),
        ("Polygon of 800 sides", vec![gear(200, 0.0)], [0.1, -2.0]),
        ("Plate with 400 slots", plate(20), [0.3, -1.2]),
    ] {
        let paths: Vec<PlanarPath> =
            rings.iter().map(|ring| to_path(ring)).collect::<Outcome<_>>()?;
        for distance in distances {
            row(name, &paths, distance, "cavalier_contours", |count| {
                arc_library(&rings, &paths, distance, count)
            })?;
        }
    }
    for (name, paths, distances) in [
        ("Spline of 100 points", vec![flower(100)?], [1.0, -3.0]),
        ("Spline with 25 curved holes", sponge(5)?, [0.3, -1.5]),
    ] {
        let flat = paths.iter().map(flattened).collect::<Outcome<Vec<_>>>()?;
        for distance in distances {
            row(name, &paths, distance, "i_overlay", |count| {
                polygon_library(&flat, &paths, distance, count)
            })?;
        }
    }

    println!("\n| Segments | Spline, µs for each | Plate, µs for each |\n| --- | --- | --- |");
    for count in [1_000, 10_000, 100_000] {
        let across = (f64::from(count) / 6.0).sqrt() as u32;
        let slots: Vec<PlanarPath> =
            plate(across).iter().map(|ring| to_path(ring)).collect::<Outcome<_>>()?;
        let spline = microseconds_each(&[flower(count)?], -1500.0 / f64::from(count))?;
        println!(
            "| {count} | {spline:.1} | {:.1} |",
            microseconds_each(&slots, -24.0 / f64::from(across))?
        );
    }
    Ok(())
}

fn grown(paths: &[PlanarPath], distance: f64) -> Result<Vec<PlanarPath>, ph_region::Error> {
    Ok(OffsetOptions::new()
        .tolerance(TOLERANCE)
        .grow(&Region::new(paths, Fill::EvenOdd)?, distance)?
        .to_paths())
}

/// Prints one comparison. The baseline leaves its number of segments in the cell that it is given.
fn row(
    name: &str,
    paths: &[PlanarPath],
    distance: f64,
    library: &str,
    baseline: impl FnOnce(Rc<Cell<usize>>) -> Side,
) -> Outcome<()> {
    let segments: usize = grown(paths, distance)?.iter().map(PlanarPath::segment_count).sum();
    let (input, error, count) =
        (paths.to_vec(), error_beside(paths, distance), Rc::new(Cell::new(0)));
    let middles =
        |path: &PlanarPath| path.segments().map(|curve| curve.point(0.5)).collect::<Vec<_>>();
    let ours = Side::new(
        Vec::new(),
        move |output| *output = grown(&input, distance).unwrap_or_default(),
        move |output| error(output.iter().flat_map(middles).collect()),
        TOLERANCE,
    );
    let comparison = Comparison { items: 1, ours, baseline: baseline(Rc::clone(&count)) };
    let measured = comparison.measure(LeastTimes::default());
    if !(measured.ours.is_accurate() && measured.baseline.is_accurate()) {
        return Err(format!("{name} at {distance} is wrong: {measured:?}").into());
    }
    let [ours, theirs] = [measured.ours, measured.baseline].map(|side| 1e-6 * side.nanoseconds);
    let (ratio, count) = (measured.ratio(), count.get());
    println!(
        "| {name} | {distance} | `{library}` | {ours:.2} | {theirs:.2} | {ratio:.2} | {segments} | {count} |"
    );
    Ok(())
}

/// How far points are from keeping the distance. With no points that is NaN, which fails.
fn error_beside(paths: &[PlanarPath], distance: f64) -> impl Fn(Vec<DVec2>) -> f64 + use<> {
    let paths = paths.to_vec();
    move |points| {
        let locators: Vec<_> = paths.iter().map(PlanarPath::locator).collect();
        let error = |&point: &DVec2| {
            let separations = locators
                .iter()
                .flat_map(|locator| locator.nearest(point))
                .map(|found| found.separation);
            (separations.fold(f64::INFINITY, f64::min) - distance.abs()).abs()
        };
        points.iter().step_by(1 + points.len() / CHECKED).map(error).fold(f64::NAN, f64::max)
    }
}

fn arc_library(
    rings: &[Vec<Vertex>],
    paths: &[PlanarPath],
    distance: f64,
    count: Rc<Cell<usize>>,
) -> Side {
    let polyline = |ring: &Vec<Vertex>| {
        let mut polyline = Polyline::new_closed();
        for Vertex { point, bulge } in ring {
            polyline.add(point.x, point.y, *bulge);
        }
        polyline
    };
    let (input, error): (Vec<Polyline>, _) =
        (rings.iter().map(polyline).collect(), error_beside(paths, distance));
    Side::new(
        Shape::empty(),
        move |output| {
            *output = Shape::from_plines(input.clone())
                .parallel_offset(-distance, &ShapeOffsetOptions::new())
        },
        move |output| {
            let vertices = output
                .ccw_plines
                .iter()
                .chain(&output.cw_plines)
                .flat_map(|ring| ring.polyline.iter_vertexes());
            let points: Vec<DVec2> =
                vertices.map(|vertex| DVec2::new(vertex.x, vertex.y)).collect();
            count.set(points.len());
            error(points)
        },
        BASELINE_LIMIT,
    )
}

fn polygon_library(
    rings: &[Vec<[f64; 2]>],
    paths: &[PlanarPath],
    distance: f64,
    count: Rc<Cell<usize>>,
) -> Side {
    let (input, error) = (rings.to_vec(), error_beside(paths, distance));
    let style = OutlineStyle::new(distance)
        .line_join(LineJoin::Round((8.0 * TOLERANCE / distance.abs()).sqrt()));
    Side::new(
        Vec::new(),
        move |output| *output = input.outline(&style),
        move |output| {
            let points: Vec<DVec2> =
                output.iter().flatten().flatten().map(|&point| point.into()).collect();
            count.set(points.len());
            error(points)
        },
        BASELINE_LIMIT,
    )
}

fn microseconds_each(paths: &[PlanarPath], distance: f64) -> Outcome<f64> {
    let mut least = f64::INFINITY;
    for _ in 0..3 {
        let start = Instant::now();
        black_box(grown(paths, distance)?);
        least = least.min(start.elapsed().as_secs_f64());
    }
    Ok(1e6 * least / paths.iter().map(PlanarPath::segment_count).sum::<usize>() as f64)
}

/// Teeth with straight flanks, whose tips and roots have this bulge.
fn gear(teeth: u32, bulge: f64) -> Vec<Vertex> {
    let tooth = [(0.0, 0.48, 0.0), (0.2, 0.5, bulge), (0.5, 0.5, 0.0), (0.7, 0.48, -bulge)];
    let vertex = |k: u32, (phase, radius, bulge): (f64, f64, f64)| Vertex {
        point: DVec2::from_angle(TAU * (f64::from(k) + phase) / f64::from(teeth)) * radius * SIDE,
        bulge,
    };
    (0..teeth).flat_map(|k| tooth.map(|corner| vertex(k, corner))).collect()
}

/// The middles of a square grid of cells.
fn cells(across: u32) -> impl Iterator<Item = DVec2> {
    let cell = move |k: u32| DVec2::new(f64::from(k % across), f64::from(k / across));
    (0..across * across).map(move |k| ((cell(k) + 0.5) / f64::from(across) - 0.5) * SIDE)
}

/// A square with clockwise slots, each at its own angle.
fn plate(across: u32) -> Vec<Vec<Vertex>> {
    let corners =
        [DVec2::new(-1.0, -1.0), DVec2::new(1.0, -1.0), DVec2::ONE, DVec2::new(-1.0, 1.0)];
    let slot = |(k, centre): (u32, DVec2)| {
        let turn = DVec2::from_angle(f64::from(k)) * (SIDE / f64::from(across));
        let point = |corner: usize| centre + turn.rotate(corners[corner] * DVec2::new(0.25, 0.12));
        [(0, -1.0), (3, 0.0), (2, -1.0), (1, 0.0)]
            .map(|(corner, bulge)| Vertex { point: point(corner), bulge })
            .to_vec()
    };
    let square = corners.map(|corner| Vertex { point: 0.5 * SIDE * corner, bulge: 0.0 }).to_vec();
    [square].into_iter().chain((0..).zip(cells(across)).map(slot)).collect()
}

fn to_path(ring: &[Vertex]) -> Outcome<PlanarPath> {
    let mut sides = Vec::new();
    for (&Vertex { point, bulge }, next) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        sides.push(if bulge == 0.0 {
            PlanarCurve::line(point, next.point)?.into()
        } else {
            let centre = point.midpoint(next.point)
                + (next.point - point).perp() * (0.25 * (bulge.recip() - bulge));
            Conversion::within(TOLERANCE).arc(centre, point, 4.0 * bulge.atan())?.path
        });
    }
    Ok(PlanarPath::from_paths(&sides, Closure::Closed)?)
}

/// An anticlockwise spline with ten points to each petal.
fn petals(centre: DVec2, radius: f64, depth: f64, count: u32) -> Outcome<PlanarPath> {
    let point = |k: u32| {
        let wave = (TAU * f64::from(k) / 10.0).sin();
        centre + DVec2::from_angle(TAU * f64::from(k) / f64::from(count)) * (radius + depth * wave)
    };
    Ok(ph_spline::interpolate_closed(&(0..count).map(point).collect::<Vec<_>>())?)
}

fn flower(count: u32) -> Outcome<PlanarPath> {
    petals(DVec2::ZERO, 0.48 * SIDE, 10.0 * SIDE / f64::from(count), count)
}

fn sponge(across: u32) -> Outcome<Vec<PlanarPath>> {
    let radius = 0.2 * SIDE / f64::from(across);
    let hole = |centre: DVec2| Ok(petals(0.5 * centre, radius, 0.2 * radius, 30)?.reversed());
    [flower(100)].into_iter().chain(cells(across).map(hole)).collect()
}

fn flattened(path: &PlanarPath) -> Outcome<Vec<[f64; 2]>> {
    let mut points = path.polyline(TOLERANCE)?;
    points.dedup();
    points.pop_if(|last| *last == path.start());
    Ok(points.iter().map(DVec2::to_array).collect())
}
