//! From control points back to a pre-image.
//!
//! Farouki and Han (section 6) factorise polynomials, which is unstable in floating point. Here the
//! pre-image is a null vector of `r′ A = σ A i`, which is linear in `A`, and Newton's method on
//! `A i A* = r′` polishes it. When the hodograph has a common factor the null space is larger, and
//! Newton's method also finds the factor.

use std::f64::consts::PI;

use ph_bezier::internal::check_polynomial;
use ph_bezier::{
    Bernstein, Bezier, Coefficient, Complex64, DVec3, Point, Preimage, Quaternion, SpatialCurve,
    Vector,
};
use ph_numerics::{Minimum, Patience, check_count, check_nonzero, check_tolerance, gauss_newton};

use crate::Error;
use crate::linear::{LinearMap, lowered};
use crate::shape::hodograph;

/// Above this degree the Bernstein basis is too ill-conditioned for the null vector.
const MAX_DEGREE: usize = 31;

/// The defect of a pre-image that is exact but for rounding.
const EXACT: f64 = 4.0 * f64::EPSILON;

/// A defect below this is worth more starts.
const NEAR_MISS: f64 = 1e-6;

/// The PH curve with these Bézier control points, of degree up to 31. Planar points lie in z = 0.
///
/// No control point of the result is further from its given one than `tolerance` times the length
/// of the control polygon. A raised degree is lowered again. The pre-image is unique up to a
/// constant phase, unless [`Shape::common_factor`](crate::Shape::common_factor) finds a factor.
///
/// ```
/// use ph_spatial::{Error, recognize};
///
/// let curve = recognize([[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0]], 1e-12)?;
/// assert!((curve.length() - 2.0).abs() < 1e-14);
///
/// let other = recognize([[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [1.0, 2.0, 0.0], [0.0, 2.0, 0.0]], 1e-12);
/// assert!(matches!(other, Err(Error::NotPh { defect, .. }) if defect > 0.01));
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
///
/// [`Error::NotPh`] with the least defect found, or [`Error::Cusp`] if the curve reverses. Also if a
/// point is not finite, all coincide, the degree is too high, or `tolerance` is not in `[0, 1)`.
pub fn recognize(
    control_points: impl IntoIterator<Item: Point>,
    tolerance: f64,
) -> Result<SpatialCurve, Error> {
    let bezier = Bezier::new(control_points.into_iter().map(|p| p.to_vector().to_spatial()))?;
    let preimage = invert_hodograph(&bezier.polynomial().derivative(), tolerance)?;
    Ok(SpatialCurve::new(bezier.point(0.0), preimage.coefficients())?)
}

/// A pre-image of `legs` whose defect is at most `tolerance`, and whose degree is at most half that
/// of `legs`, rounded up.
pub(crate) fn invert_hodograph(
    legs: &Bernstein<DVec3>,
    tolerance: f64,
) -> Result<Bernstein<Quaternion>, Error> {
    check_tolerance(tolerance)?;
    check_count("control points", legs.degree() + 2, 2, MAX_DEGREE + 1)?;
    check_polynomial("control polygon", legs)?;
    let size = check_nonzero("size of the control polygon", legs.max_magnitude())?;
    let legs = legs.normalized();
    // Terms below rounding may be absent or merely small, as on a short piece of a curve.
    let least = lowered(&legs, 1e-13).degree() / 2;
    let mut degrees = vec![least, legs.degree() / 2];
    degrees.dedup();
    let mut defect = f64::INFINITY;
    for degree in degrees {
        let fit = best_fit(&legs, degree, tolerance);
        if fit.defect <= tolerance {
            return Ok(&fit.preimage * size.sqrt());
        }
        defect = defect.min(fit.defect);
    }
    if defect < NEAR_MISS
        && let Some(fit) = fit_from_afar(&legs, legs.degree() / 2, tolerance)
    {
        return Ok(&fit.preimage * size.sqrt());
    }
    Err(cusp(&legs).map_or(Error::NotPh { defect, tolerance }, |t| Error::Cusp { t }))
}

struct Fit {
    preimage: Bernstein<Quaternion>,
    defect: f64,
}

impl Fit {
    /// Rates a pre-image by its furthest control point, relative to the control polygon.
    fn new(legs: &Bernstein<DVec3>, preimage: Bernstein<Quaternion>) -> Self {
        let misses = (&hodograph(&preimage) - legs).antiderivative();
        let defect = misses.max_magnitude() / legs.map(Coefficient::magnitude).integral();
        let finite = misses.coefficients().iter().all(|miss| miss.is_finite());
        Self { preimage, defect: if finite { defect } else { f64::INFINITY } }
    }
}

