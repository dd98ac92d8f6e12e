//! Spatial quintic Hermite interpolants and their shape measures.

use ph_spatial::{DVec3, Measure, PhaseAxis, QuinticRule, Shape, SpatialHermite, percent_position};

use crate::Result;
use crate::verify::{Case, Given, Values};

const RULES: [(&str, QuinticRule); 4] = [
    ("hl", QuinticRule::Helical),
    ("hc", QuinticRule::HelicalCubic),
    ("bv", QuinticRule::NearestCubic),
    ("cc", QuinticRule::CubicCubic),
];

pub fn compute(case: &Case, values: &mut Values) -> Result {
    let data = hermite(&case.given, ["p_i", "p_f", "d_i", "d_f"])?;
    match case.construction {
        "ph-cubic-test" => {
            let residuals = data.cubic_residuals().ok_or("the end tangents are equal")?;
            values.put("residuals", [residuals.off_plane, residuals.off_ellipse]);
        }
        "quintic-hermite-percent-measures" => percentages(case, &data, values)?,
        other => {
            let curve = data.quintic_by(rule(other.trim_start_matches("quintic-hermite-"))?)?;
            values.put("arc_length", curve.length());
            values.put("frenet_energy", Shape::new(&curve).frenet_energy()?);
            values.put("rmf_energy", curve.bending_energy());
        }
    }
    Ok(())
}

/// The data under the keys of the start, the end and their derivatives.
pub fn hermite(given: &Given, keys: [&str; 4]) -> Result<SpatialHermite> {
    let [start, end, first, last] = keys.map(|key| given.get::<DVec3>(key));
    Ok(SpatialHermite::new(start?, first?, end?, last?)?)
}

fn rule(name: &str) -> Result<QuinticRule> {
    let found = RULES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
    Ok(found.ok_or_else(|| format!("there is no rule `{name}`"))?.1)
}

fn percentages(case: &Case, data: &SpatialHermite, values: &mut Values) -> Result {
    let given = &case.given;
    let family =
        data.quintic_family(given.optional("u")?.map_or(PhaseAxis::X, PhaseAxis::Fixed))?;
    let curve = match given.optional::<String>("criterion")? {
        Some(name) => data.quintic_by(rule(&name)?)?,
        None => family.curve(given.get("alpha")?, given.get("beta")?)?,
    };
    values.put("percent_arc_length", percent_position(curve.length(), data.quintic_lengths()));
    // Elsewhere the greatest energy on the grid depends on the quadrature, and is not compared.
    if case.id.starts_with("table-3-case-1-") {
        let mut energies = family.survey(Measure::BendingEnergy, given.get("grid")?)?;
        for (_, rule) in RULES {
            let energy = data.quintic_by(rule)?.bending_energy();
            energies = energies.start().min(energy)..=energies.end().max(energy);
        }
        values.put("percent_rmf_energy", percent_position(curve.bending_energy(), energies));
    }
    Ok(())
}
