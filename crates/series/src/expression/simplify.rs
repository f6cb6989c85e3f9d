//! Constructors that apply identities, to keep expressions short.
//!
//! Sums and products are flattened, zeros and ones are dropped, and weights move to the front. Each
//! identity holds in every semiring unless its condition is tested here, and none needs
//! commutativity. Where a constructor takes all its operands as a list, `self` gives only the
//! semiring and the alphabet.

use itertools::Itertools;
use semiring_core::{Semiring, is_idempotent};

use super::{Expression, Term};
use crate::Letter;

/// A new term is compared with at most this many terms of a sum, so that building a long sum does
/// not take a quadratic number of comparisons.
const MAX_COMPARED_TERMS: usize = 32;

impl<S: Semiring> Expression<S> {
    /// The weight in front, and the rest.
    fn unscaled(&self) -> (S::Elem, &Self) {
        match self.term() {
            Term::Scaled(weight, rest) => (weight.clone(), rest),
            _ => (self.semiring().one(), self),
        }
    }

    /// The expressions whose sum this is. Zero has none.
    fn terms(&self) -> &[Self] {
        match self.term() {
            Term::Zero | Term::Sum(_) => self.term().operands(),
            _ => std::slice::from_ref(self),
        }
    }

    /// The expressions whose product this is. One has none.
    fn factors(&self) -> &[Self] {
        match self.term() {
            Term::One | Term::Product(_) => self.term().operands(),
            _ => std::slice::from_ref(self),
        }
    }

    /// `weight` times this expression.
    pub(super) fn times(&self, weight: &S::Elem) -> Self {
        let s = self.semiring();
        let (own_weight, rest) = self.unscaled();
        let weight = s.mul(weight, &own_weight);
        if s.is_zero(&weight) {
            self.node(Term::Zero)
        } else if s.is_one(&weight) || rest.is_zero() {
            rest.clone()
        } else {
            self.node(Term::Scaled(weight, rest.clone()))
        }
    }

    pub(super) fn starred(&self) -> Self {
        if self.is_zero() {
            self.node(Term::One)
        } else {
            self.node(Term::Star(self.clone()))
        }
    }

    pub(super) fn sum_of(&self, operands: &[Self]) -> Self {
        let mut terms = operands.iter().flat_map(Self::terms).cloned().collect_vec();
        match terms.len() {
            0 => self.node(Term::Zero),
            1 => terms.remove(0),
            _ => self.node(Term::Sum(terms)),
        }
    }

    /// The product. Weights move to the front, past every factor that has none.
    pub(super) fn product_of(&self, operands: &[Self]) -> Self {
        let s = self.semiring();
        let mut front_weight = s.one();
        let mut can_reach_front = true;
        let mut factors = Vec::new();
        for mut operand in operands {
            if can_reach_front {
                let (weight, rest) = operand.unscaled();
                front_weight = s.mul(&front_weight, &weight);
                can_reach_front = !rest.has_weight();
                operand = rest;
            }
            if operand.is_zero() {
                return operand.clone();
            }
            factors.extend_from_slice(operand.factors());
        }
        let product = match factors.len() {
            0 => self.node(Term::One),
            1 => factors.remove(0),
            _ => self.node(Term::Product(factors)),
        };
        product.times(&front_weight)
    }

    /// The sum, with each term of `other` merged into an earlier term where that is possible.
    pub(super) fn short_sum(&self, other: &Self) -> Self {
        let mut terms = self.terms().to_vec();
        for term in other.terms() {
            let mut candidates = terms.iter().enumerate().take(MAX_COMPARED_TERMS);
            match candidates.find_map(|(at, known)| Some((at, known.merged(term)?))) {
                Some((at, merged)) => terms[at] = merged,
                None => terms.push(term.clone()),
            }
        }
        self.sum_of(&terms)
    }

    /// The sum of two terms as a single term, if some identity gives one.
    fn merged(&self, other: &Self) -> Option<Self> {
        let s = self.semiring();
        let (weight, left) = self.unscaled();
        let (other_weight, right) = other.unscaled();
        if left == right {
            return Some(left.times(&s.add(&weight, &other_weight)));
        }
        if weight != other_weight {
            return None;
        }
        let merged = match (left.term(), right.term()) {
            // A letter of both sets counts twice, unless the sum is idempotent.
            (Term::Letters(these), Term::Letters(those))
                if is_idempotent(s) || are_disjoint(these, those) =>
            {
                let union = these.iter().merge(those).dedup().copied().collect();
                self.node(Term::Letters(union))
            }
            (Term::One, _) => right.plus_one_as_star()?,
            (_, Term::One) => left.plus_one_as_star()?,
            _ => left.factored_sum(right)?,
        };
        Some(merged.times(&weight))
    }

    /// `E*`, if this is `E·E*` or `E*·E`. That is this expression plus one.
    fn plus_one_as_star(&self) -> Option<Self> {
        let factors = self.factors();
        for (end, rest) in [factors.split_first()?, factors.split_last()?] {
            if let Term::Star(operand) = end.term()
                && operand.factors() == rest
            {
                return Some(end.clone());
            }
        }
        None
    }

    /// `P(A + B)Q`, if this is `PAQ` and `other` is `PBQ`, and `P` or `Q` has a factor.
    fn factored_sum(&self, other: &Self) -> Option<Self> {
        let prefix_length = common_length(self.factors().iter(), other.factors().iter());
        let (prefix, left) = self.factors().split_at(prefix_length);
        let right = &other.factors()[prefix_length..];
        let suffix_length = common_length(left.iter().rev(), right.iter().rev());
        let (left, suffix) = left.split_at(left.len() - suffix_length);
        let right = &right[..right.len() - suffix_length];
        if prefix.is_empty() && suffix.is_empty() {
            return None;
        }
        let middle = self.product_of(left).short_sum(&self.product_of(right));
        Some(self.product_of(&[prefix, &[middle], suffix].concat()))
    }

    fn is_zero(&self) -> bool {
        matches!(self.term(), Term::Zero)
    }
}

/// Whether two sorted lists have no letter in common.
fn are_disjoint(these: &[Letter], those: &[Letter]) -> bool {
    these
        .iter()
        .all(|letter| those.binary_search(letter).is_err())
}

/// The length of the longest common prefix.
fn common_length<T: PartialEq>(
    left: impl Iterator<Item = T>,
    right: impl Iterator<Item = T>,
) -> usize {
    left.zip(right).take_while(|(a, b)| a == b).count()
}
