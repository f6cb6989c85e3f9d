//! Constructors that apply identities. None needs commutativity.

use itertools::Itertools;
use semiring_core::{Semiring, is_idempotent};

use super::{Expression, Term};

impl<S: Semiring> Expression<S> {
    /// The weight in front, and the rest.
    fn unscaled(&self) -> (S::Elem, &Self) {
        match self.term() {
            Term::Scaled(weight, rest) => (weight.clone(), rest),
            _ => (self.semiring().one(), self),
        }
    }

    fn terms(&self) -> &[Self] {
        match self.term() {
            Term::Zero | Term::Sum(_) => self.term().operands(),
            _ => std::slice::from_ref(self),
        }
    }

    fn factors(&self) -> &[Self] {
        match self.term() {
            Term::One | Term::Product(_) => self.term().operands(),
            _ => std::slice::from_ref(self),
        }
    }

    pub(super) fn times(&self, weight: &S::Elem) -> Self {
        let (s, (own, rest)) = (self.semiring(), self.unscaled());
        match s.mul(weight, &own) {
            weight if s.is_zero(&weight) => self.node(Term::Zero),
            weight if s.is_one(&weight) || matches!(rest.term(), Term::Zero) => rest.clone(),
            weight => self.node(Term::Scaled(weight, rest.clone())),
        }
    }

    pub(super) fn starred(&self) -> Self {
        self.node(if matches!(self.term(), Term::Zero) {
            Term::One
        } else {
            Term::Star(self.clone())
        })
    }

    pub(super) fn sum_of(&self, operands: &[Self]) -> Self {
        match operands.iter().flat_map(Self::terms).cloned().collect_vec() {
            terms if terms.len() > 1 => self.node(Term::Sum(terms)),
            mut terms => terms.pop().unwrap_or_else(|| self.node(Term::Zero)),
        }
    }

    /// Weights move to the front, past every factor that has none.
    pub(super) fn product_of(&self, operands: &[Self]) -> Self {
        let s = self.semiring();
        let (mut front, mut factors, mut blocked) = (s.one(), Vec::new(), false);
        for mut operand in operands {
            if !blocked {
                let (weight, rest) = operand.unscaled();
                (front, operand, blocked) = (s.mul(&front, &weight), rest, rest.0.weighted);
            }
            if matches!(operand.term(), Term::Zero) {
                return operand.clone();
            }
            factors.extend_from_slice(operand.factors());
        }
        match factors.len() {
            0 => self.node(Term::One),
            1 => factors.remove(0),
            _ => self.node(Term::Product(factors)),
        }
        .times(&front)
    }

    /// The sum, made short by joining terms. It compares them in pairs, so it is for a few at a
    /// time.
    pub(super) fn joined(&self, other: &Self) -> Self {
        const MOST_COMPARED: usize = 32;
        let mut terms = self.terms().to_vec();
        for term in other.terms() {
            let mut known = terms.iter().enumerate().take(MOST_COMPARED);
            match known.find_map(|(at, known)| Some((at, known.as_one_term(term)?))) {
                Some((at, both)) => terms[at] = both,
                None => terms.push(term.clone()),
            }
        }
        self.sum_of(&terms)
    }

    fn as_one_term(&self, other: &Self) -> Option<Self> {
        let ((ours, a), (theirs, b)) = (self.unscaled(), other.unscaled());
        if a == b {
            return Some(a.times(&self.semiring().add(&ours, &theirs)));
        }
        let shorter = match (a.term(), b.term()) {
            _ if ours != theirs => return None,
            (Term::Letters(x), Term::Letters(y))
                if is_idempotent(self.semiring())
                    || x.iter().all(|letter| y.binary_search(letter).is_err()) =>
            {
                self.node(Term::Letters(x.iter().merge(y).dedup().copied().collect()))
            }
            (Term::One, _) => b.star_less_one()?,
            (_, Term::One) => a.star_less_one()?,
            _ => a.factored(b)?,
        };
        Some(shorter.times(&ours))
    }

    /// `E*`, if this is `E·E*` or `E*·E`.
    fn star_less_one(&self) -> Option<Self> {
        let ends = [self.factors().split_first()?, self.factors().split_last()?];
        let repeats = |(end, rest): &(&Self, &[Self])| matches!(end.term(), Term::Star(e) if e.factors() == *rest);
        ends.into_iter().find(repeats).map(|(star, _)| star.clone())
    }

    /// `P(A + B)Q`, if this is `PAQ` and `other` is `PBQ`.
    fn factored(&self, other: &Self) -> Option<Self> {
        let (a, b) = (self.factors(), other.factors());
        let start = a.iter().zip(b).take_while(|(x, y)| x == y).count();
        let end = a[start..]
            .iter()
            .rev()
            .zip(b[start..].iter().rev())
            .take_while(|(x, y)| x == y)
            .count();
        (start + end > 0).then(|| {
            let [x, y] =
                [a, b].map(|factors| self.product_of(&factors[start..factors.len() - end]));
            self.product_of(&[&a[..start], &[x.joined(&y)], &a[a.len() - end..]].concat())
        })
    }
}
