//! The families of double PH septics, in section 3 of Knez and Praprotnik.

use ph_dph::{DVec3, DphCurve, Family, HopfPair, Parameters, Root, Shape};

use crate::Result;
use crate::verify::{Case, Given, Values};

pub fn compute(case: &Case, values: &mut Values) -> Result {
    let given = &case.given;
    match case.construction {
        "dph7-from-end-coefficients" => construct(case, values)?,
        "dph7-class1-real-zero" => {
            let member =
                Parameters::class1_with_real_zero(Root::First, given.get("v0")?, given.get("xi")?)?;
            if let Parameters::Class1 { v2, .. } = member {
                values.put("v2", v2);
            }
        }
        _ => {}
    }
    Ok(())
}

pub fn family(given: &Given) -> Result<Family> {
    let kind: String = given.get("type")?;
    let root = if kind == "1" { Root::First } else { Root::Second };
    Ok(match (given.get::<u32>("class")?, given.optional::<u32>("case")?, kind.as_str()) {
        (1, Some(1), _) => Family::Class1(root),
        (1, _, _) => Family::Class1Case2(root),
        (2, _, "a") => Family::Class2Case2A,
        (2, _, "b") => Family::Class2Case2B,
        (2, _, _) => Family::Class2(root),
        _ => Family::Class3(root),
    })
}

fn parameters(given: &Given) -> Result<Parameters> {
    let zeta = |index: u32| given.get::<f64>(&format!("zeta{index}"));
    let matrix = || -> Result<_> { Ok([[zeta(1)?, zeta(2)?], [zeta(3)?, zeta(4)?]]) };
    let v = || given.get("v");
    Ok(match family(given)? {
        Family::Class1(root) => {
            Parameters::Class1 { root, v0: given.get("v0")?, v2: given.get("v2")? }
        }
        Family::Class1Case2(root) => Parameters::Class1Case2 { root, v: v()? },
        Family::Class2(root) => {
            Parameters::Class2 { root, v: v()?, zeta0: zeta(0)?, zeta2: zeta(2)? }
        }
        Family::Class2Case2A => Parameters::Class2Case2A { v: v()?, zeta: given.get("zeta")? },
        Family::Class2Case2B => Parameters::Class2Case2B { v: v()? },
        Family::Class3(Root::First) => {
            Parameters::Class3Type1 { theta: given.get("theta")?, zeta: matrix()? }
        }
        Family::Class3(Root::Second) => Parameters::Class3Type2 { zeta: matrix()? },
    })
}

fn construct(case: &Case, values: &mut Values) -> Result {
    let given = &case.given;
    let first = HopfPair::new(given.get("a0")?, given.get("b0")?);
    let last = HopfPair::new(given.get("a3")?, given.get("b3")?);
    let parameters = parameters(given)?;
    let septic = DphCurve::septic(DVec3::ZERO, first, last, parameters)?;
    let curve = septic.curve();
    for index in [1, 2] {
        let pair = HopfPair::from(curve.preimage()[index]);
        values.put(format!("a{index}"), pair.alpha);
        values.put(format!("b{index}"), pair.beta);
    }
    values.put("is_helical", Shape::new(curve).helix(1e-10).is_some());
    if case.id.starts_with("example-3.2") {
        let factors = septic.factors();
        let product = &(&factors.complex * &factors.complex) * &factors.real;
        values.put("d", parameters.divisor()?);
        // At the start, h w² is 3 c m₂₁.
        values.put("c", product.evaluate(0.0) / (3.0 * parameters.matrix()?[1][0]));
        values.put("q_w2_power_coefficients", product.to_power());
    } else if !case.id.contains("case2") && !case.id.ends_with("zero") {
        for (index, leg) in curve.hodograph().coefficients().iter().enumerate() {
            values.put(format!("h{index}"), leg);
        }
        values.put("sigma_power_coefficients", curve.speed_polynomial().to_power());
        let half = &septic.omega_polynomial() * 0.5;
        values.put("cross_norm_over_2sigma_power_coefficients", half.to_power());
    }
    Ok(())
}
