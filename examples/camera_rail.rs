//! A camera that eases along a rail through key positions and keeps a subject in view.
//! It prints one pose for each frame of film, as CSV.
//!
//! Needs `ph-spline` for the rail, and `ph-motion` for the timing and the aim.

use ph_motion::{CameraPath, CameraPose, DVec3, Limits, Trajectory};
use std::error::Error;

/// Metres, with +Z up.
const KEYS: [[f64; 3]; 4] =
    [[8.0, -3.0, 1.0], [4.0, 4.0, 2.0], [-3.0, 4.0, 4.0], [-3.0, -1.0, 1.8]];
const SUBJECT: DVec3 = DVec3::new(0.0, 0.0, 1.6);
const SPEED: f64 = 2.0;
const FRAMES_PER_SECOND: f64 = 24.0;

fn film() -> Result<Vec<CameraPose>, Box<dyn Error>> {
    let rail = ph_spline::interpolate(&KEYS)?;
    // The limits on acceleration and jerk ease the camera in and out of its cruising speed.
    let quickest = Trajectory::new(rail, Limits::new(SPEED, 2.5).jerk(2.0))?;
    // A whole number of frames, so that the last one is not early.
    let frames = (quickest.duration() * FRAMES_PER_SECOND).ceil();
    let dolly = quickest.with_duration(frames / FRAMES_PER_SECOND)?;
    // This keeps the horizon level. A rail straight over the subject needs `rotation_minimizing`.
    let camera = CameraPath::upright(dolly.path(), SUBJECT, DVec3::Z)?;
    let states = dolly.every(1.0 / FRAMES_PER_SECOND)?;
    Ok(states.map(|state| camera.camera_pose_at(state.distance)).collect())
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("frame,x,y,z,qx,qy,qz,qw");
    for (frame, shot) in film()?.iter().enumerate() {
        let [x, y, z] = shot.position().to_array();
        let [qx, qy, qz, qw] = shot.rotation().to_array();
        println!("{frame},{x:.4},{y:.4},{z:.4},{qx:.6},{qy:.6},{qz:.6},{qw:.6}");
    }
    Ok(())
}

#[test]
fn the_camera_eases_past_every_key_level_and_facing_the_subject() {
    let shots = film().unwrap();
    for shot in &shots {
        let sight = (SUBJECT - shot.position()).normalize();
        assert!((shot.rotation() * DVec3::NEG_Z).distance(sight) < 1e-12);
        assert!((shot.rotation() * DVec3::X).z.abs() < 1e-12);
    }
    assert!(shots.windows(2).all(|p| p[0].rotation().dot(p[1].rotation()) > 0.99));
    let stride = SPEED / FRAMES_PER_SECOND;
    for key in KEYS {
        assert!(shots.iter().any(|shot| shot.position().distance(key.into()) <= stride / 2.0));
    }
    let steps: Vec<f64> =
        shots.windows(2).map(|p| p[0].position().distance(p[1].position())).collect();
    assert!(steps.iter().all(|&step| step <= stride));
    assert!(steps[steps.len() / 2] > 0.99 * stride);
    assert!(steps[0] < 0.01 * stride && steps[steps.len() - 1] < 0.01 * stride);
}
