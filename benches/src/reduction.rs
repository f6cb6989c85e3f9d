//! One run of `residua reduce` with its default limits, and of `residua verify` on what it wrote.

use std::time::Instant;

use serde_json::Value;

use crate::error::Result;
use crate::process::{output, with_peak};
use crate::workshop::Workshop;

/// The seconds that `verify` gets. Equivalence is as hard as the search, so on some inputs it
/// cannot finish.
const VERIFY_LIMIT: &str = "30";

pub(crate) struct Reduced {
    pub(crate) input_states: usize,
    pub(crate) states: usize,
    pub(crate) transitions: usize,
    pub(crate) bound: usize,
    pub(crate) seconds: f64,
    pub(crate) bytes: Option<u64>,
    result: String,
    certificate: String,
}

impl Reduced {
    /// Runs `program` on the words `input`, and writes to a file called `result`.
    pub(crate) fn new(
        workshop: &Workshop,
        program: &str,
        input: &[&str],
        result: &str,
    ) -> Result<Self> {
        let result = workshop.path(result);
        let certificate = workshop.path("bound.json");
        let command = [
            program,
            "reduce",
            "--json",
            "-o",
            &result,
            "--certificate",
            &certificate,
        ];
        let run = with_peak(&[&command, input].concat())?;
        let report = serde_json::from_str(&run.printed)?;
        Ok(Self {
            input_states: field(&report, "input_states")?,
            states: field(&report, "states")?,
            transitions: field(&report, "transitions")?,
            bound: field(&report, "lower_bound")?,
            seconds: run.seconds,
            bytes: run.bytes,
            result,
            certificate,
        })
    }

    /// Whether the bound shows that no automaton is smaller.
    pub(crate) fn is_proven(&self) -> bool {
        self.states == self.bound
    }

    /// The bound that `verify` confirms and the seconds that it takes, unless it reaches its time
    /// limit. A result that it rejects is an error.
    pub(crate) fn verify(
        &self,
        workshop: &Workshop,
        input: &[&str],
    ) -> Result<Option<(usize, f64)>> {
        let options = [
            "--json",
            "--time-limit",
            VERIFY_LIMIT,
            "--certificate",
            &self.certificate,
        ];
        let command = [
            &[&workshop.residua, "verify"],
            &options[..],
            input,
            &[&self.result],
        ]
        .concat();
        let start = Instant::now();
        let printed = output(&command);
        let seconds = start.elapsed().as_secs_f64();
        if printed.is_err() && seconds >= VERIFY_LIMIT.parse()? {
            return Ok(None);
        }
        Ok(Some((
            field(&serde_json::from_str(&printed?)?, "lower_bound")?,
            seconds,
        )))
    }
}

/// A count in what a command prints with `--json`.
pub(crate) fn field(report: &Value, name: &str) -> Result<usize> {
    let number = report[name]
        .as_u64()
        .ok_or_else(|| format!("the field `{name}` is missing"))?;
    Ok(number.try_into()?)
}
