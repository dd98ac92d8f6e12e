//! The shapes of a pick-and-place path, in its own plane.

use std::f64::consts::{FRAC_PI_2, PI};

use ph_bezier::PlanarCurve;
use ph_numerics::{check_positive, out_of_range};
use ph_planar::Corner;
use ph_spline::{Conversion, Node};

use super::HalfEllipse;
use crate::{Closure, DVec2, Error, PlanarPath};

/// How closely a curve that is not PH is followed, as a share of the size of the move.
const TOLERANCE: f64 = 1e-10;

/// The shape of a pick-and-place path. All but the first are converted to PH segments, to within
/// 1e-10 of the size of the move.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PickShape {
    /// Two G2 quintic transitions, as large as is allowed (Su et al. 2018).
    #[default]
    Ph,
    /// A tilted [`HalfEllipse`] (Choe et al. 2023). Its curvature jumps where it meets a stroke.
    Ellipse,
    /// A baseline: a level half ellipse, with a longer stroke at the lower end.
    LevelEllipse,
    /// A baseline: two corners `|u/d|ᵐ + |v/e|ᵐ = 1`, with the legs of the PH transitions.
    Lame {
        /// The power `m`, at least 2. From 3 on, the path is G2.
        exponent: u8,
    },
}

/// A move from the origin to `x = 1`, with +Y up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Outline {
    /// How far the top is above each end.
    pub rises: [f64; 2],
    pub stroke: f64,
}

impl Outline {
    pub fn end(&self) -> DVec2 {
        DVec2::new(1.0, self.rises[0] - self.rises[1])
    }

    /// How far the top is above the higher stroke.
    fn headroom(&self) -> Result<f64, Error> {
        Ok(check_positive("height", self.rises[0].min(self.rises[1]) - self.stroke)?)
    }

    /// The tilted ellipse, and its centre.
    pub fn ellipse(&self) -> Result<(HalfEllipse, DVec2), Error> {
        let half = 0.5 * self.end();
        Ok((
            HalfEllipse::with_height(half.x, half.y, self.headroom()?)?,
            half + DVec2::Y * self.stroke,
        ))
    }

    pub fn path(&self, shape: PickShape, reach: f64) -> Result<PlanarPath, Error> {
        let top = self.rises[0];
        let legs = self.rises.map(|rise| rise - self.stroke);
        let bends: Vec<PlanarPath> = match shape {
            PickShape::Ph => {
                let transition = |x: f64, incoming: DVec2, legs: [f64; 2]| -> Result<_, Error> {
                    let corner = Corner::from_turn([x, top], incoming, -FRAC_PI_2)?;
                    Ok(PlanarPath::from(corner.transition(legs[0], legs[1])?))
                };
                let up = (legs[0] > 0.0).then(|| transition(0.0, DVec2::Y, [legs[0], reach]));
                let down = (legs[1] > 0.0).then(|| transition(1.0, DVec2::X, [reach, legs[1]]));
                up.into_iter().chain(down).collect::<Result<_, _>>()?
            }
            PickShape::Ellipse => {
                let (ellipse, centre) = self.ellipse()?;
                vec![self.arc(ellipse, centre)?]
            }
            PickShape::LevelEllipse => {
                let height = self.headroom()?;
                let centre = DVec2::new(0.5, top - height);
                vec![self.arc(HalfEllipse::with_height(0.5, 0.0, height)?, centre)?]
            }
            PickShape::Lame { exponent: exponent @ 2.. } => {
                self.headroom()?;
                let corner = |centre: DVec2, from: DVec2, to: DVec2| {
                    let place = |unit: DVec2| from * unit.x + to * unit.y;
                    self.convert(FRAC_PI_2, centre, |angle| lame(exponent, angle).map(place))
                };
                let (across, [up, down]) = (DVec2::X * reach, legs.map(|leg| DVec2::Y * leg));
                vec![
                    corner(DVec2::new(reach, top) - up, -across, up)?,
                    corner(DVec2::new(1.0 - reach, top) - down, down, across)?,
                ]
            }
            PickShape::Lame { exponent } => {
                let value = f64::from(exponent);
                return Err(out_of_range("exponent", value, 2.0..=255.0).into());
            }
        };
        self.joined(&bends)
    }

    fn size(&self) -> f64 {
        self.rises[0].max(self.rises[1]).max(1.0)
    }

    fn arc(&self, ellipse: HalfEllipse, centre: DVec2) -> Result<PlanarPath, Error> {
        self.convert(PI, centre, |angle| {
            let [point, derivative] = ellipse.swept(angle);
            [point, derivative, -point]
        })
    }

    /// The path of a curve about `centre`, given with two derivatives from 0 to `end`.
    fn convert(
        &self,
        end: f64,
        centre: DVec2,
        curve: impl Fn(f64) -> [DVec2; 3],
    ) -> Result<PlanarPath, Error> {
        let node = |angle: f64| {
            let [point, first, second] = curve(angle);
            Node::new(centre + point, first).with_second_derivative(second)
        };
        Ok(Conversion::within(TOLERANCE * self.size()).function(0.0..=end, node)?.path)
    }

    /// The bends, with straight segments in the gaps before, between and after them.
    fn joined(&self, bends: &[PlanarPath]) -> Result<PlanarPath, Error> {
        let line = |from: DVec2, to: DVec2| -> Result<Option<PlanarPath>, Error> {
            // Every line is level or upright, which the rounding of a short one would spoil.
            let step = to - from;
            let step =
                if step.x.abs() > step.y.abs() { step.with_y(0.0) } else { step.with_x(0.0) };
            let preimage = [ph_bezier::Preimage::root(step)];
            let is_gap = step.length() > 1e-13 * self.size();
            Ok(is_gap.then(|| PlanarCurve::new(from, preimage)).transpose()?.map(PlanarPath::from))
        };
        let (mut parts, mut reached) = (Vec::new(), DVec2::ZERO);
        for bend in bends {
            parts.extend(line(reached, bend.start())?);
            parts.push(bend.clone());
            reached = bend.end();
        }
        parts.extend(line(reached, self.end())?);
        Ok(PlanarPath::from_paths(&parts, Closure::Open)?)
    }
}

/// The point of `xᵐ + yᵐ = 1` at a polar angle in the first quadrant, and two derivatives.
fn lame(exponent: u8, angle: f64) -> [DVec2; 3] {
    let (m, power) = (f64::from(exponent), i32::from(exponent) - 2);
    let ray @ DVec2 { x: cos, y: sin } = DVec2::from_angle(angle);
    let (c, s) = (cos.powi(power), sin.powi(power));
    let sum = c * cos * cos + s * sin * sin;
    // The first two derivatives of the sum, over m times the sum.
    let slope = (s - c) * sin * cos / sum;
    let bend = (m - 1.0) * (s * cos * cos + c * sin * sin) / sum - 1.0;
    let outward = (m + 1.0) * slope * slope - bend - 1.0;
    [ray, ray.perp() - ray * slope, ray * outward - ray.perp() * (2.0 * slope)]
        .map(|vector| vector * sum.powf(-m.recip()))
}
