//! The exact pipe around a path (Albrecht, Beccari and Romani 2020, eqs. 53 to 59).

use std::f64::consts::PI;

use ph_bezier::internal::bernstein;
use ph_bezier::{Bernstein, Number};
use ph_frames::RationalFrame;
use ph_frames::WeightedPoint;
use ph_frames::internal::weighted_point;
use ph_numerics::{check_count, check_positive};

use crate::bspline::knots::{KnotVector, Piece, evaluate};
use crate::{
    BSpline, Coefficient, DVec2, DVec3, Error, Frame, PhPath, Preimage, Quaternion, SpatialPath,
};

const MAX_ARCS: usize = 1000;

/// A pipe of constant radius as an exact, clamped NURBS surface.
///
/// Its parameter `t` is the path's own, and `u` runs once round the pipe from 0 to 1. It crosses
/// itself where the radius times the curvature exceeds 1. On a closed path its two ends are one
/// circle, but their control points may be turned against each other.
#[derive(Clone, Debug, PartialEq)]
pub struct PipeSurface {
    degree: usize,
    knots: Vec<f64>,
    circle_knots: Vec<f64>,
    net: Vec<WeightedPoint>,
}

impl<P: Preimage> PhPath<P> {
    /// The exact pipe around the path, whose circle has two arcs.
    ///
    /// # Errors
    ///
    /// As for [`PipeSurface::new`].
    pub fn pipe_surface(&self, radius: f64) -> Result<PipeSurface, Error> {
        PipeSurface::new(self, radius, 2)
    }
}

impl PipeSurface {
    /// The least degree of a rational circle with a continuous derivative.
    const CIRCLE_DEGREE: usize = 4;

    /// The pipe around `path`, whose circle has `arcs` equal pieces, from 2 to 1000.
    ///
    /// # Errors
    ///
    /// If `radius` is not positive, `arcs` is out of range, or the path has a corner or a cusp.
    pub fn new<P: Preimage>(path: &PhPath<P>, radius: f64, arcs: usize) -> Result<Self, Error> {
        Self::build(&path.to_spatial(), radius, arcs, None)
    }

    /// Like [`new`](Self::new), turned about the path so that the line `u = 0` starts on the side
    /// nearest to `normal`.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new), or if `normal` is zero, not finite, or along the first tangent.
    pub fn with_start_normal<P: Preimage>(
        path: &PhPath<P>,
        radius: f64,
        arcs: usize,
        normal: impl Into<DVec3>,
    ) -> Result<Self, Error> {
        Self::build(&path.to_spatial(), radius, arcs, Some(normal.into()))
    }

    fn build(
        path: &SpatialPath,
        radius: f64,
        arcs: usize,
        start_normal: Option<DVec3>,
    ) -> Result<Self, Error> {
        check_positive("radius", radius)?;
        let circle = circle(arcs)?;
        let mut start = Frame::from_unit(path.view(0).unit_value(0.0));
        if let Some(normal) = start_normal {
            start = start.with_named_normal("start normal", normal)?;
        }
        let frames = continuous_preimages(path, start)?;
        let degree = 2 * path.degree() - 1;
        let knots =
            KnotVector::from_spans(degree, path.spans(), |index| smoothness(path, &frames, index));

        let weight = |index: usize| frames[index].product(&frames[index], Quaternion::dot);
        let axis = |axis: Quaternion| {
            knots.coefficients(|index| {
                frames[index]
                    .product(&frames[index], |a, b| (a * axis * b.conjugate()).vector())
                    .into()
            })
        };
        let centre = |index: usize| {
            let (curve, start) =
                (path.view(index).to_curve(), path.vertices()[index] - path.start());
            Piece::from(
                &curve.hodograph().antiderivative().map(|offset| start + offset) * &weight(index),
            )
        };
        let (centres, weights) =
            (knots.coefficients(centre), knots.coefficients(|index| weight(index).into()));
        let (normals, binormals) = (axis(Quaternion::J), axis(Quaternion::K));

        let mut net = Vec::with_capacity(weights.len() * circle.coefficients().len());
        for (row, &weight) in weights.iter().enumerate() {
            let centre = centres[row] + path.start() * weight;
            let across = |c: &DVec3| {
                weighted_point(
                    centre * c.z + (normals[row] * c.x + binormals[row] * c.y) * radius,
                    weight * c.z,
                )
            };
            net.extend(circle.coefficients().iter().map(across));
        }
        if !net.iter().all(|point| point.weighted.is_finite() && point.weight.is_finite()) {
            return Err(Error::WeightsOutOfRange);
        }
        Ok(Self { degree, knots: knots.values(), circle_knots: circle.knots().to_vec(), net })
    }

