//! How far one curve is from another.

use ph_bezier::Vector;
use ph_numerics::{check_count, check_finite, local_minima, minimize_scalar};

use crate::Error;

/// The greatest distance between two curves at equal parameters in `[0, 1]`. It bounds the
/// [`hausdorff_distance`] and the parametric distance of Bastl et al. (2014, eq. 19) from above.
///
/// The curves are scanned in `steps` equal steps and every peak is refined, so take several steps
/// for each wiggle of the error.
///
/// # Errors
///
/// Unless `steps` is from 1 to 10 million, or if a sample is not finite.
pub fn parametric_distance<V: Vector>(
    first: impl Fn(f64) -> V,
    second: impl Fn(f64) -> V,
    steps: usize,
) -> Result<f64, Error> {
    samples(&first, steps)?;
    samples(&second, steps)?;
    let peaks = local_minima(|t| -(first(t) - second(t)).magnitude(), 0.0, 1.0, steps);
    Ok(peaks.fold(0.0, |greatest, peak| (-peak.value).max(greatest)))
}

/// The greatest distance from a point of either curve to the other curve, each with a parameter in
/// `[0, 1]` (Bastl et al. 2014, eq. 18).
///
/// Each curve is scanned in `steps` equal steps and projected onto the other, and the highest peaks
/// are refined, so take several steps for each wiggle of the error.
///
/// ```
/// use ph_spatial::{DVec3, hausdorff_distance, parametric_distance};
///
/// let steady = |t: f64| DVec3::new(t, 0.0, 0.0);
/// let hurried = |t: f64| DVec3::new(t * t, 0.0, 0.0);
/// assert!(hausdorff_distance(steady, hurried, 16)? < 1e-9);
/// assert!((parametric_distance(steady, hurried, 16)? - 0.25).abs() < 1e-15);
/// # Ok::<(), ph_spatial::Error>(())
/// ```
///
/// # Errors
///
/// Unless `steps` is from 1 to 10 million, or if a sample is not finite.
pub fn hausdorff_distance<V: Vector>(
    first: impl Fn(f64) -> V,
    second: impl Fn(f64) -> V,
    steps: usize,
) -> Result<f64, Error> {
    let (first, second) = (Sampled::new(&first, steps)?, Sampled::new(&second, steps)?);
    Ok(first.furthest_from(&second).max(second.furthest_from(&first)))
}

fn samples<V: Vector>(curve: &dyn Fn(f64) -> V, steps: usize) -> Result<Vec<V>, Error> {
    check_count("steps", steps, 1, 10_000_000)?;
    (0..=steps).map(|k| Ok(check_finite("curve", curve(k as f64 / steps as f64))?)).collect()
}

/// A curve with its samples, in blocks that a search can pass over.
struct Sampled<'a, V> {
    curve: &'a dyn Fn(f64) -> V,
    points: Vec<V>,
    block: usize,
    /// For each block, how far its samples reach from its first.
    radii: Vec<f64>,
    /// The longest step between samples.
    stride: f64,
}

impl<'a, V: Vector> Sampled<'a, V> {
    fn new(curve: &'a dyn Fn(f64) -> V, steps: usize) -> Result<Self, Error> {
        let points = samples(curve, steps)?;
        let reach = |run: &[V]| run.iter().map(|&p| (p - run[0]).magnitude()).fold(0.0, f64::max);
        let block = points.len().isqrt();
        let radii = points.chunks(block).map(reach).collect();
        let stride = points.windows(2).map(reach).fold(0.0, f64::max);
        Ok(Self { curve, points, block, radii, stride })
    }

    /// The indices of the samples on either side of sample `k`, within the curve.
    fn neighbours(&self, k: usize) -> [usize; 2] {
        [k.saturating_sub(1), (k + 1).min(self.points.len() - 1)]
    }

    /// The least value of `f`, applied to the curve, between the neighbours of sample `k`.
    fn least_near(&self, k: usize, f: impl Fn(V) -> f64) -> f64 {
        let [low, high] = self.neighbours(k).map(|k| k as f64 / (self.points.len() - 1) as f64);
        minimize_scalar(|t| f((self.curve)(t)), low, high, 2).value
    }

    fn distance_to(&self, target: V) -> f64 {
        let gap = |k: usize| (self.points[k] - target).magnitude();
        let firsts = (0..self.points.len()).step_by(self.block);
        let mut least = firsts.clone().map(gap).fold(f64::INFINITY, f64::min);
        for (first, radius) in firsts.zip(&self.radii) {
            if gap(first) - radius - self.stride > least {
                continue;
            }
            for k in first..self.points.len().min(first + self.block) {
                let here = gap(k);
                if here - self.stride < least && self.neighbours(k).iter().all(|&j| here <= gap(j))
                {
                    least = least.min(self.least_near(k, |point| (point - target).magnitude()));
                }
            }
        }
        least
    }

    fn furthest_from(&self, other: &Self) -> f64 {
        let gaps: Vec<f64> = self.points.iter().map(|&point| other.distance_to(point)).collect();
        let highest = gaps.iter().copied().fold(0.0, f64::max);
        let is_peak = |&k: &usize| {
            gaps[k] >= 0.75 * highest && self.neighbours(k).iter().all(|&j| gaps[k] >= gaps[j])
        };
        let refined = |k: usize| -self.least_near(k, |point| -other.distance_to(point));
        // Between parallel curves every sample is a peak, so their number is bounded.
        let mut peaks: Vec<usize> = (0..gaps.len()).filter(is_peak).collect();
        peaks.sort_by(|&a, &b| gaps[b].total_cmp(&gaps[a]));
        peaks.into_iter().take(128).map(refined).fold(highest, f64::max)
    }
}
