//! Exact offsets.

use std::ops::Range;

use ph_bezier::internal::bernstein::{self, product_coefficient};
use ph_bezier::internal::clamp_parameter;
use ph_bezier::{Bernstein, Coefficient, Complex64, DVec2, DVec3, Preimage};

use crate::error::check_range;
use crate::heading::{Heading, keeps_moving, normalized, sum_over_pieces};
use crate::{Curvature, Error, PlanarCurve, RationalBezier};

/// The curve at a constant distance from a PH curve, which is rational and so exact.
///
/// It shares the parameter of its curve, clamped to `[0, 1]`. It is not trimmed: where the
/// distance exceeds the radius of curvature, it runs backwards between two [`cusps`](Self::cusps).
///
/// ```
/// use ph_planar::{Hermite, Offset};
///
/// let arch = Hermite::new([0.0, 0.0], [1.0, 1.0], [1.0, 0.0], [1.0, -1.0])?.quintic()?;
/// let outer = Offset::new(&arch, 0.1)?;
/// assert_eq!(outer.to_rational().degree(), 9);
/// // The arch turns right by a quarter, and its left offset gains that much of a circle.
/// assert!((outer.length() - arch.length() - 0.1 * std::f64::consts::FRAC_PI_2).abs() < 1e-15);
/// # Ok::<(), ph_planar::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Offset {
    curve: PlanarCurve,
    distance: f64,
    /// What stands in for the pre-image of a curve that stops.
    stopping: Option<Box<Heading>>,
}

impl Offset {
    /// The offset at `distance` to the left of the direction of travel; negative is to the right.
    ///
    /// # Errors
    ///
    /// If the distance is not finite or beyond ±1e290, or the curve has a loop so small that its
    /// speed there is lost in rounding. A curve that stops outright is accepted.
    #[inline]
    pub fn new(curve: &PlanarCurve, distance: f64) -> Result<Self, Error> {
        let distance = check_range("offset distance", distance, -1e290, 1e290)?;
        let stopping = if keeps_moving(curve.preimage()) { None } else { examine(curve)? };
        Ok(Self { curve: curve.view().to_curve(), distance, stopping })
    }

    /// The distances whose offsets of `curve` have no cusp and never run backwards.
    ///
    /// Both limits are excluded. A side towards which the curve never bends has an infinite one.
    pub fn cusp_free_range(curve: &PlanarCurve) -> Range<f64> {
        let curvatures = Curvature::new(curve).range();
        let radius = |curvature: f64| if curvature > 0.0 { 1.0 / curvature } else { f64::INFINITY };
        -radius(-curvatures.start())..radius(*curvatures.end())
    }

    /// The curve that is offset.
    pub fn curve(&self) -> &PlanarCurve {
        &self.curve
    }

    /// The signed distance, positive to the left.
    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// The point at parameter `t`.
    pub fn point(&self, t: f64) -> DVec2 {
        let root = bernstein::evaluate(self.tangent_root(), clamp_parameter(t));
        let tangent = root.unit().map_or_else(|| self.curve.tangent(t), Complex64::square);
        self.curve.point(t) + tangent.perp() * self.distance
    }

    /// The offset as a rational Bézier curve, of degree `2n − 1` for a curve of degree `n`.
    ///
    /// Its denominator is the curve's speed times a positive constant. For a curve that stops,
    /// the common factor is cancelled and the degree is lower. Up to quintics, nothing is allocated.
    #[inline]
    pub fn to_rational(&self) -> RationalBezier<DVec2> {
        match (self.curve.preimage(), &self.stopping) {
            (&[a, b, c], None) => self.quintic_rational([a, b, c]),
            _ => self.general_rational(),
        }
    }

    /// The parameters, in order, at which the curvature is the reciprocal of the distance, so that
    /// the offset comes to rest and as a rule turns back.
    pub fn cusps(&self) -> Vec<f64> {
        self.cusps_along(&Heading::new(self.curve.preimage()))
    }

