//! Any curve as a PH path, to a tolerance.

mod contour;
mod primitive;

use std::f64::consts::FRAC_PI_2;
use std::ops::RangeInclusive;

use ph_numerics::{check_count, check_direction, check_positive};
use ph_spatial::parametric_distance;

use crate::hermite::Span;
use crate::{
    Bezier, Closure, Coefficient, DVec2, DVec3, Error, Node, PathBuilder, PhPath, Preimage, Scheme,
    Vector,
};
use crate::{Complex64, Quaternion};
pub use contour::convert_contour;
pub use primitive::Primitive;
use primitive::arc_node;

const MAX_SPANS: usize = 1_000_000;
/// Each span's error is scanned in this many steps, a prime so that a periodic curve cannot hide.
const SCAN_STEPS: usize = 17;

/// Turns existing geometry into a PH path.
///
/// Spans are halved until the path is within the tolerance of the curve at equal parameters, and so
/// also as a set of points. The error is found by a scan of each span with every peak refined.
///
/// ```
/// use ph_spline::{Bezier, Conversion, Node};
///
/// let arch = Bezier::new([[0.0, 0.0], [1.0, 2.0], [3.0, 2.0], [4.0, 0.0]])?;
/// let converted = Conversion::within(1e-6).bezier(&arch)?;
/// assert!(converted.error <= 1e-6);
///
/// let helix = |t: f64| Node::new([t.cos(), t.sin(), t], [-t.sin(), t.cos(), 1.0]);
/// let path = Conversion::within(1e-6).function(0.0..=10.0, helix)?.path;
/// assert!((path.length() - 200f64.sqrt()).abs() < 1e-5);
/// # Ok::<(), ph_spline::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Conversion {
    tolerance: Option<f64>,
    spans: usize,
    scheme: Scheme,
    closure: Closure,
}

/// The result of a [`Conversion`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Converted<P: Preimage> {
    /// The path. Its spans are those of the curve's own parameter.
    pub path: PhPath<P>,
    /// Its greatest distance from the curve at equal parameters.
    pub error: f64,
}

