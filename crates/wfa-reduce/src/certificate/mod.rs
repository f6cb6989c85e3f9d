//! A lower bound with its proof, in a form that can be written as JSON and checked without the
//! search.

mod read;
mod words;
mod write;

use semiring_core::Notation;
use series::linear::RankWitness;
use series::{Alphabet, Error, Letter};
use wfa_kernel::ClassId;

use self::words::Affix;
pub(crate) use self::words::WordList;
use crate::fooling::Splits;
use crate::incumbent::Incumbent;
use crate::{Proof, Shape};

const FORMAT: &str = "residua-certificate";
/// Version 2 adds the field `shape`, and words that are nodes of a tree.
const LATEST_VERSION: u64 = 2;

/// A lower bound on the states of any automaton of a series, with the words that prove all or part
/// of it: a fooling set, or the witness of a rank.
///
/// It names letters and weights and no states, so it holds for every automaton of that series.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    pub(crate) semiring: String,
    pub(crate) lower_bound: usize,
    pub(crate) proof: Proof,
    pub(crate) shape: Shape,
    /// The three parts of each member of the fooling set.
    pub(crate) prefixes: WordList,
    pub(crate) suffixes: WordList,
    pub(crate) weights: Vec<String>,
    pub(crate) rank: Option<RankTable>,
}

/// Prefixes and suffixes whose table of weights is said to be invertible modulo a prime.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RankTable {
    pub(crate) modulus: u64,
    pub(crate) rows: WordList,
    pub(crate) columns: WordList,
}

impl RankTable {
    fn new(witness: &RankWitness, alphabet: &Alphabet) -> Self {
        let name = |letter: Letter| alphabet.name(letter);
        let rows = witness.rows().iter().copied();
        let columns = witness.columns().iter().copied();
        Self {
            modulus: witness.modulus(),
            rows: WordList::from_tree(Affix::Prefix, witness.prefixes(), rows, name),
            columns: WordList::from_tree(Affix::Suffix, witness.suffixes(), columns, name),
        }
    }
}

impl Certificate {
    pub(crate) fn new<S: Notation>(incumbent: &Incumbent<S>, shape: Shape) -> Self {
        let semiring = incumbent.best.semiring();
        let classes = incumbent.best.classes();
        let name = |class: ClassId| classes.alphabet().name(classes.first(class));
        let Splits {
            prefixes,
            suffixes,
            members,
        } = &*incumbent.fooling;
        let prefix_nodes = members.iter().map(|split| split.prefix);
        let suffix_nodes = members.iter().map(|split| split.suffix);
        Self {
            semiring: semiring.name(),
            lower_bound: incumbent.bound,
            proof: incumbent.proof,
            shape,
            prefixes: WordList::from_tree(Affix::Prefix, prefixes, prefix_nodes, name),
            suffixes: WordList::from_tree(Affix::Suffix, suffixes, suffix_nodes, name),
            weights: members
                .iter()
                .map(|split| semiring.format(&split.weight))
                .collect(),
            rank: incumbent
                .rank
                .as_ref()
                .map(|witness| RankTable::new(witness, classes.alphabet())),
        }
    }

    /// The bound that it claims.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// Where that bound comes from.
    pub fn proof(&self) -> Proof {
        self.proof
    }

    /// The automata that the bound speaks of.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The size of its fooling set, which is a bound that [`verify`](crate::verify) can confirm.
    pub fn fooling_set_size(&self) -> usize {
        self.weights.len()
    }

    /// The size of the table that witnesses a rank, or 0 if it has none. That too is a bound that
    /// [`verify_dynamic`](crate::verify_dynamic) can confirm.
    pub fn rank_witness_size(&self) -> usize {
        self.rank.as_ref().map_or(0, |rank| rank.rows.nodes.len())
    }

    /// Checks that `semiring` reads each weight again, as [`verify`](crate::verify) must.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if it does not, as for a number of too many digits.
    pub fn check_weights(&self, semiring: &impl Notation) -> Result<(), Error> {
        for weight in &self.weights {
            if let Err(why) = semiring.parse(weight) {
                return Err(Error::Invalid(format!(
                    "the certificate could not be read again, since {why}"
                )));
            }
        }
        Ok(())
    }

    /// The certificate as JSON, with one member of the fooling set a line, in the oldest version of
    /// the format that can hold it.
    ///
    /// ```
    /// # use {semiring_core::Boolean, series::{Limits, Wfa}, wfa_reduce::Certificate};
    /// let language = Wfa::from_words(Boolean, [("ab", true)])?;
    /// let certificate = wfa_reduce::reduce(&language, &Limits::default()).certificate();
    /// assert_eq!(Certificate::from_json(&certificate.to_json())?, certificate);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn to_json(&self) -> String {
        write::to_json(self)
    }

    /// Reads a certificate, in linear time, without checking what it claims. Unknown fields are
    /// ignored.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] with the line and column of bad JSON, with the field that is wrong, or
    /// for a later version.
    ///
    /// ```
    /// let error = wfa_reduce::Certificate::from_json(r#"{"format": "residua-certificate"}"#).unwrap_err();
    /// assert_eq!(error.to_string(), "the certificate's `version` must be a whole number");
    /// ```
    pub fn from_json(text: &str) -> Result<Self, Error> {
        read::from_json(text)
    }
}
