//! Motions against their limits, by dense independent sampling.

mod axes;
mod cameras;
mod fleet;
mod hardening;
mod picking;
#[cfg(feature = "planning")]
mod planning;
mod poses;
mod programs;
mod rounding;
#[cfg(feature = "planning")]
mod routes;
mod timing;

use ph_bezier::Coefficient;
use ph_motion::*;
use proptest::prelude::*;

/// A share of the usual number of cases, since each is sampled densely.
fn seeded(share: u32) -> ProptestConfig {
    let usual = ph_testing::seeded(5);
    ProptestConfig { cases: usual.cases / share, ..usual }
}

/// The points of a file in `tests/data`.
fn load(name: &str) -> Vec<DVec3> {
    let text =
        std::fs::read_to_string(format!("{}/tests/data/{name}.csv", env!("CARGO_MANIFEST_DIR")))
            .unwrap();
    let point = |line: &str| {
        let mut cells = line.split(',').map(|cell| cell.parse().unwrap());
        DVec3::from_components(|_| cells.next().unwrap_or(0.0))
    };
    text.lines().skip(1).map(point).collect()
}

/// Random walks whose steps differ in size by up to thirty times.
fn walk<V: Vector>(count: std::ops::Range<usize>) -> impl Strategy<Value = Vec<V>> {
    prop::collection::vec((prop::array::uniform3(-1.0..1.0), -0.5..1.0f64), count).prop_map(
        |steps| {
            let step = |point: &mut V, (direction, size): &([f64; 3], f64)| {
                let direction = V::from_components(|axis| direction[axis]).unit();
                *point =
                    *point + direction.unwrap_or(V::from_components(|_| 0.5)) * 10f64.powf(*size);
                Some(*point)
            };
            steps.iter().scan(V::ZERO, step).collect()
        },
    )
}

fn closure() -> impl Strategy<Value = Closure> {
    prop_oneof![Just(Closure::Open), Just(Closure::Closed)]
}
