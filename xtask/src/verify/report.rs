//! The tables and the JSON that `verify` prints.

use serde_json::json;

use super::check::{CaseReport, PaperReport, Row, Status};
use super::reference::Verdict;
use super::values::{Answer, Shown};

pub const NOT_COVERED: &str = "not yet covered";

/// One object for each value that was computed or skipped.
pub fn json(reports: &[PaperReport]) -> String {
    let mut lines = Vec::new();
    for report in reports {
        for case in &report.cases {
            for row in &case.rows {
                let (key, value) = match &row.answer {
                    Some(Answer::Computed(figure)) => ("computed", figure.clone()),
                    Some(Answer::Skipped(reason)) => ("skipped", json!(reason)),
                    None => continue,
                };
                let (paper, name) = (&report.paper.name, &row.reference.name);
                let object = json!({"paper": paper, "case": case.id, "name": name, key: value});
                lines.push(format!("\n  {object}"));
            }
        }
    }
    format!("[{}\n]", lines.join(","))
}

/// A table for each paper, then the summary.
pub fn tables(reports: &[PaperReport]) -> String {
    let mut sections: Vec<String> = reports.iter().map(paper_table).collect();
    let header = ["paper", "comparable", "reproduced", "skipped", "failed", "uncovered", "share"];
    let mut rows = vec![header.map(String::from)];
    rows.extend(reports.iter().map(|report| tally(&report.paper.name, report.cases.iter())));
    rows.push(tally("total", reports.iter().flat_map(|report| &report.cases)));
    sections.push(align(&rows));
    sections.join("\n\n")
}

fn paper_table(report: &PaperReport) -> String {
    let title = format!("{}\n{}", report.paper.name, report.paper.citation);
    if !report.cases.iter().any(|case| case.covered) {
        return format!("{title}\n  {NOT_COVERED}");
    }
    let mut rows = vec![["case", "value", "error", "tolerance", "result"].map(String::from)];
    for case in &report.cases {
        let remark = |text: &str| [case.id, "", "", "", text].map(String::from);
        if case.covered {
            rows.extend(case.rows.iter().map(|row| cells(case.id, row)));
            rows.extend(case.shown.iter().map(|Shown { name, value }| {
                [case.id, name, "", "", &format!("{value:.6}, shown only")].map(String::from)
            }));
            rows.extend(case.faults.iter().map(|fault| remark(&format!("FAILED: {fault}"))));
        } else {
            rows.push(remark(uncovered_remark(case)));
        }
    }
    format!("{title}\n{}", align(&rows))
}

pub fn uncovered_remark(case: &CaseReport) -> &'static str {
    let comparable = case.rows.iter().any(|row| row.reference.is_comparable());
    if comparable { NOT_COVERED } else { "nothing to compare" }
}

fn cells(case: &str, row: &Row) -> [String; 5] {
    let error = match row.status {
        Status::Reproduced { error } => format!("{error:.1e}"),
        _ => String::new(),
    };
    let tolerance = format!("{:e}", row.reference.tolerance);
    [case.into(), row.reference.name.clone(), error, tolerance, outcome(row)]
}

pub fn outcome(row: &Row) -> String {
    match (&row.status, &row.answer) {
        (Status::Failed(_), _) => "FAILED".into(),
        (Status::NotCovered, _) => NOT_COVERED.into(),
        (Status::Skipped, Some(Answer::Skipped(reason))) => format!("skipped: {reason}"),
        (Status::Reproduced { .. }, _) if row.reference.verdict == Verdict::Misprint => {
            "ok, corrects a misprint".into()
        }
        (Status::Reproduced { .. }, _) => "ok".into(),
        _ => "not compared".into(),
    }
}

/// A line of the summary. The share is of all comparable values, covered or not.
fn tally<'a>(name: &str, cases: impl Iterator<Item = &'a CaseReport<'a>>) -> [String; 7] {
    let [mut comparable, mut reproduced, mut skipped, mut failed, mut uncovered] = [0_usize; 5];
    let mut covered = false;
    for case in cases {
        covered |= case.covered;
        failed += case.faults.len();
        for row in &case.rows {
            comparable += usize::from(row.reference.is_comparable());
            match row.status {
                Status::Reproduced { .. } => reproduced += 1,
                Status::Skipped => skipped += 1,
                Status::Failed(_) => failed += 1,
                Status::NotCovered => uncovered += 1,
                Status::NotCompared => {}
            }
        }
    }
    // Rounded down, so that 100% means all.
    let share = match (100 * reproduced).checked_div(comparable) {
        _ if !covered => NOT_COVERED.into(),
        Some(percent) => format!("{percent}%"),
        None => "nothing to compare".into(),
    };
    let [a, b, c, d, e] =
        [comparable, reproduced, skipped, failed, uncovered].map(|n| n.to_string());
    [name.into(), a, b, c, d, e, share]
}

fn align<const N: usize>(rows: &[[String; N]]) -> String {
    let widths: [usize; N] = std::array::from_fn(|column| {
        rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0)
    });
    let line = |row: &[String; N]| {
        let cells = row.iter().zip(widths).map(|(cell, width)| format!("  {cell:width$}"));
        cells.collect::<String>().trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
