//! Rounded corners: Farouki 2014, and section 7 of Farouki et al. 2018.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4, PI};

use ph_numerics::{minimize_scalar, root_in_bracket};
use ph_planar::{
    Complex64, Corner, CornerShape, CornerSize, Curvature, DVec2, PlanarCurve, QuinticCorner,
    RoundedCorner,
};

use crate::Result;
use crate::verify::{Case, Given, Values};

const UNIT_LEG: CornerSize = CornerSize::Leg(1.0);

pub fn compute(case: &Case, values: &mut Values) -> Result {
    let given = &case.given;
    match case.construction {
        "g1-cubic-corner" => cubic(&corner(given)?.round(CornerShape::Cubic, UNIT_LEG)?, values),
        "g2-quintic-corner" => quintic(&corner(given)?, values)?,
        "g2-septic-corner-quadratic-form" => quadratic_form(given.get("s")?, values)?,
        "g2-septic-corner" => {
            let rounded =
                corner(given)?.round(CornerShape::on_ellipse(given.get("phi")?), UNIT_LEG)?;
            values.put("max_curvature", rounded.peak_curvature());
        }
        "g2-septic-corner-parameter-range" => septic_ranges(&corner(given)?, values)?,
        "g2-spliced-quintic-corner" => {
            let shape = CornerShape::Spliced { lambda: given.get("lambda")?, mu: given.get("mu")? };
            let rounded = corner(given)?.round(shape, UNIT_LEG)?;
            values.put("junction_curvature", rounded.curves()[0].curvature(1.0));
        }
        "g2-corner" => {
            let (corner, leg) = (closed_form(given.get("theta")?)?, given.get("L")?);
            values.put("extreme_curvature", corner.peak_curvature(leg));
            values.put("arc_length", corner.length(leg));
            values.put("deviation", corner.deviation(leg));
            values.put("L_max_over_d", corner.leg_for_clearance(1.0));
            values.put("d_min_over_r_min", corner.least_clearance(1.0));
        }
        "minimum-obstacle-offset" => {
            // No curve exists at 180°, so the limit is approached.
            let (angle, radius): (f64, f64) = (given.get("theta")?, given.get("r_min")?);
            let clearance = closed_form(angle - 1e-7)?.least_clearance(radius.recip());
            values.put("d_min_over_r_min", clearance / radius);
        }
        _ => {}
    }
    Ok(())
}

fn corner(given: &Given) -> Result<Corner> {
    let point = |key: &str| given.get::<DVec2>(key);
    Ok(Corner::new(point("start")?, point("vertex")?, point("end")?)?)
}

fn closed_form(angle: f64) -> Result<QuinticCorner<Complex64>> {
    Ok(QuinticCorner::from_directions(DVec2::ZERO, DVec2::X, DVec2::from_angle(angle))?)
}

/// The paper gives some values both in closed form and as decimals.
fn put_twice(values: &mut Values, name: &str, value: f64) {
    values.put(name, value);
    values.put(format!("{name}_exact"), value);
}

fn common(curve: &PlanarCurve, values: &mut Values) {
    values.put("control_points", curve.control_points());
    values.put("speed_coefficients", curve.speed_polynomial());
    values.put("end_speed", curve.speed(1.0));
    values.put("mid_point", curve.point(0.5));
    values.put("mid_point_exact", curve.point(0.5));
    put_twice(values, "arc_length", curve.length());
    put_twice(values, "mid_curvature", curve.curvature(0.5));
    let chord = curve.end().distance(curve.start());
    values.put("excess_over_chord_percent", 100.0 * (curve.length() / chord - 1.0));
}

fn cubic(rounded: &RoundedCorner, values: &mut Values) {
    let curve = &rounded.curves()[0];
    common(curve, values);
    let points = curve.control_points();
    let legs = [0, 1, 2].map(|k| points[k + 1] - points[k]);
    values.put("leg_lengths", legs.map(DVec2::length));
    values.put("interior_angles", [0, 1].map(|k| PI - legs[k].angle_to(legs[k + 1])));
    values.put("mid_speed", curve.speed(0.5));
    values.put("curvature_numerator", curve.curvature(0.5) * curve.speed(0.5).powi(2));
    put_twice(values, "end_curvature", curve.curvature(1.0));
    let increase = rounded.peak_curvature() / curve.curvature(1.0) - 1.0;
    values.put("curvature_increase_percent", 100.0 * increase);
    // At a right angle the arc's radius is the leg, and the cubic lies outside it.
    put_twice(values, "max_distance_from_centre", rounded.leg() + rounded.distance_from_arc());
}

