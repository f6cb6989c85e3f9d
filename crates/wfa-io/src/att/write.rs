//! Writing AT&T text that OpenFst, foma and HFST all read, or one of them alone.

use itertools::Itertools;
use semiring_core::Semiring;
use wfa_kernel::StateId;

use super::k2;
use super::labels::{FOMA_EPSILONS, OPENFST_EPSILONS, is_special};
use super::weights::weight_fields;
use crate::error::{Result, shown};
use crate::listing::excluded_letters;
use crate::openfst::Started;
use crate::text::{Piece, Rows, Sink, Spellings, escape, unescape};
use crate::{Automaton, Columns, Contents, Dialect, Error, Note, Remedy, WriteOptions};

pub(crate) fn write(
    document: &Contents,
    options: &WriteOptions,
    sink: &mut Sink<'_>,
) -> Result<()> {
    if options.dialect == Some(Dialect::K2) {
        let error = Error::unsupported("k2's text is only read");
        let advice = "for k2's `Fsa.from_openfst`, write OpenFst's dialect";
        return Err(error.advise(advice, Remedy::WriteDialect(Dialect::OpenFst)));
    }
    let started = &Started::new(&document.automaton);
    let automaton = &*started.automaton;
    let dialect = options.dialect.or(document.dialect);
    let habit = document.columns.filter(|_| dialect != Some(Dialect::Foma));
    let copies = if options.columns.or(habit) == Some(Columns::Acceptor) {
        1
    } else {
        2
    };
    let excluded = excluded_letters(automaton);
    let fields = label_fields(automaton, !excluded.is_empty(), dialect, sink)?;
    let labels = fields
        .iter()
        .map(|field| Piece::new(&format!("\t{field}").repeat(copies)))
        .collect_vec();
    // If every arc has four fields, only a decimal point shows that the fourth is not a label.
    let mut places = 0..automaton.graph().items().len();
    let pointed =
        copies == 1 && !places.any(|at| automaton.semiring().is_one(started.edge_weight(at)));
    let weights = weight_fields(started, pointed, options, sink)?;
    // A start state with no line would hand its role to another.
    if automaton.arcs(StateId::START).len() == 0 && started.final_weight(StateId::START).is_none() {
        return Ok(());
    }
    put_states(started, &labels, &weights, sink)?;
    // The text has no alphabet, so these letters go on loops of a state that nothing reaches.
    let unreached = automaton.state_count() as u32;
    for letter in excluded {
        sink.number(unreached)
            .put("\t")
            .number(unreached)
            .piece(&labels[letter.index()])
            .end()?;
    }
    if dialect != Some(Dialect::OpenFst) && (needs_table(&fields) || resembles_k2(&fields)) {
        // An empty transition that nothing reaches makes a reader without a table take labels as
        // names.
        sink.number(unreached)
            .put("\t0")
            .put("\t@0@".repeat(copies))
            .end()?;
        if dialect.is_none() && needs_table(&fields) {
            sink.note(Note::advising(
                "a letter would be the empty word to OpenFst; for that tool, write a symbol table",
                Remedy::WriteSymbols,
            ));
        }
    }
    Ok(())
}

/// The arcs and the final weight of each state. Each label and weight starts with its tab.
fn put_states(
    started: &Started<'_>,
    labels: &[Piece],
    weights: &Spellings<'_, Piece>,
    sink: &mut Sink<'_>,
) -> Result<()> {
    let automaton = &*started.automaton;
    let graph = automaton.graph();
    let mut rows = Rows::new(automaton);
    // An arc can stand for many letters, so its target and weight are spelled once.
    let mut arcs = Vec::new();
    for state in automaton.states() {
        let source = Piece::of_number(state.into());
        let spelled = |at: usize| {
            let target = Piece::of_number(graph.items()[at].target.into());
            (target, weights.get(started.edge_weight(at)))
        };
        arcs.clear();
        arcs.extend(graph.range(state).map(spelled));
        for &(letter, place) in rows.places(state.into()) {
            let (target, weight) = &arcs[place as usize];
            sink.piece(&source).put("\t").piece(target);
            sink.piece(&labels[letter as usize]);
            end_line(*weight, sink)?;
        }
        if let Some(weight) = started.final_weight(state) {
            end_line(weights.get(weight), sink.piece(&source))?;
        }
    }
    Ok(())
}

#[inline(always)]
fn end_line(weight: Option<&Piece>, sink: &mut Sink<'_>) -> Result<()> {
    if let Some(weight) = weight {
        sink.piece(weight);
    }
    sink.end()
}

/// The field for each letter. That of a letter on no transition is empty, unless `names_all`.
fn label_fields(
    automaton: &Automaton,
    names_all: bool,
    dialect: Option<Dialect>,
    sink: &mut Sink<'_>,
) -> Result<Vec<String>> {
    let (alphabet, classes) = (automaton.alphabet(), automaton.classes());
    let mut used = vec![names_all; classes.len()];
    automaton
        .graph()
        .items()
        .iter()
        .for_each(|edge| used[edge.class] = true);
    let field = |letter| {
        let name = alphabet.name(letter);
        let reserved =
            FOMA_EPSILONS.contains(&&*name) || is_special(&name) || unescape(&name) != name;
        if !used[classes.class_of(letter)] {
            Ok(String::new())
        } else if reserved || name.is_empty() || name.contains(|c| c < ' ' && c != '\t') {
            Err(Error::unsupported(format!(
                "AT&T text cannot spell the letter {}; write `wfa`",
                shown(&name)
            )))
        } else {
            Ok(if dialect == Some(Dialect::Foma) && name == " " {
                name.into_owned()
            } else {
                escape(&name)
            })
        }
    };
    let fields: Vec<String> = alphabet.letters().map(field).collect::<Result<_>>()?;
    if dialect.is_none() && fields.iter().any(|field| field == "@_SPACE_@") {
        sink.note(Note::advising(
            "the space is written as HFST's `@_SPACE_@`; for foma, write its dialect",
            Remedy::WriteDialect(Dialect::Foma),
        ));
    }
    Ok(fields)
}

/// Whether OpenFst's conventions would take one of the letters for the empty word.
fn needs_table(fields: &[String]) -> bool {
    let numeric = fields
        .iter()
        .all(|field| field.bytes().all(|byte| byte.is_ascii_digit()));
    fields.iter().any(|field| {
        if numeric {
            field.starts_with('0')
        } else {
            OPENFST_EPSILONS.contains(&&**field)
        }
    })
}

/// Whether a reader might take the letter `-1` for the end of a word.
fn resembles_k2(fields: &[String]) -> bool {
    let mut names = fields
        .iter()
        .filter(|field| !field.bytes().all(|byte| byte.is_ascii_digit()));
    names.next().is_some_and(|name| name == k2::END) && names.next().is_none()
}
