//! What a series can be divided by.
//!
//! Every operand becomes an automaton, so each operation has one algorithm. The operand's type
//! decides only what the semiring must offer, and how the [cycles](Cycles) of a product are summed.

use semiring_core::{Commutative, Semiring, Star};

use super::cycles::Cycles;
use crate::{Alphabet, Dwa, Error, Letter, Polynomial, Wfa};

/// A series to take a residual by: a word (`str`, `[Letter]` or `Vec<Letter>`), a [`Polynomial`], a
/// [`Dwa`] or a [`Wfa`].
///
/// A word is read in the alphabet of the series that it divides. This trait is sealed.
pub trait Operand<S: Semiring>: sealed::Operand<S> {}

/// A series by which a quotient of an `A` can be taken. This trait is sealed.
///
/// | Divisor | The semiring must be |
/// |---|---|
/// | a word or a [`Polynomial`] | any |
/// | a [`Dwa`] | [`Star`] |
/// | a [`Wfa`], of a [`Dwa`] | [`Star`] |
/// | a [`Wfa`], of a [`Wfa`] | [`Star`] and [`Commutative`] |
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot divide a series over `{S}`",
    note = "a divisor is a `str`, a word of letters, a `Polynomial`, a `Dwa` or a `Wfa`, over the same semiring",
    note = "dividing by an automaton needs a semiring with `Star`; if it has no cycle, use `to_polynomial`"
)]
pub trait Divisor<S: Semiring, A>: Operand<S> + sealed::Divisor<S> {}

pub(super) mod sealed {
    use super::{Cycles, Error, Semiring, Wfa};

    pub trait Operand<S: Semiring> {
        /// The operand as an automaton. A word takes its semiring and alphabet from `dividend`.
        fn automaton(&self, dividend: &Wfa<S>) -> Result<Wfa<S>, Error>;
    }

    pub trait Divisor<S: Semiring> {
        /// How cycles are summed. The default suits finitely many words, which make no cycle.
        fn cycles(semiring: &S) -> Cycles<S> {
            Cycles::refused(semiring)
        }
    }
}

impl<S: Semiring, T: sealed::Operand<S> + ?Sized> Operand<S> for T {}

impl<S: Semiring> sealed::Operand<S> for [Letter] {
    fn automaton(&self, dividend: &Wfa<S>) -> Result<Wfa<S>, Error> {
        let s = dividend.semiring();
        let mut alphabet = dividend.alphabet().clone();
        let mut word = self.to_vec();
        if alphabet.wildcard().is_some_and(|any| word.contains(&any)) {
            // In a word the wildcard is one unlisted letter, but in an automaton it is all of them.
            dividend.alphabet().check(self)?;
            let names = dividend.alphabet().concrete_names(self);
            alphabet = Alphabet::new(names.iter().map(|name| &**name));
            word = names
                .iter()
                .filter_map(|name| alphabet.letter(name))
                .collect();
        }
        Ok(Polynomial::new(s.clone(), alphabet, [(word, s.one())])?.to_wfa())
    }
}

impl<S: Semiring> sealed::Operand<S> for Vec<Letter> {
    fn automaton(&self, dividend: &Wfa<S>) -> Result<Wfa<S>, Error> {
        self[..].automaton(dividend)
    }
}

impl<S: Semiring> sealed::Operand<S> for str {
    fn automaton(&self, dividend: &Wfa<S>) -> Result<Wfa<S>, Error> {
        dividend.alphabet().word(self)?.automaton(dividend)
    }
}

impl<S: Semiring> sealed::Operand<S> for Polynomial<S> {
    fn automaton(&self, _: &Wfa<S>) -> Result<Wfa<S>, Error> {
        Ok(self.to_wfa())
    }
}

impl<S: Semiring> sealed::Operand<S> for Dwa<S> {
    fn automaton(&self, _: &Wfa<S>) -> Result<Wfa<S>, Error> {
        Ok(self.clone().into())
    }
}

impl<S: Semiring> sealed::Operand<S> for Wfa<S> {
    fn automaton(&self, _: &Wfa<S>) -> Result<Wfa<S>, Error> {
        Ok(self.clone())
    }
}

impl<S: Semiring> sealed::Divisor<S> for [Letter] {}
impl<S: Semiring> sealed::Divisor<S> for Vec<Letter> {}
impl<S: Semiring> sealed::Divisor<S> for str {}
impl<S: Semiring> sealed::Divisor<S> for Polynomial<S> {}

impl<S: Star> sealed::Divisor<S> for Dwa<S> {
    fn cycles(semiring: &S) -> Cycles<S> {
        Cycles::starred(semiring)
    }
}

impl<S: Star> sealed::Divisor<S> for Wfa<S> {
    fn cycles(semiring: &S) -> Cycles<S> {
        Cycles::starred(semiring)
    }
}

impl<S: Semiring, A> Divisor<S, A> for [Letter] {}
impl<S: Semiring, A> Divisor<S, A> for Vec<Letter> {}
impl<S: Semiring, A> Divisor<S, A> for str {}
impl<S: Semiring, A> Divisor<S, A> for Polynomial<S> {}
impl<S: Star, A> Divisor<S, A> for Dwa<S> {}
impl<S: Star> Divisor<S, Dwa<S>> for Wfa<S> {}
impl<S: Star + Commutative> Divisor<S, Wfa<S>> for Wfa<S> {}
