//! Recomputes the papers' examples through the public API, and compares them with `references/`.
//!
//! A module under `papers/` is handed a [`Case`], which holds no reference figure, and writes what
//! it computes to [`Values`].

mod check;
mod given;
mod papers;
mod reference;
mod report;
#[cfg(test)]
mod tests;
mod values;

use std::process::ExitCode;

pub use given::{Case, FromGiven, Given};
pub use values::{ToFigure, Values};

use crate::Result;
use check::PaperReport;
use reference::Paper;

/// Computes the cases that it knows, and writes nothing for the others.
pub type Compute = fn(&Case, &mut Values) -> Result;

/// A module's claim on a paper. Several modules may share one.
#[derive(Clone, Copy, Debug)]
pub struct Module {
    paper: u8,
    compute: Compute,
}

impl Module {
    /// `compute` serves the reference file whose name starts with the number `paper`.
    pub const fn new(paper: u8, compute: Compute) -> Self {
        Self { paper, compute }
    }
}

/// Runs `cargo xtask verify`. The status is a failure if any value is wrong or missing.
///
/// # Errors
///
/// If an argument names no paper, or a reference file cannot be read.
pub fn run(arguments: &[String]) -> Result<ExitCode> {
    let (flags, names): (Vec<&str>, Vec<&str>) =
        arguments.iter().map(String::as_str).partition(|argument| *argument == "--json");
    let papers = select(reference::load()?, &names)?;
    let reports: Vec<PaperReport> =
        papers.iter().map(|paper| check::paper(paper, papers::MODULES)).collect();
    crate::print(&if flags.is_empty() {
        report::tables(&reports)
    } else {
        report::json(&reports)
    })?;

    let failures: Vec<String> = reports.iter().flat_map(PaperReport::failures).collect();
    for failure in &failures {
        eprintln!("FAILED {failure}");
    }
    Ok(if failures.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// The papers with these numbers or file stems; all of them if none is named.
fn select(mut papers: Vec<Paper>, names: &[&str]) -> Result<Vec<Paper>> {
    let is_named = |paper: &Paper, name: &str| {
        paper.name == name || name.parse().is_ok_and(|number| paper.number() == Some(number))
    };
    if let Some(name) = names.iter().find(|name| !papers.iter().any(|paper| is_named(paper, name)))
    {
        let known: Vec<&str> = papers.iter().map(|paper| paper.name.as_str()).collect();
        return Err(format!("`{name}` is not a paper; there are {}", known.join(", ")).into());
    }
    papers.retain(|paper| names.is_empty() || names.iter().any(|name| is_named(paper, name)));
    Ok(papers)
}
