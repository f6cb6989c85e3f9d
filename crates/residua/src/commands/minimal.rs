use canonical::{Drift, SequentialError};
use clap::Args;
use semiring_core::{Boolean, Notation, Value};
use series::{Error, Limits};
use wfa_io::Document;

use crate::abilities::derived;
use crate::batch::Batch;
use crate::call::Call;
use crate::failure::{Failure, Result, Status};
use crate::output::Product;

#[derive(Args)]
pub(crate) struct Minimal {
    /// Drop the dead state
    #[arg(long)]
    trim: bool,
    /// Allow weights on transitions, as OpenFst's determinization and minimization do
    #[arg(long)]
    sequential: bool,
    #[command(flatten)]
    batch: Batch,
}

impl Minimal {
    pub(super) fn run(self, call: &Call<'_>) -> Result {
        self.batch.run(call, |input, limits| {
            let document = input.document()?;
            let (automaton, s) = (document.automaton(), document.automaton().semiring());
            // With no weights to push, the sequential automaton is M_A without its dead state.
            if self.sequential && *s != Boolean.into() {
                return sequential(document, limits);
            }
            let build = if self.trim || self.sequential {
                canonical::minimal_trim
            } else {
                canonical::minimal
            };
            match build(automaton, limits).map_err(Failure::from) {
                Err(failure) if failure.status == Status::Limit && s.divisible().is_ok() => {
                    Err(failure.advise("try --sequential, which allows weights on transitions"))
                }
                result => derived(&document, &*result?),
            }
        })
    }
}

fn sequential(document: Document, limits: &Limits) -> Result<Product> {
    let s = document.automaton().semiring();
    let input = document.automaton().known_as(s.divisible()?)?;
    let no_states = document
        .automaton()
        .restricted(&vec![false; input.state_count()]);
    let manner = document.with_automaton(no_states);
    // Only a message about cycles needs the names of the states. Without a cycle the document goes,
    // so that the input's memory is free for the result.
    let named = (!input.is_acyclic()).then_some(document);
    match (canonical::into_minimal_sequential(input, limits), named) {
        (Ok(result), _) => derived(&manner, &result),
        (
            Err(SequentialError {
                error,
                drift: Some(drift),
                ..
            }),
            Some(document),
        ) => {
            let cycles = describe(&drift, &document);
            let Error::Limit { limit, .. } = error else {
                return Err(Failure::stopped(format!("{error}; {cycles}"), None));
            };
            let message = format!(
                "{error}, and may have no end; {cycles}; that is no proof, since other paths can be \
                 cheaper than both"
            );
            Err(Failure::stopped(message, Some(limit)))
        }
        (Err(failure), _) => Err(failure.error.into()),
    }
}

fn describe(drift: &Drift<Value>, document: &Document) -> String {
    let automaton = document.automaton();
    let [p, q] = drift.states.map(|state| document.state_name(state));
    let [u, v] = [&drift.prefix, &drift.cycle].map(|word| automaton.alphabet().spell(word));
    let [at_p, at_q] = drift
        .costs
        .each_ref()
        .map(|cost| automaton.semiring().format(cost));
    format!(
        "two cycles drift apart: after {u:?}, the cycle on {v:?} weighs {at_p} at state {p} and \
         {at_q} at state {q}"
    )
}
