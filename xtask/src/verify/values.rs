//! What a paper's module hands back.

use ph_bezier::{Bernstein, Coefficient, Complex64, DVec2, DVec3, Quaternion};
use serde_json::Value;

/// The named results of one case.
#[derive(Debug, Default)]
pub struct Values {
    pub(super) entries: Vec<Entry>,
    pub(super) shown: Vec<Shown>,
}

/// A measure of our own result, for which the paper prints no figure.
#[derive(Debug)]
pub(super) struct Shown {
    pub name: String,
    pub value: f64,
}

#[derive(Debug)]
pub(super) struct Entry {
    pub name: String,
    pub answer: Answer,
}

#[derive(Clone, Debug)]
pub(super) enum Answer {
    Computed(Value),
    Skipped(String),
}

impl Values {
    /// Records a result, which must have the shape of the reference.
    pub fn put(&mut self, name: impl Into<String>, value: impl ToFigure) {
        self.entries.push(Entry { name: name.into(), answer: Answer::Computed(value.to_figure()) });
    }

    /// Records a measure that has no reference, to be shown in the table. It counts as no comparison.
    pub fn show(&mut self, name: impl Into<String>, value: f64) {
        self.shown.push(Shown { name: name.into(), value });
    }

    /// Passes over an intermediate of the paper's derivation that our method never forms.
    /// An end result is never skipped.
    pub fn skip(&mut self, name: impl Into<String>, reason: impl Into<String>) {
        self.entries.push(Entry { name: name.into(), answer: Answer::Skipped(reason.into()) });
    }
}

/// What can be written as a number, or as nested lists of numbers.
///
/// A complex number is `[re, im]`, a quaternion `[w, x, y, z]`, a truth value 1 or 0, and a
/// polynomial its Bernstein coefficients.
pub trait ToFigure {
    /// The JSON form, in which a number that is not finite is null.
    fn to_figure(&self) -> Value;
}

macro_rules! write_as_number {
    ($($type:ty),+) => {$(
        impl ToFigure for $type {
            fn to_figure(&self) -> Value {
                Value::from(*self)
            }
        }
    )+};
}

macro_rules! write_by_components {
    ($($type:ty),+) => {$(
        impl ToFigure for $type {
            fn to_figure(&self) -> Value {
                (0..Self::DIMENSION).map(|index| self.component(index)).collect()
            }
        }
    )+};
}

write_as_number!(f64, usize, u32, i32);
write_by_components!(DVec2, DVec3, Complex64, Quaternion);

impl ToFigure for bool {
    fn to_figure(&self) -> Value {
        Value::from(u8::from(*self))
    }
}

impl<T: ToFigure> ToFigure for [T] {
    fn to_figure(&self) -> Value {
        self.iter().map(T::to_figure).collect()
    }
}

impl<T: ToFigure, const N: usize> ToFigure for [T; N] {
    fn to_figure(&self) -> Value {
        self.as_slice().to_figure()
    }
}

impl<T: ToFigure> ToFigure for Vec<T> {
    fn to_figure(&self) -> Value {
        self.as_slice().to_figure()
    }
}

impl<T: ToFigure + Coefficient> ToFigure for Bernstein<T> {
    fn to_figure(&self) -> Value {
        self.coefficients().to_figure()
    }
}

impl<T: ToFigure + ?Sized> ToFigure for &T {
    fn to_figure(&self) -> Value {
        T::to_figure(self)
    }
}
