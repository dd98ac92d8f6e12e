//! The reference files: each paper's printed figures beside an independent recomputation.

use std::fs;
use std::path::Path;

use serde::Deserialize;
use serde_json::Value;

use crate::Result;

#[derive(Debug, Deserialize)]
pub struct Paper {
    /// The file stem, which starts with the paper's number.
    #[serde(rename = "paper")]
    pub name: String,
    pub citation: String,
    pub cases: Vec<Example>,
}

#[derive(Debug, Deserialize)]
pub struct Example {
    pub id: String,
    pub construction: String,
    pub given: Value,
    pub values: Vec<Reference>,
}

/// One named figure: a number, or nested lists of numbers. A figure that is not known is null.
#[derive(Debug, Deserialize)]
pub struct Reference {
    pub name: String,
    #[serde(default)]
    pub printed: Value,
    #[serde(default)]
    pub recomputed: Value,
    /// Absolute, for each number.
    pub tolerance: f64,
    pub verdict: Verdict,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Agrees,
    Misprint,
    NotReproducible,
}

impl Paper {
    pub fn number(&self) -> Option<u8> {
        self.name.split('-').next()?.parse().ok()
    }
}

impl Reference {
    pub fn is_comparable(&self) -> bool {
        self.verdict != Verdict::NotReproducible
    }

    /// How far `computed` is from the nearest figure that the verdict accepts. `None` if it has
    /// the shape of none.
    pub fn error_of(&self, computed: &Value) -> Option<f64> {
        let accepted: &[&Value] = match self.verdict {
            Verdict::Agrees => &[&self.printed, &self.recomputed],
            Verdict::Misprint => &[&self.recomputed],
            Verdict::NotReproducible => &[],
        };
        accepted.iter().filter_map(|figure| distance(computed, figure)).reduce(f64::min)
    }
}

/// The greatest difference between the numbers of two figures, if they have one shape.
fn distance(first: &Value, second: &Value) -> Option<f64> {
    match (first, second) {
        (Value::Array(first), Value::Array(second)) if first.len() == second.len() => {
            first.iter().zip(second).try_fold(0.0, |most, (a, b)| Some(distance(a, b)?.max(most)))
        }
        _ => Some((first.as_f64()? - second.as_f64()?).abs()),
    }
}

/// All the papers, in the order of their numbers.
pub fn load() -> Result<Vec<Paper>> {
    let read = |path: &Path| -> Result<Paper> { Ok(serde_json::from_slice(&fs::read(path)?)?) };
    let mut papers = Vec::new();
    for entry in fs::read_dir(crate::workspace_root().join("xtask/references"))? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "json") {
            papers.push(read(&path).map_err(|error| format!("{}: {error}", path.display()))?);
        }
    }
    papers.sort_by_key(Paper::number);
    Ok(papers)
}
