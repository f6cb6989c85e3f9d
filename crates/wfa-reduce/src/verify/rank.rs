//! Checks the witness of a rank: prefixes and suffixes whose table of weights is invertible.

use semiring_core::{Family, Notation};
use series::support::{Meter, RankWitness, WordTree, is_invertible};
use series::{Alphabet, Error, Wfa};

use super::require;
use crate::certificate::{RankTable, WordList};

pub(super) fn check_rank<S: Notation>(
    rank: &RankTable,
    input: &Wfa<S>,
    meter: &mut Meter,
) -> Result<(), Error> {
    let s = input.semiring();
    require(s.family() == Family::Numbers, || {
        format!("it has a rank witness, and {} has no ranks", s.name())
    })?;
    let witness = RankWitness {
        modulus: rank.modulus,
        prefixes: over_letters(&rank.rows, input.alphabet())?,
        suffixes: over_letters(&rank.columns, input.alphabet())?,
        rows: rank.rows.nodes.clone(),
        columns: rank.columns.nodes.clone(),
    };
    require(is_invertible(input, &witness, meter)?, || {
        format!(
            "the table of its rank witness is not invertible modulo {}, or that is no fit prime",
            rank.modulus
        )
    })
}

/// The same tree, with the letters of the alphabet in place of their names.
fn over_letters(words: &WordList, alphabet: &Alphabet) -> Result<WordTree, Error> {
    let mut letters = Vec::new();
    for name in &words.letters {
        let unknown = || {
            Error::Invalid(format!(
                "in rank_witness, the letter `{name}` is not in the alphabet"
            ))
        };
        letters.push(alphabet.letter(name).ok_or_else(unknown)?.index() as u32);
    }
    let mut tree = WordTree::default();
    for &(parent, letter) in words.tree.steps() {
        tree.push(parent, letters[letter as usize]);
    }
    Ok(tree)
}
