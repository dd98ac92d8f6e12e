//! One name for each item, whichever crate or private module defines it.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

/// How a line starts that gives an item its name: `item NAME`.
const ITEM: &str = "item ";

/// The public paths of the workspace's items.
pub struct Names {
    crates: BTreeSet<String>,
    /// From each public path to the path of the item's definition.
    exports: BTreeMap<String, String>,
    /// From the path of a definition to the item's one name.
    chosen: BTreeMap<String, String>,
}

impl Names {
    /// An item keeps the name that it has in `record`, for as long as it is exported there.
    /// Otherwise it is named by the crate that defines it.
    pub fn new(crates: &[Value], record: &str) -> Self {
        let mut exports = BTreeMap::new();
        let mut crate_names = BTreeSet::new();
        for json in crates {
            let root = item(json, &json["root"]);
            let name = root["name"].as_str().unwrap_or_default();
            collect_exports(json, root, name, &mut exports);
            crate_names.insert(name.to_owned());
        }
        let recorded: BTreeSet<&str> =
            record.lines().filter_map(|line| line.strip_prefix(ITEM)).collect();
        let mut worst_first = Vec::from_iter(&exports);
        worst_first.sort_by_key(|(public, definition)| {
            (recorded.contains(public.as_str()), crate_of(public) == crate_of(definition))
        });
        let chosen = worst_first
            .into_iter()
            .filter(|(_, definition)| crate_names.contains(crate_of(definition)))
            .map(|(public, definition)| (definition.clone(), public.clone()))
            .collect();
        Self { crates: crate_names, exports, chosen }
    }

    /// A line for each public path, which says what it stands for.
    pub fn lines(&self) -> impl Iterator<Item = String> {
        self.exports.iter().map(|(public, definition)| match self.rename(definition) {
            name if name == *public => format!("{ITEM}{public}"),
            name => format!("pub use {name} as {public}"),
        })
    }

    /// The line with every path in it renamed.
    pub fn rename_all(&self, line: &str) -> String {
        let is_in_path = |letter: char| letter.is_alphanumeric() || matches!(letter, '_' | ':');
        let pieces = line.split_inclusive(|letter| !is_in_path(letter)).map(|piece| {
            let path = piece.trim_end_matches(|letter| !is_in_path(letter) || letter == ':');
            self.rename(path) + &piece[path.len()..]
        });
        pieces.collect()
    }

    fn rename(&self, path: &str) -> String {
        let ends = path.match_indices("::").map(|(at, _)| at).chain([path.len()]);
        for end in Vec::from_iter(ends).into_iter().rev() {
            let (owner, member) = path.split_at(end);
            // A private module may share a function's name, and what lies in it is no member of that.
            let is_function = |name: &str| name.starts_with(char::is_lowercase);
            if !member.is_empty() && owner.rsplit("::").next().is_some_and(is_function) {
                continue;
            }
            let definition = self.exports.get(owner).map_or(owner, String::as_str);
            if let Some(name) = self.chosen.get(definition) {
                return format!("{name}{member}");
            }
        }
        // The modules of other libraries are their own affair, and a hidden item may live anywhere.
        let Some((library, rest)) = path.split_once("::") else { return path.into() };
        let from_type = rest.find(char::is_uppercase).map_or(rest, |at| &rest[at..]);
        let library = if self.crates.contains(library) { "hidden" } else { library };
        format!("{library}::{from_type}")
    }
}

/// The entry of rustdoc's index with this id.
pub fn item<'a>(json: &'a Value, id: &Value) -> &'a Value {
    &json["index"][id.to_string()]
}

/// The elements of an array; none for anything else.
pub fn elements(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().into_iter().flatten()
}

/// The path at which the item with this id is defined.
pub fn definition(json: &Value, id: &Value) -> String {
    let segments = elements(&json["paths"][id.to_string()]["path"]).filter_map(Value::as_str);
    Vec::from_iter(segments).join("::")
}

fn crate_of(path: &str) -> &str {
    path.split("::").next().unwrap_or_default()
}

fn collect_exports(json: &Value, module: &Value, path: &str, all: &mut BTreeMap<String, String>) {
    for member in elements(&module["inner"]["module"]["items"]).map(|id| item(json, id)) {
        let named = member["inner"].get("use").unwrap_or(member);
        let Some(name) = named["name"].as_str() else { continue };
        let public = format!("{path}::{name}");
        if member["inner"].get("module").is_some() {
            collect_exports(json, member, &public, all);
        } else {
            all.insert(public, definition(json, &named["id"]));
        }
    }
}