fn quintic(corner: &Corner, values: &mut Values) -> Result {
    let rounded = corner.round(CornerShape::Quintic, UNIT_LEG)?;
    let looped = corner.round_looped(CornerShape::Quintic, UNIT_LEG)?;
    let curve = &rounded.curves()[0];
    common(curve, values);
    values.put("lambda", curve.speed(0.0).sqrt());
    values.put("lambda_rejected_sign", looped.curves()[0].speed(0.0).sqrt());
    put_twice(values, "mid_speed", curve.speed(0.5));
    values.put("curvature_numerator", 4.0 * curve.curvature(0.5) * curve.speed(0.5).powi(2));
    let curvature = Curvature::new(curve);
    values.put("end_dkappa_ds_exact", [0.0, 1.0].map(|t| curvature.rate(t)));
    values.put("start_dkappa_ds", curvature.rate(0.0));
    Ok(())
}

/// The form is how far a curve advances, and its eigenvalues show in the corners on its conic.
fn quadratic_form(sign: f64, values: &mut Values) -> Result {
    let (one, end) = (Complex64::ONE, Complex64::new(FRAC_1_SQRT_2, FRAC_1_SQRT_2) * sign);
    let form = |lambda: f64, mu: f64| -> Result<f64> {
        Ok(PlanarCurve::new(DVec2::ZERO, [one * lambda, one * mu, end * mu, end * lambda])?.end().x)
    };
    let (a, c) = (form(1.0, 0.0)?, form(0.0, 1.0)?);
    values.put("abc", [a, 0.5 * (form(1.0, 1.0)? - a - c), c]);

    let corner = Corner::from_turn(DVec2::X, DVec2::X, FRAC_PI_2)?;
    let squared_radius = |phi: f64| -> Result<f64> {
        let rounded = if sign > 0.0 {
            corner.round(CornerShape::on_ellipse(phi), UNIT_LEG)?
        } else {
            corner.round_looped(CornerShape::on_hyperbola(phi), UNIT_LEG)?
        };
        Ok(rounded.curves()[0].preimage()[..2].iter().map(Complex64::norm_sqr).sum())
    };
    let radii = if sign > 0.0 {
        [squared_radius(0.0)?, squared_radius(FRAC_PI_2)?]
    } else {
        [2.0 * squared_radius(0.0)? - squared_radius(FRAC_PI_4)?, squared_radius(0.0)?]
    };
    values.put("eigenvalues", radii.map(f64::recip));
    Ok(())
}

fn septic_ranges(corner: &Corner, values: &mut Values) -> Result {
    let curve = |share: f64| {
        let rounded = corner.round(CornerShape::on_ellipse(share * PI), UNIT_LEG).ok()?;
        Some(rounded.curves()[0].clone())
    };
    let height = |share: f64| curve(share).map_or(f64::NAN, |curve| curve.control_points()[3].y);
    let level = |low: f64, high: f64| root_in_bracket(height, low, high).ok_or("no crossing");
    let (lower, upper) = (level(0.25, 0.5)?, level(0.5, 0.75)?);
    values.put("phi_over_pi_lower", lower);
    values.put("phi_over_pi_upper", upper);
    values.put("phi_over_pi_highest_p3", minimize_scalar(|x| -height(x), lower, upper, 16).at);

    let (mut one_peak, mut more) = (0.5, 0.6);
    for _ in 0..30 {
        let middle = f64::midpoint(one_peak, more);
        let extrema = Curvature::new(&curve(middle).ok_or("no corner")?).extrema();
        *(if extrema.len() == 1 { &mut one_peak } else { &mut more }) = middle;
    }
    values.put("phi_over_pi_unimodal_limit", one_peak);
    Ok(())
}
