//! Paths from points, and from other paths.

use ph_io::AnyDrawing;
use ph_motion::Rounding;
use ph_region::{Fill, OffsetOptions, Region, TrimmedOffset};
use ph_spline::{
    Closure, DVec3, Drawing, PlanarDrawing, PlanarPath, Point, Preimage, Smoothing, SplineOptions,
    Stop, Vector,
};
use wasm_bindgen::prelude::*;

const UNFINISHED: &str = "the path keeps the tolerance, but may not be the smoothest that does";
/// Lengths that differ by less than this share differ by rounding.
const SAME_LENGTH: f64 = 1e-9;

/// How points become a path.
#[wasm_bindgen]
#[derive(Clone, Copy)]
pub enum Method {
    Through,
    Within,
    Rounded,
}

/// One path or several, and what their user should be told about them.
#[wasm_bindgen]
#[derive(Clone)]
pub struct Paths {
    pub(crate) drawing: AnyDrawing,
    #[wasm_bindgen(readonly, getter_with_clone)]
    pub notes: Vec<String>,
}

#[wasm_bindgen]
impl Paths {
    /// The path of some points, which is planar if every z is zero.
    pub fn fit(
        coordinates: &[f64],
        is_closed: bool,
        method: Method,
        tolerance: f64,
    ) -> Result<Paths, JsError> {
        let closure = if is_closed { Closure::Closed } else { Closure::Open };
        let (points, _) = coordinates.as_chunks::<3>();
        let mut notes = Vec::new();
        let drawing = if points.iter().all(|&[_, _, z]| z == 0.0) {
            let points: Vec<_> = points.iter().map(|&[x, y, _]| [x, y]).collect();
            fit(&points, closure, method, tolerance, &mut notes)?.into()
        } else {
            fit(points, closure, method, tolerance, &mut notes)?.into()
        };
        Ok(Self { drawing, notes })
    }

    /// The smoothest paths within `tolerance` of these.
    pub fn smoothed(&self, tolerance: f64) -> Result<Paths, JsError> {
        let mut notes = Vec::new();
        let drawing =
            either!(drawing = &self.drawing => smooth(drawing, tolerance, &mut notes)?.into());
        Ok(Self { drawing, notes })
    }

    /// The trimmed offsets to both sides, within `tolerance` or else the library's default. Several
    /// closed paths count as one region.
    pub fn offsets(&self, distance: f64, tolerance: Option<f64>) -> Result<Paths, JsError> {
        let plan = self.plan("trimming")?;
        let mut options = OffsetOptions::new();
        if let Some(tolerance) = tolerance {
            options = options.tolerance(tolerance);
        }
        let sides = [distance, -distance];
        let of_region = |region: &Region| -> Result<Vec<_>, _> {
            sides.iter().map(|&side| options.grow(region, side)).collect()
        };
        let of_paths = || -> Result<Vec<_>, _> {
            let each = plan.paths().iter();
            each.flat_map(|path| sides.map(|side| options.left(path, side))).collect()
        };
        let offsets = match plan.paths() {
            paths if !paths.iter().all(PlanarPath::is_closed) => of_paths()?,
            [path] => enclosed(path)
                .and_then(|region| of_region(&region).ok())
                .map_or_else(of_paths, Ok)?,
            paths => of_region(&Region::new(paths, Fill::EvenOdd)?)?,
        };
        let offsets = offsets.iter().flat_map(TrimmedOffset::to_paths);
        Ok(Self { drawing: Drawing::new(offsets, plan.unit()).into(), notes: Vec::new() })
    }

    #[wasm_bindgen(getter)]
    pub fn length(&self) -> f64 {
        either!(drawing = &self.drawing => drawing.length())
    }

    #[wasm_bindgen(getter, js_name = pathCount)]
    pub fn path_count(&self) -> usize {
        either!(drawing = &self.drawing => drawing.paths().len())
    }

    #[wasm_bindgen(getter, js_name = segmentCount)]
    pub fn segment_count(&self) -> usize {
        either!(drawing = &self.drawing => {
            drawing.paths().iter().map(|path| path.segment_count()).sum()
        })
    }

    /// The symbol of the unit, if the file stated one.
    #[wasm_bindgen(getter)]
    pub fn unit(&self) -> Option<String> {
        self.drawing.unit().map(|unit| unit.symbol().to_owned())
    }

    /// The least and the greatest corner of the bounds.
    pub(crate) fn corners(&self) -> Option<[DVec3; 2]> {
        either!(drawing = &self.drawing => {
            drawing.bounds().map(|bounds| [bounds.min, bounds.max].map(Vector::to_spatial))
        })
    }

    /// The paths in the plane, for a `purpose` that needs them level.
    pub(crate) fn plan(&self, purpose: &str) -> Result<PlanarDrawing, JsError> {
        match &self.drawing {
            AnyDrawing::Planar(drawing) => Ok(drawing.clone()),
            AnyDrawing::Spatial(drawing) => drawing.to_planar().map_err(|_| {
                JsError::new(&format!("{purpose} needs level paths, but the height varies here"))
            }),
        }
    }
}

/// The region inside a loop, unless some of the loop cancels. It has the loop's own offsets, and
/// finds them in half the time.
fn enclosed(path: &PlanarPath) -> Option<Region> {
    let region = Region::new(std::slice::from_ref(path), Fill::EvenOdd).ok()?;
    let length: f64 = region.boundary().iter().map(PlanarPath::length).sum();
    ((length / path.length() - 1.0).abs() < SAME_LENGTH).then_some(region)
}

fn fit<T: Point>(
    points: &[T],
    closure: Closure,
    method: Method,
    tolerance: f64,
    notes: &mut Vec<String>,
) -> Result<Drawing<T::Preimage>, JsError> {
    let options = SplineOptions::new().closure(closure);
    let path = match method {
        Method::Through => {
            let fit = options.fit(points)?;
            note_count(notes, "repeated points, taken once", fit.merged.len());
            fit.path
        }
        Method::Within => {
            let fit = options.within(tolerance).fit(points)?;
            if fit.approximation.is_some_and(|found| found.stop != Stop::Converged) {
                notes.push(UNFINISHED.into());
            }
            fit.path
        }
        Method::Rounded => {
            let rounded = Rounding::within(tolerance).closure(closure).apply(points)?;
            note_count(notes, "repeated points, taken once", rounded.merged.len());
            note_count(notes, "corners made smaller to fit short legs", rounded.shrunk.len());
            note_count(notes, "reversals, which stay sharp", rounded.reversals.len());
            rounded.path
        }
    };
    Ok(path.into())
}

fn smooth<P: Preimage>(
    drawing: &Drawing<P>,
    tolerance: f64,
    notes: &mut Vec<String>,
) -> Result<Drawing<P>, JsError> {
    let smoothing = Smoothing::within(tolerance);
    let results = drawing.paths().iter().map(|path| smoothing.path(path));
    let results = results.collect::<Result<Vec<_>, _>>()?;
    if results.iter().any(|smoothed| smoothed.stop != Stop::Converged) {
        notes.push(UNFINISHED.into());
    }
    let reversals = results.iter().map(|smoothed| smoothed.reversals.len()).sum();
    note_count(notes, "reversals, which stay sharp", reversals);
    Ok(Drawing::new(results.into_iter().map(|smoothed| smoothed.path), drawing.unit()))
}

fn note_count(notes: &mut Vec<String>, what: &str, count: usize) {
    if count > 0 {
        notes.push(format!("{what}: {count}"));
    }
}
