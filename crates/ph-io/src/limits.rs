//! Limits on what is read, far above real use.

/// The most points that a point file may hold.
pub const MAX_POINTS: usize = 20_000_000;

/// The most bytes on one line of a table. JSON may have lines of any length.
pub const MAX_LINE_BYTES: usize = 1 << 20;
