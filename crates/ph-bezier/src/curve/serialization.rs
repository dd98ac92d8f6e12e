//! A curve as its start point and pre-image, checked on the way in.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::{PhCurve, Preimage};

#[derive(Serialize, Deserialize)]
#[serde(rename = "PhCurve")]
struct Fields<V, C> {
    start: V,
    preimage: C,
}

impl<P: Preimage<Vector: Serialize> + Serialize> Serialize for PhCurve<P> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Fields { start: self.start(), preimage: self.preimage() }.serialize(serializer)
    }
}

impl<'de, P: Preimage<Vector: Deserialize<'de>> + Deserialize<'de>> Deserialize<'de>
    for PhCurve<P>
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let fields = Fields::<P::Vector, Vec<P>>::deserialize(deserializer)?;
        Self::new(fields.start, fields.preimage).map_err(de::Error::custom)
    }
}
