//! Interpolation by double PH septics, in section 5 of Knez and Praprotnik.

use std::f64::consts::PI;

use ph_dph::{
    Complex64, DVec3, DphCurve, EndCurvatures, EndFrames, Family, Frame, Interpolant, Parameters,
    Quaternion, Root,
};

use super::dph_families::family;
use super::dph_newton::{Six, root_from};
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
        "dph7-interpolation" => table_row(given, values)?,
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

/// We find many solutions, and the paper prints the one that Newton's method reaches from its
/// initial values. Where that method stalls for us, we take the nearest to those values.
fn table_row(given: &Given, values: &mut Values) -> Result {
    let (data, family) = (end_frames(given)?, family(given)?);
    let curvatures = EndCurvatures { start: given.get("kappa0")?, end: given.get("kappa1")? };
    let found = match given.optional("curvature_at_half")? {
        Some(middle) => data.helices(curvatures, middle)?,
        None => data.with_length_and_curvatures(family, given.get("length")?, curvatures)?,
    };
    let initial: Given = given.get("initial")?;
    let rows: Vec<_> = found.iter().map(|one| unknowns(one, &initial)).collect::<Result<_>>()?;
    let names = rows.first().ok_or("no solution")?.iter().map(|&(name, _)| initial.get(name));
    let start: Six = names.collect::<Result<Vec<f64>>>()?[..].try_into()?;
    let aim = root_from(start, equations(given)?).unwrap_or(start);
    let distance = |row: &[(&str, f64)]| -> f64 {
        row.iter().zip(aim).map(|((_, value), aim)| (value.asinh() - aim.asinh()).powi(2)).sum()
    };
    let nearest = rows.iter().zip(&found).min_by(|a, b| distance(a.0).total_cmp(&distance(b.0)));
    let (row, solution) = nearest.ok_or("no solution")?;
    row.iter().for_each(|&(name, value)| values.put(name, value));
    if family == Family::Class3(Root::Second) {
        values.put("arc_length", solution.curve.curve().length());
    }
    Ok(())
}

/// The misses of eqs. 53 and 54, as a function of the [`unknowns`].
fn equations(given: &Given) -> Result<impl Fn(Six) -> Option<Six> + use<>> {
    let (data, family) = (end_frames(given)?, family(given)?);
    let [first, last] = [data.start_frame(), data.end_frame()].map(Quaternion::from);
    let (start, end): (DVec3, DVec3) = (given.get("P0")?, given.get("P1")?);
    let curvatures: [f64; 2] = [given.get("kappa0")?, given.get("kappa1")?];
    let middle: Option<f64> = given.optional("curvature_at_half")?;
    let length: Option<f64> = given.optional("length")?;
    Ok(move |[lambda0, lambda1, a, b, c, d]: Six| {
        let v = Complex64::new(a, b);
        let parameters = match family {
            Family::Class1(root) => Parameters::Class1 { root, v0: v, v2: Complex64::new(c, d) },
            Family::Class2(root) => Parameters::Class2 { root, v, zeta0: c, zeta2: d },
            Family::Class3(Root::First) => {
                Parameters::Class3Type1 { theta: d, zeta: [[a, b], [c, (1.0 / 3.0 + b * c) / a]] }
            }
            _ => Parameters::Class3Type2 { zeta: [[a, b], [c, d]] },
        };
        let septic = DphCurve::septic(start, first * lambda0, last * lambda1, parameters).ok()?;
        let curve = septic.curve();
        let [x, y, z] = (curve.end() - end).to_array();
        let size = match middle {
            Some(middle) => curve.curvature(0.5) - middle,
            None => curve.length() - length?,
        };
        let [leaving, arriving] = [0, 1].map(|k| curve.curvature(k as f64) - curvatures[k]);
        Some([x, y, z, size, leaving, arriving])
    })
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
