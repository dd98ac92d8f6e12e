//! The scalar route from a distance to a parameter, which single queries and batches both rest on.

mod centred;
mod inverse;

pub use centred::{Centred, MAX_TERMS, QUINTIC_TERMS};
pub use inverse::{HermiteGuess, invert};
