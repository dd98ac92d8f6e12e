//! The angle of a corner.

use std::f64::consts::PI;

use ph_bezier::{Coefficient, Complex64, DVec2};

use crate::Error;

/// A half-angle sine or cosine this small is the rounding of unit vectors.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// A turn of less than 180°, as the cosine and sine of half its angle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Turn {
    pub cos: f64,
    /// Negative for a right turn.
    pub sin: f64,
}

impl Turn {
    pub fn from_angle(angle: f64) -> Result<Self, Error> {
        let (sin, cos) = (0.5 * angle).sin_cos();
        if angle.abs() < PI && cos > ROUNDING {
            Ok(Self { cos, sin })
        } else {
            Err(Error::Reversal { angle })
        }
    }

    /// The unsigned turn between unit vectors. Their sum and difference keep it accurate at both
    /// extremes, where a dot product would lose half the digits.
    #[inline]
    pub fn between<V: Coefficient>(incoming: V, outgoing: V) -> Result<Self, Error> {
        let [cos, sin] = [outgoing + incoming, outgoing - incoming].map(|v| 0.5 * v.magnitude());
        if cos > ROUNDING { Ok(Self { cos, sin }) } else { Err(Error::Reversal { angle: PI }) }
    }

    pub fn signed_between(incoming: DVec2, outgoing: DVec2) -> Result<Self, Error> {
        let turn = Self::between(incoming, outgoing)?;
        Ok(Self { sin: turn.sin.copysign(incoming.perp_dot(outgoing)), ..turn })
    }

    pub fn angle(self) -> f64 {
        2.0 * self.sin.atan2(self.cos)
    }

    pub fn is_straight(self) -> bool {
        self.sin.abs() <= ROUNDING
    }

    /// The unit number whose square turns by the angle.
    pub fn root(self) -> Complex64 {
        Complex64::new(self.cos, self.sin)
    }
}