impl Conversion {
    /// A conversion with as many spans as it takes to stay within `tolerance`.
    pub fn within(tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..Self::uniform(1) }
    }

    /// A conversion with `spans` equal spans, whatever the error.
    pub fn uniform(spans: usize) -> Self {
        Self { tolerance: None, spans, scheme: Scheme::default(), closure: Closure::Open }
    }

    /// Sets what fills each span. By default that is degree 9 wherever second derivatives are known.
    #[must_use]
    pub fn scheme(self, scheme: Scheme) -> Self {
        Self { scheme, ..self }
    }

    /// Makes the path closed, for a curve that ends where it starts.
    #[must_use]
    pub fn closure(self, closure: Closure) -> Self {
        Self { closure, ..self }
    }

    /// Converts the smooth curve that `curve` gives over `range`. Where its derivative is zero the
    /// path may have a corner. For a curve with corners, convert the parts and join them with
    /// [`PhPath::from_paths`].
    ///
    /// # Errors
    ///
    /// If the range is empty, a value is not finite, the curve should close and does not, or the
    /// tolerance cannot be met, as at a jump or below rounding.
    pub fn function<V: Vector>(
        &self,
        range: RangeInclusive<f64>,
        curve: impl Fn(f64) -> Node<V>,
    ) -> Result<Converted<V::Preimage>, Error> {
        let mut work = Work::new(*self)?;
        work.add(*range.start(), *range.end(), &curve, [None; 2])?;
        work.finish()
    }

    /// Converts a Bézier curve of any degree.
    ///
    /// # Errors
    ///
    /// As for [`function`](Self::function).
    pub fn bezier<V: Vector>(&self, curve: &Bezier<V>) -> Result<Converted<V::Preimage>, Error> {
        self.beziers([curve])
    }

    /// Converts Bézier curves that lie end to end, such as the outline of a glyph. Corners between
    /// them stay sharp.
    ///
    /// # Errors
    ///
    /// As for [`function`](Self::function), or if one does not end where the next starts.
    pub fn beziers<'a, V: Vector>(
        &self,
        curves: impl IntoIterator<Item = &'a Bezier<V>>,
    ) -> Result<Converted<V::Preimage>, Error> {
        let mut work = Work::new(*self)?;
        for curve in curves {
            let node = |t: f64| {
                Node::new(curve.point(t), curve.derivative(t))
                    .with_second_derivative(curve.nth_derivative(2, t))
            };
            work.add(0.0, 1.0, &node, [None; 2])?;
        }
        work.finish()
    }

    /// Converts the circular arc that goes from `start` round `centre` through `angle` radians,
    /// anticlockwise if that is positive.
    ///
    /// # Errors
    ///
    /// As for [`function`](Self::function), or if the radius or the angle is zero.
    pub fn arc(
        &self,
        centre: impl Into<DVec2>,
        start: impl Into<DVec2>,
        angle: f64,
    ) -> Result<Converted<Complex64>, Error> {
        let (centre, start) = (centre.into(), start.into());
        self.turn(start, start - centre, (start - centre).perp(), angle)
    }

    /// Converts the circular arc that goes from `start` through `angle` radians about the line
    /// through `centre` along `axis`, by the right-hand rule.
    ///
    /// # Errors
    ///
    /// As for [`arc`](Self::arc), or if `axis` is zero.
    pub fn arc_about(
        &self,
        centre: impl Into<DVec3>,
        axis: impl Into<DVec3>,
        start: impl Into<DVec3>,
        angle: f64,
    ) -> Result<Converted<Quaternion>, Error> {
        let (axis, start) = (check_direction("axis", axis.into())?, start.into());
        let spoke = (start - centre.into()).reject_from_normalized(axis);
        self.turn(start, spoke, axis.cross(spoke), angle)
    }

    /// The arc from `start`, whose radius vector turns from `spoke` towards `ahead`.
    fn turn<V: Vector>(
        &self,
        start: V,
        spoke: V,
        ahead: V,
        angle: f64,
    ) -> Result<Converted<V::Preimage>, Error> {
        check_positive("radius", spoke.magnitude())?;
        let (sweep, ahead) =
            (check_positive("size of the angle", angle.abs())?, ahead * angle.signum());
        let node = |t: f64| {
            let node = arc_node(spoke, ahead, t);
            Node { point: start + node.point, ..node }
        };
        let spans = self.tolerance.map_or(self.spans, |_| (sweep / FRAC_PI_2).ceil() as usize);
        Self { spans, ..*self }.function(0.0..=sweep, node)
    }
}

/// A node at its parameter.
#[derive(Clone, Copy)]
struct Stop<V> {
    t: f64,
    node: Node<V>,
}

struct Work<P: Preimage> {
    options: Conversion,
    builder: PathBuilder<P>,
    count: usize,
    error: f64,
}

impl<P: Preimage> Work<P> {
    fn new(options: Conversion) -> Result<Self, Error> {
        options.tolerance.map(|tolerance| check_positive("tolerance", tolerance)).transpose()?;
        check_count("spans", options.spans, 1, MAX_SPANS)?;
        Ok(Self { options, builder: PathBuilder::new(), count: 0, error: 0.0 })
    }

