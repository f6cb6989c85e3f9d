use itertools::Itertools;
use semiring_core::{Boolean, Notation};

use crate::bits::{Formulas, OPERATORS};
use crate::error::Result;
use crate::names::StateNames;
use crate::native::put_transitions;
use crate::text::{Sink, Spellings, quote};
use crate::{Automaton, Contents, Error, Note, Remedy, WriteOptions};

pub(crate) fn write(document: &Contents, _: &WriteOptions, sink: &mut Sink<'_>) -> Result<()> {
    let (automaton, alphabet) = (&document.automaton, document.automaton.alphabet());
    let weights = Spellings::new(automaton, |_| {
        Err(Error::unsupported("Mata's format has no weights")
            .advise("write `wfa`, or drop them", Remedy::DropWeights))
    })?;
    if *automaton.semiring() != Boolean.into() {
        sink.note(Note::read_over(
            "Mata's format names no semiring",
            automaton.semiring().name(),
        ));
    }
    let formulas = Formulas::new(automaton);
    if formulas.is_some() {
        sink.put("@NFA-bits");
    } else if automaton
        .graph()
        .items()
        .iter()
        .map(|edge| edge.class)
        .unique()
        .count()
        == automaton.classes().len()
    {
        sink.put("@NFA-explicit\n%Alphabet-auto");
    } else {
        sink.put("@NFA-explicit\n%Alphabet-enum");
        alphabet
            .letters()
            .for_each(|letter| _ = sink.put(" ").put(&*quote(&alphabet.name(letter))));
    }
    // Mata knows a state by its first letter, so the input's names would not do.
    let ends = [
        ("\n%Initial", automaton.initial_states().collect_vec()),
        ("\n%Final", automaton.final_states().collect()),
    ];
    for (key, states) in ends.into_iter().filter(|(_, states)| !states.is_empty()) {
        states.iter().fold(sink.put(key), |sink, &(state, _)| {
            sink.put(" q").number(state.into())
        });
    }
    sink.end()?;
    match formulas {
        Some(formulas) => put_formulas(automaton, formulas, sink),
        None => put_transitions(automaton, &StateNames::default(), &weights, sink),
    }
}

fn put_formulas(
    automaton: &Automaton,
    mut formulas: Formulas<'_>,
    sink: &mut Sink<'_>,
) -> Result<()> {
    // A variable exists by being mentioned, so the last formula gets a tautology for each one still
    // missing.
    let mut missing = automaton
        .alphabet()
        .variables()
        .into_iter()
        .flatten()
        .map(|v| quote(v))
        .collect_vec();
    let last = automaton
        .graph()
        .iter()
        .enumerate()
        .filter(|(_, edges)| !edges.is_empty())
        .last();
    for source in automaton.states().map(u32::from) {
        for (place, (formula, target, _)) in formulas.of(source).into_iter().with_position() {
            missing.retain(|name| !formula.split(OPERATORS).any(|word| word.trim() == name));
            sink.put("q")
                .number(source)
                .put(" (")
                .put(&formula)
                .put(")");
            let ends_state = matches!(place, itertools::Position::Last | itertools::Position::Only);
            if ends_state && last.is_some_and(|last| last.0 == source as usize) {
                missing
                    .drain(..)
                    .for_each(|name| _ = sink.put(format!(" & ({name} | !{name})")));
            }
            sink.put(" q").number(target).end()?;
        }
    }
    if !missing.is_empty() {
        sink.put("%Alphabet-enum ").put(missing.join(" ")).end()?;
    }
    Ok(())
}
