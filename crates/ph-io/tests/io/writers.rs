//! Every writer and every part of a picture, fed awkward data.

use std::io::{self, ErrorKind};

use ph_io::{Closure, DVec2, DVec3, PhPath, Plot, Preimage, Trajectory, Vector};
use ph_motion::{CameraPath, Limits};
use ph_spline::{SplineOptions, Sweep};
use proptest::prelude::*;
use proptest::sample::select;

use crate::hardening::seeded;
use crate::stored::steps;

fn number() -> impl Strategy<Value = f64> {
    let special = &[0.0, -0.0, 1.0, 1e15, 5e-324, f64::MAX, f64::NAN, f64::INFINITY][..];
    let size = prop_oneof![select(special), (-150..=150).prop_map(|power| 10_f64.powi(power))];
    (size, select(&[1.0, -1.0][..])).prop_map(|(size, sign)| size * sign)
}

/// Points with repeats and reversals, at any size and perhaps far from the origin.
fn points() -> impl Strategy<Value = Vec<DVec3>> {
    let scale = prop_oneof![Just(0), -150..=150].prop_map(|power| 10_f64.powi(power));
    (steps(), scale, select(&[0.0, 5.3e6, -1e14][..])).prop_map(|(steps, scale, offset)| {
        let places = steps.iter().take(5).scan(DVec3::splat(offset), |at, &step| {
            *at += step;
            Some(*at * scale)
        });
        places.collect()
    })
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[track_caller]
fn assert_finite(text: &str) {
    let fault = text.lines().find(|line| ["NaN", "inf", "null"].iter().any(|w| line.contains(w)));
    assert_eq!(fault, None);
}

/// Only a curvature may be infinite, at a cusp.
#[track_caller]
fn assert_table(text: &str, rows: usize) {
    let names: Vec<&str> = text.lines().next().unwrap().split(',').collect();
    assert_eq!(text.lines().count(), rows + 1);
    for row in text.lines().skip(1) {
        let values: Vec<f64> = row.split(',').map(|cell| cell.parse().unwrap()).collect();
        assert_eq!(values.len(), names.len());
        for (&name, value) in names.iter().zip(values) {
            assert!(value.is_finite() || (name == "curvature" && !value.is_nan()), "{name}: {row}");
        }
    }
}

fn write_everything<P: Preimage>(path: PhPath<P>, size: f64, plot: Plot) {
    let frames = path.rotation_minimizing_frames();
    assert_table(&written(|out| ph_io::write_samples(out, path.evenly(5))), 5);
    assert_table(
        &written(|out| ph_io::write_framed_samples(out, path.evenly(5), frames.evenly(5))),
        5,
    );
    assert_finite(&written(|out| ph_io::write_nurbs(out, &path.to_nurbs())));
    assert_finite(&written(|out| ph_io::write_dxf(out, &path.to_nurbs())));
    let tube =
        Sweep::pipe(size, 3).and_then(|sweep| sweep.tolerance(size.max(path.length())).mesh(&path));
    if let Ok(mesh) = tube {
        assert_finite(&written(|out| ph_io::write_obj(out, &mesh)));
    }
    if let Ok(camera) = CameraPath::rotation_minimizing(&path, path.start().to_spatial() + size) {
        assert_table(&written(|out| ph_io::write_cameras(out, camera.evenly(5))), 5);
    }
    let mut plot = plot.path(&path).comb(&path).curvature(&path).frames(frames.evenly(3));
    if let Ok(motion) = Trajectory::new(path, Limits::new(size, size)) {
        let states = [0.0, 0.3, 1.0].map(|share| motion.state(share * motion.duration()));
        assert_table(&written(|out| ph_io::write_states(out, states)), 3);
        plot = plot.motion(&motion);
    }
    assert_finite(&written(|out| plot.write(out)));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn whatever_is_written_of_a_path_is_finite(
        points in points(),
        is_planar: bool,
        closure in select(&[Closure::Open, Closure::Closed][..]),
        size in number(),
    ) {
        let planar: Vec<DVec2> = points.iter().map(|point| point.truncate()).collect();
        if !is_planar {
            let Ok(fit) = SplineOptions::new().closure(closure).fit(&points) else { return Ok(()) };
            write_everything(fit.path, size, Plot::new());
        } else if let Ok(fit) = SplineOptions::new().closure(closure).fit(&planar) {
            if let Ok(curve) = fit.path.offset(size).and_then(|offset| offset.to_positive_nurbs()) {
                assert_finite(&written(|out| ph_io::write_dxf(out, &curve)));
            }
            let plot = Plot::new().offset(&fit.path, size);
            write_everything(fit.path, size, plot);
        }
    }

    #[test]
    fn a_picture_of_any_points_is_finite(
        points in prop::collection::vec([number(), number(), number()], 0..5),
        parts in 0..32_u8,
    ) {
        let planar: Vec<[f64; 2]> = points.iter().map(|&[x, y, _]| [x, y]).collect();
        let additions: [&dyn Fn(Plot) -> Plot; 5] = [
            &|plot| plot.points(&planar),
            &|plot| plot.curve(&planar).label(""),
            &|plot| plot.obstacle(&[&planar[..], &[]]),
            &|plot| plot.polyline(&points),
            &|plot| plot.label("none").title(""),
        ];
        let chosen = additions.iter().enumerate().filter(|(bit, _)| parts >> bit & 1 == 1);
        assert_finite(&chosen.fold(Plot::new(), |plot, (_, add)| add(plot)).to_svg());
    }
}

#[test]
fn samples_and_poses_must_pair_up() {
    let path = ph_spline::interpolate(&[[0.0, 0.0], [1.0, 1.0]]).unwrap();
    let frames = path.rotation_minimizing_frames();
    for poses in [2, 4] {
        let result = ph_io::write_framed_samples(io::sink(), path.evenly(3), frames.evenly(poses));
        assert_eq!(result.unwrap_err().kind(), ErrorKind::InvalidInput);
    }
}
