//! What the property tests of all the crates share.

mod tally;

use std::fmt::{Debug, Display};

use proptest::test_runner::{Config, RngSeed};

pub use tally::{counted, require_successes};

/// The usual number of cases from this seed, times `PH_CASES_FACTOR`.
pub fn seeded(seed: u64) -> Config {
    let factor: u32 = std::env::var("PH_CASES_FACTOR")
        .map_or(1, |text| text.parse().expect("PH_CASES_FACTOR is a whole number"));
    let usual = Config::default();
    Config {
        cases: usual.cases * factor,
        max_global_rejects: usual.max_global_rejects * factor,
        max_local_rejects: usual.max_local_rejects.saturating_mul(factor),
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..usual
    }
}

/// Asserts that no number in the value is NaN.
#[track_caller]
pub fn no_nan(value: impl Debug) {
    shows_none_of(&["NaN"], value);
}

/// Asserts that every number in the value is finite.
#[track_caller]
pub fn finite(value: impl Debug) {
    shows_none_of(&["NaN", "inf"], value);
}

/// The debug form reaches every field, private ones too.
#[track_caller]
fn shows_none_of(banned: &[&str], value: impl Debug) {
    let text = format!("{value:?}");
    let mut words = text.split(|c: char| !c.is_alphabetic());
    assert!(!words.any(|word| banned.contains(&word)), "{text}");
}

/// The value, if there is one. Asserts that an error's message has no long run of digits.
#[track_caller]
pub fn ok<T>(result: Result<T, impl Display>) -> Option<T> {
    let text = result.as_ref().err().map(ToString::to_string).unwrap_or_default();
    assert!(text.split(|c: char| !c.is_ascii_digit()).all(|run| run.len() < 25), "{text}");
    counted(result)
}

#[cfg(test)]
mod tests {
    use std::panic::catch_unwind;

    use super::*;

    #[test]
    fn each_check_can_fail() {
        no_nan([1.0, f64::INFINITY]);
        finite(("inflections", f64::MAX));
        assert_eq!(ok(Err::<(), _>("1e150 is too large")), None);
        assert!(catch_unwind(|| no_nan(Some([1.0, f64::NAN]))).is_err());
        assert!(catch_unwind(|| finite((1.0, f64::NEG_INFINITY))).is_err());
        assert!(catch_unwind(|| ok(Err::<(), _>(1e150))).is_err());
    }
}
