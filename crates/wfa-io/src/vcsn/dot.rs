//! Graphviz files that follow Vcsn's conventions.

use super::context::{self, Context};
use super::entries::{Edges, entries, weights};
use super::letters::Cursor;
use crate::error::Result;
use crate::text::Sink;
use crate::{Contents, Error, Format, ReadOptions, WriteOptions};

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

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    /// Without its quotes, and with its escapes.
    Name(&'a str),
    Mark(&'a str),
}

fn unescaped(name: &str) -> String {
    let (mut cursor, mut text) = (Cursor(name), String::new());
    while let Some(next) = cursor.0.chars().next() {
        let mut escapes = ESCAPES.iter().chain(&[("", "\\\n"), ("", "\\\r\n")]);
        let plain = escapes
            .find(|(_, escape)| cursor.eat(escape))
            .map(|entry| entry.0);
        text.push_str(plain.unwrap_or_else(|| cursor.take(next.len_utf8())));
    }
    text
}

fn tokens(text: &str) -> Result<Vec<Token<'_>>> {
    let (mut cursor, mut tokens) = (Cursor(text), Vec::new());
    while let Some(next) = cursor.skip_space().0.chars().next() {
        let start = cursor;
        if cursor.eat("//") || cursor.eat("#") {
            cursor.take_while(|c| c != '\n');
        } else if cursor.eat("/*") {
            cursor.take(
                cursor
                    .0
                    .find("*/")
                    .ok_or_else(|| start.expected("`*/` to close this comment"))?
                    + 2,
            );
        } else if cursor.eat("\"") {
            cursor.quoted("\"")?;
            let quoted = cursor.since(start);
            tokens.push(Token::Name(&quoted[1..quoted.len() - 1]));
        } else if cursor.eat("->") || ("{}[]=;,".contains(next) && cursor.eat(&start.0[..1])) {
            tokens.push(Token::Mark(cursor.since(start)));
        } else {
            cursor.eat("-");
            if cursor
                .take_while(|c| c.is_alphanumeric() || c == '_' || c == '.')
                .is_empty()
            {
                return Err(start.expected("a name, a string in double quotes or `->`"));
            }
            tokens.push(Token::Name(cursor.since(start)));
        }
    }
    Ok(tokens)
}

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Contents> {
    use Token::{Mark, Name};
    let tokens = tokens(text)?;
    let (mut context, mut statements) = (None, Vec::new());
    let opening = tokens.iter().position(|token| *token == Mark("{"));
    let mut rest = &tokens[opening.ok_or_else(|| Cursor(text).expected("`digraph {`"))?..];
    let mut depth = 0_usize;
    while let Some((&first, after)) = rest.split_first() {
        rest = after;
        let mut nodes = match (first, rest) {
            (Mark("{"), _) => {
                depth += 1;
                continue;
            }
            (Mark("}"), _) if depth > 0 => {
                depth -= 1;
                continue;
            }
            (Name("subgraph"), [Name(_), after @ ..]) => {
                rest = after;
                continue;
            }
            (Mark(";" | ",") | Name("subgraph"), _) => continue,
            (Name(key), [Mark("="), Name(value), after @ ..]) => {
                context = context.or((key == "vcsn_context").then_some(*value));
                rest = after;
                continue;
            }
            (Name(node), _) => vec![node],
            (Mark(place), _) => {
                return Err(Cursor(place).expected("a node, an edge or an attribute"));
            }
        };
        while let [Mark("->"), Name(node), after @ ..] = rest {
            nodes.push(node);
            rest = after;
        }
        let attributes = attributes(&mut rest)?;
        let value = |key: &str| {
            attributes
                .iter()
                .rfind(|entry| entry.0 == key)
                .map(|entry| entry.1)
        };
        context = context.or(value("vcsn_context"));
        if !matches!(nodes[..], ["graph" | "node" | "edge"]) {
            statements.push((nodes, value("label")));
        }
    }
    if depth > 0 {
        return Err(Cursor(crate::text::end_of(text)).expected("`}`"));
    }
    let context = context.ok_or_else(|| {
        Error::unsupported(
            "this graph is only a picture; an automaton has `vcsn_context = \"lal_char, b\"` or the like",
        )
    })?;
    let mut edges = Edges::default();
    edges.context = Context::parse(&unescaped(context), options.semiring.as_ref())
        .map_err(|error| error.at(context))?;
    for (nodes, label) in statements {
        let states: Vec<_> = nodes
            .iter()
            .map(|node| (!node.starts_with(['I', 'F'])).then(|| edges.parts.states.plain(node)))
            .collect();
        for pair in states.windows(2) {
            edges.add(
                pair[0],
                pair[1],
                &unescaped(label.unwrap_or("")),
                label.unwrap_or(nodes[0]),
            )?;
        }
    }
    edges.finish(Format::Dot, options)
}

fn attributes<'a>(rest: &mut &[Token<'a>]) -> Result<Vec<(&'a str, &'a str)>> {
    use Token::{Mark, Name};
    let (mut found, mut open) = (Vec::new(), None);
    loop {
        (open, *rest) = match (open, *rest) {
            (None, [Mark(place @ "["), after @ ..]) => (Some(*place), after),
            (None, _) => return Ok(found),
            (_, [Mark("]"), after @ ..]) => (None, after),
            (_, [Mark(";" | ","), after @ ..]) => (open, after),
            (_, [Name(key), Mark("="), Name(value), after @ ..]) => {
                found.push((*key, *value));
                (open, after)
            }
            (Some(place), _) => {
                return Err(Cursor(place).expected("`key = value` pairs and `]` after this `[`"));
            }
        };
    }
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
