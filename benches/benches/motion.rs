//! Rounding, timing and planning, which have no baseline.

use std::f64::consts::TAU;
use std::hint::black_box;
use std::time::Instant;

use criterion::Criterion;
use ph_benches::Random;
use ph_motion::{DVec2, Error, Limits, Obstacles, Planner, Rounding, Trajectory};

fn main() -> Result<(), Error> {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let (points, rounding) = (toolpath(100_000), Rounding::within(0.05));
    criterion.bench_function("motion/round", |b| b.iter(|| rounding.apply(black_box(&points))));

    let (path, limits) = (rounding.apply(&points)?.path, Limits::new(50.0, 2000.0));
    for (name, limits) in [("time", limits), ("time-with-jerk", limits.jerk(1e5))] {
        // These take too long to repeat ten times.
        let (path, clock) = (path.clone(), Instant::now());
        let trajectory = Trajectory::new(path, limits)?;
        println!("motion/{name}: {:.2?}, once", clock.elapsed());
        let mut ticks = trajectory.every(0.001)?.cycle();
        criterion.bench_function(&format!("motion/{name}/tick"), |b| b.iter(|| ticks.next()));
    }

    let obstacles = field()?;
    for radius in [0.5, 2.0] {
        let plan =
            || Planner::new(radius).clearance(0.3).plan(&obstacles, [-5.0, -5.0], [205.0, 105.0]);
        plan()?;
        criterion.bench_function(&format!("motion/plan/radius-{radius}"), |b| b.iter(plan));
    }
    criterion.final_summary();
    Ok(())
}

/// Steps of 0.7 to 1.5, with turns of up to 0.6 radians.
fn toolpath(count: usize) -> Vec<DVec2> {
    let (mut random, mut heading, mut point) = (Random::new(8), 0.0, DVec2::ZERO);
    let step = |_| {
        heading += random.uniform(-0.6..0.6);
        point += DVec2::from_angle(heading) * random.uniform(0.7..1.5);
        point
    };
    (0..count).map(step).collect()
}

/// 200 hexagons with radii from 1.5 to 5, some concave and some overlapping, on a shaken grid.
fn field() -> Result<Obstacles, Error> {
    let mut random = Random::new(12);
    Obstacles::from_rings((0..200).map(|k| {
        let mut shaken = |cell: i32| 10.0 * f64::from(cell) + random.uniform(2.0..8.0);
        let centre = DVec2::new(shaken(k % 20), shaken(k / 20));
        let phase = random.uniform(0.0..TAU);
        let ray = |corner: f64| DVec2::from_angle(phase + corner * TAU / 6.0);
        [0.0, 1.0, 2.0, 3.0, 4.0, 5.0].map(|corner| centre + ray(corner) * random.uniform(1.5..5.0))
    }))
}
