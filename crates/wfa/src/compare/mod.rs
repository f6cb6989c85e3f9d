//! Equality and order of two series, with shortest witnesses.

mod antichain;
mod deterministic;
mod linear;
mod schedule;
mod simulation;
mod vector_pairs;
mod weights;

use std::fmt;

use semiring_core::{Dynamic, Exact, Ordered, Value};
use series::{Error, Letter, Limits, Wfa};

use self::weights::Order;

/// A word, as the class of each letter.
type Word = Vec<u32>;

/// How the first of two series stands to the second, word by word, in the semiring's own order.
///
/// Among costs that order is the reverse of the order of numbers: the cheaper series is the
/// greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// Every word has the same weight in both.
    Equal,
    /// The first is at most the second, and they differ.
    Less,
    /// The first is at least the second, and they differ.
    Greater,
    /// Neither is at most the other.
    Incomparable,
    /// They differ, and the semiring has no order.
    Different,
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Equal => "equal",
            Self::Less => "less",
            Self::Greater => "greater",
            Self::Incomparable => "incomparable",
            Self::Different => "different",
        })
    }
}

/// A word on which two series differ, with both weights.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness<E> {
    word: Vec<Letter>,
    text: String,
    left: E,
    right: E,
}

impl<E> Witness<E> {
    fn new<S: Exact<Elem = E>>(
        left: &Wfa<S>,
        right: &Wfa<S>,
        classes: &[u32],
    ) -> Result<Self, Error> {
        let word: Vec<Letter> = classes
            .iter()
            .map(|&class| left.classes().first(class))
            .collect();
        let text = left.alphabet().spell(&word);
        Ok(Self {
            left: left.weight(&word)?,
            right: right.weight(&word)?,
            word,
            text,
        })
    }

    /// The word, over the [union](series::Alphabet::union) of both alphabets.
    pub fn word(&self) -> &[Letter] {
        &self.word
    }

    /// The word, [spelled](series::Alphabet::spell).
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Its weight in the first series.
    pub fn left(&self) -> &E {
        &self.left
    }

    /// Its weight in the second series.
    pub fn right(&self) -> &E {
        &self.right
    }
}

/// The result of [`compare`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Comparison<E> {
    relation: Relation,
    witnesses: Vec<Witness<E>>,
}

impl<E> Comparison<E> {
    /// How the first series stands to the second.
    pub fn relation(&self) -> Relation {
        self.relation
    }

    /// Shortest words that show the relation: none for equal series, and one for series that
    /// differ. Incomparable series have two: a word whose first weight is not at most its second,
    /// then the converse.
    pub fn witnesses(&self) -> &[Witness<E>] {
        &self.witnesses
    }
}

/// A shortest word on which two series differ, or `None` if they are equal.
///
/// Different alphabets are joined. Given the resources, there is an answer over numbers, over
/// locally finite semirings, and wherever both series have a DWA; over `tropical`, `min-sum` and
/// `viterbi`, one DWA is enough. Otherwise the question can be undecidable, and the search ends in
/// a witness, a proof or a limit.
///
/// # Errors
///
/// [`Error::SemiringMismatch`], or [`Error::Limit`], which means that the answer is unknown.
///
/// # Complexity
///
/// Nearly linear for two DWAs, and in the letters of a word list for two automata of that list.
/// Cubic in the states over numbers. Otherwise exponential at worst, but antichains and simulation
/// usually avoid determinization.
///
/// # Examples
///
/// ```
/// # use {semiring_core::Integer, wfa::{Limits, Wfa, distinguish}};
/// let first = Wfa::from_words(Integer, [("ab", 2), ("b", -1)])?;
/// let second = Wfa::from_words(Integer, [("ab", 3), ("b", -1)])?;
/// assert_eq!(distinguish(&first, &first, &Limits::default())?, None);
/// let witness = distinguish(&first, &second, &Limits::default())?.unwrap();
/// assert_eq!((witness.text(), witness.left(), witness.right()), ("ab", &2.into(), &3.into()));
/// # Ok::<(), wfa::Error>(())
/// ```
pub fn distinguish<S: Exact>(
    left: &Wfa<S>,
    right: &Wfa<S>,
    limits: &Limits,
) -> Result<Option<Witness<S::Elem>>, Error> {
    let ((left, right), limits) = (left.aligned(right)?, limits.started());
    let word = if deterministic::applies(&left, &right) {
        deterministic::difference(&left, &right, &limits)?
    } else if left == right {
        None
    } else if linear::applies(&left) {
        linear::difference(&left, &right, &limits)?
    } else {
        schedule::difference(&left, &right, &limits)?
    };
    word.map(|word| Witness::new(&left, &right, &word))
        .transpose()
}

