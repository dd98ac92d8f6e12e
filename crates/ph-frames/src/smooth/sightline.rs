//! The rotation-minimizing directed frame of a PH curve, for many queries.
//!
//! It is [`Rmdf`](crate::Rmdf) on the curve's control points, with the nodes of the quadrature in
//! vector lanes.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x4};
use ph_bezier::internal::binomial;
use ph_bezier::{Preimage, Vector};

use super::SmoothCurve;
use super::directed::Rmdf;
use crate::rmf::gauss::RULE;
use crate::{Bezier, DVec3, Error, Frame, PhCurve};

/// The frames of a camera that looks at a target from one curve.
#[derive(Clone, Debug)]
pub struct Sightline {
    frames: Rmdf<Flight>,
    /// The start of the curve, seen from the target.
    start: DVec3,
}

/// A curve whose control points are measured from its start, so that it keeps its digits far away.
#[derive(Clone, Debug)]
struct Flight {
    start: DVec3,
    travelled: Bezier<DVec3>,
}

impl SmoothCurve for Flight {
    fn spatial_derivative(&self, order: usize, t: f64) -> DVec3 {
        let derivative = self.travelled.spatial_derivative(order, t);
        if order == 0 { self.start + derivative } else { derivative }
    }

    fn offset_from(&self, origin: DVec3, t: f64) -> DVec3 {
        (self.start - origin) + self.travelled.point(t)
    }
}

impl Sightline {
    /// As [`Rmdf::with_start_up`].
    pub fn new<P: Preimage>(curve: &PhCurve<P>, target: DVec3, up: DVec3) -> Result<Self, Error> {
        let (start, travelled) = (curve.start().to_spatial(), curve.hodograph().antiderivative());
        let travelled = Bezier::new(travelled.coefficients().iter().map(|step| step.to_spatial()))?;
        let frames = Rmdf::with_start_up(&Flight { start, travelled }, target, up)?;
        Ok(Self { frames, start: start - target })
    }

    /// The frame at a parameter in `[0, 1]`.
    pub fn frame(&self, t: f64) -> Frame {
        let transport = &self.frames.transport;
        let (anchor, guide) = (transport.anchor(t), &transport.guide);
        let sight = Sight {
            start: self.start,
            travelled: guide.curve.travelled.control_points(),
            scale: guide.size.recip(),
        };
        let pole = anchor.frame.tangent();
        let area = dispatch!(Level::new(), simd => sight.swept(simd, pole, anchor.t, t - anchor.t));
        transport.carry(anchor, t, area)
    }
}

/// The line of sight as a polynomial.
struct Sight<'a> {
    start: DVec3,
    travelled: &'a [DVec3],
    /// The factor that brings it to about unit length, where its square cannot overflow.
    scale: f64,
}

impl Sight<'_> {
    /// The area on the unit sphere between `pole` and the line of sight, over `width` from `from`.
    #[inline(always)]
    fn swept<S: Simd>(&self, simd: S, pole: DVec3, from: f64, width: f64) -> f64 {
        let (rule, mut sum) = (&*RULE, f64x4::splat(simd, 0.0));
        for (&places, &weights) in rule.places.as_chunks().0.iter().zip(rule.weights.as_chunks().0)
        {
            let t = f64x4::load_array(simd, places).mul_add(width, from);
            let ([x, y, z], [dx, dy, dz]) = self.at(simd, t);
            let length = (x * x + y * y + z * z).sqrt();
            let turning = (y * dz - z * dy) * pole.x
                + (z * dx - x * dz) * pole.y
                + (x * dy - y * dx) * pole.z;
            let rate = turning / (length * (length + x * pole.x + y * pole.y + z * pole.z));
            sum = rate.mul_add(f64x4::load_array(simd, weights), sum);
        }
        width * sum.to_array().iter().sum::<f64>()
    }

    /// The scaled line of sight and its derivative. De Casteljau's last step gives both from two
    /// sums of one degree less.
    #[inline(always)]
    fn at<S: Simd>(&self, simd: S, t: f64x4<S>) -> ([f64x4<S>; 3], [f64x4<S>; 3]) {
        let (degree, zero) = (self.travelled.len() - 1, f64x4::splat(simd, 0.0));
        let (mut points, mut steps) = ([zero; 3], [zero; 3]);
        let (rest, mut power) = (-t + 1.0, zero + self.scale);
        for (k, pair) in self.travelled.windows(2).enumerate() {
            let (weight, step) = (power * binomial(degree - 1, k), pair[1] - pair[0]);
            for axis in 0..3 {
                points[axis] = points[axis].mul_add(rest, weight * pair[0][axis]);
                steps[axis] = steps[axis].mul_add(rest, weight * step[axis]);
            }
            power *= t;
        }
        for axis in 0..3 {
            points[axis] = steps[axis].mul_add(t, points[axis]) + self.start[axis] * self.scale;
            steps[axis] *= degree as f64;
        }
        (points, steps)
    }
}
