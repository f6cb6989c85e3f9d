use std::cell::{Cell, OnceCell};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use clap::Args;
use semiring_core::Dynamic;
use serde_json::json;
use series::Limit;
use signal_hook::consts::SIGINT;
use signal_hook::flag;
use wfa_reduce::Reduction;

use super::{Call, derived};
use crate::batch::{Batch, Outcome};
use crate::failure::{Failure, Result, Status};
use crate::terminal;

const USUAL_TIME: Duration = Duration::from_secs(10);

#[derive(Args)]
pub(crate) struct Reduce {
    /// Write the proof of the lower bound to this file, for `verify`
    #[arg(long, value_name = "FILE", conflicts_with = "out_dir")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    batch: Batch,
}

impl Reduce {
    pub(super) fn run(self, call: &Call<'_>) -> Result {
        if self.certificate.is_some() && self.batch.inputs.sources(call.arguments).len() > 1 {
            return Err(Failure::usage("a certificate is for one input; run them apart"));
        }
        // The time limit is for the search alone, which has a result however short it is.
        let mut bounds = call.bounds.clone();
        let time = bounds.time_limit.take().unwrap_or(USUAL_TIME);
        let (interrupted, has_stopped) = (OnceCell::new(), Cell::new(false));
        self.batch.run(&Call { bounds, ..*call }, |input, limits| {
            let (name, document) = (input.name.clone(), input.document()?);
            let interrupted = interrupted.get_or_init(catch_interrupt);
            if has_stopped.get() {
                return Err(Failure { status: Status::Limit, message: "skipped after Ctrl-C".to_owned() });
            }
            let limits = limits.clone().with_time(time).with_cancel(interrupted.clone());
            let reduction = wfa_reduce::reduce_dynamic(document.automaton(), &limits);
            has_stopped.set(interrupted.load(Ordering::Relaxed));
            let input_states = document.automaton().state_count();
            if !self.batch.writing.json {
                terminal::say("note", &format!("{name}: {input_states} → {}", summary(&reduction)));
            }
            Ok(Outcome {
                product: derived(&document, reduction.automaton())?,
                facts: vec![
                    ("input_states", json!(input_states)),
                    ("lower_bound", json!(reduction.lower_bound())),
                    ("proven_minimal", json!(reduction.is_proven_minimal())),
                    ("proof", json!(reduction.proof().to_string())),
                ],
                companions: self
                    .certificate
                    .iter()
                    .map(|path| (path.clone(), reduction.certificate().to_json()))
                    .collect(),
            })
        })
    }
}

/// The first Ctrl-C sets the flag, and a second one ends the program. Where signals cannot be caught, so
/// does the first.
fn catch_interrupt() -> Arc<AtomicBool> {
    let interrupted = Arc::new(AtomicBool::new(false));
    _ = flag::register_conditional_default(SIGINT, interrupted.clone())
        .and_then(|_| flag::register(SIGINT, interrupted.clone()));
    interrupted
}

fn summary(reduction: &Reduction<Dynamic>) -> String {
    let (states, bound, proof) =
        (reduction.automaton().state_count(), reduction.lower_bound(), reduction.proof());
    let why = match reduction.stopped_by() {
        _ if reduction.is_proven_minimal() => return format!("{states} states, proven minimal ({proof})"),
        Some(Limit::Cancelled) => "interrupted",
        Some(_) => "a higher --time-limit may close the gap",
        None => "no method has more to try",
    };
    format!("{states} states, and at least {bound} are needed ({proof}); {why}")
}
