//! The commands behind `cargo xtask`. `docs/contributing.md` says how to extend them.

#[cfg(test)]
mod layers;
pub mod verify;

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

/// A result whose error is only ever shown, so `?` takes the error of any crate.
pub type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Runs the benchmarks. They are a program of their own, so only they need a release build.
///
/// # Errors
///
/// If cargo cannot be started.
pub fn bench(arguments: &[String]) -> Result<ExitCode> {
    let run = ["run", "--quiet", "--release", "--package", "ph-benches", "--"];
    execute(cargo().args(run).args(arguments))
}

/// Runs `.ci/run`.
///
/// # Errors
///
/// If bash cannot be started.
pub fn ci() -> Result<ExitCode> {
    execute(Command::new("bash").arg(".ci/run").current_dir(workspace_root()))
}

/// Prints a line, and stays quiet if the reader has gone.
///
/// # Errors
///
/// If standard output fails in any other way.
pub fn print(text: &str) -> Result {
    match writeln!(std::io::stdout(), "{text}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

fn workspace_root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn cargo() -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.current_dir(workspace_root());
    command
}

fn execute(command: &mut Command) -> Result<ExitCode> {
    let status = command
        .status()
        .map_err(|error| format!("cannot run {}: {error}", command.get_program().display()))?;
    let code = status.code().and_then(|code| u8::try_from(code).ok());
    Ok(code.map_or(ExitCode::FAILURE, ExitCode::from))
}

/// Compiles and runs the README's example. It is here because this crate is not published.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;
