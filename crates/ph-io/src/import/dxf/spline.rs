//! The SPLINE entity, by its control points or else by its fit points.

use ph_numerics::BandedSolver;
use ph_spline::internal::Primitive;

use super::records::Record;
use crate::DVec3;
use crate::import::sketch::Fault;

const CLOSED: i64 = 1;

/// Twice the highest degree that CAD kernels take.
const MAX_DEGREE: usize = 50;

/// A loop of fit points is solved as an open spline with this many more at each end. Their effect
/// falls by at least half with each, to rounding.
const LEAD: usize = 52;

pub(super) fn spline(entity: &Record<'_>) -> Result<Vec<Primitive>, Fault> {
    let points = entity.points(10)?;
    if points.is_empty() { through_fit_points(entity) } else { from_net(entity, &points) }
}

fn from_net(entity: &Record<'_>, points: &[DVec3]) -> Result<Vec<Primitive>, Fault> {
    let (count, degree) = (points.len(), entity.number_or(71, 3.0)? as usize);
    if !(1..=MAX_DEGREE).contains(&degree) || count <= degree {
        let rule = format!("from 1 to {MAX_DEGREE}, and below the {count} control points");
        return Err(format!("the degree is {degree}, but must be {rule}").into());
    }
    let (knots, mut weights) = (entity.numbers(40)?, entity.numbers(41)?);
    if knots.len() != count + degree + 1 || !knots.is_sorted() {
        let needed = count + degree + 1;
        return Err(format!(
            "it has {} knots, but needs {needed} that never decrease",
            knots.len()
        )
        .into());
    }
    if weights.is_empty() {
        weights = vec![1.0; count];
    }
    if weights.len() != count || weights.iter().any(|&weight| weight <= 0.0) {
        return Err(format!("it needs {count} positive weights, or none").into());
    }
    let is_inner = |knot: f64| knots[degree] < knot && knot < knots[count];
    let jumps = |k: usize| {
        knots[k] == knots[k + degree] && is_inner(knots[k]) && points[k - 1] != points[k]
    };
    if (1..count).any(jumps) {
        return Err("it jumps at a knot that is repeated more often than its degree".into());
    }
    Ok(Primitive::nurbs(degree, &knots, points, &weights))
}

/// The C2 cubic with chordal knots that CAD programs draw. An end without a tangent has no curvature.
fn through_fit_points(entity: &Record<'_>) -> Result<Vec<Primitive>, Fault> {
    let mut points = entity.points(11)?;
    points.dedup();
    let mut tangents = [entity.point_or(12, DVec3::ZERO)?, entity.point_or(13, DVec3::ZERO)?];
    if points.len() < 2 {
        return Ok(Vec::new());
    }
    let mut kept = 0..points.len() - 1;
    if entity.whole(70)? & CLOSED != 0 {
        let count = points.len() - usize::from(points.first() == points.last());
        let wrapped = |k: usize| points[(k + LEAD * (count - 1)) % count];
        points = (0..=count + 2 * LEAD).map(wrapped).collect();
        (kept, tangents) = (LEAD..LEAD + count, [DVec3::ZERO; 2]);
    }
    let width = |span: usize| points[span].distance(points[span + 1]);
    let slope = |span: usize| (points[span + 1] - points[span]) / width(span);
    let last = points.len() - 1;
    let mut solver = BandedSolver::<f64, DVec3>::default();
    let derivatives = solver.solve(points.len(), &mut [0.0; 3], |k, row| {
        let end = (k == 0 || k == last).then(|| tangents[usize::from(k > 0)].try_normalize());
        let (entries, value) = match end {
            Some(Some(tangent)) => ([0.0, 1.0, 0.0], tangent),
            Some(None) => ([1.0, 2.0, 1.0], 3.0 * slope(k.min(last - 1))),
            None => {
                let share = width(k) / (width(k - 1) + width(k));
                ([share, 2.0, 1.0 - share], 3.0 * slope(k).lerp(slope(k - 1), share))
            }
        };
        row.copy_from_slice(&entries);
        value
    });
    let cubic = |k: usize| {
        let [leaving, arriving] = [k, k + 1].map(|end| derivatives[end] * (width(k) / 3.0));
        Primitive::bezier(&[
            points[k],
            points[k] + leaving,
            points[k + 1] - arriving,
            points[k + 1],
        ])
    };
    Ok(kept.map(cubic).collect())
}
