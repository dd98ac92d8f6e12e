//! What kind of curve a given one is.

use ph_bezier::{Bernstein, Complex64, SpatialCurve};
use ph_numerics::check_not_negative;
use ph_spatial::{Helix, Shape};

use crate::factors::square_root;
use crate::{Error, Factors, Parameters, factorize};

/// The narrowest kind that a PH curve belongs to. All but the last are double PH.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A straight line.
    Line,
    /// A curve that bends within one plane.
    Planar,
    /// A helix with the tangents of a cubic, as from
    /// [`monotone_helix`](crate::TangentCircle::monotone_helix).
    MonotoneHelix,
    /// Any other helix. Its tangent may turn back, or go round more than once.
    GeneralHelix,
    /// A double PH curve that is no helix, which needs degree 7 or more.
    NonHelical,
    /// A PH curve whose Frenet frame is not rational.
    NotDouble,
}

/// The degrees of the factors in `W = h w²`, for a curve of degree 7.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    /// `h` is constant and `w` quadratic.
    One,
    /// `h` is quadratic and `w` linear.
    Two,
    /// `h` is quartic and `w` constant.
    Three,
}

/// The answer of [`classify`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Classification {
    /// The narrowest kind.
    pub kind: Kind,
    /// The axis and pitch that fit best, with the defect of the fit, whatever the kind.
    pub helix: Helix,
    /// The factors that fit best, with their defect, whatever the kind.
    pub factors: Factors,
    /// Every class that the curve belongs to when written in degree 7, starting with that whose `w`
    /// has no real factor. There are several if `h` has a multiple root, and none for a line, a
    /// curve that is not double PH, or a higher degree.
    pub classes: Vec<Class>,
    /// Its parameters in the first of those classes; `None` also if its end tangents are parallel.
    pub parameters: Option<Parameters>,
}

/// Classifies a PH curve of any degree from its geometry, whatever it was built from. A `tolerance`
/// of 1e-10 suits a curve that is exact but for rounding.
///
/// # Errors
///
/// If `tolerance` is negative or not finite.
pub fn classify(curve: &SpatialCurve, tolerance: f64) -> Result<Classification, Error> {
    let tolerance = check_not_negative("tolerance", tolerance)?;
    let lowered = Shape::new(curve).lowered(tolerance);
    let curve = lowered.as_ref().unwrap_or(curve);
    let shape = Shape::new(curve);
    let (helix, factors) = (shape.nearest_helix(), factorize(curve, tolerance));
    let straight = factors.real.max_magnitude() == 0.0;
    let kind = if straight || shape.line_direction(tolerance).is_some() {
        Kind::Line
    } else if shape.plane_normal(tolerance).is_some() {
        Kind::Planar
    } else if factors.defect > tolerance {
        Kind::NotDouble
    } else if helix.defect > tolerance {
        Kind::NonHelical
    } else {
        let common = shape.common_factor(tolerance);
        match common.map_or(curve.degree() / 2, |common| common.primitive.degree()) {
            1 => Kind::MonotoneHelix,
            _ => Kind::GeneralHelix,
        }
    };
    let (mut classes, mut parameters) = (Vec::new(), None);
    if kind != Kind::Line && factors.defect <= tolerance && curve.degree() <= 7 {
        let w = &factors.complex;
        let h = factors.real.elevated(4 - 2 * w.degree()).normalized();
        classes = classes_of(&h, tolerance);
        parameters = Parameters::recover(&curve.elevated(7)?, &h, w, tolerance);
    }
    Ok(Classification { kind, helix, factors, classes, parameters })
}

/// A squared real factor of `h`, which has size one, may as well be counted in `w`.
fn classes_of(h: &Bernstein<f64>, tolerance: f64) -> Vec<Class> {
    let candidates = match h.degree() {
        0 => return vec![Class::One],
        2 => vec![(Class::Two, true), (Class::One, is_square(h, tolerance))],
        _ => vec![
            (Class::Three, true),
            (Class::Two, has_double_root(h, tolerance)),
            (Class::One, is_square(h, tolerance)),
        ],
    };
    candidates.into_iter().filter_map(|(class, holds)| holds.then_some(class)).collect()
}

/// Whether `h` is a constant times a square.
fn is_square(h: &Bernstein<f64>, tolerance: f64) -> bool {
    let h = h.map(Complex64::from);
    let root = square_root(&h);
    let square = &root * &root;
    let inner = |a: &Bernstein<Complex64>| a.zip_with(&square, |a, b| a * b.conj()).integral();
    let multiple = inner(&h) / inner(&square);
    h.zip_with(&square, |h, square| h - square * multiple).max_magnitude() <= tolerance
}

/// Whether `h` has a multiple real root, which may be at infinity.
fn has_double_root(h: &Bernstein<f64>, tolerance: f64) -> bool {
    // Alternating the signs of the coefficients brings the rest of the real line into [0, 1].
    let signs = [1.0, -1.0].into_iter().cycle();
    let outside = Bernstein::new(h.coefficients().iter().zip(signs).map(|(c, sign)| c * sign));
    [h, &outside].into_iter().any(|part| {
        let slope = part.derivative();
        // A root that is triple leaves the slope only touching zero, where rounding can hide it.
        let (flat, flattest) = (slope.roots(), slope.derivative().roots());
        let mut places = flat.iter().chain(flattest.iter()).chain(&[0.0, 1.0]);
        places.any(|&t| part.evaluate(t).hypot(0.25 * slope.evaluate(t)) <= tolerance)
    })
}
