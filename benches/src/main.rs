//! Times Residua beside its peers, and prints the tables of `docs/performance.md` and a summary.
//!
//! `cargo xtask bench` builds this program, chooses its jobs, and runs it.

mod error;
mod figures;
mod installed;
mod jobs;
mod measure;
mod peers;
mod process;
mod reduction;
mod side;
mod summary;
mod table;
mod workshop;

use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use itertools::Itertools;

use crate::error::Result;
use crate::measure::Effort;
use crate::summary::Outcome;
use crate::workshop::Workshop;

const USAGE: &str = "usage: peers (--brief | --full) [--corpus DIR] JOB...";

fn main() -> ExitCode {
    let arguments = std::env::args().skip(1).collect_vec();
    let result = match arguments.iter().map(String::as_str).collect_vec()[..] {
        [peers::RUSTFST, input, output] => peers::run_rustfst(input, output),
        [jobs::CRITERION, ..] => {
            benches::time_library();
            Ok(())
        }
        ["--brief", ref rest @ ..] => run(Effort::BRIEF, rest),
        ["--full", ref rest @ ..] => run(Effort::FULL, rest),
        _ => Err(USAGE.into()),
    };
    result
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

/// Runs every named job, even after one has failed.
fn run(effort: Effort, arguments: &[&str]) -> Result {
    let start = Instant::now();
    let (corpus, names) = match arguments {
        ["--corpus", folder, names @ ..] => (Some(Path::new(folder)), names),
        names => (None, names),
    };
    let jobs: Vec<_> = names.iter().map(|name| jobs::named(name)).try_collect()?;
    let workshop = Workshop::new(effort, corpus)?;
    let mut outcomes = Vec::new();
    for (name, job) in names.iter().zip(jobs) {
        println!("\n## {name}\n");
        let start = Instant::now();
        let headline = job(&workshop);
        match &headline {
            Ok(headline) => println!("\n{headline}"),
            Err(error) => println!("\nFailed: {error}"),
        }
        outcomes.push(Outcome {
            job: name,
            seconds: start.elapsed().as_secs_f64(),
            headline,
        });
    }
    summary::print(&outcomes, start.elapsed().as_secs_f64());

    let failures = outcomes.iter().filter(|outcome| outcome.headline.is_err());
    match failures.map(|outcome| outcome.job).collect_vec()[..] {
        [] => Ok(()),
        ref failed => Err(format!("these jobs failed: {}", failed.join(", ")).into()),
    }
}
