//! What the writers for machines share: their two units, and numbers to a fixed precision.

use std::io::{self, ErrorKind};

use crate::Unit;

/// Millimetres or inches, the units that every machine knows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ShopUnit {
    Millimetre,
    Inch,
}

impl ShopUnit {
    /// The unit to write a drawing in, and the factor to it. Numbers of no unit count as millimetres.
    pub fn of(unit: Option<Unit>) -> (Self, f64) {
        match unit {
            Some(Unit::Inch) => (Self::Inch, 1.0),
            _ => (Self::Millimetre, unit.map_or(1.0, Unit::millimetres)),
        }
    }
}

/// A number of decimals.
#[derive(Clone, Copy)]
pub(crate) struct Precision(usize);

impl Precision {
    /// At least `least` decimals, and enough that rounding moves no point by `slack`, nor an arc by more.
    pub fn within(slack: f64, least: usize) -> Self {
        Self(((2.0 / slack).log10().ceil() as usize).clamp(least, 30))
    }

    /// The value of the last digit.
    pub fn quantum(self) -> f64 {
        0.1_f64.powi(self.0 as i32)
    }

    pub fn round(self, value: f64) -> f64 {
        let scale = 10_f64.powi(self.0 as i32);
        (value * scale).round() / scale
    }

    /// The number without an exponent, zeros at its end, or a sign on zero.
    pub fn show(self, value: f64) -> String {
        let text = format!("{:.*}", self.0, self.round(value) + 0.0);
        text.trim_end_matches('0').trim_end_matches('.').to_owned()
    }
}

/// The error of a writer that is given what its format cannot hold.
pub(crate) fn refusal(reason: impl Into<String>) -> io::Error {
    io::Error::new(ErrorKind::InvalidInput, reason.into())
}
