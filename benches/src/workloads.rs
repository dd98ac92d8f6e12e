//! The seeded inputs that the rows share.

use std::ops::Range;

use kurbo::CubicBez;
use ph_bezier::{DVec2, DVec3, PlanarCurve, Vector};
use ph_planar::PlanarHermite;

use crate::baselines::to_kurbo;

/// The SplitMix64 generator, so that the inputs never change with a dependency.
#[derive(Debug)]
pub struct Random(u64);

impl Random {
    /// The sequence of this seed.
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// The next number, spread evenly over `range`.
    pub fn uniform(&mut self, range: Range<f64>) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut bits = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        let unit = ((bits ^ (bits >> 31)) >> 11) as f64 / (1_u64 << 53) as f64;
        range.start + unit * (range.end - range.start)
    }
}

/// Random Hermite data on the chord from the origin to (1, 0).
pub struct HermiteSet {
    /// The greatest angle between an end tangent and the chord.
    degrees: f64,
    speeds: Range<f64>,
}

pub const USUAL: HermiteSet = HermiteSet { degrees: 60.0, speeds: 0.7..1.5 };
pub const HARD: HermiteSet = HermiteSet { degrees: 135.0, speeds: 0.3..3.0 };

impl HermiteSet {
    pub const SEGMENTS: usize = 128;

    fn end_derivatives(&self) -> impl Iterator<Item = [DVec2; 2]> {
        let (mut random, limit) = (Random::new(1), self.degrees.to_radians());
        (0..Self::SEGMENTS).map(move |_| {
            [(); 2].map(|()| {
                DVec2::from_angle(random.uniform(-limit..limit))
                    * random.uniform(self.speeds.clone())
            })
        })
    }

    pub fn quintics(&self) -> Vec<PlanarCurve> {
        let quintic = |[start, end]: [DVec2; 2]| {
            PlanarHermite::new(DVec2::ZERO, start, DVec2::X, end)?.quintic()
        };
        self.end_derivatives().map(|ends| quintic(ends).expect("the data are finite")).collect()
    }

    /// The ordinary cubics with the same data.
    pub fn cubics(&self) -> Vec<CubicBez> {
        let cubic = |[start, end]: [DVec2; 2]| {
            to_kurbo([DVec2::ZERO, start / 3.0, DVec2::X - end / 3.0, DVec2::X])
        };
        self.end_derivatives().map(cubic).collect()
    }
}

/// A wandering track with steps of 0.7 to 1.5, which turns by up to about 35° at each point.
pub fn track<V: Vector>(count: usize) -> Vec<V> {
    let mut random = Random::new(2);
    let (mut point, mut heading) = (V::ZERO, V::from_components(|axis| DVec3::X[axis]));
    let step = |_| {
        let turned = heading + V::from_components(|_| random.uniform(-0.35..0.35));
        heading = turned / turned.magnitude();
        point = point + heading * random.uniform(0.7..1.5);
        point
    };
    (0..count).map(step).collect()
}
