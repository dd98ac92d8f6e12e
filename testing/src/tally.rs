//! Counting successes, so that a test of hostile input cannot pass by refusing all of it.

use std::cell::RefCell;
use std::collections::HashMap;
use std::panic::Location;

/// At least one call in this many must succeed, over a whole test.
const LEAST_SHARE: usize = 20;
/// A single line that is tried this often must succeed at least once.
const FAIR_TRIAL: usize = 100;

#[derive(Clone, Copy, Default)]
struct Count {
    tried: usize,
    succeeded: usize,
}

thread_local! {
    static COUNTS: RefCell<HashMap<&'static Location<'static>, Count>> = RefCell::default();
}

/// The value, if there is one, counted against the calling line.
#[track_caller]
pub fn counted<T, E>(result: Result<T, E>) -> Option<T> {
    let line = Location::caller();
    COUNTS.with_borrow_mut(|counts| {
        let count = counts.entry(line).or_default();
        count.tried += 1;
        count.succeeded += usize::from(result.is_ok());
    });
    result.ok()
}

/// Runs `test`, and asserts that enough of the calls that it counted succeeded.
pub fn require_successes(test: impl FnOnce()) {
    COUNTS.take();
    test();
    let mut total = Count::default();
    for (line, Count { tried, succeeded }) in COUNTS.take() {
        assert!(succeeded > 0 || tried < FAIR_TRIAL, "{line} was refused all {tried} times");
        total = Count { tried: total.tried + tried, succeeded: total.succeeded + succeeded };
    }
    let Count { tried, succeeded } = total;
    assert!(succeeded * LEAST_SHARE > tried, "only {succeeded} of {tried} calls succeeded");
}

/// Like `proptest!`, and each test must also pass [`require_successes`].
#[macro_export]
macro_rules! hostile {
    (#![proptest_config($config:expr)] $(#[test] fn $name:ident($($inputs:tt)*) $body:block)*) => {$(
        #[test]
        fn $name() {
            proptest::proptest! {
                #![proptest_config($config)]
                fn cases($($inputs)*) $body
            }
            $crate::require_successes(cases);
        }
    )*};
}

#[test]
fn a_test_that_refuses_everything_fails() {
    let run = |successes: usize| {
        let calls = |k: usize| _ = counted(if k < successes { Ok(()) } else { Err(()) });
        std::panic::catch_unwind(|| require_successes(|| (0..200).for_each(calls))).is_ok()
    };
    assert_eq!([0, 5, 50].map(run), [false, false, true]);
}
