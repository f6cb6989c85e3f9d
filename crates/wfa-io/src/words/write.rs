use itertools::Itertools;
use semiring_core::{Boolean, Notation, Semiring};
use series::Letter;
use wfa_kernel::Meter;

use super::{TOKENS, WORD_HEADINGS, is_among};
use crate::error::{Result, shown};
use crate::text::{Sink, escape, unescape};
use crate::{Automaton, Contents, Error, ErrorKind, Note, WriteOptions};

pub(crate) fn write(
    document: &Contents,
    options: &WriteOptions,
    sink: &mut Sink<'_>,
) -> Result<()> {
    let automaton = document.automaton.trim();
    let (s, alphabet, classes) = (
        automaton.semiring(),
        automaton.alphabet(),
        automaton.classes(),
    );
    let mut meter = Meter::new(&options.limits, "listing the words");
    meter.check(path_count(&automaton)?, 0)?;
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
    let separator = if options.commas { "," } else { "\t" };
    if spaced {
        sink.put(TOKENS).put(separator).put("weight").end()?;
    }
    let spell = |word: &[Letter]| match word.iter().map(|&letter| alphabet.name(letter)) {
        names if spaced => names.map(|name| escape(&name)).join(" "),
        names => names.collect(),
    };

    // Depth first, with the letters of each vector in reverse, so that words leave in dictionary
    // order.
    let (mut pending, mut word) = (vec![(0, None, automaton.initial().to_vec())], Vec::new());
    while let Some((length, letter, vector)) = pending.pop() {
        word.truncate(length);
        word.extend(letter);
        let weight = automaton.output(&vector);
        if !s.is_zero(&weight) {
            sink.put(cell(&spell(&word)));
            if *s != Boolean.into() {
                sink.put(separator).put(cell(&s.format(&weight)));
            }
            sink.end()?;
        }
        let leaving = vector
            .iter()
            .flat_map(|(state, _)| automaton.arcs(*state).map(|arc| arc.0))
            .unique();
        for letter in leaving
            .flat_map(|class| classes.letters(class))
            .sorted()
            .rev()
        {
            pending.push((
                word.len(),
                Some(letter),
                automaton.step(&vector, classes.class_of(letter)),
            ));
        }
    }
    if *s != Boolean.into() {
        sink.note(Note::read_over("a word list names no semiring", s.name()));
    }
    Ok(())
}

/// Quotes a field as CSV does, if a reader could take it for anything else.
fn cell(text: &str) -> String {
    let special = |c: char| c.is_whitespace() || c.is_control() || "\",;=\u{feff}".contains(c);

    if text.is_empty() || is_among(text, &WORD_HEADINGS) || text.contains(special) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text.into()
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
