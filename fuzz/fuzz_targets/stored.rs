//! The stored-path reader.
//!
//! A change to a stored file seldom leaves its segments end to end. So only input that starts with
//! `{` is read as it is. Any other is a recipe for a file whose segments meet, at any size.

#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use ph_io::{AnyPath, read_path, write_path};
use ph_spline::{Coefficient, Complex64, PhCurve, PhPath, Preimage, Quaternion, Vector};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = match bytes {
        [] | [b'{', ..] => Ok(bytes.to_vec()),
        [kind, recipe @ ..] if kind % 2 == 0 => compose::<Complex64>(Unstructured::new(recipe)),
        [_, recipe @ ..] => compose::<Quaternion>(Unstructured::new(recipe)),
    };
    let Ok(file) = file else { return };
    if std::env::var_os("PH_FUZZ_SHOW").is_some() {
        eprintln!("{}", String::from_utf8_lossy(&file));
    }
    match read_path(&file) {
        Ok(AnyPath::Planar(path)) => check(&path),
        Ok(AnyPath::Spatial(path)) => check(&path),
        Err(error) => assert!(!error.to_string().contains(char::is_control), "{error:?}"),
    }
});

fn check<P: Preimage>(path: &PhPath<P>)
where
    AnyPath: From<PhPath<P>>,
{
    let text = stored(path);
    let again = read_path(&text).unwrap();
    assert_eq!(again, path.clone().into());
    // The text also tells -0 from 0.
    match again {
        AnyPath::Planar(again) => assert_eq!(stored(&again), text),
        AnyPath::Spatial(again) => assert_eq!(stored(&again), text),
    }

    assert!(path.length() > 0.0 && path.length().is_finite(), "length");
    let bounds = path.bounds();
    assert!(is_finite(bounds.min) && is_finite(bounds.max), "bounds");
    let peak = path.peak_curvature();
    assert!(is_finite(peak.position) && peak.curvature >= 0.0, "{peak:?}");
    for sample in path.evenly(9).chain([path.sample_at(peak.distance)]) {
        assert!(is_finite(sample.position) && !sample.curvature.is_nan(), "{sample:?}");
        assert!((sample.tangent.magnitude() - 1.0).abs() < 1e-6, "{sample:?}");
    }
    for frames in [path.rotation_minimizing_frames(), path.frenet_frames()] {
        for pose in frames.evenly(5) {
            assert!(pose.position.is_finite() && pose.frame.rotation().is_normalized(), "{pose:?}");
        }
    }
    let nearest = path.nearest(bounds.min).unwrap();
    assert!(nearest.separation.is_finite(), "{nearest:?}");
    let nurbs = path.to_nurbs();
    assert!(nurbs.knots().is_sorted() && nurbs.knots().iter().all(|knot| knot.is_finite()));
    assert!(nurbs.control_points().iter().copied().all(is_finite), "control points");
    assert_eq!(nurbs.knots().len(), nurbs.control_points().len() + nurbs.degree() + 1);
}

/// A file whose segments meet. A loop goes out, and comes straight back.
fn compose<P: Preimage>(mut recipe: Unstructured<'_>) -> Result<Vec<u8>> {
    let is_closed: bool = recipe.arbitrary()?;
    let size = number(&mut recipe)?.abs().sqrt();
    let first: P::Vector = coefficient(&mut recipe)?;
    let (mut start, mut last, mut segments) = (first, None::<P>, Vec::new());
    while !recipe.is_empty() && segments.len() < 6 {
        let orders: [u8; 2] = match recipe.int_in_range(0..=7)? {
            choice @ 0..7 => [[0, 0], [0, 0], [0, 0], [0, 1], [1, 1], [0, 2], [2, 2]][choice],
            _ => recipe.arbitrary()?,
        };
        let span = number(&mut recipe)?.abs();
        let mut preimage: Vec<P> = last.filter(|_| orders[1] > 0).into_iter().collect();
        for _ in 0..*recipe.choose(&[1, 2, 3, 3, 4, 5, 9])? {
            preimage.push(coefficient::<P>(&mut recipe)? * size);
        }
        let join = (is_closed || !segments.is_empty()).then_some(orders);
        segments.push(segment(start, span, join, &preimage));
        last = preimage.last().copied();
        start = PhCurve::new(start, preimage).map_or(start, |curve| curve.end());
    }
    if is_closed && let Ok(back) = PhCurve::<P>::line(start, first) {
        segments.push(segment(start, 1.0, Some([0, 0]), back.preimage()));
    }
    let (dimension, end) = (P::Vector::DIMENSION, array(if is_closed { first } else { start }));
    let segments = segments.join(",\n");
    let fields = format!(r#""dimension":{dimension},"closed":{is_closed},"end":{end}"#);
    Ok(format!(r#"{{"format":"ph-path","version":1,{fields},"segments":[{segments}]}}"#).into())
}

fn segment<P: Preimage>(
    start: P::Vector,
    span: f64,
    join: Option<[u8; 2]>,
    preimage: &[P],
) -> String {
    let join = join.map_or("null".into(), |[parametric, geometric]| {
        format!(r#"{{"parametric":{parametric},"geometric":{geometric}}}"#)
    });
    let preimage: Vec<String> = preimage.iter().copied().map(array).collect();
    let (start, preimage) = (array(start), preimage.join(","));
    format!(r#"{{"start":{start},"span":{span:e},"join":{join},"preimage":[{preimage}]}}"#)
}

/// A small whole number, one that is nearly so, a power of ten, an extreme, or any bits at all.
fn number(recipe: &mut Unstructured<'_>) -> Result<f64> {
    Ok(match recipe.int_in_range(0..=16)? {
        whole @ 0..=8 => [1.0, 0.0, 0.0, 0.0, 1.0, -1.0, 2.0, -2.0, 3.0][whole],
        9..=11 => f64::from(recipe.arbitrary::<i8>()?) / 37.0,
        12 => 1.0 + 10_f64.powi(-recipe.int_in_range(0..=16)?),
        13 | 14 => format!("1e{}", recipe.int_in_range(-323..=308)?).parse().unwrap(),
        15 => *recipe.choose(&[f64::MAX, -f64::MAX, 1e290, 1e-290, f64::MIN_POSITIVE, -0.0])?,
        _ => recipe.arbitrary()?,
    })
}

fn coefficient<T: Coefficient>(recipe: &mut Unstructured<'_>) -> Result<T> {
    let numbers = (0..T::DIMENSION).map(|_| number(recipe)).collect::<Result<Vec<f64>>>()?;
    Ok(T::from_components(|index| numbers[index]))
}

/// A quaternion's scalar part is first in memory, and last in the file.
fn array<T: Coefficient>(value: T) -> String {
    let mut numbers: Vec<f64> = (0..T::DIMENSION).map(|index| value.component(index)).collect();
    numbers.rotate_left(usize::from(T::DIMENSION == 4));
    format!("{numbers:?}")
}

fn stored<P: Preimage>(path: &PhPath<P>) -> Vec<u8> {
    let mut bytes = Vec::new();
    write_path(&mut bytes, path).unwrap();
    bytes
}

fn is_finite<V: Vector>(vector: V) -> bool {
    vector.to_spatial().is_finite()
}
