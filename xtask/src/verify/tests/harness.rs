//! The harness must fail what is wrong, and pass only what it compared.

use ph_bezier::{Complex64, DVec2, DVec3, Quaternion};
use serde_json::{Value, json};

use crate::Result;
use crate::verify::reference::{self, Paper};
use crate::verify::{Case, Compute, Given, Module, ToFigure, Values, check, report, select};

fn paper() -> Paper {
    let case = |id: &str| {
        json!({"id": id, "construction": "square", "given": {"side": 3}, "values": [
            {"name": "area", "printed": 9.25, "recomputed": 9, "tolerance": 0.1, "verdict": "agrees"},
            {"name": "corner", "printed": [3, 4], "recomputed": [3, 3], "tolerance": 0, "verdict": "misprint"},
            {"name": "time", "printed": 7, "recomputed": null, "tolerance": 1, "verdict": "not-reproducible"},
        ]})
    };
    let cases = [case("first"), case("second")];
    serde_json::from_value(json!({"paper": "03-squares", "citation": "", "cases": cases})).unwrap()
}

fn first(case: &Case, values: &mut Values) -> Result {
    if case.id == "first" {
        let side: f64 = case.given.get("side")?;
        values.put("area", side * side);
        values.put("corner", DVec2::splat(side));
    }
    Ok(())
}

/// The failures of the first case.
fn failures(compute: Compute) -> String {
    let all = check::paper(&paper(), &[Module::new(3, compute)]).failures();
    all.iter().filter_map(|line| line.strip_prefix("03-squares first")).collect()
}

macro_rules! failures_of {
    ($($method:ident($name:literal, $value:expr)),+) => {
        failures(|_, values| {
            $(values.$method($name, $value);)+
            Ok(())
        })
    };
}

fn summary(modules: &[Module]) -> String {
    let tables = report::tables(&[check::paper(&paper(), modules)]);
    tables.lines().last().unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn either_figure_passes_when_they_agree() {
    assert_eq!(failures(first), "");
    assert_eq!(failures_of!(put("area", 9.3), put("corner", [3, 3]), put("time", 1e9)), "");
}

#[test]
fn wrong_answers_fail() {
    let cases = [
        (failures_of!(put("area", 8.8), put("corner", [3, 3])), "area: off by 2.0e-1"),
        (failures_of!(put("area", 9), put("corner", [3, 4])), "corner: off by 1.0e0"),
        (failures_of!(put("area", [9]), put("corner", [3, 3])), "area: the wrong shape"),
        (failures_of!(put("area", 9), put("corner", [3])), "corner: the wrong shape"),
        (failures_of!(put("area", 9), put("corner", [3, 3, 3])), "corner: the wrong shape"),
        (failures_of!(put("area", 9), put("corner", [3.0, f64::NAN])), "is not finite"),
        (failures_of!(put("time", f64::INFINITY)), "time: null is not finite"),
        (failures_of!(put("area", 9)), "corner: neither computed nor skipped"),
        (failures_of!(put("area", 9), skip("corner", " ")), "corner: skipped without a reason"),
        (failures_of!(put("volume", 27)), "no value named `volume`"),
        (failures_of!(put("area", 9), put("area", 9)), "`area` is answered twice"),
        (failures(|case, _| case.given.get::<f64>("height").map(drop)), "`height` is not given"),
    ];
    for (found, expected) in cases {
        assert!(found.contains(expected), "`{found}` lacks `{expected}`");
    }
}

#[test]
fn modules_share_a_paper_and_only_compared_values_count() {
    let second: Compute = |case, values| {
        if case.id == "second" {
            values.put("area", 9);
            values.skip("corner", "never formed");
        }
        Ok(())
    };
    assert_eq!(summary(&[Module::new(4, first)]), "total 4 0 0 0 4 not yet covered");
    assert_eq!(summary(&[Module::new(3, first)]), "total 4 2 0 0 2 50%");
    let both = [Module::new(3, first), Module::new(3, second)];
    assert_eq!(summary(&both), "total 4 3 1 0 0 75%");

    let printed = report::json(&[check::paper(&paper(), &both)]);
    let paper = "03-squares";
    assert_eq!(
        serde_json::from_str::<Value>(&printed).unwrap(),
        json!([
            {"paper": paper, "case": "first", "name": "area", "computed": 9.0},
            {"paper": paper, "case": "first", "name": "corner", "computed": [3.0, 3.0]},
            {"paper": paper, "case": "second", "name": "area", "computed": 9},
            {"paper": paper, "case": "second", "name": "corner", "skipped": "never formed"},
        ])
    );
}

#[test]
fn every_comparable_reference_can_be_matched() {
    let papers = reference::load().unwrap();
    let values = papers.iter().flat_map(|paper| &paper.cases).flat_map(|case| &case.values);
    for value in values.filter(|value| value.is_comparable()) {
        assert_eq!(value.error_of(&value.recomputed), Some(0.0), "{}", value.name);
        assert_eq!(value.error_of(&json!([])), None, "{}", value.name);
    }
}

#[test]
fn papers_are_chosen_by_number_or_stem() {
    let chosen = select(reference::load().unwrap(), &["06-exact-rmf", "1", "00"]).unwrap();
    assert_eq!(chosen.iter().filter_map(Paper::number).collect::<Vec<_>>(), [0, 1, 6]);
    assert!(select(chosen, &["19"]).is_err());
}

#[test]
fn components_keep_their_order_both_ways() {
    let data = json!({"q": [[1.0, 2.0, 3.0, 4.0]], "z": [5.0, 6.0], "inner": [{"root": "+"}]});
    let given = Given(data.clone());
    let quaternions: Vec<Quaternion> = given.get("q").unwrap();
    assert_eq!(quaternions, [Quaternion::from_wxyz(1.0, 2.0, 3.0, 4.0)]);
    assert_eq!(quaternions.to_figure(), data["q"]);
    assert_eq!(given.get::<Complex64>("z").unwrap(), Complex64::new(5.0, 6.0));
    assert_eq!(Complex64::new(5.0, 6.0).to_figure(), data["z"]);
    assert_eq!([true, false].to_figure(), json!([1, 0]));
    let [inner]: [Given; 1] = given.get("inner").unwrap();
    assert_eq!(inner.get::<String>("root").unwrap(), "+");
    assert!(given.get::<DVec3>("z").is_err());
    assert_eq!(given.optional::<f64>("absent").unwrap(), None);
}

#[test]
fn the_spline_papers_show_lengths_and_energies_that_count_as_no_comparison() {
    let papers = select(reference::load().unwrap(), &["2"]).unwrap();
    let table = report::tables(&[check::paper(&papers[0], crate::verify::papers::MODULES)]);
    let shown = |name: &str| -> f64 {
        let line = table.lines().find(|line| line.contains(name)).unwrap();
        line.split([' ', ',']).find_map(|word| word.parse().ok()).unwrap()
    };
    // The minima that the notes of the reference file give for its first example.
    assert!((shown("shortest_length") - 22.463_960_7).abs() < 1e-5);
    assert!((shown("fairest_energy") / 95.515_166_5 - 1.0).abs() < 0.002);
    assert!(
        table.split_whitespace().collect::<Vec<_>>().ends_with(&["2", "2", "0", "0", "0", "100%"])
    );
    assert!(failures_of!(show("girth", f64::NAN)).contains("`girth` is not finite"));
}
