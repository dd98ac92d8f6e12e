//! What must hold of every drawing that is read.

use ph_io::{AnyDrawing, Drawing, Error, Preimage, read_drawing, write_drawing};
use ph_spline::Coefficient;

pub fn check(read: Result<AnyDrawing, Error>) {
    match read {
        Ok(AnyDrawing::Planar(drawing)) => check_paths(&drawing),
        Ok(AnyDrawing::Spatial(drawing)) => check_paths(&drawing),
        Err(error) => assert!(!error.to_string().contains(char::is_control), "{error:?}"),
    }
}

fn check_paths<P: Preimage>(drawing: &Drawing<P>)
where
    AnyDrawing: From<Drawing<P>>,
{
    let mut stored = Vec::new();
    write_drawing(&mut stored, drawing).unwrap();
    let again = read_drawing(&stored).unwrap();
    assert!(drawing.paths().is_empty() || again == drawing.clone().into(), "it reads back changed");
    for path in drawing.paths() {
        assert!(path.length() > 0.0 && path.length().is_finite(), "length");
        assert!(path.evenly(5).all(|sample| sample.position.is_finite()), "samples");
    }
}
