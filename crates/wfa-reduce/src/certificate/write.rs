//! Writes a certificate as JSON.

use itertools::Itertools;
use serde_json::{Value, json};

use super::{Certificate, FORMAT, RankTable, WordList};
use crate::Shape;

/// Version 1 spells out every word, which for a long chain takes the square of its length. It is
/// given up when that comes to this many letters, and to this many times the size of the trees.
const MOST_LETTERS: usize = 1 << 22;
const MOST_LETTERS_PER_NODE: usize = 16;

type Fields = Vec<(&'static str, String)>;

pub(super) fn to_json(certificate: &Certificate) -> String {
    let Certificate {
        semiring,
        lower_bound,
        proof,
        shape,
        prefixes,
        suffixes,
        weights,
        rank,
    } = certificate;
    let rank_lists = rank.iter().flat_map(|rank| [&rank.rows, &rank.columns]);
    let has_trees = are_too_long_to_spell([prefixes, suffixes].into_iter().chain(rank_lists));
    let version = if has_trees || *shape != Shape::Any {
        2
    } else {
        1
    };

    let mut fields = vec![
        ("format", json!(FORMAT).to_string()),
        ("version", version.to_string()),
        ("semiring", json!(semiring).to_string()),
    ];
    if version == 2 {
        fields.push(("shape", json!(shape.to_string()).to_string()));
    }
    fields.push(("lower_bound", lower_bound.to_string()));
    fields.push(("proof", json!(proof.to_string()).to_string()));
    if has_trees {
        fields.extend([
            ("prefixes", tree(prefixes, 1)),
            ("suffixes", tree(suffixes, 1)),
        ]);
    }
    let members = itertools::izip!(
        words(prefixes, has_trees),
        words(suffixes, has_trees),
        weights
    )
    .map(
        |(prefix, suffix, weight)| json!({ "prefix": prefix, "suffix": suffix, "weight": weight }),
    );
    fields.push(("fooling_set", list(members, 1)));
    if let Some(rank) = rank {
        fields.push(("rank_witness", object(&rank_fields(rank, has_trees), 1)));
    }
    object(&fields, 0) + "\n"
}

fn rank_fields(rank: &RankTable, has_trees: bool) -> Fields {
    let mut fields = vec![("modulus", rank.modulus.to_string())];
    if has_trees {
        fields.extend([
            ("prefixes", tree(&rank.rows, 2)),
            ("suffixes", tree(&rank.columns, 2)),
        ]);
    }
    fields.push(("rows", list(words(&rank.rows, has_trees), 2)));
    fields.push(("columns", list(words(&rank.columns, has_trees), 2)));
    fields
}

fn are_too_long_to_spell<'a>(lists: impl Iterator<Item = &'a WordList>) -> bool {
    let mut letters = 0;
    let mut nodes = 0;
    for list in lists {
        letters += list.total_length();
        nodes += list.tree.node_count();
    }
    letters > MOST_LETTERS.max(MOST_LETTERS_PER_NODE * nodes)
}

/// Each word as the number of its node, or spelled out.
fn words(list: &WordList, has_trees: bool) -> impl Iterator<Item = Value> {
    list.nodes.iter().map(move |&node| {
        if has_trees {
            json!(node)
        } else {
            json!(list.spelled(node))
        }
    })
}

fn tree(words: &WordList, depth: usize) -> String {
    let steps = words.tree.steps().iter();
    list(
        steps.map(|&(parent, letter)| json!([parent, words.letters[letter as usize]])),
        depth,
    )
}

/// A list with one item a line, within `depth` objects.
fn list(items: impl Iterator<Item = Value>, depth: usize) -> String {
    let indent = "  ".repeat(depth);
    format!(
        "[{}\n{indent}]",
        items.map(|item| format!("\n{indent}  {item}")).format(",")
    )
}

/// An object with one field a line, within `depth` others.
fn object(fields: &Fields, depth: usize) -> String {
    let indent = "  ".repeat(depth);
    let lines = fields
        .iter()
        .map(|(key, value)| format!("\n{indent}  \"{key}\": {value}"));
    format!("{{{}\n{indent}}}", lines.format(","))
}
