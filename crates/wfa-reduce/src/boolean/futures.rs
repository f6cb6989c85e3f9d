//! What is known about the futures of states, and the rewriting that keeps each of them.
//!
//! The futures are the only solution of the equations that the transitions state. So any number of
//! states can be given other transitions at once, as long as each equation still holds.

use fastrand::Rng;
use itertools::Itertools;
use series::Error;
use wfa_kernel::bits::{BitMatrix, BitRow, set_of};
use wfa_kernel::{Lists, StateId};

use super::columns::Columns;
use super::nfa::{Nfa, Transition, ends};
use super::simulation::{simulation, square_bytes};
use crate::budget::Budget;

/// Each word that a state accepts is accepted by all states of one of that state's sets.
pub(crate) struct Futures {
    pub(crate) sets: BitMatrix,
    /// The numbers of each state's sets, all of which contain it.
    pub(crate) least: Lists<u32, StateId>,
}

impl Futures {
    /// All there is to know, if the prime columns can be listed in `allowed` steps.
    pub(crate) fn exact(
        nfa: &Nfa,
        allowed: usize,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Error> {
        let mut columns = Columns::new(nfa, usize::MAX);
        columns.explore(nfa, allowed, budget)?;
        Ok(columns.is_complete().then(|| Self::from_columns(columns)))
    }

    /// `columns` must be complete.
    pub(crate) fn from_columns(columns: Columns) -> Self {
        Self {
            least: columns.least(),
            sets: columns.sets,
        }
    }

    pub(crate) fn simulated(nfa: &Nfa, budget: &mut Budget) -> Result<Self, Error> {
        simulation(nfa, budget).map(Self::from_order)
    }

    /// From a preorder: for each state, some that accept all that it does.
    pub(crate) fn from_order(above: BitMatrix) -> Self {
        let states = above.height();
        Self {
            sets: above,
            least: Lists::group(states, StateId::up_to(states).zip(0..)),
        }
    }

    fn sets_of(&self, state: usize) -> impl Iterator<Item = usize> {
        self.least[StateId::new(state)]
            .iter()
            .map(|&set| set as usize)
    }

    /// Whether `others` together accept all that `state` does.
    fn is_covered(&self, state: usize, others: &[u64]) -> bool {
        self.sets_of(state).all(|set| self.sets[set].meets(others))
    }

    /// Drops from `states`, in order, each one whose future the rest cover.
    fn thin(&self, states: &mut Vec<usize>) {
        if states.len() > 1 {
            let mut rest = set_of(self.sets.width(), states.iter().copied());
            states.retain(|&state| {
                rest.flip(state);
                let needed = !self.is_covered(state, &rest);
                if needed {
                    rest.put(state);
                }
                needed
            });
        }
    }

    /// The automaton without the states whose future is a union of others, and without needless
    /// transitions.
    pub(crate) fn prune(
        &self,
        nfa: &Nfa,
        random: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Pruned, Error> {
        let states = nfa.len();
        budget.reserve(square_bytes(states))?;
        let above = (0..states).map(|state| self.sets.intersection_of(self.sets_of(state)));
        let mut below = BitMatrix::from_rows(states, above).transposed();
        let mut kept = set_of(states, 0..states);
        for state in 0..states {
            budget.spend(self.least[StateId::new(state)].len() * kept.len())?;
            kept.flip(state);
            below[state].intersect(&kept);
            if !self.is_covered(state, &below[state]) {
                kept.put(state);
            }
        }
        let mut rank = (0..states).collect_vec();
        random.shuffle(&mut rank);
        let mut rewrite = |targets: &mut dyn Iterator<Item = usize>| {
            let mut chosen = Vec::new();
            for target in targets {
                if kept.has(target) {
                    chosen.push(target);
                } else {
                    chosen.extend(below[target].members().filter(|&state| kept.has(state)));
                }
            }
            chosen.sort_unstable_by_key(|&state| rank[state]);
            chosen.dedup();
            budget.spend(64 + chosen.len() * (16 + kept.len()))?;
            self.thin(&mut chosen);
            Ok::<_, Error>(chosen)
        };
        let mut arcs = Vec::new();
        for state in kept.members().map(StateId::new) {
            for edges in nfa.exits(state) {
                arcs.extend(
                    rewrite(&mut ends(edges))?
                        .into_iter()
                        .map(|target| (state, edges[0].class, StateId::new(target))),
                );
            }
        }
        Ok(Pruned {
            arcs,
            initial: rewrite(&mut nfa.initial.members())?,
            kept,
        })
    }
}

/// Other transitions for some states of an automaton, which keep their numbers and their futures.
pub(crate) struct Pruned {
    pub(crate) kept: Vec<u64>,
    pub(crate) arcs: Vec<Transition>,
    pub(crate) initial: Vec<usize>,
}

impl Pruned {
    pub(crate) fn build(self, nfa: &Nfa) -> Nfa {
        Nfa::new(nfa.len(), self.arcs, self.initial, nfa.finals.members()).trim()
    }
}
