//! An API as a set of lines, such that an addition only adds lines and a break removes one.
//!
//! `public-api` writes the signatures of one crate, with paths that show where each type is defined.
//! [`Names`] replaces those, so that an item which moves and is re-exported keeps its lines.

use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::names::{Names, definition, elements, item};
use crate::Result;

/// The lines of the crates whose rustdoc JSON is in `files`, under the names that `record` uses.
pub fn list(files: &[PathBuf], record: &str) -> Result<BTreeSet<String>> {
    let read = |file: &PathBuf| -> Result<Value> { Ok(serde_json::from_slice(&fs::read(file)?)?) };
    let crates = files.iter().map(read).collect::<Result<Vec<_>>>()?;
    let names = Names::new(&crates, record);
    let mut lines: BTreeSet<String> = names.lines().collect();
    for (file, json) in files.iter().zip(&crates) {
        let own = signatures(file, json)?.into_iter().chain(closed_sets(json));
        lines.extend(own.map(|line| names.rename_all(&line)));
    }
    lines.retain(|line| !line.starts_with("exactly hidden::") && !line.contains(" for hidden::"));
    Ok(lines)
}

/// The lines of `record` that no longer hold. A function may have become `const`.
pub fn broken<'a>(record: &'a str, current: &BTreeSet<String>) -> Vec<&'a str> {
    let holds = |line: &str| {
        current.contains(line) || current.contains(&line.replacen("pub fn ", "pub const fn ", 1))
    };
    record.lines().filter(|line| !holds(line)).collect()
}

fn signatures(file: &Path, json: &Value) -> Result<Vec<String>> {
    let api = public_api::Builder::from_rustdoc_json(file).omit_blanket_impls(true).build()?;
    let texts: HashMap<_, _> = api.items().map(|entry| (entry.id(), entry.to_string())).collect();
    let lines = api.items().filter_map(|entry| {
        let text = entry.to_string();
        let inner = &item(json, &entry.id().0.into())["inner"];
        if let Some(block) = inner.get("impl") {
            return implementation(block, &text);
        }
        let parent = entry.parent_id().map(|id| (&item(json, &id.0.into())["inner"], &texts[&id]));
        match parent.and_then(|(inner, header)| Some((inner.get("impl")?, header))) {
            // The trait fixes the signatures of its methods.
            Some((block, _)) if !block["trait"].is_null() => {
                inner.get("function").is_none().then_some(text)
            }
            // The bounds of a block are bounds of each method in it.
            Some((_, header)) if header.contains('<') => Some(format!("{text} in {header}")),
            _ => (inner.get("use").is_none() && inner.get("module").is_none()).then_some(text),
        }
    });
    Ok(lines.collect())
}

/// The line of an `impl`, if a program can depend on it.
fn implementation(block: &Value, text: &str) -> Option<String> {
    let name = block["trait"]["path"].as_str()?;
    if block["is_synthetic"] != true {
        return Some(text.into());
    }
    // The conditions of an automatic trait spell out private fields.
    let unconditional = text.split(" where ").next()?;
    let is_stable = ["Send", "Sync", "Unpin", "UnwindSafe", "RefUnwindSafe"].contains(&name);
    (is_stable && block["is_negative"] != true).then(|| unconditional.into())
}

/// A line for each list that a program may spell out in full, and that therefore cannot grow.
fn closed_sets(json: &Value) -> impl Iterator<Item = String> {
    let entries = json["index"].as_object().into_iter().flat_map(|index| index.values());
    entries.filter(|entry| entry["crate_id"] == 0).filter_map(|entry| {
        let path = definition(json, &entry["id"]);
        let members = closed_members(json, entry)?;
        let names: BTreeSet<&str> = members.iter().filter_map(|m| m["name"].as_str()).collect();
        Some(format!("exactly {path} {{ {} }}", Vec::from_iter(names).join(", ")))
    })
}

/// The variants of an enum, the fields of a struct or a variant, or what a trait requires.
fn closed_members<'a>(json: &'a Value, entry: &Value) -> Option<Vec<&'a Value>> {
    if elements(&entry["attrs"]).any(|attribute| attribute == "non_exhaustive") {
        return None;
    }
    let members = |ids: &Value| Vec::from_iter(elements(ids).map(|id| item(json, id)));
    let fields =
        |kind: &Value| (kind["has_stripped_fields"] == false).then(|| members(&kind["fields"]));
    let (kind, inner) = entry["inner"].as_object()?.iter().next()?;
    match kind.as_str() {
        "enum" => Some(members(&inner["variants"])),
        "struct" => fields(&inner["kind"]["plain"]),
        "variant" => fields(&inner["kind"]["struct"]),
        "trait" if !is_sealed(json, inner) => {
            let is_required = |member: &&Value| member["inner"]["function"]["has_body"] != true;
            Some(members(&inner["items"]).into_iter().filter(is_required).collect())
        }
        _ => None,
    }
}

/// Whether a trait rests on one named `Sealed`, so that no user implements it.
fn is_sealed(json: &Value, declaration: &Value) -> bool {
    elements(&declaration["bounds"]).any(|bound| {
        let above = &bound["trait_bound"]["trait"];
        above["path"].as_str().is_some_and(|path| path.ends_with("Sealed"))
            || is_sealed(json, &item(json, &above["id"])["inner"]["trait"])
    })
}
