//! The constructions of degree 7.

mod families;
mod from_factors;
mod overlap;
mod parallel;

pub use families::{Family, Parameters};
pub use from_factors::{Leading, septic_with_proportionality};
pub use parallel::ParallelParameters;

/// Which of the two curves that share a quartic `W`, up to a [map](crate::DphCurve::mapped).
///
/// They come from the roots of a quadratic (Giannelli 2010, eqs. 4.4.3, 4.4.5 and 4.4.7). In class 3
/// these factors give two helices or none, by the sign of `9 h₂² + 3 h₀ h₄ − 12 h₁ h₃`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Root {
    /// Type 1 of Knez and Praprotnik, which is a helix only for special parameters. From factors
    /// of class 3, it is the root with the plus sign.
    First,
    /// Their type 2, which is always a helix. From factors of class 3, it is the root with the
    /// minus sign.
    Second,
}
