//! Directed frames on a circle and a circular helix.

use std::f64::consts::{FRAC_PI_2, TAU};

use ph_frames::{DVec3, DirectedFrenet, Rmdf, SmoothCurve};

use crate::Result;
use crate::verify::{Case, Values};

/// One turn of `(radius cos θ, radius sin θ, height + climb θ)`, with `θ = 2π t`.
#[derive(Clone, Copy)]
struct Helix {
    radius: f64,
    height: f64,
    climb: f64,
}

impl SmoothCurve for Helix {
    fn spatial_derivative(&self, order: usize, t: f64) -> DVec3 {
        let (sin, cos) = (TAU * t + FRAC_PI_2 * order as f64).sin_cos();
        let z = [self.height + self.climb * TAU * t, self.climb, 0.0, 0.0][order];
        DVec3::new(self.radius * cos, self.radius * sin, z) * TAU.powi(order as i32)
    }
}

pub fn compute(case: &Case, values: &mut Values) -> Result {
    let given = &case.given;
    let is_circle = case.construction == "directed-frame-circle";
    if !is_circle && case.construction != "directed-frame-helix" {
        return Ok(());
    }
    let [height, climb] = [given.optional("h")?, given.optional("k")?].map(|x| x.unwrap_or(0.0));
    let helix = Helix { radius: given.get("a")?, height, climb };
    let t = given.get::<f64>("theta")? / TAU;
    let frenet = DirectedFrenet::new(&helix, DVec3::ZERO)?;
    let frame_at = |t: f64| frenet.frame(t).ok_or("the motion is radial");
    let rmdf = Rmdf::new(&helix, DVec3::ZERO, frame_at(0.0)?.normal())?;

    let frame = frame_at(t)?;
    values.put("frenet_directed_frame", [frame.tangent(), frame.normal(), frame.binormal()]);
    let torsion = frenet.polar_torsion(t).ok_or("no torsion")?;
    // Polar curvature and torsion are per unit of the parameter, and the thesis's is θ.
    let polar = [frenet.polar_distance(t), frenet.polar_curvature(t) / TAU, torsion / TAU];
    values.put("polar_distance_curvature_torsion", polar);

    // Small steps keep count of whole turns.
    let turn_to = |end: f64| -> Result<f64> {
        (1..=16)
            .map(|k| end * f64::from(k) / 16.0)
            .try_fold(0.0, |turn, t| Ok(turn + frame_at(t)?.turned(turn).twist_to(rmdf.frame(t))))
    };
    if is_circle {
        let darboux = frenet.polar_darboux_vector(t).ok_or("no Darboux vector")?;
        let least = rmdf.angular_velocity(t).length() / helix.spatial_derivative(1, t).length();
        values.put("angular_speed_frenet_and_rmdf", [darboux.length(), least]);
        values.put("psi_full_turn", turn_to(1.0)?);
    } else {
        values.put("psi", turn_to(t)?);
    }
    Ok(())
}
