//! Directed frames with a level horizon, whose quaternions are continuous along a path.

use ph_bezier::internal::CurveView;
use ph_bezier::{Coefficient, Vector};
use ph_frames::SmoothCurve;
use ph_numerics::check_finite;
use ph_spline::Location;

use crate::{CameraPose, DVec3, Error, Frame, PhPath, Preimage};

/// A path this near the vertical through its target, as a share of its distance, has no horizon.
const VERTICAL: f64 = 2e-8;

/// A camera spins if it would roll by this many radians while it travels its distance from the
/// target. On a level pass that is within 11° of the vertical.
const SPIN_RATE: f64 = 5.0;

/// A place where an upright camera passes near the vertical through its target, so that its picture
/// turns quickly: by half a turn on a straight pass.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spin {
    /// The distance along the path.
    pub distance: f64,
    /// The angle between the line of sight and the vertical, in radians.
    pub angle_from_vertical: f64,
}

#[derive(Clone, Debug)]
pub struct Horizon {
    target: DVec3,
    pub up: DVec3,
    /// From one to the next the camera stays in one quadrant about the vertical. So it pans by at
    /// most a right angle, and the nearer sign of its quaternion is the continuous one.
    anchors: Vec<Anchor>,
}

#[derive(Clone, Copy, Debug)]
struct Anchor {
    location: Location,
    frame: Frame,
    spin: Option<Spin>,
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
                let spin = spin_angle(offset, curve.tangent(t).to_spatial(), up)
                    .map(|angle_from_vertical| Spin { distance: distance(), angle_from_vertical });
                anchors.push(Anchor { location: Location { segment, t }, frame, spin });
            }
        }
        Ok(Self { target, up, anchors })
    }

    /// The place nearest to the vertical in each stretch on which the camera spins.
    pub fn spins(&self) -> Vec<Spin> {
        let nearest = |stretch: &[Anchor]| {
            let spins = stretch.iter().filter_map(|anchor| anchor.spin);
            spins.min_by(|a, b| a.angle_from_vertical.total_cmp(&b.angle_from_vertical))
        };
        self.anchors.split(|anchor| anchor.spin.is_none()).filter_map(nearest).collect()
    }

    pub fn frame<P: Preimage>(&self, path: &PhPath<P>, Location { segment, t }: Location) -> Frame {
        let is_passed = |a: &Anchor| (a.location.segment, a.location.t) <= (segment, t);
        let anchor = self.anchors[self.anchors[1..].partition_point(is_passed)].frame;
        level(path.view(segment), t, self.target, self.up).unwrap_or(anchor).with_sign_of(anchor)
    }
}

/// The angle from the vertical of a camera at `offset` from its target, if it spins there.
fn spin_angle(offset: DVec3, tangent: DVec3, up: DVec3) -> Option<f64> {
    let sight = offset.unit()?;
    let (sideways, height) = (up.cross(sight), sight.dot(up).abs());
    let round = tangent.dot(sideways).abs();
    // A camera that heads for the vertical, or away from it, has little left to turn.
    let is_passing = round >= tangent.dot(sideways.cross(up)).abs();
    (is_passing && round * height > SPIN_RATE * sideways.length_squared())
        .then(|| sideways.length().atan2(height))
}

fn level<P: Preimage>(curve: CurveView<'_, P>, t: f64, target: DVec3, up: DVec3) -> Option<Frame> {
    let pose = CameraPose::looking_at(curve.offset_from(target, t), DVec3::ZERO, up);
    pose.ok().map(CameraPose::directed_frame)
}
