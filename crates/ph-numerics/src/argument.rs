//! The checks on arguments that every crate shares, and the one error that they give.

use std::fmt;
use std::ops::{Bound, RangeBounds};

use ph_algebra::Coefficient;

/// An argument that cannot be used, such as a NaN or a negative radius.
///
/// Each geometry crate reports one as its `Error::Argument`, however deep it was found.
///
/// ```
/// use ph_numerics::{Requirement, check_positive};
///
/// let bad = check_positive("scale", -2.0).unwrap_err();
/// assert_eq!((bad.name, bad.value, bad.requirement), ("scale", -2.0, Requirement::Positive));
/// assert_eq!(bad.to_string(), "the scale must be positive and finite, not -2");
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct InvalidArgument {
    /// What the argument is, in words for a person. The words may change between versions.
    pub name: &'static str,
    /// The position of the offending item, from 0, if the argument is a list.
    pub index: Option<usize>,
    /// The offending number: the value, a component of it, or the length of a list.
    pub value: f64,
    /// What it should have been.
    pub requirement: Requirement,
}

/// What an [`InvalidArgument`] should have been.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Requirement {
    /// Neither NaN nor infinite.
    Finite,
    /// Finite and above zero.
    Positive,
    /// Anything but zero, as for a vector that gives a direction.
    NonZero,
    /// Finite and between two bounds.
    Range {
        /// The lower bound.
        low: Bound<f64>,
        /// The upper bound.
        high: Bound<f64>,
    },
    /// A number of things, between two bounds.
    Count {
        /// The fewest allowed.
        least: usize,
        /// The most allowed.
        most: usize,
    },
}

impl std::error::Error for InvalidArgument {}

impl fmt::Display for InvalidArgument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, index, value, requirement } = *self;
        match (index, requirement) {
            (_, Requirement::Count { .. }) => write!(f, "the number of {name}"),
            (Some(index), _) => write!(f, "{name} {index}"),
            (None, _) => write!(f, "the {name}"),
        }?;
        match requirement {
            Requirement::NonZero => write!(f, " must not be zero"),
            _ => write!(f, " must be {requirement}, not {}", Short(value)),
        }
    }
}

impl fmt::Display for Requirement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Finite => write!(f, "finite"),
            Self::Positive => write!(f, "positive and finite"),
            Self::NonZero => write!(f, "other than zero"),
            Self::Range { low, high } => {
                let side = |bound: Bound<f64>, closed: &str, open: &str| match bound {
                    Bound::Included(x) if x.is_finite() => format!("{closed} {}", Short(x)),
                    Bound::Excluded(x) if x.is_finite() => format!("{open} {}", Short(x)),
                    _ => "finite".to_owned(),
                };
                write!(
                    f,
                    "{} and {}",
                    side(low, "at least", "above"),
                    side(high, "at most", "below")
                )
            }
            Self::Count { least, most } if least == most => write!(f, "{least}"),
            Self::Count { least, most: usize::MAX } => write!(f, "at least {least}"),
            Self::Count { least, most } => write!(f, "from {least} to {most}"),
        }
    }
}

/// Shows a number in full, with an exponent where it would have a long run of zeros.
#[derive(Clone, Copy, Debug)]
pub struct Short(pub f64);

impl fmt::Display for Short {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 == 0.0 || (1e-5..1e16).contains(&self.0.abs()) {
            write!(f, "{}", self.0)
        } else {
            write!(f, "{:e}", self.0)
        }
    }
}

type Checked<T> = Result<T, InvalidArgument>;

/// The error for a `value` that fails its `requirement`.
#[cold]
pub fn invalid(name: &'static str, value: f64, requirement: Requirement) -> InvalidArgument {
    InvalidArgument { name, index: None, value, requirement }
}

/// The error for a `value` that should have been in `range`.
#[cold]
pub fn out_of_range(
    name: &'static str,
    value: f64,
    range: impl RangeBounds<f64>,
) -> InvalidArgument {
    let (low, high) = (range.start_bound().cloned(), range.end_bound().cloned());
    invalid(name, value, Requirement::Range { low, high })
}

