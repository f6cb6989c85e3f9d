use canonical::{Factorization, Shard, Universal};
use clap::Args;
use itertools::Itertools;
use semiring_core::{Notation, Semiring};
use serde_json::json;
use series::{Dwa, Limits, Wfa};

use super::{CSemiring, Call, universal};
use crate::failure::Result;
use crate::input::Inputs;
use crate::terminal;

/// The most occurrences of letters in an expression that is printed.
const MOST_LETTERS: usize = 400;
/// The most characters in an expression that labels a state, and the most states so labelled.
const MOST_IN_LABEL: usize = 40;

#[derive(Args)]
pub(crate) struct Factors {
    /// Leave out the factorizations with a zero factor
    #[arg(long)]
    trim: bool,
    /// Print only their number
    #[arg(long)]
    count: bool,
    /// Print one JSON object for each
    #[arg(long, conflicts_with = "count")]
    json: bool,
    #[command(flatten)]
    inputs: Inputs,
}

impl Factors {
    pub(super) fn run(self, call: &Call<'_>) -> Result {
        let ([source], limits) = (self.inputs.exactly(call.arguments)?, call.bounds.limits());
        let document = source.load(&self.inputs.reading, &limits)?.document()?;
        let all = universal::factorizations(&document, self.trim, &limits)?;
        if self.count {
            return terminal::print(universal::count(&all, Shard::WHOLE, call, &limits)?);
        }
        let ends = [("initial", all.initial_factorization()), ("final", all.final_factorization())];
        for (number, factorization) in Universal::new(&all, &limits)?.iter().enumerate() {
            let [left, right] = both(&factorization, &limits)?;
            let (state, marks) = (format!("q{number}"), ends.iter().filter(|end| end.1 == factorization));
            if self.json {
                let [initial, last] = [0, 1].map(|end| ends[end].1 == factorization);
                terminal::print(
                    json!({"state": state, "left": left, "right": right, "initial": initial, "final": last}),
                )?;
            } else {
                let marks = marks.map(|end| end.0).join(", ");
                terminal::print(format!("{state}\t{left}\t{right}\t{marks}").trim_end_matches('\t'))?;
            }
        }
        Ok(())
    }
}

fn both(factorization: &Factorization<CSemiring>, limits: &Limits) -> Result<[String; 2]> {
    Ok([factorization.left_factor(limits)?, factorization.right_factor(limits)?]
        .map(|factor| text(&factor, limits)))
}

/// The shorter of the expressions that a factor's two deterministic automata give, forwards and backwards.
fn text(factor: &Dwa<CSemiring>, limits: &Limits) -> String {
    let small = limits.clone().with_states(MOST_LETTERS);
    let backwards = canonical::minimal_trim(&factor.reverse(), &small).map(|reversal| reversal.reverse());
    let automata = [Wfa::from(factor.clone())].into_iter().chain(backwards);
    let texts = automata
        .filter_map(|automaton| automaton.to_expression(&small).ok())
        .map(|e| wfa_io::spell_expression(&e));
    texts
        .min_by_key(String::len)
        .unwrap_or_else(|| format!("(a series whose M_A has {} states)", factor.state_count()))
}

/// A label for each state of U_A: its two factors if all are short, and else its left factor as states of M_A.
pub(super) fn labels(universal: &Universal<CSemiring>, limits: &Limits) -> Result<Vec<String>> {
    let mut labels = Vec::new();
    for factorization in universal.iter().take(MOST_IN_LABEL) {
        let factors = both(&factorization, limits)?;
        if factors.iter().any(|text| text.chars().count() > MOST_IN_LABEL || text.ends_with(" states)")) {
            break;
        }
        labels.push(factors.join("\n"));
    }
    if labels.len() == universal.state_count() && labels.iter().all_unique() {
        return Ok(labels);
    }
    terminal::say(
        "note",
        "the factors are long, so a label lists the states of `minimal` that make up the left one",
    );
    let s = universal.factorizations().minimal().semiring();
    let members = |factorization: Factorization<CSemiring>| {
        let weighted =
            factorization.weighted_state().into_iter().enumerate().filter(|(_, weight)| !s.is_zero(weight));
        let member = |(state, weight)| {
            if s.is_one(&weight) { format!("{state}") } else { format!("{state}:{}", s.format(&weight)) }
        };
        format!("{{{}}}", weighted.map(member).join(","))
    };
    Ok(universal.iter().map(members).collect())
}
