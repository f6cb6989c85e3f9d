//! The `%` lines of a section: its initial and final states, its alphabet and its empty word.

use crate::Note;
use crate::assembly::{Assembly, ONE};
use crate::bits::{Formula, OPERATORS};
use crate::error::{Result, shown};
use crate::text::span;

/// The keys that change nothing here. The first few say how Mata tells the kinds of names apart.
const HARMLESS: [&str; 5] = ["%alphabet-", "%states-", "%nodes-", "%name", "%comment"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Initial,
    Final,
}

#[derive(Default)]
pub(super) struct Keys<'a> {
    /// Whether states are declared, and so need not start with `q`.
    pub(super) names_states: bool,
    pub(super) alphabet: Vec<&'a str>,
    /// The fields of each `%Epsilon` line.
    pub(super) epsilons: Vec<Vec<&'a str>>,
    pub(super) notes: Vec<Note>,
    /// Sets of states that are formulas, which can be evaluated only when all states are known.
    formulas: Vec<(End, Formula)>,
    /// The fields of sets with a bare `true` or `false`, which may turn out to be a state.
    doubtful: Vec<(End, Vec<&'a str>)>,
}

fn is_bare_constant(field: &str) -> bool {
    matches!(field, "true" | "false")
}

impl<'a> Keys<'a> {
    /// Takes one line of `text`.
    pub(super) fn take(
        &mut self,
        text: &'a str,
        key: &str,
        values: &[&'a str],
        parts: &mut Assembly<'a>,
    ) -> Result<()> {
        let name = key.to_ascii_lowercase();
        // Mata looks only at how these two keys start, so it reads `%Finals` too.
        let ends = [("%initial", End::Initial), ("%final", End::Final)];
        if let Some(&(_, end)) = ends.iter().find(|(start, _)| name.starts_with(start)) {
            if values
                .iter()
                .flat_map(|field| field.split(OPERATORS))
                .any(is_bare_constant)
            {
                self.doubtful.push((end, values.to_vec()));
                return Ok(());
            }
            return self.take_states(text, end, values, parts);
        }
        match name.as_str() {
            "%states" | "%states-enum" | "%states-auto" => {
                self.names_states = true;
                for field in values {
                    parts.states.quoted(field);
                }
            }
            "%alphabet" | "%alphabet-enum" => self.alphabet.extend(values),
            "%epsilon" if !values.is_empty() => self.epsilons.push(values.to_vec()),
            _ if values.is_empty() || HARMLESS.iter().any(|start| name.starts_with(start)) => {}
            _ => self.notes.push(Note::new(format!(
                "the key {} is ignored, as it is by Mata; states are listed after `%Initial` and `%Final`",
                shown(key)
            ))),
        }
        Ok(())
    }

    fn take_states(
        &mut self,
        text: &'a str,
        end: End,
        values: &[&'a str],
        parts: &mut Assembly<'a>,
    ) -> Result<()> {
        let bare_states: Vec<&str> = ["true", "false"]
            .into_iter()
            .filter(|name| parts.states.has(name))
            .collect();
        let is_state = |name: &str| bare_states.contains(&name);
        let is_of_formula = |field: &&str| {
            let is_constant = is_bare_constant(field.trim_start_matches('\\')) && !is_state(field);
            is_constant || (!field.starts_with('"') && field.contains(OPERATORS))
        };
        if !values.iter().any(is_of_formula) {
            for field in values {
                let state = parts.states.quoted(field);
                list_of(end, parts).push((state, ONE));
            }
            return Ok(());
        }
        let whole = span(text, values[0], values[values.len() - 1]);
        let formula = Formula::parse(whole, is_state, |name| parts.states.quoted(name))?;
        let is_portable = formula.is_disjunction()
            || (end == End::Final && formula.is_conjunction_of_negations());
        if !is_portable {
            self.notes.push(Note::new(format!(
                "{} is read as the states that satisfy it, but Mata takes every state that it names; \
                 list the states to be sure",
                shown(whole)
            )));
        }
        self.formulas.push((end, formula));
        Ok(())
    }

    /// Adds the initial and final states that had to wait for the end of `text`.
    pub(super) fn finish(&mut self, text: &'a str, parts: &mut Assembly<'a>) -> Result<()> {
        for (end, values) in std::mem::take(&mut self.doubtful) {
            self.take_states(text, end, &values, parts)?;
        }
        for (end, formula) in &self.formulas {
            let states = formula.singletons(parts.states.codes());
            list_of(*end, parts).extend(states.into_iter().map(|state| (state, ONE)));
        }
        Ok(())
    }
}

fn list_of<'p>(end: End, parts: &'p mut Assembly<'_>) -> &'p mut Vec<(u32, u32)> {
    match end {
        End::Initial => &mut parts.initial,
        End::Final => &mut parts.finals,
    }
}
