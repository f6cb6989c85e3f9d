//! Writes a certificate as JSON.

use itertools::Itertools;
use serde_json::{Value, json};

use super::{Certificate, FORMAT, RankTable, WordList};
use crate::Shape;

/// Version 1 spells out every word, which for a long chain takes the square of its length. It is
/// given up when that comes to this many letters, and to this many times the size of the trees.
const MOST_LETTERS: usize = 1 << 22;
const MOST_LETTERS_PER_NODE: usize = 16;

/// How the words of a certificate are written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum WordForm {
    /// Each word is a list of letters.
    Spelled,
    /// Each word is the number of its node in a tree, which is written too.
    Numbered,
}

/// The keys of an object, each with its value as JSON text.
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
    let form = word_form([prefixes, suffixes].into_iter().chain(rank_lists));
    let version = if form == WordForm::Numbered || *shape != Shape::Any {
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
    if form == WordForm::Numbered {
        fields.push(("prefixes", tree(prefixes, 1)));
        fields.push(("suffixes", tree(suffixes, 1)));
    }
    let members = itertools::izip!(words(prefixes, form), words(suffixes, form), weights).map(
        |(prefix, suffix, weight)| json!({ "prefix": prefix, "suffix": suffix, "weight": weight }),
    );
    fields.push(("fooling_set", list(members, 1)));
    if let Some(rank) = rank {
        fields.push(("rank_witness", object(&rank_fields(rank, form), 1)));
    }
    object(&fields, 0) + "\n"
}

fn rank_fields(rank: &RankTable, form: WordForm) -> Fields {
    let mut fields = vec![("modulus", rank.modulus.to_string())];
    if form == WordForm::Numbered {
        fields.push(("prefixes", tree(&rank.rows, 2)));
        fields.push(("suffixes", tree(&rank.columns, 2)));
    }
    fields.push(("rows", list(words(&rank.rows, form), 2)));
    fields.push(("columns", list(words(&rank.columns, form), 2)));
    fields
}

fn word_form<'a>(lists: impl Iterator<Item = &'a WordList>) -> WordForm {
    let mut letters = 0;
    let mut nodes = 0;
    for list in lists {
        letters += list.total_length();
        nodes += list.tree.node_count();
    }
    if letters > MOST_LETTERS.max(MOST_LETTERS_PER_NODE * nodes) {
        WordForm::Numbered
    } else {
        WordForm::Spelled
    }
}

/// Each word as the number of its node, or spelled out.
fn words(list: &WordList, form: WordForm) -> impl Iterator<Item = Value> {
    list.nodes.iter().map(move |&node| match form {
        WordForm::Spelled => json!(list.spelled(node)),
        WordForm::Numbered => json!(node),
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
