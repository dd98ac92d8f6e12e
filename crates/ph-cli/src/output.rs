//! Writing a command's result.

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use ph_spline::{Drawing, PhPath, Preimage};

use crate::destination;
use crate::failure::Failure;
use crate::input::is_standard;

const BUFFER_BYTES: usize = 1 << 16;

/// The most rows of a table, which would take about 100 GB.
const MAX_ROWS: usize = 1_000_000_000;

/// A kind of file that an extension stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Json,
    Csv,
    Dxf,
    Obj,
    Svg,
    Step,
    Gcode,
    /// A picture or a document that no command writes.
    Foreign,
}

impl Kind {
    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Json => &["json"],
            Self::Csv => &["csv"],
            Self::Dxf => &["dxf"],
            Self::Obj => &["obj"],
            Self::Svg => &["svg"],
            Self::Step => &["step", "stp"],
            Self::Gcode => &["nc", "gcode", "ngc", "gc", "tap", "cnc"],
            Self::Foreign => &["png", "jpg", "jpeg", "pdf", "dwg", "stl", "xlsx"],
        }
    }
}

/// Where a command writes its data.
pub type Sink<'a> = BufWriter<&'a mut dyn Write>;

/// Standard output, or a file.
#[derive(Debug, Default, Args)]
pub struct OutputArgs {
    /// Write to FILE, which is replaced only once the new contents are complete
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl OutputArgs {
    pub fn to_file(file: &Path) -> Self {
        Self { output: Some(file.into()) }
    }

    /// What the file's extension promises. Those of G-code and `.stp` are also used for other things.
    pub fn kind(&self) -> Option<Kind> {
        let kinds =
            [Kind::Json, Kind::Csv, Kind::Dxf, Kind::Obj, Kind::Svg, Kind::Step, Kind::Foreign];
        kinds.into_iter().find(|&kind| self.names(kind) && !self.ends_in("stp"))
    }

    /// Whether the file has an extension of this kind.
    pub fn names(&self, kind: Kind) -> bool {
        kind.extensions().iter().any(|extension| self.ends_in(extension))
    }

    fn ends_in(&self, extension: &str) -> bool {
        let own = self.output.as_ref().and_then(|file| file.extension());
        own.is_some_and(|own| own.eq_ignore_ascii_case(extension))
    }

    /// Refuses a file whose extension promises another kind than will be written.
    pub fn check(&self, written: Kind) -> Result<(), Failure> {
        let hint = match self.kind().filter(|&kind| kind != written) {
            None => return Ok(()),
            Some(Kind::Json) => "; `ph fit` and `ph export --format nurbs` write JSON",
            Some(Kind::Csv) => "; `ph sample` writes CSV",
            Some(Kind::Dxf) => "; `ph export --format dxf` writes DXF",
            Some(Kind::Obj) => "; `ph export --format obj` writes OBJ",
            Some(Kind::Svg) => "; `ph plot` and `ph export --format svg` write SVG",
            Some(Kind::Step) => "; `ph export --format step` writes STEP",
            Some(Kind::Gcode | Kind::Foreign) => "",
        };
        let extension = written.extensions()[0];
        Err(Failure::Usage(format!(
            "the result is a .{extension} file, but -o names another kind{hint}"
        )))
    }

    /// Writes a stored path.
    pub fn write_path<P: Preimage>(&self, path: &PhPath<P>) -> Result<(), Failure> {
        self.check(Kind::Json)?;
        self.write(|out| ph_io::write_path(out, path))
    }

    /// Writes a stored drawing.
    pub fn write_drawing<P: Preimage>(&self, drawing: &Drawing<P>) -> Result<(), Failure> {
        self.check(Kind::Json)?;
        self.write(|out| ph_io::write_drawing(out, drawing))
    }

    /// Writes a CSV table, unless it has too many rows.
    pub fn write_table<R: ExactSizeIterator>(
        &self,
        rows: R,
        contents: impl FnOnce(&mut Sink<'_>, R) -> io::Result<()>,
    ) -> Result<(), Failure> {
        self.check(Kind::Csv)?;
        if rows.len() > MAX_ROWS {
            return Err(too_many_rows());
        }
        self.write(|out| contents(out, rows))
    }

    /// Writes the result. Call it once nothing else can fail, so that bad data leaves no output.
    pub fn write(
        &self,
        contents: impl FnOnce(&mut Sink<'_>) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let fill = |out: &mut dyn Write| {
            let mut sink = BufWriter::with_capacity(BUFFER_BYTES, out);
            contents(&mut sink)?;
            sink.flush()
        };
        let file = self.output.as_deref().filter(|file| !is_standard(file));
        let written = match file {
            Some(file) => destination::write(file, fill),
            None => fill(&mut io::stdout().lock()),
        };
        written.map_err(|error| {
            if error.kind() == ErrorKind::BrokenPipe {
                return Failure::OutputClosed;
            }
            // A writer refuses what its format cannot hold, which is no fault of the file.
            if error.kind() == ErrorKind::InvalidInput && error.get_ref().is_some() {
                return Failure::Data(error.to_string());
            }
            let name = file.unwrap_or(Path::new("standard output")).display();
            Failure::Data(format!("cannot write {name}: {error}"))
        })
    }
}

/// Refuses a step that would cut `span` into too many rows, also too many to count.
pub fn check_step(span: f64, step: f64) -> Result<(), Failure> {
    if span / step > MAX_ROWS as f64 { Err(too_many_rows()) } else { Ok(()) }
}

fn too_many_rows() -> Failure {
    Failure::Data(format!(
        "the table would pass the limit of {MAX_ROWS} rows; ask for fewer samples"
    ))
}
