//! Hostile values give a valid result or an error.

use crate::*;

pub fn factor() -> impl Strategy<Value = f64> {
    let special = [0.0, -1.0, 5e-324, 1e300, f64::NAN, f64::INFINITY];
    prop_oneof![1 => prop::sample::select(special.to_vec()), 12 => 0.01..3.0, 4 => (-40..40).prop_map(|e| 10f64.powi(e))]
}

proptest! {
    #![proptest_config(seeded(1))]

    #[test]
    fn rounding_and_timing(
        rows in prop::collection::vec(prop::array::uniform3(prop_oneof![4 => (-1..=1).prop_map(f64::from), 1 => factor()]), 0..6),
        exponent in -150..=150, offset in prop::sample::select(vec![0.0, 0.0, 1e7]), closure in closure(), factors in prop::array::uniform5(factor()),
    ) {
        let size = 10f64.powi(exponent);
        let points: Vec<DVec3> = rows.iter().map(|&row| (DVec3::from(row) + offset) * size).collect();
        let [reach, speed, acceleration, jerk, start] = factors.map(|factor| factor * size);
        let rounded = [Rounding::within(reach), Rounding::with_min_radius(reach)].map(|rounding| rounding.closure(closure).apply(&points).ok());
        for path in rounded.into_iter().flatten().map(|rounded| rounded.path).chain(ph_spline::interpolate(&points)) {
            let limits = Limits::new(speed, acceleration);
            let limited = [limits, limits.jerk(jerk), limits.jerk(jerk).start_speed(start)].map(|limits| Trajectory::new(path.clone(), limits));
            let by_law = Trajectory::three_four_five(path.clone(), AccelerationLimit::Whole(acceleration));
            for trajectory in limited.into_iter().chain([by_law]).flatten() {
                for state in trajectory.every(trajectory.duration() / 31.0).unwrap() {
                    prop_assert!(state.position.is_finite() && state.velocity.is_finite(), "{:?}", state);
                    prop_assert!(state.acceleration.magnitude() <= acceleration * (1.0 + 1e-6), "{:?}", state);
                }
            }
        }
    }
}
