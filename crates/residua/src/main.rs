//! The `residua` command. It parses arguments and prints; the libraries do the work.

mod abilities;
mod advice;
mod batch;
mod bounds;
mod call;
mod commands;
mod count;
mod failure;
mod input;
mod output;
mod readable;
mod terminal;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};

/// Exact computation with weighted automata: quotients, residuals, and minimal and universal
/// automata.
///
/// An input is a file, `-` for standard input, or `-e EXPRESSION`. Its format is recognized from
/// its content.
#[derive(Parser)]
#[command(
    version,
    after_help = "Example:\n  residua minimal -e '(a+b)*ab(a+b)*'\n\n\
                  Exit status: 0 done; 1 a difference or a failed check; 2 bad input or usage;\n\
                  3 a limit was reached, or the result is infinite."
)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
    #[command(flatten)]
    bounds: bounds::Bounds,
}

fn main() -> ExitCode {
    let matches = Cli::command().get_matches();
    let Cli { command, bounds } =
        Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let arguments = matches
        .subcommand()
        .map_or(&matches, |(_, arguments)| arguments);
    let result = bounds
        .start_threads()
        .and_then(|()| command.run(&call::Call { arguments, bounds }, Cli::command));
    terminal::clear_progress();
    ExitCode::from(result.map_or_else(|failure| terminal::report(&failure) as u8, |()| 0))
}
