//! The options that bound the work.

use std::time::Duration;

use clap::Args;
use series::Limits;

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
    /// The most memory for a construction's tables, such as 500M or 8G [default: 4G]
    #[arg(long, global = true, value_name = "SIZE", value_parser = size)]
    max_memory: Option<usize>,
    /// The time for each input [default: 600; 10 for `reduce`]
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) time_limit: Option<Duration>,
}

impl Bounds {
    /// Without the option, no thread starts until some work needs it.
    pub(crate) fn start_threads(&self) -> Result {
        let start = |threads: u16| {
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads.into())
                .build_global()
        };
        self.threads
            .map_or(Ok(()), start)
            .map_err(|error| Failure::usage(error).advise("lower --threads"))
    }

    /// The limits for one input, with the clock running.
    pub(crate) fn limits(&self) -> Limits {
        let usual = Limits::default();
        let limits = Limits::none()
            .with_states(self.max_states.unwrap_or(usual.states()))
            .with_memory(self.max_memory.unwrap_or(usual.memory()))
            .with_time(self.time_limit.unwrap_or(usual.time_left()));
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
