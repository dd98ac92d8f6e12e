//! The rows of `cargo xtask bench`, under criterion.

use std::hint::black_box;

use criterion::Criterion;
use ph_benches::ROWS;

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    for row in ROWS {
        // Built on first use, so that a filter also skips the set-up.
        let mut comparison = None;
        let mut group = criterion.benchmark_group(row.id);
        group.bench_function("ours", |bencher| {
            let side = &mut comparison.get_or_insert_with(row.build).ours;
            bencher.iter(|| black_box(&mut *side).run());
        });
        group.bench_function("baseline", |bencher| {
            let side = &mut comparison.get_or_insert_with(row.build).baseline;
            bencher.iter(|| black_box(&mut *side).run());
        });
        group.finish();
    }
    criterion.final_summary();
}
