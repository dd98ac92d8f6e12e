//! Lines, planes, lower degrees and common factors (Giannelli 2010, sections 3.1 and 3.4).

use ph_bezier::{
    Bernstein, Coefficient, Complex64, DVec3, PlanarCurve, Preimage, Quaternion, SpatialCurve,
};
use ph_numerics::singular_values;

use super::{Shape, hodograph, wedge};
use crate::linear::{LinearMap, lowered};

/// A pre-image written as `primitive` times `factor`, from [`Shape::common_factor`].
///
/// The factor changes the speed but not the tangent. Its conjugate gives the same curve, so such a
/// curve has pre-images that differ by more than a constant phase.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CommonFactor {
    /// The greatest common divisor of `α` and `β`, whose largest coefficient has norm one. It
    /// multiplies from the right. A real root is a point where the curve stops.
    pub factor: Bernstein<Complex64>,
    /// The pre-image of the primitive curve with the same tangents.
    pub primitive: Bernstein<Quaternion>,
}

impl CommonFactor {
    /// The squared norm of the factor: the greatest common divisor of `x′`, `y′` and `z′`
    /// (Giannelli 2010, eq. 3.1.11).
    pub fn hodograph_factor(&self) -> Bernstein<f64> {
        self.factor.product(&self.factor, Coefficient::dot)
    }
}

impl Shape<'_> {
    /// The unit direction of a straight curve; `None` if the curve bends.
    pub fn line_direction(&self, tolerance: f64) -> Option<DVec3> {
        // A square cannot reverse, so the legs of a line never cancel.
        let legs = hodograph(&self.unit_preimage());
        let direction = legs.integral().unit()?;
        let across = legs.map(|leg| leg.cross(direction));
        (across.max_magnitude() <= tolerance * legs.max_magnitude()).then_some(direction)
    }

    /// A unit normal of the plane that holds the curve; `None` if there is no such plane. Its sign
    /// is arbitrary, and a line gets any of its normals.
    pub fn plane_normal(&self, tolerance: f64) -> Option<DVec3> {
        let legs = hodograph(&self.unit_preimage());
        let column = |axis: usize| legs.coefficients().iter().map(|leg| leg[axis]).collect();
        let normal = DVec3::from_slice(&singular_values((0..3).map(column))[2].right);
        let heights = legs.map(|leg| leg.dot(normal));
        (heights.max_magnitude() <= tolerance * legs.max_magnitude()).then_some(normal)
    }

    /// The planar curve with the same x and y; `None` unless the pre-image is a planar one times
    /// a constant phase, as it is when a default interpolant meets data of constant z.
    pub fn to_planar(&self, tolerance: f64) -> Option<PlanarCurve> {
        let preimage = self.curve.preimage_polynomial();
        let size = preimage.max_magnitude();
        let largest = *preimage.coefficients().iter().find(|c| c.magnitude() == size)?;
        let target = Complex64::root((largest / size).square().truncate()).to_spatial();
        let gauge = (largest / size).gauge_towards(target);
        let aligned = preimage.map(|c| c * gauge);
        let flat = aligned.map(|c| Complex64::new(c.x, c.y)).max_magnitude() <= tolerance * size;
        let planar = aligned.map(|c| Complex64::new(c.w, c.z));
        PlanarCurve::new(self.curve.start().truncate(), planar.coefficients()).ok().filter(|_| flat)
    }

    /// The same curve in its least degree; `None` if the degree cannot be lowered.
    ///
    /// For an interpolant of degree 9 this is the test for degree 7 (Šír and Jüttler 2007,
    /// section 3.4).
    pub fn lowered(&self, tolerance: f64) -> Option<SpatialCurve> {
        let preimage = self.curve.preimage_polynomial();
        let lower = lowered(&preimage, tolerance);
        let curve = SpatialCurve::new(self.curve.start(), lower.coefficients()).ok();
        curve.filter(|_| lower.degree() < preimage.degree())
    }

    /// The factor that the components of the hodograph share; `None` if the curve is primitive.
    /// A raised degree is no factor.
    pub fn common_factor(&self, tolerance: f64) -> Option<CommonFactor> {
        let whole = lowered(&self.unit_preimage(), tolerance);
        let degree = whole.degree();
        // The primitive part is the polynomial of least degree that is proportional to the whole.
        // Its complex multiples fill the null space, whose size bounds the degree of the factor.
        let proportional =
            |degree: usize| LinearMap::new(degree, |part| whole.product(part, wedge));
        let bound = proportional(degree.checked_sub(1)?).null_space(100.0 * tolerance).count() / 2;
        let size = self.curve.preimage_polynomial().max_magnitude();
        (1..=bound.min(degree)).rev().find_map(|shared| {
            let part = proportional(degree - shared).null_vector();
            let times = |factor: &Bernstein<Complex64>| {
                part.product(factor, |a, w| a * Quaternion::from(w))
            };
            let factor = LinearMap::new(shared, times).solve(&whole, f64::EPSILON);
            ((&times(&factor) - &whole).max_magnitude() <= tolerance).then(|| CommonFactor {
                primitive: &part * (size * factor.max_magnitude()),
                factor: factor.normalized(),
            })
        })
    }
}
