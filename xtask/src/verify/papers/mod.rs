//! The code that recomputes each paper's examples, one module for each subject.
//!
//! Both lists are grouped by the crate under test.

// Planar curves.
mod corners;
mod metric;
mod modification;
mod planar_hermite;

// Spatial curves.
mod c2_hermite;
mod cubic_biarcs;
mod hodograph_inversion;
mod p_curves;
mod quintic_selection;
mod trigonometric;

// Frames.
mod camera_motion;
mod directed_frames;
mod exact_rmf;
mod minimal_twist;
mod rrmf;

// Double PH curves.
mod dph_families;
mod dph_interpolation;
mod dph_newton;
mod helices;

// Splines.
mod bsplines;

// Motion.
mod pick_and_place;

use super::Module;

pub const MODULES: &[Module] = &[
    // Planar curves.
    Module::new(0, corners::compute),
    Module::new(1, planar_hermite::compute),
    Module::new(12, corners::compute),
    Module::new(12, planar_hermite::compute),
    Module::new(15, metric::compute),
    Module::new(15, modification::compute),
    // Spatial curves.
    Module::new(4, trigonometric::compute),
    Module::new(5, hodograph_inversion::compute),
    Module::new(10, p_curves::compute),
    Module::new(11, quintic_selection::compute),
    Module::new(13, cubic_biarcs::compute),
    Module::new(14, c2_hermite::compute),
    // Frames.
    Module::new(6, exact_rmf::compute),
    Module::new(7, minimal_twist::compute),
    Module::new(8, rrmf::compute),
    Module::new(9, camera_motion::compute),
    Module::new(10, directed_frames::compute),
    Module::new(10, rrmf::compute),
    // Double PH curves.
    Module::new(10, helices::compute),
    Module::new(16, dph_families::compute),
    Module::new(16, dph_interpolation::compute),
    // Splines.
    Module::new(2, bsplines::compute),
    Module::new(3, bsplines::compute),
    // Motion.
    Module::new(17, pick_and_place::compute),
    Module::new(18, pick_and_place::compute),
];
