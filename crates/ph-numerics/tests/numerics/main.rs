//! Each solver against a known answer.

mod barrier;
mod solvers;

use ph_algebra::{Coefficient, Complex64, Quaternion};
use ph_numerics::*;
use proptest::prelude::*;

fn seeded() -> ProptestConfig {
    ph_testing::seeded(7)
}

fn values<T: Coefficient>(count: std::ops::Range<usize>) -> impl Strategy<Value = Vec<T>> {
    let value = prop::array::uniform4(-1.0..1.0).prop_map(|c| T::from_components(|k| c[k]));
    prop::collection::vec(value, count)
}
