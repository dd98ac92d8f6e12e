//! The code that recomputes each paper's examples, one module for each subject.
//!
//! Both lists are grouped by the crate under test.

// Planar curves.

// Spatial curves.

// Frames.

// Double PH curves.

// Splines.
mod bsplines;

// Motion.

use super::Module;

pub const MODULES: &[Module] = &[
    // Planar curves.

    // Spatial curves.

    // Frames.

    // Double PH curves.

    // Splines.
    Module::new(2, bsplines::compute),
    Module::new(3, bsplines::compute),
    // Motion.
];
