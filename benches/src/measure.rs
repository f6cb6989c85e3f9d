//! Interleaved timing, peak memory, and the rows of the table.

use std::process::{Command, Stdio};
use std::time::Instant;

use itertools::Itertools;

use crate::error::Result;
use crate::installed::is_installed;

const ROUNDS: usize = 7;
/// A side sits out the remaining rounds once it has had this many seconds.
const PATIENCE: f64 = 10.0;

/// A process is stopped after this many seconds, and its time is then only a lower bound.
const CUTOFF: f64 = 15.0;
const CUT_OFF: &str = "cut off";

type Answer<'a> = Box<dyn Fn(&str) -> Result<String> + 'a>;

/// One way to do a case.
pub(crate) struct Side<'a> {
    name: String,
    work: Work<'a>,
}

enum Work<'a> {
    Call(Box<dyn Fn() -> Result<String> + 'a>),
    /// Commands that run one after another, and how to find the answer from what the last one
    /// prints.
    Processes(Vec<Vec<String>>, Answer<'a>),
    /// A command that prints its answer and then the seconds that count, so that its start-up is
    /// left out.
    SelfTimed(Vec<String>),
}

/// What a side took, and what it found.
#[derive(Clone, Debug)]
pub(crate) struct Measure {
    pub(crate) seconds: f64,
    pub(crate) bytes: Option<u64>,
    pub(crate) answer: String,
}

impl<'a> Side<'a> {
    pub(crate) fn call<T: ToString>(name: &str, call: impl Fn() -> Result<T> + 'a) -> Self {
        Self {
            name: name.to_owned(),
            work: Work::Call(Box::new(move || Ok(call()?.to_string()))),
        }
    }

    pub(crate) fn processes(
        name: &str,
        commands: &[&[&str]],
        answer: impl Fn(&str) -> Result<String> + 'a,
    ) -> Self {
        let commands = commands
            .iter()
            .map(|words| words.iter().map(|&word| word.to_owned()).collect())
            .collect();
        Self {
            name: name.to_owned(),
            work: Work::Processes(commands, Box::new(answer)),
        }
    }

    pub(crate) fn self_timed(name: &str, command: &[&str]) -> Self {
        let command = command.iter().map(|&word| word.to_owned()).collect();
        Self {
            name: name.to_owned(),
            work: Work::SelfTimed(command),
        }
    }

    pub(crate) fn seconds(&self) -> Result<f64> {
        let start = Instant::now();
        match &self.work {
            Work::Call(call) => drop(call()?),
            Work::SelfTimed(_) => return Ok(self.first_run()?.seconds),
            Work::Processes(commands, _) => commands
                .iter()
                .try_for_each(|command| output(command).map(drop))?,
        }
        Ok(start.elapsed().as_secs_f64())
    }

    /// A first run, which warms the caches and gives the answer and the memory.
    fn first_run(&self) -> Result<Measure> {
        let start = Instant::now();
        match &self.work {
            Work::Call(call) => {
                // Linux can reset a process's high-water mark.
                let before = std::fs::write("/proc/self/clear_refs", "5")
                    .ok()
                    .and_then(|()| own_peak());
                let answer = call()?;
                let bytes = own_peak()
                    .zip(before)
                    .map(|(after, before)| after.saturating_sub(before));
                Ok(Measure {
                    seconds: start.elapsed().as_secs_f64(),
                    bytes,
                    answer,
                })
            }
            Work::SelfTimed(command) => {
                let (printed, bytes) = with_peak(command)?;
                let (answer, seconds) = printed
                    .trim()
                    .rsplit_once(' ')
                    .ok_or("no time was printed")?;
                Ok(Measure {
                    seconds: seconds.parse()?,
                    bytes,
                    answer: answer.to_owned(),
                })
            }
            Work::Processes(commands, answer) => {
                let cutoff = ["timeout".to_owned(), CUTOFF.to_string()];
                let runs = commands
                    .iter()
                    .map(|command| with_peak(&[&cutoff, &command[..]].concat()));
                let outcome = runs.process_results(|all| all.unzip::<_, _, Vec<_>, Vec<_>>());
                let seconds = start.elapsed().as_secs_f64();
                if outcome.is_err() && seconds >= CUTOFF {
                    return Ok(Measure {
                        seconds,
                        bytes: None,
                        answer: CUT_OFF.to_owned(),
                    });
                }
                let (printed, peaks) = outcome?;
                Ok(Measure {
                    seconds,
                    bytes: peaks.into_iter().max().flatten(),
                    answer: answer(&printed.concat())?,
                })
            }
        }
    }
}

fn own_peak() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(
        status
            .split_once("VmHWM:")?
            .1
            .split_whitespace()
            .next()?
            .parse::<u64>()
            .ok()?
            << 10,
    )
}

/// What a command prints. It must succeed.
pub(crate) fn output(command: &[impl AsRef<str>]) -> Result<String> {
    let words = command.iter().map(AsRef::as_ref).collect_vec();
    let done = Command::new(words[0])
        .args(&words[1..])
        .stdin(Stdio::null())
        .output()?;
    if !done.status.success() {
        return Err(format!(
            "`{}` failed: {}",
            words.join(" "),
            String::from_utf8_lossy(&done.stderr)
        )
        .into());
    }
    Ok(String::from_utf8_lossy(&done.stdout).into_owned())
}

