//! `ph plan`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use ph_motion::{Blends, DVec2, Error, Planner};

use crate::failure::Failure;
use crate::input::read_obstacles;
use crate::output::{Kind, OutputArgs};
use crate::values;

/// Find a G2 path among polygons, and write it as a stored path
#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  ph plan yard.wkt --from 0,0 --to 40,25 --radius 2 --clearance 0.5"
)]
#[command(allow_negative_numbers = true)]
pub struct Plan {
    /// Polygons in well-known text, or - for standard input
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
    /// Each just reaches the turning radius
    Smallest,
}

impl Plan {
    pub fn run(&self) -> Result<(), Failure> {
        self.output.check(Kind::Json)?;
        let blends = match self.blends {
            Size::Largest => Blends::Largest,
            Size::Smallest => Blends::Smallest,
        };
        let planner = Planner::new(self.radius).clearance(self.clearance).blends(blends);
        let plan = planner.plan(&read_obstacles(&self.obstacles)?, self.from, self.to);
        let plan = plan.map_err(|error| match error {
            Error::InsideObstacle { .. } | Error::TooNearObstacle { .. } => {
                Failure::Data(format!("{error} (polygons count from 0)"))
            }
            error => error.into(),
        })?;
        self.output.write_path(&plan.path)
    }
}
