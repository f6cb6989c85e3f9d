//! Makes each edge of a product count once for each letter of its class, as a sum over all words
//! needs.

use dashu_int::UBig;
use dashu_int::ops::BitTest;
use semiring_core::{Semiring, Star, is_idempotent};
use wfa_kernel::{ClassId, StateId};

use super::cycles::Cycles;
use crate::pairs::Pairs;
use crate::{Error, Wfa};

/// Scales the edges of the product of some automaton and `divisor` by the sizes of their classes.
///
/// The wildcard stands for infinitely many letters, so its class counts `1 ⊕ 1 ⊕ …` times. If
/// `cycles` has no such sum, the quotient diverges, unless no word of the divisor takes that edge.
pub(super) fn count_letters<S: Semiring>(
    pairs: &mut Pairs<S::Elem>,
    divisor: &Wfa<S>,
    cycles: &Cycles<S>,
) -> Result<(), Error> {
    let s = divisor.semiring();
    let classes = divisor.classes();
    let wildcard = classes.of_wildcard();
    let are_single_letters = classes.len() == classes.alphabet().len() && wildcard.is_none();
    if are_single_letters || is_idempotent(s) {
        return Ok(());
    }
    let sizes = classes.ids().map(|class| classes.exact_size(class));
    let mut factors: Vec<S::Elem> = sizes.map(|size| sum_of_ones(s, size)).collect();
    if let Some(class) = wildcard
        && leads_to_a_word(pairs, class, divisor)
    {
        factors[class] = cycles.star(&s.one()).ok_or(Error::Diverges)?;
    }
    pairs.scale_by_class(s, &factors);
    Ok(())
}

/// The sum of `count` ones, by doubling.
fn sum_of_ones<S: Semiring>(s: &S, count: &UBig) -> S::Elem {
    let mut sum = s.zero();
    for bit in (0..count.bit_len()).rev() {
        sum = s.add(&sum, &sum);
        if count.bit(bit) {
            sum = s.add(&sum, &s.one());
        }
    }
    sum
}

/// Whether an edge on `class` lies on a path to a final state of the divisor.
fn leads_to_a_word<S: Semiring>(pairs: &Pairs<S::Elem>, class: ClassId, divisor: &Wfa<S>) -> bool {
    let ends = StateId::all()
        .zip(pairs.states())
        .filter(|&(_, (_, in_divisor))| divisor.outputs.is_final(in_divisor))
        .map(|(pair, _)| pair);
    let is_live = pairs.graph.reversed().reachable(ends);
    let mut edges = pairs.graph.items().iter();
    edges.any(|edge| edge.class == class && is_live[edge.target])
}
