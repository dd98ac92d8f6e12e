//! Quaternions, square roots and the Hopf map.

mod hardening;
mod identities;

use ph_algebra::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// A fixed seed. `PH_CASES_FACTOR=100` runs a hundred times the cases.
fn seeded() -> ProptestConfig {
    let factor: u32 = std::env::var("PH_CASES_FACTOR").map_or(1, |text| text.parse().unwrap());
    let default = ProptestConfig::default();
    ProptestConfig {
        cases: default.cases * factor,
        max_global_rejects: default.max_global_rejects * factor,
        max_local_rejects: default.max_local_rejects.saturating_mul(factor),
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..default
    }
}