    /// The degree in `t`, which is one less than twice the path's.
    pub fn degree_along(&self) -> usize {
        self.degree
    }

    /// The degree in `u`, which is 4.
    pub fn degree_around(&self) -> usize {
        Self::CIRCLE_DEGREE
    }

    /// The knots in `t`.
    pub fn knots_along(&self) -> &[f64] {
        &self.knots
    }

    /// The knots in `u`.
    pub fn knots_around(&self) -> &[f64] {
        &self.circle_knots
    }

    /// The rings of control points in order of `t`, each in order of `u`. A point is held times its
    /// weight, because that can be zero or negative.
    pub fn rings(&self) -> impl ExactSizeIterator<Item = &[WeightedPoint]> {
        self.net.chunks_exact(self.ring_size())
    }

    /// The point at these parameters, which are clamped to the surface.
    pub fn point(&self, t: f64, u: f64) -> DVec3 {
        let part = |axis: usize| {
            evaluate(self.degree, &self.knots, t, |ring| {
                evaluate(Self::CIRCLE_DEGREE, &self.circle_knots, u, |k| {
                    let point = self.net[ring * self.ring_size() + k];
                    point.weighted.extend(point.weight)[axis]
                })
            })
        };
        DVec3::from_components(part) / part(3)
    }

    fn ring_size(&self) -> usize {
        self.circle_knots.len() - Self::CIRCLE_DEGREE - 1
    }
}

/// The unit circle as a C1 quartic with homogeneous points `(w x, w y, w)` (eqs. 56 to 58).
fn circle(arcs: usize) -> Result<BSpline<DVec3>, Error> {
    check_count("arcs", arcs, 2, MAX_ARCS)?;
    let alpha = PI / (2 * arcs) as f64;
    let squared = alpha.cos().powi(2);
    let point = |index: usize| {
        let direction = |steps: usize| {
            DVec2::from_angle((4 * (index / 3) + steps) as f64 * alpha - 2.0 * alpha)
        };
        match index % 3 {
            0 => {
                (direction(0) * (squared + 2.0)).extend(2.0 * squared * squared - squared + 2.0)
                    / (3.0 * squared)
            }
            1 => (direction(1) / alpha.cos()).extend(1.0),
            _ => (direction(3) / alpha.cos()).extend(1.0),
        }
    };
    let knots = (0..3 * arcs + 9).map(|index| ((index / 3) as f64 - 1.0) / arcs as f64).collect();
    Ok(BSpline::new(PipeSurface::CIRCLE_DEGREE, knots, (0..3 * arcs + 4).map(point).collect())?
        .clamped())
}

/// Each segment's pre-image, times the constant that makes it go on from the last, or from `start`.
fn continuous_preimages(
    path: &SpatialPath,
    start: Frame,
) -> Result<Vec<Bernstein<Quaternion>>, Error> {
    let mut arriving = Quaternion::from(start);
    let continued = path.segments().enumerate().map(|(index, curve)| {
        if path.continuity(index).is_some_and(|join| join.is_corner()) {
            return Err(Error::Corner { distance: path.distances()[index] });
        }
        RationalFrame::euler_rodrigues(&curve)?;
        let factor = curve.preimage()[0].inverse() * arriving;
        let preimage = curve
            .preimage_polynomial()
            .map(|z| z * Quaternion::from_wxyz(factor.w, factor.x, 0.0, 0.0));
        arriving = preimage.evaluate(1.0);
        if (1e-50..1e50).contains(&arriving.magnitude()) {
            Ok(preimage)
        } else {
            Err(Error::WeightsOutOfRange)
        }
    });
    continued.collect()
}

/// The frame is a degree less smooth than the path, and less still where its twist rate jumps.
fn smoothness(path: &SpatialPath, frames: &[Bernstein<Quaternion>], index: usize) -> usize {
    let unit = path.spans()[index - 1].max(path.spans()[index]);
    let derivative = |segment: usize, order: usize, t: f64| {
        bernstein::derivative(frames[segment].coefficients(), order, t)
            * (unit / path.spans()[segment]).powi(order as i32)
    };
    let agrees = |&order: &usize| {
        let (before, after) = (derivative(index - 1, order, 1.0), derivative(index, order, 0.0));
        (before - after).magnitude() <= 1e-11 * (before.magnitude() + frames[index].max_magnitude())
    };
    (1..path.continuity(index).map_or(0, |join| join.parametric_order().into()))
        .take_while(agrees)
        .count()
}
