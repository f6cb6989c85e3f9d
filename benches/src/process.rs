//! Runs other programs, and finds their time and their peak memory.
//!
//! The clock runs from the spawn to the end of a blocking wait, so nothing is polled. Linux counts
//! the memory of the process that spawns a program in that program's peak. GNU time is small and
//! spawns the program itself, so the peak that it reports has none of the benchmark's own memory.

use std::process::{Command, Stdio};
use std::time::Instant;

use itertools::Itertools;

use crate::error::Result;
use crate::installed::is_installed;

/// The status with which `timeout` says that it stopped its command.
const TIMED_OUT: i32 = 124;

/// One run of a program.
pub(crate) struct Run {
    pub(crate) printed: String,
    pub(crate) seconds: f64,
    /// The peak resident memory, if it was asked for and GNU time is there to tell.
    pub(crate) bytes: Option<u64>,
    pub(crate) cut_off: bool,
}

/// Runs a command with nothing around it. It must succeed, unless it is `timeout` and time ran out.
pub(crate) fn run(command: &[impl AsRef<str>]) -> Result<Run> {
    let words = command.iter().map(AsRef::as_ref).collect_vec();
    let mut process = Command::new(words[0]);
    process.args(&words[1..]).stdin(Stdio::null());
    let start = Instant::now();
    let done = process.output();
    let seconds = start.elapsed().as_secs_f64();
    let done = done.map_err(|error| format!("`{}` cannot be run: {error}", words[0]))?;
    let cut_off = done.status.code() == Some(TIMED_OUT);
    if !done.status.success() && !cut_off {
        let complaint = String::from_utf8_lossy(&done.stderr);
        return Err(format!("`{}` failed: {}", words.join(" "), complaint.trim()).into());
    }
    Ok(Run {
        printed: String::from_utf8_lossy(&done.stdout).into_owned(),
        seconds,
        bytes: None,
        cut_off,
    })
}

/// What a command prints.
pub(crate) fn output(command: &[impl AsRef<str>]) -> Result<String> {
    Ok(run(command)?.printed)
}

/// Runs a command under GNU time, which adds about a millisecond.
pub(crate) fn with_peak(command: &[impl AsRef<str>]) -> Result<Run> {
    if !is_installed("time") {
        return run(command);
    }
    let report = tempfile::NamedTempFile::new()?;
    let path = report.path().to_string_lossy();
    let mut done = run(&prefixed(&["time", "-f", "%M", "-o", &path], command))?;
    if !done.cut_off {
        let kibibytes: u64 = std::fs::read_to_string(report.path())?.trim().parse()?;
        done.bytes = Some(kibibytes << 10);
    }
    Ok(done)
}

/// As [`with_peak`], but the command is stopped after so many seconds.
pub(crate) fn with_peak_within(seconds: f64, command: &[impl AsRef<str>]) -> Result<Run> {
    // To `timeout`, zero means no limit.
    let seconds = format!("{:.3}", seconds.max(0.001));
    with_peak(&prefixed(&["timeout", &seconds], command))
}

fn prefixed<'a>(prefix: &[&'a str], command: &'a [impl AsRef<str>]) -> Vec<&'a str> {
    let words = command.iter().map(AsRef::as_ref);
    prefix.iter().copied().chain(words).collect()
}
