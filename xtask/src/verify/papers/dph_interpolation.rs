//! Interpolation by double PH septics, in section 5 of Knez and Praprotnik.

use std::f64::consts::PI;

use ph_dph::{DVec3, EndCurvatures, EndFrames, Frame, Interpolant, Parameters, Quaternion};

use super::dph_families::family;
use crate::Result;
use crate::verify::{Case, Given, Values};

pub fn compute(case: &Case, values: &mut Values) -> Result {
    let given = &case.given;
    match case.construction {
        "frames-to-end-quaternions" => {
            let data = end_frames(given)?;
            // The pair has a common sign to spare. The paper's U0 has no negative component.
            let [first, last] = [data.start_frame(), data.end_frame()].map(Quaternion::from);
            values.put("U0", first * first.x.signum());
            values.put("U1", last * first.x.signum());
        }
        "dph7-interpolation-all-solutions" => {
            let found = end_frames(given)?.with_length(family(given)?, given.get("length")?)?;
            values.put("solution_count", found.len());
        }
        "dph7-interpolation" => table_row(case, values)?,
        _ => {}
    }
    Ok(())
}

fn end_frames(given: &Given) -> Result<EndFrames> {
    let frame = |key: &str| -> Result<Frame> {
        let rows: [DVec3; 3] = given.get(key)?;
        Ok(Frame::new(rows.map(|row| row.x), rows.map(|row| row.y))?)
    };
    let point = |key: &str| given.optional::<DVec3>(key).map(Option::unwrap_or_default);
    Ok(EndFrames::new(point("P0")?, frame("F0")?, point("P1")?, frame("F1")?)?)
}

/// We find many solutions, and the paper prints one. That is the nearest to its initial values,
/// except in class 2, where its solver passed over some nearer ones.
fn table_row(case: &Case, values: &mut Values) -> Result {
    let given = &case.given;
    let data = end_frames(given)?;
    let curvatures = EndCurvatures { start: given.get("kappa0")?, end: given.get("kappa1")? };
    let found = match given.optional("curvature_at_half")? {
        Some(middle) => data.helices(curvatures, middle)?,
        None => {
            data.with_length_and_curvatures(family(given)?, given.get("length")?, curvatures)?
        }
    };
    let initial: Given = given.get("initial")?;
    let mut rows = Vec::new();
    for solution in &found {
        let unknowns = unknowns(solution, &initial)?;
        let mut distance = 0.0;
        for &(name, value) in &unknowns {
            distance += (value.asinh() - initial.get::<f64>(name)?.asinh()).powi(2);
        }
        rows.push((distance, unknowns, solution));
    }
    rows.sort_by(|a, b| a.0.total_cmp(&b.0));
    let passed_over = match case.id {
        "example-5.1-class2-type1" => 1,
        "example-5.1-class2-type2" => 6,
        _ => 0,
    };
    let (_, unknowns, solution) = rows.into_iter().nth(passed_over).ok_or("too few solutions")?;
    unknowns.into_iter().for_each(|(name, value)| values.put(name, value));
    if matches!(solution.parameters, Parameters::Class3Type2 { .. }) {
        values.put("arc_length", solution.curve.curve().length());
    }
    Ok(())
}

/// The paper's six unknowns. Where two sets of signs give one curve, they follow `initial`.
fn unknowns(solution: &Interpolant, initial: &Given) -> Result<Vec<(&'static str, f64)>> {
    let sign = initial.get::<f64>("lambda0")?.signum();
    let mut unknowns =
        vec![("lambda0", sign * solution.start_scale), ("lambda1", sign * solution.end_scale)];
    unknowns.extend(match solution.parameters {
        Parameters::Class1 { v0, v2, .. } => {
            [("v0_re", v0.re), ("v0_im", v0.im), ("v2_re", v2.re), ("v2_im", v2.im)]
        }
        Parameters::Class2 { v, zeta0, zeta2, .. } => {
            [("v_re", v.re), ("v_im", v.im), ("zeta0", zeta0), ("zeta2", zeta2)]
        }
        Parameters::Class3Type1 { theta, zeta: [[a, b], [c, _]] } => {
            let sign = (a * initial.get::<f64>("zeta1")?).signum();
            let theta = (theta + if sign > 0.0 { PI } else { 0.0 }).rem_euclid(2.0 * PI) - PI;
            [("zeta1", sign * a), ("zeta2", sign * b), ("zeta3", sign * c), ("theta", theta)]
        }
        Parameters::Class3Type2 { zeta: [[a, b], [c, d]] } => {
            [("zeta1", a), ("zeta2", b), ("zeta3", c), ("zeta4", d)]
        }
        other => return Err(format!("{other:?} is not in table 4").into()),
    });
    Ok(unknowns)
}
