//! Quintics with rational rotation-minimizing frames, and Hermite interpolation by them.

use ph_bezier::Preimage;
use ph_frames::{
    Complex64, DVec3, Frame, HopfPair, Quaternion, RationalFrame, RrmfCurve, RrmfHermite,
};
use ph_spatial::Shape;

use crate::Result;
use crate::verify::{Case, Values};

pub fn compute(case: &Case, values: &mut Values) -> Result {
    match case.construction {
        "rrmf-quintic" => quintic(case, values),
        "rrmf-g1-hermite" => hermite(case, values),
        _ => Ok(()),
    }
}

fn quintic(case: &Case, values: &mut Values) -> Result {
    let given = &case.given;
    let first = HopfPair::new(given.get("alpha0")?, given.get("beta0")?);
    let last = HopfPair::new(given.get("alpha2")?, given.get("beta2")?);
    let rrmf = RrmfCurve::quintic(DVec3::ZERO, first, last, given.get("theta0")?)?;
    let (curve, w) = (rrmf.curve(), rrmf.turning_polynomial());
    let (preimage, middle) = (curve.preimage(), HopfPair::from(curve.preimage()[1]));

    // The paper's auxiliary values, read back from the curve by its eqs. 22 and 23.
    let product = |r: usize, s: usize| HopfPair::from(preimage[r].conjugate() * preimage[s]);
    let (inner, determinant) = (product(2, 0).alpha, product(0, 2).beta);
    let [leaving, arriving] =
        [(0, 0.0), (2, 1.0)].map(|(r, t)| product(r, 1).alpha / curve.speed(t).sqrt());
    let (k, sine) = (leaving.norm(), (arriving / leaving).arg().sin());

    values.put("w", w);
    let parameters: Vec<f64> = if let Some(parameters) = given.optional("t_samples")? {
        values.put("inner_and_determinant", [inner, determinant]);
        values.put("sin_theta_and_k", [sine, k]);
        values.put("alpha1_beta1", [middle.alpha, middle.beta]);
        values.put("quaternions", preimage);
        parameters
    } else {
        values.put("alpha0_conj_alpha2_plus_beta0_conj_beta2", inner);
        values.put("alpha0_beta2_minus_alpha2_beta0", determinant);
        values.put("end_speeds", [curve.speed(0.0), curve.speed(1.0)]);
        values.put("sin_theta", sine);
        values.put("k", k);
        values.put("exp_i_theta2", arriving / k);
        values.put("alpha1", middle.alpha);
        values.put("beta1", middle.beta);
        values.put("a", w.map(|c| c.re));
        values.put("b", w.map(|c| c.im));
        values.put("preimage", preimage);
        given.get("parameters")?
    };
    let speeds = |frame: &RationalFrame| -> Vec<f64> {
        parameters.iter().map(|&t| frame.angular_velocity(t).length()).collect()
    };
    values.put("rmf_angular_speed", speeds(rrmf.rational_frame()));
    values.put("erf_angular_speed", speeds(&RationalFrame::euler_rodrigues(curve)?));
    Ok(())
}

fn hermite(case: &Case, values: &mut Values) -> Result {
    let given = &case.given;
    let (start, end, tangent): (DVec3, DVec3, DVec3) =
        (given.get("p_i")?, given.get("p_f")?, given.get("t_i")?);
    let data = RrmfHermite::new(start, tangent, end, given.get::<DVec3>("t_f")?)?;
    let ratio = |rrmf: &RrmfCurve| (rrmf.curve().speed(1.0) / rrmf.curve().speed(0.0)).sqrt();
    let wanted: f64 = given.get("rho_near")?;
    let solutions = data.solutions_with_angle(given.get("eta")?)?.into_iter();
    let rrmf = solutions
        .min_by(|a, b| (ratio(a) - wanted).abs().total_cmp(&(ratio(b) - wanted).abs()))
        .ok_or("no interpolant")?;

    // The thesis prints the pre-image in its canonical axes, with a positive first α.
    let axes = Quaternion::from(Frame::new(end - start, tangent)?);
    let canonical = rrmf.curve().preimage_polynomial().map(|c| axes.conjugate() * c);
    let gauge = canonical.coefficients()[0].gauge_towards(Quaternion::ONE);
    let part = |pick: fn(HopfPair) -> Complex64| canonical.map(|c| pick((c * gauge).into()));
    values.put("rho", ratio(&rrmf));
    values.put("alpha", part(|pair| pair.alpha));
    values.put("beta", part(|pair| pair.beta));
    values.put("w", rrmf.turning_polynomial());
    values.put("arc_length", rrmf.curve().length());
    values.put("energy_frenet", Shape::new(rrmf.curve()).frenet_energy()?);
    values.put("energy_rmf", rrmf.curve().bending_energy());
    Ok(())
}
