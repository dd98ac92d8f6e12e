//! Algebraic-trigonometric PH curves.

use ph_spatial::{DVec3, PhaseAxis, TrigBasis, TrigBezier, TrigOptions, TrigParameter};

use super::quintic_selection::hermite;
use crate::Result;
use crate::verify::{Case, Values};

pub fn compute(case: &Case, values: &mut Values) -> Result {
    let given = &case.given;
    let data = || hermite(given, ["p0", "p5", "d_start", "d_end"]);
    let paper = TrigOptions::new().axis(PhaseAxis::X).parameter(TrigParameter::Angle);
    match case.construction {
        "ph-quintic-basis-integrals" => {
            let found = TrigBasis::new(0.0)?.integrals();
            values.put("I0_I1_I2_I3", [found.end, found.neighbours, found.opposite, found.middle]);
        }
        "atph-hermite-arc-length-range" => {
            let (data, low, high) =
                (data()?, given.get::<f64>("alpha_min")?, given.get::<f64>("alpha_max")?);
            let lengths =
                |k: u32| data.trig_lengths(paper.shape(low + (high - low) * f64::from(k) / 40.0));
            let mut range = lengths(0)?;
            for k in 1..=40 {
                let (least, greatest) = lengths(k)?.into_inner();
                range = range.start().min(least)..=range.end().max(greatest);
            }
            for (kind, range) in [("ph", data.quintic_lengths()), ("atph", range)] {
                values.put(format!("{kind}_min_arc_length"), *range.start());
                values.put(format!("{kind}_max_arc_length"), *range.end());
            }
        }
        "atph-hermite" => {
            let [start, middle, end] = ["phi0", "phi1", "phi2"].map(|key| given.get::<f64>(key));
            let middle = middle?;
            let options = paper.shape(given.get("alpha")?).angles(start? - middle, end? - middle);
            let points = data()?.trig_with(options)?.control_points();
            (1..5).for_each(|k| values.put(format!("p{k}"), points[k]));
        }
        "atph-reverse-engineering" => {
            let points: [DVec3; 6] = given.get("control_points")?;
            let found = TrigBezier::new(points, given.get("alpha")?)?.recognize(1e-12)?;
            let rebuilt = found.with_start_angle(given.get("phi0")?)?.control_points();
            let errors = (1..6).map(|k| rebuilt[k].distance(points[k]) / points[k].length());
            values.put("relative_errors_p1_to_p5", errors.collect::<Vec<f64>>());
            for name in ["xi_plus", "xi_minus", "admissible_candidates", "correct_candidates"] {
                values.skip(name, "the pre-image is a null vector, so there is no quadratic and no list of candidates");
            }
        }
        _ => {}
    }
    Ok(())
}
