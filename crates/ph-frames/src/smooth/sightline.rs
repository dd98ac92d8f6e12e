//! The frames of a camera on a PH curve, for many queries.
//!
//! The line of sight is a polynomial, which vector lanes evaluate for several upright frames at once,
//! or at the nodes of one rotation-minimizing frame's quadrature.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f64x4, f64x8};
use ph_bezier::internal::{Batch, Centred, CurveView, LANES, load_padded};
use ph_bezier::{Coefficient, Preimage, Vector};

use super::SmoothCurve;
use super::directed::Rmdf;
use super::transport::Anchor;
use crate::facing::{faced, level_lean};
use crate::lanes::{horner, store_frames};
use crate::rmf::gauss::RULE;
use crate::{Bezier, DVec3, Error, Frame, PhCurve};

/// Nearer to the target than this share of the sight's size, the power basis loses digits.
const LEAST_SIGHT: f64 = 1e-2;

/// The rotation-minimizing frames of a camera that looks at a target from one curve.
#[derive(Clone, Debug)]
pub struct Sightline(Rmdf<Flight>);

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
        Ok(Self(Rmdf::with_start_up(&Flight { start, travelled }, target, up)?))
    }

    /// The frame at each parameter in `[0, 1]`, given the `sight` of the same curve and target. The
    /// slices have one length.
    pub fn fill(&self, batch: Batch, sight: &Sight, parameters: &[f64], frames: &mut [Frame]) {
        let transport = &self.0.transport;
        dispatch!(batch.level, simd => {
            for (frame, &t) in frames.iter_mut().zip(parameters) {
                let anchor = transport.anchor(t);
                *frame = match sight.swept(simd, anchor, t) {
                    Some(Swept { axis, area }) => anchor.carried(axis, area),
                    None => transport.frame(t),
                };
            }
        });
    }
}

/// The line from a target to a curve, scaled to about unit length so that its square cannot
/// overflow. There is none above degree 9, and every frame then takes the scalar route.
#[derive(Clone, Debug)]
pub struct Sight(Option<Polynomials>);

#[derive(Clone, Debug)]
struct Polynomials {
    offset: Centred<DVec3>,
    /// Its derivative in the curve's parameter.
    slope: Centred<DVec3>,
}

/// How the line of sight has moved from an anchor.
struct Swept {
    axis: DVec3,
    /// The area on the unit sphere between its track and the anchor's axis.
    area: f64,
}

impl Sight {
    /// The sight of `curve` from `target`.
    pub fn new<P: Preimage>(curve: CurveView<'_, P>, target: DVec3) -> Self {
        let travelled = Centred::integral(curve.preimage, |a, b| a.star(b).to_spatial());
        Self(travelled.map(|mut offset| {
            let start = curve.start.to_spatial() - target;
            let scale = (start.magnitude() + curve.length()).recip();
            offset.terms[0] += start;
            offset.terms.iter_mut().for_each(|term| *term *= scale);
            let mut slope = Centred { count: offset.count - 1, ..offset };
            (1..offset.count).for_each(|k| slope.terms[k - 1] = offset.terms[k] * (2 * k) as f64);
            Polynomials { offset, slope }
        }))
    }

    /// The frame at each parameter whose binormal is nearest to the unit `up`, with either sign. The
    /// slices have one length. `singly` gives those that are not safe in the lanes.
    pub fn fill_upright(
        &self,
        batch: Batch,
        up: DVec3,
        parameters: &[f64],
        frames: &mut [Frame],
        singly: &dyn Fn(f64) -> Frame,
    ) {
        dispatch!(batch.level, simd => {
            for (given, out) in parameters.chunks(LANES).zip(frames.chunks_mut(LANES)) {
                match self.upright(simd, up, load_padded(simd, given)) {
                    Some(frame) => store_frames(frame, out),
                    None => out.iter_mut().zip(given).for_each(|(slot, &t)| *slot = singly(t)),
                }
            }
        });
    }

