//! Piecewise rational minimal-twist frames.

use ph_bezier::Preimage;
use ph_numerics::{check_between, clamp_parameter};

use super::MinimalTwist;
use crate::frame::angular_velocity_method;
use crate::{DVec3, Error, Frame, FrameState, MovingFrame, PhCurve, TwistPiece};

const DEFAULT_TOLERANCE: f64 = 1e-3;
/// A whole twist below this is as good as none, and its sense is not kept.
const NO_TWIST: f64 = 1e-6;
const MIN_WIDTH: f64 = 1e-9;
const MAX_PIECES: usize = 2000;

/// A piecewise rational frame that meets given normals at both ends with the least twist (Farouki
/// and Moon 2018, section 4.3).
///
/// At each knot it has the orientation and the angular velocity of the exact [`MinimalTwist`]
/// frame, so both are continuous. On a quintic its axes have degree 8.
///
/// ```
/// use ph_frames::{DVec3, Quaternion, RationalMinimalTwist, SpatialCurve};
///
/// let curve = SpatialCurve::new(DVec3::ZERO, [Quaternion::ONE, Quaternion::J, Quaternion::K])?;
/// let frames = RationalMinimalTwist::new(&curve, DVec3::Y, DVec3::Z)?;
/// assert!(frames.frame(1.0).normal().distance(DVec3::Z) < 1e-12);
/// for piece in frames.pieces() {
///     assert_eq!(piece.rational_frame().normal_curve().degree(), 8);
/// }
/// # Ok::<(), ph_frames::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct RationalMinimalTwist {
    pieces: Vec<TwistPiece>,
}

impl RationalMinimalTwist {
    /// The frame whose normals at the ends of `curve` are nearest to those given, subdivided to
    /// within 1e-3 radians of the exact one. [`MinimalTwist::rational_within`] takes a tolerance.
    ///
    /// # Errors
    ///
    /// As for [`MinimalTwist::new`] and [`MinimalTwist::rational_within`].
    pub fn new<P: Preimage>(
        curve: &PhCurve<P>,
        start_normal: impl Into<DVec3>,
        end_normal: impl Into<DVec3>,
    ) -> Result<Self, Error> {
        MinimalTwist::new(curve, start_normal, end_normal)?.rational_within(DEFAULT_TOLERANCE)
    }

    /// The pieces in order; there is at least one.
    pub fn pieces(&self) -> &[TwistPiece] {
        &self.pieces
    }

    /// The frame at parameter `t` of the whole curve, which is clamped to `[0, 1]`.
    pub fn frame(&self, t: f64) -> Frame {
        self.state(t).frame
    }

    angular_velocity_method!();

    /// The parameters at which the twist changes its sense. A true minimal-twist frame has none.
    pub fn inflections(&self) -> Vec<f64> {
        let of_piece = |piece: &TwistPiece| {
            let (start, width) = (piece.start(), piece.end() - piece.start());
            piece.rational_frame().inflections().into_iter().map(move |t| start + width * t)
        };
        self.pieces.iter().flat_map(of_piece).collect()
    }
}

impl MovingFrame for RationalMinimalTwist {
    fn state(&self, t: f64) -> FrameState {
        let t = clamp_parameter(t);
        let piece = &self.pieces[self.pieces[1..].partition_point(|piece| piece.start() <= t)];
        let width = piece.end() - piece.start();
        let local = piece.rational_frame().state((t - piece.start()) / width);
        FrameState::new(local.frame, local.angular_velocity / width)
    }
}

impl MinimalTwist {
    /// A piecewise rational frame within `tolerance` radians of this one everywhere.
    ///
    /// Spans are halved until the root mean square error in the rate of twist, times the curve's
    /// length, is within the tolerance, and the twist keeps one sense. A whole twist below 1e-6
    /// radians need not keep its sense.
    ///
    /// # Errors
    ///
    /// If `tolerance` is not between 1e-10 and infinity, or cannot be met, as very near a cusp.
    pub fn rational_within(&self, tolerance: f64) -> Result<RationalMinimalTwist, Error> {
        let tolerance = check_between("tolerance", tolerance, 1e-10, f64::INFINITY)?;
        let is_good = |piece: &TwistPiece| {
            // These shares add up to the tolerance, and are lenient where the curve is slow.
            let length_share = piece.curve().length() / self.erf.curve().length();
            let share = (length_share * (piece.end() - piece.start())).sqrt();
            piece.deviation_angle() <= tolerance * share
                && (self.twist.abs() < NO_TWIST || piece.rational_frame().inflections().is_empty())
        };
        let (mut pieces, mut start, mut ends) = (Vec::new(), 0.0, vec![1.0]);
        while let Some(&end) = ends.last() {
            if end - start < MIN_WIDTH || pieces.len() == MAX_PIECES {
                return Err(Error::NotConverged { t: start });
            }
            match self.span(start, end)?.best_piece().ok().filter(is_good) {
                Some(piece) => {
                    pieces.push(piece);
                    start = end;
                    ends.pop();
                }
                None => ends.push(0.5 * (start + end)),
            }
        }
        Ok(RationalMinimalTwist { pieces })
    }

    /// The rational frame with these inner knots, and on each span the γ of least deviation. With
    /// no knots it is one piece.
    ///
    /// It has the least twist in all, but may [change its sense](RationalMinimalTwist::inflections)
    /// on the way.
    ///
    /// # Errors
    ///
    /// If the knots do not increase strictly between 0 and 1, or a span has no usable γ.
    pub fn rational_with_knots(&self, knots: &[f64]) -> Result<RationalMinimalTwist, Error> {
        let bounds = [&[0.0], knots, &[1.0]].concat();
        for pair in bounds[..=knots.len()].windows(2) {
            check_between("next knot", pair[1], pair[0], 1.0)?;
        }
        let pieces = bounds.windows(2).map(|pair| self.span(pair[0], pair[1])?.best_piece());
        Ok(RationalMinimalTwist { pieces: pieces.collect::<Result<_, _>>()? })
    }
}
