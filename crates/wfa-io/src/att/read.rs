use itertools::Itertools;

use super::columns::{self, Keys};
use super::{labels, lines, weights};
use crate::assembly::{Arc, Assembly, ONE};
use crate::error::Result;
use crate::names::Names;
use crate::text::numeral;
use crate::{Columns, Contents, Dialect, Error, Format, Note, ReadOptions, Remedy};

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Contents> {
    let text = options.member(&lines::members(text))?;
    let (columns, note) = columns::decide(text, options)?;
    let mut file = File::default();
    lines::for_each(text, |fields| {
        file.line(fields, columns, options).map(|()| true)
    })?;

    file.keys.finish(options)?;
    let mut notes = Vec::from_iter(note);
    let dialect = match options.dialect {
        Some(dialect) => dialect,
        None if options.symbols.is_some() => Dialect::OpenFst,
        None if file.labels.iter().any(|(name, _)| labels::is_fomas(name)) => Dialect::Foma,
        None if columns == Columns::Transducer && text.contains('\t') => {
            file.dialect_of_digits(&mut notes)?
        }
        None => Dialect::OpenFst,
    };
    let File {
        mut parts,
        labels,
        weights,
        first,
        ..
    } = file;
    let start = first.map(|first| {
        if dialect == Dialect::Foma {
            parts.states.numbered(0)
        } else {
            first
        }
    });
    parts.initial.extend(start.map(|start| (start, ONE)));
    // Of several final lines for one state, the last wins.
    parts.finals.reverse();
    parts.finals.sort_by_key(|entry| entry.0);
    parts.finals.dedup_by_key(|entry| entry.0);

    let mut weights = weights::interpret(&weights, options)?;
    weights.notes = notes;
    let labels = labels::interpret(&labels, dialect, options.symbols.as_ref())?;
    Ok(Contents {
        symbols: options.symbols.clone(),
        columns: Some(columns).filter(|_| !parts.arcs.is_empty()),
        dialect: Some(dialect)
            .filter(|&dialect| dialect == Dialect::Foma || options.symbols.is_some()),
        ..parts.build(Format::Att, labels, weights, &options.limits)?
    })
}

#[derive(Default)]
struct File<'a> {
    parts: Assembly<'a>,
    labels: Names<'a>,
    weights: Names<'a>,
    keys: Keys<'a>,
    first: Option<u32>,
    /// Whether an arc comes after a final state, as it never does in foma's files.
    interleaved: bool,
}

impl<'a> File<'a> {
    #[inline]
    fn line(&mut self, fields: &[&'a str], columns: Columns, options: &ReadOptions) -> Result<()> {
        let source = self.parts.states.numbered(lines::state(fields[0])?);
        self.first.get_or_insert(source);
        let (target, label, weight) = match (columns, &fields[1..]) {
            (_, weight @ ([] | [_])) => {
                self.parts.finals.push((
                    source,
                    weight.first().map_or(ONE, |text| self.weights.plain(text)),
                ));
                return Ok(());
            }
            (Columns::Acceptor, [target, label, weight @ ..]) if weight.len() < 2 => {
                (target, label, weight)
            }
            (Columns::Transducer, [target, label, output, weight @ ..]) if weight.len() < 2 => {
                self.keys.check(label, output, options)?;
                (target, label, weight)
            }
            _ => return Err(misshapen(fields, columns)),
        };
        let target = self.parts.states.numbered(lines::state(target)?);
        let weight = weight.first().map_or(ONE, |text| self.weights.plain(text));
        self.parts.arcs.push(Arc {
            source,
            label: self.labels.plain(label),
            target,
            weight,
        });
        self.interleaved |= !self.parts.finals.is_empty();
        Ok(())
    }

    /// Among numbers alone, `0` is OpenFst's empty word but foma's digit. The order of lines may
    /// tell.
    fn dialect_of_digits(&self, notes: &mut Vec<Note>) -> Result<Dialect> {
        let Some((code, (_, place))) = self.labels.iter().find_position(|&(name, _)| name == "0")
        else {
            return Ok(Dialect::OpenFst);
        };
        let Assembly { arcs, finals, .. } = &self.parts;
        let could_be_fomas = self.labels.iter().all(|(name, _)| numeral(name).is_some())
            && !self.interleaved
            && self.weights.len() == 0
            && self.first == Some(0)
            && arcs
                .iter()
                .filter(|arc| arc.label as usize == code)
                .map(|arc| arc.source)
                .all_unique();
        if !could_be_fomas {
            return Ok(Dialect::OpenFst);
        }
        let last_source = arcs.iter().map(|arc| arc.source).max().unwrap_or(0);
        if finals.iter().any(|entry| entry.0 < last_source) {
            notes.push(
                Note::advising("the lines are in foma's order, so `0` is a letter; if not, choose OpenFst's dialect", Remedy::Dialect(Some(Dialect::OpenFst)))
            );
            return Ok(Dialect::Foma);
        }
        let error = Error::ambiguous("`0` is the empty word to OpenFst, but a digit to foma");
        Err(error
            .advise("choose the dialect", Remedy::Dialect(None))
            .at(place))
    }
}

#[cold]
fn misshapen(fields: &[&str], columns: Columns) -> Error {
    let labels = if columns == Columns::Acceptor {
        "label"
    } else {
        "label label"
    };
    let message = format!(
        "this line has {} fields; here an arc is `source target {labels} [weight]` and a final state is \
         `state [weight]`",
        fields.len()
    );
    Error::malformed(fields[fields.len() - 1], message)
}