    /// The exact length, in which parts that run backwards count as positive too.
    pub fn length(&self) -> f64 {
        // Between cusps, it is the curve's length less the distance times the angle turned.
        let heading = Heading::new(self.curve.preimage());
        sum_over_pieces(&self.cusps_along(&heading), |start, end| {
            let along = self.curve.length_to(end) - self.curve.length_to(start);
            (along - self.distance * heading.angle_between(start, end)).abs()
        })
    }

    fn cusps_along(&self, heading: &Heading) -> Vec<f64> {
        if self.distance == 0.0 {
            return Vec::new();
        }
        let weight = heading.root.product(&heading.root, Complex64::dot);
        let forward = &self.curve.speed_polynomial() * &weight;
        (&forward - &(&heading.turning() * (2.0 * self.distance))).roots().to_vec()
    }

    fn tangent_root(&self) -> &[Complex64] {
        self.stopping.as_ref().map_or(self.curve.preimage(), |heading| heading.root.coefficients())
    }

    /// A term of the displacement to the offset in x and y, with its weight in z.
    #[inline(always)]
    fn sidestep(&self, a: Complex64, b: Complex64) -> DVec3 {
        (a.star(b).perp() * self.distance).extend(a.dot(b))
    }

    fn general_rational(&self) -> RationalBezier<DVec2> {
        let root = normalized(self.tangent_root());
        let sidesteps = root.product(&root, |a, b| self.sidestep(a, b));
        let bezier = self.curve.to_bezier();
        from_homogeneous(sidesteps.product(bezier.polynomial(), displaced).coefficients())
    }

    /// The same products as in the general case, on arrays and with every index known.
    #[inline]
    fn quintic_rational(&self, preimage: [Complex64; 3]) -> RationalBezier<DVec2> {
        macro_rules! product {
            ($a:expr, $b:expr, $multiply:expr; $($k:literal)+) => {
                [$(product_coefficient(&$a, &$b, $k, $multiply)),+]
            };
        }
        let both = |a: Complex64, b: Complex64| a.star(b).extend(a.dot(b));
        let hodograph = product!(preimage, preimage, both; 0 1 2 3 4);
        let scale = preimage.iter().map(|c| c.norm_sqr()).sum::<f64>().recip();
        let sidesteps =
            hodograph.map(|h| h * scale).map(|h| (h.truncate().perp() * self.distance).extend(h.z));
        let (mut points, mut travelled) = ([self.curve.start(); 6], DVec2::ZERO);
        for (point, step) in points[1..].iter_mut().zip(hodograph) {
            travelled += step.truncate() * 0.2;
            *point += travelled;
        }
        from_homogeneous(&product!(sidesteps, points, displaced; 0 1 2 3 4 5 6 7 8 9))
    }
}

/// Checks a curve that may stop or nearly stop, and returns its heading if it does stop.
#[cold]
fn examine(curve: &PlanarCurve) -> Result<Option<Box<Heading>>, Error> {
    let heading = Heading::new(curve.preimage());
    let slowest = heading.root.product(&heading.root, Complex64::dot).derivative().roots();
    match slowest.iter().find(|&&t| heading.cancels(t, 1e-7)) {
        Some(&t) => Err(Error::NearCusp { t }),
        None => Ok((heading.stops > 0).then(|| Box::new(heading))),
    }
}

/// A point moved by a weighted sidestep, in homogeneous coordinates.
#[inline(always)]
fn displaced(sidestep: DVec3, point: DVec2) -> DVec3 {
    (point * sidestep.z + sidestep.truncate()).extend(sidestep.z)
}

#[inline(always)]
fn from_homogeneous(points: &[DVec3]) -> RationalBezier<DVec2> {
    RationalBezier::from_homogeneous_unchecked(
        Bernstein::new(points.iter().map(|point| point.truncate())),
        Bernstein::new(points.iter().map(|point| point.z)),
    )
}
