//! The lines of AT&T text as codes, before any label or weight has a meaning.
//!
//! This is the one pass over a large file, so it also records the habits of layout that tell which
//! tool wrote the text.

use super::columns::Keys;
use super::lines;
use crate::assembly::{Arc, Assembly, LineMeter, ONE};
use crate::error::Result;
use crate::names::Names;
use crate::{Columns, Error, ReadOptions};

#[derive(Default)]
pub(super) struct File<'a> {
    pub(super) parts: Assembly<'a>,
    pub(super) labels: Names<'a>,
    pub(super) weights: Names<'a>,
    /// The state of the first line.
    pub(super) first: Option<u32>,
    /// Whether an arc comes after a final state, as it never does in foma's files.
    pub(super) interleaved: bool,
    /// Whether the lines leave `fstprint`'s order: the start state, then the others by number.
    pub(super) unsorted: bool,
    previous: u32,
    keys: Keys<'a>,
}

impl<'a> File<'a> {
    pub(super) fn parse(text: &'a str, columns: Columns, options: &ReadOptions) -> Result<Self> {
        let mut file = Self::default();
        let mut meter = LineMeter::new(text.len(), &options.limits);
        lines::for_each(text, |fields| {
            meter.line(|| file.parts.bytes() + file.labels.bytes() + file.weights.bytes())?;
            file.line(fields, columns, options).map(|()| true)
        })?;
        file.keys.finish(options)?;
        Ok(file)
    }

    pub(super) fn has_label(&self, is_wanted: impl Fn(&str) -> bool) -> bool {
        self.labels.iter().any(|(name, _)| is_wanted(name))
    }

    /// Whether no line has a weight, and no arc two different labels.
    pub(super) fn has_only_repeated_labels(&self) -> bool {
        self.weights.len() == 0 && !self.keys.are_used()
    }

    #[inline]
    fn line(&mut self, fields: &[&'a str], columns: Columns, options: &ReadOptions) -> Result<()> {
        let source = self.parts.states.numbered(lines::state(fields[0])?);
        self.follow_order(source);
        let (target, label, weight) = match (columns, &fields[1..]) {
            (_, weight @ ([] | [_])) => {
                let weight = weight.first().map_or(ONE, |text| self.weights.plain(text));
                self.parts.finals.push((source, weight));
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

    #[inline]
    fn follow_order(&mut self, source: u32) {
        match self.first {
            None => {
                self.first = Some(source);
                self.previous = source;
            }
            Some(first) => {
                // The operators do not short-circuit, since a branch here is hard to predict.
                let goes_back = (source == first) | (source < self.previous);
                self.unsorted |= goes_back & (self.previous != first);
                self.previous = source;
            }
        }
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
