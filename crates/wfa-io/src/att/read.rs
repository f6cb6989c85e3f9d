//! Reading AT&T text: its layout, then its lines, then the conventions that give them a meaning.

use super::dialect::Conventions;
use super::file::File;
use super::{columns, k2, labels, lines, weights};
use crate::assembly::ONE;
use crate::error::Result;
use crate::{Columns, Contents, Dialect, Format, Note, ReadOptions};

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Contents> {
    let text = options.member(&lines::members(text))?;
    if options.dialect == Some(Dialect::K2) {
        return k2::read(text, options);
    }
    let parsed = parse(text, options);
    let may_be_k2 = match &parsed {
        Ok((file, ..)) => file.has_label(|name| name == k2::END),
        Err(_) => true,
    };
    if may_be_k2 && options.dialect.is_none() {
        k2::refuse_if_recognized(text)?;
    }
    let (file, columns, layout_note) = parsed?;

    let conventions = Conventions::decide(text, &file, columns, options)?;
    let dialect = conventions.dialect;
    // foma has only one layout, so its dialect settles any doubt.
    let mut notes = Vec::from_iter(layout_note.filter(|_| dialect != Dialect::Foma));
    notes.extend(conventions.notes);

    let mut parts = file.parts;
    if let Some(first) = file.first {
        let start = match dialect {
            Dialect::Foma => parts.states.numbered(0),
            _ => first,
        };
        parts.initial.push((start, ONE));
    }
    // Of several final lines for one state, the last wins.
    parts.finals.reverse();
    parts.finals.sort_by_key(|entry| entry.0);
    parts.finals.dedup_by_key(|entry| entry.0);
    if let Some(mark) = weights::not_final_mark(&file.weights, options) {
        parts.finals.retain(|entry| entry.1 != mark);
    }

    let mut weights = weights::interpret(&file.weights, conventions.floats, options)?;
    weights.notes = notes;
    let labels = labels::interpret(&file.labels, conventions.epsilons, options.symbols.as_ref())?;
    Ok(Contents {
        symbols: options.symbols.clone(),
        columns: Some(columns).filter(|_| !parts.arcs.is_empty()),
        dialect: Some(dialect)
            .filter(|&dialect| dialect == Dialect::Foma || options.symbols.is_some()),
        ..parts.build(Format::Att, labels, weights, &options.limits)?
    })
}

/// The lines under their layout, with a note if that is in doubt.
fn parse<'a>(text: &'a str, options: &ReadOptions) -> Result<(File<'a>, Columns, Option<Note>)> {
    // Where every label is written twice, only the last line settles the layout. Such files are the
    // usual ones, so the pass that parses them serves as the evidence too.
    if columns::starts_with_repeated_labels(text, options)?
        && let Ok(file) = File::parse(text, Columns::Transducer, options)
        && file.has_only_repeated_labels()
    {
        return Ok((file, Columns::Transducer, None));
    }
    let (columns, note) = columns::decide(text, options)?;
    Ok((File::parse(text, columns, options)?, columns, note))
}
