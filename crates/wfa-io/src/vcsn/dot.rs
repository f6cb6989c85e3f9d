//! Graphviz files that follow Vcsn's conventions.

use super::context::{self, Context};
use super::entries::{Edges, entries, weights};
use super::graphviz::Graph;
use super::letters::Cursor;
use crate::error::Result;
use crate::text::Sink;
use crate::{Contents, Error, Format, Note, ReadOptions, WriteOptions};

/// What Graphviz would otherwise act on in a string, with its escape.
const ESCAPES: [(&str, &str); 3] = [("\\", "\\\\"), ("\"", "\\\""), ("&", "&amp;")];

/// `text` as a string of the DOT language.
pub(crate) fn string(text: &str) -> String {
    format!(
        "\"{}\"",
        ESCAPES
            .iter()
            .fold(text.to_owned(), |text, (plain, escape)| text
                .replace(plain, escape))
    )
}

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Contents> {
    let limits = options.limits.started();
    let graph = Graph::parse(text, &limits)?;
    let context = graph.context.as_ref().ok_or_else(|| {
        Error::unsupported(
            "this graph is only a picture; an automaton has `vcsn_context = \"lal_char, b\"` or the like",
        )
    })?;
    let mut edges = Edges::new(&limits);
    edges.context = Context::parse(&context.text, options.semiring.as_ref())
        .map_err(|error| error.at(context.place))?;

    // A node whose name begins with `I` or `F` is only the outer end of an initial or final arrow.
    let mut nodes = Vec::new();
    for (name, place) in graph.nodes.iter() {
        let is_state = !name.starts_with(['I', 'F']);
        nodes.push((is_state.then(|| edges.parts.states.plain(name)), place));
    }
    for edge in &graph.edges {
        let (source, place) = nodes[edge.source as usize];
        let (target, _) = nodes[edge.target as usize];
        let is_transition = source.is_some() && target.is_some();
        // A default letter is meant for transitions, since no other arrow can have one.
        match graph.label(edge)? {
            Some(label) if is_transition || !edge.inherits || is_weight(&label.text) => {
                edges.add(source, target, &label.text, label.place)?;
            }
            _ => edges.add(source, target, "", place)?,
        }
    }
    if graph.has_lost_label {
        edges.notes.push(Note::new(
            "a repeated edge keeps only one label, as in Graphviz; to keep all, remove `strict` or the \
             edges' `key`",
        ));
    }
    edges.finish(Format::Dot, options)
}

fn is_weight(entry: &str) -> bool {
    let mut cursor = Cursor(entry.trim());
    cursor.weight().is_ok() && cursor.0.is_empty()
}

pub(crate) fn write(document: &Contents, _: &WriteOptions, sink: &mut Sink<'_>) -> Result<()> {
    let automaton = &document.automaton;
    let (weights, context) = (weights(automaton)?, context::spell(automaton, sink)?);
    let label = |text: Option<&String>| {
        text.map_or(String::new(), |text| format!(" [label = {}]", string(text)))
    };
    sink.put("digraph\n{\n  vcsn_context = ")
        .put(string(&context))
        .put("\n  rankdir = LR\n");
    sink.put("  {\n    node [shape = point, width = 0]\n");
    automaton
        .initial_states()
        .try_for_each(|(state, _)| sink.put("    I").number(state.into()).end())?;
    automaton
        .final_states()
        .try_for_each(|(state, _)| sink.put("    F").number(state.into()).end())?;
    sink.put("  }\n  {\n    node [shape = circle]\n");
    automaton
        .states()
        .try_for_each(|state| sink.put("    ").number(state.into()).end())?;
    sink.put("  }\n");
    for (state, weight) in automaton.initial_states() {
        sink.put(format!(
            "  I{0} -> {0}{1}",
            state.index(),
            label(weights.get(weight))
        ))
        .end()?;
    }
    for state in automaton.states().map(u32::from) {
        for (target, entry) in entries(automaton, state, &weights) {
            sink.put(format!("  {state} -> {target}{}", label(Some(&entry))))
                .end()?;
        }
    }
    for (state, weight) in automaton.final_states() {
        sink.put(format!(
            "  {0} -> F{0}{1}",
            state.index(),
            label(weights.get(weight))
        ))
        .end()?;
    }
    sink.put("}").end()
}
