//! Checks that each crate depends only on lower layers, in its tests too.

use serde_json::{Value, json};

/// From the bottom up. Crates on one layer do not know each other.
const LAYERS: &[&[&str]] = &[
    &["ph-testing"],
    &["ph-algebra"],
    &["ph-numerics"],
    &["ph-bezier"],
    &["ph-planar", "ph-spatial"],
    &["ph-frames"],
    &["ph-dph", "ph-spline"],
    &["ph-motion", "ph-region"],
    &["ph-io"],
    &["ph-cli"],
    &["ph-benches", "ph-examples", "xtask"],
];

fn layer(name: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&name))
}

/// What is wrong with one package of `cargo metadata`, which lists dependencies of every kind.
fn violations(package: &Value) -> Vec<String> {
    let name = package["name"].as_str().unwrap();
    let Some(own) = layer(name) else { return vec![format!("{name} has no layer")] };
    let dependencies = package["dependencies"].as_array().unwrap().iter();
    dependencies
        .map(|dependency| dependency["name"].as_str().unwrap())
        .filter(|other| layer(other).is_some_and(|theirs| theirs >= own))
        .map(|other| format!("{name} depends on {other}"))
        .collect()
}

#[test]
fn crates_depend_only_on_lower_layers() {
    let metadata: Value = serde_json::from_slice(&crate::workspace::metadata().unwrap()).unwrap();
    let packages = metadata["packages"].as_array().unwrap();
    assert!(packages.iter().any(|package| package["name"] == "ph-spline"));
    let found: Vec<String> = packages.iter().flat_map(violations).collect();
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn upward_sideways_and_unplaced_crates_are_caught() {
    let planar = json!({"name": "ph-planar", "dependencies": [
        {"name": "glam"}, {"name": "ph-bezier"}, {"name": "ph-spatial"},
        {"name": "ph-spline", "kind": "dev"},
    ]});
    assert_eq!(
        violations(&planar),
        ["ph-planar depends on ph-spatial", "ph-planar depends on ph-spline"]
    );
    assert_eq!(violations(&json!({"name": "ph-new"})), ["ph-new has no layer"]);
}
