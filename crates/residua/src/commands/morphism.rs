use std::path::PathBuf;

use canonical::{Factorizations, Universal};
use clap::Args;
use itertools::Itertools;
use serde_json::{Map, json};

use crate::abilities::residuated;
use crate::call::Call;
use crate::failure::Result;
use crate::input::{Inputs, Source};
use crate::terminal;

#[derive(Args)]
pub(crate) struct Morphism {
    /// Map into U_A of this series, which must be at least the input's
    #[arg(long, value_name = "FILE")]
    into: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    inputs: Inputs,
}

impl Morphism {
    pub(super) fn run(self, call: &Call<'_>) -> Result {
        let [source] = self.inputs.exactly(call.arguments)?;
        let load = |source: &Source| source.load(&self.inputs.reading, &call.bounds);
        let input = load(&source)?;
        let into = self
            .into
            .map(|path| load(&Source::File(path)))
            .transpose()?;
        let limits = call.bounds.limits();
        let input = input.within(&limits);
        let (document, series) = match into {
            Some(into) => input.with(into)?,
            None => input
                .document()
                .map(|document| (document.clone(), document))?,
        };
        let automaton = residuated(&document)?;
        let factorizations =
            Factorizations::new(&residuated(&series)?.widen(automaton.alphabet())?, &limits)?;
        let images = factorizations.canonical_morphism(&automaton, &limits)?;
        let universal = Universal::new(&factorizations, &limits)?;

        let name = |state| document.state_name(state).into_owned();
        let map = automaton.states().zip(&images);
        let mut map = map.filter_map(|(state, image)| {
            Some((name(state), universal.state_of(image)?.to_string()))
        });
        let pairs = wfa::mergible_pairs(&automaton, &limits)?
            .into_iter()
            .map(|(p, q)| [name(p), name(q)])
            .collect_vec();
        if self.json {
            let map: Map<_, _> = map.map(|(state, image)| (state, image.into())).collect();
            return terminal::print(json!({"file": source.name(), "map": map, "mergible": pairs}));
        }
        map.try_for_each(|(state, image)| terminal::print(format!("{state} -> {image}")))?;
        if pairs.is_empty() {
            return terminal::print("no two states are mergible");
        }
        pairs
            .iter()
            .try_for_each(|[p, q]| terminal::print(format!("mergible: {p} {q}")))
    }
}
