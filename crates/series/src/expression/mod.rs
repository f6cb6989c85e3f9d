//! Weighted rational expressions.
//!
//! An expression is a tree whose nodes are shared and never change. Each node records its size and
//! depth, so limits are checked without walking it. The public constructors check their operands,
//! and leave the identities to [`simplify`]. [`positions`] turns an expression into an automaton,
//! and [`eliminate`] goes the other way.

mod display;
mod eliminate;
mod positions;
mod shuffle;
mod simplify;
mod spelling;

use std::sync::Arc;

use itertools::Itertools;
use semiring_core::Semiring;

use crate::builder::check_weight;
use crate::{Alphabet, Error, Letter};

/// A weighted rational expression: a regular series written with sums, products, stars and weights.
///
/// The constructors apply identities that hold in every semiring, such as `E·1 = E`, so a [`term`]
/// may be simpler than what was asked for. Cloning is cheap.
///
/// ```
/// # use {semiring_core::Natural, series::{Alphabet, Expression, Limits}};
/// let alphabet = Alphabet::new(["a", "b"]);
/// let one = Expression::one(Natural, alphabet.clone());
/// let (b, any) = (one.letters(alphabet.letter("b"))?, one.letters(alphabet.letters())?);
/// // `[ab]* b (<2>[ab])*` reads a word as a binary number.
/// let binary = Expression::product([any.star()?, b, any.scaled(2)?.star()?])?;
/// assert_eq!(binary.to_wfa(&Limits::default())?.eval("bab")?, 5.into());
/// # Ok::<(), series::Error>(())
/// ```
///
/// [`term`]: Self::term
#[derive(Clone, Debug, PartialEq)]
pub struct Expression<S: Semiring>(Arc<Node<S>>);

/// What all nodes of an expression share.
#[derive(Debug, PartialEq)]
struct Context<S> {
    semiring: S,
    alphabet: Alphabet,
}

#[derive(Debug, PartialEq)]
struct Node<S: Semiring> {
    /// The number of leaves, with repetitions written out.
    size: usize,
    depth: usize,
    /// Whether a weight occurs. If none does, the series commutes with every weight.
    has_weight: bool,
    term: Term<S>,
    context: Arc<Context<S>>,
}

/// The outermost operation of an [`Expression`].
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub enum Term<S: Semiring> {
    /// The zero series.
    Zero,
    /// The empty word.
    One,
    /// The sum of one or more letters, in order.
    Letters(Vec<Letter>),
    /// The sum of two or more expressions.
    Sum(Vec<Expression<S>>),
    /// The Cauchy product of two or more expressions.
    Product(Vec<Expression<S>>),
    /// The sum of all powers.
    Star(Expression<S>),
    /// The sum of the powers from the first number to the second.
    Repeat(Expression<S>, u32, u32),
    /// A weight times an expression.
    Scaled(S::Elem, Expression<S>),
}

impl<S: Semiring> Expression<S> {
    /// How deep operations may nest. The algorithms recurse, so this bounds the stack they need.
    pub const MAX_DEPTH: usize = 1000;

    /// The empty word. Its methods make the other expressions over this semiring and alphabet.
    pub fn one(semiring: S, alphabet: Alphabet) -> Self {
        let context = Arc::new(Context { semiring, alphabet });
        Self(Arc::new(Node {
            size: 1,
            depth: 0,
            has_weight: false,
            term: Term::One,
            context,
        }))
    }

    /// The semiring.
    pub fn semiring(&self) -> &S {
        &self.0.context.semiring
    }

    /// The alphabet.
    pub fn alphabet(&self) -> &Alphabet {
        &self.0.context.alphabet
    }

    /// The outermost operation.
    pub fn term(&self) -> &Term<S> {
        &self.0.term
    }

    /// The sum of `letters`, each once, over the same semiring and alphabet. With none, it is zero.
    ///
    /// # Errors
    ///
    /// [`Error::UnknownLetter`] for a letter of a larger alphabet.
    pub fn letters(&self, letters: impl IntoIterator<Item = Letter>) -> Result<Self, Error> {
        let letters = letters.into_iter().sorted().dedup().collect_vec();
        self.alphabet().check(&letters)?;
        Ok(self.node(if letters.is_empty() {
            Term::Zero
        } else {
            Term::Letters(letters)
        }))
    }

