//! End points with derivatives.

use ph_bezier::{Coefficient, DVec3};
use ph_numerics::{check_finite, check_nonzero};

use crate::position::Position;
use crate::{Error, PhaseAxis};

/// Two points and the first derivative at each, for a parameter that runs from 0 to 1.
///
/// The length of a derivative matters. About the distance between the points gives a fair curve,
/// and much more gives loops. For a span of width `h` on another curve, pass `h` times that
/// curve's derivatives.
///
/// ```
/// use ph_spatial::{DVec3, SpatialHermite};
///
/// let data = SpatialHermite::new([0.0; 3], [1.0, 0.0, 1.0], [1.0, 1.0, 1.0], [0.0, 1.0, 1.0])?;
/// let curve = data.quintic()?;
/// assert!(curve.derivative(1.0).distance(DVec3::new(0.0, 1.0, 1.0)) < 1e-14);
/// # Ok::<(), ph_spatial::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SpatialHermite {
    start: DVec3,
    end: DVec3,
    start_derivative: DVec3,
    end_derivative: DVec3,
}

/// Hermite data in standard position.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Local {
    pub position: Position,
    /// In world coordinates.
    pub start: DVec3,
    pub chord: DVec3,
    pub start_derivative: DVec3,
    pub end_derivative: DVec3,
}

impl SpatialHermite {
    /// The data of a curve from `start` to `end`, which may coincide.
    ///
    /// # Errors
    ///
    /// If a value is not finite, or a derivative is zero.
    #[inline]
    pub fn new(
        start: impl Into<DVec3>,
        start_derivative: impl Into<DVec3>,
        end: impl Into<DVec3>,
        end_derivative: impl Into<DVec3>,
    ) -> Result<Self, Error> {
        let data = Self {
            start: check_finite("start point", start.into())?,
            end: check_finite("end point", end.into())?,
            start_derivative: check_nonzero("start derivative", start_derivative.into())?,
            end_derivative: check_nonzero("end derivative", end_derivative.into())?,
        };
        check_finite("chord", data.chord())?;
        Ok(data)
    }

    /// The point at `t = 0`.
    pub fn start(&self) -> DVec3 {
        self.start
    }

    /// The point at `t = 1`.
    pub fn end(&self) -> DVec3 {
        self.end
    }

    /// The derivative at `t = 0`.
    pub fn start_derivative(&self) -> DVec3 {
        self.start_derivative
    }

    /// The derivative at `t = 1`.
    pub fn end_derivative(&self) -> DVec3 {
        self.end_derivative
    }

    /// The data of the same curve, travelled from its end.
    pub fn reversed(&self) -> Self {
        Self {
            start: self.end,
            end: self.start,
            start_derivative: -self.end_derivative,
            end_derivative: -self.start_derivative,
        }
    }

    #[inline]
    pub(crate) fn chord(&self) -> DVec3 {
        self.end - self.start
    }

    /// The data in standard position.
    #[inline]
    pub(crate) fn standard(&self) -> Local {
        self.standard_with(None)
    }

    /// The data in a standard position that takes `accelerations` into account.
    #[inline]
    pub(crate) fn standard_with(&self, accelerations: Option<[DVec3; 2]>) -> Local {
        self.placed(self.position(accelerations))
    }

    /// The data with `axis` along +x.
    #[inline]
    pub(crate) fn local(&self, axis: PhaseAxis) -> Result<Local, Error> {
        Ok(self.placed(self.position(None).axis(axis)?))
    }

    #[inline]
    fn position(&self, accelerations: Option<[DVec3; 2]>) -> Position {
        let (chord, first, last) = (self.chord(), self.start_derivative, self.end_derivative);
        let larger = first.abs().max(last.abs()).max_element();
        let fallbacks = [chord, first].into_iter().filter_map(Coefficient::unit);
        let candidates = std::iter::once(first / larger + last / larger).chain(fallbacks);
        let [a, b] = accelerations.unwrap_or_default();
        Position::from_data(candidates, &[chord, first, last, a, b])
    }

    #[inline]
    fn placed(&self, position: Position) -> Local {
        Local {
            position,
            start: self.start,
            chord: position.local(self.chord()),
            start_derivative: position.local(self.start_derivative),
            end_derivative: position.local(self.end_derivative),
        }
    }
}

impl Local {
    pub fn is_planar(&self) -> bool {
        [self.chord, self.start_derivative, self.end_derivative].iter().all(|v| v.z == 0.0)
    }
}
