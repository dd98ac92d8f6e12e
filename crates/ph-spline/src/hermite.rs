//! Splines through points whose derivatives are given, one span at a time.

use ph_numerics::{check_finite_item, check_length, check_positive};
use ph_spatial::{Shape, SpatialHermite};
use smallvec::{SmallVec, smallvec};

use crate::{
    Closure, Coefficient, Continuity, Error, Fit, PathBuilder, PhCurve, Point, Preimage,
    SpatialCurve, Vector,
};

/// A point of a curve with its derivatives there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Node<V> {
    pub(crate) point: V,
    pub(crate) derivative: V,
    pub(crate) second_derivative: Option<V>,
}

impl<V: Vector> Node<V> {
    /// A point and the first derivative, whose length matters as well as its direction.
    pub fn new(point: impl Point<Vector = V>, derivative: impl Point<Vector = V>) -> Self {
        Self {
            point: point.to_vector(),
            derivative: derivative.to_vector(),
            second_derivative: None,
        }
    }

    /// Adds the second derivative, which allows a C2 result.
    #[must_use]
    pub fn with_second_derivative(self, second_derivative: impl Point<Vector = V>) -> Self {
        Self { second_derivative: Some(second_derivative.to_vector()), ..self }
    }

    pub(crate) fn check_finite(&self, index: usize) -> Result<(), Error> {
        check_finite_item("the point of node", index, self.point)?;
        check_finite_item("the derivative at node", index, self.derivative)?;
        let second = self.second_derivative.unwrap_or(V::ZERO);
        check_finite_item("the second derivative at node", index, second)?;
        Ok(())
    }
}

/// What fills the span between two [`Node`]s.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scheme {
    /// [`Nonic`](Self::Nonic) where both nodes have second derivatives, and else [`Quintic`](Self::Quintic).
    #[default]
    Smoothest,
    /// Two cubics, C1, with an error of order 3 (Bastl et al. 2014).
    Biarc,
    /// One quintic, C1, with an error of order 4 (Farouki et al. 2008).
    Quintic,
    /// One curve of degree 9, C2, with an error of order 6 (Šír and Jüttler 2007). It needs second
    /// derivatives.
    Nonic,
}

/// How to pass a spline through [`Node`]s. A change to one node moves only the two spans beside it.
///
/// ```
/// use ph_spline::{DVec2, HermiteOptions, Node};
///
/// let nodes = [Node::new([0.0, 0.0], [2.0, 0.0]), Node::new([2.0, 1.0], [0.0, 2.0]), Node::new([1.0, 3.0], [-2.0, 0.0])];
/// let path = HermiteOptions::new().fit(&nodes)?.path;
/// assert!(path.tangent_at(path.distances()[1]).distance(DVec2::Y) < 1e-14);
/// # Ok::<(), ph_spline::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct HermiteOptions {
    scheme: Scheme,
    closure: Closure,
    spans: Option<Vec<f64>>,
}

impl HermiteOptions {
    /// An open spline of the smoothest scheme that the nodes allow, with spans of width 1.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets what fills each span.
    #[must_use]
    pub fn scheme(self, scheme: Scheme) -> Self {
        Self { scheme, ..self }
    }

    /// Makes the path open or closed. A closed one has a span from the last node to the first.
    #[must_use]
    pub fn closure(self, closure: Closure) -> Self {
        Self { closure, ..self }
    }

    /// Sets the width of each span in the parameter to which the derivatives refer: the time
    /// between the nodes, if the derivatives are velocities.
    #[must_use]
    pub fn spans(self, spans: impl Into<Vec<f64>>) -> Self {
        Self { spans: Some(spans.into()), ..self }
    }

    /// The spline through `nodes`, none of which is merged.
    ///
    /// # Errors
    ///
    /// If there are too few nodes, a value is not finite, a derivative is zero or is missing for
    /// the scheme, or the spans are not positive or not one to a span.
    pub fn fit<V: Vector>(&self, nodes: &[Node<V>]) -> Result<Fit<V::Preimage>, Error> {
        let count = nodes.len().saturating_sub(usize::from(self.closure == Closure::Open));
        if let Some(spans) = &self.spans {
            check_length("spans", spans, count)?;
        }
        nodes.iter().enumerate().try_for_each(|(index, node)| node.check_finite(index))?;
        if let Some(index) = nodes.iter().position(|node| node.derivative == V::ZERO) {
            return Err(Error::ZeroDerivative { index });
        }
        let ends = |span: usize| [nodes[span], nodes[(span + 1) % nodes.len()]];
        let mut builder = PathBuilder::new();
        for index in 0..count {
            let width =
                check_positive("span", self.spans.as_ref().map_or(1.0, |spans| spans[index]))?;
            let before = self.scheme.resolve(&ends((index + count - 1) % count))?;
            Span::new(ends(index), width, self.scheme)?.push(&mut builder, Some(before));
            builder.end(ends(index)[1].point);
        }
        let path = builder.build(self.closure)?;
        Ok(Fit { path, merged: Vec::new(), fairing: None, approximation: None })
    }
}

