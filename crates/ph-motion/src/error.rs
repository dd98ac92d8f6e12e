//! Why a motion could not be made.

use std::fmt;

use ph_numerics::Short;

use crate::{DVec3, InvalidArgument};

/// Why a motion could not be made. Indices count from 0.
///
/// A field of text is for a person to read, and its words may change between versions.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is not finite, or is outside its range.
    #[error(transparent)]
    Argument(#[from] InvalidArgument),
    /// The blends that a least radius needs do not fit on a leg.
    #[error(
        "the leg from point {from} to point {to} is {} long, but that radius needs {}",
        Short(*length), Short(*needed)
    )]
    LegTooShort {
        /// The position in the input of the point that starts the leg.
        from: usize,
        /// The position of the point that ends it.
        to: usize,
        /// Its length.
        length: f64,
        /// The length that its blends need.
        needed: f64,
    },
    /// The path is too short or too bent to slow down from the start speed.
    #[error(
        "the start speed {} cannot be shed in time; the limits allow about {}",
        Short(*speed), Short(*highest)
    )]
    StartTooFast {
        /// The speed asked for.
        speed: f64,
        /// The highest start speed that was found to work.
        highest: f64,
    },
    /// The path is too short or too bent to reach the end speed.
    #[error(
        "the end speed {} cannot be reached; the limits allow about {}",
        Short(*speed), Short(*highest)
    )]
    EndTooFast {
        /// The speed asked for.
        speed: f64,
        /// The highest end speed that was found to work.
        highest: f64,
    },
    /// The curvature is unbounded, so no speed keeps the acceleration within a limit.
    #[error(
        "the path has a cusp or a sharp corner at distance {}, which this motion cannot pass",
        Short(*distance)
    )]
    Impassable {
        /// Where it lies.
        distance: f64,
    },
    /// The caller's report of progress asked to stop.
    #[error("the planning was cancelled")]
    Cancelled,
    /// A part of a program cannot be smoothed or timed.
    #[error("in the moves from line {line}: {source}")]
    OnLine {
        /// The line on which that run or rapid starts.
        line: usize,
        /// What is wrong.
        source: Box<Error>,
    },
    /// Arguments are so far apart in size that the result is beyond `f64`, or beyond a bound on work.
    #[error("the {name} is out of all proportion to the other arguments")]
    OutOfProportion {
        /// Which argument.
        name: &'static str,
    },
    /// Two things that must differ are in one place.
    #[error("the {names} coincide")]
    Coincident {
        /// Which two.
        names: &'static str,
    },
    /// Text does not hold polygons in well-known text.
    #[error("line {line}: {reason}")]
    Wkt {
        /// The line on which the geometry starts, counted from 1.
        line: usize,
        /// What is wrong with it.
        reason: String,
    },
    /// A ring of an obstacle is not a polygon.
    #[error("each ring of obstacle {index} needs at least three distinct points, all finite")]
    InvalidObstacle {
        /// The index of the polygon.
        index: usize,
    },
    /// The start or the goal lies in an obstacle, or on its edge.
    #[error("the {endpoint} lies inside obstacle {obstacle}")]
    InsideObstacle {
        /// Which end.
        endpoint: Endpoint,
        /// The index of the polygon.
        obstacle: usize,
    },
    /// The start or the goal is nearer to an obstacle than the clearance.
    #[error(
        "the {endpoint} is only {} from obstacle {obstacle}, which is within the clearance",
        Short(*distance)
    )]
    TooNearObstacle {
        /// Which end.
        endpoint: Endpoint,
        /// The index of the polygon.
        obstacle: usize,
        /// How near it is.
        distance: f64,
    },
    /// Obstacles shut the goal off from the start, however sharply a vehicle turns. A gap between two
    /// corners that is less than 1% wider than the clearance needs may count as shut.
    #[error("no route leads from the start to the goal with a clearance of {}", Short(*clearance))]
    NoRoute {
        /// The clearance asked for.
        clearance: f64,
    },
    /// There is a way to the goal, but none was found with room for the turns.
    #[error(
        "the goal can be reached, but no route was found with room for a turning radius of {}",
        Short(*radius)
    )]
    TooTight {
        /// The radius asked for.
        radius: f64,
    },
    /// An end's direction leads into an obstacle before any turn could avoid it.
    #[error(
        "the direction at the {endpoint} leaves no room to turn clear of an obstacle; move that end, or change its direction"
    )]
    DirectionBlocked {
        /// Which end.
        endpoint: Endpoint,
    },
    /// The search for a route did all the work that it may.
    #[error(
        "the goal can be reached, but the search used its budget of {steps} steps without finding room for the turns; try a smaller radius, or plan in stages"
    )]
    SearchBudget {
        /// The budget, which grows with the number of corners.
        steps: usize,
    },
    /// Directions were given for the construction with a uniform mitre offset.
    #[error("the construction with uniform mitres takes no directions")]
    MitresTakeNoDirections,
    /// One vehicle of several has no path.
    #[error("vehicle {index}: {source}")]
    Vehicle {
        /// Which one.
        index: usize,
        /// Why not.
        source: ph_planar::Error,
    },
    /// A robot cannot put its platform at a point.
    #[error("the point {point} is out of the robot's reach")]
    Unreachable {
        /// The target, or the worst point of the path.
        point: DVec3,
    },
    /// A move takes a joint beyond a limit.
    #[error(
        "the {quantity} of joint {joint} reaches {} at time {}, beyond the limit of {}",
        Short(*value), Short(*time), Short(*limit)
    )]
    JointLimit {
        /// Which quantity.
        quantity: JointQuantity,
        /// Which joint.
        joint: usize,
        /// When it is worst.
        time: f64,
        /// Its value then.
        value: f64,
        /// The limit that it breaks.
        limit: f64,
    },
    /// A camera has nowhere to look.
    #[error("the path meets the target at distance {}", Short(*distance))]
    ThroughTarget {
        /// Where it does so.
        distance: f64,
    },
    /// An upright camera looks straight up or down, where no horizon is level.
    #[error(
        "the camera looks along the up direction at distance {}, so it has no horizon; \
         move the path, or use a rotation-minimizing camera",
        Short(*distance)
    )]
    NoHorizon {
        /// Where it does so.
        distance: f64,
    },
    /// Two neighbouring poses are in one place.
    #[error("pose {index} is in the same place as the one before")]
    RepeatedPose {
        /// The index of the second.
        index: usize,
    },
    /// Two neighbouring poses are not valid.
    #[error("from pose {index} to the next: {source}")]
    Piece {
        /// The index of the first.
        index: usize,
        /// What is wrong.
        source: ph_frames::Error,
    },
    /// A frame could not be built.
    #[error(transparent)]
    Frame(ph_frames::Error),
    /// A path could not be built.
    #[error(transparent)]
    Spline(ph_spline::Error),
    /// A planar construction failed.
    #[error(transparent)]
    Planar(ph_planar::Error),
    /// A curve could not be built.
    #[error(transparent)]
    Curve(ph_bezier::Error),
}

ph_numerics::wrap_errors!(Frame(ph_frames), Spline(ph_spline), Planar(ph_planar), Curve(ph_bezier));

/// One end of a planned route.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Endpoint {
    /// Where it sets off.
    Start,
    /// Where it arrives.
    Goal,
}

impl fmt::Display for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Start => "start",
            Self::Goal => "goal",
        })
    }
}

/// What a limit on a robot's joint bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum JointQuantity {
    /// Its angle.
    Angle,
    /// The first derivative of its angle.
    Rate,
    /// The second derivative of its angle.
    Acceleration,
    /// Its torque, by the caller's model.
    Torque,
}

impl fmt::Display for JointQuantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Angle => "angle",
            Self::Rate => "rate",
            Self::Acceleration => "acceleration",
            Self::Torque => "torque",
        })
    }
}
