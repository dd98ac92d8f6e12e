//! The generalized stereographic projection, and a pre-image from a hodograph.

use std::f64::consts::SQRT_2;

use ph_bezier::Coefficient;
use ph_spatial::{
    Bernstein, Complex64, DVec3, Quaternion, SpatialCurve, from_projective, recognize,
    to_projective,
};

use crate::Result;
use crate::verify::{Case, Values};

pub fn compute(case: &Case, values: &mut Values) -> Result {
    match case.construction {
        "stereographic-projection" => {
            let p: [[f64; 3]; 4] = case.given.get("p")?;
            let preimage =
                Bernstein::from_power((0..3).map(|k| from_projective(p.map(|row| row[k]))));
            let curve = SpatialCurve::new(DVec3::ZERO, preimage.coefficients())?;
            let [x, y, z] = [0, 1, 2].map(|axis| curve.hodograph().map(|leg| leg[axis]));
            values.put("x", [curve.speed_polynomial(), z, y, x].map(|row| row.to_power()));
        }
        "hodograph-inversion" => invert(case.given.get("x")?, values)?,
        _ => {}
    }
    Ok(())
}

fn invert([_, z, y, x]: [[f64; 5]; 4], values: &mut Values) -> Result {
    let hodograph = Bernstein::from_power((0..5).map(|k| DVec3::new(x[k], y[k], z[k])));
    let curve = recognize(hodograph.antiderivative().coefficients().iter().copied(), 1e-13)?;
    // The reference fixes the phase by making the leading coefficient of φ positive.
    let leading = *curve.preimage_polynomial().to_power().last().ok_or("no pre-image")?;
    let gauge = ph_spatial::Preimage::gauge_towards(leading, Quaternion::I);
    let preimage = curve.preimage_polynomial().map(|c| c * gauge);
    let p = [0, 1, 2, 3].map(|k| preimage.map(|c| to_projective(c)[k]));
    let joined =
        |re: usize, im: usize| p[re].zip_with(&p[im], |re, im| Complex64::new(re, im) * SQRT_2);
    let (phi, psi) = (joined(1, 2), joined(0, 3));
    let roots = |polynomial: Bernstein<Complex64>| {
        let mut roots = polynomial.complex_roots();
        roots.sort_by(|a, b| a.im.total_cmp(&b.im));
        roots
    };
    values.put("roots_of_x1_plus_i_x2", roots(&phi * &psi));
    values.put("roots_of_x0_plus_x3", roots(phi.product(&phi, |a, b| a.dot(b).into())));
    values.put("phi", phi.to_power());
    values.put("psi", psi.to_power());
    values.put("p", p.map(|row| row.to_power()));
    Ok(())
}
