use clap::Args;
use itertools::Itertools;
use semiring_core::Notation;
use serde_json::json;
use wfa::Relation;

use crate::call::Call;
use crate::failure::{Failure, Result, Status};
use crate::input::Inputs;
use crate::terminal;

#[derive(Args)]
#[command(override_usage = "residua compare [OPTIONS] <INPUT> <OTHER>")]
pub(crate) struct Compare {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    inputs: Inputs,
}

impl Compare {
    pub(super) fn run(self, call: &Call<'_>) -> Result {
        let (first, second, limits) = self.inputs.pair(call.arguments, &call.bounds)?;
        let s = first.automaton().semiring();
        let comparison = wfa::compare_dynamic(first.automaton(), second.automaton(), &limits)
            .map_err(|error| {
                let failure = Failure::from(error);
                if failure.status == Status::Limit {
                    failure.advise("so far the relation is unknown")
                } else {
                    failure
                }
            })?;
        let witnesses = comparison
            .witnesses()
            .iter()
            .map(|w| (w.text(), s.format(w.left()), s.format(w.right())));
        let report = if self.json {
            let witnesses = witnesses
                .map(|(word, left, right)| json!({"word": word, "left": left, "right": right}));
            json!({"relation": comparison.relation().to_string(), "semiring": s.name(), "witnesses": witnesses.collect_vec()}).to_string()
        } else {
            let lines = witnesses.map(|(word, left, right)| {
                format!(
                    "\n{}\t{left}\t{right}",
                    if word.is_empty() { "\"\"" } else { word }
                )
            });
            format!("{}{}", comparison.relation(), { lines }.join(""))
        };
        terminal::print_answer(report, comparison.relation() == Relation::Equal)
    }
}
