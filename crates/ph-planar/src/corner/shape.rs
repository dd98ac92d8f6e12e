//! The symmetric corner shapes (Farouki 2014), for any turning angle.
//!
//! Each is built with unit legs, from the origin along +x.

use std::f64::consts::SQRT_2;

use ph_bezier::internal::CurveView;
use ph_bezier::{Bernstein, Coefficient, Complex64, DVec2, PlanarCurve, Preimage};
use ph_numerics::{check_finite, check_positive};

use super::turn::Turn;
use crate::Error;

/// The curve that rounds a corner. Each is symmetric about the corner's bisector. Its parameters are
/// checked by [`Corner::round`](crate::Corner::round), since what is feasible depends on the angle.
///
/// | Shape | Continuity with the legs | Peak curvature, right angle and unit legs |
/// | --- | --- | --- |
/// | [`Cubic`](Self::Cubic) | G1 | 1.10 |
/// | [`Quintic`](Self::Quintic) | G2 | 3.84 |
/// | [`SEPTIC`](Self::SEPTIC) | G2 | 1.50 |
/// | [`SepticG3`](Self::SepticG3) | G3 | 14.25 |
/// | [`SPLICED_G3`](Self::SPLICED_G3) | G2 | 1.79 |
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum CornerShape {
    /// A cubic, close to a circular arc. The curvature jumps where it meets the legs.
    Cubic,
    /// A quintic whose curvature rises from zero to one peak.
    #[default]
    Quintic,
    /// Degree 7, with curvature that starts from zero.
    Septic {
        /// The inner coefficients of the pre-image over the outer, μ/λ. Values from 0 to 1.5 give
        /// one peak, which is lower for the larger. Others still meet the legs.
        ratio: f64,
    },
    /// Degree 7 with the ratio 0, for which the rate of curvature starts from zero too.
    SepticG3,
    /// Two mirror-image quintics that meet with equal curvature. Farouki's choice for a right angle
    /// is λ = 0.99 and μ = 0.91; sharp turns need smaller values.
    Spliced {
        /// The root of the speed at the ends, for unit legs.
        lambda: f64,
        /// The root of the speed at the junction, for unit legs.
        mu: f64,
    },
    /// Two mirror-image quintics whose junction is G3. It exists for every angle.
    SplicedG3 {
        /// λ/μ, which must be positive.
        ratio: f64,
    },
}

/// Which root of the outgoing direction the pre-image heads for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Branch {
    Fair,
    Looped,
}

impl Branch {
    fn sign(self) -> f64 {
        if self == Self::Fair { 1.0 } else { -1.0 }
    }
}

impl CornerShape {
    /// The degree 7 corner that Farouki recommends, at φ = π/2 on [his ellipse](Self::on_ellipse).
    pub const SEPTIC: Self = Self::Septic { ratio: 1.111_406_591_750_960_8 };

    /// The spliced corner with a G3 junction that is close to Farouki's choice.
    pub const SPLICED_G3: Self = Self::SplicedG3 { ratio: 1.1 };

    /// The degree 7 shape at the angle φ on the ellipse of right-angle corners (Farouki 2014,
    /// eqs. 17 and 18). The curvature has one peak from φ = 0.3569π to 0.5406π. An angle that is
    /// not finite gives a shape that [`round`](crate::Corner::round) refuses.
    pub fn on_ellipse(phi: f64) -> Self {
        Self::on_conic(Branch::Fair, phi.cos(), phi.sin())
    }

    /// The degree 7 shape at the angle φ on the hyperbola of right-angle corners (Farouki 2014,
    /// eqs. 19 and 20), for [`round_looped`](crate::Corner::round_looped). It has a pole at π/2.
    pub fn on_hyperbola(phi: f64) -> Self {
        Self::on_conic(Branch::Looped, phi.sin(), 1.0)
    }

    /// The ratio at a point given by its coordinates along the two semi-axes of eq. 16.
    fn on_conic(branch: Branch, first: f64, second: f64) -> Self {
        let root = branch.sign() * SQRT_2;
        let [a, b, c] = [20.0 + root, 10.0 + 4.0 * root, 12.0 + 9.0 * root];
        // The signs of these eigenvectors are part of the meaning of φ.
        let semi_axis = |sign: f64| {
            let eigenvalue = 0.5 * (a + c + sign * (a - c).hypot(2.0 * b));
            DVec2::new(b, eigenvalue - a).normalize() / eigenvalue.abs().sqrt()
        };
        let point = semi_axis(-1.0) * first + semi_axis(1.0) * second;
        Self::Septic { ratio: point.y / point.x }
    }

