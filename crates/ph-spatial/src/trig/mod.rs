//! Algebraic-trigonometric PH curves (Romani and Montagner 2019).

mod basis;
mod bezier;
mod curve;
mod edit;
mod hermite;

pub use basis::{BasisIntegrals, TrigBasis};
pub use bezier::TrigBezier;
pub use curve::TrigCurve;
pub use hermite::{TrigOptions, TrigParameter};
