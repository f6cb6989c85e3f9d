//! Times Residua beside its peers, and prints the tables of `docs/performance.md`.

mod error;
mod installed;
mod jobs;
mod measure;
mod peers;
mod reduction;
mod workshop;

use std::path::PathBuf;
use std::process::ExitCode;

use itertools::Itertools;

use crate::error::Result;
use crate::workshop::Workshop;

fn main() -> ExitCode {
    let arguments = std::env::args().skip(1).collect_vec();
    let result = match arguments.iter().map(String::as_str).collect_vec()[..] {
        [peers::RUSTFST, input, output] => peers::run_rustfst(input, output),
        ["--corpus", folder, ref names @ ..] => run(folder.into(), names),
        ref names => run("../shared/corpus".into(), names),
    };
    result
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run(corpus: PathBuf, names: &[&str]) -> Result {
    if let Some(unknown) = names
        .iter()
        .find(|name| jobs::ALL.iter().all(|job| job.0 != **name))
    {
        return Err(format!(
            "`{unknown}` is not a job; they are {}",
            jobs::ALL.iter().map(|job| job.0).join(", ")
        )
        .into());
    }
    let workshop = Workshop::new(&corpus)?;
    for (name, job) in jobs::ALL
        .iter()
        .filter(|job| names.is_empty() || names.contains(&job.0))
    {
        println!("\n## {name}\n");
        job(&workshop)?;
    }
    Ok(())
}
