//! `ph plan`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use ph_motion::{Blends, Construction, DVec2, Error, Planner, Trip};

use crate::failure::{Failure, note};
use crate::input::read_obstacles;
use crate::output::{Kind, OutputArgs};
use crate::progress::Meter;
use crate::values;

/// Find a short G2 path among obstacles, and write it as a stored path
#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  ph plan yard.wkt --from 0,0 --to 40,25 --radius 2 --clearance 0.5"
)]
#[command(allow_negative_numbers = true)]
pub struct Plan {
    /// Polygons in well-known text, a drawing, or - for standard input
    obstacles: PathBuf,
    /// The start
    #[arg(long, value_name = "X,Y", value_parser = values::point::<DVec2>, allow_hyphen_values = true)]
    from: DVec2,
    /// The goal
    #[arg(long, value_name = "X,Y", value_parser = values::point::<DVec2>, allow_hyphen_values = true)]
    to: DVec2,
    /// The least turning radius
    #[arg(long, value_name = "R", value_parser = values::positive)]
    radius: f64,
    /// The least distance from any obstacle
    #[arg(long, value_name = "C", value_parser = values::not_negative, default_value = "0")]
    clearance: f64,
    /// The direction in which to leave the start [default: any]
    #[arg(long, value_name = "X,Y", value_parser = direction, allow_hyphen_values = true)]
    start_direction: Option<DVec2>,
    /// The direction in which to reach the goal [default: any]
    #[arg(long, value_name = "X,Y", value_parser = direction, allow_hyphen_values = true)]
    end_direction: Option<DVec2>,
    /// How the path is found
    #[arg(long, value_name = "NAME", default_value = "arcs")]
    construction: Method,
    /// How large the corners are
    #[arg(long, value_name = "SIZE", default_value = "largest")]
    blends: Size,
    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Size {
    /// As large as there is room for: shorter and gentler
    Largest,
    /// Each soon reaches the turning radius
    Smallest,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Method {
    /// A short route of arcs and tangents, eased
    Arcs,
    /// A polyline round evenly offset obstacles, with quintic blends (Farouki et al. 2018)
    UniformMitre,
}

fn direction(text: &str) -> Result<DVec2, &'static str> {
    let direction = values::point(text).ok().filter(|vector| *vector != DVec2::ZERO);
    direction.ok_or("it must be two finite numbers, not both zero, such as 1,0")
}

impl Plan {
    pub fn run(&self) -> Result<(), Failure> {
        self.output.check(Kind::Json)?;
        let blends = match self.blends {
            Size::Largest => Blends::Largest,
            Size::Smallest => Blends::Smallest,
        };
        let planner = Planner::new(self.radius).clearance(self.clearance).blends(blends);
        let mut trip = Trip::new(self.from, self.to);
        if let Some(direction) = self.start_direction {
            trip = trip.start_direction(direction);
        }
        if let Some(direction) = self.end_direction {
            trip = trip.end_direction(direction);
        }
        let construction = match self.construction {
            Method::Arcs => Construction::Arcs,
            Method::UniformMitre if self.start_direction.or(self.end_direction).is_some() => {
                return Err(Failure::Usage(Error::MitresTakeNoDirections.to_string()));
            }
            Method::UniformMitre => Construction::UniformMitre,
        };
        let roadmap =
            planner.construction(construction).prepare(&read_obstacles(&self.obstacles)?)?;
        let mut meter = Meter::new("planning");
        let plan = roadmap.plan_with_progress(trip, move |share| meter.show(share));
        let plan = plan.map_err(|error| match error {
            Error::InsideObstacle { .. } | Error::TooNearObstacle { .. } => {
                Failure::Data(format!("{error} (polygons count from 0)"))
            }
            error => error.into(),
        })?;
        if plan.is_cut_short {
            note("the search used up its budget, so a shorter path may exist");
        }
        self.output.write_path(&plan.path)
    }
}