    /// The sum of one or more expressions.
    ///
    /// # Errors
    ///
    /// [`Error::SemiringMismatch`], and [`Error::Invalid`] for no operand, different alphabets, or
    /// more than [`MAX_DEPTH`](Self::MAX_DEPTH) levels.
    pub fn sum(terms: impl IntoIterator<Item = Self>) -> Result<Self, Error> {
        let terms = terms.into_iter().collect_vec();
        Self::check_operands(&terms)?.sum_of(&terms).check_depth()
    }

    /// The Cauchy product of one or more expressions. A factor `<w>1` puts a weight on the right.
    ///
    /// # Errors
    ///
    /// As for [`sum`](Self::sum).
    pub fn product(factors: impl IntoIterator<Item = Self>) -> Result<Self, Error> {
        let factors = factors.into_iter().collect_vec();
        Self::check_operands(&factors)?
            .product_of(&factors)
            .check_depth()
    }

    /// `weight` times this expression.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for a weight outside the semiring, or too many levels.
    pub fn scaled(&self, weight: impl Into<S::Elem>) -> Result<Self, Error> {
        let weight = weight.into();
        check_weight(self.semiring(), &weight)?;
        self.times(&weight).check_depth()
    }

    /// The sum of all powers. Whether it converges shows in [`to_wfa`](Self::to_wfa).
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for too many levels.
    pub fn star(&self) -> Result<Self, Error> {
        self.starred().check_depth()
    }

    /// The sum of these powers.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for too many levels.
    ///
    /// ```
    /// # use {semiring_core::Natural, series::{Alphabet, Expression, Limits}};
    /// let two = Expression::one(Natural, Alphabet::new(["a"])).scaled(2)?;
    /// assert_eq!(two.repeat(1..=3)?.to_wfa(&Limits::default())?.eval("")?, 14.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn repeat(&self, powers: std::ops::RangeInclusive<u32>) -> Result<Self, Error> {
        match powers.into_inner() {
            (least, most) if least > most => Ok(self.node(Term::Zero)),
            (_, 0) => Ok(self.node(Term::One)),
            (1, 1) => Ok(self.clone()),
            (least, most) => self
                .node(Term::Repeat(self.clone(), least, most))
                .check_depth(),
        }
    }

    /// The number of leaves, with repetitions written out.
    fn size(&self) -> usize {
        self.0.size
    }

    /// Whether a weight occurs.
    fn has_weight(&self) -> bool {
        self.0.has_weight
    }

    /// The first operand, if all have the same semiring and alphabet.
    fn check_operands(operands: &[Self]) -> Result<&Self, Error> {
        let Some(first) = operands.first() else {
            return Err(Error::Invalid("an operation needs an operand".into()));
        };
        for other in operands {
            if Arc::ptr_eq(&other.0.context, &first.0.context) {
                continue;
            }
            if other.semiring() != first.semiring() {
                return Err(Error::SemiringMismatch);
            }
            if other.alphabet() != first.alphabet() {
                return Err(Error::Invalid(
                    "the expressions are over different alphabets".into(),
                ));
            }
        }
        Ok(first)
    }

    /// This expression, unless it nests too deep.
    fn check_depth(self) -> Result<Self, Error> {
        if self.0.depth > Self::MAX_DEPTH {
            return Err(Error::Invalid(format!(
                "an expression nests at most {} deep",
                Self::MAX_DEPTH
            )));
        }
        Ok(self)
    }

    /// `term` as it stands, over the same semiring and alphabet.
    fn node(&self, term: Term<S>) -> Self {
        let operands = term.operands();
        let leaves = operands
            .iter()
            .map(Self::size)
            .fold(0, usize::saturating_add);
        let depths = operands.iter().map(|operand| operand.0.depth + 1);
        Self(Arc::new(Node {
            size: leaves.max(1).saturating_mul(term.copies()),
            depth: depths.max().unwrap_or(0),
            has_weight: matches!(term, Term::Scaled(..)) || operands.iter().any(Self::has_weight),
            context: self.0.context.clone(),
            term,
        }))
    }
}

impl<S: Semiring> Term<S> {
    /// How many times the operands occur when a repetition is written out.
    fn copies(&self) -> usize {
        match self {
            Self::Repeat(_, _, most) => *most as usize,
            _ => 1,
        }
    }

    fn operands(&self) -> &[Expression<S>] {
        match self {
            Self::Zero | Self::One | Self::Letters(_) => &[],
            Self::Sum(parts) | Self::Product(parts) => parts,
            Self::Star(part) | Self::Repeat(part, ..) | Self::Scaled(_, part) => {
                std::slice::from_ref(part)
            }
        }
    }
}
