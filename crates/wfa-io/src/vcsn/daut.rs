//! Vcsn's daut: one edge a line.

use std::borrow::Cow;

use super::context::{self, Context};
use super::entries::{Edges, entries, weights};
use super::letters::Cursor;
use crate::assembly::LineMeter;
use crate::error::Result;
use crate::text::Sink;
use crate::{Contents, Format, ReadOptions, WriteOptions};

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Contents> {
    let mut lines = text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with("//") && !line.starts_with('#'))
        .peekable();
    let mut edges = Edges::new(&options.limits);
    if let Some(value) = lines.peek().and_then(|line| context_value(line)) {
        edges.context = Context::parse(value, options.semiring.as_ref())?;
        lines.next();
    }
    let mut meter = LineMeter::new(text.len(), &options.limits);
    for line in lines {
        meter.line(|| edges.parts.bytes())?;
        let mut cursor = Cursor(line);
        let source = state(&mut cursor, &mut edges)?;
        let arrow = cursor.skip_space().eat("->");
        if !arrow && uncommented(cursor.0).is_empty() {
            continue;
        }
        let target = state(cursor.skip_space(), &mut edges)?;
        edges.add(source, target, uncommented(cursor.0), uncommented(cursor.0))?;
    }
    edges.finish(Format::Daut, options)
}

fn uncommented(text: &str) -> &str {
    &text[..[text.find('#'), text.find("//")]
        .into_iter()
        .flatten()
        .min()
        .unwrap_or(text.len())]
}

fn context_value(line: &str) -> Option<&str> {
    let (key, value) = line.split_once('=')?;
    let key = key.trim().to_ascii_lowercase();
    let is_context = matches!(key.trim_start_matches("vcsn_"), "context" | "ctx");
    is_context.then(|| before_comment(value).trim().trim_matches('"'))
}

/// A context without the comment after it. Its alphabet may have the letters `#` and `/`, and the
/// name of its semiring may have a `#`.
fn before_comment(value: &str) -> &str {
    let mut cursor = Cursor(value);
    let mut in_alphabet = false;
    let mut after_space = false;
    loop {
        let before = cursor.since(Cursor(value));
        let opens_comment =
            cursor.0.starts_with("//") || (after_space && cursor.0.starts_with('#'));
        if opens_comment && !in_alphabet {
            return before;
        }
        if cursor.eat("(") {
            in_alphabet = true;
        } else if cursor.eat(")") {
            in_alphabet = false;
        } else {
            after_space = cursor.0.starts_with([' ', '\t', '"']);
            if cursor.letter(false).is_err() {
                return value;
            }
        }
    }
}

/// `None` for `$`.
fn state<'a>(cursor: &mut Cursor<'a>, edges: &mut Edges<'a>) -> Result<Option<u32>> {
    let start = *cursor;
    let mut name = if cursor.eat("\"") {
        cursor.quoted("\"")?
    } else {
        String::new()
    };
    let is_plain = |c: char| c.is_alphanumeric() || "_.-$\\".contains(c);
    while cursor.0.starts_with(is_plain) && !cursor.0.starts_with("->") {
        name.push(cursor.character()?);
    }
    Ok(match cursor.since(start) {
        "" => return Err(cursor.expected("a state, as in `source -> target <weight>letter`")),
        "$" => None,
        field => Some(edges.parts.states.code(if field == name {
            Cow::Borrowed(field)
        } else {
            name.into()
        })),
    })
}

pub(crate) fn write(document: &Contents, _: &WriteOptions, sink: &mut Sink<'_>) -> Result<()> {
    let automaton = &document.automaton;
    let (weights, context) = (weights(automaton)?, context::spell(automaton, sink)?);
    let after = |weight| {
        weights
            .get(weight)
            .map_or(String::new(), |text| format!(" {text}"))
    };
    sink.put("context = ").put(context).end()?;
    for (state, weight) in automaton.initial_states() {
        sink.put("$ -> ")
            .number(state.into())
            .put(after(weight))
            .end()?;
    }
    for state in automaton.states().map(u32::from) {
        let entries = entries(automaton, state, &weights);
        for (target, entry) in &entries {
            sink.number(state)
                .put(" -> ")
                .number(*target)
                .put(" ")
                .put(entry)
                .end()?;
        }
        if automaton.outputs().is_final(state.into()) {
            sink.number(state)
                .put(" -> $")
                .put(after(automaton.final_weight(state)))
                .end()?;
        } else if entries.is_empty() {
            sink.number(state).end()?;
        }
    }
    Ok(())
}
