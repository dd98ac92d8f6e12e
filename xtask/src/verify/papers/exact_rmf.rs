//! The exact rotation-minimizing frame of a quintic.

use ph_frames::{Bernstein, Complex64, DVec3, ErfTwist, Quaternion, SpatialCurve, TorsionSplit};

use crate::Result;
use crate::verify::{Case, Values};

pub fn compute(case: &Case, values: &mut Values) -> Result {
    let preimage: Vec<Quaternion> = case.given.get("preimage")?;
    let curve = SpatialCurve::new(case.given.get::<DVec3>("start")?, preimage)?;
    let split = TorsionSplit::new(&curve)?;
    values.put("triple_product", descending(&split.triple_product));
    values.put("sigma", descending(&split.speed));
    values.put("rho", descending(&split.rho));
    values.put("a", descending(&split.a));
    values.put("b", descending(&split.b));

    let mut poles = ErfTwist::new(&curve)?.poles().ok_or("the closed form was not kept")?;
    poles.sort_by(|a, b| a.location.re.total_cmp(&b.location.re));
    for (pole, number) in poles.iter().zip(1..) {
        values.put(format!("z{number}"), pole.location);
        values.put(format!("c{number}"), pole.residue);
    }

    let at = |polynomial: &Bernstein<f64>, z: Complex64| {
        descending(polynomial).into_iter().fold(Complex64::ZERO, |sum, term| sum * z + term)
    };
    let roots = split.rho.map(Complex64::from).complex_roots();
    for (root, number) in roots.into_iter().filter(|root| root.im > 0.0).zip(1..) {
        values.put(format!("w{number}"), root);
        values.put(format!("d{number}"), at(&split.b, root) / at(&split.rho.derivative(), root));
    }
    Ok(())
}

fn descending(polynomial: &Bernstein<f64>) -> Vec<f64> {
    polynomial.to_power().into_iter().rev().collect()
}
