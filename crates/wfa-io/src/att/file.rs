//! The lines of AT&T text as codes, before any label or weight has a meaning.
//!
//! This is the one pass over a large file, so it also records the habits of layout that tell which
//! tool wrote the text.

use super::columns::Keys;
use super::lines::{self, Lines};
use super::short::{self, ShortLine};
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
        let mut lines = Lines::new(text);
        loop {
            meter.line(|| file.parts.bytes() + file.labels.bytes() + file.weights.bytes())?;
            if let Some(line) = ShortLine::at(lines.plain.rest())
                && file.familiar_line(line.fields(), columns).is_some()
            {
                lines.plain.skip(line.length);
            } else if let Some(fields) = lines.next() {
                file.line(fields, columns, options)?;
            } else {
                break;
            }
        }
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

    /// Does what [`line`](Self::line) does, if the label and the weight have been met lately and
    /// nothing needs a check. Otherwise it does nothing.
    #[inline(always)]
    fn familiar_line(&mut self, fields: &[u64], columns: Columns) -> Option<()> {
        let (arc, weight) = match (columns, &fields[1..]) {
            (_, weight @ ([] | [_])) => (None, weight),
            (Columns::Acceptor, [target, label, weight @ ..]) => (Some((target, label)), weight),
            (Columns::Transducer, [target, label, output, weight @ ..])
                if label == output && !self.keys.are_used() =>
            {
                (Some((target, label)), weight)
            }
            _ => return None,
        };
        let source = short::number(fields[0])?;
        let weight = match *weight {
            [] => ONE,
            [text] => self.weights.recent(text)?,
            _ => return None,
        };
        if let Some((&target, &label)) = arc {
            let (target, label) = (short::number(target)?, self.labels.recent(label)?);
            let source = self.source(source);
            self.add_arc(source, label, target, weight);
        } else {
            let state = self.source(source);
            self.parts.finals.push((state, weight));
        }
        Some(())
    }

    /// The code of the state with which a line starts.
    #[inline(always)]
    fn source(&mut self, number: u64) -> u32 {
        let source = self.parts.states.numbered(number);
        self.follow_order(source);
        source
    }

    #[inline(always)]
    fn add_arc(&mut self, source: u32, label: u32, target: u64, weight: u32) {
        let target = self.parts.states.numbered(target);
        self.parts.arcs.push(Arc {
            source,
            label,
            target,
            weight,
        });
        self.interleaved |= !self.parts.finals.is_empty();
    }

    fn line(&mut self, fields: &[&'a str], columns: Columns, options: &ReadOptions) -> Result<()> {
        let source = self.source(lines::state(fields[0])?);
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
        let target = lines::state(target)?;
        let weight = weight.first().map_or(ONE, |text| self.weights.plain(text));
        let label = self.labels.plain(label);
        self.add_arc(source, label, target, weight);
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
