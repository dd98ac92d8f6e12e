//! Limits on what is read, far above real use.

/// The most points that a point file may hold.
pub const MAX_POINTS: usize = 20_000_000;

/// The most bytes on one line of a table. JSON may have lines of any length.
pub const MAX_LINE_BYTES: usize = 1 << 20;

/// The most bytes that are read of a point file. A stored path may have any size.
pub const MAX_FILE_BYTES: u64 = 4 << 30;

/// The most lines, arcs and spans of splines in a drawing from another program, once its blocks and
/// `use` elements are expanded. It may hold four times as many entities of any kind, and give ten times
/// as many segments.
pub const MAX_CURVES: usize = 1_000_000;

/// The most levels of elements, references and blocks within each other.
pub const MAX_NESTING: usize = 128;
