//! Double PH curves against cross products of their Bézier form, which knows nothing of the factors.

mod classification;
mod frames;
mod hardening;
mod helices;
mod interpolation;
mod septics;

use ph_bezier::Coefficient;
use ph_dph::*;
use proptest::prelude::*;

const SAMPLES: [f64; 6] = [0.0, 0.13, 0.37, 0.5, 0.81, 1.0];
const ROOTS: [Root; 2] = [Root::First, Root::Second];

fn seeded() -> ProptestConfig {
    ph_testing::seeded(16)
}

/// The usual number of cases over `cost`.
fn config(cost: u32) -> ProptestConfig {
    ProptestConfig { cases: seeded().cases / cost, ..seeded() }
}

fn real() -> impl Strategy<Value = f64> {
    (0.2..2.0, any::<bool>()).prop_map(|(x, negative): (f64, _)| if negative { -x } else { x })
}

fn complex() -> impl Strategy<Value = Complex64> {
    (real(), real()).prop_map(|(re, im)| Complex64::new(re, im))
}

fn quaternion() -> impl Strategy<Value = Quaternion> {
    (complex(), complex()).prop_map(|(a, b)| HopfPair::new(a, b).into())
}

fn polynomial<S: Strategy<Value: Coefficient>>(
    coefficient: S,
    degrees: std::ops::RangeInclusive<usize>,
) -> impl Strategy<Value = Bernstein<S::Value>> {
    prop::collection::vec(coefficient, degrees.start() + 1..=degrees.end() + 1)
        .prop_map(Bernstein::new)
}

/// A member of `family` made of five numbers.
fn member(family: Family, [a, b, c, d, e]: [f64; 5]) -> Parameters {
    let v = Complex64::new(a, b);
    match family {
        Family::Class1(root) => Parameters::Class1 { root, v0: v, v2: Complex64::new(c, d) },
        Family::Class1Case2(root) => Parameters::Class1Case2 { root, v },
        Family::Class2(root) => Parameters::Class2 { root, v, zeta0: c, zeta2: d },
        Family::Class2Case2A => Parameters::Class2Case2A { v, zeta: c },
        Family::Class2Case2B => Parameters::Class2Case2B { v },
        Family::Class3(Root::First) => {
            let zeta = if a * d > b * c { [[a, b], [c, d]] } else { [[b, a], [d, c]] };
            Parameters::Class3Type1 { theta: e, zeta }
        }
        Family::Class3(Root::Second) => Parameters::Class3Type2 { zeta: [[a, b], [c, d]] },
    }
}

/// A curve of each family.
fn septics() -> impl Strategy<Value = Vec<(Parameters, DphCurve)>> {
    (quaternion(), quaternion(), prop::array::uniform5(real())).prop_map(
        |(first, last, numbers)| {
            let build = |family| {
                let member = member(family, numbers);
                (member, DphCurve::septic([1.0, 2.0, 3.0], first, last, member).unwrap())
            };
            Family::ALL.map(build).to_vec()
        },
    )
}

fn is_helical(family: Family) -> bool {
    use {Family::*, Root::Second};
    matches!(family, Class1(Second) | Class1Case2(Second) | Class2(Second) | Class3(Second))
}

#[track_caller]
fn assert_near<T: Coefficient>(actual: T, expected: T, tolerance: f64) {
    assert!((actual - expected).magnitude() <= tolerance, "{actual:?} is not {expected:?}");
}

#[track_caller]
fn assert_same<T: Coefficient>(actual: &Bernstein<T>, expected: &Bernstein<T>, tolerance: f64) {
    let gap = (actual - expected).max_magnitude();
    assert!(gap <= tolerance * expected.max_magnitude(), "{actual:?} is not {expected:?}");
}

/// The first three derivatives, from the legs of the control polygon.
fn derivatives(curve: &SpatialCurve, t: f64) -> [DVec3; 3] {
    let first = curve.hodograph();
    let second = first.derivative();
    [first.evaluate(t), second.evaluate(t), second.derivative().evaluate(t)]
}

/// `α β′ − α′ β`, by its definition.
fn wronskian(curve: &SpatialCurve) -> Bernstein<Complex64> {
    let preimage = curve.preimage_polynomial();
    let alpha = preimage.map(|c| HopfPair::from(c).alpha);
    let beta = preimage.map(|c| HopfPair::from(c).beta);
    &(&alpha * &beta.derivative()) - &(&alpha.derivative() * &beta)
}

#[track_caller]
fn assert_double(double: &DphCurve) {
    let (curve, Factors { real, complex, .. }) = (double.curve(), double.factors());
    assert_same(&(&(complex * complex) * real), &wronskian(curve), 1e-9);
    let (omega, size) = (double.omega_polynomial(), curve.hodograph().max_magnitude());
    for t in SAMPLES {
        let [first, second, _] = derivatives(curve, t);
        let expected = first.cross(second).length();
        assert_near(first.length() * omega.evaluate(t).abs(), expected, 1e-9 * size * size);
    }
}
