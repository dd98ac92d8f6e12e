//! Airfoils in Lednicer's form: a row of two counts, then each side from the nose to the tail.

use super::{Note, PointFile};
use crate::{AnyPoints, DVec2, Error};

/// What the rows of a table stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RowLayout {
    /// Every row is a point, in order. Selig's airfoil files have this form.
    Points,
    /// Two counts, then an airfoil's upper and lower sides, each from the nose to the tail.
    Lednicer,
}

/// Drops the counts of a Lednicer file and puts its points in order around the airfoil.
///
/// The sides are told apart by their shape, since real files get the counts wrong. `chord` is the
/// axis that the first column was read into.
pub(super) fn arrange(
    file: &mut PointFile,
    chord: usize,
    wanted: Option<RowLayout>,
) -> Result<(), Error> {
    let (line, is_forced) = (file.lines[0], wanted == Some(RowLayout::Lednicer));
    let refusal = if is_forced { Err(Error::NotLednicer { line }) } else { Ok(()) };
    let AnyPoints::Planar(points) = &mut file.points else { return refusal };
    let as_written = |point: &DVec2| DVec2::new(point[chord], point[1 - chord]);
    let counts = as_written(&points[0]);
    let are_counts = counts == counts.round() && counts.min_element() >= 2.0;
    if wanted == Some(RowLayout::Points) || !are_counts || points.len() < 5 {
        return refusal;
    }

    let outline: Vec<DVec2> = points[1..].iter().map(as_written).collect();
    let retreat = |index: &usize| outline[index - 1].x - outline[*index].x;
    let split = (1..outline.len()).max_by(|a, b| retreat(a).total_cmp(&retreat(b))).unwrap_or(1);
    let (upper, lower) = outline.split_at(split);
    let counts_hold = counts == DVec2::new(upper.len() as f64, lower.len() as f64);
    let is_apart = outline.iter().all(|point| 1.2 * point.y.abs() < counts.y);
    if !(is_forced || (are_sides(upper, lower) && (counts_hold || is_apart))) {
        let is_doubtful = counts.min_element() >= 3.0 && is_unit_airfoil(&outline);
        return if is_doubtful { Err(Error::DoubtfulCounts { line }) } else { Ok(()) };
    }

    let shares_nose = upper[0] == lower[0];
    reorder(points, split, shares_nose);
    reorder(&mut file.lines, split, shares_nose);
    file.notes.clear();
    file.notes.push(Note::Lednicer { line });
    if !counts_hold {
        file.notes.push(Note::WrongCounts { line, upper: upper.len(), lower: lower.len() });
    }
    Ok(())
}

/// Whether both run along x, from one nose to one tail.
fn are_sides(upper: &[DVec2], lower: &[DVec2]) -> bool {
    let ([nose, .., tail], [other_nose, .., other_tail]) = (upper, lower) else { return false };
    // A cambered nose may bulge forwards a little.
    let slack = 0.05 * (tail.x - nose.x);
    let advances = |side: &[DVec2]| side.windows(2).all(|pair| pair[1].x > pair[0].x - slack);
    nose.distance(*other_nose) < slack
        && (tail.x - other_tail.x).abs() < slack
        && advances(upper)
        && advances(lower)
}

fn is_unit_airfoil(outline: &[DVec2]) -> bool {
    outline.iter().all(|point| (-0.05..1.05).contains(&point.x) && point.y.abs() < 0.5)
        && outline.iter().any(|point| point.x > 0.9)
}

fn reorder<T>(rows: &mut Vec<T>, upper: usize, shares_nose: bool) {
    rows.remove(0);
    rows[..upper].reverse();
    if shares_nose {
        rows.remove(upper);
    }
}
