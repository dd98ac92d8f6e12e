//! Guards the released API: every line of `xtask/api/released.txt` must still be true.

mod listing;
mod names;

use std::collections::BTreeSet;
use std::fs;
use std::process::ExitCode;

use crate::release::on_published;
use crate::{Result, execute, print, workspace, workspace_root};

const RECORD: &str = "xtask/api/released.txt";

/// Fails if an item of the record has been removed or changed.
///
/// # Errors
///
/// If the record cannot be read, or rustdoc fails.
pub fn check() -> Result<ExitCode> {
    let record = read_record()?;
    let broken = listing::broken(&record, &current(&record)?);
    if broken.is_empty() {
        print(&format!("All {} lines of {RECORD} hold", record.lines().count()))?;
        return Ok(ExitCode::SUCCESS);
    }
    print(&format!("Released, but now removed or changed:\n{}", broken.join("\n")))?;
    Ok(ExitCode::FAILURE)
}

/// Records today's API, for a release. It refuses to drop a line.
///
/// # Errors
///
/// As for [`check`], or if the record cannot be written.
pub fn record() -> Result<ExitCode> {
    let record = read_record()?;
    let current = current(&record)?;
    if !listing::broken(&record, &current).is_empty() {
        return Err("the released API is broken; `cargo xtask api` says where".into());
    }
    fs::write(workspace_root().join(RECORD), Vec::from_iter(current).join("\n") + "\n")?;
    Ok(ExitCode::SUCCESS)
}

fn read_record() -> Result<String> {
    Ok(fs::read_to_string(workspace_root().join(RECORD)).map_err(|e| format!("{RECORD}: {e}"))?)
}

/// Today's lines, under the names that `record` uses.
fn current(record: &str) -> Result<BTreeSet<String>> {
    // A folder of its own, since build scripts run again whenever `RUSTC_BOOTSTRAP` changes.
    let target = workspace_root().join("target/api");
    let mut rustdoc = on_published("doc")?;
    rustdoc.args(["--quiet", "--lib", "--no-deps", "--all-features", "--target-dir"]).arg(&target);
    rustdoc.env("RUSTC_BOOTSTRAP", "1");
    rustdoc.env("RUSTDOCFLAGS", "-Z unstable-options --output-format json --cap-lints allow");
    if execute(&mut rustdoc)? != ExitCode::SUCCESS {
        return Err("rustdoc failed".into());
    }
    let packages = workspace::published()?;
    let libraries = packages.iter().filter_map(workspace::Package::library);
    let files: Vec<_> = libraries.map(|name| target.join(format!("doc/{name}.json"))).collect();
    let mut lines = listing::list(&files, record)?;
    for package in &packages {
        let features = package.features.keys();
        lines.extend(features.map(|feature| format!("feature {}/{feature}", package.name)));
    }
    // That crate is for our own use. What the others re-export from it goes by their names.
    lines.retain(|line| !line.contains("ph_numerics::") && !line.contains("ph-numerics/"));
    Ok(lines)
}

#[cfg(test)]
mod tests;
