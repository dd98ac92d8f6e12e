use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::*;

const ENDS: EndCurvatures = EndCurvatures { start: 0.5, end: 0.5 };

/// Example 5.1 of Knez and Praprotnik, turned and scaled by `factor`.
fn example(factor: Quaternion) -> EndFrames {
    let frame = |a: [f64; 3], b: [f64; 3]| {
        Frame::new(factor.transform(a.into()), factor.transform(b.into())).unwrap()
    };
    let first = frame([23.0, 24.0, 36.0], [24.0, -41.0, 12.0]);
    let last = frame([3.0, 0.0, -4.0], [16.0, -15.0, 12.0]);
    EndFrames::new(DVec3::ZERO, first, factor.transform(2.0 * DVec3::X), last).unwrap()
}

/// Solves for the data that `source` has, and checks every solution against them.
fn solve_for(source: &SpatialCurve, family: Family) -> Vec<Interpolant> {
    let frames = |curve| RationalFrame::euler_rodrigues(curve).unwrap();
    let (erf, length) = (frames(source), source.length());
    let data = EndFrames::new(source.start(), erf.frame(0.0), source.end(), erf.frame(1.0));
    let data = data.unwrap();
    let ends = EndCurvatures { start: source.curvature(0.0), end: source.curvature(1.0) };
    let (found, bends): (_, &[f64]) = match family {
        Family::Class3(Root::Second) => {
            (data.helices(ends, source.curvature(0.5)), &[0.0, 0.5, 1.0])
        }
        _ if family.parameter_count() == 2 => (data.with_length(family, length), &[]),
        _ => (data.with_length_and_curvatures(family, length, ends), &[0.0, 1.0]),
    };
    let found = found.unwrap();
    assert!(found.is_sorted_by_key(|solution| solution.cost));
    for solution in &found {
        let (curve, bezier) = (solution.curve.curve(), solution.curve.curve().to_bezier());
        assert_eq!(solution.parameters.family(), family);
        assert_near(bezier.point(1.0), source.end(), 1e-9 * length);
        let measured =
            ph_numerics::integrate(|t| bezier.derivative(t).length(), 0.0, 1.0, 0.0, 1e-11);
        assert_near(measured.value, length, 1e-8 * length);
        for t in [0.0, 1.0] {
            let frame = RationalFrame::euler_rodrigues(curve).unwrap().frame(t);
            assert_near(frame.tangent(), erf.frame(t).tangent(), 1e-12);
            assert_near(frame.normal(), erf.frame(t).normal(), 1e-12);
        }
        for &t in bends {
            let wanted = source.curvature(t);
            assert_near(curve.curvature(t), wanted, 1e-9 * (wanted + 1.0 / length));
        }
    }
    found
}

fn holds(found: &[Interpolant], source: &SpatialCurve) -> bool {
    let gap = |other: &SpatialCurve| (&other.hodograph() - &source.hodograph()).max_magnitude();
    found.iter().any(|solution| gap(solution.curve.curve()) < 1e-5 * source.length())
}

/// The search is not proved complete, so this bounds the share that it misses.
#[test]
fn measured_curves_are_found_again() {
    let mut runner = TestRunner::new(config(32));
    let (mut tried, mut missed) = (0, Vec::new());
    for _ in 0..runner.config().cases {
        for (member, source) in septics().new_tree(&mut runner).unwrap().current() {
            if member.family() != Family::Class2Case2A {
                tried += 1;
                if !holds(&solve_for(source.curve(), member.family()), source.curve()) {
                    missed.push(member);
                }
            }
        }
    }
    println!("missed {} of {tried}", missed.len());
    assert!(100 * missed.len() <= tried, "{missed:?}");
}

