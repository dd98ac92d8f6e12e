//! Rational minimal-twist frames.

use ph_frames::{DVec3, MinimalTwist, Quaternion, SpatialCurve};

use crate::Result;
use crate::verify::{Case, Values};

pub fn compute(case: &Case, values: &mut Values) -> Result {
    let curve = SpatialCurve::new(DVec3::ZERO, case.given.get::<Vec<Quaternion>>("preimage")?)?;
    let (start, end) = (case.given.get("theta_i")?, case.given.get("theta_f")?);
    let exact = MinimalTwist::from_angles(&curve, start, end)?;
    let erf = exact.erf_twist();
    if case.id == "example-2" {
        values.put("erf_inflection_count", erf.inflections().len());
        return Ok(());
    }

    let knots: Vec<f64> = case.given.optional("knots")?.unwrap_or_default();
    let rational = exact.rational_with_knots(&knots)?;
    for (piece, number) in rational.pieces().iter().zip(1..) {
        let suffix = if knots.is_empty() { String::new() } else { format!("_{number}") };
        values.put(format!("gamma{suffix}"), piece.gamma());
        values.put(format!("relative_rms{suffix}"), piece.relative_deviation().ok_or("no twist")?);
    }
    // The change of angle that the frame's nominal twist implies.
    let turn = exact.nominal_twist() - erf.between(0.0, 1.0);
    if matches!(case.id, "example-1" | "example-3") {
        values.put("total_twist", exact.nominal_twist());
        values.put("reduced_twist", exact.twist());
    }
    match case.id {
        "example-1" => {
            values.put("theta_f", start + turn);
            values.put("erf_inflection_count", erf.inflections().len());
            let excess = exact.quadratic_piece(1.0)?.twist() - exact.twist();
            values.put("twist_excess_at_gamma_1", excess.abs());
        }
        "example-2-inferred" => values.put("theta_f_minus_theta_i", turn),
        _ => values.put("frame_inflection_count", rational.inflections().len()),
    }
    if case.id == "example-3" {
        let mut extrema = erf.extrema();
        extrema.sort_by(|&a, &b| erf.rate(a).abs().total_cmp(&erf.rate(b).abs()));
        values.put("erf_inflection", erf.inflections().first().ok_or("no inflection")?);
        values.put("erf_mild_extremum", extrema.first().ok_or("no extremum")?);
        values.put("erf_sharp_extremum", extrema.last().ok_or("no extremum")?);
    }
    Ok(())
}
