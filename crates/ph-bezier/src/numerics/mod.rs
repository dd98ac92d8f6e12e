//! The numerical methods that every crate of the family shares, one of each kind.

pub mod banded;
pub mod bracket;
pub mod complex_roots;
pub mod dense;
pub mod least_squares;
pub mod minimize;
pub mod partial_fractions;
pub mod quadrature;
