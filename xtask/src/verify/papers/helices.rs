//! Double PH curves and helices, in chapters 4 and 5 of the thesis.

use ph_bezier::Coefficient;
use ph_dph::{
    Bernstein, Complex64, DVec3, DphCurve, Frame, HopfPair, Leading, Quaternion, Root, Shape,
    SpatialCurve, TangentCircle, outer_weights,
};

use crate::Result;
use crate::verify::{Case, Given, Values};

const TOLERANCE: f64 = 1e-10;

pub fn compute(case: &Case, values: &mut Values) -> Result {
    match case.construction {
        "dph-degree-7" => from_factors(case, values),
        "helical-from-circle" => from_circle(case, values),
        "dph-analysis" => analysis(&case.given, values),
        _ => Ok(()),
    }
}

fn polynomial<T: Coefficient>(coefficients: Vec<T>) -> Bernstein<T> {
    Bernstein::new(coefficients)
}

/// The coefficients as the thesis prints them, from the highest power down.
fn descending<T: Coefficient>(polynomial: &Bernstein<T>) -> Vec<T> {
    polynomial.to_power().into_iter().rev().collect()
}

fn by_axis(polynomial: &Bernstein<DVec3>) -> [Vec<f64>; 3] {
    [0, 1, 2].map(|axis| descending(&polynomial.map(|c| c[axis])))
}

fn alpha_and_beta(curve: &SpatialCurve) -> [Bernstein<Complex64>; 2] {
    let preimage = curve.preimage_polynomial();
    [preimage.map(|c| HopfPair::from(c).alpha), preimage.map(|c| HopfPair::from(c).beta)]
}

/// `αⱼ βₖ − αₖ βⱼ`.
fn minor([alpha, beta]: [&[Complex64]; 2], j: usize, k: usize) -> Complex64 {
    alpha[j] * beta[k] - alpha[k] * beta[j]
}

fn sampled<T>(given: &Given, f: impl Fn(f64) -> T) -> Result<Vec<T>> {
    Ok(given.get::<Vec<f64>>("t_samples")?.into_iter().map(f).collect())
}

fn put_ratio(given: &Given, values: &mut Values, double: &DphCurve) -> Result {
    let helix = Shape::new(double.curve()).helix(TOLERANCE);
    values.put("is_helical", helix.is_some());
    match helix {
        Some(helix) => values.put("abs_kappa_over_tau", helix.pitch_angle.tan()),
        None => values
            .put("kappa_over_tau", sampled(given, |t| double.curvature(t) / double.torsion(t))?),
    }
    Ok(())
}

fn from_factors(case: &Case, values: &mut Values) -> Result {
    let given = &case.given;
    let (h, w) = (polynomial::<f64>(given.get("h")?), polynomial(given.get("w")?));
    let first = ["first", "+"].contains(&given.get::<String>("root")?.as_str());
    let root = if first { Root::First } else { Root::Second };
    let leading = Leading {
        alpha0: given.get("alpha0")?,
        alpha1: given.get("alpha1")?,
        beta0: given.get("beta0")?,
    };
    let double = DphCurve::from_factors_with(DVec3::ZERO, &h, &w, root, leading)?;
    let (curve, omega) = (double.curve(), double.omega_polynomial());
    let [alpha, beta] = alpha_and_beta(curve);
    values.put("alpha", &alpha);
    values.put("beta", &beta);
    values.put("hodograph", by_axis(&curve.hodograph()));
    values.put("sigma", descending(&curve.speed_polynomial()));
    values.put("cross_norm_over_sigma", sampled(given, |t| omega.evaluate(t).abs())?);
    let common = Shape::new(curve).common_factor(TOLERANCE);
    let gcd = common.as_ref().map_or(vec![1.0], |common| descending(&common.hodograph_factor()));
    values.put("hodograph_gcd_monic", gcd.iter().map(|c| c / gcd[0]).collect::<Vec<_>>());
    put_ratio(given, values, &double)?;

    let columns = outer_weights(curve)?;
    let [c10, c13, c20, c23] =
        [columns[0].first, columns[0].last, columns[1].first, columns[1].last];
    if Shape::new(curve).helix(TOLERANCE).is_some() {
        values.put("quaternions", curve.preimage());
        values.put("c10_c13_c20_c23", [c10, c13, c20, c23]);
    }
    if common.is_some() {
        let frenet = double.frenet_frame()?;
        let axis = |axis: fn(Frame) -> DVec3| sampled(given, |t| axis(frenet.frame(t)));
        values.put("frenet_t", axis(Frame::tangent)?);
        values.put("frenet_n", axis(Frame::normal)?);
        values.put("frenet_b", axis(Frame::binormal)?);
        values.put("curvature", sampled(given, |t| double.curvature(t))?);
    }
    match (w.degree(), common) {
        (2, None) => put_cubes(&double, values),
        (1, Some(common)) => {
            values.put("common_root", common.factor.complex_roots()[0]);
            let left = (9.0 * c13 * c20 - 1.0).powi(2);
            let right = 9.0 * (3.0 * c13 * c10 - c23) * (3.0 * c23 * c20 - c10);
            values.put("both_sides_of_5_2_21", [left, right]);
        }
        (0, _) => {
            // Eq. 4.4.7, solved for what is under its radical.
            let middle = minor([alpha.coefficients(), beta.coefficients()], 1, 2);
            let radical = 9.0 * middle / w.evaluate(0.0).powi(2) - 3.0 * h.coefficients()[2];
            values.put("discriminant", radical.powi(2).re);
        }
        _ => {}
    }
    Ok(())
}

