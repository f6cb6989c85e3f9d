//! From a decision diagram to a formula, by Shannon's expansion: `!x & low | x & high`.
//!
//! The expansion repeats whatever the diagram shares, so it can be exponentially longer. A long one
//! is therefore factored at *cuts*. If every path to true passes through one node, the formula is
//! the conjunction of the part above that node and the part below. If every path to false does, it
//! is their disjunction. So `(a | b) & (c | d) & …` comes back as it was.

use std::borrow::Cow;
use std::collections::BTreeSet;

use itertools::Itertools;
use series::storage::Decision;

use crate::error::Result;

/// An expansion with up to this many literals is written as it is, since it shows every case.
const MOST_EXPANDED: usize = 1 << 12;

type Node = Decision<usize, bool>;

/// The part of a diagram from `root` down to two nodes, which stand for true and for false.
#[derive(Clone, Copy)]
struct Part {
    root: usize,
    yes: usize,
    no: usize,
}

/// What is yet to be written.
#[derive(Clone, Copy)]
enum Piece<'a> {
    Text(&'a str),
    /// A part that stands alone, or beside `|`.
    Term(Part),
    /// A part beside `&`, which needs parentheses if it is a disjunction.
    Factor(Part),
}

/// The formula of a reduced diagram that is not constant. `check` is told the length as it grows.
pub(super) fn formula_of(
    nodes: &[Node],
    variables: &[Cow<'_, str>],
    mut check: impl FnMut(usize) -> Result<()>,
) -> Result<String> {
    let leaf = |value| {
        nodes
            .iter()
            .position(|node| *node == Node::Leaf(value))
            .expect("the diagram is not constant")
    };
    let whole = Part {
        root: nodes.len() - 1,
        yes: leaf(true),
        no: leaf(false),
    };
    let is_factored = expanded_literals(nodes) > MOST_EXPANDED;

    let mut text = String::new();
    let mut pending = vec![Piece::Term(whole)];
    while let Some(piece) = pending.pop() {
        check(text.len())?;
        let part = match piece {
            Piece::Text(more) => {
                text += more;
                continue;
            }
            Piece::Term(part) | Piece::Factor(part) => part,
        };
        let factored = if is_factored {
            at_cuts(nodes, part)
        } else {
            None
        };
        let mut pieces = factored.unwrap_or_else(|| expanded(nodes, variables, part));
        let is_disjunction = pieces.iter().any(|piece| matches!(piece, Piece::Text(OR)));
        if is_disjunction && matches!(piece, Piece::Factor(_)) {
            pieces.insert(0, Piece::Text("("));
            pieces.push(Piece::Text(")"));
        }
        pending.extend(pieces.into_iter().rev());
    }
    Ok(text)
}

const AND: &str = " & ";
const OR: &str = " | ";

/// About the number of literals in the whole expansion.
fn expanded_literals(nodes: &[Node]) -> usize {
    let mut counts: Vec<usize> = Vec::new();
    for node in nodes {
        counts.push(match *node {
            Node::Leaf(_) => 0,
            Node::Test { low, high, .. } => {
                counts[low].saturating_add(counts[high]).saturating_add(1)
            }
        });
    }
    counts[nodes.len() - 1]
}

/// One step of the expansion, without the pieces that constants make needless.
fn expanded<'a>(nodes: &[Node], variables: &'a [Cow<'_, str>], part: Part) -> Vec<Piece<'a>> {
    let Node::Test {
        variable,
        low,
        high,
    } = nodes[part.root]
    else {
        unreachable!("a part is not constant");
    };
    let name = Piece::Text(&variables[variable]);
    let below = |root| Part { root, ..part };
    let case = |literal: &[Piece<'a>], branch| {
        if branch == part.yes {
            return literal.to_vec();
        }
        [literal, &[Piece::Text(AND), Piece::Factor(below(branch))]].concat()
    };
    let negated = [Piece::Text("!"), name];
    let or = Piece::Text(OR);
    if low == part.no {
        case(&[name], high)
    } else if high == part.no {
        case(&negated, low)
    } else if low == part.yes {
        [&negated[..], &[or, Piece::Term(below(high))]].concat()
    } else if high == part.yes {
        vec![name, or, Piece::Term(below(low))]
    } else {
        [case(&negated, low), vec![or], case(&[name], high)].concat()
    }
}

/// The part as a conjunction or a disjunction of the parts between its cuts, if it has any.
fn at_cuts<'a>(nodes: &[Node], part: Part) -> Option<Vec<Piece<'a>>> {
    let to_yes = passed_nodes(nodes, part.root, part.yes, part.no);
    if to_yes.len() > 2 {
        let factors = to_yes
            .into_iter()
            .tuple_windows()
            .map(|(root, yes)| Piece::Factor(Part { root, yes, ..part }));
        return Some(Itertools::intersperse(factors, Piece::Text(AND)).collect());
    }
    let to_no = passed_nodes(nodes, part.root, part.no, part.yes);
    if to_no.len() > 2 {
        let terms = to_no
            .into_iter()
            .tuple_windows()
            .map(|(root, no)| Piece::Term(Part { root, no, ..part }));
        return Some(Itertools::intersperse(terms, Piece::Text(OR)).collect());
    }
    None
}

/// The nodes on every path from `root` to `goal`, in order. The other paths end at `exit`.
fn passed_nodes(nodes: &[Node], root: usize, goal: usize, exit: usize) -> Vec<usize> {
    // A node comes after its branches, so the search takes the last node that it has reached. All
    // paths pass through that node just if it is the only one.
    let mut reached = BTreeSet::from([root]);
    let mut passed = Vec::new();
    while let Some(node) = reached.pop_last() {
        if reached.is_empty() {
            passed.push(node);
        }
        if let Node::Test { low, high, .. } = nodes[node]
            && node != goal
        {
            reached.extend([low, high].into_iter().filter(|&branch| branch != exit));
        }
    }
    passed
}
