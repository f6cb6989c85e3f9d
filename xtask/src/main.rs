//! `cargo xtask`: the commands that maintain this workspace.

mod corpus;
mod quick;

use std::path::Path;
use std::process::{Command, ExitCode};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

const USAGE: &str = "usage: cargo xtask COMMAND
  check                            run every check that a change must pass
  check --quick [CRATE...]         check the format, and lint and test the changed crates or those named
  corpus DIR                       check every known figure in DIR's expected.tsv files
  bench [--corpus DIR] [JOB...]    time Residua beside its peers; with no JOB, all jobs and criterion's";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let result = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["check"] => {
            run(Command::new("bash").arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("../.ci/run")))
        }
        ["check", "--quick", ref names @ ..] => quick::check(names),
        ["corpus", folder] => corpus::check(Path::new(folder)),
        ["bench", ref options @ ..] => bench(options),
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

/// The peers are dependencies of `benches` alone, so the work is done there.
fn bench(options: &[&str]) -> Result<()> {
    let cargo = |arguments: &str| {
        let mut command = Command::new(env!("CARGO"));
        command.args(arguments.split(' '));
        command
    };
    run(&mut cargo("build --release --package residua"))?;
    if matches!(options, [] | ["--corpus", _]) {
        run(&mut cargo(
            "bench --package benches --features peers --bench library",
        ))?;
    }
    run(cargo("run --release --package benches --features peers --").args(options))
}

fn run(command: &mut Command) -> Result<()> {
    if command.status()?.success() {
        Ok(())
    } else {
        Err(format!("{command:?} failed").into())
    }
}
