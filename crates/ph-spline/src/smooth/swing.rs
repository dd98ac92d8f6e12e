//! The path round a gentle corner between long legs, in closed form.
//!
//! A blend cuts the corner, and so uses only the inner half of the tube. A *swing* first drifts to
//! the outer wall, as a racing driver does, and then passes the vertex at the same distance with
//! under half the curvature.
//!
//! It is two curves of degree 9, mirror images that meet at the apex. For a turn θ, let
//! τ = tan(θ/4). With the apex's tangent as the real axis, the second has the pre-image
//! λ (1 + i τ q(t)), where the quartic q runs from 0 to 1 and ends with no slope. So it ends along the
//! leg with no curvature. Its distance from the leg changes at a rate in proportion to
//! (q − 1)(1 + τ² q), and λ is what makes that distance end at zero.
//!
//! The curve is farthest outside where q first reaches 1. That is 0.995 of the apex's distance from
//! the vertex for a slight turn, and less for any other up to a right angle. It also advances along
//! the leg throughout, so the two can be travelled together within the apex's distance.

use crate::{Coefficient, Error, PhCurve, Preimage};

/// The Bernstein coefficients of q = 3t + 2t² − 9t³ + 5t⁴, which all but touches the outer wall.
/// Quartics that keep farther from it, or reach farther along the leg, were slower to travel.
const HEADING: [f64; 5] = [0.0, 0.75, 11.0 / 6.0, 1.0, 1.0];
/// The integrals of q and of its square.
const MEAN: f64 = 11.0 / 12.0;
const MEAN_SQUARE: f64 = 241.0 / 252.0;

pub struct Swing<P: Preimage> {
    vertex: P::Vector,
    incoming: P::Vector,
    outgoing: P::Vector,
    /// How much of each leg it takes, which is infinite with no turn.
    pub size: f64,
    /// The parametric speed where it meets a leg.
    speed: f64,
}

impl<P: Preimage> Swing<P> {
    /// The swing between two unit directions that passes `deviation` from the vertex.
    pub fn new(vertex: P::Vector, [incoming, outgoing]: [P::Vector; 2], deviation: f64) -> Self {
        let tau = (outgoing - incoming).magnitude() / (2.0 + (outgoing + incoming).magnitude());
        let square = tau * tau;
        let drift = 2.0 * tau * (1.0 - MEAN + square * (MEAN - MEAN_SQUARE));
        let scale = deviation * (1.0 + square) / drift;
        let size = scale * (1.0 - square * MEAN_SQUARE);
        Self { vertex, incoming, outgoing, size, speed: scale * (1.0 - square) }
    }

    /// The curves up to the apex and on from it.
    pub fn halves(&self) -> Result<[PhCurve<P>; 2], Error> {
        let first = P::root(self.incoming * self.speed);
        // Aligned roots differ by the least rotation, which keeps the curves in the legs' plane.
        let last = P::root(self.outgoing * self.speed).aligned_with(first);
        let at = |q: f64| first * (0.5 - 0.5 * q) + last * (0.5 + 0.5 * q);
        let mut mirrored = HEADING.map(|q| at(-q));
        mirrored.reverse();
        let entry = PhCurve::new(self.vertex - self.incoming * self.size, mirrored)?;
        let exit = PhCurve::new(entry.end(), HEADING.map(at))?;
        Ok([entry, exit])
    }
}

#[cfg(test)]
mod tests {
    use ph_planar::QuinticCorner;

    use super::Swing;
    use crate::{Complex64, DVec2};

    #[test]
    fn every_swing_meets_its_legs_and_only_just_keeps_to_the_tube() {
        for angle in (1..=90).map(|degrees| f64::from(degrees).to_radians()).chain([1e-3, 1e-6]) {
            let outgoing = DVec2::from_angle(angle);
            let swing = Swing::<Complex64>::new(DVec2::ZERO, [DVec2::X, outgoing], 1.0);
            let [entry, exit] = swing.halves().unwrap();
            let rounding = 1e-14 * swing.size;
            assert!(exit.end().distance(outgoing * swing.size) < rounding);
            assert!((exit.start().length() - 1.0).abs() < rounding);
            assert!(entry.tangent(0.0).distance(DVec2::X) < 1e-15);
            assert!(exit.tangent(1.0).distance(outgoing) < 1e-15);
            assert!((entry.curvature(0.0).abs() + exit.curvature(1.0).abs()) * swing.size < 1e-13);
            assert!((entry.curvature(1.0) - exit.curvature(0.0)).abs() * swing.size < 1e-13);

            let parameters = || (0..=1000).map(|k| f64::from(k) / 1000.0);
            let points: Vec<DVec2> = parameters().map(|t| entry.point(t)).collect();
            assert!(points.is_sorted_by(|a, b| a.x < b.x && b.y.abs() <= 1.0 + rounding));
            let outside = points.iter().map(|point| -point.y).fold(0.0, f64::max);
            assert!(0.9 < outside && outside < 0.996, "{outside} at {angle}");

            let corner = QuinticCorner::from_directions(DVec2::ZERO, DVec2::X, outgoing).unwrap();
            let blended = corner.peak_curvature(corner.leg_for_deviation(1.0));
            assert!(parameters().all(|t| exit.curvature(t).abs() < 0.5 * blended), "{angle}");
        }
    }
}
