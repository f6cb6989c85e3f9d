//! Words that show that no automaton of a series has fewer states than its least representation.
//!
//! The table of the weights `A(uv)` is the product of the vectors `λ·μ(u)` and `μ(v)·γ` of any
//! automaton of `A`, so its rank is at most the number of states (Carlyle and Paz; Fliess). In a
//! least representation, the words of a [basis](super::span) in each direction make both factors
//! square and invertible.

use semiring_core::{Complex, Semiring};

use super::prime_field::PrimeField;
use super::span::Span;
use super::{embedded, least_representation};
use crate::support::{Classes, Meter, WordTree};
use crate::{Error, Wfa};

/// Prefixes `u` and as many suffixes `v` whose table of weights `A(uv)` is invertible modulo a
/// prime, and so invertible. [`is_invertible`](super::is_invertible) checks that.
///
/// The trees hold letters by their [index](crate::Letter::index) in the alphabet, not classes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RankWitness {
    /// A prime that is 1 modulo 4. The smaller square root of −1 stands for `i`.
    pub modulus: u64,
    /// The prefixes, spelled from their beginnings.
    pub prefixes: WordTree,
    /// The suffixes, spelled from their ends.
    pub suffixes: WordTree,
    /// The node of `prefixes` for each row of the table.
    pub rows: Vec<u32>,
    /// The node of `suffixes` for each column of the table.
    pub columns: Vec<u32>,
}

/// A witness with a row for each state of `least`, which can be checked on `original`.
///
/// `least` must be a least representation of the series of `original`, over the same alphabet. The
/// prime divides no denominator of either automaton, and has 48 bits.
///
/// # Errors
///
/// [`Error::Limit`], or [`Error::Invalid`] if `least` has needless states or a useful weight of
/// `original` is not a complex rational.
pub fn rank_witness<S: Semiring>(
    least: &Wfa<Complex>,
    original: &Wfa<S>,
    meter: &mut Meter,
) -> Result<RankWitness, Error> {
    let Some(original) = embedded(&original.trim()) else {
        return Err(Error::Invalid(
            "a rank needs weights that are finite numbers".to_owned(),
        ));
    };
    let rank = least.state_count();
    let mut is_known_least = false;
    for field in PrimeField::all() {
        if field.image(&original, meter)?.is_none() {
            continue;
        }
        let Some(image) = field.image(least, meter)? else {
            continue;
        };
        let backward = Span::whole(image.reverse(), meter)?;
        let forward = Span::whole(image, meter)?;
        if forward.rank() == rank && backward.rank() == rank {
            return Ok(RankWitness {
                modulus: field.modulus(),
                prefixes: spelled(forward.words(), &least.classes),
                suffixes: spelled(backward.words(), &least.classes),
                rows: (0..rank as u32).collect(),
                columns: (0..rank as u32).collect(),
            });
        }
        // Either the prime is unlucky, or no prime will do.
        if !is_known_least && least_representation(least, meter)?.state_count() < rank {
            return Err(Error::Invalid(format!(
                "the rank of the series is less than {rank}"
            )));
        }
        is_known_least = true;
    }
    unreachable!("only finitely many primes are unlucky")
}

/// The same tree, with the first letter of each class in its place.
fn spelled(words: &WordTree, classes: &Classes) -> WordTree {
    let mut tree = WordTree::default();
    for &(parent, class) in words.steps() {
        tree.push(parent, classes.first(class).0);
    }
    tree
}
