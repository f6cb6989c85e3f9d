//! What is known about the futures of states, and the pruning that keeps each of them.
//!
//! Pruning drops each state whose future is a union of other futures, and each transition whose
//! target's future lies within those of the other targets on the same letter. With exact knowledge
//! of a deterministic automaton, the states that are left are those of the canonical residual
//! automaton (Denis, Lemay and Terlutte, 2002).
//!
//! The futures are the only solution of the equations that the transitions state. So any number of
//! states can be given other transitions at once, as long as each equation still holds.

use fastrand::Rng;
use itertools::Itertools;
use series::Error;
use wfa_kernel::bits::{BitMatrix, BitRow, set_of};
use wfa_kernel::{Lists, StateId};

use super::columns::Columns;
use super::nfa::{Nfa, Transition, states_in};
use super::simulation::{relation_bytes, simulation};
use crate::budget::Budget;

// The steps for choosing the targets of one state on one class, besides those on rows of bits.
const STEPS_PER_CHOICE: usize = 64;
const STEPS_PER_TARGET: usize = 16;

/// Some sets of states for each state. Each word that a state accepts is accepted by all members of
/// one of that state's sets.
pub(super) struct Futures {
    pub(super) sets: BitMatrix,
    /// The numbers of each state's sets, all of which contain it.
    pub(super) sets_of_state: Lists<u32, StateId>,
}

impl Futures {
    /// All there is to know, if the prime columns can be listed in `allowed` steps.
    pub(super) fn exact(
        nfa: &Nfa,
        allowed: usize,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Error> {
        let mut columns = Columns::all(nfa);
        columns.explore(nfa, allowed, budget)?;
        Ok(columns.is_complete().then(|| Self::from_columns(columns)))
    }

    /// Gives each state the least columns that contain it.
    pub(super) fn from_columns(columns: Columns) -> Self {
        debug_assert!(columns.is_complete(), "a missing column hides words");
        Self {
            sets_of_state: columns.least_by_state(),
            sets: columns.sets,
        }
    }

    pub(super) fn simulated(nfa: &Nfa, budget: &mut Budget) -> Result<Self, Error> {
        simulation(nfa, budget).map(Self::from_preorder)
    }

    /// Gives each state one set: its row of `above`, whose members accept all that it does.
    pub(super) fn from_preorder(above: BitMatrix) -> Self {
        let states = above.height();
        Self {
            sets: above,
            sets_of_state: Lists::group(states, StateId::up_to(states).zip(0..)),
        }
    }

    /// The automaton without the states whose future is a union of others, and without needless
    /// transitions. Where either of two transitions could go, the choice is random.
    pub(super) fn prune(
        &self,
        nfa: &Nfa,
        random: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Pruned, Error> {
        let primes = self.prime_states(budget)?;
        let mut drop_order = (0..nfa.state_count()).collect_vec();
        random.shuffle(&mut drop_order);

        let mut transitions = Vec::new();
        for source in states_in(&primes.kept) {
            for edges in nfa.edges_by_class(source) {
                let targets = primes.replace(edges.iter().map(|edge| edge.target.index()));
                for target in self.irredundant(targets, &drop_order, budget)? {
                    transitions.push(Transition {
                        source,
                        class: edges[0].class,
                        target: StateId::new(target),
                    });
                }
            }
        }
        let initial = primes.replace(nfa.initial.members());
        Ok(Pruned {
            transitions,
            initial: self.irredundant(initial, &drop_order, budget)?,
            kept: primes.kept,
        })
    }

    /// Drops, in order, each state whose future is the union of those of other states that are
    /// still there. Of states with one future, the last is kept.
    fn prime_states(&self, budget: &mut Budget) -> Result<PrimeStates, Error> {
        let states = self.sets_of_state.len();
        budget.reserve(relation_bytes(states))?;
        let above = (0..states).map(|state| self.sets.intersection_of(self.sets_of(state)));
        let mut below = BitMatrix::from_rows(states, above).transposed();
        let mut kept = set_of(states, 0..states);
        for state in 0..states {
            budget.spend(self.sets_of(state).len() * below.words())?;
            kept.flip(state);
            below[state].intersect(&kept);
            if !self.is_covered(state, &below[state]) {
                kept.put(state);
            }
        }
        Ok(PrimeStates { kept, below })
    }

    /// Drops each of `states` whose future the rest cover. `drop_order` gives each state its turn.
    fn irredundant(
        &self,
        mut states: Vec<usize>,
        drop_order: &[usize],
        budget: &mut Budget,
    ) -> Result<Vec<usize>, Error> {
        states.sort_unstable_by_key(|&state| drop_order[state]);
        states.dedup();
        budget.spend(STEPS_PER_CHOICE + states.len() * (STEPS_PER_TARGET + self.sets.words()))?;
        if states.len() > 1 {
            let mut rest = set_of(self.sets.width(), states.iter().copied());
            states.retain(|&state| {
                rest.flip(state);
                let is_needed = !self.is_covered(state, &rest);
                if is_needed {
                    rest.put(state);
                }
                is_needed
            });
        }
        Ok(states)
    }

    /// Whether `others` together are known to accept all that `state` does.
    fn is_covered(&self, state: usize, others: &[u64]) -> bool {
        self.sets_of(state).all(|set| self.sets[set].meets(others))
    }

    fn sets_of(&self, state: usize) -> impl ExactSizeIterator<Item = usize> {
        let sets = &self.sets_of_state[StateId::new(state)];
        sets.iter().map(|&set| set as usize)
    }
}

/// The states whose futures are not known to be unions of others.
struct PrimeStates {
    kept: Vec<u64>,
    /// For each state, others whose futures lie within its own.
    below: BitMatrix,
}

impl PrimeStates {
    /// Prime states that together accept just what `states` do. Some may be repeated.
    fn replace(&self, states: impl Iterator<Item = usize>) -> Vec<usize> {
        let mut primes = Vec::new();
        for state in states {
            if self.kept.has(state) {
                primes.push(state);
            } else {
                let below = self.below[state].members();
                primes.extend(below.filter(|&other| self.kept.has(other)));
            }
        }
        primes
    }
}

/// Other transitions for some states of an automaton, which keep their numbers and their futures.
pub(super) struct Pruned {
    pub(super) kept: Vec<u64>,
    pub(super) transitions: Vec<Transition>,
    pub(super) initial: Vec<usize>,
}

impl Pruned {
    /// The trim automaton. `nfa` is the one that was pruned.
    pub(super) fn build(self, nfa: &Nfa) -> Nfa {
        let finals = nfa.finals.members();
        Nfa::new(nfa.state_count(), self.transitions, self.initial, finals).trim()
    }
}