/// What a command prints, and its peak resident memory if GNU time is there to tell.
pub(crate) fn with_peak(command: &[impl AsRef<str>]) -> Result<(String, Option<u64>)> {
    if !is_installed("time") {
        return Ok((output(command)?, None));
    }
    let report = tempfile::NamedTempFile::new()?;
    let prefix = ["time", "-f", "%M", "-o", &report.path().to_string_lossy()].map(str::to_owned);
    let printed = output(
        &prefix
            .iter()
            .map(String::as_str)
            .chain(command.iter().map(AsRef::as_ref))
            .collect_vec(),
    )?;
    Ok((
        printed,
        Some(
            std::fs::read_to_string(report.path())?
                .trim()
                .parse::<u64>()?
                << 10,
        ),
    ))
}

pub(crate) fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Each side's median time over rounds in which the sides take turns.
pub(crate) fn measure(sides: &[Side<'_>]) -> Result<Vec<Measure>> {
    let mut measures: Vec<Measure> = sides.iter().map(Side::first_run).try_collect()?;
    let mut times = vec![Vec::new(); sides.len()];
    for _ in 0..ROUNDS {
        for ((side, first), times) in sides.iter().zip(&measures).zip(&mut times) {
            if first.seconds + times.iter().sum::<f64>() < PATIENCE {
                times.push(side.seconds()?);
            }
        }
    }
    measures
        .iter_mut()
        .zip(times)
        .filter(|(_, times)| !times.is_empty())
        .for_each(|(measure, times)| measure.seconds = median(times));
    Ok(measures)
}

/// The table of cases. A ratio is the peer's time over ours.
#[derive(Default)]
pub(crate) struct Table {
    /// For each case, the ratio to its fastest peer.
    ratios: Vec<f64>,
}

impl Table {
    pub(crate) fn start() -> Self {
        println!(
            "| Case | Peer | Ours | Peer's | Ratio | Our memory | Peer's |\n|---|---|--:|--:|--:|--:|--:|"
        );
        Self::default()
    }

    /// Times the sides, of which the first is ours, and checks that all give one answer.
    pub(crate) fn race(&mut self, case: &str, sides: &[Side<'_>]) -> Result<Vec<Measure>> {
        let measures = self.contrast(case, sides)?;
        match sides
            .iter()
            .zip(&measures)
            .find(|(_, measure)| ![&measures[0].answer, CUT_OFF].contains(&&*measure.answer))
        {
            Some((side, other)) => Err(format!(
                "{case}: {} gives {}, not {}",
                side.name, other.answer, measures[0].answer
            )
            .into()),
            None => Ok(measures),
        }
    }

    /// Times sides that do different jobs, where one is the yardstick of another.
    pub(crate) fn contrast(&mut self, case: &str, sides: &[Side<'_>]) -> Result<Vec<Measure>> {
        let measures = measure(sides)?;
        let (ours, others) = (&measures[0], &measures[1..]);
        if ours.answer == CUT_OFF {
            return Err(format!("{case}: we took over {CUTOFF} s").into());
        }
        for (side, other) in sides[1..].iter().zip(others) {
            let ([a, b], [x, y]) = (
                [ours, other].map(|m| time(m.seconds)),
                [ours, other].map(|m| memory(m.bytes)),
            );
            let (ratio, over) = (
                other.seconds / ours.seconds,
                if other.answer == CUT_OFF { "over " } else { "" },
            );
            println!(
                "| {case} | {} | {a} | {over}{b} | {over}{ratio:.2} | {x} | {y} |",
                side.name
            );
        }
        if others.is_empty() {
            println!(
                "| {case} | none | {} | | | {} | |",
                time(ours.seconds),
                memory(ours.bytes)
            );
        }
        self.ratios.extend(
            others
                .iter()
                .map(|other| other.seconds / ours.seconds)
                .reduce(f64::min),
        );
        Ok(measures)
    }

    pub(crate) fn print_mean(self) {
        let mean = (self.ratios.iter().map(|ratio| ratio.ln()).sum::<f64>()
            / self.ratios.len() as f64)
            .exp();
        let least = self.ratios.iter().copied().fold(f64::INFINITY, f64::min);
        println!(
            "\nAgainst each case's fastest peer: {mean:.1} in the geometric mean, and {least:.1} at least.\n"
        );
    }
}

pub(crate) fn time(seconds: f64) -> String {
    match seconds {
        ..0.001 => format!("{:.0} µs", seconds * 1e6),
        ..1.0 => format!("{:.1} ms", seconds * 1e3),
        _ => format!("{seconds:.2} s"),
    }
}

pub(crate) fn memory(bytes: Option<u64>) -> String {
    bytes.map_or_else(
        || "–".to_owned(),
        |bytes| format!("{:.0} MiB", bytes as f64 / f64::from(1 << 20)),
    )
}
