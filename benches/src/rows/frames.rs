//! Rotation-minimizing frames.

use std::f64::consts::{FRAC_PI_3, TAU};

use ph_bezier::{DVec3, SpatialCurve};
use ph_frames::{Frame, Rmf, SpatialHermite};

use crate::oracle::{Oracle, greatest};
use crate::workloads::{HermiteSet, Random};
use crate::{Comparison, Side};

const SAMPLES: usize = 1000;

/// A quintic, and the parameters of points at equal distances along it.
#[derive(Clone)]
struct Segment {
    curve: SpatialCurve,
    start_normal: DVec3,
    parameters: Vec<f64>,
}

/// A thousand frames on each spatial quintic, set-up included, at given parameters.
pub fn rotation_minimizing() -> Comparison {
    let segments = segments();
    let items = segments.len() * SAMPLES;
    let truth: Vec<DVec3> = segments.iter().flat_map(integrated_normals).collect();
    let (our_segments, our_truth) = (segments.clone(), truth.clone());
    let ours = Side::new(
        vec![Frame::IDENTITY; items],
        move |frames| {
            for (segment, own) in our_segments.iter().zip(frames.chunks_mut(SAMPLES)) {
                let rmf = Rmf::new(&segment.curve, segment.start_normal);
                rmf.expect("the curve is regular").fill(&segment.parameters, own);
            }
        },
        move |frames| greatest(frames.iter().zip(&our_truth).map(|(f, &n)| f.normal().distance(n))),
        1e-12,
    );
    let baseline = Side::new(
        vec![Axes::default(); items],
        move |frames| {
            let pairs = segments.iter().zip(frames.chunks_mut(SAMPLES));
            pairs.for_each(|(segment, own)| double_reflection(segment, own));
        },
        move |frames| greatest(frames.iter().zip(&truth).map(|(f, &n)| f.normal.distance(n))),
        1e-9,
    );
    Comparison { items, ours, baseline }
}

/// The usual Hermite data, with each end tangent also turned about the chord.
fn segments() -> Vec<Segment> {
    let mut random = Random::new(3);
    let segment = |_| {
        let [leaving, arriving] = [(); 2].map(|()| {
            let (tilt, turn) = (random.uniform(0.0..FRAC_PI_3), random.uniform(0.0..TAU));
            let tangent = DVec3::new(tilt.cos(), tilt.sin() * turn.cos(), tilt.sin() * turn.sin());
            tangent * random.uniform(0.7..1.5)
        });
        let curve = SpatialHermite::new(DVec3::ZERO, leaving, DVec3::X, arriving)
            .and_then(|data| data.quintic())
            .expect("the data are finite");
        let step = curve.length() / (SAMPLES - 1) as f64;
        let parameters = (0..SAMPLES).map(|k| curve.parameter_at(k as f64 * step)).collect();
        Segment { start_normal: curve.tangent(0.0).any_orthonormal_vector(), curve, parameters }
    };
    (0..HermiteSet::SEGMENTS).map(segment).collect()
}

/// A frame as the baseline gives it; the third axis is left to whoever needs it.
#[derive(Clone, Copy, Default)]
pub struct Axes {
    pub tangent: DVec3,
    pub normal: DVec3,
}

impl Axes {
    /// The frame with this tangent a `chord` farther on (Wang, Jüttler, Zheng and Liu 2008).
    #[inline]
    pub fn reflected(self, chord: DVec3, tangent: DVec3) -> Self {
        let mirror = chord * (2.0 / chord.length_squared());
        let normal = self.normal - mirror * chord.dot(self.normal);
        let gap = tangent - (self.tangent - mirror * chord.dot(self.tangent));
        Self { tangent, normal: normal - gap * (2.0 / gap.length_squared()) * gap.dot(normal) }
    }
}

/// Frames by double reflection, with points and tangents by Horner's rule.
fn double_reflection(segment: &Segment, frames: &mut [Axes]) {
    let power = segment.curve.to_bezier().polynomial().to_power();
    let terms: [DVec3; 6] = power.try_into().expect("the curve is a quintic");
    let slopes: [DVec3; 5] = std::array::from_fn(|k| terms[k + 1] * (k + 1) as f64);
    let mut point = terms[0];
    let mut last = Axes { tangent: slopes[0].normalize(), normal: segment.start_normal };
    frames[0] = last;
    for (slot, &t) in frames.iter_mut().zip(&segment.parameters).skip(1) {
        let (next, tangent) = (horner(&terms, t), horner(&slopes, t).normalize());
        (point, last) = (next, last.reflected(next - point, tangent));
        *slot = last;
    }
}

fn horner<const N: usize>(terms: &[DVec3; N], t: f64) -> DVec3 {
    terms[..N - 1].iter().rev().fold(terms[N - 1], |sum, &term| sum * t + term)
}

/// The true normal at each sample.
fn integrated_normals(segment: &Segment) -> Vec<DVec3> {
    let oracle = Oracle::of_ph(&segment.curve);
    let (mut reached, mut normal) = (0.0, segment.start_normal);
    let advance = |&end: &f64| {
        (normal, reached) = (oracle.carry(normal, reached, end), end);
        normal
    };
    segment.parameters.iter().map(advance).collect()
}
