//! `ph demo`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use ph_io::Plot;
use ph_spline::SpatialPath;

use crate::failure::Failure;
use crate::output::{Kind, OutputArgs};

/// A flight that climbs through one turn and levels off.
const WAYPOINTS: [[f64; 3]; 7] = [
    [0.0, 0.0, 0.0],
    [4.0, 1.0, 0.5],
    [6.0, 5.0, 2.0],
    [3.0, 8.0, 3.0],
    [-1.0, 6.0, 4.5],
    [0.0, 2.0, 5.0],
    [5.0, 0.0, 5.0],
];

const SAMPLES: usize = 6;
const FRAMES: usize = 41;

const NEXT_STEPS: &str = "\
Next, try your own points: a text file with x,y or x,y,z on each line.
  ph info points.csv                             the length and bounds
  ph sample points.csv --step 0.1 --frame rmf    even samples with frames, as CSV
  ph fit points.csv --closed -o loop.json        a closed path, stored exactly
  ph export loop.json -o loop.dxf                the same curve for CAD
  ph plot loop.json --comb -o loop.svg           a picture of it
In the source folder, `cargo run --release -p ph-cli --` stands for `ph`.";

/// Fit a built-in path, show its length and a few samples with frames, and draw it
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  ph demo")]
pub struct Demo {
    /// Where to write the picture
    #[arg(short, long, value_name = "FILE", default_value = "ph-demo.svg")]
    output: PathBuf,
}

impl Demo {
    pub fn run(&self) -> Result<(), Failure> {
        let path = ph_spline::interpolate(&WAYPOINTS)?;
        let picture = OutputArgs::to_file(&self.output);
        picture.check(Kind::Svg)?;
        let plot = Plot::new().title("A flight through seven points, with twist-free frames");
        let plot = plot.path(&path).points(&WAYPOINTS).curvature(&path);
        let plot = plot.frames(path.rotation_minimizing_frames().evenly(FRAMES));
        picture.write(|out| plot.write(out))?;
        OutputArgs::default().write(|out| describe(out, &path, &self.output))
    }
}

fn describe(out: &mut impl Write, path: &SpatialPath, picture: &Path) -> io::Result<()> {
    let (points, segments) = (WAYPOINTS.len(), path.segment_count());
    writeln!(
        out,
        "A smooth path through {points} points in space, in {segments} quintic PH segments."
    )?;
    writeln!(out, "Its length is {}, from a formula and not from quadrature.\n", path.length())?;
    writeln!(out, "{SAMPLES} samples at equal distances, with twist-free frames as quaternions:")?;
    writeln!(
        out,
        "{}",
        ["s", "x", "y", "z", "qx", "qy", "qz", "qw"].map(|name| format!("{name:>9}")).concat()
    )?;
    for pose in path.rotation_minimizing_frames().evenly(SAMPLES) {
        let place = [pose.distance].into_iter().chain(pose.position.to_array());
        for value in place.chain(pose.frame.rotation().to_array()) {
            write!(out, "{value:9.4}")?;
        }
        writeln!(out)?;
    }
    writeln!(out, "\nA picture of it is in {}.", picture.display())?;
    writeln!(out, "\n{NEXT_STEPS}")
}
