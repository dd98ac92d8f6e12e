//! Cameras at equal distances, against a loop over single ones.

use ph_motion::{CameraPath, CameraPose};
use ph_spline::{DVec3, Quaternion, SpatialPath};

use super::paths::spline;
use super::sampling::CROWDED;
use crate::baselines::ACCURACY;
use crate::oracle::greatest;
use crate::{Comparison, Side};

const TARGET: DVec3 = DVec3::new(3.0, 40.0, 5.0);

/// Their error is the slope of the horizon.
pub fn upright() -> Comparison {
    let camera = CameraPath::upright(rail(), TARGET, DVec3::Z);
    compare(camera.expect("the rail has a horizon"), |poses| {
        greatest(poses.iter().map(|pose| pose.right().z.abs()))
    })
}

/// Their error is how far each is from the least rotation of the one before, which on a vector
/// across the line of sight is a reflection.
pub fn carried() -> Comparison {
    let camera = CameraPath::rotation_minimizing(rail(), TARGET);
    compare(camera.expect("the rail misses the target"), |poses| {
        greatest(poses.windows(2).map(|pair| {
            let middle = (pair[0].forward() + pair[1].forward()).normalize();
            pair[0].up().reflect(middle).distance(pair[1].up())
        }))
    })
}

/// A camera borrows its path, and a side must own all that it uses.
fn rail() -> &'static SpatialPath {
    Box::leak(Box::new(spline::<DVec3>(CROWDED.segments)))
}

fn compare(camera: CameraPath<'static, Quaternion>, roll: fn(&[CameraPose]) -> f64) -> Comparison {
    let (single, step) = (camera.clone(), camera.path().length() / (CROWDED.items() - 1) as f64);
    let error = move |poses: &Vec<CameraPose>| {
        let aim =
            |pose: &CameraPose| pose.forward().distance((TARGET - pose.position()).normalize());
        greatest(poses.iter().map(aim).chain([roll(poses)]))
    };
    let buffer = vec![camera.camera_pose_at(0.0); CROWDED.items()];
    let batch = move |poses: &mut Vec<CameraPose>| {
        let even = camera.evenly(poses.len());
        poses.iter_mut().zip(even).for_each(|(slot, sample)| *slot = sample.pose);
    };
    let singly = move |poses: &mut Vec<CameraPose>| {
        (0..).zip(poses).for_each(|(k, slot)| *slot = single.camera_pose_at(f64::from(k) * step));
    };
    Comparison {
        items: CROWDED.items(),
        ours: Side::new(buffer.clone(), batch, error, ACCURACY),
        baseline: Side::new(buffer, singly, error, ACCURACY),
    }
}