/// `α` and `β` as sums of the cubes of `t − τ₁` and `t − τ₂`, for the roots of `w` (eq. 5.3.5).
fn put_cubes(double: &DphCurve, values: &mut Values) {
    let roots = double.factors().complex.complex_roots();
    let (first, second) = (roots[1], roots[0]);
    let [a, b] = alpha_and_beta(double.curve()).map(|polynomial| {
        let at =
            |t: Complex64| descending(&polynomial).iter().fold(Complex64::ZERO, |s, c| s * t + c);
        [at(second) / (second - first).powi(3), at(first) / (first - second).powi(3)]
    });
    values.put("roots_of_w", [first, second]);
    values.put("a1_a2", a);
    values.put("b1_b2", b);
    values.put("a1b2_minus_a2b1", minor([&a, &b], 0, 1));
}

fn from_circle(case: &Case, values: &mut Values) -> Result {
    let given = &case.given;
    let [a, b]: [[Complex64; 2]; 2] = [given.get("a")?, given.get("b")?];
    let circle = TangentCircle::new(HopfPair::new(a[0], b[0]), HopfPair::new(a[1], b[1]))?;
    let w = polynomial(given.optional("w")?.unwrap_or(vec![Complex64::ONE]));
    let helix = match given.optional("f")? {
        Some(f) => circle.helix(DVec3::ZERO, &polynomial(f), &polynomial(given.get("g")?), &w)?,
        None => circle.monotone_helix(DVec3::ZERO, &w)?,
    };
    let [alpha, beta] = alpha_and_beta(helix.curve());
    values.put("alpha", &alpha);
    values.put("beta", &beta);
    if case.id == "example-5.8" {
        let outer = minor([alpha.coefficients(), beta.coefficients()], 0, 3);
        values.put("k", (outer / minor([&a, &b], 0, 1)).re);
    } else {
        values.put("quaternions", helix.curve().preimage());
        values.put("control_points", helix.curve().control_points());
        values.put("abs_kappa_over_tau", circle.pitch_angle().tan());
    }
    Ok(())
}

fn analysis(given: &Given, values: &mut Values) -> Result {
    let [alpha, beta] = [polynomial(given.get("alpha")?), polynomial(given.get("beta")?)];
    let preimage = alpha.zip_with(&beta, |a, b| Quaternion::from(HopfPair::new(a, b)));
    let curve = SpatialCurve::new(DVec3::ZERO, preimage.coefficients())?;
    let double = DphCurve::recognize(&curve, TOLERANCE)?;
    let (factors, omega) = (double.factors(), double.omega_polynomial());
    let product = &(&factors.complex * &factors.complex) * &factors.real;
    values.put("curve", by_axis(curve.to_bezier().polynomial()));
    values.put("sigma", descending(&curve.speed_polynomial()));
    values.put("alpha_monomial", descending(&alpha));
    values.put("cross_norm", sampled(given, |t| curve.speed(t) * omega.evaluate(t).abs())?);
    values.put("proportionality_polynomial", descending(&product));
    values.put("quaternions", curve.preimage());
    values.put("control_points", curve.control_points());
    put_ratio(given, values, &double)
}
