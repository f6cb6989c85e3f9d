//! The incumbent of the search, which is what it holds at every moment: a correct automaton and a
//! proven bound.

use std::sync::Arc;

use semiring_core::Semiring;
use series::Wfa;
use series::linear::RankWitness;
use wfa_kernel::ClassId;

use crate::Proof;
use crate::fooling::Splits;

/// A word, as the class of each letter.
pub(crate) type Word = Vec<ClassId>;

#[derive(Clone, Debug)]
pub(crate) struct Incumbent<S: Semiring> {
    /// The smallest automaton of the series so far.
    pub(crate) best: Wfa<S>,
    /// The largest fooling set so far.
    pub(crate) fooling: Arc<Splits<S::Elem>>,
    pub(crate) rank: Option<Arc<RankWitness>>,
    /// The greatest lower bound on the states so far, and where it comes from.
    pub(crate) bound: usize,
    pub(crate) proof: Proof,
}

impl<S: Semiring> Incumbent<S> {
    pub(crate) fn new(best: Wfa<S>) -> Self {
        Self {
            best,
            fooling: Splits::empty().into(),
            rank: None,
            bound: 0,
            proof: Proof::FoolingSet,
        }
    }

    /// The states of the best automaton.
    pub(crate) fn states(&self) -> usize {
        self.best.state_count()
    }

    /// The greatest bound that a certificate would let anyone check.
    pub(crate) fn checkable_bound(&self) -> usize {
        let rank = self.rank.as_ref().map_or(0, |witness| witness.rows().len());
        self.fooling.len().max(rank)
    }

    /// Whether the best automaton is proven to have the fewest states.
    pub(crate) fn is_settled(&self) -> bool {
        self.bound >= self.states()
    }

    /// Keeps an automaton of the same series if it has fewer states, or as many and fewer
    /// transitions.
    pub(crate) fn offer(&mut self, automaton: Wfa<S>) {
        let size = |automaton: &Wfa<S>| (automaton.state_count(), automaton.transition_count());
        if size(&automaton) < size(&self.best) {
            self.best = automaton;
        }
    }

    /// Keeps a fooling set if it is larger. It is preferred to other proofs, since anyone can check
    /// it.
    pub(crate) fn offer_fooling(&mut self, fooling: impl Into<Arc<Splits<S::Elem>>>) {
        let fooling = fooling.into();
        if fooling.len() > self.fooling.len() {
            if fooling.len() >= self.bound {
                self.bound = fooling.len();
                self.proof = Proof::FoolingSet;
            }
            self.fooling = fooling;
        }
    }

    pub(crate) fn offer_bound(&mut self, bound: usize, proof: Proof) {
        if bound > self.bound {
            self.bound = bound;
            self.proof = proof;
        }
    }

    /// Takes what a method has found on a copy of this incumbent.
    pub(crate) fn merge(&mut self, other: Self) {
        self.offer(other.best);
        self.offer_fooling(other.fooling);
        self.offer_bound(other.bound, other.proof);
    }

    /// The same incumbent in another semiring, which must have the same smallest automata.
    pub(crate) fn map<T: Semiring>(
        &self,
        semiring: T,
        map: impl Fn(&S::Elem) -> T::Elem,
    ) -> Incumbent<T> {
        Incumbent {
            best: self.best.map_weights(semiring, &map),
            fooling: self.fooling.map(|split| map(&split.weight)).into(),
            rank: self.rank.clone(),
            bound: self.bound,
            proof: self.proof,
        }
    }
}
