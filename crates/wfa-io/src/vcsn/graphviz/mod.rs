//! The DOT language, as Graphviz reads it, down to nodes and labelled edges.
//!
//! An end of an edge is a list of nodes or a subgraph, and stands for each of its nodes. A default
//! label holds from its statement to the end of its subgraph. In a strict graph, or with the same
//! `key`, a repeated edge is the first one again. Ports and all other attributes only affect
//! drawing.

mod lex;

use std::borrow::Cow;
use std::collections::BTreeSet;

use hashbrown::HashMap;
use series::Limits;
use wfa_kernel::Meter;

use self::lex::{Kind, Token};
use super::letters::Cursor;
use crate::Error;
use crate::error::Result;
use crate::names::Names;

/// Subgraphs are parsed by recursion, so this bounds the stack.
const MAX_NESTING: usize = 100;

/// What an edge or a node costs, with the tables that find it and their room to grow.
const BYTES_EACH: usize = 64;

/// The text of an attribute, as Graphviz shows it.
pub(super) struct Attribute<'a> {
    pub(super) text: String,
    pub(super) place: &'a str,
}

pub(super) struct Edge {
    pub(super) source: u32,
    pub(super) target: u32,
    /// The label's number in the graph.
    label: Option<u32>,
    /// Whether the label is a default, and not the edge's own.
    pub(super) inherits: bool,
}

#[derive(Default)]
pub(super) struct Graph<'a> {
    pub(super) context: Option<Attribute<'a>>,
    pub(super) nodes: Names<'a>,
    pub(super) edges: Vec<Edge>,
    /// Whether a repeated edge took the place of one with another label.
    pub(super) has_lost_label: bool,
    labels: Vec<Token<'a>>,
}

impl<'a> Graph<'a> {
    pub(super) fn parse(text: &'a str, limits: &Limits) -> Result<Self> {
        let mut cursor = Cursor(text);
        let mut parser = Parser {
            next: Token::read(&mut cursor)?,
            cursor,
            graph: Self::default(),
            is_strict: false,
            known_edges: HashMap::new(),
            named: HashMap::new(),
            subgraph_count: 0,
            kept_nodes: 0,
            meter: Meter::new(limits, "reading"),
        };
        parser.file()?;
        Ok(parser.graph)
    }

    pub(super) fn label(&self, edge: &Edge) -> Result<Option<Attribute<'a>>> {
        let token = edge.label.map(|label| &self.labels[label as usize]);
        token.map(attribute).transpose()
    }
}

fn attribute<'a>(token: &Token<'a>) -> Result<Attribute<'a>> {
    Ok(Attribute {
        text: token.shown_text()?,
        place: token.place,
    })
}

#[derive(Default)]
struct Subgraph {
    /// The whole graph has the number 0.
    number: usize,
    depth: usize,
    nodes: BTreeSet<u32>,
    /// The default label that it sets for its edges.
    label: Option<u32>,
    /// The default label of the subgraph around it.
    outer_label: Option<u32>,
}

impl Subgraph {
    fn default_label(&self) -> Option<u32> {
        self.label.or(self.outer_label)
    }
}

/// The attributes of a statement that matter to an edge.
#[derive(Default)]
struct Attributes<'a> {
    label: Option<Token<'a>>,
    key: Option<Cow<'a, str>>,
}

