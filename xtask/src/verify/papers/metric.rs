//! The metric on complex polynomials: sections 2, 3 and 5 of Farouki et al. 2024.

use ph_numerics::integrate;
use ph_planar::{
    Basis, Bernstein, Complex64, ComplexPolynomial, DVec2, LegendreBasis, OrthogonalBasis,
    PlanarCurve,
};

use crate::Result;
use crate::verify::{Case, Given, Values};

pub fn compute(case: &Case, values: &mut Values) -> Result {
    match case.construction {
        "orthogonal-complement" => complement(&case.given, values),
        "curve-distance" => distances(&case.given, values),
        "orthogonal-ph-cubics" => cubics(&case.given, values),
        "legendre-bernstein-matrices" => matrices(&case.given, values),
        _ => Ok(()),
    }
}

/// The Legendre coefficients of each polynomial of the basis.
pub fn columns(basis: &OrthogonalBasis) -> Result<Vec<Vec<Complex64>>> {
    let column = |index: usize| {
        let weights: Vec<f64> = (0..basis.dimension()).map(|k| f64::from(k == index)).collect();
        Ok(basis.combination(&weights)?.coefficients(Basis::Legendre))
    };
    (0..basis.dimension()).map(column).collect()
}

fn real_vector(coefficients: &[Complex64]) -> Vec<f64> {
    coefficients.iter().flat_map(|c| [c.re, c.im]).collect()
}

fn complement(given: &Given, values: &mut Values) -> Result {
    let legendre: Vec<Complex64> = given.get("legendre")?;
    let curve = ComplexPolynomial::new(Basis::Legendre, &legendre)?;
    let basis = OrthogonalBasis::new(&curve)?;
    values.put("control_points", curve.polynomial());

    // The matrix is symmetric, and its first column is the curve itself at unit norm.
    let own: Vec<Complex64> =
        legendre.iter().map(|c| c / -curve.norm().copysign(legendre[0].re)).collect();
    let matrix = [vec![own], columns(&basis)?].concat();
    values.put("householder_matrix", matrix.iter().map(|c| real_vector(c)).collect::<Vec<_>>());

    let beta: [f64; 4] = given.get("beta")?;
    let orthogonal = basis.combination(&[beta[0], beta[1], 0.0, 0.0, beta[2], beta[3], 0.0])?;
    values.put("orthogonal_control_points", orthogonal.polynomial());
    values.put("real_inner_product", curve.inner_product(&orthogonal).re);
    Ok(())
}

fn distances(given: &Given, values: &mut Values) -> Result {
    let points: Vec<Complex64> = given.get("control_points")?;
    let curve = ComplexPolynomial::new(Basis::Bernstein, &points)?;
    let distance = |factor: Complex64, shift: Complex64| -> Result<f64> {
        let image: Vec<Complex64> = points.iter().map(|point| point * factor + shift).collect();
        Ok(curve.distance(&ComplexPolynomial::new(Basis::Bernstein, image)?))
    };
    values.put("translation_distance", distance(Complex64::ONE, given.get("translation")?)?);
    values.put("scaling_distance", distance(given.get::<f64>("scale")?.into(), Complex64::ZERO)?);
    values
        .put("rotation_distance", distance(Complex64::cis(given.get("angle")?), Complex64::ZERO)?);
    Ok(())
}

fn cubics(given: &Given, values: &mut Values) -> Result {
    let curve = PlanarCurve::new(DVec2::ZERO, given.get::<Vec<Complex64>>("preimage")?)?;
    let polynomial = ComplexPolynomial::of_bezier(&curve.to_bezier())?;
    values.put("control_points", curve.control_points());
    values.put("legendre_vector", real_vector(&polynomial.coefficients(Basis::Legendre)));

    let speed = Bernstein::from_power(given.get::<[f64; 3]>("speed_power_coefficients")?);
    let cubics = polynomial.orthogonal_cubics(speed.coefficients().try_into()?)?;
    values.put("solution_count", cubics.len());
    let lengths = cubics
        .iter()
        .map(|cubic| integrate(|t| cubic.derivative(t).length(), 0.0, 1.0, 0.0, 1e-14).value);
    values.put("arc_lengths", [curve.length()].into_iter().chain(lengths).collect::<Vec<_>>());
    Ok(())
}

fn matrices(given: &Given, values: &mut Values) -> Result {
    let mut norms = Vec::new();
    for degree in given.get::<Vec<usize>>("degrees")? {
        let basis = LegendreBasis::new(degree)?;
        let inverse = basis.to_legendre_matrix();
        values.put(format!("M{degree}"), basis.to_bernstein_matrix());
        values.put(format!("G{degree}"), basis.gram_matrix());
        if degree == 3 {
            values.put("M3_inverse_rows_0_1", &inverse[..2]);
            values.put("M3_inverse_row_3", &inverse[3]);
        } else {
            values.put(format!("M{degree}_inverse"), inverse);
        }
        norms.push([basis.to_bernstein_norm(), basis.to_legendre_norm()]);
    }
    values.put("spectral_norms", norms);
    Ok(())
}