    /// `headings` are unit tangents to take at the two ends, in place of the curve's own.
    fn add(
        &mut self,
        start: f64,
        end: f64,
        curve: &dyn Fn(f64) -> Node<P::Vector>,
        headings: [Option<P::Vector>; 2],
    ) -> Result<(), Error> {
        let width = check_positive("width of the range", end - start)?;
        let stop = |t: f64| {
            Some(Stop { t, node: curve(t) })
                .filter(|stop| stop.node.check_finite(0).is_ok())
                .ok_or(Error::NonFiniteCurve { t })
        };
        let share = |k: usize| k as f64 / self.options.spans as f64;
        let inner = (1..self.options.spans).rev().map(|k| start + width * share(k));
        let mut pending =
            std::iter::once(end).chain(inner).map(stop).collect::<Result<Vec<_>, _>>()?;
        let (mut from, mut before) = (stop(start)?, None);

        while let Some(&to) = pending.last() {
            let (mut ends, step) = (moving(curve, [from, to]), to.t - from.t);
            let headings =
                [headings[0].filter(|_| from.t == start), headings[1].filter(|_| to.t == end)];
            for (node, heading) in ends.iter_mut().flatten().zip(headings) {
                node.derivative =
                    heading.map_or(node.derivative, |h| h * node.derivative.magnitude());
            }
            // A curve that stands still gives no span, and that is no error.
            let span = match ends {
                Some(ends) => Some(self.span(ends, [from, to])?),
                None => None,
            };
            let ours = |t: f64| span.as_ref().map_or(from.node.point, |span| span.point(t));
            let error = parametric_distance(|t| curve(from.t + t * step).point, ours, SCAN_STEPS);
            let error = error.map_err(|_| Error::NonFiniteCurve { t: from.t + 0.5 * step })?;

            if let Some(tolerance) = self.options.tolerance.filter(|&tolerance| error > tolerance) {
                let least = 32.0
                    * f64::EPSILON
                    * from.node.point.magnitude().max(to.node.point.magnitude());
                if tolerance < least {
                    return Err(Error::ToleranceTooSmall { tolerance, least });
                }
                if step <= 1e-13 * width.max(from.t.abs()) || self.count >= MAX_SPANS {
                    return Err(Error::ToleranceNotMet { t: from.t, error });
                }
                pending.push(stop(from.t + 0.5 * step)?);
                continue;
            }
            let kept = |side: usize| ends.is_some_and(|ends| ends[side] == [from, to][side].node);
            if let Some(span) = &span {
                span.push(&mut self.builder, before.filter(|_| kept(0)));
                self.builder.end(to.node.point);
            }
            before = span.map(|span| span.scheme).filter(|_| kept(1));
            (self.count, self.error, from) = (self.count + 1, self.error.max(error), to);
            pending.pop();
        }
        Ok(())
    }

    fn span(
        &self,
        ends: [Node<P::Vector>; 2],
        stops: [Stop<P::Vector>; 2],
    ) -> Result<Span<P>, Error> {
        let (step, scheme) = (stops[1].t - stops[0].t, self.scheme_for(ends, stops));
        match Span::new(ends, step, scheme) {
            // Degree 9 fails on some ends, such as opposite tangents, which a quintic takes.
            Err(_) if scheme == Scheme::Smoothest => Span::new(ends, step, Scheme::Quintic),
            span => span,
        }
    }

    /// Degree 9 cannot start from a standstill.
    fn scheme_for(&self, ends: [Node<P::Vector>; 2], stops: [Stop<P::Vector>; 2]) -> Scheme {
        let changed = ends != stops.map(|stop| stop.node);
        if changed && self.options.scheme == Scheme::Nonic {
            Scheme::Quintic
        } else {
            self.options.scheme
        }
    }

    fn finish(mut self) -> Result<Converted<P>, Error> {
        Ok(Converted { path: self.builder.build(self.options.closure)?, error: self.error })
    }
}

/// The nodes of a span, with a vanishing derivative replaced by one in the direction that the curve
/// takes just inside. `None` if the curve does not move there.
fn moving<V: Vector>(curve: &dyn Fn(f64) -> Node<V>, stops: [Stop<V>; 2]) -> Option<[Node<V>; 2]> {
    let step = stops[1].t - stops[0].t;
    let mean = (stops[1].node.point - stops[0].node.point) / step;
    let end = |Stop { t, node }: Stop<V>, inwards: f64| {
        if node.derivative.magnitude() > 1e-6 * mean.magnitude() {
            return Some(node);
        }
        let direction = curve(t + 1e-4 * inwards).derivative.unit().or(mean.unit())?;
        (mean != V::ZERO).then(|| Node::new(node.point, direction * mean.magnitude()))
    };
    Some([end(stops[0], step)?, end(stops[1], -step)?])
}
