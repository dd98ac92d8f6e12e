//! The time to build, test and interpolate with double PH curves of degree 7.

use std::hint::black_box;

use criterion::Criterion;
use ph_dph::{
    Complex64, DVec3, DphCurve, EndCurvatures, EndFrames, Error, Family, Frame, Parameters,
    Quaternion, Root, Shape, factorize,
};

fn septic() -> Result<DphCurve, Error> {
    let v = Complex64::new(0.5, -0.5);
    let first = Quaternion::from_wxyz(0.0, 5.0, -1.0, 1.0);
    let last = Quaternion::from_wxyz(1.0, 1.0, 5.0, 2.0);
    let member = Parameters::Class1 { root: Root::First, v0: v, v2: v };
    DphCurve::septic(DVec3::ZERO, black_box(first), black_box(last), black_box(member))
}

/// Example 5.1 of Knez and Praprotnik.
fn end_frames() -> Result<EndFrames, Error> {
    let first = Frame::new([23.0, 24.0, 36.0], [24.0, -41.0, 12.0])?;
    let last = Frame::new([3.0, 0.0, -4.0], [16.0, -15.0, 12.0])?;
    EndFrames::new(DVec3::ZERO, first, [2.0, 0.0, 0.0], last)
}

fn main() -> Result<(), Error> {
    let criterion = &mut Criterion::default().sample_size(20).configure_from_args();
    let (double, data) = (septic()?, end_frames()?);
    let (curve, ends) = (double.curve(), EndCurvatures { start: 0.5, end: 0.5 });
    let mut group = criterion.benchmark_group("dph");
    group.bench_function("septic", |b| b.iter(septic));
    group.bench_function("double-test", |b| b.iter(|| factorize(black_box(curve), 1e-10)));
    group.bench_function("helix-test", |b| b.iter(|| Shape::new(black_box(curve)).nearest_helix()));
    group.bench_function("all-with-length", |b| {
        b.iter(|| black_box(data).with_length(Family::Class2Case2B, 2.5))
    });
    for family in [Family::Class1(Root::First), Family::Class2(Root::Second)] {
        group.bench_function(format!("all-with-curvatures/{family:?}"), |b| {
            b.iter(|| black_box(data).with_length_and_curvatures(family, 2.5, ends))
        });
    }
    group.bench_function("all-helices", |b| b.iter(|| black_box(data).helices(ends, 1.0)));
    group.finish();
    criterion.final_summary();
    Ok(())
}
