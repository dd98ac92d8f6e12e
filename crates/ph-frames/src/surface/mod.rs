//! The surface that a planar profile sweeps as a frame carries it along a curve.

pub mod patch;

use ph_bezier::Coefficient;
use ph_numerics::{check_all_finite, check_count, check_positive, clamp_parameter};

use crate::{Bernstein, Bezier, DVec2, DVec3, Error, MovingFrame, RationalBezier, SmoothCurve};

/// A cross-section: rational arcs whose x runs along a frame's normal and y along its binormal.
///
/// The arcs share the parameter `u` in `[0, 1]` equally. An anticlockwise profile gives outward
/// surface normals.
#[derive(Clone, Debug, PartialEq)]
pub struct Profile {
    arcs: Vec<RationalBezier<DVec2>>,
}

impl Profile {
    /// The profile made of these arcs, in order.
    ///
    /// # Errors
    ///
    /// If there are none.
    pub fn new(arcs: impl IntoIterator<Item = RationalBezier<DVec2>>) -> Result<Self, Error> {
        let arcs: Vec<RationalBezier<DVec2>> = arcs.into_iter().collect();
        check_count("arcs", arcs.len(), 1, usize::MAX)?;
        Ok(Self { arcs })
    }

    /// The exact circle of a pipe, as four quarters from the normal towards the binormal.
    ///
    /// # Errors
    ///
    /// If `radius` is not positive and finite.
    pub fn circle(radius: f64) -> Result<Self, Error> {
        let radius = check_positive("radius", radius)?;
        let quarter = |axis: DVec2| {
            let corners = [axis, axis + axis.perp(), axis.perp()].map(|corner| corner * radius);
            RationalBezier::new(corners, [1.0, std::f64::consts::FRAC_1_SQRT_2, 1.0])
        };
        let arcs = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y].into_iter().map(quarter);
        Ok(Self { arcs: arcs.collect::<Result<_, _>>()? })
    }

    /// Straight sides through `points`. Repeat the first point to close it.
    ///
    /// # Errors
    ///
    /// If there are fewer than two points, or one is not finite.
    pub fn polyline(points: impl IntoIterator<Item: Into<DVec2>>) -> Result<Self, Error> {
        let points: Vec<DVec2> = points.into_iter().map(Into::into).collect();
        check_count("points", points.len(), 2, usize::MAX)?;
        check_all_finite("point", &points)?;
        let side = |ends: &[DVec2]| RationalBezier::new([ends[0], ends[1]], [1.0; 2]);
        Self::new(points.windows(2).map(side).collect::<Result<Vec<_>, _>>()?)
    }

    /// The arcs in order; there is at least one.
    pub fn arcs(&self) -> &[RationalBezier<DVec2>] {
        &self.arcs
    }

    /// Applies `query` to the arc at `u`, and the parameter on it.
    fn ask(&self, u: f64, query: fn(&RationalBezier<DVec2>, f64) -> DVec2) -> DVec2 {
        let scaled = clamp_parameter(u) * self.arcs.len() as f64;
        let index = (scaled as usize).min(self.arcs.len() - 1);
        query(&self.arcs[index], scaled - index as f64)
    }
}

impl From<&Bezier<DVec2>> for Profile {
    fn from(curve: &Bezier<DVec2>) -> Self {
        let ones = Bernstein::new(vec![1.0; curve.degree() + 1]);
        let arc = RationalBezier::from_homogeneous_unchecked(curve.polynomial().clone(), ones);
        Self { arcs: vec![arc] }
    }
}

/// A [`Profile`] carried along one curve by any frame (Giannelli 2010, eqs. 1.4.1 and 1.4.2).
///
/// `t` runs along the curve and `u` around the profile; both are clamped to `[0, 1]`. With a
/// rational frame the surface is rational, and `patches` gives it exactly.
///
/// ```
/// use ph_frames::{DVec3, Quaternion, RationalFrame, SpatialCurve, SweptSurface};
///
/// let curve = SpatialCurve::new(DVec3::ZERO, [Quaternion::ONE, Quaternion::J, Quaternion::K])?;
/// let frame = RationalFrame::euler_rodrigues(&curve)?;
/// let pipe = SweptSurface::pipe(&curve, &frame, 0.01)?;
/// assert!((pipe.point(0.3, 0.6).distance(curve.point(0.3)) - 0.01).abs() < 1e-15);
/// assert_eq!(pipe.patches().len(), 4);
/// # Ok::<(), ph_frames::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct SweptSurface<'a, C, F> {
    spine: &'a C,
    frame: &'a F,
    profile: Profile,
}

impl<'a, C: SmoothCurve, F: MovingFrame> SweptSurface<'a, C, F> {
    /// The surface of `profile` along `spine`, turned by `frame` at the same parameter.
    pub fn new(spine: &'a C, frame: &'a F, profile: impl Into<Profile>) -> Self {
        Self { spine, frame, profile: profile.into() }
    }

    /// The pipe of this radius. It folds where the radius exceeds the radius of curvature.
    ///
    /// # Errors
    ///
    /// If `radius` is not positive and finite.
    pub fn pipe(spine: &'a C, frame: &'a F, radius: f64) -> Result<Self, Error> {
        Ok(Self::new(spine, frame, Profile::circle(radius)?))
    }

    /// The point at `(t, u)`.
    pub fn point(&self, t: f64, u: f64) -> DVec3 {
        let (t, place) = (clamp_parameter(t), self.profile.ask(u, RationalBezier::point));
        self.spine.spatial_derivative(0, t) + self.frame.state(t).frame.rotation() * across(place)
    }

    /// The unit normal at `(t, u)`, which turns inside out past a fold. Where the surface has
    /// none, it is the profile's own normal, or else the frame's.
    pub fn normal(&self, t: f64, u: f64) -> DVec3 {
        let t = clamp_parameter(t);
        let state = self.frame.state(t);
        let [offset, around] = [RationalBezier::point, RationalBezier::derivative]
            .map(|query| state.frame.rotation() * across(self.profile.ask(u, query)));
        let along = self.spine.spatial_derivative(1, t) + state.angular_velocity.cross(offset);
        let normal = |along: DVec3| around.unit()?.cross(along.unit()?).unit();
        normal(along).or_else(|| normal(state.frame.tangent())).unwrap_or(state.frame.normal())
    }
}

/// A point of the profile in a frame's own axes.
fn across(point: DVec2) -> DVec3 {
    DVec3::new(0.0, point.x, point.y)
}
