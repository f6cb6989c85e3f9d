//! An automaton whose weights are codes: how it is encoded and decoded, stepped, reversed and
//! pushed.

use std::collections::VecDeque;

use semiring_core::{Exact, Semiring};
use series::storage::{Classes, Draft};
use series::{Error, Wfa};
use wfa_kernel::{ClassId, Code, Lists, StateId};

use super::vector::{ENTRY_STEPS, Entry, sum};
use super::weights::{Weights, WeightsOf};
use crate::budget::Budget;
use crate::incumbent::Incumbent;

/// The steps that copying and sorting one arc counts for.
pub(crate) const ARC_STEPS: usize = 48;
/// The steps for an arc whose weight is also computed or looked up.
pub(crate) const WEIGHED_ARC_STEPS: usize = 2 * ARC_STEPS;

/// A transition, without its source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Arc {
    pub(crate) class: ClassId,
    pub(crate) target: StateId,
    pub(crate) weight: Code,
}

impl Arc {
    /// The arc on `class` with the state and the weight of an entry.
    #[inline]
    pub(crate) fn to(class: ClassId, entry: Entry<StateId>) -> Self {
        Self {
            class,
            target: entry.index,
            weight: entry.weight,
        }
    }

    /// The target and the weight, as an entry of a vector.
    #[inline]
    pub(crate) fn entry(&self) -> Entry<StateId> {
        Entry::new(self.target, self.weight)
    }
}

/// Whether an automaton has the series that is being reduced, or the reversal of that series.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::Forward => Self::Backward,
            Self::Backward => Self::Forward,
        }
    }
}

#[derive(Clone)]
pub(crate) struct Automaton {
    /// The arcs of each state, sorted by class and then by target.
    pub(crate) arcs: Lists<Arc, StateId>,
    pub(crate) initial: Vec<Entry<StateId>>,
    pub(crate) finals: Vec<Entry<StateId>>,
}

impl Automaton {
    pub(crate) fn encode<S: Exact>(automaton: &Wfa<S>, weights: &mut WeightsOf<S>) -> Self {
        Self::encode_with(automaton, |weight| weights.encode(weight))
    }

    pub(crate) fn encode_with<S: Semiring>(
        automaton: &Wfa<S>,
        mut code: impl FnMut(&S::Elem) -> Code,
    ) -> Self {
        let is_crisp = automaton.is_crisp();
        let mut arcs =
            Lists::with_capacity(automaton.state_count(), automaton.graph().items().len());
        for state in automaton.states() {
            let leaving = automaton.arcs(state);
            arcs.push_list(leaving.map(|(class, target, weight)| Arc {
                class,
                target,
                weight: if is_crisp { Code::ONE } else { code(weight) },
            }));
        }
        let mut entry = |(state, weight): (StateId, &S::Elem)| Entry::new(state, code(weight));
        let initial = automaton.initial_states().map(&mut entry).collect();
        let finals = automaton.final_states().map(&mut entry).collect();
        Self {
            arcs,
            initial,
            finals,
        }
    }

    /// The trim automaton with the semiring's own weights. Costs are pushed if any is negative. The
    /// result is `None` only for a semiring of costs that cannot divide.
    pub(crate) fn decode<S: Exact>(
        &self,
        classes: &Classes,
        weights: &mut WeightsOf<S>,
        budget: &mut Budget,
    ) -> Result<Option<Wfa<S>>, Error> {
        budget.spend(WEIGHED_ARC_STEPS * self.arc_count())?;
        let decode = |automaton: &Self, weights: &WeightsOf<S>| {
            automaton.decode_with(weights.semiring(), classes, |code| weights.decode(code))
        };
        if let Some(automaton) = decode(self, weights) {
            return Ok(Some(automaton));
        }
        let pushed = self.pushed(weights, budget)?;
        Ok(pushed.and_then(|pushed| decode(&pushed, weights)))
    }

    /// Offers the incumbent this automaton, turned forwards. An automaton that is no smaller than
    /// the incumbent's is not even decoded.
    pub(crate) fn offer<S: Exact>(
        &self,
        direction: Direction,
        incumbent: &mut Incumbent<S>,
        weights: &mut WeightsOf<S>,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let letters = |arc: &Arc| incumbent.best.classes().size(arc.class);
        let transitions = self
            .arcs
            .items()
            .iter()
            .map(letters)
            .fold(0, u64::saturating_add);
        let size_to_beat = (incumbent.states(), incumbent.best.transition_count());
        if (self.state_count(), transitions) >= size_to_beat {
            return Ok(());
        }
        let forward = match direction {
            Direction::Forward => self,
            Direction::Backward => &self.reversed(),
        };
        if let Some(found) = forward.decode(incumbent.best.classes(), weights, budget)? {
            incumbent.offer(found);
        }
        Ok(())
    }

