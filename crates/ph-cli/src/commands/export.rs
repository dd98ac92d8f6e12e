//! `ph export`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use ph_io::{AnyPoints, Input, ReadOptions};
use ph_spline::{Nurbs, Overlap, PathOffset, PhPath, Preimage, Sweep, Vector};

use crate::failure::{Failure, list, note, warn};
use crate::fitting::{PathArgs, planar};
use crate::input::{bad_file, read_input};
use crate::output::{Kind, OutputArgs};
use crate::values;

const TUBE_SIDES: usize = 24;

/// The highest degree of a SPLINE that CAD programs commonly take.
const USUAL_DXF_DEGREE: usize = 11;

/// Write a path in a form that other programs open
#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  ph export outline.csv --closed --offset=-3 -o cutter.dxf\n  ph export knot.csv --closed --radius 0.1 -o knot.obj"
)]
#[command(allow_negative_numbers = true)]
pub struct Export {
    #[command(flatten)]
    path: PathArgs,
    /// The form to write [default: by the extension of -o: .json, .dxf or .obj]
    #[arg(long)]
    format: Option<Format>,
    /// Export the curve this far to the left of a planar path; negative is to the right
    #[arg(long, value_name = "D", value_parser = values::finite, allow_hyphen_values = true, conflicts_with = "section")]
    offset: Option<f64>,
    /// For OBJ: a tube of this radius
    #[arg(long, value_name = "R", group = "section", value_parser = values::positive)]
    radius: Option<f64>,
    /// For OBJ: sweep the polygon in this file of planar points
    #[arg(long, value_name = "FILE", group = "section")]
    profile: Option<PathBuf>,
    /// The number of sides of the tube [default: 24]
    #[arg(long, value_name = "N", requires = "radius", conflicts_with = "profile", value_parser = clap::value_parser!(u16).range(3..=10_000))]
    sides: Option<u16>,
    /// About how far the mesh may stray between rings [default: 1% of the section's reach]
    #[arg(long, value_name = "D", requires = "section", value_parser = values::positive)]
    tolerance: Option<f64>,
    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Format {
    /// The exact curve as JSON: degree, knots, points and weights
    Nurbs,
    /// The exact curve as a SPLINE in a drawing
    Dxf,
    /// A watertight mesh of a tube or a swept profile
    Obj,
}

impl Format {
    fn kind(self) -> Kind {
        match self {
            Self::Nurbs => Kind::Json,
            Self::Dxf => Kind::Dxf,
            Self::Obj => Kind::Obj,
        }
    }
}

impl Export {
    pub fn run(&self) -> Result<(), Failure> {
        let format = self.format()?;
        if let Some(sweep) = self.sweep()? {
            return in_either_dimension!(AnyPath(path) = self.path.load()? => self.write_mesh(&sweep, &path));
        }
        let path = self.path.load()?;
        let Some(distance) = self.offset else {
            return in_either_dimension!(AnyPath(path) = path => self.write(format, &path.to_nurbs()));
        };
        let offset = planar(&path, "--offset")?.offset(distance)?;
        warn_of_cusps(&offset);
        let curve =
            if format == Format::Dxf { offset.to_positive_nurbs() } else { offset.to_nurbs() };
        self.write(format, &curve?)
    }

    fn format(&self) -> Result<Format, Failure> {
        let usage = |message: &str| Err(Failure::Usage(message.into()));
        let mut formats = Format::value_variants().iter().copied();
        let by_extension = formats.find(|format| self.output.kind() == Some(format.kind()));
        let Some(format) = self.format.or(by_extension) else {
            return usage("give --format nurbs, dxf or obj, or -o with .json, .dxf or .obj");
        };
        self.output.check(format.kind())?;
        match (format == Format::Obj, self.radius.is_some() || self.profile.is_some()) {
            (true, false) => {
                usage("OBJ needs --radius for a tube, or --profile for another section")
            }
            (false, true) => usage("--radius and --profile need the format obj"),
            _ => Ok(format),
        }
    }

    fn sweep(&self) -> Result<Option<Sweep>, Failure> {
        let sweep = match (self.radius, &self.profile) {
            (Some(radius), _) => Sweep::pipe(radius, self.sides.map_or(TUBE_SIDES, usize::from))?,
            (None, Some(file)) => read_profile(file)?,
            (None, None) => return Ok(None),
        };
        Ok(Some(self.tolerance.into_iter().fold(sweep, Sweep::tolerance)))
    }

    fn write_mesh<P: Preimage>(&self, sweep: &Sweep, path: &PhPath<P>) -> Result<(), Failure> {
        let mesh = sweep.mesh(path)?;
        if let Some(overlap) = sweep.overlap(path)? {
            warn_of_overlap(if self.radius.is_some() { "tube" } else { "mesh" }, overlap);
        }
        self.output.write(|out| ph_io::write_obj(out, &mesh))
    }

    fn write<V: Vector>(&self, format: Format, curve: &Nurbs<V>) -> Result<(), Failure> {
        if format == Format::Nurbs {
            return self.output.write(|out| ph_io::write_nurbs(out, curve));
        }
        if curve.degree() > USUAL_DXF_DEGREE {
            let degree = curve.degree();
            warn(format!(
                "the SPLINE has degree {degree}, and some programs stop at {USUAL_DXF_DEGREE}"
            ));
        }
        self.output.write(|out| ph_io::write_dxf(out, curve))
    }
}

fn read_profile(file: &Path) -> Result<Sweep, Failure> {
    let input = read_input(file, &ReadOptions::new());
    if let Ok(Input::Points(read)) = &input {
        read.notes().iter().for_each(|guess| note(format!("{}: {guess}", file.display())));
    }
    let points = input.and_then(Input::into_points).and_then(AnyPoints::into_planar);
    let points = points.map_err(|error| bad_file(file, error))?;
    Sweep::profile(&points).map_err(|error| bad_file(file, error))
}

fn warn_of_overlap(surface: &str, overlap: Overlap) {
    let place = match overlap {
        Overlap::Bend { distance, radius, reach } => format!(
            " near distance {distance:.6}, where the path bends with radius {radius:.3e} and the section reaches {reach:.3e} into the bend"
        ),
        Overlap::Corner { distance } => {
            format!(" near distance {distance:.6}, where a sharp corner has no room for its mitre")
        }
        Overlap::Contact { first, second } => {
            format!(" where the parts near distances {first:.6} and {second:.6} meet")
        }
        _ => String::new(),
    };
    warn(format!(
        "the {surface} crosses itself{place}; use a smaller section, or give the path more room"
    ));
}

fn warn_of_cusps(offset: &PathOffset<'_>) {
    let cusps = offset.cusps();
    let (count, places) = (cusps.len(), list(cusps.iter().map(|s| format!("{s:.6}"))));
    match count {
        0 if offset.is_inside_out() => warn(
            "the offset is inside out from end to end, as the path everywhere bends more tightly than that distance; use a smaller one, or the other sign",
        ),
        0 => {}
        1 => warn(format!("the offset has a cusp beside distance {places}, and is not trimmed")),
        _ => warn(format!(
            "the offset has {count} cusps, beside distances {places}, and is not trimmed"
        )),
    }
}
