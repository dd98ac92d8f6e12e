//! The program behind `cargo xtask bench`.

use std::error::Error;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use fearless_simd::{Level, dispatch};
use ph_benches::{LeastTimes, Measurement, ROWS, Row, Scaling};

const SCALING: &str = "scaling";
const MEMORY_LIMIT: u64 = 1_000_000_000;
/// Each row is visited this often, with the others in between. A shared host can be busy for many
/// seconds, and then slows vector code by more than it slows a baseline.
const VISITS: usize = 5;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (flags, names): (Vec<&str>, Vec<&str>) =
        arguments.iter().map(String::as_str).partition(|argument| argument.starts_with('-'));
    let ids: Vec<&str> = [SCALING].into_iter().chain(ROWS.iter().map(|row| row.id)).collect();
    if let Some(name) = names.iter().find(|name| !ids.contains(name)) {
        eprintln!("`{name}` is not a row; there are {}", ids.join(", "));
        return ExitCode::from(2);
    }
    let chosen = if names.is_empty() { &ids } else { &names };
    let result = match flags[..] {
        [] => run(chosen, &mut io::stdout(), &mut io::sink()),
        ["--json"] => run(chosen, &mut io::stderr(), &mut io::stdout()),
        ["--list"] => writeln!(io::stdout(), "{}", ids.join("\n")).map_err(Into::into),
        _ => {
            eprintln!("Usage: cargo xtask bench [--json | --list] [--level NAME] [ROW...]");
            return ExitCode::from(2);
        }
    };
    let is_closed_pipe = |error: &io::Error| error.kind() == ErrorKind::BrokenPipe;
    match result {
        Err(error) if !error.downcast_ref().is_some_and(is_closed_pipe) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

/// Measures the chosen rows. A wrong result is an error; a slow one is not.
fn run(chosen: &[&str], table: &mut dyn Write, json: &mut dyn Write) -> Result<(), Box<dyn Error>> {
    let (mut ratios, mut failures) = (Vec::new(), Vec::new());
    let level = instruction_set();
    if let Ok(asked) = std::env::var("PH_BENCH_LEVEL")
        && asked != level
    {
        return Err(
            format!("the level {asked} cannot be measured here; it would be {level}").into()
        );
    }
    writeln!(table, "instruction set: {level}\n")?;
    if chosen.contains(&SCALING) {
        let scaling = Scaling::measure()?;
        writeln!(table, "{}\n", describe_scaling(&scaling))?;
        // Like the others, a ratio of times for each item in which more is better.
        ratios.push(format!("  \"{SCALING}\": {:.4}", 10.0 / scaling.growth()));
        if scaling.peak_bytes.is_some_and(|peak| peak >= MEMORY_LIMIT) {
            failures.push(format!("FAILED {SCALING}: the peak memory is 1 GB or more"));
        }
    }
    let rows: Vec<&Row> = ROWS.iter().filter(|row| chosen.contains(&row.id)).collect();
    let mut least = vec![LeastTimes::default(); rows.len()];
    for _ in 1..VISITS {
        rows.iter().zip(&mut least).for_each(|(row, least)| (row.build)().time(least));
    }
    for (index, (row, least)) in rows.into_iter().zip(least).enumerate() {
        if index == 0 {
            let header = ["row", "ours ns", "error", "baseline ns", "error", "ratio", "target"];
            writeln!(table, "{}", line(header.map(String::from)))?;
        }
        let measurement = (row.build)().measure(least);
        writeln!(table, "{}", describe_row(row, &measurement))?;
        ratios.push(format!("  \"{}\": {:.4}", row.id, measurement.ratio()));
        for (side, outcome) in [("our", measurement.ours), ("the baseline's", measurement.baseline)]
        {
            if !outcome.is_accurate() {
                failures
                    .push(format!("FAILED {}: {side} error exceeds {:.0e}", row.id, outcome.limit));
            }
        }
    }
    writeln!(json, "{{\n{}\n}}", ratios.join(",\n"))?;
    if failures.is_empty() { Ok(()) } else { Err(failures.join("\n").into()) }
}

/// The level that the vector code takes in this build and on this CPU, such as `avx2`.
fn instruction_set() -> String {
    let token = dispatch!(Level::new(), simd => std::any::type_name_of_val(&simd));
    token.rsplit("::").next().unwrap_or(token).to_lowercase()
}

fn describe_scaling(scaling: &Scaling) -> String {
    let Scaling { small, large, peak_bytes } = scaling;
    let peak = peak_bytes.map_or("unknown".into(), |bytes| format!("{} MB", bytes / 1_000_000));
    format!(
        "{SCALING}: 3D spline of 1e5 points {small:.1?}, of 1e6 {large:.1?} ({:.1} times); peak memory {peak}",
        scaling.growth()
    )
}

fn describe_row(row: &Row, measurement: &Measurement) -> String {
    let (Measurement { ours, baseline }, ratio) = (measurement, measurement.ratio());
    let verdict =
        |target: f64| format!("{target} {}", if ratio >= target { "met" } else { "missed" });
    line([
        row.id.into(),
        three_digits(ours.nanoseconds),
        format!("{:.0e}", ours.error),
        three_digits(baseline.nanoseconds),
        format!("{:.0e}", baseline.error),
        three_digits(ratio),
        row.target.map(verdict).unwrap_or_default(),
    ])
}

fn line([id, ours, our_error, baseline, their_error, ratio, target]: [String; 7]) -> String {
    let text =
        format!("{id:26} {ours:>8} {our_error:>6} {baseline:>12} {their_error:>6} {ratio:>7}");
    format!("{text}  {target}").trim_end().into()
}

fn three_digits(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 6.0) as usize)
}
