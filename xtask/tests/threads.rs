//! The types that programs hold can be shared between threads. Losing that would break them.

use std::fmt::Debug;
use std::thread;

use ph_motion::{Limits, PlanarTrajectory, Trajectory};
use ph_spline::{DVec2, Quaternion};

macro_rules! assert_shareable {
    ($($type:ty),+ $(,)?) => {
        const fn shareable<T: Clone + Debug + Send + Sync>() {}
        const _: () = { $(shareable::<$type>();)+ };
    };
}

assert_shareable!(
    ph_bezier::Error,
    ph_bezier::SpatialCurve,
    ph_bezier::DistanceTable<Quaternion>,
    ph_planar::Error,
    ph_planar::Offset,
    ph_planar::Modifier,
    ph_planar::RoundedCorner,
    ph_spatial::Error,
    ph_spatial::Biarc,
    ph_spatial::TrigCurve,
    ph_spatial::PCurve,
    ph_frames::Error,
    ph_frames::Rmf,
    ph_frames::ExactRmf,
    ph_frames::CameraMotion,
    ph_dph::Error,
    ph_dph::DphCurve,
    ph_spline::Error,
    ph_spline::SpatialPath,
    ph_spline::PathOffset<'static>,
    ph_spline::PathFrames<'static, Quaternion>,
    ph_spline::Poses<'static, Quaternion>,
    ph_spline::Samples<'static, Quaternion>,
    ph_spline::Locator<'static, Quaternion>,
    ph_motion::Error,
    PlanarTrajectory,
    ph_motion::Ticks<'static, DVec2>,
    ph_motion::Transfer,
    ph_motion::CameraPath<'static, Quaternion>,
    ph_motion::RigidChain,
    ph_motion::Obstacles,
    ph_io::Error,
    ph_io::Input,
    ph_io::Plot,
);

#[test]
fn another_thread_reads_the_same_states() {
    let path = ph_spline::interpolate(&[[0.0, 0.0], [4.0, 1.0], [6.0, 5.0]]).unwrap();
    let trajectory = Trajectory::new(path, Limits::new(2.0, 1.0)).unwrap();
    let ticks = trajectory.every(0.1).unwrap();
    let here: Vec<_> = ticks.clone().collect();
    assert_eq!(
        thread::scope(|scope| scope.spawn(|| ticks.collect::<Vec<_>>()).join().unwrap()),
        here
    );
}
