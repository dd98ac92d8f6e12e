//! The planar constructions that have no baseline.

use std::hint::black_box;

use criterion::Criterion;
use ph_planar::{Corner, CornerShape, CornerSize, PlanarHermite, QuinticCorner};

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    let ends = || {
        let [start, leave, end, arrive] =
            black_box([[0.0, 0.0], [1.0, 0.8], [1.0, 0.2], [0.9, -0.5]]);
        PlanarHermite::new(start, leave, end, arrive)
    };
    criterion.bench_function("planar-hermite/quintic", |b| b.iter(|| ends()?.quintic()));
    criterion.bench_function("planar-hermite/of-length", |b| {
        b.iter(|| ends()?.quintic_with_length(black_box(1.2)));
    });

    let points = || black_box([[-3.0, 1.0], [1.0, 0.0], [2.0, 4.0]]);
    for (name, shape) in [("quintic", CornerShape::Quintic), ("septic", CornerShape::SEPTIC)] {
        criterion.bench_function(&format!("corner/{name}"), |b| {
            b.iter(|| {
                let [before, vertex, after] = points();
                Corner::new(before, vertex, after)?.round(shape, CornerSize::Deviation(0.1))
            });
        });
    }
    criterion.bench_function("corner/closed-form", |b| {
        b.iter(|| {
            let [before, vertex, after] = points();
            let corner = QuinticCorner::new(before, vertex, after)?;
            corner.curve(corner.leg_for_deviation(0.1))
        });
    });
    criterion.final_summary();
}
