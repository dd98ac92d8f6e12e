//! Tests of regions, crossings and trimmed offsets, through the public API.

mod crossings;
mod offsets;
mod oracle;
mod random;
mod shapes;
