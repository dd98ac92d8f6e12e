//! Reading a command's INPUT.

use std::cell::RefCell;
use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};
use std::slice;

use clap::{Args, ValueEnum};
use ph_io::internal::{column_names, decode, file_bytes, read_with, stream_bytes};
use ph_io::{
    AnyDrawing, AnyPath, ColumnLabel, Columns, DecimalMark, DrawingFile, DrawingNote, Error, Input,
    Note, PointFile, ReadOptions, RowLayout,
};
use ph_motion::Obstacles;
use ph_motion::text::{GEOGRAPHIC_SRID, split_srid, without_comments};
use ph_spline::{Closure, Drawing, PhPath, Preimage};

use crate::failure::{Failure, note};
use crate::progress::Meter;
use crate::values;

const CHOOSE: &str = "choose the coordinates with --columns";

/// A file, and how to understand it.
#[derive(Debug, Args)]
pub struct InputArgs {
    /// A point file, a stored path, a drawing, or - for standard input
    input: PathBuf,
    /// Take only this path of a drawing, counting from 1
    #[arg(long = "path", value_name = "N", value_parser = values::ordinal)]
    path_number: Option<usize>,
    /// Join the last point to the first
    #[arg(long)]
    closed: bool,
    /// The columns of x, y and perhaps z, by name or by number from 1, such as 2,3,4
    #[arg(long, value_name = "X,Y[,Z]")]
    columns: Option<Columns>,
    /// The decimal mark, where the numbers leave it in doubt
    #[arg(long, value_name = "MARK")]
    decimal: Option<Mark>,
    /// What the rows stand for, where their shape leaves it in doubt
    #[arg(long)]
    layout: Option<Layout>,
    /// What has been read and not yet used, since standard input can be read only once.
    #[arg(skip)]
    unused: RefCell<Option<Vec<u8>>>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Mark {
    /// As in 1,234.5
    Point,
    /// As in 1.234,5
    Comma,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Layout {
    /// Every row is a point
    Points,
    /// An airfoil: two counts, then each side from nose to tail
    Lednicer,
}

/// What INPUT holds.
pub enum Source {
    Points(PointFile),
    Path(AnyPath),
    Drawing(AnyDrawing),
}

impl InputArgs {
    pub fn closure(&self) -> Closure {
        if self.closed { Closure::Closed } else { Closure::Open }
    }

    /// What the file holds, or the path that `--path` picks. The reader's notes are printed.
    pub fn read(&self) -> Result<Source, Failure> {
        match self.read_keeping_unit(None)? {
            Source::Drawing(drawing) if self.path_number.is_some() => {
                self.only_path(drawing).map(Source::Path)
            }
            source => Ok(source),
        }
    }

    /// Like [`read`](Self::read), but a path that is picked stays a drawing, of one. Curves from other
    /// programs are converted no more coarsely than `coarsest`.
    pub fn read_keeping_unit(&self, coarsest: Option<f64>) -> Result<Source, Failure> {
        let bytes = self.bytes()?;
        let mut meter = Meter::new("importing");
        let input =
            read_with(&bytes, &self.options(), coarsest, &mut move |share| _ = meter.show(share));
        match input.map_err(|error| self.bad_data(with_hint(&error, &bytes)))? {
            Input::Points(file) => {
                self.picked_index(1)?;
                file.notes().iter().for_each(|guess| note(with_override(guess)));
                Ok(Source::Points(file))
            }
            Input::Drawing(file) => {
                tell_notes(&file);
                let drawing = file.into_drawing();
                in_either_dimension!(AnyDrawing(drawing) = drawing => {
                    Ok(Source::Drawing(self.picked(drawing)?.into()))
                })
            }
            other => {
                let path = other.into_path(self.closure()).map_err(|error| self.bad_data(error))?;
                self.picked_index(1)?;
                in_either_dimension!(AnyPath(path) = &path => self.check_flags(slice::from_ref(path)))?;
                Ok(Source::Path(path))
            }
        }
    }

    /// The bytes of the file if it is a G-code program, and `--path` does not pick one run of it.
    pub fn program(&self) -> Result<Option<Vec<u8>>, Failure> {
        let bytes = self.bytes()?;
        if self.path_number.is_none() && ph_io::is_gcode(&bytes) {
            self.check_flags::<ph_spline::Quaternion>(&[])?;
            return if self.closed { Err(self.needs_points("--closed")) } else { Ok(Some(bytes)) };
        }
        self.unused.replace(Some(bytes));
        Ok(None)
    }

    fn bytes(&self) -> Result<Vec<u8>, Failure> {
        self.unused
            .take()
            .map_or_else(|| bytes_of(&self.input).map_err(|error| self.bad_data(error)), Ok)
    }

    /// The path of a drawing that has just one.
    pub fn only_path(&self, drawing: AnyDrawing) -> Result<AnyPath, Failure> {
        drawing.into_only_path().map_err(|error| match error {
            Error::NotOnePath { paths: 2.. } => {
                self.bad_data(format!("{error}; pick one with --path N, from 1"))
            }
            _ => self.bad_data(error),
        })
    }

    fn picked<P: Preimage>(&self, drawing: Drawing<P>) -> Result<Drawing<P>, Failure> {
        let drawing = match self.picked_index(drawing.paths().len())? {
            Some(index) => Drawing::new([drawing.paths()[index].clone()], drawing.unit()),
            None => drawing,
        };
        self.check_flags(drawing.paths())?;
        Ok(drawing)
    }

    fn picked_index(&self, count: usize) -> Result<Option<usize>, Failure> {
        match self.path_number {
            Some(number) if number > count => {
                Err(self.bad_data(format!("there is no path {number}: the file holds {count}")))
            }
            number => Ok(number.map(|number| number - 1)),
        }
    }

    /// Refuses the flags that would have no effect on these paths.
    fn check_flags<P: Preimage>(&self, paths: &[PhPath<P>]) -> Result<(), Failure> {
        let is_open = !paths.iter().all(PhPath::is_closed);
        let idle_flag = (self.columns.as_ref().and(Some("--columns")))
            .or(self.decimal.and(Some("--decimal")))
            .or(self.layout.and(Some("--layout")))
            .or((self.closed && is_open).then_some("--closed"));
        idle_flag.map_or(Ok(()), |flag| Err(self.needs_points(flag)))
    }

    /// The file's name, without its folders.
    pub fn title(&self) -> String {
        name(self.input.file_name().map_or(&self.input, Path::new))
    }

    /// The failure for a fault in this file.
    pub fn bad_data(&self, message: impl Display) -> Failure {
        bad_file(&self.input, message)
    }

    /// The failure for a flag that was given with a stored path, on which it would have no effect.
    pub fn needs_points(&self, flag: &str) -> Failure {
        let name = name(&self.input);
        Failure::Usage(format!(
            "{flag} applies to points, but {name} holds a path that is already fitted"
        ))
    }

    fn options(&self) -> ReadOptions {
        let mark = self.decimal.map(|mark| match mark {
            Mark::Point => DecimalMark::Point,
            Mark::Comma => DecimalMark::Comma,
        });
        let layout = self.layout.map(|layout| match layout {
            Layout::Points => RowLayout::Points,
            Layout::Lednicer => RowLayout::Lednicer,
        });
        let options = self.columns.iter().cloned().fold(ReadOptions::new(), ReadOptions::columns);
        let options = mark.into_iter().fold(options, ReadOptions::decimal_mark);
        layout.into_iter().fold(options, ReadOptions::layout)
    }
}

/// The points or the stored path in a file, or on standard input for `-`.
pub fn read_input(file: &Path, options: &ReadOptions) -> Result<Input, Error> {
    ph_io::read(&bytes_of(file)?, options)
}

/// The polygons of well-known text or the closed paths of a drawing, in a file or on standard input.
pub fn read_obstacles(file: &Path) -> Result<Obstacles, Failure> {
    let bytes = bytes_of(file).map_err(|error| bad_file(file, error))?;
    let text = decode(&bytes).map_err(|error| bad_file(file, error))?;
    let obstacles = match Obstacles::from_wkt(&text) {
        Ok(obstacles) => obstacles,
        Err(wkt_error) => match ph_io::read(&bytes, &ReadOptions::new()) {
            Ok(input @ (Input::Drawing(_) | Input::Path(_))) => drawn_obstacles(file, input)?,
            // SVG, JSON and DXF start so, and their own reader explains a fault better.
            Err(error) if text.trim_start().starts_with(['<', '{', '0', '9']) => {
                return Err(bad_file(file, error));
            }
            _ => return Err(bad_file(file, wkt_error)),
        },
    };
    if obstacles.polygons().len() == 0 {
        note(format!("{} holds no obstacle", name(file)));
    }
    if split_srid(without_comments(&text).trim_start())
        .is_some_and(|(srid, _)| srid == GEOGRAPHIC_SRID)
    {
        note(format!("{}: {}", name(file), Note::Geographic));
    }
    Ok(obstacles)
}

/// The closed paths of a drawing.
fn drawn_obstacles(file: &Path, input: Input) -> Result<Obstacles, Failure> {
    /// The share of the drawing's diagonal within which its curves become polygons.
    const TOLERANCE: f64 = 1e-5;
    if let Input::Drawing(drawing) = &input {
        tell_notes(drawing);
    }
    let drawing = input.into_drawing(Closure::Open).and_then(AnyDrawing::into_planar);
    let drawing = drawing.map_err(|error| bad_file(file, error))?;
    let open = drawing.paths().iter().filter(|path| !path.is_closed()).count();
    if open > 0 {
        note(format!("{}: only closed paths are obstacles; {open} open left out", name(file)));
    }
    let diagonal = drawing.bounds().map_or(1.0, |bounds| bounds.min.distance(bounds.max));
    Obstacles::from_drawing(&drawing, TOLERANCE * diagonal).map_err(|error| bad_file(file, error))
}

/// Prints what the reader of a drawing has to say, with the near misses as one note.
pub fn tell_notes(file: &DrawingFile) {
    let mut misses = Vec::new();
    for remark in file.notes() {
        match remark {
            DrawingNote::NearlyClosed { gap, .. } => misses.push((*gap, remark)),
            _ => note(remark),
        }
    }
    if let Some((gap, widest)) = misses.iter().max_by(|a, b| a.0.total_cmp(&b.0)) {
        let others = match misses.len() - 1 {
            0 => String::new(),
            count => format!(", as do {count} more with no wider gap"),
        };
        // Two digits, rounded up. Subpaths that touch are joined by any distance.
        let distance = format!("{:.1e}", (1.1 * gap).max(1e-9)).parse().unwrap_or(*gap);
        note(format!("{widest}{others}; `ph import --join {distance}` closes such gaps"));
    }
}

pub fn bytes_of(file: &Path) -> Result<Vec<u8>, Error> {
    if is_standard(file) { stream_bytes(io::stdin()) } else { file_bytes(file) }
}

/// Whether a file's name stands for standard input or output.
pub fn is_standard(file: &Path) -> bool {
    file.as_os_str() == "-"
}

/// The failure for a fault in a file.
pub fn bad_file(file: &Path, message: impl Display) -> Failure {
    Failure::Data(format!("{}: {message}", name(file)))
}

fn name(file: &Path) -> String {
    if is_standard(file) { "standard input".into() } else { file.display().to_string() }
}

/// The message for a fault in a file with these bytes, and the flag that settles it.
fn with_hint(error: &Error, bytes: &[u8]) -> String {
    match error {
        Error::UnnamedColumns { .. } => match column_names(bytes) {
            names if names.is_empty() => format!("{error}; {CHOOSE}, by number from 1"),
            names => format!("{error}; {CHOOSE}, from {names:?}"),
        },
        Error::AmbiguousColumn { .. } => format!("{error}; {CHOOSE}"),
        Error::AmbiguousNumber { .. } => {
            format!("{error}; say which with --decimal comma or --decimal point")
        }
        Error::DoubtfulCounts { .. } => format!(
            "{error}; put # before it, or say what it is with --layout lednicer or --layout points"
        ),
        _ => crate::program::with_centres_hint(error),
    }
}

/// The note, with the flag that overrides the guess.
fn with_override(guess: &Note) -> String {
    match guess {
        Note::CountingColumn => format!("{guess}; --columns 2,3 leaves it out"),
        Note::Lednicer { .. } => format!("{guess}; --layout points overrides that"),
        Note::UnusedHeight { x, y, height } => {
            format!(
                "{guess}; --columns {} reads them as 3D",
                [x, y, height].map(as_argument).join(",")
            )
        }
        Note::UnixTimes | Note::GuessedColumns { .. } => {
            format!("{guess}; if that is wrong, {CHOOSE}")
        }
        _ => guess.to_string(),
    }
}

/// The column's name if a shell takes it as it is, or else its number.
fn as_argument(column: &ColumnLabel) -> String {
    let is_plain = |name: &String| {
        name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    column.name.clone().filter(is_plain).unwrap_or_else(|| column.number.to_string())
}
