//! The guard, on a small library that is changed in one way at a time.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use super::listing::{broken, list};

const RELEASED: &str = "
    pub struct Knot { pub at: f64 }
    impl Knot { pub fn new(at: f64) -> Self { Self { at } } }
    pub struct Curve<T>(Vec<T>);
    impl<T: Clone> Curve<T> { pub fn first(&self) -> Option<Knot> { None } }
    #[derive(Clone)] pub enum Side { Left, Right }
    #[non_exhaustive] pub enum Fault { Empty }
    pub trait Shape { fn area(&self) -> f64; }
    #[doc(hidden)] pub fn helper() {}
";

/// The lines of the crate `upper`, which may use the crate `lower`.
fn lines(lower: &str, upper: &str, record: &str) -> BTreeSet<String> {
    let thread = std::thread::current().id();
    let folder = std::env::temp_dir().join(format!("ph-api-{}-{thread:?}", std::process::id()));
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("lower.rs"), lower).unwrap();
    fs::write(folder.join("upper.rs"), upper).unwrap();
    let json = "-Z unstable-options --output-format json -o .";
    for line in [
        "rustc lower.rs --emit metadata".into(),
        format!("rustdoc lower.rs {json}"),
        format!("rustdoc upper.rs {json} --extern lower=liblower.rmeta"),
    ] {
        let mut words = line.split(' ');
        let mut command = Command::new(words.next().unwrap());
        command.args(words).args(["--edition=2024", "--crate-type=lib", "--cap-lints=allow"]);
        assert!(
            command.env("RUSTC_BOOTSTRAP", "1").current_dir(&folder).status().unwrap().success()
        );
    }
    let lines = list(&["lower.json", "upper.json"].map(|name| folder.join(name)), record).unwrap();
    fs::remove_dir_all(folder).unwrap();
    lines
}

fn record() -> String {
    Vec::from_iter(lines("", RELEASED, "")).join("\n")
}

#[test]
fn items_may_move_and_grow() {
    let record = record();
    let grown = RELEASED
        .replace("Empty", "Empty, Full")
        .replace(
            "pub fn new(at: f64) -> Self { Self { at } }",
            "pub const fn new(t: f64) -> Self { Self { at: t } }",
        )
        .replace("-> f64;", "-> f64; fn is_empty(&self) -> bool { false }")
        .replace("helper", "other");
    let lower =
        format!("mod deep {{ {grown} }} pub use deep::{{Curve, Fault, Knot, Shape, Side}};");
    let upper = "pub use lower::{Curve, Fault, Knot, Shape, Side}; pub fn added() {}";
    assert_eq!(broken(&record, &lines(&lower, upper, &record)), [""; 0]);

    let changed = lower.replace("Option<Knot>", "Option<Side>");
    assert_eq!(broken(&record, &lines(&changed, upper, &record)).len(), 1);
    let unexported = lines(&lower, &upper.replace(", Side", ""), &record);
    assert!(broken(&record, &unexported).contains(&"item upper::Side"));
}

#[test]
fn each_kind_of_break_is_named() {
    let record = record();
    for (old, new, named) in [
        ("pub fn new", "fn new", "Knot::new"),
        ("pub fn new", "#[doc(hidden)] pub fn new", "Knot::new"),
        ("new(at: f64)", "new(at: f64, weight: f64)", "Knot::new"),
        ("T: Clone", "T: Copy", "::first"),
        ("Vec<T>", "std::rc::Rc<T>", "Send for upper::Curve"),
        ("#[derive(Clone)]", "", "Clone for upper::Side"),
        ("Left, Right", "Left, Right, Both", "exactly upper::Side"),
        ("pub at: f64", "pub at: f64, weight: f64", "exactly upper::Knot"),
        ("-> f64;", "-> f64; fn width(&self);", "exactly upper::Shape"),
    ] {
        let current = lines("", &RELEASED.replace(old, new), &record);
        let broken = broken(&record, &current);
        assert!(broken.iter().any(|line| line.contains(named)), "{new}: {broken:?}");
    }
}

#[test]
fn a_hidden_type_in_a_module_named_like_a_function_is_not_recorded() {
    let upper = "
        mod fit { pub struct Scratch { pub at: f64 } pub fn fit() {} }
        pub use fit::fit;
        #[doc(hidden)] pub mod internal { pub use crate::fit::Scratch; }
    ";
    let lines = lines("", upper, "");
    assert!(lines.contains("item upper::fit"), "{lines:#?}");
    assert!(!lines.iter().any(|line| line.contains("Scratch")), "{lines:#?}");
}
