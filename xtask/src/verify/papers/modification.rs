//! Bounded modification: sections 5 and 6 of Farouki et al. 2024.

use ph_planar::{
    Basis, Complex64, ComplexPolynomial, DVec2, EndSteps, Modified, Modifier, PlanarCurve,
};

use super::metric::columns;
use crate::Result;
use crate::verify::{Case, Given, Values};

pub fn compute(case: &Case, values: &mut Values) -> Result {
    let example: fn(&Case, &PlanarCurve, &mut Values) -> Result = match case.construction {
        "tangent-preserving-bernstein" => tangents_bernstein,
        "tangent-preserving-legendre" => tangents_legendre,
        "endpoint-preserving-equal-angle" => ends,
        "endpoint-tangent-preserving" => ends_and_tangents,
        "arc-length-increase" => lengthening,
        _ => return Ok(()),
    };
    example(case, &curve(&case.given)?, values)
}

fn curve(given: &Given) -> Result<PlanarCurve> {
    let preimage = match given.optional::<Vec<Complex64>>("legendre")? {
        Some(legendre) => {
            ComplexPolynomial::new(Basis::Legendre, legendre)?.coefficients(Basis::Bernstein)
        }
        None => given.get("preimage")?,
    };
    Ok(PlanarCurve::new(DVec2::ZERO, preimage)?)
}

fn centred_distance(curve: &PlanarCurve, modified: &Modified) -> Result<f64> {
    let new = ComplexPolynomial::of_bezier(&modified.curve().to_bezier())?;
    Ok(ComplexPolynomial::of_bezier(&curve.to_bezier())?.centred_distance(&new))
}

fn tangents_bernstein(case: &Case, curve: &PlanarCurve, values: &mut Values) -> Result {
    let (mut magnitudes, mut distances) = (Vec::new(), Vec::new());
    for phase in case.given.get::<Vec<f64>>("phi1")? {
        let modified = Modifier::new(curve).keeping_tangents(case.given.get("norm")?, &[phase])?;
        magnitudes.push(modified.perturbation().coefficients(Basis::Bernstein)[1].norm());
        distances.push(centred_distance(curve, &modified)?);
    }
    values.put("legendre", ComplexPolynomial::of_preimage(curve).coefficients(Basis::Legendre));
    values.put("r", magnitudes);
    values.put("curve_distances", distances);
    Ok(())
}

fn tangents_legendre(case: &Case, curve: &PlanarCurve, values: &mut Values) -> Result {
    let (mut counts, mut distances) = (Vec::new(), Vec::new());
    for phase in case.given.get::<Vec<f64>>("phi0")? {
        let all =
            Modifier::new(curve).keeping_tangents_legendre(case.given.get("norm")?, &[phase])?;
        // The paper shows the solution that ends fastest.
        let shown = all.iter().max_by(|a, b| a.curve().speed(1.0).total_cmp(&b.curve().speed(1.0)));
        distances.push(centred_distance(curve, shown.ok_or("no solution")?)?);
        counts.push(all.len());
    }
    values.put("solution_counts", counts);
    values.put("curve_distances", distances);
    Ok(())
}

fn ends(case: &Case, curve: &PlanarCurve, values: &mut Values) -> Result {
    let mut radii = [(); 3].map(|()| Vec::new());
    for phase in case.given.get::<Vec<f64>>("phi")? {
        let real = |modified: &Modified| -> Vec<f64> {
            let coefficients = modified.perturbation().coefficients(Basis::Legendre);
            coefficients.iter().map(|c| (c * Complex64::cis(-phase)).re).collect()
        };
        let all = Modifier::new(curve).keeping_ends(case.given.get("norm")?, phase)?;
        let mut all: Vec<Vec<f64>> = all.iter().map(real).collect();
        all.sort_by(|a, b| b[0].total_cmp(&a[0]));
        for (k, list) in radii.iter_mut().enumerate() {
            list.push(all.iter().map(|rho| rho[k]).collect::<Vec<f64>>());
        }
    }
    radii.iter().enumerate().for_each(|(k, list)| values.put(format!("rho{k}"), list));
    Ok(())
}

fn ends_and_tangents(case: &Case, curve: &PlanarCurve, values: &mut Values) -> Result {
    let modifier = Modifier::new(curve);
    let ends = match case.given.optional::<[i32; 2]>("end_signs")? {
        Some([-1, 1]) => EndSteps::Opposed,
        _ => EndSteps::Alike,
    };
    let steps = modifier.step_range(case.given.get("bound")?, ends)?;
    values.put("r_limits", [*steps.start(), *steps.end()]);
    if let Some(step) = case.given.optional("r")? {
        let both = modifier.keeping_ends_and_tangents(step, ends)?;
        let changes = both.each_ref().map(Modified::perturbation);
        values.put("delta_w1", changes.map(|change| change.coefficients(Basis::Bernstein)[1]));
        values.put("norms", changes.map(ComplexPolynomial::norm));
    } else if ends == EndSteps::Alike {
        values.put("preimage", curve.preimage());
    }
    Ok(())
}

fn lengthening(case: &Case, curve: &PlanarCurve, values: &mut Values) -> Result {
    let modifier = Modifier::new(curve);
    let basis = modifier.orthogonal_basis()?;
    values.put("arc_length", curve.length());
    if case.id == "example-7" {
        let columns = columns(&basis)?;
        values.put("Q", [0, 1, 2].map(|row| columns.iter().map(|c| c[row]).collect::<Vec<_>>()));
    }
    for free in case.given.get::<Vec<[usize; 3]>>("free_gammas")? {
        let weights: Vec<Option<f64>> =
            (1..=basis.dimension()).map(|k| (!free.contains(&k)).then_some(0.0)).collect();
        let all = modifier.lengthened_between_ends(case.given.get("delta_s")?, &weights)?;
        let gammas =
            |modified: &Modified| free.map(|k| basis.weights(modified.perturbation())[k - 1]);
        let mut all: Vec<[f64; 3]> = all.iter().map(gammas).collect();
        // The paper lists a pair upwards, and two ± pairs downwards.
        all.sort_by_key(|gammas| gammas.map(|gamma| (gamma * 1e6).round() as i64));
        if all.len() > 2 {
            all.reverse();
        }
        let name: String = free.iter().map(usize::to_string).collect();
        values.put(format!("solution_count_{name}"), all.len());
        for (index, gammas) in all.iter().enumerate() {
            values.put(format!("gamma_{name}_solution_{}", index + 1), gammas);
        }
    }
    Ok(())
}
