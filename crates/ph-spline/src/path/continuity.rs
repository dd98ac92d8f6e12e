//! How smoothly two segments meet.

use std::fmt;

use ph_bezier::internal::CurveView;

use crate::{Coefficient, Preimage};

/// How smoothly two segments meet.
///
/// *Geometric* order 1 means one tangent, and 2 one curvature as well. *Parametric* order `k`
/// means that `k` derivatives agree in the path's overall parameter, and implies geometric order `k`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Continuity {
    parametric: u8,
    geometric: u8,
}

impl Continuity {
    /// The segments only touch.
    pub const CORNER: Self = Self::new(0, 0);
    /// The tangents agree.
    pub const G1: Self = Self::new(0, 1);
    /// The tangents and curvatures agree.
    pub const G2: Self = Self::new(0, 2);
    /// The first derivatives agree.
    pub const C1: Self = Self::new(1, 1);
    /// The first and second derivatives agree.
    pub const C2: Self = Self::new(2, 2);

    /// The continuity with these orders. The geometric one is raised to the parametric one.
    pub const fn new(parametric: u8, geometric: u8) -> Self {
        Self { parametric, geometric: if geometric > parametric { geometric } else { parametric } }
    }

    /// The number of derivatives that agree.
    pub const fn parametric_order(self) -> u8 {
        self.parametric
    }

    /// The number of derivatives that agree with respect to distance.
    pub const fn geometric_order(self) -> u8 {
        self.geometric
    }

    /// Whether the tangent may jump.
    pub const fn is_corner(self) -> bool {
        self.geometric == 0
    }
}

impl fmt::Display for Continuity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.parametric, self.geometric) {
            (parametric, geometric) if parametric == geometric => write!(f, "C{parametric}"),
            (0, geometric) => write!(f, "G{geometric}"),
            (parametric, geometric) => write!(f, "C{parametric} and G{geometric}"),
        }
    }
}

/// A segment with its width in the path's parameter.
#[derive(Clone, Copy)]
pub(super) struct Side<'a, P: Preimage> {
    pub curve: CurveView<'a, P>,
    pub span: f64,
}

/// The end of one segment and the start of the next.
pub(super) struct Join<'a, P: Preimage> {
    pub before: Side<'a, P>,
    pub after: Side<'a, P>,
}

/// A short segment gives its higher derivatives with few digits. So continuity is claimed only
/// when it shows at the scale of the longer side, and refuted only at that of the shorter.
#[derive(Clone, Copy)]
struct Scrutiny {
    tolerance: f64,
    scale: fn(f64, f64) -> f64,
}

const TO_CLAIM: Scrutiny = Scrutiny { tolerance: 1e-9, scale: f64::max };
const TO_REFUTE: Scrutiny = Scrutiny { tolerance: 1e-6, scale: f64::min };

impl<P: Preimage> Join<'_, P> {
    /// The continuity that the join clearly has, up to C2.
    pub fn measure(&self) -> Continuity {
        let geometric =
            (1..=2).take_while(|&order| self.is_geometric(order, TO_CLAIM)).count() as u8;
        let parametric = (1..=geometric).take_while(|&order| self.is_parametric(order, TO_CLAIM));
        Continuity::new(parametric.count() as u8, geometric)
    }

    /// Whether the join may have the `declared` continuity. Geometric orders above 2 are trusted.
    pub fn admits(&self, declared: Continuity) -> bool {
        (1..=declared.geometric.min(2)).all(|order| self.is_geometric(order, TO_REFUTE))
            && (1..=declared.parametric).all(|order| self.is_parametric(order, TO_REFUTE))
    }

    fn is_geometric(&self, order: u8, scrutiny: Scrutiny) -> bool {
        let (before, after) = (self.before.curve, self.after.curve);
        if order == 1 {
            return agree(before.tangent(1.0), after.tangent(0.0), 0.0, scrutiny);
        }
        let floor = (scrutiny.scale)(before.length(), after.length()).recip();
        agree(before.curvature_vector(1.0), after.curvature_vector(0.0), floor, scrutiny)
    }

    fn is_parametric(&self, order: u8, scrutiny: Scrutiny) -> bool {
        let unit = (scrutiny.scale)(self.before.span, self.after.span);
        let derivative = |side: Side<'_, P>, t: f64| {
            side.curve.nth_derivative(order.into(), t) * (unit / side.span).powi(order.into())
        };
        // Each differentiation magnifies rounding by about the degree.
        let typical = |side: Side<'_, P>| {
            let growth = (side.curve.preimage.len() as f64).powi(i32::from(order) - 1);
            side.curve.length() * (unit / side.span) * growth
        };
        let floor = typical(self.before).min(typical(self.after));
        agree(derivative(self.before, 1.0), derivative(self.after, 0.0), floor, scrutiny)
    }
}

fn agree<V: Coefficient>(a: V, b: V, floor: f64, scrutiny: Scrutiny) -> bool {
    (a - b).magnitude() <= scrutiny.tolerance * (floor + a.magnitude().min(b.magnitude()))
}