    #[inline(always)]
    fn upright<S: Simd>(&self, simd: S, up: DVec3, t: f64x8<S>) -> Option<[f64x8<S>; 4]> {
        let offset = &self.0.as_ref()?.offset;
        let [x, y, z] = horner(simd, &offset.terms[..offset.count], t.mul_add(2.0, -1.0));
        // Of two quaternions whose squares point along it, each lane takes that with no cancellation.
        let (larger, is_ahead) = ((x * x + y * y + z * z).sqrt() + x.abs(), x.simd_ge(0.0));
        let zero = f64x8::splat(simd, 0.0);
        let root = [
            is_ahead.select(larger, -z),
            is_ahead.select(zero, y),
            is_ahead.select(-z, larger),
            is_ahead.select(y, zero),
        ];
        faced(root, level_lean(root, up))
    }

    /// By the rule for which the anchors were placed. There is none too near the target.
    #[inline(always)]
    fn swept<S: Simd>(&self, simd: S, from: Anchor, t: f64) -> Option<Swept> {
        let Polynomials { offset, slope } = self.0.as_ref()?;
        let (offset, slope) = (&offset.terms[..offset.count], &slope.terms[..slope.count]);
        let (pole, width) = (from.frame.tangent(), t - from.t);
        let [x, y, z] = horner(simd, offset, f64x4::splat(simd, 2.0 * t - 1.0));
        let end = DVec3::new(x[0], y[0], z[0]);
        let (mut nearest, mut sum) = (f64x4::splat(simd, end.length()), f64x4::splat(simd, 0.0));
        for (&places, &weights) in RULE.places.as_chunks().0.iter().zip(RULE.weights.as_chunks().0)
        {
            let u = f64x4::load_array(simd, places).mul_add(2.0 * width, 2.0 * from.t - 1.0);
            let ([x, y, z], [dx, dy, dz]) = (horner(simd, offset, u), horner(simd, slope, u));
            let length = (x * x + y * y + z * z).sqrt();
            let turning = (y * dz - z * dy) * pole.x
                + (z * dx - x * dz) * pole.y
                + (x * dy - y * dx) * pole.z;
            let rate = turning / (length * (length + x * pole.x + y * pole.y + z * pole.z));
            sum = rate.mul_add(f64x4::load_array(simd, weights), sum);
            nearest = nearest.min(length);
        }
        let area = width * sum.to_array().iter().sum::<f64>();
        nearest.simd_gt(LEAST_SIGHT).all_true().then_some(Swept { axis: end.normalize(), area })
    }
}

#[cfg(test)]
mod tests {
    use ph_bezier::internal::available_levels;

    use super::{Sight, Sightline};
    use crate::{CameraPose, DVec3, Frame, PhCurve, Quaternion, Rmdf};

    #[test]
    fn every_instruction_set_gives_the_scalar_frames_at_any_degree() {
        let term = |k: usize| {
            let k = k as f64;
            Quaternion::from_wxyz(1.0, 0.3 * k.sin(), 0.4 * (2.0 * k).cos(), 0.1 * k)
        };
        let parameters: Vec<f64> = (0..=42).map(|k| f64::from(k) / 42.0).collect();
        let up = DVec3::new(2.0, -1.0, 2.0) / 3.0;
        for (count, batch) in
            (1..=7).flat_map(|n| available_levels().into_iter().map(move |b| (n, b)))
        {
            let curve = PhCurve::new(DVec3::ONE, (0..count).map(term).collect::<Vec<_>>()).unwrap();
            for aside in [3.0, 0.2, 1e-3] {
                let target = curve.point(0.5) + DVec3::Y * aside;
                let level = |t: f64| CameraPose::looking_at(curve.point(t), target, up).unwrap();
                let singly = |t: f64| level(t).directed_frame();
                let (sight, mut frames) =
                    (Sight::new(curve.view(), target), [[Frame::IDENTITY; 43]; 2]);
                sight.fill_upright(batch, up, &parameters, &mut frames[0], &singly);
                Sightline::new(&curve, target, up).unwrap().fill(
                    batch,
                    &sight,
                    &parameters,
                    &mut frames[1],
                );
                let scalar = Rmdf::with_start_up(&curve, target, up).unwrap();
                for (index, &t) in parameters.iter().enumerate() {
                    for (found, expected) in frames.iter().zip([singly(t), scalar.frame(t)]) {
                        assert!(found[index].normal().distance(expected.normal()) < 1e-12);
                        assert!(found[index].tangent().distance(expected.tangent()) < 1e-12);
                    }
                }
            }
        }
    }
}
