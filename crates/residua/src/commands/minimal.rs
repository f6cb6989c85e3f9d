use clap::Args;
use semiring_core::Boolean;

use crate::abilities::derived;
use crate::batch::Batch;
use crate::call::Call;
use crate::failure::{Failure, Result, Status};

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
                let pushable = automaton.with_semiring(s.divisible()?)?;
                return derived(
                    &document,
                    &canonical::minimal_sequential(&pushable, limits)?,
                );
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
