//! Each paper's results, checked against the references and kept as a snapshot.

use serde_json::{Value, json};

use crate::verify::check::{self, PaperReport, Status};
use crate::verify::values::Answer;
use crate::verify::{papers, reference, report, select};

const SIGNIFICANT_DIGITS: i32 = 6;

/// `figure` with no digit finer than `tolerance`, and at most six digits of the greatest number
/// in `reference`. What is left does not depend on the CPU's rounding.
fn rounded(figure: &Value, reference: &Value, tolerance: f64) -> String {
    let coarsest = |size: f64| (size > 0.0).then(|| (size.log10() - 1e-6).ceil() as i32);
    let by_size = coarsest(greatest(reference)).map(|exponent| exponent - SIGNIFICANT_DIGITS);
    write(figure, coarsest(tolerance).max(by_size).unwrap_or(0), tolerance)
}

fn greatest(figure: &Value) -> f64 {
    match figure {
        Value::Array(items) => items.iter().map(greatest).fold(0.0, f64::max),
        _ => figure.as_f64().map_or(0.0, f64::abs),
    }
}

fn write(figure: &Value, exponent: i32, tolerance: f64) -> String {
    if let Value::Array(items) = figure {
        let items: Vec<_> = items.iter().map(|item| write(item, exponent, tolerance)).collect();
        return format!("[{}]", items.join(", "));
    }
    let number = figure.as_f64().unwrap();
    // Exact results such as 0.125 sit on a tie, so the threshold is a little off one half.
    let units = (number.abs() / 10_f64.powi(exponent) + 0.503_141_59).floor();
    if units == 0.0 || number.abs() <= tolerance {
        return "0".into();
    }
    let decimal: f64 = format!("{}e{exponent}", units.copysign(number)).parse().unwrap();
    if decimal.abs() < 1e-4 { format!("{decimal:e}") } else { decimal.to_string() }
}

fn render(report: &PaperReport) -> String {
    let mut text = String::new();
    for case in &report.cases {
        text += &format!("\n{}\n", case.id);
        if !case.covered {
            text += &format!("  {}\n", report::uncovered_remark(case));
            continue;
        }
        for row in &case.rows {
            let reference = row.reference;
            let result = match (&row.status, &row.answer) {
                (Status::Reproduced { .. }, Some(Answer::Computed(figure))) => {
                    rounded(figure, &reference.recomputed, reference.tolerance)
                }
                _ => report::outcome(row),
            };
            text += &format!("  {}: {result}\n", reference.name);
        }
    }
    text.trim().into()
}

fn check_paper(number: &str) {
    let paper = select(reference::load().unwrap(), &[number]).unwrap().remove(0);
    let report = check::paper(&paper, papers::MODULES);
    // This comes first, so that updating the snapshots cannot accept a wrong value.
    assert!(report.failures().is_empty(), "{}", report.failures().join("\n"));
    insta::with_settings!({
        snapshot_path => "../../../snapshots",
        prepend_module_to_snapshot => false,
        omit_expression => true,
    }, {
        insta::assert_snapshot!(paper.name.as_str(), render(&report));
    });
}

macro_rules! paper_tests {
    ($($test:ident)+) => {
        $(
            #[test]
            fn $test() {
                check_paper(stringify!($test).trim_start_matches("paper_"));
            }
        )+

        #[test]
        fn every_paper_has_a_test_and_every_module_a_paper() {
            let numbers: Vec<u8> =
                reference::load().unwrap().iter().map(|paper| paper.number().unwrap()).collect();
            let tests: Vec<_> = numbers.iter().map(|number| format!("paper_{number:02}")).collect();
            assert_eq!(tests, [$(stringify!($test)),+]);
            assert!(papers::MODULES.iter().all(|module| numbers.contains(&module.paper)));
        }
    };
}

paper_tests! {
    paper_00 paper_01 paper_02 paper_03 paper_04 paper_05 paper_06 paper_07 paper_08 paper_09
    paper_10 paper_11 paper_12 paper_13 paper_14 paper_15 paper_16 paper_17 paper_18
}

#[test]
fn rounding_hides_noise_and_keeps_the_value() {
    let cases = [
        (json!([1.0, 0.0, -0.123456789]), 1e-12, "[1, 0, -0.123457]"),
        (json!([[0.125], [-0.375]]), 0.01, "[[0.13], [-0.38]]"),
        (json!(166.86122988), 1e-9, "166.861"),
        (json!(0.70712), 5e-5, "0.7071"),
        (json!(0.0), 1e-12, "0"),
        (json!(3.21e-9), 1e-11, "3.21e-9"),
        (json!(1234.0), 50.0, "1200"),
    ];
    fn shifted(figure: &Value, noise: f64) -> Value {
        match figure {
            Value::Array(items) => items.iter().map(|item| shifted(item, noise)).collect(),
            _ => json!(figure.as_f64().unwrap() + noise),
        }
    }
    for (figure, tolerance, expected) in cases {
        for noise in [-7e-13, -1e-16, 0.0, 1e-16, 7e-13] {
            assert_eq!(rounded(&shifted(&figure, noise), &figure, tolerance), expected);
        }
    }
    assert_eq!(rounded(&json!([4, 0, -0.0]), &json!([4, 0, 0]), 0.0), "[4, 0, 0]");
}
