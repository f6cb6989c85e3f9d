//! Criterion's benchmarks of the library, as a table.
//!
//! `cargo bench` would compile the whole workspace again, since it ignores `panic = "abort"`. So
//! this program has the same benchmarks, and runs itself with criterion's arguments.

use crate::error::Result;
use crate::figures::{range, time};
use crate::process::output;
use crate::workshop::Workshop;

/// The argument that makes criterion measure, and this program a command line for criterion.
pub(crate) const CRITERION: &str = "--bench";

pub(super) fn library(_: &Workshop) -> Result<String> {
    let this = std::env::current_exe()?.display().to_string();
    let terse = ["--noplot", "--discard-baseline", "--output-format=bencher"];
    let printed = output(&[&[&this, CRITERION], &terse[..]].concat())?;
    println!("| Benchmark | Median | Standard deviation |\n|---|--:|--:|");
    let mut medians = Vec::new();
    for line in printed.lines().filter(|line| !line.is_empty()) {
        let (name, median, deviation) =
            parse(line).ok_or_else(|| format!("criterion printed `{line}`"))?;
        println!("| {name} | {} | {} |", time(median), time(deviation));
        medians.push(median);
    }
    Ok(format!(
        "{} library calls on their own: {} each.",
        medians.len(),
        range(&medians, time)
    ))
}

/// The name and the two times, in seconds, of `test NAME ... bench: 1,234 ns/iter (+/- 56)`.
fn parse(line: &str) -> Option<(&str, f64, f64)> {
    let (name, times) = line.strip_prefix("test ")?.split_once(" ... bench:")?;
    let (median, deviation) = times.strip_suffix(')')?.split_once("ns/iter (+/-")?;
    let seconds = |text: &str| Some(text.trim().replace(',', "").parse::<f64>().ok()? / 1e9);
    Some((name, seconds(median)?, seconds(deviation)?))
}
