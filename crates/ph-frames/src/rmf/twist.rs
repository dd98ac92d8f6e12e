//! The twist of the Euler-Rodrigues frame, in closed form.

use ph_bezier::internal::bernstein;
use ph_bezier::{Coefficient, Preimage};
use ph_numerics::{PartialFractions, clamp_parameter, complex_roots};

use crate::erf::{NOISE, erf_spin, erf_twist, sign_changes, twist_polynomial};
use crate::rational::check_regular;
use crate::{Bernstein, Complex64, Error, PhCurve, Quaternion, SpatialCurve};

/// The closed form is kept if it is this close to quadrature, in radians.
const AGREEMENT: f64 = 4e-13;
/// The parameters at which the two are compared. They are uneven, so that no symmetry hides an error.
const CHECKPOINTS: [f64; 6] = [0.0, 0.15, 0.4, 0.65, 0.85, 1.0];
/// A leading term of a unit pre-image below this is the rounding that a raised degree leaves.
const LEAST_TERM: f64 = 1e-15;

/// How the Euler-Rodrigues frame of a curve turns about the tangent (Farouki and Moon 2018,
/// section 2).
///
/// Its rate per unit parameter is the rational function `2h / σ`, where `σ` is the speed. So the
/// angle is a sum of logarithms over the roots of the speed, plus a rational part where roots are
/// repeated or close. That sum is checked against quadrature when it is built. If rounding has
/// spoilt it, as near a cusp or at a very high degree, quadrature takes its place.
#[derive(Clone, Debug, PartialEq)]
pub struct ErfTwist {
    curve: SpatialCurve,
    closed_form: Option<PartialFractions>,
}

/// A root of the speed, and the residue there of the rate of twist (Farouki 2002, eq. 25).
///
/// It adds `2 Re(residue × ln(1 − t / location))` to the twist up to `t`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TwistPole {
    /// The root, with a positive imaginary part.
    pub location: Complex64,
    /// The residue of `2h / σ`.
    pub residue: Complex64,
}

impl ErfTwist {
    /// The twist along `curve`, of any degree.
    ///
    /// # Errors
    ///
    /// If the curve has a cusp.
    pub fn new<P: Preimage>(curve: &PhCurve<P>) -> Result<Self, Error> {
        let curve = curve.to_spatial();
        check_regular(curve.preimage())?;
        let fractions = expand(&curve.preimage_polynomial(), PartialFractions::WIDE);
        let mut reference = 0.0;
        let agrees = CHECKPOINTS.windows(2).all(|span| {
            reference += erf_twist(curve.view(), span[0], span[1]);
            (fractions.integral_to(span[1]) - reference).abs() <= AGREEMENT
        });
        Ok(Self { curve, closed_form: agrees.then_some(fractions) })
    }

    /// The twist from parameter `start` to `end` in radians, which is not reduced to a turn.
    pub fn between(&self, start: f64, end: f64) -> f64 {
        self.up_to(clamp_parameter(end)) - self.up_to(clamp_parameter(start))
    }

    /// The rate of twist at parameter `t`, in radians per unit length.
    pub fn rate(&self, t: f64) -> f64 {
        let rate = erf_spin(self.curve.view(), clamp_parameter(t)).x / self.curve.speed(t);
        rate.clamp(-f64::MAX, f64::MAX)
    }

    /// The polynomial `h`. The rate of twist per unit length is `2h / σ²`.
    pub fn polynomial(&self) -> Bernstein<f64> {
        twist_polynomial(&self.curve.preimage_polynomial())
    }

    /// Whether there is no twist, so that the frame is itself rotation-minimizing (Farouki,
    /// Giannelli, Manni and Sestini 2009, eq. 9).
    pub fn is_zero(&self) -> bool {
        twist_polynomial(&self.unit_preimage()).max_magnitude() <= NOISE
    }

    /// The parameters at which the twist changes its sense, in increasing order.
    pub fn inflections(&self) -> Vec<f64> {
        sign_changes(&twist_polynomial(&self.unit_preimage()))
    }

    /// Whether the twist keeps one sense.
    pub fn is_monotone(&self) -> bool {
        self.inflections().is_empty()
    }

    /// The inner parameters at which the [`rate`](Self::rate) is least or greatest, in increasing
    /// order (Farouki and Moon 2018, eq. 18).
    pub fn extrema(&self) -> Vec<f64> {
        let preimage = self.unit_preimage();
        let (h, speed) =
            (twist_polynomial(&preimage), preimage.product(&preimage, Quaternion::dot));
        sign_changes(&(&(&h.derivative() * &speed) - &(&(&h * &speed.derivative()) * 2.0)))
    }

    /// The logarithmic terms, one for each conjugate pair; `None` if quadrature is used.
    ///
    /// Close roots are listed as one, with the sum of their residues.
    pub fn poles(&self) -> Option<Vec<TwistPole>> {
        self.closed_form.as_ref().map(upper_poles)
    }

    pub(crate) fn curve(&self) -> &SpatialCurve {
        &self.curve
    }

    /// The twist from 0 to a `t` in `[0, 1]`.
    pub(crate) fn up_to(&self, t: f64) -> f64 {
        match &self.closed_form {
            Some(fractions) => fractions.integral_to(t),
            None => erf_twist(self.curve.view(), 0.0, t),
        }
    }

    fn unit_preimage(&self) -> Bernstein<Quaternion> {
        self.curve.preimage_polynomial().normalized()
    }
}

/// The partial fractions of `2h / σ`.
///
/// Both are evaluated from the pre-image itself, which keeps digits that their coefficients lose.
pub(crate) fn expand(preimage: &Bernstein<Quaternion>, grouping: f64) -> PartialFractions {
    let mut power = preimage.normalized().coefficients().to_vec();
    bernstein::to_centred_power(&mut power);
    let degree = (0..power.len()).rfind(|&k| power[k].magnitude() > LEAST_TERM).unwrap_or(0);
    let power = &power[..=degree];
    let speed_term = |k: usize| {
        let pairs = k.saturating_sub(degree)..=k.min(degree);
        Complex64::from(pairs.map(|i| power[i].dot(power[k - i])).sum::<f64>())
    };
    let speed: Vec<Complex64> = (0..=2 * degree).map(speed_term).collect();
    let roots: Vec<Complex64> = complex_roots(&speed).iter().map(|u| 0.5 * (u + 1.0)).collect();
    let rate = |t: Complex64| {
        let centred = 2.0 * t - 1.0;
        let (mut value, mut slope) = ([Complex64::ZERO; 4], [Complex64::ZERO; 4]);
        for term in power.iter().rev() {
            for axis in 0..4 {
                slope[axis] = slope[axis] * centred + value[axis];
                value[axis] = value[axis] * centred + term.component(axis);
            }
        }
        let ([u, v, p, q], [du, dv, dp, dq]) = (value, slope);
        (4.0 * (u * dv - du * v - p * dq + dp * q)).fdiv(u * u + v * v + p * p + q * q)
    };
    PartialFractions::new(rate, &roots, grouping)
}

pub(crate) fn upper_poles(fractions: &PartialFractions) -> Vec<TwistPole> {
    let all = fractions.poles().iter();
    let poles = all.map(|pole| TwistPole { location: pole.location(), residue: pole.residue() });
    poles.filter(|pole| pole.location.im > 0.0).collect()
}
