//! Writing the words of an acyclic automaton, in dictionary order, so that they read back.

use std::ops::ControlFlow;

use itertools::Itertools;
use semiring_core::{Boolean, Notation, Semiring, Value};
use series::Letter;
use wfa_kernel::Meter;

use super::numbers::is_digits;
use super::rows::ends_in_weight;
use super::spreadsheet::{self, ESCAPE, ESCAPED};
use super::vocabulary::{TOKENS, WEIGHT, is_reserved, is_total, is_word_heading};
use crate::error::{Result, shown};
use crate::text::{Sink, check_reads_back, escape, unescape};
use crate::{Automaton, Contents, Error, ErrorKind, Note, WriteOptions};

/// What starts a comment, or the signature of another format.
const SIGNATURE_STARTS: [char; 9] = ['#', '/', '@', '%', '<', '{', '[', '\\', '`'];

pub(crate) fn write(
    document: &Contents,
    options: &WriteOptions,
    sink: &mut Sink<'_>,
) -> Result<()> {
    let automaton = document.automaton.trim();
    let s = automaton.semiring();
    let alphabet = automaton.alphabet();
    let classes = automaton.classes();
    Meter::new(&options.limits, "listing the words").check(path_count(&automaton)?, 0)?;
    let used = automaton
        .graph()
        .items()
        .iter()
        .map(|edge| edge.class)
        .unique();
    let names = used
        .flat_map(|class| classes.letters(class))
        .map(|letter| alphabet.name(letter))
        .collect_vec();
    if let Some(name) = names
        .iter()
        .find(|name| name.contains(['\n', '\r', '\0']) || unescape(name) != ***name)
    {
        return Err(Error::unsupported(format!(
            "a word list cannot spell the letter {}; write `wfa`",
            shown(name)
        )));
    }
    let spaced = names.iter().any(|name| name.chars().count() != 1);
    let has_slash = names.iter().any(|name| name.contains('/'));
    let is_weighted = *s != Boolean.into();
    let spell = |word: &[Letter]| match word.iter().map(|&letter| alphabet.name(letter)) {
        names if spaced => names.map(|name| escape(&name)).join(" "),
        names => names.collect(),
    };

    // The heading announces escapes, so a first pass must find out whether any is needed.
    let mut has_escapes = false;
    if options.commas || options.spreadsheet {
        for_each_word(&automaton, sink, |word, weight, _| {
            has_escapes = spreadsheet::changes_word(&spell(word))
                || spreadsheet::changes_weight(&s.format(weight));
            Ok(if has_escapes {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            })
        })?;
    }
    let protect = |mut text: String, is_changed: fn(&str) -> bool| {
        if has_escapes && (text.starts_with(ESCAPE) || is_changed(&text)) {
            text.insert(0, ESCAPE);
        }
        text
    };
    let separator = if options.commas { "," } else { "\t" };
    if has_escapes {
        sink.put(ESCAPED);
    }
    if has_escapes || spaced {
        let heading = if spaced { TOKENS } else { "word" };
        sink.put(heading).put(separator).put(WEIGHT).end()?;
    }

    let mut is_first = true;
    for_each_word(&automaton, sink, |word, weight, sink| {
        check_reads_back(s, weight)?;
        let word = protect(spell(word), spreadsheet::changes_word);
        // A number above words with slashes is how a Hunspell dictionary starts.
        let is_count = is_first && has_slash && is_digits(&word);
        put_cell(sink, &word, is_count || needs_quotes(&word, is_first));
        if is_weighted {
            let weight = protect(s.format(weight), spreadsheet::changes_weight);
            sink.put(separator);
            put_cell(sink, &weight, weight.contains(is_special));
        }
        is_first = false;
        sink.end()?;
        Ok(ControlFlow::Continue(()))
    })?;
    if is_weighted {
        sink.note(Note::read_over("a word list names no semiring", s.name()));
    }
    Ok(())
}

/// Calls `visit` with each word whose weight is not zero, in dictionary order, until it says to
/// stop.
fn for_each_word(
    automaton: &Automaton,
    sink: &mut Sink<'_>,
    mut visit: impl FnMut(&[Letter], &Value, &mut Sink<'_>) -> Result<ControlFlow<()>>,
) -> Result<()> {
    let s = automaton.semiring();
    let classes = automaton.classes();
    let bytes_of = |vector: &[(_, Value)]| {
        let weights = vector.iter().map(|(_, weight)| s.heap_bytes(weight));
        size_of_val(vector) + weights.sum::<usize>()
    };
    // The search is depth first. Each entry has the length of a prefix, the letter after it, and the
    // vector that both lead to.
    let mut pending = vec![(0, None, automaton.initial().to_vec())];
    let mut vector_bytes = bytes_of(automaton.initial());
    let mut word = Vec::new();
    while let Some((length, letter, vector)) = pending.pop() {
        vector_bytes -= bytes_of(&vector);
        word.truncate(length);
        word.extend(letter);
        let weight = automaton.output(&vector);
        if !s.is_zero(&weight) && visit(&word, &weight, sink)?.is_break() {
            break;
        }
        let leaving = vector
            .iter()
            .flat_map(|(state, _)| automaton.arcs(*state).map(|arc| arc.0))
            .unique();
        let letters = leaving.flat_map(|class| classes.letters(class)).sorted();
        for letter in letters.rev() {
            let next = automaton.step(&vector, classes.class_of(letter));
            vector_bytes += bytes_of(&next);
            pending.push((word.len(), Some(letter), next));
            sink.meter()
                .check(0, vector_bytes + size_of_val(&pending[..]))?;
        }
    }
    Ok(())
}

/// Whether a reader could take this word for anything else, if it had no quotes.
pub(super) fn needs_quotes(word: &str, is_first: bool) -> bool {
    let is_label =
        word.starts_with(|c: char| c.is_alphabetic() && !c.is_lowercase()) && is_total(word);
    let is_opening = || {
        is_word_heading(word)
            || ends_in_weight(word)
            || word.ends_with(':')
            || word.to_ascii_lowercase().starts_with("digraph")
    };
    word.is_empty()
        || word.contains(is_special)
        || word.starts_with(SIGNATURE_STARTS)
        || is_reserved(word)
        || is_label
        || super::hunspell::is_entry(word)
        || (is_first && is_opening())
}

fn is_special(c: char) -> bool {
    c.is_whitespace() || c.is_control() || matches!(c, '"' | ',' | ';' | '|' | '=' | '\u{feff}')
}

fn put_cell(sink: &mut Sink<'_>, text: &str, is_quoted: bool) {
    if is_quoted {
        sink.put("\"").put(text.replace('"', "\"\"")).put("\"");
    } else {
        sink.put(text);
    }
}

/// The number of accepting paths, which no list is longer than.
fn path_count(automaton: &Automaton) -> Result<usize> {
    let order = automaton.graph().topological_order().ok_or_else(|| {
        Error::new(
            ErrorKind::Limit,
            "the automaton has a cycle, so a list of its paths is infinite; write `expr`",
        )
    })?;
    let mut counts = vec![0_usize; order.len()];
    for &state in order.iter().rev() {
        let own = usize::from(automaton.outputs().is_final(state));
        let onward = automaton.arcs(state).map(|(class, target, _)| {
            counts[target].saturating_mul(automaton.classes().size(class) as usize)
        });
        counts[state] = onward.fold(own, usize::saturating_add);
    }
    Ok(automaton
        .initial()
        .iter()
        .map(|entry| counts[entry.0])
        .fold(0, usize::saturating_add))
}
