//! The flags for G-code.

use clap::Args;
use ph_io::GcodeOptions;
use ph_spline::Unit;

use crate::failure::note;
use crate::values;

/// The feed in millimetres a minute when none is given, which is slow for any machine.
const CAUTIOUS_FEED: f64 = 100.0;

#[derive(Debug, Default, PartialEq, Args)]
#[command(next_help_heading = "G-code, in the drawing's unit")]
pub struct MachineArgs {
    /// The feed, in units a minute [default: 100 mm]
    #[arg(long, value_name = "F", value_parser = values::positive)]
    feed: Option<f64>,
    /// Cut this far below Z = 0
    #[arg(long, value_name = "D", group = "lowering", value_parser = values::positive)]
    depth: Option<f64>,
    /// Reach the depth in equal passes, each at most this deep
    #[arg(long, value_name = "D", requires = "depth", value_parser = values::positive)]
    pass_depth: Option<f64>,
    /// Travel between paths at this Z [default: 5 mm with --depth, and else no lift]
    #[arg(long, value_name = "Z", group = "lowering", value_parser = values::finite)]
    safe_height: Option<f64>,
    /// The feed at which the tool is lowered [default: --feed]
    #[arg(long, value_name = "F", requires = "lowering", value_parser = values::positive)]
    plunge_feed: Option<f64>,
    /// Cut loops from the smallest, so that no part comes loose before its holes are cut
    #[arg(long)]
    holes_first: bool,
    /// A line that switches the tool on, such as "M3 S1000"; may be repeated
    #[arg(long, value_name = "GCODE")]
    tool_on: Vec<String>,
    /// A line that switches it off, such as M5; may be repeated
    #[arg(long, value_name = "GCODE")]
    tool_off: Vec<String>,
}

impl MachineArgs {
    pub fn is_given(&self) -> bool {
        *self != Self::default()
    }

    pub fn lifts(&self) -> bool {
        self.safe_height.is_some() || self.depth.is_some()
    }

    pub fn options(&self, unit: Option<Unit>) -> GcodeOptions {
        let feed = self.feed.unwrap_or_else(|| {
            note(format!("no --feed is given, so it is {CAUTIOUS_FEED} mm a minute"));
            CAUTIOUS_FEED / unit.map_or(1.0, Unit::millimetres)
        });
        let options = self.depth.into_iter().fold(GcodeOptions::new(feed), GcodeOptions::depth);
        let options = self.pass_depth.into_iter().fold(options, GcodeOptions::pass_depth);
        let options = self.safe_height.into_iter().fold(options, GcodeOptions::safe_height);
        let options = self.plunge_feed.into_iter().fold(options, GcodeOptions::plunge_feed);
        let options = if self.holes_first { options.holes_first() } else { options };
        let options = self.tool_on.iter().fold(options, GcodeOptions::tool_on);
        self.tool_off.iter().fold(options, GcodeOptions::tool_off)
    }
}