/// The `value`, unless it holds a NaN or an infinity.
#[inline]
pub fn check_finite<T: Coefficient>(name: &'static str, value: T) -> Checked<T> {
    let offender = (0..T::DIMENSION).map(|index| value.component(index)).find(|x| !x.is_finite());
    offender.map_or(Ok(value), |x| Err(invalid(name, x, Requirement::Finite)))
}

/// The `value`, which is item `index` of a list, unless it holds a NaN or an infinity.
#[inline]
pub fn check_finite_item<T: Coefficient>(name: &'static str, index: usize, value: T) -> Checked<T> {
    check_finite(name, value).map_err(|error| InvalidArgument { index: Some(index), ..error })
}

/// Checks that every item of a list is finite. `name` is that of one item.
#[inline]
pub fn check_all_finite<T: Coefficient>(name: &'static str, values: &[T]) -> Checked<()> {
    (values.iter().enumerate())
        .try_for_each(|(index, &value)| check_finite_item(name, index, value).map(drop))
}

/// The `value`, if it is finite and above zero.
#[inline]
pub fn check_positive(name: &'static str, value: f64) -> Checked<f64> {
    if value > 0.0 && value.is_finite() {
        Ok(value)
    } else {
        Err(invalid(name, value, Requirement::Positive))
    }
}

/// The `value`, if it is finite and at least zero.
#[inline]
pub fn check_not_negative(name: &'static str, value: f64) -> Checked<f64> {
    check_range(name, value, 0.0..)
}

/// The `value`, if it is finite and in `range`.
#[inline]
pub fn check_range(name: &'static str, value: f64, range: impl RangeBounds<f64>) -> Checked<f64> {
    if value.is_finite() && range.contains(&value) {
        Ok(value)
    } else {
        Err(out_of_range(name, value, range))
    }
}

/// The `value`, if it lies strictly between `low` and `high`.
#[inline]
pub fn check_between(name: &'static str, value: f64, low: f64, high: f64) -> Checked<f64> {
    check_range(name, value, (Bound::Excluded(low), Bound::Excluded(high)))
}

/// A relative tolerance, if it is at least 0 and below 1.
pub fn check_tolerance(value: f64) -> Checked<f64> {
    check_range("tolerance", value, 0.0..1.0)
}

/// The `count` of things called `name`, if it is from `least` to `most`.
pub fn check_count(name: &'static str, count: usize, least: usize, most: usize) -> Checked<usize> {
    if (least..=most).contains(&count) {
        Ok(count)
    } else {
        Err(invalid(name, count as f64, Requirement::Count { least, most }))
    }
}

/// Checks that a list of things called `name` has the length `needed`.
pub fn check_length<T>(name: &'static str, list: &[T], needed: usize) -> Checked<()> {
    check_count(name, list.len(), needed, needed).map(drop)
}

/// The `value`, if it is finite and not zero.
#[inline]
pub fn check_nonzero<T: Coefficient>(name: &'static str, value: T) -> Checked<T> {
    if value == T::ZERO {
        return Err(invalid(name, 0.0, Requirement::NonZero));
    }
    check_finite(name, value)
}

/// The unit vector along `value`, if that is finite and not zero.
#[inline]
pub fn check_direction<T: Coefficient>(name: &'static str, value: T) -> Checked<T> {
    let value = check_nonzero(name, value)?;
    // The norm of a huge vector overflows, and that of a subnormal one has few digits.
    let largest = (0..T::DIMENSION).map(|axis| value.component(axis).abs()).fold(0.0, f64::max);
    let scaled = T::from_components(|axis| value.component(axis) / largest);
    Ok(scaled / scaled.magnitude())
}

/// `t` within `[0, 1]`; NaN becomes 0.
#[inline(always)]
pub fn clamp_parameter(t: f64) -> f64 {
    if t > 0.0 { if t < 1.0 { t } else { 1.0 } } else { 0.0 }
}

/// Lets `?` turn a lower crate's error into the calling crate's `Error`, under the variant given.
/// An invalid argument is not wrapped, so that callers always find it as `Error::Argument`.
#[macro_export]
macro_rules! wrap_errors {
    ($($variant:ident($lower:ident)),+ $(,)?) => {$(
        impl From<$lower::Error> for Error {
            fn from(error: $lower::Error) -> Self {
                match error {
                    $lower::Error::Argument(argument) => Self::Argument(argument),
                    other => Self::$variant(other),
                }
            }
        }
    )+};
}
