//! `cargo xtask`: the commands that maintain this workspace.

mod bench;
mod quick;

use std::path::Path;
use std::process::{Command, ExitCode};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

const USAGE: &str = "usage: cargo xtask COMMAND
  check                            run every check that a change must pass
  check --quick [CRATE...]         check the format, and lint and test the changed crates or those named
  corpus DIR                       check every known figure in DIR's expected.tsv files
  bench [--corpus DIR] [JOB...]    time Residua beside its peers; `bench --help` lists the jobs";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let result = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["check"] => {
            run(Command::new("bash").arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("../.ci/run")))
        }
        ["check", "--quick", ref names @ ..] => quick::check(names),
        ["corpus", folder] => run(cargo(
            "run --quiet --release --package xtask --features corpus --bin corpus --",
        )
        .arg(folder)),
        ["bench", ref options @ ..] => bench::bench(options),
        _ => Err(USAGE.into()),
    };
    result.map_or_else(
        |error| {
            eprintln!("{error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

/// Cargo with these words, of which none has a space.
fn cargo(words: &str) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.args(words.split(' '));
    command
}

fn run(command: &mut Command) -> Result<()> {
    if command.status()?.success() {
        Ok(())
    } else {
        Err(format!("{command:?} failed").into())
    }
}
