//! Tables of samples as CSV.

use std::io::{self, ErrorKind, Write};

use crate::{CameraSample, DVec3, Pose, Sample, Setpoint, State, Vector};

/// Writes the table `s,x,y[,z],tx,ty[,tz],curvature`, in constant memory.
///
/// # Errors
///
/// If `out` fails.
pub fn write_samples<V: Vector>(
    out: impl Write,
    samples: impl IntoIterator<Item = Sample<V>>,
) -> io::Result<()> {
    let mut table = Table::new(out, &sample_header::<V>())?;
    samples.into_iter().try_for_each(|sample| table.row(sample_cells(sample)))
}

/// Like [`write_samples`], with the columns `qx,qy,qz,qw` of each pose's frame after the rest.
///
/// The poses must lie at the distances of the samples.
///
/// # Errors
///
/// If `out` fails, or the samples or the poses run out before the others.
pub fn write_framed_samples<V: Vector>(
    out: impl Write,
    samples: impl IntoIterator<Item = Sample<V>>,
    poses: impl IntoIterator<Item = Pose>,
) -> io::Result<()> {
    let mut table = Table::new(out, &format!("{},qx,qy,qz,qw", sample_header::<V>()))?;
    let unpaired = || io::Error::new(ErrorKind::InvalidInput, "each sample needs exactly one pose");
    let mut poses = poses.into_iter();
    for sample in samples {
        let rotation = poses.next().ok_or_else(unpaired)?.frame.rotation();
        table.row(sample_cells(sample).chain(rotation.to_array()))?;
    }
    poses.next().map_or(Ok(()), |_| Err(unpaired()))
}

/// Writes the table `t,s,x,y[,z],vx,…,ax,…`, in constant memory.
///
/// # Errors
///
/// If `out` fails.
pub fn write_states<V: Vector>(
    out: impl Write,
    states: impl IntoIterator<Item = State<V>>,
) -> io::Result<()> {
    let mut table = Table::new(out, &state_header::<V>())?;
    states.into_iter().try_for_each(|state| table.row(state_cells(state)))
}

/// Like [`write_states`], with a last column `line`.
///
/// # Errors
///
/// If `out` fails.
pub fn write_setpoints(
    out: impl Write,
    setpoints: impl IntoIterator<Item = Setpoint>,
) -> io::Result<()> {
    let mut table = Table::new(out, &format!("{},line", state_header::<DVec3>()))?;
    setpoints.into_iter().try_for_each(|Setpoint { state, line, .. }| {
        table.start_row(state_cells(state));
        writeln!(table.line, "{line}")?;
        table.out.write_all(&table.line)
    })
}

fn state_header<V: Vector>() -> String {
    format!("t,s,{}", ["", "v", "a"].map(vector_header::<V>).join(","))
}

fn state_cells<V: Vector>(state: State<V>) -> impl Iterator<Item = f64> {
    let vectors =
        [state.position, state.velocity, state.acceleration].into_iter().flat_map(vector_cells);
    [state.time, state.distance].into_iter().chain(vectors)
}

/// Writes the table `s,x,y,z,qx,qy,qz,qw` of cameras, which look along their -Z with +Y up.
///
/// # Errors
///
/// If `out` fails.
pub fn write_cameras(
    out: impl Write,
    cameras: impl IntoIterator<Item = CameraSample>,
) -> io::Result<()> {
    let mut table = Table::new(out, "s,x,y,z,qx,qy,qz,qw")?;
    cameras.into_iter().try_for_each(|CameraSample { distance, pose, .. }| {
        let cells = vector_cells(pose.position()).chain(pose.rotation().to_array());
        table.row([distance].into_iter().chain(cells))
    })
}

fn sample_header<V: Vector>() -> String {
    format!("s,{},{},curvature", vector_header::<V>(""), vector_header::<V>("t"))
}

fn sample_cells<V: Vector>(sample: Sample<V>) -> impl Iterator<Item = f64> {
    let vectors = vector_cells(sample.position).chain(vector_cells(sample.tangent));
    [sample.distance].into_iter().chain(vectors).chain([sample.curvature])
}

fn vector_header<V: Vector>(prefix: &str) -> String {
    ["x", "y", "z"].map(|axis| format!("{prefix}{axis}"))[..V::DIMENSION].join(",")
}

fn vector_cells<V: Vector>(vector: V) -> impl Iterator<Item = f64> {
    (0..V::DIMENSION).map(move |axis| vector.component(axis))
}

/// A table of numbers, each in the shortest form that reads back exactly.
struct Table<W> {
    out: W,
    line: Vec<u8>,
}

impl<W: Write> Table<W> {
    fn new(mut out: W, header: &str) -> io::Result<Self> {
        writeln!(out, "{header}")?;
        Ok(Self { out, line: Vec::new() })
    }

    /// Begins a line with these cells, each with a comma after it.
    fn start_row(&mut self, cells: impl Iterator<Item = f64>) {
        let mut digits = zmij::Buffer::new();
        self.line.clear();
        cells.for_each(|cell| {
            // Adding zero turns -0 into 0.
            self.line.extend_from_slice(digits.format(cell + 0.0).as_bytes());
            self.line.push(b',');
        });
    }

    fn row(&mut self, cells: impl Iterator<Item = f64>) -> io::Result<()> {
        self.start_row(cells);
        self.line.pop();
        self.line.push(b'\n');
        self.out.write_all(&self.line)
    }
}