/// How two series stand to each other in the semiring's order, with shortest witnesses.
///
/// It decides what [`distinguish`] decides, except that two different series over ℕ are sure to be
/// ordered only if one has a DWA.
///
/// # Errors
///
/// [`Error::SemiringMismatch`], or [`Error::Limit`], which means that the relation is unknown.
///
/// # Complexity
///
/// As for [`distinguish`], but quadratic at worst for two DWAs that differ.
///
/// # Examples
///
/// ```
/// # use {semiring_core::Tropical, wfa::{Limits, Relation, Wfa, compare}};
/// let first = Wfa::from_words(Tropical, [("a", 2), ("b", 2)])?;
/// let second = Wfa::from_words(Tropical, [("a", 6), ("b", 0)])?;
/// let comparison = compare(&first, &second, &Limits::default())?;
/// assert_eq!(comparison.relation(), Relation::Incomparable);
/// assert!(comparison.witnesses().iter().map(|witness| witness.text()).eq(["a", "b"]));
/// # Ok::<(), wfa::Error>(())
/// ```
pub fn compare<S: Exact + Ordered>(
    left: &Wfa<S>,
    right: &Wfa<S>,
    limits: &Limits,
) -> Result<Comparison<S::Elem>, Error> {
    compare_by(left, right, &|a, b| left.semiring().le(a, b), limits)
}

/// [`compare`] if the semiring, chosen at run time, has an order, and [`distinguish`] if not.
///
/// # Errors
///
/// As for those.
///
/// # Examples
///
/// ```
/// # use {semiring_core::{Dynamic, Number}, wfa::{Limits, Relation, Wfa, compare_dynamic}};
/// let series = |weight| Wfa::from_words("rational".parse::<Dynamic>().unwrap(), [("a", Number::from(weight))]);
/// let comparison = compare_dynamic(&series(1)?, &series(2)?, &Limits::default())?;
/// assert_eq!(comparison.relation(), Relation::Different);
/// # Ok::<(), wfa::Error>(())
/// ```
pub fn compare_dynamic(
    left: &Wfa<Dynamic>,
    right: &Wfa<Dynamic>,
    limits: &Limits,
) -> Result<Comparison<Value>, Error> {
    if let Ok(ordered) = left.semiring().ordered() {
        return compare_by(left, right, &|a, b| ordered.le(a, b), limits);
    }
    let witness = distinguish(left, right, limits)?;
    let relation = if witness.is_some() {
        Relation::Different
    } else {
        Relation::Equal
    };
    Ok(Comparison {
        relation,
        witnesses: witness.into_iter().collect(),
    })
}

fn compare_by<S: Exact>(
    left: &Wfa<S>,
    right: &Wfa<S>,
    le: Order<'_, S>,
    limits: &Limits,
) -> Result<Comparison<S::Elem>, Error> {
    let ((left, right), limits) = (left.aligned(right)?, limits.started());
    let are_dwas = deterministic::applies(&left, &right);
    // Here equality is far easier than order.
    if (are_dwas || linear::applies(&left)) && distinguish(&left, &right, &limits)?.is_none() {
        return Ok(Comparison {
            relation: Relation::Equal,
            witnesses: Vec::new(),
        });
    }
    let words = if are_dwas {
        [
            deterministic::excess(&left, &right, le, &limits)?,
            deterministic::excess(&right, &left, le, &limits)?,
        ]
    } else {
        schedule::excesses(&left, &right, le, &limits)?
    };
    let relation = match words {
        [None, None] => Relation::Equal,
        [None, Some(_)] => Relation::Less,
        [Some(_), None] => Relation::Greater,
        [Some(_), Some(_)] => Relation::Incomparable,
    };
    let witnesses = words
        .iter()
        .flatten()
        .map(|word| Witness::new(&left, &right, word));
    Ok(Comparison {
        relation,
        witnesses: witnesses.collect::<Result<_, _>>()?,
    })
}

/// The tree of a breadth-first search: for each node, its parent and the class that led from there.
#[derive(Default)]
struct Trail(Vec<Option<(u32, u32)>>);

impl Trail {
    const TASK: &str = "the comparison";

    /// Adds a node and returns its number. A root comes from nowhere.
    fn push(&mut self, from: Option<(usize, u32)>) -> usize {
        self.0
            .push(from.map(|(parent, class)| (parent as u32, class)));
        self.0.len() - 1
    }

    fn word_to(&self, node: usize) -> Word {
        let steps = std::iter::successors(self.0[node], |&(parent, _)| self.0[parent as usize]);
        let mut word: Word = steps.map(|(_, class)| class).collect();
        word.reverse();
        word
    }
}
