//! Figures of whole paths.

use std::f64::consts::TAU;

use ph_io::Plot;
use ph_spline::{
    Bezier, Closure, Conversion, DVec2, DVec3, Fairness, Scheme, SplineOptions, interpolate,
    interpolate_closed,
};

use super::figure::{Figure, trace};
use crate::Result;

pub const FIGURES: &[Figure] = &[
    Figure {
        name: "spline",
        title: "A spline, sampled at constant speed",
        caption: "`interpolate` passes a C2 quintic through points, and `PhPath::evenly` steps along it by exact length.",
        draw: spline,
    },
    Figure {
        name: "smoothing",
        title: "A noisy log, before and after",
        caption: "A spline through noisy points follows their noise. `SplineOptions::within` passes near each point instead, and bends far less.",
        draw: smoothing,
    },
    Figure {
        name: "degrees",
        title: "PH B-splines of degrees 3 to 9",
        caption: "`SplineOptions::degree` sets how smooth the curvature is.",
        draw: degrees,
    },
    Figure {
        name: "fairing",
        title: "Fair interpolation",
        caption: "`SplineOptions::fair` keeps the points and lowers the bending energy.",
        draw: fairing,
    },
    Figure {
        name: "conversion",
        title: "A Bézier curve converted to PH cubics",
        caption: "`Conversion` halves spans until it meets a tolerance. The marks are the joins.",
        draw: conversion,
    },
    Figure {
        name: "offsets",
        title: "Exact offsets",
        caption: "`PhPath::offset` is rational and untrimmed. The marks are its `cusps`.",
        draw: offsets,
    },
    Figure {
        name: "closed-frames",
        title: "Frames that close round a knot",
        caption: "`PhPath::closed_frames` twists as little as it can and still meets itself.",
        draw: closed_frames,
    },
    Figure {
        name: "pipe",
        title: "An exact pipe surface",
        caption: "`PipeSurface` is NURBS, and `Sweep` makes a mesh of the same shape.",
        draw: pipe,
    },
];

const SLALOM: [[f64; 2]; 6] =
    [[0.0, 0.0], [2.0, 1.8], [4.5, 0.4], [7.0, 2.0], [9.5, 0.2], [12.0, 1.4]];

fn spline() -> Result<Plot> {
    let path = interpolate(&SLALOM)?;
    let samples: Vec<DVec2> = path.evenly(50).map(|sample| sample.position).collect();
    Ok(Plot::new().path(&path).comb(&path).polyline(&SLALOM).points(&samples))
}

fn smoothing() -> Result<Plot> {
    // Sines of squares stand in for noise.
    let noise = |k: f64| DVec2::new((k * k).sin(), (1.7 * k * k).cos()) * 0.16;
    let log = trace(60, |t| DVec2::new(24.0 * t, 3.0 * (TAU * t).sin()) + noise(60.0 * t));
    let (before, after) = (interpolate(&log)?, SplineOptions::new().within(0.25).fit(&log)?.path);
    let plot = Plot::new().path(&before).label("through the points");
    Ok(plot.path(&after).label("within 0.25").points(&log))
}

fn degrees() -> Result<Plot> {
    [3, 5, 7, 9].into_iter().try_fold(Plot::new().points(&SLALOM), |plot, degree| {
        let path = SplineOptions::new().degree(degree).fit(&SLALOM)?.path;
        Ok(plot.path(&path).label(format!("degree {degree}")).curvature(&path))
    })
}

fn fairing() -> Result<Plot> {
    let points = [
        [0.0, 0.0, 0.0],
        [3.0, 0.0, 1.0],
        [4.0, 3.0, 0.0],
        [1.0, 4.0, 1.5],
        [2.0, 7.0, 0.5],
        [6.0, 7.0, 2.0],
    ];
    let plain = interpolate(&points)?;
    let fair = SplineOptions::new().fair(Fairness::Bending).fit(&points)?.path;
    let plot = Plot::new().points(&points).path(&plain).label("ordinary").curvature(&plain);
    Ok(plot.path(&fair).label("fair").curvature(&fair))
}

fn conversion() -> Result<Plot> {
    let controls = [[0.0, 0.0], [1.0, 6.0], [7.0, -3.0], [12.0, 3.0]];
    let path = Conversion::within(2e-3).scheme(Scheme::Biarc).bezier(&Bezier::new(controls)?)?.path;
    Ok(Plot::new().polyline(&controls).path(&path).points(path.vertices()))
}

fn offsets() -> Result<Plot> {
    let path = interpolate(&SLALOM)?;
    [-1.5, -1.0, -0.5, 0.5, 1.0, 1.5].into_iter().try_fold(
        Plot::new().path(&path),
        |plot, distance| {
            let offset = path.offset(distance)?;
            let cusps: Vec<DVec2> =
                offset.cusps().iter().map(|&s| offset.point_beside(s)).collect();
            Ok(plot.offset(&path, distance).points(&cusps))
        },
    )
}

fn closed_frames() -> Result<Plot> {
    let trefoil = |share: f64| {
        let (reach, angle) = (2.0 + (3.0 * TAU * share).cos(), 2.0 * TAU * share);
        (DVec2::from_angle(angle) * reach).extend((3.0 * TAU * share).sin())
    };
    let path = SplineOptions::new().closure(Closure::Closed).fit(&trace(30, trefoil))?.path;
    Ok(Plot::new().path(&path).frames(path.closed_frames()?.evenly(70)))
}

fn pipe() -> Result<Plot> {
    let path = interpolate_closed(&[
        [4.0, 0.0, 0.0],
        [0.0, 3.0, 1.2],
        [-4.0, 0.0, 0.0],
        [0.0, -3.0, 1.2],
    ])?;
    let surface = path.pipe_surface(0.5)?;
    let end = surface.knots_along().last().copied().unwrap_or_default();
    let rings: Vec<Vec<DVec3>> = trace(60, |t| trace(32, |u| surface.point(t * end, u)));
    Ok(rings.iter().fold(Plot::new().path(&path), |plot, ring| plot.polyline(ring)))
}
