//! Several vehicles at once (Farouki, Giannelli, Mugnaini and Sestini 2018, sections 4 and 5).

mod arrival;
mod corridor;
mod separation;

pub use arrival::Arrival;
pub use corridor::Corridor;
pub use separation::Separation;
