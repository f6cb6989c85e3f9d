//! Words that show that no automaton of a series has fewer states than its least representation.
//!
//! The table of the weights `A(uv)` is the product of the vectors `λ·μ(u)` and `μ(v)·γ` of any
//! automaton of `A`, so its rank is at most the number of states (Carlyle and Paz; Fliess). In a
//! least representation, the words of a [basis](super::span) in each direction make both factors
//! square and invertible.

use semiring_core::{Complex, Semiring};
use wfa_kernel::{Meter, WordTree};

use super::prime_field::PrimeField;
use super::span::Span;
use super::{embedded, least_representation};
use crate::{Error, Letter, Wfa};

/// Prefixes `u` and as many suffixes `v` whose table of weights `A(uv)` is invertible modulo a
/// prime, and so invertible. [`is_invertible`](super::is_invertible) checks that.
///
/// ```
/// # use {semiring_core::Rational, series::{Limits, Meter, Wfa}};
/// # use series::linear::{RankWitness, is_invertible};
/// # let meter = &mut Meter::new(&Limits::default(), "the example");
/// # use series::wfa_kernel::WordTree;
/// // The table of the empty prefix and the empty suffix is (2), which is invertible modulo 5.
/// let root = vec![WordTree::ROOT];
/// let witness = RankWitness::new(5, WordTree::default(), WordTree::default(), root.clone(), root);
/// assert!(is_invertible(&Wfa::from_words(Rational, [("", 2)])?, &witness, meter)?);
/// # Ok::<(), series::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RankWitness {
    pub(super) modulus: u64,
    pub(super) prefixes: WordTree<Letter>,
    pub(super) suffixes: WordTree<Letter>,
    pub(super) rows: Vec<u32>,
    pub(super) columns: Vec<u32>,
}

impl RankWitness {
    /// The witness with these parts, which are not checked.
    pub fn new(
        modulus: u64,
        prefixes: WordTree<Letter>,
        suffixes: WordTree<Letter>,
        rows: Vec<u32>,
        columns: Vec<u32>,
    ) -> Self {
        Self {
            modulus,
            prefixes,
            suffixes,
            rows,
            columns,
        }
    }

    /// A prime that is 1 modulo 4. The smaller square root of −1 stands for `i`.
    pub fn modulus(&self) -> u64 {
        self.modulus
    }

    /// The prefixes, spelled from their beginnings.
    pub fn prefixes(&self) -> &WordTree<Letter> {
        &self.prefixes
    }

    /// The suffixes, spelled from their ends.
    pub fn suffixes(&self) -> &WordTree<Letter> {
        &self.suffixes
    }

    /// The node of the prefixes for each row of the table.
    pub fn rows(&self) -> &[u32] {
        &self.rows
    }

    /// The node of the suffixes for each column of the table.
    pub fn columns(&self) -> &[u32] {
        &self.columns
    }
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
///
/// ```
/// # use {semiring_core::Rational, series::{Limits, Meter, Wfa}};
/// # use series::linear::{embedded, least_representation, rank_witness};
/// # let meter = &mut Meter::new(&Limits::default(), "the example");
/// let a = Wfa::from_words(Rational, [("ab", 1), ("bb", 2)])?;
/// let least = least_representation(&embedded(&a).unwrap(), meter)?;
/// let witness = rank_witness(&least, &a, meter)?;
/// assert_eq!((witness.rows().len(), witness.columns().len()), (3, 3));
/// # Ok::<(), series::Error>(())
/// ```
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
                prefixes: forward.words().map(|class| least.classes.first(class)),
                suffixes: backward.words().map(|class| least.classes.first(class)),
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
