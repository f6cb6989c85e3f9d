//! Writes an automaton so that Mata's parser can tell its states from its symbols.
//!
//! Unless a key says otherwise, Mata knows a name by its first letter: `q` for a state, `n` for a
//! shared subformula and `a` for a variable.

use itertools::Itertools;

use crate::bits::{Formulas, OPERATORS, variable_field};
use crate::error::Result;
use crate::listing::check_unweighted;
use crate::names::StateNames;
use crate::native::put_transitions;
use crate::text::{Sink, quote};
use crate::{Automaton, Contents, WriteOptions};

pub(crate) fn write(
    document: &Contents,
    options: &WriteOptions,
    sink: &mut Sink<'_>,
) -> Result<()> {
    let automaton = &document.automaton;
    let weights = check_unweighted(automaton, "Mata's format", sink)?;
    let Some(formulas) = Formulas::new(automaton, "\\true", &options.limits) else {
        put_explicit_heading(automaton, sink)?;
        put_ends(automaton, sink)?;
        return put_transitions(automaton, &StateNames::default(), &weights, sink);
    };
    let unlisted = put_bits_heading(automaton, sink)?;
    put_ends(automaton, sink)?;
    put_formulas(automaton, formulas, unlisted, sink)
}

fn put_explicit_heading(automaton: &Automaton, sink: &mut Sink<'_>) -> Result<()> {
    sink.put("@NFA-explicit").end()?;
    let used = automaton.graph().items().iter().map(|edge| edge.class);
    if used.unique().count() == automaton.classes().len() {
        return sink.put("%Alphabet-auto").end();
    }
    sink.put("%Alphabet-enum");
    let alphabet = automaton.alphabet();
    for letter in alphabet.letters() {
        sink.put(" ").put(&*quote(&alphabet.name(letter))).spill()?;
    }
    sink.end()
}

/// Returns the fields of the variables that the heading does not list.
fn put_bits_heading(automaton: &Automaton, sink: &mut Sink<'_>) -> Result<Vec<String>> {
    sink.put("@NFA-bits").end()?;
    let variables = automaton.alphabet().variables().unwrap_or_default();
    let fields = variables
        .iter()
        .map(|name| variable_field(name).into_owned())
        .collect_vec();
    let has_no_formula = automaton.graph().items().is_empty() && !variables.is_empty();
    if has_no_formula || variables.iter().any(|name| name.starts_with(['q', 'n'])) {
        sink.put("%Alphabet-enum ").put(fields.join(" ")).end()?;
        return Ok(Vec::new());
    }
    if !variables.iter().all(|name| name.starts_with('a')) {
        sink.put("%Alphabet-auto").end()?;
    }
    Ok(fields)
}

/// The input's names of states would not do, since each must start with `q`.
fn put_ends(automaton: &Automaton, sink: &mut Sink<'_>) -> Result<()> {
    let ends = [
        ("%Initial", automaton.initial_states().collect_vec()),
        ("%Final", automaton.final_states().collect()),
    ];
    for (key, states) in ends.into_iter().filter(|(_, states)| !states.is_empty()) {
        sink.put(key);
        for (state, _) in states {
            sink.put(" q").number(state.into()).spill()?;
        }
        sink.end()?;
    }
    Ok(())
}

/// A variable that is not listed exists by being mentioned. So the last formula gets a tautology for
/// each one that is still `unmentioned`.
fn put_formulas(
    automaton: &Automaton,
    mut formulas: Formulas<'_>,
    mut unmentioned: Vec<String>,
    sink: &mut Sink<'_>,
) -> Result<()> {
    let last_source = automaton
        .states()
        .rfind(|&state| automaton.arcs(state).len() > 0);
    for source in automaton.states() {
        let transitions = formulas.of(source.into())?;
        for (at, (formula, target, _)) in transitions.iter().enumerate() {
            unmentioned.retain(|name| !formula.split(OPERATORS).any(|word| word.trim() == name));
            sink.put("q")
                .number(source.into())
                .put(" (")
                .put(formula)
                .put(")");
            if Some(source) == last_source && at + 1 == transitions.len() {
                for name in &unmentioned {
                    sink.put(format!(" & ({name} | !{name})"));
                }
            }
            sink.put(" q").number(*target).end()?;
        }
    }
    Ok(())
}
