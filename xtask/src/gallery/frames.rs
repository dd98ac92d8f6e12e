//! Figures of frames on one curve.

use ph_frames::{
    CameraMotion, CameraPose, DVec3, Frame, Frenet, Measure, MinimalTwist, MovingFrame, Profile,
    Rmf, RrmfHermite, SpatialCurve, SweptSurface,
};
use ph_io::Plot;
use ph_spline::{Pose, Similarity};

use super::figure::{Figure, ends, trace};
use crate::Result;

pub const FIGURES: &[Figure] = &[
    Figure {
        name: "frenet-and-rmf",
        title: "The Frenet frame and the rotation-minimizing frame",
        caption: "`Frenet` swings round where the curve is nearly straight. `Rmf` and `ExactRmf` never turn about the tangent.",
        draw: frenet_and_rmf,
    },
    Figure {
        name: "minimal-twist",
        title: "A ribbon with the least twist between two normals",
        caption: "`MinimalTwist` meets a normal at each end, and `SweptSurface` carries a profile along it.",
        draw: minimal_twist,
    },
    Figure {
        name: "rational-rmf",
        title: "A quintic whose rotation-minimizing frame is rational",
        caption: "`RrmfHermite` finds such curves through two points and tangents.",
        draw: rational_rmf,
    },
    Figure {
        name: "camera",
        title: "A rational camera motion",
        caption: "`CameraMotion` joins two poses, keeps its target in view and does not turn about the line of sight.",
        draw: camera,
    },
];

fn pose(position: DVec3, frame: Frame) -> Pose {
    Pose::new(0.0, position, frame)
}

/// Adds a curve with frames at equal distances along it.
pub fn with_frames(plot: Plot, curve: &SpatialCurve, frames: &impl MovingFrame) -> Plot {
    let poses = trace(24, |share| {
        let t = curve.parameter_at(share * curve.length());
        pose(curve.point(t), frames.state(t).frame)
    });
    plot.path(&curve.clone().into()).frames(poses)
}

fn frenet_and_rmf() -> Result<Plot> {
    let curve = ends()?.quintic()?;
    let lower = curve.transformed(Similarity::from_translation([0.0, 0.0, -2.5])?)?;
    let frenet = Frenet::new(&curve)?;
    let rmf = Rmf::new(&lower, frenet.state(0.0).frame.normal())?;
    let plot = with_frames(Plot::new(), &curve, &frenet).label("Frenet");
    Ok(with_frames(plot, &lower, &rmf).label("rotation-minimizing"))
}

fn minimal_twist() -> Result<Plot> {
    let curve = ends()?.quintic()?;
    let frames = MinimalTwist::new(&curve, DVec3::Z, DVec3::X)?;
    let ribbon = SweptSurface::new(&curve, &frames, Profile::polyline([[-0.4, 0.0], [0.4, 0.0]])?);
    let edge = |u: f64| trace(120, |t| ribbon.point(t, u));
    let plot = Plot::new().curve(&edge(0.0)).curve(&edge(1.0));
    let rungs = trace(40, |t| [ribbon.point(t, 0.0), ribbon.point(t, 1.0)]);
    Ok(rungs.iter().fold(plot, |plot, rung| plot.polyline(rung)))
}

fn rational_rmf() -> Result<Plot> {
    let data = RrmfHermite::new([0.0; 3], [0.0, 0.3, 1.0], [4.0, 4.0, 0.5], [1.0, 0.0, -0.6])?;
    let found = data.solutions(Measure::BendingEnergy);
    let best = found.first().ok_or("there is no interpolant")?;
    Ok(with_frames(Plot::new(), best.curve(), best.rational_frame()))
}

fn camera() -> Result<Plot> {
    let target = DVec3::ZERO;
    let from = CameraPose::looking_at([4.0, -1.0, 0.5], target, DVec3::Z)?;
    let to = CameraPose::looking_at([-2.0, 3.0, 2.0], target, DVec3::Z)?;
    let found = CameraMotion::between(from, to, target, DVec3::Y)?;
    let motion = found.first().ok_or("there is no motion")?;
    let plot = Plot::new().curve(&trace(120, |t| motion.point(t))).points(&[target]);
    let plot = plot.frames(trace(14, |t| pose(motion.point(t), motion.frame(t))));
    Ok(trace(14, |t| [target, motion.point(t)]).iter().fold(plot, |plot, ray| plot.polyline(ray)))
}
