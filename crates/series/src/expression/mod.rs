//! Weighted rational expressions.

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

#[derive(Debug, PartialEq)]
struct Node<S: Semiring> {
    /// The number of leaves, with repetitions written out.
    size: usize,
    depth: usize,
    /// Whether a weight occurs. If none does, the series commutes with every weight.
    weighted: bool,
    term: Term<S>,
    context: Arc<(S, Alphabet)>,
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
    /// How deep operations may nest.
    pub const MAX_DEPTH: usize = 1000;

    /// The empty word. Its methods make the other expressions over this semiring and alphabet.
    pub fn one(semiring: S, alphabet: Alphabet) -> Self {
        let context = Arc::new((semiring, alphabet));
        Self(Arc::new(Node {
            size: 1,
            depth: 0,
            weighted: false,
            term: Term::One,
            context,
        }))
    }

    /// The semiring.
    pub fn semiring(&self) -> &S {
        &self.0.context.0
    }

    /// The alphabet.
    pub fn alphabet(&self) -> &Alphabet {
        &self.0.context.1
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
        Self::first_of_alike(&terms)?.sum_of(&terms).checked()
    }

    /// The Cauchy product of one or more expressions. A factor `<w>1` puts a weight on the right.
    ///
    /// # Errors
    ///
    /// As for [`sum`](Self::sum).
    pub fn product(factors: impl IntoIterator<Item = Self>) -> Result<Self, Error> {
        let factors = factors.into_iter().collect_vec();
        Self::first_of_alike(&factors)?
            .product_of(&factors)
            .checked()
    }

    /// `weight` times this expression.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for a weight outside the semiring, or too many levels.
    pub fn scaled(&self, weight: impl Into<S::Elem>) -> Result<Self, Error> {
        let weight = weight.into();
        check_weight(self.semiring(), &weight)?;
        self.times(&weight).checked()
    }

    /// The sum of all powers. Whether it converges shows in [`to_wfa`](Self::to_wfa).
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for too many levels.
    pub fn star(&self) -> Result<Self, Error> {
        self.starred().checked()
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
            (least, most) => self.node(Term::Repeat(self.clone(), least, most)).checked(),
        }
    }

    fn first_of_alike(operands: &[Self]) -> Result<&Self, Error> {
        let first = operands
            .first()
            .ok_or_else(|| Error::Invalid("an operation needs an operand".into()))?;
        match operands.iter().find(|e| {
            !Arc::ptr_eq(&e.0.context, &first.0.context) && e.0.context != first.0.context
        }) {
            Some(other) if other.semiring() != first.semiring() => Err(Error::SemiringMismatch),
            Some(_) => Err(Error::Invalid(
                "the expressions are over different alphabets".into(),
            )),
            None => Ok(first),
        }
    }

    fn checked(self) -> Result<Self, Error> {
        let deep = || {
            Error::Invalid(format!(
                "an expression nests at most {} deep",
                Self::MAX_DEPTH
            ))
        };
        (self.0.depth <= Self::MAX_DEPTH)
            .then_some(self)
            .ok_or_else(deep)
    }

    /// `term` as it stands, over the same semiring and alphabet.
    fn node(&self, term: Term<S>) -> Self {
        let parts = term.operands();
        let copies = if let Term::Repeat(_, _, most) = term {
            most as usize
        } else {
            1
        };
        let size = parts
            .iter()
            .fold(0_usize, |size, part| size.saturating_add(part.0.size));
        Self(Arc::new(Node {
            size: size.max(1).saturating_mul(copies),
            depth: parts.iter().map(|part| part.0.depth + 1).max().unwrap_or(0),
            weighted: matches!(term, Term::Scaled(..)) || parts.iter().any(|part| part.0.weighted),
            context: self.0.context.clone(),
            term,
        }))
    }
}

impl<S: Semiring> Term<S> {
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
