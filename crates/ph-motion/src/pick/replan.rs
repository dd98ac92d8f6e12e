//! Bringing a move within a robot's reach (Su et al. 2018, section II-E).

use ph_bezier::Coefficient;
use ph_numerics::{check_between, check_not_negative, check_positive, minimize, minimize_scalar};

use super::delta::greatest;
use crate::{DVec3, DeltaRobot, Error, PickAndPlace};

const MAX_LOWERINGS: usize = 200;

/// Moves an end that a robot cannot reach, and lowers a path that leaves its workspace.
///
/// An end in reach stays where it is. Another goes to the minimum of a potential that pulls it to
/// its target and pushes it off the edge of the workspace (Su et al. 2018, eq. 25).
///
/// ```
/// use ph_motion::{DeltaRobot, PickAndPlace, Replanning};
///
/// let robot = DeltaRobot::new(150.0, 51.0, 325.0, 800.0)?;
/// let wanted = PickAndPlace::new([0.0, 0.0, -1125.0], [200.0, 0.0, -800.0], 25.0);
/// let possible = Replanning::within(20.0).apply(&robot, wanted)?;
/// assert!(robot.margin(possible.pick()) > 0.0 && possible.place() == wanted.place());
/// # Ok::<(), ph_motion::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Replanning {
    shift: f64,
    standoff: Option<f64>,
    lowering: f64,
    min_height: f64,
}

impl Replanning {
    /// Lets each end move by at most `shift`.
    pub fn within(shift: f64) -> Self {
        Self { shift, standoff: None, lowering: 0.9, min_height: 0.0 }
    }

    /// Sets how far inside the workspace a target on its very edge would come to rest. This is the
    /// paper's `(2 k_c / k_d)^¼`, and by default a tenth of the shift.
    #[must_use]
    pub fn standoff(self, standoff: f64) -> Self {
        Self { standoff: Some(standoff), ..self }
    }

    /// Sets the share of the spare height that each attempt keeps, by default 0.9.
    #[must_use]
    pub fn lowering(self, share: f64) -> Self {
        Self { lowering: share, ..self }
    }

    /// Gives up rather than go below this height. The move's stroke is also a floor.
    #[must_use]
    pub fn min_height(self, height: f64) -> Self {
        Self { min_height: height, ..self }
    }

    /// A move like `wanted` whose whole path is in reach.
    ///
    /// # Errors
    ///
    /// If an option or the move is not valid, an end is too far out of reach, or no height that is
    /// allowed keeps the path in reach.
    pub fn apply(&self, robot: &DeltaRobot, wanted: PickAndPlace) -> Result<PickAndPlace, Error> {
        let shift = check_positive("shift", self.shift)?;
        let standoff = check_positive("standoff", self.standoff.unwrap_or(0.1 * shift))?;
        let floor = check_not_negative("least height", self.min_height)?.max(wanted.stroke);
        check_between("lowering", self.lowering, 0.0, 1.0)?;
        wanted.path()?;
        let mut task = wanted;
        for end in task.ends.iter_mut().filter(|end| robot.angles(**end).is_err()) {
            let moved = settle(robot, *end, standoff);
            if (moved - *end).magnitude() > shift || robot.angles(moved).is_err() {
                return Err(Error::Unreachable { point: *end });
            }
            *end = moved;
        }
        // The last attempt is always the lowest, however slowly or quickly the height falls.
        let lowest = floor + 1e-3 * (wanted.height - floor);
        let mut point = task.pick();
        for left in (0..=MAX_LOWERINGS).rev() {
            let path = task.path()?;
            point = path.point_at(greatest(path.length(), |s| -robot.margin(path.point_at(s))));
            if robot.angles(point).is_ok() {
                return Ok(task);
            }
            if task.height <= lowest {
                break;
            }
            let share = if left > 1 { self.lowering } else { 0.0 };
            task.height = (floor + share * (task.height - floor)).max(lowest);
        }
        Err(Error::Unreachable { point })
    }
}

/// The minimum of the potential, found from the roomiest point under the base.
fn settle(robot: &DeltaRobot, target: DVec3, standoff: f64) -> DVec3 {
    let unit = robot.lower_arm;
    let below = |share: f64| DVec3::NEG_Z * (unit * share / (1.0 - share));
    let start = below(minimize_scalar(|share| -robot.margin(below(share)), 0.0, 0.99, 200).at);
    // An infinite wall keeps the search from stepping across the pole.
    let potential = |point: [f64; 3]| {
        let (pull, margin) =
            (DVec3::from(point) - target / unit, robot.margin(DVec3::from(point) * unit));
        let push = standoff / unit * (standoff / margin);
        if margin > 0.0 { pull.length_squared() + push * push } else { f64::INFINITY }
    };
    let rough = minimize(potential, (start / unit).to_array(), 0.1).at;
    DVec3::from(minimize(potential, rough, 0.1).at) * unit
}
