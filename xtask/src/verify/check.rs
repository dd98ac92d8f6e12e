//! Runs the modules of a paper, and judges what they return.

use serde_json::Value;

use super::reference::{Example, Paper, Reference};
use super::values::{Answer, Shown};
use super::{Case, Given, Module, Values};

#[derive(Debug)]
pub struct PaperReport<'a> {
    pub paper: &'a Paper,
    pub cases: Vec<CaseReport<'a>>,
}

#[derive(Debug)]
pub struct CaseReport<'a> {
    pub id: &'a str,
    /// Whether any module answered for it.
    pub covered: bool,
    /// One for each reference value.
    pub rows: Vec<Row<'a>>,
    pub shown: Vec<Shown>,
    /// The failures that belong to no single row.
    pub faults: Vec<String>,
}

#[derive(Debug)]
pub struct Row<'a> {
    pub reference: &'a Reference,
    pub answer: Option<Answer>,
    pub status: Status,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    Reproduced { error: f64 },
    Skipped,
    NotCompared,
    NotCovered,
    Failed(String),
}

impl PaperReport<'_> {
    /// A line for each thing that is wrong.
    pub fn failures(&self) -> Vec<String> {
        let mut failures = Vec::new();
        for case in &self.cases {
            let place = format!("{} {}", self.paper.name, case.id);
            failures.extend(case.faults.iter().map(|fault| format!("{place}: {fault}")));
            for row in &case.rows {
                if let Status::Failed(why) = &row.status {
                    failures.push(format!("{place} {}: {why}", row.reference.name));
                }
            }
        }
        failures
    }
}

pub fn paper<'a>(paper: &'a Paper, modules: &[Module]) -> PaperReport<'a> {
    let own: Vec<&Module> =
        modules.iter().filter(|module| Some(module.paper) == paper.number()).collect();
    PaperReport { paper, cases: paper.cases.iter().map(|example| case(example, &own)).collect() }
}

fn case<'a>(example: &'a Example, modules: &[&Module]) -> CaseReport<'a> {
    let given = Given(example.given.clone());
    let case = Case { id: &example.id, construction: &example.construction, given };
    let mut values = Values::default();
    let mut faults: Vec<String> = modules
        .iter()
        .filter_map(|module| (module.compute)(&case, &mut values).err())
        .map(|error| error.to_string())
        .collect();
    let Values { entries, shown } = values;
    let covered = !(entries.is_empty() && shown.is_empty() && faults.is_empty());
    let not_finite = shown.iter().filter(|shown| !shown.value.is_finite());
    faults.extend(not_finite.map(|shown| format!("`{}` is not finite", shown.name)));

    for (index, entry) in entries.iter().enumerate() {
        if !example.values.iter().any(|reference| reference.name == entry.name) {
            faults.push(format!("there is no value named `{}`", entry.name));
        } else if entries[..index].iter().any(|earlier| earlier.name == entry.name) {
            faults.push(format!("`{}` is answered twice", entry.name));
        }
    }
    let row = |reference: &'a Reference| {
        let entry = entries.iter().find(|entry| entry.name == reference.name);
        let answer = entry.map(|entry| entry.answer.clone());
        let status = match &answer {
            Some(answer) => judge(reference, answer),
            None if !reference.is_comparable() => Status::NotCompared,
            None if covered => Status::Failed("neither computed nor skipped".into()),
            None => Status::NotCovered,
        };
        Row { reference, answer, status }
    };
    let rows = example.values.iter().map(row).collect();
    CaseReport { id: &example.id, covered, rows, shown, faults }
}

fn judge(reference: &Reference, answer: &Answer) -> Status {
    match answer {
        Answer::Skipped(reason) if reason.trim().is_empty() => {
            Status::Failed("skipped without a reason".into())
        }
        Answer::Computed(figure) if !is_finite(figure) => {
            Status::Failed(format!("{figure} is not finite"))
        }
        _ if !reference.is_comparable() => Status::NotCompared,
        Answer::Skipped(_) => Status::Skipped,
        Answer::Computed(figure) => {
            let Reference { recomputed, tolerance, .. } = reference;
            let why = match reference.error_of(figure) {
                Some(error) if error <= *tolerance => return Status::Reproduced { error },
                Some(error) => format!("off by {error:.1e} with a tolerance of {tolerance:e}"),
                None => "the wrong shape".into(),
            };
            Status::Failed(format!("{why}: computed {figure}, expected {recomputed}"))
        }
    }
}

fn is_finite(figure: &Value) -> bool {
    figure.as_array().map_or(figure.is_number(), |items| items.iter().all(is_finite))
}
