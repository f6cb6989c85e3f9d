//! Linear algebra on automata over ℚ(i), which holds every semiring of numbers.
//!
//! Everything here rests on the *reachable space* of an automaton: the span of its vectors
//! `λ·μ(u)`. Exact elimination finds that space quickly while the vectors are sparse. Once they
//! fill in, the fractions on the way grow far longer than those of the result, so the space is
//! found modulo primes instead, and checked exactly. An unlucky prime costs time, and never changes
//! an answer.

mod basis;
mod invertible;
mod lifting;
mod matrix;
mod prime_field;
mod reachable;
mod shortest;
mod span;
mod witness;

use semiring_core::{Complex, Semiring};
use wfa_kernel::Meter;

pub use self::basis::Basis;
pub use self::invertible::is_invertible;
pub use self::shortest::shortest_nonzero_word;
pub use self::witness::{RankWitness, rank_witness};

pub(crate) use self::prime_field::{PrimeField, first_residues};

use self::prime_field::first_image;
use self::span::Span;
use crate::{Error, Wfa};

/// An automaton of the same series with the fewest states, by Schützenberger's reduction.
///
/// Its number of states is the rank of the series. Its weights may be fractions or negative even if
/// those of `automaton` are not. [`embedded`] brings other semirings of numbers here.
///
/// # Errors
///
/// [`Error::Limit`].
///
/// ```
/// # use {semiring_core::Rational, series::{Limits, Meter, Wfa}};
/// # use series::linear::{embedded, least_representation};
/// # let meter = &mut Meter::new(&Limits::default(), "the example");
/// let a = Wfa::from_words(Rational, [("ab", 1), ("bb", 2)])?;
/// let least = least_representation(&embedded(&a).unwrap(), meter)?;
/// assert_eq!(least.state_count(), 3);
/// # Ok::<(), series::Error>(())
/// ```
pub fn least_representation(
    automaton: &Wfa<Complex>,
    meter: &mut Meter,
) -> Result<Wfa<Complex>, Error> {
    // The first pass removes what no suffix tells apart, and the second what no prefix reaches.
    let observable = on_reachable_space(&automaton.reverse(), meter)?.reverse();
    on_reachable_space(&observable, meter)
}

/// An automaton of the same series whose states are a basis of the reachable space.
fn on_reachable_space(automaton: &Wfa<Complex>, meter: &mut Meter) -> Result<Wfa<Complex>, Error> {
    let span = Span::whole(first_image(automaton, meter)?, meter)?;
    if span.rank() == automaton.state_count() {
        // Vectors that are independent modulo a prime are independent, so no state can be saved.
        Ok(automaton.clone())
    } else if span.has_filled_in() {
        reachable::restrict(automaton, span.into_words(), meter)
    } else {
        basis::restrict(automaton, meter)
    }
}

/// Whether elimination on the vectors `λ·μ(u)` is too much work to be done on exact fractions.
///
/// It takes time nearly linear in the size of the automaton. The answer is an estimate, for
/// choosing between methods that are both exact.
///
/// # Errors
///
/// [`Error::Limit`].
///
/// ```
/// # use {semiring_core::Rational, series::{Limits, Meter, Wfa}};
/// # use series::linear::{embedded, fills_in};
/// # let meter = &mut Meter::new(&Limits::default(), "the example");
/// let sparse = Wfa::from_words(Rational, [("ab", 1), ("bb", 2)])?;
/// assert!(!fills_in(&embedded(&sparse).unwrap(), meter)?);
/// # Ok::<(), series::Error>(())
/// ```
pub fn fills_in(automaton: &Wfa<Complex>, meter: &mut Meter) -> Result<bool, Error> {
    let mut span = Span::new(first_image(automaton, meter)?, meter)?;
    while !span.is_complete() && !span.has_filled_in() {
        span.grow(meter)?;
    }
    Ok(span.has_filled_in())
}

/// The same automaton over ℚ(i), if the semiring [embeds](Semiring::embed) one and every weight
/// there. The weights of useless states count too, so it can help to trim first.
///
/// ```
/// # use {semiring_core::{Natural, Tropical}, series::{Wfa, linear::embedded}};
/// assert!(embedded(&Wfa::from_words(Natural, [("a", 2)])?).is_some());
/// assert!(embedded(&Wfa::from_words(Tropical, [("a", 2)])?).is_none());
/// # Ok::<(), series::Error>(())
/// ```
pub fn embedded<S: Semiring>(automaton: &Wfa<S>) -> Option<Wfa<Complex>> {
    let s = automaton.semiring();
    let fits = s.embed(&s.one()).is_some()
        && automaton
            .used_weights()
            .all(|weight| s.embed(weight).is_some());
    if !fits {
        return None;
    }
    Some(automaton.map_weights(Complex, |weight| {
        s.embed(weight).unwrap_or_else(|| Complex.zero())
    }))
}
