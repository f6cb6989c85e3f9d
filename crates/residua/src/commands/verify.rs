use std::path::{Path, PathBuf};

use clap::Args;
use semiring_core::Notation;
use serde_json::json;
use series::Limits;
use wfa_reduce::{Certificate, Shape, Verdict};

use crate::call::Call;
use crate::failure::{Failure, Result};
use crate::input::Inputs;
use crate::terminal;

#[derive(Args)]
#[command(override_usage = "residua verify [OPTIONS] <INPUT> <REDUCED>")]
pub(crate) struct Verify {
    /// Check the lower bound in this file from `reduce`, too
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    inputs: Inputs,
}

impl Verify {
    pub(super) fn run(self, call: &Call<'_>) -> Result {
        let limits = call.bounds.limits();
        let read = |path: &PathBuf| {
            read_certificate(path, &limits)
                .map_err(|failure| failure.of(&path.display().to_string()))
        };
        let certificate = self.certificate.as_ref().map(read).transpose()?;
        let (input, reduced, limits) = self.inputs.pair(call.arguments, &call.bounds)?;
        let (s, states) = (
            input.automaton().semiring(),
            reduced.automaton().state_count(),
        );
        let checked = match wfa_reduce::verify_dynamic(
            input.automaton(),
            reduced.automaton(),
            certificate.as_ref(),
            &limits,
        )? {
            Verdict::Verified { lower_bound, .. }
            | Verdict::VerifiedForFinalWeights { lower_bound, .. } => Ok(lower_bound),
            Verdict::Different(witness) => {
                let (word, left, right) = (
                    witness.text(),
                    s.format(witness.left()),
                    s.format(witness.right()),
                );
                Err(format!(
                    "the automata differ on \"{word}\", with the weights {left} and {right}"
                ))
            }
            Verdict::Refuted(why) => Err(format!(
                "the automata are equivalent, but the certificate is wrong: {why}"
            )),
            _ => Err("the check did not confirm the result".to_owned()),
        };
        let shape = certificate.as_ref().map_or(Shape::Any, Certificate::shape);
        let report = match &checked {
            Err(why) if self.json => json!({"verified": false, "reason": why}).to_string(),
            Err(why) => format!("failed: {why}"),
            Ok(bound) if self.json => json!({
                "verified": true,
                "states": states,
                "lower_bound": bound,
                "proven_minimal": *bound == states,
                "shape": shape.to_string(),
            })
            .to_string(),
            Ok(bound) => confirmation(states, *bound, certificate.as_ref()),
        };
        terminal::print_answer(report, checked.is_ok())
    }
}

/// What has been shown of an equivalent automaton with `states` states, if `bound` are shown to be
/// needed.
fn confirmation(states: usize, bound: usize, certificate: Option<&Certificate>) -> String {
    let Some(certificate) = certificate else {
        return "verified: equivalent".to_owned();
    };
    let among = match certificate.shape() {
        Shape::FinalWeights => " among automata with final weights only",
        _ => "",
    };
    if bound == states {
        return format!("verified: equivalent, and minimal with {states} states{among}");
    }
    let shown = format!(
        "verified: equivalent, with {states} states, and at least {bound} are needed{among}"
    );
    if certificate.lower_bound() == bound {
        return shown;
    }
    format!(
        "{shown}; the claim of {} ({}) is not checked",
        certificate.lower_bound(),
        certificate.proof()
    )
}

fn read_certificate(path: &Path, limits: &Limits) -> Result<Certificate> {
    let bytes = crate::backstop::waiting(|| wfa_io::read_file_bytes(path, limits))?;
    let text = str::from_utf8(&bytes)
        .map_err(|_| Failure::usage("a certificate is JSON in UTF-8, and this file is not"))?;
    Ok(Certificate::from_json(text.trim_start_matches('\u{feff}'))?)
}
