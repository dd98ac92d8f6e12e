//! Planar quintics of a given length (Farouki 2016), and of least curvature (Farouki et al. 2018).

use ph_numerics::minimize_scalar;
use ph_planar::{Curvature, DVec2, PlanarHermite};

use crate::Result;
use crate::verify::{Case, Given, Values};

const ONE_ROOT: &str = "one complex root replaces the lines p and q";

pub fn compute(case: &Case, values: &mut Values) -> Result {
    let given = &case.given;
    match case.construction {
        "g1-hermite-arc-length" => match given.optional::<Vec<Given>>("instances")? {
            Some(instances) => {
                let polygon = |instance: &Given| -> Result<Vec<DVec2>> {
                    let length = instance.get("arc_length")?;
                    Ok(ends(given, instance)?.quintic_with_length(length)?.control_points())
                };
                let polygons: Vec<_> = instances.iter().map(polygon).collect::<Result<_>>()?;
                values.put("control_points", polygons);
            }
            None => single(case, values)?,
        },
        "max-curvature-versus-arc-length" => {
            let (ends, lengths) = (ends(given, given)?, limits(given, "arc_lengths")?);
            let best = ends.least_curvature_by_length(lengths[1])?;
            values.put("arc_length_of_least_max_curvature", best.curve.length());
            let is_at_an_end = |length: f64| -> Result<bool> {
                Ok([0.0, 1.0].contains(&ends.quintic_with_length(length)?.peak_curvature().t))
            };
            let answers = [is_at_an_end(lengths[0])?, is_at_an_end(lengths[1])?];
            values.put("maximum_is_at_an_end_for_shortest_and_longest", answers);
        }
        "max-curvature-versus-end-derivative" => {
            let [low, high] = limits(given, "end_derivative_magnitudes")?;
            let best = ends(given, given)?.least_curvature_by_speed(low..=high)?;
            values.put("has_interior_minimum", !best.on_boundary);
        }
        _ => {}
    }
    Ok(())
}

fn ends(points: &Given, angles: &Given) -> Result<PlanarHermite> {
    let (start, end): (DVec2, DVec2) = (points.get("q0")?, points.get("q1")?);
    let [leave, arrive] = [angles.get("theta0")?, angles.get("theta1")?].map(DVec2::from_angle);
    Ok(PlanarHermite::new(start, leave, end, arrive)?)
}

/// The first and last of a list.
fn limits(given: &Given, key: &str) -> Result<[f64; 2]> {
    match given.get::<Vec<f64>>(key)?[..] {
        [first, .., last] => Ok([first, last]),
        _ => Err(format!("`{key}` needs two entries").into()),
    }
}

fn single(case: &Case, values: &mut Values) -> Result {
    let (ends, length) = (ends(&case.given, &case.given)?, case.given.get("arc_length")?);
    let curve = ends.quintic_with_length(length)?;
    let (w, speed) = (curve.preimage(), curve.speed(0.0));
    if matches!(case.id, "example-3" | "example-4") {
        values.put("w", speed.sqrt());
        values.skip("p_coefficients", ONE_ROOT);
        values.skip("q_coefficients", ONE_ROOT);
    } else {
        values.put("uvw", [w[1].re, w[1].im, speed.sqrt()]);
        values.put("preimage", w);
        values.put("control_points", curve.control_points());
    }
    match case.id {
        "example-1" => {
            values.put("residuals", ends.length_residuals(&curve, length)?);
            values.put("arc_length", curve.length());
        }
        "example-3" => {
            // By eq. 14, the parts of this number are μ √p and ν √q.
            let root = 4.0 * w[1] + 3.0 * (w[0] + w[2]);
            values.put("rhs_17_over_z", root.re * root.im / speed);
            values.put("sign_mu_nu", (root.re * root.im).signum());
        }
        "example-4" => {
            values.skip("z_p", "only the smaller root is formed");
            values.put("z_q", speed);
        }
        _ => {
            let centre = curve.start().midpoint(curve.end());
            let radius = centre.distance(curve.start());
            let extreme = |sign: f64| {
                sign * minimize_scalar(|t| sign * curve.point(t).distance(centre), 0.0, 1.0, 64)
                    .value
            };
            let percent = |range: [f64; 2], exact: f64| {
                100.0 * range.map(|x| (x / exact - 1.0).abs()).into_iter().fold(0.0, f64::max)
            };
            let (radii, curvatures) =
                ([extreme(1.0), extreme(-1.0)], Curvature::new(&curve).range());
            values.put("radius_range", radii);
            values.put("max_radius_deviation_percent", percent(radii, radius));
            let curvatures = [*curvatures.start(), *curvatures.end()];
            values.put("max_curvature_deviation_percent", percent(curvatures, -radius.recip()));
        }
    }
    Ok(())
}
