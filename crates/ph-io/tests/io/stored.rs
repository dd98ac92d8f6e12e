use ph_io::{AnyPath, DVec2, DVec3, Error, read_path, write_path};
use ph_spline::{Closure, Continuity, SplineOptions};
use proptest::prelude::*;

use crate::hardening::seeded;

// Every later release must open these files. Never edit them.
const MIXED_DEGREES: &str = include_str!("../data/v1/mixed-degrees.json");
const CUBE_EDGES: &str = include_str!("../data/v1/cube-edges.json");
const CLOSED_SPLINE: &str = include_str!("../data/v1/closed-spline.json");
pub const FIXTURES: [&str; 3] = [MIXED_DEGREES, CUBE_EDGES, CLOSED_SPLINE];

fn read(text: &str) -> Result<AnyPath, Error> {
    read_path(text.as_bytes())
}

pub fn stored(path: &AnyPath) -> String {
    let mut bytes = Vec::new();
    match path {
        AnyPath::Planar(path) => write_path(&mut bytes, path).unwrap(),
        AnyPath::Spatial(path) => write_path(&mut bytes, path).unwrap(),
    }
    String::from_utf8(bytes).unwrap()
}

#[test]
fn version_1_with_mixed_degrees_opens() {
    let Ok(AnyPath::Planar(path)) = read(MIXED_DEGREES) else { panic!("not planar") };
    assert_eq!(path.segments().map(|curve| curve.degree()).collect::<Vec<_>>(), [1, 3, 1]);
    assert_eq!(path.spans(), [1.0, 1.0, 0.5]);
    let joins = [None, Some(Continuity::C1), Some(Continuity::CORNER)];
    assert_eq!([0, 1, 2].map(|index| path.continuity(index)), joins);
    // The cubic's speed is 9 (1 + t²), so it is 12 long.
    assert!((path.length() - 23.0).abs() < 1e-14);
    assert!(path.point_at(22.0).distance(DVec2::new(15.0, 8.0)) < 1e-14);
}

#[test]
fn version_1_holds_quaternions_with_the_scalar_last() {
    let Ok(AnyPath::Spatial(path)) = read(CUBE_EDGES) else { panic!("not spatial") };
    assert!(path.is_closed());
    assert_eq!(path.length(), 12.0);
    let (x, y, z) = (DVec3::X, DVec3::Y, DVec3::Z);
    for (edge, direction) in [x, y, z, -x, -y, -z].into_iter().enumerate() {
        assert!(path.tangent_at(2.0 * edge as f64 + 1.0).distance(direction) < 1e-15);
    }
}

#[test]
fn version_1_spline_opens() {
    let Ok(AnyPath::Spatial(path)) = read(CLOSED_SPLINE) else { panic!("not spatial") };
    assert_eq!(path.vertices()[3], DVec3::new(3.0, 8.0, 3.0));
    assert!((0..5).all(|index| path.continuity(index) == Some(Continuity::C2)));
    // By Gauss-Legendre quadrature of the stored pre-images, in numpy.
    assert!((path.length() - 27.503740697300444).abs() < 1e-13);
}

#[test]
fn version_1_is_written_as_it_was() {
    for fixture in FIXTURES {
        assert!(stored(&read(fixture).unwrap()).lines().eq(fixture.lines()));
    }
}

#[test]
fn a_file_rewritten_by_a_json_tool_opens() {
    for fixture in FIXTURES {
        let sorted: serde_json::Value = serde_json::from_str(fixture).unwrap();
        assert_eq!(read(&format!("\u{feff}\n{sorted:#}")).unwrap(), read(fixture).unwrap());
    }
}

#[test]
fn every_truncation_is_reported_as_one() {
    for end in 1..CLOSED_SPLINE.trim_end().len() {
        let result = read(&CLOSED_SPLINE[..end]);
        assert!(matches!(result, Err(Error::Truncated { .. })), "at {end}: {result:?}");
    }
}

#[test]
fn a_newer_version_is_refused_whatever_it_holds() {
    let newer = r#"{"dimension":"four","pieces":{},"format":"ph-path","version":2}"#;
    assert_eq!(read(newer), Err(Error::NewerVersion { version: 2 }));
}