impl Scheme {
    pub(crate) fn resolve<V: Copy>(self, ends: &[Node<V>; 2]) -> Result<Self, Error> {
        match (self, ends.iter().all(|node| node.second_derivative.is_some())) {
            (Self::Smoothest, true) => Ok(Self::Nonic),
            (Self::Smoothest, false) => Ok(Self::Quintic),
            (Self::Nonic, false) => Err(Error::NoSecondDerivative),
            _ => Ok(self),
        }
    }
}

/// The curves that fill one span, in equal shares of its width.
pub(crate) struct Span<P: Preimage> {
    curves: SmallVec<[PhCurve<P>; 2]>,
    width: f64,
    pub scheme: Scheme,
}

impl<P: Preimage> Span<P> {
    pub fn new(ends: [Node<P::Vector>; 2], width: f64, scheme: Scheme) -> Result<Self, Error> {
        let scheme = scheme.resolve(&ends)?;
        let [start, end] = ends.map(|node| node.point.to_spatial());
        let [leaving, arriving] = ends.map(|node| node.derivative.to_spatial() * width);
        let data = SpatialHermite::new(start, leaving, end, arriving)?;
        let curves = match scheme {
            Scheme::Biarc => data.biarc()?.arcs().iter().map(lower).collect::<Result<_, _>>()?,
            Scheme::Nonic => {
                let [first, last] = ends.map(|node| {
                    node.second_derivative.unwrap_or_default().to_spatial() * width * width
                });
                smallvec![lower(&data.with_second_derivatives(first, last)?.nonic()?)?]
            }
            // The spatial rule can leave the plane when the end tangents are parallel.
            _ if P::Vector::DIMENSION == 2 => {
                let data = ph_planar::PlanarHermite::new(
                    start.truncate(),
                    leaving.truncate(),
                    end.truncate(),
                    arriving.truncate(),
                )?;
                smallvec![recast(&data.quintic()?)]
            }
            _ => smallvec![recast(&data.quintic()?)],
        };
        Ok(Self { curves, width, scheme })
    }

    /// The point at a parameter from 0 to 1 over the whole span.
    pub fn point(&self, t: f64) -> P::Vector {
        let position = t * self.curves.len() as f64;
        let index = (position as usize).min(self.curves.len() - 1);
        self.curves[index].point(position - index as f64)
    }

    /// Appends the curves after a span of scheme `before` that shares a node with this one.
    pub fn push(&self, builder: &mut PathBuilder<P>, before: Option<Scheme>) {
        let mut join = before.map(|before| {
            if [before, self.scheme] == [Scheme::Nonic; 2] {
                Continuity::C2
            } else {
                Continuity::C1
            }
        });
        for curve in &self.curves {
            builder.push(curve).span(self.width / self.curves.len() as f64);
            // A biarc can stop at its joint, where its tangent then jumps.
            if let Some(join) = join.filter(|_| curve.speed(0.0) > 1e-12 * curve.length()) {
                builder.join(join);
            }
            join = Some(Continuity::C1);
        }
    }
}

/// A curve from planar or spatial data, in the dimension of those data.
fn lower<P: Preimage>(curve: &SpatialCurve) -> Result<PhCurve<P>, Error> {
    if P::Vector::DIMENSION == 3 {
        return Ok(recast(curve));
    }
    let planar = Shape::new(curve).to_planar(1e-9);
    planar.map(|curve| recast(&curve)).ok_or(Error::NotPlanar)
}

/// The same curve, where `P` and `Q` are known to be one type.
fn recast<P: Preimage, Q: Preimage>(curve: &PhCurve<Q>) -> PhCurve<P> {
    let preimage = curve.preimage_polynomial().map(|z| P::from_components(|c| z.component(c)));
    PhCurve::new_unchecked(
        P::Vector::from_components(|axis| curve.start().component(axis)),
        preimage.coefficients(),
    )
}
