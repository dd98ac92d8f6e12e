//! The time that each spatial Hermite scheme takes, from raw vectors to a checked curve.

use std::hint::black_box;

use criterion::Criterion;
use ph_spatial::{DVec3, Error, PCurve, QuinticRule, SpatialHermite};

/// Spans of a space curve, which turn by about 20° to 70°: the two points, the two derivatives and
/// the two second derivatives.
fn spans() -> Vec<[DVec3; 6]> {
    let point = |u: f64| DVec3::new(2.0 * u.cos(), u.sin(), 0.3 * u);
    let velocity = |u: f64| DVec3::new(-2.0 * u.sin(), u.cos(), 0.3);
    let acceleration = |u: f64| DVec3::new(-2.0 * u.cos(), -u.sin(), 0.0);
    let span = |k: u32| {
        let (h, a) = (0.7, f64::from(k));
        let b = a + h;
        [
            point(a),
            point(b),
            h * velocity(a),
            h * velocity(b),
            h * h * acceleration(a),
            h * h * acceleration(b),
        ]
    };
    (0..64).map(span).collect()
}

fn bench<T>(
    criterion: &mut Criterion,
    name: &str,
    scheme: impl Fn(SpatialHermite, [DVec3; 2]) -> Result<T, Error>,
) {
    let spans = spans();
    let mut spans = spans.iter().cycle();
    criterion.bench_function(&format!("spatial-hermite/{name}"), |bencher| {
        bencher.iter(|| {
            let &[start, end, first, last, a, b] =
                black_box(spans.next()).expect("a cycle has no end");
            SpatialHermite::new(start, first, end, last)
                .and_then(|data| scheme(data, [a, b]))
                .expect("the data are regular")
        });
    });
}

fn main() {
    let criterion = &mut Criterion::default().sample_size(20).configure_from_args();
    bench(criterion, "quintic", |data, _| data.quintic());
    bench(criterion, "quintic-nearest-cubic", |data, _| data.quintic_by(QuinticRule::NearestCubic));
    bench(criterion, "quintic-helical-cubic", |data, _| data.quintic_by(QuinticRule::HelicalCubic));
    bench(criterion, "quintic-helical", |data, _| data.quintic_by(QuinticRule::Helical));
    bench(criterion, "quintic-with-length", |data, _| {
        let lengths = data.quintic_lengths();
        data.quintics_with_length(0.5 * (*lengths.start() + *lengths.end()))
    });
    bench(criterion, "biarc", |data, _| data.biarc());
    bench(criterion, "nonic", |data, [a, b]| data.with_second_derivatives(a, b)?.nonic());
    bench(criterion, "trig", |data, _| data.trig(1.0));
    bench(criterion, "p-sextic", |data, _| PCurve::sextic(&data));
    criterion.final_summary();
}
