//! Parsers for the values of flags.

use ph_spline::{DVec3, Unit, Vector};

/// A positive, finite number.
pub fn positive(text: &str) -> Result<f64, &'static str> {
    let value = text.parse::<f64>().ok().filter(|value| *value > 0.0 && value.is_finite());
    value.ok_or("it must be a positive, finite number")
}

/// A number of samples, which include both ends.
pub fn count(text: &str) -> Result<usize, &'static str> {
    let count = text.parse::<usize>().ok().filter(|&count| count >= 2);
    count.ok_or("it must be a whole number, at least 2 for the two ends")
}

/// A place in a list, from 1.
pub fn ordinal(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&number| number >= 1).ok_or("it must be a whole number, from 1")
}

/// A finite number.
pub fn finite(text: &str) -> Result<f64, &'static str> {
    text.parse::<f64>().ok().filter(|value| value.is_finite()).ok_or("it must be a finite number")
}

/// A finite number that is zero or more.
pub fn not_negative(text: &str) -> Result<f64, &'static str> {
    finite(text).ok().filter(|&value| value >= 0.0).ok_or("it must be finite and not negative")
}

/// The finite coordinates of a point, with commas between.
pub fn point<V: Vector>(text: &str) -> Result<V, String> {
    match text.split(',').map(|cell| finite(cell.trim())).collect::<Result<Vec<f64>, _>>() {
        Ok(all) if all.len() == V::DIMENSION => Ok(V::from_components(|axis| all[axis])),
        _ => Err(format!("it must be {} finite numbers with commas between", V::DIMENSION)),
    }
}

/// Three finite numbers with commas between, not all zero.
pub fn direction(text: &str) -> Result<DVec3, &'static str> {
    let direction = point(text).ok().filter(|vector| *vector != DVec3::ZERO);
    direction.ok_or("it must be three finite numbers, not all zero, such as 0,0,1")
}

/// The symbol of a unit of length.
pub fn unit(text: &str) -> Result<Unit, String> {
    Unit::from_symbol(text).ok_or_else(|| {
        let symbols: Vec<&str> = Unit::ALL.iter().map(|unit| unit.symbol()).collect();
        format!("it must be one of {}", symbols.join(", "))
    })
}
