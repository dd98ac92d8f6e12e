//! What is asked of the planner, and what it gives.

use crate::{DVec2, PlanarPath};

/// A start and a goal, each with a direction of travel or without.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trip {
    pub(super) start: DVec2,
    pub(super) goal: DVec2,
    pub(super) start_direction: Option<DVec2>,
    pub(super) end_direction: Option<DVec2>,
}

impl Trip {
    /// From `start` to `goal`, with free headings at both.
    pub fn new(start: impl Into<DVec2>, goal: impl Into<DVec2>) -> Self {
        Self { start: start.into(), goal: goal.into(), start_direction: None, end_direction: None }
    }

    /// Sets the direction in which the vehicle leaves. Its length does not matter.
    #[must_use]
    pub fn start_direction(self, direction: impl Into<DVec2>) -> Self {
        Self { start_direction: Some(direction.into()), ..self }
    }

    /// Sets the direction in which the vehicle arrives. Its length does not matter.
    #[must_use]
    pub fn end_direction(self, direction: impl Into<DVec2>) -> Self {
        Self { end_direction: Some(direction.into()), ..self }
    }
}

/// How a path is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Construction {
    /// A short route of arcs and tangents, with each change of curvature eased.
    #[default]
    Arcs,
    /// The shortest polyline among obstacles that are all offset by one distance, with a quintic
    /// blend at each vertex (Farouki, Giannelli, Mugnaini and Sestini 2018, section 7). A right
    /// angle takes 3.84 radii of each leg, so it needs far more room. It takes no directions, and
    /// its time grows with the square of the number of vertices.
    UniformMitre,
}

/// How large the blends of a planned path are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Blends {
    /// As large as the route and the clearance allow, which makes the path shorter and gentler.
    #[default]
    Largest,
    /// Each turn soon reaches its full curvature, which keeps the path near its polyline.
    Smallest,
}

/// A path among obstacles.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// Straight segments and turns, from the start to the goal.
    pub path: PlanarPath,
    /// The polyline that it rounds, both ends included.
    pub waypoints: Vec<DVec2>,
    /// Whether the search used up its budget, so that a much shorter path may exist.
    pub is_cut_short: bool,
}
