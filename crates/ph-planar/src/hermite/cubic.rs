//! PH cubics, which can meet tangent directions but not speeds.

use ph_bezier::{Bernstein, Complex64, DVec2, PlanarCurve, Preimage};

use super::{PlanarHermite, ranking};
use crate::Error;

/// An end value below this share of the other is zero but for rounding, and has no direction.
const VANISHING: f64 = 1e-14;

impl PlanarHermite {
    /// The PH cubics with these points and tangent directions: none, one or two, by rising
    /// absolute rotation index.
    ///
    /// A PH cubic has no inflection, so an S-bend has at best a looped one. Tangents along the
    /// chord give the straight segment, and a closed loop gives none, since nothing fixes its size.
    ///
    /// # Errors
    ///
    /// If a curve is beyond the range of `f64`.
    pub fn cubics(&self) -> Result<Vec<PlanarCurve>, Error> {
        let [first, last] = self.roots;
        let mut preimages: Vec<[Complex64; 2]> = Vec::with_capacity(2);
        for sizes in self.cubic_proportions() {
            let [a, b] = [first * sizes.x, last * sizes.y];
            let reach = (a.square() + a.star(b) + b.square()).x / 3.0;
            if self.chord > 0.0 && reach > VANISHING && sizes.abs().min_element() > VANISHING {
                preimages.push([a, b].map(|c| c * (self.chord.sqrt() / reach.sqrt())));
            }
        }
        // Two cubics can turn by the same angle. The one with the more even speed then leads.
        let unevenness = |[a, b]: &[Complex64; 2]| (a.norm() / b.norm()).ln().abs();
        preimages.sort_by(|a, b| unevenness(a).total_cmp(&unevenness(b)));
        ranking::sort(&mut preimages);
        preimages.into_iter().map(|preimage| self.place(preimage)).collect()
    }

    /// The unit pairs `(x, y)` for which the pre-image `(x first, y last)` ends on the chord's line.
    fn cubic_proportions(&self) -> Vec<DVec2> {
        if self.follows_chord(4.0 * f64::EPSILON) {
            return vec![DVec2::ONE.normalize()];
        }
        // The roots of a x² + b x y + c y², in the form that does not cancel.
        let [first, last] = self.roots;
        let [a, b, c] = [first.square().y, first.star(last).y, last.square().y];
        let discriminant = b * b - 4.0 * a * c;
        let double = discriminant.abs() <= 8.0 * f64::EPSILON * b * b;
        if discriminant < 0.0 && !double {
            return Vec::new();
        }
        let half = -0.5 * (b + discriminant.max(0.0).sqrt().copysign(b));
        let roots = [DVec2::new(half, a), DVec2::new(c, half)];
        roots.iter().filter_map(|root| root.try_normalize()).take(2 - usize::from(double)).collect()
    }
}

/// Whether four control points make a PH cubic: the middle leg is the geometric mean of the other
/// two, and the two inner angles are equal (Farouki 2014, eq. 5).
///
/// `tolerance` is relative to the square of the longest leg. Points that are not finite, or that
/// all coincide, make none.
///
/// ```
/// use ph_planar::is_ph_cubic;
///
/// assert!(is_ph_cubic([[0.0, 0.0], [1.0, 0.0], [1.0, 2.0], [-3.0, 2.0]], 1e-12));
/// assert!(!is_ph_cubic([[0.0, 0.0], [1.0, 0.0], [1.0, 2.0], [0.0, 2.0]], 1e-12));
/// ```
pub fn is_ph_cubic(control_points: [impl Into<DVec2>; 4], tolerance: f64) -> bool {
    let points: [DVec2; 4] = control_points.map(Into::into);
    let legs = Bernstein::new([0, 1, 2].map(|k| Complex64::from_vector(points[k + 1] - points[k])))
        .normalized();
    let leg = legs.coefficients();
    legs.max_magnitude() > 0.0 && (leg[1] * leg[1] - leg[0] * leg[2]).norm() <= tolerance
}
