//! Directed frames with a level horizon, whose quaternions are continuous along a path.

use ph_bezier::internal::{CurveView, check_finite};
use ph_bezier::{Coefficient, Vector};
use ph_frames::SmoothCurve;
use ph_spline::Location;

use crate::{CameraPose, DVec3, Error, Frame, PhPath, Preimage};

/// A path this near the vertical through its target, as a share of its distance, has no horizon.
const VERTICAL: f64 = 2e-8;

#[derive(Clone, Debug)]
pub struct Horizon {
    target: DVec3,
    up: DVec3,
    /// From one to the next the camera stays in one quadrant about the vertical. So it pans by at
    /// most a right angle, and the nearer sign of its quaternion is the continuous one.
    anchors: Vec<Anchor>,
}

#[derive(Clone, Copy, Debug)]
struct Anchor {
    location: Location,
    frame: Frame,
}

impl Horizon {
    /// For a finite target and a unit `up`.
    pub fn new<P: Preimage>(path: &PhPath<P>, target: DVec3, up: DVec3) -> Result<Self, Error> {
        let (axes, mut anchors) = (Frame::level(up)?, Vec::<Anchor>::new());
        for (segment, curve) in path.segments().enumerate() {
            let start = curve.start().to_spatial() - target;
            let offset = curve.hodograph().antiderivative().map(|step| start + step.to_spatial());
            let size = check_finite("distance to the target", offset.max_magnitude())?;
            let local = offset.map(|point| axes.to_local(point / size));
            let [y, z] = [1, 2].map(|axis| local.map(|point| point[axis]));
            // The path is nearest to the vertical at an end, or where this vanishes.
            let closing = &(&y * &y.derivative()) + &(&z * &z.derivative());
            let mut marks = vec![0.0, 1.0];
            marks.extend([y, z, closing].iter().flat_map(|p| p.roots().to_vec()));
            marks.sort_by(f64::total_cmp);
            let noise = VERTICAL * size + 4.0 * f64::EPSILON * target.magnitude();
            for t in marks {
                let offset = curve.offset_from(target, t);
                let distance = || path.distances()[segment] + curve.length_to(t);
                if offset.magnitude() <= noise {
                    return Err(Error::ThroughTarget { distance: distance() });
                }
                let frame = level(curve.view(), t, target, up)
                    .filter(|_| offset.cross(up).magnitude() > noise)
                    .ok_or_else(|| Error::NoHorizon { distance: distance() })?;
                let frame = frame.with_sign_of(anchors.last().map_or(frame, |last| last.frame));
                anchors.push(Anchor { location: Location { segment, t }, frame });
            }
        }
        Ok(Self { target, up, anchors })
    }

    pub fn frame<P: Preimage>(&self, path: &PhPath<P>, Location { segment, t }: Location) -> Frame {
        let is_passed = |a: &Anchor| (a.location.segment, a.location.t) <= (segment, t);
        let anchor = self.anchors[self.anchors[1..].partition_point(is_passed)].frame;
        level(path.view(segment), t, self.target, self.up).unwrap_or(anchor).with_sign_of(anchor)
    }
}

fn level<P: Preimage>(curve: CurveView<'_, P>, t: f64, target: DVec3, up: DVec3) -> Option<Frame> {
    let pose = CameraPose::looking_at(curve.offset_from(target, t), DVec3::ZERO, up);
    pose.ok().map(CameraPose::directed_frame)
}