#[test]
fn a_flat_end_is_met() {
    let (v, last) = (Complex64::new(1.0, 1.0), Quaternion::from_wxyz(1.0, 3.0, 2.0, 4.0));
    for member in [
        Parameters::Class1 { root: Root::First, v0: Complex64::ZERO, v2: v },
        Parameters::Class2 { root: Root::First, v, zeta0: 0.0, zeta2: 4.0 },
        Parameters::Class2 { root: Root::Second, v, zeta0: 0.0, zeta2: 0.0 },
        Parameters::Class3Type1 { theta: 1.0, zeta: [[1.0, 0.0], [0.0, 0.5]] },
        Parameters::Class3Type2 { zeta: [[2.0, 1.5], [0.0, 0.5]] },
    ] {
        let source = DphCurve::septic(DVec3::ZERO, Quaternion::ONE, last, member).unwrap();
        assert!(holds(&solve_for(source.curve(), member.family()), source.curve()), "{member:?}");
    }
}

#[test]
fn the_answer_is_repeatable_and_commutes_with_a_similarity() {
    let factor = Quaternion::from_wxyz(3e20, -1e20, 2e20, 5e20);
    let (family, scale) = (Family::Class2(Root::First), factor.dot(factor));
    let solve = |factor, scale: f64| {
        let ends = EndCurvatures { start: 0.5 / scale, end: 0.5 / scale };
        example(factor).with_length_and_curvatures(family, 2.5 * scale, ends).unwrap()
    };
    let (plain, moved) = (solve(Quaternion::ONE, 1.0), solve(factor, scale));
    assert_eq!(plain, solve(Quaternion::ONE, 1.0));
    assert!(plain.len() > 1 && plain.len() == moved.len());
    for (a, b) in plain.iter().zip(&moved) {
        let expected = a.curve.curve().hodograph().map(|leg| factor.transform(leg));
        assert_same(&b.curve.curve().hodograph(), &expected, 1e-8);
    }
}

#[test]
fn solutions_can_be_ranked_by_peak_curvature() {
    let search = SearchOptions::new().ranking(Ranking::PeakCurvature);
    let found = example(Quaternion::ONE).with_search(search).with_length(Family::Class2Case2B, 2.5);
    let peak = |solution: &Interpolant| {
        (0..=4000).map(|k| solution.curve.curvature(f64::from(k) / 4000.0)).fold(0.0, f64::max)
    };
    let found = found.unwrap();
    assert!(found.len() == 4 && found.is_sorted_by_key(peak));
    assert_near(found[0].cost, peak(&found[0]), 1e-3 * found[0].cost);
}

#[test]
fn no_solution_is_an_empty_list_and_bad_data_an_error() {
    let (data, small) = (example(Quaternion::ONE), Family::Class1Case2(Root::First));
    assert_eq!(data.with_length(small, 2.5), Ok(vec![]));
    assert_eq!(data.with_length(small, 2.0), Ok(vec![]));
    assert_eq!(data.with_length(small, 1.0), Err(Error::TooShort { length: 1.0, chord: 2.0 }));
    let wrong = data.with_length_and_curvatures(small, 2.5, ENDS);
    assert_eq!(wrong, Err(Error::WrongFamily { family: small, parameters: 2, needed: 4 }));
    let forced = data.with_length_and_curvatures(Family::Class3(Root::Second), 2.5, ENDS);
    assert!(matches!(forced, Err(Error::ForcedLength { length }) if (length - 7.6).abs() < 1e-12));
    assert!(matches!(
        data.helices(ENDS, -1.0),
        Err(Error::Argument(InvalidArgument { requirement: Requirement::Range { .. }, .. }))
    ));

    let from_origin = |frame| EndFrames::new(DVec3::ZERO, Frame::IDENTITY, [1.0, 1.0, 0.0], frame);
    let rolled = from_origin(Frame::IDENTITY.turned(1.0));
    assert!(matches!(rolled, Err(Error::ParallelTangents { .. })));
    let level = from_origin(Frame::level(DVec3::Y).unwrap()).unwrap();
    assert_eq!(level.helices(ENDS, 1.0), Err(Error::Untwisted));
}