/// The best pre-image of `degree` that Newton's method reaches from a few starts.
fn best_fit(legs: &Bernstein<DVec3>, degree: usize, tolerance: f64) -> Fit {
    let count = 3 * degree + 1;
    let chebyshev = |k: usize| 0.5 - 0.5 * (PI * (k as f64 + 0.5) / count as f64).cos();
    let conditions = LinearMap::new(degree, |preimage: &Bernstein<Quaternion>| {
        Bernstein::new((0..count).map(chebyshev).map(|t| {
            let (velocity, value) = (legs.evaluate(t), preimage.evaluate(t));
            Quaternion::from_parts(0.0, velocity) * value
                - value * Quaternion::I * velocity.length()
        }))
    });
    let unique = conditions.null_vector();
    // With a common factor, Newton's method needs a start whose factor has no real root.
    let mixed = |threshold: f64| {
        let terms = conditions.null_space(threshold).enumerate();
        terms.fold(&unique * 0.5, |sum, (k, term)| &sum + &(&term * (1.0 + (k * k) as f64).sin()))
    };
    // A nearly straight curve has a nearly constant pre-image, which those starts may miss.
    let constant = Bernstein::new([Quaternion::root(legs.integral())]).elevated(degree);
    let starts = [mixed(1e-11), constant, mixed(1e-4), unique.clone()];
    let mut best = Fit::new(legs, Bernstein::new([Quaternion::ZERO]));
    for start in starts {
        let fit = polished(legs, &start);
        best = if fit.defect < best.defect { fit } else { best };
        if best.defect <= tolerance.min(1e-13) {
            break;
        }
    }
    best
}

/// The best pre-image from fits to the curve's continuation beyond its ends.
///
/// A twist of the pre-image barely moves a short piece, and that valley has false minima. A longer
/// piece has none, though its rounding is magnified, so its fit is a good start.
fn fit_from_afar(legs: &Bernstein<DVec3>, degree: usize, tolerance: f64) -> Option<Fit> {
    [2.0, 4.0, 8.0, 16.0, 32.0].into_iter().find_map(|reach: f64| {
        let longer = legs.between(0.5 - reach, 0.5 + reach).normalized();
        let margin = 0.25 / reach;
        let start =
            best_fit(&longer, degree, tolerance).preimage.between(0.5 - margin, 0.5 + margin);
        Some(polished(legs, &start)).filter(|fit| fit.defect <= tolerance)
    })
}

/// The best iterate of Newton's method from a multiple of `start`.
fn polished(legs: &Bernstein<DVec3>, start: &Bernstein<Quaternion>) -> Fit {
    let scale = (legs.max_magnitude() / hodograph(start).max_magnitude()).sqrt();
    let rated = |preimage: Bernstein<Quaternion>| {
        let Fit { preimage, defect } = Fit::new(legs, preimage);
        Minimum { at: preimage, value: defect }
    };
    // At a point where the curve stops, each step only quarters the defect.
    let patience = Patience { goal: EXACT, max_steps: 80, max_idle_steps: 8 };
    let best = gauss_newton(rated(start * scale), patience, |preimage| {
        let linearized = |step: &Bernstein<Quaternion>| {
            preimage.product(step, |a, b| a.star(b) * 2.0).elevated(legs.degree())
        };
        let miss = legs - &hodograph(preimage);
        rated(preimage + &LinearMap::new(preimage.degree(), linearized).solve(&miss, 1e-11))
    });
    Fit { preimage: best.at, defect: best.value }
}

/// The real parameter nearest to `[0, 1]` at which the hodograph vanishes and changes its sign.
fn cusp(legs: &Bernstein<DVec3>) -> Option<f64> {
    let longest = legs.coefficients().iter().max_by(|a, b| a.length().total_cmp(&b.length()))?;
    let roots = legs.map(|leg| Complex64::from(leg.dot(*longest))).complex_roots();
    let reverses = |&t: &f64| {
        let step = 1e-3 * (1.0 + t.abs());
        let [before, at, after] = [t - step, t, t + step].map(|t| legs.evaluate(t));
        before.dot(after) < 0.0 && at.length() <= 1e-5 * after.length()
    };
    let off_centre = |t: &f64| (t - 0.5).abs();
    roots
        .iter()
        .map(|z| z.re)
        .filter(reverses)
        .min_by(|a, b| off_centre(a).total_cmp(&off_centre(b)))
}
