//! What a paper's module may see of an example.

use ph_bezier::{Coefficient, Complex64, DVec2, DVec3, Quaternion};
use serde_json::Value;

use crate::Result;

/// An example without its answers.
#[derive(Clone, Debug)]
pub struct Case<'a> {
    /// Its name, unique within the paper.
    pub id: &'a str,
    /// The kind of problem, which several cases may share.
    pub construction: &'a str,
    /// Its input.
    pub given: Given,
}

/// Named input data.
#[derive(Clone, Debug)]
pub struct Given(pub(super) Value);

impl Given {
    /// The entry `key`, as in `given.get::<Vec<DVec3>>("points")?`.
    ///
    /// # Errors
    ///
    /// If it is absent or has another shape.
    pub fn get<T: FromGiven>(&self, key: &str) -> Result<T> {
        self.optional(key)?.ok_or_else(|| format!("`{key}` is not given").into())
    }

    /// The entry `key`, or `None` if it is absent or null.
    ///
    /// # Errors
    ///
    /// If it has another shape.
    pub fn optional<T: FromGiven>(&self, key: &str) -> Result<Option<T>> {
        let Some(value) = self.0.get(key).filter(|value| !value.is_null()) else { return Ok(None) };
        let wrong = || format!("`{key}` is {value}, not a {}", std::any::type_name::<T>());
        Ok(Some(T::from_given(value).ok_or_else(wrong)?))
    }
}

/// What can be read from given data.
///
/// A complex number is `[re, im]`, a quaternion `[w, x, y, z]`, and a nested object a [`Given`].
pub trait FromGiven: Sized {
    /// The value, if the JSON has exactly its shape.
    fn from_given(value: &Value) -> Option<Self>;
}

macro_rules! read_by_serde {
    ($($type:ty),+) => {$(
        impl FromGiven for $type {
            fn from_given(value: &Value) -> Option<Self> {
                serde::Deserialize::deserialize(value).ok()
            }
        }
    )+};
}

macro_rules! read_by_components {
    ($($type:ty),+) => {$(
        impl FromGiven for $type {
            fn from_given(value: &Value) -> Option<Self> {
                let numbers = <[f64; <$type>::DIMENSION]>::from_given(value)?;
                Some(Self::from_components(|index| numbers[index]))
            }
        }
    )+};
}

read_by_serde!(f64, usize, u32, i32, bool, String);
read_by_components!(DVec2, DVec3, Complex64, Quaternion);

impl FromGiven for Given {
    fn from_given(value: &Value) -> Option<Self> {
        value.is_object().then(|| Self(value.clone()))
    }
}

impl<T: FromGiven> FromGiven for Vec<T> {
    fn from_given(value: &Value) -> Option<Self> {
        value.as_array()?.iter().map(T::from_given).collect()
    }
}

impl<T: FromGiven, const N: usize> FromGiven for [T; N] {
    fn from_given(value: &Value) -> Option<Self> {
        Vec::from_given(value)?.try_into().ok()
    }
}
