//! One way to do a case, and one run of it.

use std::time::Instant;

use crate::error::Result;
use crate::process;

type Answer<'a> = Box<dyn Fn(&str) -> Result<String> + 'a>;

/// One way to do a case.
pub(crate) struct Side<'a> {
    pub(crate) name: String,
    work: Work<'a>,
}

enum Work<'a> {
    Call(Box<dyn Fn() -> Result<String> + 'a>),
    /// Commands that run one after another, and how to find the answer from what they print.
    Processes(Vec<Vec<String>>, Answer<'a>),
    /// A command that prints its answer and then the seconds that count, so that its start-up is
    /// left out.
    SelfTimed(Vec<String>),
}

/// What a side took, and what it found.
pub(crate) struct Measure {
    pub(crate) seconds: f64,
    pub(crate) bytes: Option<u64>,
    /// A side that was cut off has no answer, and its time is only a lower bound.
    pub(crate) answer: Option<String>,
}

impl Measure {
    pub(crate) fn was_cut_off(&self) -> bool {
        self.answer.is_none()
    }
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

    /// The time of one run, with no other program around a process.
    pub(crate) fn seconds(&self) -> Result<f64> {
        match &self.work {
            Work::Call(call) => {
                let start = Instant::now();
                call()?;
                Ok(start.elapsed().as_secs_f64())
            }
            Work::Processes(commands, _) => commands
                .iter()
                .map(|command| Ok(process::run(command)?.seconds))
                .sum(),
            Work::SelfTimed(command) => Ok(measure_self_timed(command)?.seconds),
        }
    }

    /// A first run, which warms the caches and gives the answer and the memory. Processes get
    /// `cutoff` seconds between them.
    pub(crate) fn first_run(&self, cutoff: f64) -> Result<Measure> {
        match &self.work {
            Work::Call(call) => measure_call(call),
            Work::Processes(commands, answer) => measure_processes(commands, answer, cutoff),
            Work::SelfTimed(command) => measure_self_timed(command),
        }
    }
}

fn measure_call(call: impl Fn() -> Result<String>) -> Result<Measure> {
    // Linux can reset a process's high-water mark.
    let before = std::fs::write("/proc/self/clear_refs", "5")
        .ok()
        .and_then(|()| own_peak());
    let start = Instant::now();
    let answer = call()?;
    Ok(Measure {
        seconds: start.elapsed().as_secs_f64(),
        bytes: own_peak()
            .zip(before)
            .map(|(after, before)| after.saturating_sub(before)),
        answer: Some(answer),
    })
}

fn measure_processes(
    commands: &[Vec<String>],
    answer: &Answer<'_>,
    cutoff: f64,
) -> Result<Measure> {
    let mut seconds = 0.0;
    let mut bytes = None;
    let mut printed = String::new();
    for command in commands {
        let run = process::with_peak_within(cutoff - seconds, command)?;
        if run.cut_off {
            return Ok(Measure {
                seconds: cutoff,
                bytes: None,
                answer: None,
            });
        }
        seconds += run.seconds;
        bytes = bytes.max(run.bytes);
        printed += &run.printed;
    }
    Ok(Measure {
        seconds,
        bytes,
        answer: Some(answer(&printed)?),
    })
}

fn measure_self_timed(command: &[String]) -> Result<Measure> {
    let run = process::with_peak(command)?;
    let (answer, seconds) = run
        .printed
        .trim()
        .rsplit_once(' ')
        .ok_or("no time was printed")?;
    Ok(Measure {
        seconds: seconds.parse()?,
        bytes: run.bytes,
        answer: Some(answer.to_owned()),
    })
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
