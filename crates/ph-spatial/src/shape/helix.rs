//! Curves whose tangent keeps one angle with an axis.

use ph_bezier::{Bernstein, Coefficient, Complex64, DVec3, HopfPair, Quaternion};
use ph_numerics::{Singular, singular_values};

use super::{NOISE, Shape, hodograph, wedge};
use crate::linear::lowered;

/// The axis and pitch of a helix, in the wide sense of a curve of constant slope.
///
/// A line is a helix about itself, and a planar curve one about its normal.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Helix {
    /// The unit axis, pointing the way that the curve climbs. For a planar curve it has any sign.
    pub axis: DVec3,
    /// The angle ψ between the tangent and the axis, from 0 to π/2. Its tangent is `|κ / τ|`.
    pub pitch_angle: f64,
    /// How far the curve is from a helix, from 0 to 1. It does not depend on size or position, and
    /// is not small merely because the curve is nearly straight.
    pub defect: f64,
}

/// The two ways in which a quintic can be a helix (Farouki et al. 2008, eq. 19).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HelixKind {
    /// The tangent may reverse its sense of rotation about the axis.
    General,
    /// The tangent keeps its sense of rotation, and the hodograph has a quadratic factor.
    Monotone,
    /// Both conditions hold, as they do for a cubic or a line.
    Both,
}

impl Shape<'_> {
    /// The axis and pitch of a helical curve of any degree; `None` if its
    /// [`defect`](Helix::defect) exceeds `tolerance`.
    pub fn helix(&self, tolerance: f64) -> Option<Helix> {
        Some(self.nearest_helix()).filter(|helix| helix.defect <= tolerance)
    }

    /// The axis and pitch that fit the curve best, with the defect of the fit.
    pub fn nearest_helix(&self) -> Helix {
        if let Some(axis) = self.line_direction(NOISE) {
            return Helix { axis, pitch_angle: 0.0, defect: 0.0 };
        }
        let preimage = self.unit_preimage();
        let best = &slope_conditions(&preimage)[3].right;
        let (along, climb) = (DVec3::from_slice(best) * best[3].signum(), best[3].abs());
        let balanced = slope_conditions(&orthonormalized(&preimage));
        Helix {
            axis: along.unit().unwrap_or(DVec3::X),
            pitch_angle: (climb / along.length()).min(1.0).acos(),
            defect: balanced[3].value / balanced[0].value,
        }
    }

    /// The kind of helix that a curve of degree 5 or less is; `None` if it is no helix, or its
    /// least degree is higher.
    pub fn helix_kind(&self, tolerance: f64) -> Option<HelixKind> {
        if self.line_direction(tolerance).is_some() {
            return Some(HelixKind::Both);
        }
        let preimage = self.unit_preimage();
        let preimage = if preimage.degree() > 2 { lowered(&preimage, tolerance) } else { preimage };
        // W is a real polynomial times a constant, or a square (Giannelli 2010, eq. 4.4.1).
        let &[a, b, c] = preimage.elevated(2).wronskian(wedge).normalized().coefficients() else {
            return None;
        };
        let general =
            [a * b.conj(), b * c.conj(), c * a.conj()].iter().all(|z| z.im.abs() <= tolerance);
        match (general, (b * b - a * c).magnitude() <= tolerance) {
            (true, true) => Some(HelixKind::Both),
            (true, false) => Some(HelixKind::General),
            (false, true) => Some(HelixKind::Monotone),
            (false, false) => None,
        }
    }
}

/// The decomposition of the conditions `dₖ · axis − σₖ cos ψ = 0` on the coefficients of the
/// hodograph and the speed (Farouki et al. 2008, eq. 30). A helix has a null vector.
fn slope_conditions(preimage: &Bernstein<Quaternion>) -> Vec<Singular> {
    let legs = hodograph(preimage);
    let columns = (0..3).map(|axis| legs.map(|leg| leg[axis]));
    let speed = preimage.product(preimage, |a, b| -a.dot(b));
    singular_values(columns.chain([speed]).map(|column| column.coefficients().to_vec()))
}

/// The pre-image with the coefficient vectors of `α` and `β` made orthonormal. That is a Möbius map
/// of the sphere of tangents, which keeps circles and spreads the tangents out.
fn orthonormalized(preimage: &Bernstein<Quaternion>) -> Bernstein<Quaternion> {
    type Row = Bernstein<Complex64>;
    let inner = |a: &Row, b: &Row| a.zip_with(b, |a, b| a.conj() * b).integral();
    let unit = |row: &Row| row * inner(row, row).re.sqrt().recip();
    let mut rows =
        [preimage.map(|c| HopfPair::from(c).alpha), preimage.map(|c| HopfPair::from(c).beta)];
    rows.sort_by(|a, b| b.max_magnitude().total_cmp(&a.max_magnitude()));
    let first = unit(&rows[0]);
    let overlap = inner(&first, &rows[1]);
    let rest = rows[1].zip_with(&first, |b, a| b - a * overlap);
    let second = if rest.max_magnitude() > 0.0 { unit(&rest.normalized()) } else { rest };
    first.zip_with(&second, |alpha, beta| HopfPair::new(alpha, beta).into())
}
