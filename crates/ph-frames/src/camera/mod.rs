//! Cameras.

pub mod pose;
