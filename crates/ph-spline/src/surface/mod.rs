//! Surfaces around a path: the exact pipe, and triangle meshes.

mod mesh;
mod pipe;
mod profile;

pub use mesh::{Mesh, Sweep};
pub use pipe::PipeSurface;
