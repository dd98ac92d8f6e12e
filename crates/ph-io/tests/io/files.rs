//! From the name of a file to a path.

use std::io::ErrorKind;

use ph_io::{AnyPoints, Closure, DVec3, Error, Input, ReadOptions, SplineError, read_file};

fn open(name: &str) -> Result<Input, Error> {
    read_file(format!("{}/tests/data/{name}", env!("CARGO_MANIFEST_DIR")), &ReadOptions::new())
}

#[test]
fn points_are_fitted_with_the_closure_asked_for() {
    let input = open("track.csv").unwrap();
    assert_eq!(input.clone().into_points(), Ok(crate::points::clean()));
    for (closure, segments) in [(Closure::Open, 2), (Closure::Closed, 3)] {
        let path = input.clone().into_path(closure).unwrap();
        assert_eq!(path.clone().into_spatial().vertices()[1], DVec3::new(1.5, 2.25, 0.0));
        assert_eq!(path.into_planar().unwrap().segment_count(), segments);
    }
}

#[test]
fn a_stored_path_stays_as_it_is() {
    let input = open("v1/cube-edges.json").unwrap();
    assert_eq!(input.clone().into_points(), Err(Error::NotPoints));
    let path = input.into_path(Closure::Open).unwrap();
    assert_eq!(path.clone().into_planar(), Err(Error::NotPlanar));
    assert!(path.into_spatial().is_closed());
}

#[test]
fn each_failure_on_the_way_has_its_own_error() {
    assert!(matches!(open("absent.csv"), Err(Error::Io { kind: ErrorKind::NotFound, .. })));
    let input = ph_io::read_from(&b"1 2 3\n1 2 3\n"[..], &ReadOptions::new()).unwrap();
    assert_eq!(input.clone().into_points().and_then(AnyPoints::into_planar), Err(Error::NotPlanar));
    let fitted = input.into_path(Closure::Open);
    assert!(matches!(fitted, Err(Error::Fit(SplineError::TooFewPoints { .. }))));
}

/// The file is one hole, which takes no room on the disk.
#[cfg(target_os = "linux")]
#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let name = concat!(env!("CARGO_TARGET_TMPDIR"), "/large.csv");
    std::fs::File::create(name).unwrap().set_len(ph_io::MAX_FILE_BYTES + 1).unwrap();
    let result = read_file(name, &ReadOptions::new());
    std::fs::remove_file(name).unwrap();
    assert_eq!(result, Err(Error::TooLarge));
}

#[test]
fn the_types_cross_threads() {
    fn shared<T: Clone + std::fmt::Debug + PartialEq + Send + Sync>() {}
    shared::<(Input, Error, ReadOptions, ph_io::Plot)>();
}
