//! Interpolation by PH B-splines (Albrecht, Beccari and Romani 2020 and 2022).

use ph_numerics::singular_values;
use ph_spline::{
    BSpline, Closure, Coefficient, DVec3, Fairness, Knots, PhBSpline, Quaternion, SplineOptions,
};

use crate::Result;
use crate::verify::{Case, Values};

pub fn compute(case: &Case, values: &mut Values) -> Result {
    let points: Vec<DVec3> = case.given.get("points")?;
    let n = case.given.optional::<f64>("n")?.map_or(2, |n| n as usize);
    let closed =
        case.given.optional("closed")?.unwrap_or(case.construction.starts_with("periodic"));
    let closure = if closed { Closure::Closed } else { Closure::Open };
    let knots =
        if case.given.get::<f64>("theta")? == 0.0 { Knots::Uniform } else { Knots::Chordal };
    let options = SplineOptions::new().degree(2 * n + 1).knots(knots).closure(closure);

    show_measures(options, &points, values)?;
    if case.construction.starts_with("least-twist") {
        let twist = |fairness: Fairness| {
            Fairness::Twist.measure(&options.fair(fairness).fit(&points)?.path)
        };
        values.put("E0_hat_when_minimising_E0_hat", twist(Fairness::Twist)?);
    } else if !case.construction.starts_with("clamped") {
        values.put(
            "degrees_of_freedom",
            degrees_of_freedom(options.fit(&points)?.path.spans(), n, closure)? as f64,
        );
    }
    Ok(())
}

/// The papers print no measure of their curves, so these are shown and not compared.
fn show_measures(options: SplineOptions<DVec3>, points: &[DVec3], values: &mut Values) -> Result {
    for (name, options) in [("plain", options), ("fairest", options.fair(Fairness::Bending))] {
        let path = options.fit(points)?.path;
        values.show(format!("{name}_length"), path.length());
        values.show(format!("{name}_energy"), Fairness::Bending.measure(&path)?);
    }
    values.show("shortest_length", options.fair(Fairness::Length).fit(points)?.path.length());
    Ok(())
}

/// The number of unknowns less the rank of the conditions, at a pre-image in general position.
///
/// The conditions are the chord of each span and, on a closed curve, the derivatives at the seam.
fn degrees_of_freedom(spans: &[f64], n: usize, closure: Closure) -> Result<usize> {
    let count = spans.len();
    let width = |index: usize| match closure {
        Closure::Closed => spans[(index + count - n) % count],
        Closure::Open => spans.get(index.wrapping_sub(n)).copied().unwrap_or(0.0),
    };
    let knots: Vec<f64> = (0..=count + 2 * n).map(|index| (0..index).map(width).sum()).collect();
    let unknowns = 4 * (count + n);
    let conditions = |moved: usize, by: f64| -> Result<Vec<f64>> {
        let value =
            |index: usize| ((index * index) as f64).sin() + if index == moved { by } else { 0.0 };
        let preimage =
            (0..count + n).map(|j| Quaternion::from_components(|c| value(4 * j + c))).collect();
        let spline =
            PhBSpline::new(DVec3::ZERO, BSpline::new(n, knots.clone(), preimage)?, Closure::Open)?;
        let chords = spline.path().vertices().windows(2).map(|pair| pair[1] - pair[0]);
        let seam = spline.closure_gaps().into_iter().filter(|_| closure == Closure::Closed);
        Ok(chords.chain(seam).flat_map(|v| v.to_array()).collect())
    };
    // The conditions are quadratic, so central differences are exact.
    let column = |index: usize| -> Result<Vec<f64>> {
        Ok(conditions(index, 0.5)?
            .iter()
            .zip(conditions(index, -0.5)?)
            .map(|(a, b)| a - b)
            .collect())
    };
    let terms = singular_values((0..unknowns).map(column).collect::<Result<Vec<_>>>()?);
    Ok(terms.iter().filter(|term| term.value < 1e-10 * terms[0].value).count())
}
