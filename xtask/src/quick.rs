//! A check to run while working: the format of everything, and the lints and tests of the crates
//! that have changed.

use std::collections::BTreeSet;
use std::process::Command;

use crate::{Result, run};

/// Checks the crates in `names`, or else those under `crates/` that differ from the last commit.
pub(crate) fn check(names: &[&str]) -> Result<()> {
    run(Command::new(env!("CARGO")).args(["fmt", "--all", "--check"]))?;
    let crates = if names.is_empty() {
        changed_crates()?
    } else {
        names.iter().map(|&name| name.to_owned()).collect()
    };
    if crates.is_empty() {
        println!("No crate has changed since the last commit. Name one to check it anyway.");
        return Ok(());
    }
    let packages = || crates.iter().flat_map(|name| ["--package", name]);
    let deny_warnings = ["--all-targets", "--", "--deny", "warnings"];
    run(Command::new(env!("CARGO"))
        .arg("clippy")
        .args(packages())
        .args(deny_warnings))?;
    run(Command::new(env!("CARGO"))
        .args(["test", "--quiet", "--tests"])
        .args(packages()))
}

fn changed_crates() -> Result<BTreeSet<String>> {
    let status = Command::new("git")
        .args(["status", "--porcelain", "--no-renames"])
        .output()?;
    if !status.status.success() {
        return Err("git cannot tell what has changed here; name the crates to check".into());
    }
    // Each line has two letters and a space before its path, and each crate's folder has the
    // crate's name.
    let name = |line: &str| {
        Some(
            line.get(3..)?
                .strip_prefix("crates/")?
                .split_once('/')?
                .0
                .to_owned(),
        )
    };
    Ok(String::from_utf8_lossy(&status.stdout)
        .lines()
        .filter_map(name)
        .collect())
}
