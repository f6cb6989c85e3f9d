//! Standard output and standard error.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use series::{Limits, Progress};

use crate::backstop;
use crate::failure::{Failure, Result, Status};

pub(crate) const STANDARD_OUTPUT: &str = "standard output";
const ERASE_LINE: &str = "\r\x1b[K";
static SHOWS_PROGRESS: AtomicBool = AtomicBool::new(false);

/// Prints a line of the result. Unlike `println!`, it survives a closed pipe.
pub(crate) fn print(line: impl std::fmt::Display) -> Result {
    clear_progress();
    writeln!(Patient(io::stdout().lock()), "{line}").map_err(output_failure)
}

/// Prints the answer to a question. The answer "no" has its own status, even if the pipe is closed,
/// but not if it could not be written.
pub(crate) fn print_answer(line: impl std::fmt::Display, is_yes: bool) -> Result {
    match print(line) {
        Err(failure) if failure.status != Status::PipeClosed => Err(failure),
        printed if is_yes => printed,
        _ => Err(Failure::silent(Status::Difference)),
    }
}

pub(crate) fn output_failure(error: io::Error) -> Failure {
    Failure::writing(error.into(), STANDARD_OUTPUT)
}

/// An output whose reader may take any time, as a pager does, without using up the time limit.
pub(crate) struct Patient<W>(pub(crate) W);

impl<W: Write> Write for Patient<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        backstop::waiting(|| self.0.write(bytes))
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        backstop::waiting(|| self.0.write_all(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        backstop::waiting(|| self.0.flush())
    }
}

/// Tells the user something beside the result. If that fails, there is nowhere left to say so.
pub(crate) fn say(kind: &str, message: &str) {
    clear_progress();
    _ = writeln!(Patient(io::stderr().lock()), "{kind}: {message}");
}

/// Tells the user of a failure, unless all has been said, and returns its status.
pub(crate) fn report(failure: &Failure) -> Status {
    if !failure.message.is_empty() {
        say("error", &failure.message);
    }
    failure.status
}

/// Shows progress on one line of a terminal, once the work has taken a second.
pub(crate) fn with_progress(limits: Limits) -> Limits {
    if !io::stderr().is_terminal() {
        return limits;
    }
    let start = Instant::now();
    limits.with_progress(move |Progress { task, states, .. }| {
        if start.elapsed() >= Duration::from_secs(1) {
            SHOWS_PROGRESS.store(true, Ordering::Relaxed);
            let count = if states > 0 {
                format!("{states} states, ")
            } else {
                String::new()
            };
            _ = write!(
                io::stderr().lock(),
                "{ERASE_LINE}{task}: {count}{} s",
                start.elapsed().as_secs()
            );
        }
    })
}

pub(crate) fn clear_progress() {
    if SHOWS_PROGRESS.swap(false, Ordering::Relaxed) {
        _ = write!(io::stderr().lock(), "{ERASE_LINE}");
    }
}
