//! The options that bound the work.

use std::time::Duration;

use clap::Args;
use series::Limits;

use crate::allowance::Allowance;
use crate::backstop;
use crate::failure::{Failure, Result};

#[derive(Args, Clone)]
#[command(next_help_heading = "Limits")]
pub(crate) struct Bounds {
    /// Threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// The most states in any automaton built [default: 10000000; none for `universal --count`]
    #[arg(long, global = true, value_name = "N")]
    pub(crate) max_states: Option<usize>,
    /// The most memory, such as 500M or 8G [default: 4G, or less if the system allows little]
    #[arg(long, global = true, value_name = "SIZE", value_parser = size)]
    max_memory: Option<usize>,
    /// The time for each input [default: 600; 10 for `reduce`]
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) time_limit: Option<Duration>,
}

impl Bounds {
    /// Puts the bounds in force for this process.
    pub(crate) fn start(&self) -> Result {
        backstop::start(Allowance::set(self.max_states, self.max_memory));
        self.start_threads()
    }

    /// Without the option, no worker starts until some work needs it.
    fn start_threads(&self) -> Result {
        let start = |threads: u16| {
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads.into())
                .build_global()
        };
        self.threads
            .map_or(Ok(()), start)
            .map_err(|error| Failure::usage(error).advise("lower --threads"))
    }

    /// The time for one input.
    pub(crate) fn time(&self) -> Duration {
        self.time_limit.unwrap_or(Limits::default().time_left())
    }

    /// Starts the work on one input, and gives its limits with the clock running.
    pub(crate) fn limits(&self) -> Limits {
        self.limits_for(self.time())
    }

    /// The limits for writing the result of work that had `limits`. A result that has been found
    /// gets at least half of the time, however little is left.
    pub(crate) fn for_writing(&self, limits: Limits) -> Limits {
        let half = self.time() / 2;
        if limits.time_left() >= half {
            limits
        } else {
            self.limits_for(half)
        }
    }

    /// Starts work that has this much time.
    fn limits_for(&self, time: Duration) -> Limits {
        let allowance = Allowance::get();
        let limits = Limits::none()
            .with_states(allowance.states())
            .with_memory(allowance.memory())
            .with_time(time);
        backstop::allow(time);
        crate::terminal::with_progress(limits).started()
    }
}

fn size(text: &str) -> std::result::Result<usize, &'static str> {
    let text = text.trim().to_ascii_uppercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let power = ["", "K", "M", "G", "T"]
        .iter()
        .position(|&name| name == unit.trim_end_matches("IB").trim_end_matches('B'));
    let number = number
        .trim()
        .parse::<f64>()
        .ok()
        .filter(|number| *number >= 0.0);
    let bytes = number
        .zip(power)
        .map(|(number, power)| (number * 1024_f64.powi(power as i32)) as usize);
    bytes.ok_or("expected a number of bytes, or one with K, M, G or T")
}

fn seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    let number = text
        .strip_suffix('s')
        .unwrap_or(text)
        .parse::<f64>()
        .ok()
        .filter(|number| *number >= 0.0);
    let time = number.map(|number| Duration::try_from_secs_f64(number).unwrap_or(Duration::MAX));
    time.ok_or("expected a number of seconds, such as 10 or 0.5")
}
