//! What the path does at each vertex of an outline.

use ph_planar::QuinticCorner;

use super::outline::{OPPOSITE, Outline};
use super::swing::Swing;
use crate::{Closure, Coefficient, Error, Preimage};

/// A corner that turns by more than the angle of this cosine, 55°, gets the plain quintic blend. A
/// gentler path must swing wide of both legs, and that detour can cost over 1% of the time.
const SHARP: f64 = 0.573;
/// A blend that its legs shrink below this share of its size is slower than a path that is smoothed
/// across them.
const LEAST_BLEND: f64 = 0.7;
/// A swing may take this share of a leg, which leaves a line between it and the next corner's curve.
const SWING_ROOM: f64 = 0.49;
/// The share of the radius at which a blend or a swing passes its vertex. The rest covers rounding.
const DEVIATION: f64 = 0.998;

#[derive(Clone, Copy)]
pub enum Corner {
    /// It lies inside a free stretch.
    Smoothed,
    Tip,
    Blended {
        size: f64,
        length: f64,
    },
    Swung {
        size: f64,
    },
}

impl Corner {
    pub fn blend_length(&self) -> Option<f64> {
        match self {
            Self::Blended { length, .. } => Some(*length),
            _ => None,
        }
    }

    /// How much of each leg its own curves take.
    pub fn size(&self) -> f64 {
        match self {
            Self::Blended { size, .. } | Self::Swung { size } => *size,
            Self::Smoothed | Self::Tip => 0.0,
        }
    }
}

/// One for each vertex. A vertex for whose distance along the outline `must_blend` holds is blended,
/// however little room it has.
pub fn corners<P: Preimage>(
    outline: &Outline<P::Vector>,
    must_blend: &dyn Fn(f64) -> bool,
) -> Result<Vec<Corner>, Error> {
    let count = outline.leg_count();
    let is_tip: Vec<bool> = (0..=count).map(|vertex| outline.is_tip(vertex)).collect();
    let (mut corners, mut along) = (Vec::with_capacity(count + 1), outline.start);
    for index in 0..count {
        let before = (index + count - 1) % count;
        let legs = [before, index].map(|leg| outline.leg(leg).magnitude());
        let [incoming, outgoing] = outline.directions(index);
        let (is_forced, mut corner) = (must_blend(along), Corner::Smoothed);
        let is_opposite = (incoming + outgoing).magnitude() <= OPPOSITE;
        if is_tip[index] || (is_forced && is_opposite) {
            corner = Corner::Tip;
        } else if is_forced || (incoming.dot(outgoing) < SHARP && !is_opposite) {
            let blend = blend::<P>(outline, index)?;
            // A tip needs only enough of its leg to keep its direction.
            let room = |leg: f64, other: usize| leg * if is_tip[other] { 0.99 } else { 0.5 };
            let wanted = blend.leg_for_deviation(DEVIATION * outline.radius);
            let size = wanted.min(room(legs[0], before)).min(room(legs[1], index + 1));
            if is_forced || size >= LEAST_BLEND * wanted {
                corner = Corner::Blended { size, length: blend.length(size) };
            }
        } else if !is_opposite {
            let size = swing::<P>(outline, index).size;
            if size <= SWING_ROOM * legs[0].min(legs[1]) {
                corner = Corner::Swung { size };
            }
        }
        corners.push(corner);
        along += legs[1];
    }
    corners.push(if outline.closure == Closure::Closed { corners[0] } else { Corner::Tip });
    Ok(corners)
}

pub fn blend<P: Preimage>(
    outline: &Outline<P::Vector>,
    vertex: usize,
) -> Result<QuinticCorner<P>, Error> {
    let [incoming, outgoing] = outline.directions(vertex);
    Ok(QuinticCorner::from_directions(outline.vertices[vertex], incoming, outgoing)?)
}

pub fn swing<P: Preimage>(outline: &Outline<P::Vector>, vertex: usize) -> Swing<P> {
    Swing::new(outline.vertices[vertex], outline.directions(vertex), DEVIATION * outline.radius)
}
