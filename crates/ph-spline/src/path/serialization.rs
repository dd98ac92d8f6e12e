//! A path as its segments, checked on the way in.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::{Closure, Continuity, PathBuilder, PhCurve, PhPath, Preimage};

#[derive(Serialize, Deserialize)]
#[serde(rename = "PhPath")]
struct Fields<C, V> {
    closed: bool,
    segments: Vec<Segment<C>>,
    end: V,
}

#[derive(Serialize, Deserialize)]
struct Segment<C> {
    curve: C,
    span: f64,
    parametric_order: u8,
    geometric_order: u8,
}

impl<P: Preimage<Vector: Serialize> + Serialize> Serialize for PhPath<P> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let segments =
            self.segments().zip(&self.spans).zip(&self.joins).map(|((curve, &span), join)| {
                Segment {
                    curve,
                    span,
                    parametric_order: join.parametric_order(),
                    geometric_order: join.geometric_order(),
                }
            });
        Fields { closed: self.is_closed(), segments: segments.collect(), end: self.end() }
            .serialize(serializer)
    }
}

impl<'de, P: Preimage<Vector: Deserialize<'de>> + Deserialize<'de>> Deserialize<'de> for PhPath<P> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let fields = Fields::<PhCurve<P>, P::Vector>::deserialize(deserializer)?;
        let mut builder = PathBuilder::new();
        for segment in &fields.segments {
            let join = Continuity::new(segment.parametric_order, segment.geometric_order);
            builder.push(&segment.curve).span(segment.span).join(join);
        }
        builder.end(fields.end);
        builder
            .build(if fields.closed { Closure::Closed } else { Closure::Open })
            .map_err(de::Error::custom)
    }
}
