//! Quaternions, square roots and the Hopf map.

mod hardening;
mod identities;

use ph_algebra::*;
use proptest::prelude::*;

fn seeded() -> ProptestConfig {
    ph_testing::seeded(1)
}
