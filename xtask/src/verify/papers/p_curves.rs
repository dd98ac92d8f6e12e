//! Interpolation by P curves, in chapter 7 of the thesis.

use ph_spatial::{DVec3, PCurve, PhaseAxis, QuarticOptions, SexticOptions};

use super::quintic_selection::hermite;
use crate::Result;
use crate::verify::{Case, Values};

pub fn compute(case: &Case, values: &mut Values) -> Result {
    let given = &case.given;
    let mut polygons: Vec<Vec<DVec3>> = Vec::new();
    match case.construction {
        "p-sextic-hermite" => {
            let data = hermite(given, ["p_i", "p_f", "d_i", "d_f"])?;
            let options = SexticOptions::new()
                .axis(PhaseAxis::X)
                .twists(given.get("mu_i")?, given.get("mu_f")?);
            for angle in given.get::<Vec<f64>>("delta_phi")? {
                polygons.push(PCurve::sextic_with(&data, options.angle(angle))?.control_points());
            }
            values.put("control_points_per_delta_phi", polygons);
        }
        "p-quartic-three-points" => {
            let [start, middle, end]: [DVec3; 3] =
                [given.get("p_i")?, given.get("p_m")?, given.get("p_f")?];
            let start_angle: f64 = given.get("phi_i")?;
            for [middle_angle, difference] in given.get::<Vec<[f64; 2]>>("phi_m_and_delta_phi")? {
                let options = QuarticOptions::new()
                    .axis(PhaseAxis::X)
                    .angles(middle_angle - start_angle, difference);
                polygons.push(PCurve::quartic_with(start, middle, end, options)?.control_points());
            }
            values.put("control_points_per_pair", polygons);
        }
        _ => {}
    }
    Ok(())
}
