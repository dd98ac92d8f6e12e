//! The path of last resort: a stretch with each of its corners rounded alone.

use ph_planar::QuinticCorner;

use super::outline::OPPOSITE;
use super::site::Site;
use super::trace::Traced;
use crate::{Closure, Coefficient, Continuity, Error, PathBuilder, PhCurve, Preimage};

/// A blend takes at most this share of a leg, which leaves a straight piece between any two.
const MAX_SHARE: f64 = 0.45;
/// The share of the radius at which a blend passes its vertex. The rest covers rounding.
const DEVIATION: f64 = 0.99;

/// A G2 path within the sites' radii of their polyline. A closed one starts after the first blend.
pub fn blend_corners<P: Preimage>(
    mut sites: Vec<Site<P::Vector>>,
    closure: Closure,
) -> Result<Traced<P>, Error> {
    sites.dedup_by(|a, b| a.centre == b.centre);
    let count = sites.len() - 1;
    let leg = |index: usize| sites[index % count + 1].centre - sites[index % count].centre;
    let blend = |vertex: usize| -> Result<Option<PhCurve<P>>, Error> {
        let legs = [leg(vertex + count - 1), leg(vertex)];
        let [incoming, outgoing] = legs.map(|leg| leg.unit().unwrap_or_default());
        let is_end = closure == Closure::Open && vertex.is_multiple_of(count);
        if is_end || (incoming + outgoing).magnitude() <= OPPOSITE {
            return Ok(None);
        }
        let site = &sites[vertex];
        let corner = QuinticCorner::<P>::from_directions(site.centre, incoming, outgoing)?;
        let room = MAX_SHARE * legs[0].magnitude().min(legs[1].magnitude());
        Ok(Some(corner.curve(corner.leg_for_deviation(DEVIATION * site.radius).min(room))?))
    };

    let (mut builder, mut distances, mut length) = (PathBuilder::new(), vec![0.0], 0.0);
    let mut before = blend(0)?;
    for index in 0..count {
        let after = blend(index + 1)?;
        let start = before.as_ref().map_or(sites[index].centre, PhCurve::end);
        let end = after.as_ref().map_or(sites[index + 1].centre, PhCurve::start);
        // The leg gives the direction more exactly than these two points do.
        let straight = leg(index) * ((end - start).magnitude() / leg(index).magnitude());
        let smooth = Continuity::new(1, 2);
        builder.push(&PhCurve::new(start, [P::root(straight)])?);
        builder.join(if before.is_some() { smooth } else { Continuity::CORNER });
        let size = after.as_ref().map_or(0.0, PhCurve::length);
        distances.push(length + straight.magnitude() + 0.5 * size);
        length += straight.magnitude() + size;
        if let Some(curve) = &after {
            builder.push(curve).span(curve.speed(0.0)).join(smooth);
        }
        before = after;
    }
    builder.end(sites[count].centre);
    Ok(Traced { path: builder.build_unchecked(closure), sites, distances })
}
