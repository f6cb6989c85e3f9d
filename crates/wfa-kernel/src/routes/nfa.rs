//! An automaton whose only weights are final ones, and its reversal.

use std::sync::Arc;

use itertools::Itertools;

use super::Table;
use crate::subsets::key_of;
use crate::{ClassId, Code, Edge, FinalStates, Graph, StateId, Subsets};

/// The sum of one or more weights. It must be idempotent, and give equal codes for equal sums.
pub type Sum<'a> = &'a (dyn Fn(&mut dyn Iterator<Item = Code>) -> Code + Sync);

/// A nondeterministic automaton. A word weighs the sum of the final weights that it reaches.
#[derive(Clone, Debug)]
pub struct Nfa {
    pub(super) graph: Arc<Graph>,
    pub(super) initial: Vec<StateId>,
    pub(super) finals: Vec<Code>,
    /// Whether some final weight is neither zero nor one.
    pub(super) is_weighted: bool,
}

impl Nfa {
    /// The automaton with these sorted edges, sorted initial states, and a final weight for each
    /// state. It must be trim, and have a state.
    pub fn new(graph: impl Into<Arc<Graph>>, initial: Vec<StateId>, finals: Vec<Code>) -> Self {
        let graph = graph.into();
        debug_assert_eq!(graph.len(), finals.len(), "each state has a final weight");
        debug_assert!(
            !initial.is_empty() && initial.is_sorted(),
            "a set of states starts"
        );
        let is_weighted = finals.iter().any(|&code| code > Code::ONE);
        Self {
            graph,
            initial,
            finals,
            is_weighted,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.graph.len()
    }

    pub(super) fn final_states(&self) -> impl Iterator<Item = StateId> {
        self.graph
            .ids()
            .filter(|&state| self.finals[state] != Code::ZERO)
    }

    /// The subset construction on this automaton, and the key of its first set.
    pub(super) fn subsets(&self) -> (Subsets, Vec<u64>) {
        let start = key_of(self.initial.iter().copied());
        (Subsets::new(&self.graph, self.final_states()), start)
    }

    /// The weight of a word that reaches these final states.
    #[inline]
    pub(super) fn output(&self, mut reached: FinalStates<'_>, sum: Sum<'_>) -> Code {
        match reached.next() {
            None => Code::ZERO,
            Some(_) if !self.is_weighted => Code::ONE,
            Some(first) => sum(&mut [first]
                .into_iter()
                .chain(reached)
                .map(|state| self.finals[state])),
        }
    }

    /// Whether this is the reversal of a deterministic automaton. Its subsets then all have
    /// different futures, and no route can do with fewer.
    pub(super) fn is_codeterministic(&self) -> bool {
        let has_distinct_classes =
            |edges: &[Edge]| edges.iter().map(|edge| edge.class).all_unique();
        self.final_states().count() == 1 && self.graph.reversed().iter().all(has_distinct_classes)
    }

    /// An unweighted automaton of the words read backwards, each after a *marker*: a new class that
    /// stands for a final weight that the word reaches. Its last state is the initial one.
    pub(super) fn marked_reversal(&self) -> Self {
        let first_marker = self.graph.class_count();
        let mut graph = self.graph.reversed();
        graph.push_list(self.final_states().map(|target| Edge {
            class: ClassId::new(first_marker + self.finals[target].index()),
            target,
        }));
        let mut finals = vec![Code::ZERO; graph.len()];
        for &state in &self.initial {
            finals[state] = Code::ONE;
        }
        Self::new(sorted(graph), vec![StateId::new(self.len())], finals)
    }

    /// An automaton of this series, from a trim table of its [marked
    /// reversal](Self::marked_reversal). The markers turn back into final weights.
    pub(super) fn reversal_of(&self, (table, outputs): &Table, sum: Sum<'_>) -> Self {
        let first_marker = self.graph.class_count();
        // Only the start reads markers, so no edge enters it, and it can be left out.
        let renumbered = |state: StateId| StateId::new(state.index() - 1);
        let mut finals = vec![Code::ZERO; table.len() - 1];
        for edge in &table[StateId::START] {
            let marked = Code::new(edge.class.index() - first_marker);
            let weight = &mut finals[renumbered(edge.target)];
            *weight = if *weight == Code::ZERO {
                marked
            } else {
                sum(&mut [*weight, marked].into_iter())
            };
        }
        let inner = table
            .edges()
            .filter(|&(source, _)| source != StateId::START);
        let turned = inner.map(|(source, edge)| {
            (
                renumbered(edge.target),
                Edge {
                    target: renumbered(source),
                    ..edge
                },
            )
        });
        let initial = table.ids().filter(|&state| outputs[state] != Code::ZERO);
        Self::new(
            sorted(Graph::group(finals.len(), turned)),
            initial.map(renumbered).collect(),
            finals,
        )
    }
}

fn sorted(mut graph: Graph) -> Graph {
    for state in graph.ids() {
        graph[state].sort_unstable();
    }
    graph
}