struct Parser<'a> {
    next: Token<'a>,
    cursor: Cursor<'a>,
    graph: Graph<'a>,
    is_strict: bool,
    /// The edges that a later statement may mean again, by their ends and their key.
    known_edges: HashMap<(u32, u32, Option<Cow<'a, str>>), usize>,
    /// The subgraphs that may be opened again, by their parent's number and their name.
    named: HashMap<(usize, Cow<'a, str>), Subgraph>,
    subgraph_count: usize,
    /// The nodes that subgraphs and unfinished edges hold.
    kept_nodes: usize,
    meter: Meter,
}

impl<'a> Parser<'a> {
    fn advance(&mut self) -> Result<Token<'a>> {
        self.check()?;
        let following = Token::read(&mut self.cursor)?;
        Ok(std::mem::replace(&mut self.next, following))
    }

    fn check(&mut self) -> Result<()> {
        let graph = &self.graph;
        let items = graph.nodes.len() + graph.edges.len() + graph.labels.len() + self.named.len();
        let bytes = items * BYTES_EACH + self.kept_nodes * size_of::<u64>();
        Ok(self.meter.check(0, bytes)?)
    }

    fn eat(&mut self, mark: &str) -> Result<bool> {
        let is_next = self.next.is_mark(mark);
        if is_next {
            self.advance()?;
        }
        Ok(is_next)
    }

    fn expected(&self, what: &str) -> Error {
        Cursor(self.next.place).expected(what)
    }

    fn identifier(&mut self, what: &str) -> Result<Token<'a>> {
        if !self.next.is_identifier() {
            return Err(self.expected(what));
        }
        self.advance()
    }

    fn file(&mut self) -> Result<()> {
        self.is_strict = self.next.is_keyword("strict");
        if self.is_strict {
            self.advance()?;
        }
        if self.next.is_keyword("graph") {
            let message = "an undirected graph is not an automaton; write `digraph`, with `->`";
            return Err(Error::unsupported(message).at(self.next.place));
        }
        if !self.next.is_keyword("digraph") {
            return Err(self.expected("`digraph {`"));
        }
        self.advance()?;
        if self.next.is_identifier() {
            self.advance()?;
        }
        self.body(&mut Subgraph::default())?;
        self.eat(";")?;
        if self.next.kind != Kind::End {
            return Err(self.expected("the end of the file, which may hold only one graph"));
        }
        Ok(())
    }

    fn body(&mut self, scope: &mut Subgraph) -> Result<()> {
        if !self.eat("{")? {
            return Err(self.expected("`{`"));
        }
        while !self.eat("}")? {
            if self.next.kind == Kind::End {
                return Err(self.expected("`}`"));
            }
            if !self.eat(";")? && !self.eat(",")? {
                self.statement(scope)?;
            }
        }
        Ok(())
    }

    fn statement(&mut self, scope: &mut Subgraph) -> Result<()> {
        let sets_defaults = ["graph", "node", "edge"]
            .iter()
            .any(|keyword| self.next.is_keyword(keyword));
        if sets_defaults {
            let is_for_edges = self.advance()?.is_keyword("edge");
            let label = self.attributes()?.label;
            if let Some(label) = label.filter(|_| is_for_edges) {
                scope.label = Some(self.number_label(label));
            }
            return Ok(());
        }
        let first = if self.is_at_subgraph() {
            self.subgraph(scope)?
        } else {
            let name = self.identifier("a node, an edge or an attribute")?;
            if self.eat("=")? {
                let value = self.identifier("a value")?;
                return self.keep_context(&name, &value);
            }
            self.node_list(name, scope)?
        };
        self.chain(first, scope)
    }

    /// The rest of a statement such as `first -> b -> c [label = a]`. It may have no arrow.
    fn chain(&mut self, first: Vec<u32>, scope: &mut Subgraph) -> Result<()> {
        let mut ends = vec![first];
        let mut held = 0;
        while self.eat("->")? {
            let nodes = if self.is_at_subgraph() {
                self.subgraph(scope)?
            } else {
                let name = self.identifier("a node or a subgraph after `->`")?;
                self.node_list(name, scope)?
            };
            held += nodes.len();
            self.kept_nodes += nodes.len();
            ends.push(nodes);
        }
        let Attributes { label, key } = self.attributes()?;
        let label = label.map(|label| self.number_label(label));
        for pair in ends.windows(2) {
            for (&source, &target) in itertools::iproduct!(&pair[0], &pair[1]) {
                self.check()?;
                let edge = Edge {
                    source,
                    target,
                    label: label.or(scope.default_label()),
                    inherits: label.is_none(),
                };
                self.add_edge(edge, key.clone());
            }
        }
        self.kept_nodes -= held;
        Ok(())
    }

    fn add_edge(&mut self, edge: Edge, key: Option<Cow<'a, str>>) {
        let graph = &mut self.graph;
        let mut at = graph.edges.len();
        if self.is_strict || key.is_some() {
            let identity = (edge.source, edge.target, key.filter(|_| !self.is_strict));
            at = *self.known_edges.entry(identity).or_insert(at);
        }
        let Some(earlier) = graph.edges.get_mut(at) else {
            graph.edges.push(edge);
            return;
        };
        if let (Some(old), Some(new)) = (earlier.label, edge.label) {
            let [old, new] = [old, new].map(|label| &graph.labels[label as usize].text);
            graph.has_lost_label |= old != new;
        }
        if !edge.inherits {
            *earlier = edge;
        }
    }

    fn number_label(&mut self, label: Token<'a>) -> u32 {
        self.graph.labels.push(label);
        self.graph.labels.len() as u32 - 1
    }

    /// Nodes with commas between, of which the first has been read.
    fn node_list(&mut self, mut name: Token<'a>, scope: &mut Subgraph) -> Result<Vec<u32>> {
        let mut nodes = Vec::new();
        loop {
            let node = self.graph.nodes.code(name.text, name.place);
            nodes.push(node);
            self.include(node, scope);
            while self.eat(":")? {
                self.identifier("a port after `:`")?;
            }
            if !self.eat(",")? || !self.next.is_identifier() {
                return Ok(nodes);
            }
            name = self.advance()?;
        }
    }

    fn include(&mut self, node: u32, scope: &mut Subgraph) {
        // The whole graph is never an end of an edge, so it needs no list.
        if scope.depth > 0 && scope.nodes.insert(node) {
            self.kept_nodes += 1;
        }
    }

    fn is_at_subgraph(&self) -> bool {
        self.next.is_mark("{") || self.next.is_keyword("subgraph")
    }

    /// Reads a subgraph, and gives its nodes.
    fn subgraph(&mut self, parent: &mut Subgraph) -> Result<Vec<u32>> {
        if parent.depth == MAX_NESTING {
            let message = format!("subgraphs nest at most {MAX_NESTING} deep");
            return Err(Error::malformed(self.next.place, message));
        }
        let mut name = None;
        if self.next.is_keyword("subgraph") {
            self.advance()?;
            if self.next.is_identifier() {
                name = Some((parent.number, self.advance()?.text));
            }
        }
        self.subgraph_count += 1;
        let earlier = name.as_ref().and_then(|name| self.named.remove(name));
        let mut scope = earlier.unwrap_or_else(|| Subgraph {
            number: self.subgraph_count,
            depth: parent.depth + 1,
            ..Subgraph::default()
        });
        scope.outer_label = parent.default_label();
        self.body(&mut scope)?;

        let nodes: Vec<u32> = scope.nodes.iter().copied().collect();
        for &node in &nodes {
            self.check()?;
            self.include(node, parent);
        }
        if let Some(name) = name {
            self.named.insert(name, scope);
        } else {
            self.kept_nodes -= nodes.len();
        }
        Ok(nodes)
    }

    fn attributes(&mut self) -> Result<Attributes<'a>> {
        const PAIRS: &str = "`key = value` pairs and `]`";
        let mut found = Attributes::default();
        while self.eat("[")? {
            while !self.eat("]")? {
                if self.eat(";")? || self.eat(",")? {
                    continue;
                }
                let key = self.identifier(PAIRS)?;
                if !self.eat("=")? {
                    return Err(self.expected(PAIRS));
                }
                let value = self.identifier(PAIRS)?;
                match &*key.text {
                    "label" => found.label = Some(value),
                    "key" => found.key = Some(value.text),
                    _ => self.keep_context(&key, &value)?,
                }
            }
        }
        Ok(found)
    }

    fn keep_context(&mut self, key: &Token<'a>, value: &Token<'a>) -> Result<()> {
        if key.text == "vcsn_context" && self.graph.context.is_none() {
            self.graph.context = Some(attribute(value)?);
        }
        Ok(())
    }
}