#[test]
fn inconsistent_contents_are_named() {
    let (smooth, corner) =
        (r#"{"parametric":1,"geometric":1}"#, r#"{"parametric":0,"geometric":0}"#);
    for (fixture, old, new, expected) in [
        (MIXED_DEGREES, "ph-path", "other", "not a stored path"),
        (MIXED_DEGREES, r#""version":1"#, r#""version":0"#, "\"version\" must be"),
        (MIXED_DEGREES, r#""dimension":2"#, r#""dimension":4"#, "must be 2 or 3"),
        (MIXED_DEGREES, r#""dimension":2"#, r#""dimension":3"#, "expected 3 numbers at line 2"),
        (MIXED_DEGREES, r#""closed":false,"#, "", "missing field `closed`"),
        (MIXED_DEGREES, "span", "width", "unknown field `width`"),
        (MIXED_DEGREES, "span", "a\\n\\u001b", "unknown field `a\u{fffd}\u{fffd}`"),
        (MIXED_DEGREES, "false", "true", "segment 2 ends"),
        (MIXED_DEGREES, "[9.0,0.0]", "[9.0,0.1]", "segment 0 ends"),
        (MIXED_DEGREES, "[15.0,7.0]", "[15.0,7.1]", "segment 2 ends"),
        (MIXED_DEGREES, "0.5", "-0.5", "span must be positive"),
        (MIXED_DEGREES, "0.5", "1.7976931348623157e308", "sum of the spans"),
        (MIXED_DEGREES, "0.5", "1e999", "out of range"),
        (MIXED_DEGREES, "[[1.0,-1.0]]", "[]", "segment 2: a curve needs"),
        (MIXED_DEGREES, "[[1.0,-1.0]]", "[[0,0]]", "segment 2: the curve's length"),
        (MIXED_DEGREES, corner, smooth, "segment 2 is declared to start with C1"),
        (MIXED_DEGREES, smooth, "null", "segment 1: its \"join\" is missing"),
        (MIXED_DEGREES, r#""parametric":1"#, r#""parametric":2"#, "segment 1: the parametric"),
        (MIXED_DEGREES, "null", corner, "segment 0 must have"),
        (CUBE_EDGES, corner, "null", "segment 0 must have"),
        (CUBE_EDGES, r#""end":[0.0"#, r#""end":[1.0"#, "\"end\" of a closed path"),
    ] {
        let message = read(&fixture.replacen(old, new, 1)).expect_err(expected).to_string();
        assert!(message.contains(expected), "{message:?} lacks {expected:?}");
    }
}

#[test]
fn a_subnormal_coefficient_gives_a_unit_tangent() {
    let text = r#"{"format":"ph-path","version":1,"dimension":2,"closed":false,"segments":[
        {"start":[0,0],"span":1,"join":null,"preimage":[[3e-323,3e-323],[3,0]]}],"end":[3,0]}"#;
    let path = read(text).unwrap().into_planar().unwrap();
    assert!(path.tangent_at(0.0).distance(DVec2::Y) < 1e-15);
}

/// Steps whose sizes differ by up to 1e8, some of them along an axis or straight back.
pub fn steps() -> impl Strategy<Value = Vec<DVec3>> {
    let component = || prop_oneof![-1.0..1.0, Just(0.0), Just(1.0), Just(-1.0)];
    let step = ([component(), component(), component()], prop_oneof![Just(0), -8..=0]);
    prop::collection::vec(
        step.prop_map(|(step, size)| DVec3::from(step) * 10_f64.powi(size)),
        2..12,
    )
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn every_spline_reads_back_bit_for_bit(
        steps in steps(),
        scale in prop_oneof![Just(0), -150..=150],
        offset in prop_oneof![Just(0.0), Just(5.3e6)],
        closure in prop_oneof![Just(Closure::Open), Just(Closure::Closed)],
    ) {
        let spatial: Vec<DVec3> = steps.iter().scan(DVec3::splat(offset), |at, &step| {
            *at += step;
            Some(*at * 10_f64.powi(scale))
        }).collect();
        let planar: Vec<DVec2> = spatial.iter().map(|point| point.truncate()).collect();
        for fitted in [
            SplineOptions::new().closure(closure).fit(&planar).map(|fit| AnyPath::from(fit.path)),
            SplineOptions::new().closure(closure).fit(&spatial).map(|fit| AnyPath::from(fit.path)),
        ] {
            if matches!(fitted, Err(ph_spline::Error::TooFewPoints { .. })) {
                continue;
            }
            let path = fitted?;
            let text = stored(&path);
            let again = read(&text)?;
            // The text also tells -0 from 0.
            prop_assert_eq!(stored(&again), text);
            prop_assert_eq!(again, path);
        }
    }
}
