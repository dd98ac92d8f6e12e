//! Rational camera motions. The start frame is always the paper's canonical one.

use std::f64::consts::TAU;

use ph_bezier::Preimage;
use ph_frames::{CameraMotion, CameraOptions, CameraPose, DVec3, Frame, Quaternion};

use crate::Result;
use crate::verify::{Case, Values};

const NO_BOUND: &str = "it belongs to a sufficient condition, which the exact count replaces";

pub fn compute(case: &Case, values: &mut Values) -> Result {
    let pose = |frame: &str, distance: &str| -> Result<CameraPose> {
        let [sight, _, up]: [DVec3; 3] = case.given.get(frame)?;
        Ok(CameraPose::looking_at(sight * case.given.get::<f64>(distance)?, DVec3::ZERO, up)?)
    };
    let (start, end) = (pose("initial_frame", "d_i")?, pose("final_frame", "d_f")?);
    let heading: DVec3 = case.given.get("initial_tangent")?;
    let motions =
        CameraMotion::between_with(start, end, DVec3::ZERO, heading, CameraOptions::published())?;
    let motion = motions.first().ok_or("no motion")?;
    let (arrival, swing) = (motion.frame(1.0), motion.angular_velocity(0.0));
    values.put("solution_count", motions.len());
    values.put("mu", swing.length());
    values.put("phi", phases(motion.p_curve().preimage()));
    values.put("radial_degree", u32::try_from(motion.distance_degree().ok_or("no degree")?)?);

    // The camera sets off along f, and so turns about g.
    let (g, sight) = (swing.normalize(), arrival.tangent());
    let bisector = Quaternion::root(sight);
    values.put("of_dot_gi", sight.dot(g));
    if case.id == "example-3" {
        values.put("final_frame", [sight, arrival.normal(), arrival.binormal()]);
    } else {
        let reflected = Frame::new(sight, bisector.transform(DVec3::Y))?;
        values.put("of_dot_fi", sight.dot(g.cross(DVec3::X)));
        values.put("j2_dot_vf", reflected.normal().dot(arrival.binormal()));
        values.put("k2_dot_vf", reflected.binormal().dot(arrival.binormal()));
    }
    if case.id != "example-2" {
        values.put("delta", bisector.x);
        values.skip("eta_hat", NO_BOUND);
    }
    if case.id == "example-1" {
        values.put("n2", bisector.vector());
        values.skip("cos_2_eta_hat", NO_BOUND);
    }
    Ok(())
}

/// Each coefficient's phase from the principal root of its square, less the first's, in `[0, 2π)`.
fn phases(preimage: &[Quaternion]) -> Vec<f64> {
    let phase = |c: Quaternion| {
        let gauge = Quaternion::root(c.square()).gauge_towards(c);
        gauge.x.atan2(gauge.w)
    };
    // The shift keeps a zero that rounding made negative from wrapping round.
    preimage
        .iter()
        .map(|&c| (phase(c) - phase(preimage[0]) + 1e-9).rem_euclid(TAU) - 1e-9)
        .collect()
}