    /// The trim automaton with the weights that `weight` gives the codes, if it gives each one.
    pub(crate) fn decode_with<'a, S: Semiring<Elem: 'a>>(
        &self,
        semiring: &S,
        classes: &Classes,
        weight: impl Fn(Code) -> Option<&'a S::Elem>,
    ) -> Option<Wfa<S>> {
        let mut draft = Draft::new(semiring.clone(), self.state_count());
        for (source, arc) in self.all_arcs() {
            match arc.weight {
                Code::ONE => draft.crisp(source, arc.class, arc.target),
                code => draft.arc(source, arc.class, arc.target, weight(code)?.clone()),
            }
        }
        for entry in &self.initial {
            draft.initial(entry.index, weight(entry.weight)?.clone());
        }
        for entry in &self.finals {
            draft.accept(entry.index, weight(entry.weight)?.clone());
        }
        Some(draft.build(classes.clone()).trim())
    }

    pub(crate) fn state_count(&self) -> usize {
        self.arcs.len()
    }

    pub(crate) fn arc_count(&self) -> usize {
        self.arcs.items().len()
    }

    /// What the search makes small: the states, and then the arcs.
    pub(crate) fn size(&self) -> (usize, usize) {
        (self.state_count(), self.arc_count())
    }

    pub(crate) fn class_count(&self) -> usize {
        self.arcs
            .items()
            .iter()
            .map(|arc| arc.class.index() + 1)
            .max()
            .unwrap_or(0)
    }

    /// Each arc with its source.
    pub(crate) fn all_arcs(&self) -> impl Iterator<Item = (StateId, Arc)> + Clone {
        self.arcs
            .iter()
            .zip(StateId::all())
            .flat_map(|(arcs, source)| arcs.iter().map(move |&arc| (source, arc)))
    }

    pub(crate) fn arcs_on(&self, state: StateId, class: ClassId) -> impl Iterator<Item = &Arc> {
        let arcs = &self.arcs[state];
        let first = arcs.partition_point(|arc| arc.class < class);
        arcs[first..]
            .iter()
            .take_while(move |arc| arc.class == class)
    }

    /// The vector after one more letter.
    pub(crate) fn step(
        &self,
        vector: &[Entry<StateId>],
        class: ClassId,
        weights: &mut Weights,
    ) -> Vec<Entry<StateId>> {
        let mut terms = Vec::new();
        for entry in vector {
            for arc in self.arcs_on(entry.index, class) {
                terms.push(Entry::new(
                    arc.target,
                    weights.mul(entry.weight, arc.weight),
                ));
            }
        }
        sum(terms, weights)
    }

    pub(crate) fn reversed(&self) -> Self {
        let turned = self.all_arcs().map(|(source, arc)| {
            let back = Arc {
                target: source,
                ..arc
            };
            (arc.target, back)
        });
        let mut arcs = Lists::group(self.state_count(), turned);
        for state in arcs.ids() {
            arcs[state].sort_unstable();
        }
        Self {
            arcs,
            initial: self.finals.clone(),
            finals: self.initial.clone(),
        }
    }

    /// The same series, with the best weight of each future moved before its state. This is weight
    /// pushing (Mohri, 1997). `None` means that some weight cannot be divided by that best weight,
    /// which does not happen on a chain.
    pub(crate) fn pushed(
        &self,
        weights: &mut Weights,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Error> {
        let best = self.best_futures(weights, budget)?;
        let mut is_exact = true;
        let mut divide = |weight: Code, by: Code, weights: &mut Weights| {
            let quotient = weights.divide(weight, by);
            is_exact &= weights.mul(by, quotient) == weight;
            quotient
        };
        let mut arcs = Lists::with_capacity(self.state_count(), self.arc_count());
        for (leaving, &before) in self.arcs.iter().zip(&best) {
            for arc in leaving {
                let onward = weights.mul(arc.weight, best[arc.target]);
                if onward != Code::ZERO {
                    arcs.push(Arc {
                        weight: divide(onward, before, weights),
                        ..*arc
                    });
                }
            }
            arcs.close();
        }
        let mut finals = self.finals.clone();
        for entry in &mut finals {
            entry.weight = divide(entry.weight, best[entry.index], weights);
        }
        let mut initial = self.initial.clone();
        for entry in &mut initial {
            entry.weight = weights.mul(entry.weight, best[entry.index]);
        }
        initial.retain(|entry| entry.weight != Code::ZERO);
        Ok(is_exact.then_some(Self {
            arcs,
            initial,
            finals,
        }))
    }

    /// The sum of each state's future, by the method of Bellman and Ford. No cycle may weigh more
    /// than one.
    fn best_futures(&self, weights: &mut Weights, budget: &mut Budget) -> Result<Vec<Code>, Error> {
        let entering = self.reversed().arcs;
        let mut best = vec![Code::ZERO; self.state_count()];
        let mut is_pending = vec![false; self.state_count()];
        let mut pending = VecDeque::new();
        for entry in &self.finals {
            best[entry.index] = entry.weight;
            is_pending[entry.index] = true;
            pending.push_back(entry.index);
        }
        while let Some(state) = pending.pop_front() {
            is_pending[state] = false;
            for arc in &entering[state] {
                let source = arc.target;
                let onward = weights.mul(arc.weight, best[state]);
                if !weights.is_at_most(onward, best[source]) {
                    best[source] = weights.add(best[source], onward);
                    if !is_pending[source] {
                        is_pending[source] = true;
                        pending.push_back(source);
                    }
                }
            }
            budget.spend(ENTRY_STEPS * (1 + 2 * entering[state].len()))?;
        }
        Ok(best)
    }
}