    pub(super) fn build(self, turn: Turn, branch: Branch) -> Result<Pieces, Error> {
        let (one, end) = (Complex64::ONE, turn.root() * branch.sign());
        let whole = |preimage: &[Complex64]| fitted(preimage, turn, 2.0).map(Pieces::Whole);
        let junction = Complex64::root(DVec2::new(turn.cos, turn.sin)) * branch.sign();
        let half = match self {
            Self::Cubic => return whole(&[one, end]),
            Self::Quintic => return whole(&[one, Complex64::ZERO, end]),
            Self::SepticG3 => return Self::Septic { ratio: 0.0 }.build(turn, branch),
            Self::Septic { ratio } => {
                let ratio = check_finite("ratio", ratio)?;
                let [outer, inner] = [1.0, ratio].map(|x| x / ratio.abs().max(1.0));
                return whole(&[one * outer, one * inner, end * inner, end * outer]);
            }
            Self::Spliced { lambda, mu } => {
                let (lambda, mu) = (check_positive("lambda", lambda)?, check_positive("mu", mu)?);
                let inner = spliced_inner(turn, lambda, junction * mu, branch)?;
                [one * lambda, one * inner, junction * mu]
            }
            Self::SplicedG3 { ratio } => {
                // The curvature is stationary at the junction if ratio = 8 k² cos(θ/4) − 6 k.
                let ratio = check_positive("ratio", ratio)?;
                let inner = (3.0 + (9.0 + 8.0 * junction.re * ratio).sqrt()) / (8.0 * junction.re);
                if !inner.is_finite() {
                    return Err(infeasible(turn, "no junction is G3; take a smaller ratio"));
                }
                [one * ratio, one * inner, junction].map(|c| c / ratio.max(1.0))
            }
        };
        let first = fitted(&half, turn, 1.0)?;
        let mirrored = [2, 1, 0].map(|k| turn.root() * first.preimage()[k].conj());
        let second = PlanarCurve::new(first.end(), mirrored)?;
        Ok(Pieces::Halves([first, second]))
    }
}

/// One curve, or two that meet on the bisector.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Pieces {
    Whole(PlanarCurve),
    Halves([PlanarCurve; 2]),
}

impl Pieces {
    pub fn curves(&self) -> &[PlanarCurve] {
        match self {
            Self::Whole(curve) => std::slice::from_ref(curve),
            Self::Halves(curves) => curves,
        }
    }

    /// The parameter at which the first curve reaches the bisector.
    pub fn middle(&self) -> f64 {
        if matches!(self, Self::Whole(_)) { 0.5 } else { 1.0 }
    }

    pub fn peak_curvature(&self) -> f64 {
        self.curves()[0].peak_curvature().curvature
    }
}

fn infeasible(turn: Turn, reason: &'static str) -> Error {
    Error::InfeasibleShape { angle: turn.angle(), reason }
}

/// The curve with this pre-image, scaled to advance along the corner's chord by `halves` halves of
/// it. By symmetry that one condition is all that remains (Farouki 2014, eqs. 12 and 16).
fn fitted(preimage: &[Complex64], turn: Turn, halves: f64) -> Result<PlanarCurve, Error> {
    let view = CurveView { start: DVec2::ZERO, preimage };
    let advance = view.chord().dot(DVec2::new(turn.cos, turn.sin));
    if advance <= 1e-12 * view.length() {
        return Err(infeasible(turn, "its curve runs away from the far leg at every size"));
    }
    let size = (halves * turn.cos / advance).sqrt();
    let scaled = Bernstein::new(preimage.iter().map(|c| c * size));
    Ok(PlanarCurve::new(DVec2::ZERO, scaled.coefficients())?)
}

/// The inner coefficient of a spliced half: the larger root of Farouki 2014, eq. 23.
fn spliced_inner(turn: Turn, lambda: f64, last: Complex64, branch: Branch) -> Result<f64, Error> {
    let cos = turn.cos;
    let linear = 3.0 * (cos * lambda + last.re);
    let constant = 3.0 * cos * (lambda * lambda - 5.0) + lambda * last.re + 3.0 * last.dot(last);
    let root = (linear * linear - 8.0 * cos * constant).sqrt();
    let inner = if linear > 0.0 {
        -2.0 * constant / (linear + root)
    } else {
        (root - linear) / (4.0 * cos)
    };
    if !inner.is_finite() {
        Err(infeasible(turn, "the halves cannot meet; take smaller lambda and mu"))
    } else if inner < 0.0 && branch == Branch::Fair {
        Err(infeasible(turn, "the halves would bend the wrong way; take smaller lambda and mu"))
    } else {
        Ok(inner)
    }
}
