//! The transitions of an automaton without their weights, and the textbook searches on them.

mod components;

use std::ops::Range;

use crate::{ClassId, Lists, StateId, WordTree};

/// A transition on a class of letters, without its source and weight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge {
    /// The class of letters.
    pub class: ClassId,
    /// The state that it leads to.
    pub target: StateId,
}

/// The edges of each state. In an automaton they are sorted, with no repeats.
///
/// Its methods are listed with those of [`Lists`].
///
/// ```
/// # use wfa_kernel::{ClassId, Edge, Graph, StateId};
/// let edge = Edge { class: ClassId::new(0), target: StateId::new(1) };
/// let graph = Graph::group(3, [(StateId::START, edge)].into_iter());
/// assert_eq!(graph.next(StateId::START, edge.class), edge.target);
/// assert_eq!(graph.reachable([StateId::START]), [true, true, false]);
/// ```
pub type Graph = Lists<Edge, StateId>;

impl Graph {
    /// Every edge with its source, in the order of [`items`](Self::items).
    pub fn edges(&self) -> impl Iterator<Item = (StateId, Edge)> + Clone {
        let rows = self.iter().zip(StateId::all());
        rows.flat_map(|(edges, source)| edges.iter().map(move |&edge| (source, edge)))
    }

    /// One more than the last class that has an edge.
    pub fn class_count(&self) -> usize {
        let ends = self.items().iter().map(|edge| edge.class.index() + 1);
        ends.max().unwrap_or(0)
    }

    /// The classes on which some of `states` have an edge, in order.
    pub fn classes_leaving(&self, states: impl IntoIterator<Item = StateId>) -> Vec<ClassId> {
        let mut classes = Vec::new();
        for state in states {
            classes.extend(self[state].iter().map(|edge| edge.class));
        }
        classes.sort_unstable();
        classes.dedup();
        classes
    }

    /// Where the edges of `state` on `class` lie among [`items`](Self::items). The edges must be
    /// sorted by class.
    #[inline]
    pub fn range_on(&self, state: StateId, class: ClassId) -> Range<usize> {
        let edges = &self[state];
        let earlier = edges.partition_point(|edge| edge.class < class);
        let on_class = edges[earlier..]
            .iter()
            .take_while(|edge| edge.class == class);
        let start = self.range(state).start + earlier;
        start..start + on_class.count()
    }

    /// The target of `state` on `class` in a deterministic graph. [`StateId::NONE`] is the dead
    /// state, as an argument and as a result.
    #[inline]
    pub fn next(&self, state: StateId, class: ClassId) -> StateId {
        if state == StateId::NONE {
            return StateId::NONE;
        }
        let edges = &self[state];
        // In a complete table, each class has the place of its own number.
        if let Some(edge) = edges.get(class.index())
            && edge.class == class
        {
            return edge.target;
        }
        match edges.binary_search_by_key(&class, |edge| edge.class) {
            Ok(at) => edges[at].target,
            Err(_) => StateId::NONE,
        }
    }

    /// The graph with every edge turned round. Each state's edges are sorted by target only.
    #[must_use]
    pub fn reversed(&self) -> Self {
        let turned = self.edges().map(|(source, edge)| {
            (
                edge.target,
                Edge {
                    target: source,
                    ..edge
                },
            )
        });
        Self::group(self.len(), turned)
    }

    /// For each state, whether a path leads to it from `seeds`.
    pub fn reachable(&self, seeds: impl IntoIterator<Item = StateId>) -> Vec<bool> {
        let mut seen = vec![false; self.len()];
        let mut queue = Vec::new();
        for seed in seeds {
            if !seen[seed] {
                seen[seed] = true;
                queue.push(seed);
            }
        }
        // The search is breadth first, so that the processor can fetch the edges of the next
        // states while it waits for these.
        let mut done = 0;
        while let Some(&state) = queue.get(done) {
            done += 1;
            for edge in &self[state] {
                if !seen[edge.target] {
                    seen[edge.target] = true;
                    queue.push(edge.target);
                }
            }
        }
        seen
    }

    /// The classes on a shortest path from one of `seeds` to a state that `is_goal` accepts.
    pub fn shortest_word(
        &self,
        seeds: impl IntoIterator<Item = StateId>,
        mut is_goal: impl FnMut(StateId) -> bool,
    ) -> Option<Vec<ClassId>> {
        let mut seen = vec![false; self.len()];
        let mut words = WordTree::default();
        let mut queue = Vec::new();
        for seed in seeds {
            seen[seed] = true;
            queue.push((seed, WordTree::ROOT));
        }
        let mut done = 0;
        while let Some(&(state, word)) = queue.get(done) {
            done += 1;
            if is_goal(state) {
                return Some(words.word(word));
            }
            for edge in &self[state] {
                if !seen[edge.target] {
                    seen[edge.target] = true;
                    queue.push((edge.target, words.push(word, edge.class)));
                }
            }
        }
        None
    }

    /// The states with every edge leading to a later one, by Kahn's method, or `None` if there is
    /// a cycle.
    pub fn topological_order(&self) -> Option<Vec<StateId>> {
        // Tries and lattices usually come in this order already.
        if self.edges().all(|(source, edge)| source < edge.target) {
            return Some(self.ids().collect());
        }
        let mut unmet_edges = vec![0_u32; self.len()];
        for (state, edges) in self.ids().zip(self.iter()) {
            for edge in edges {
                // Most graphs with a cycle soon show a loop.
                if edge.target == state {
                    return None;
                }
                unmet_edges[edge.target] += 1;
            }
        }
        let mut order: Vec<StateId> = self
            .ids()
            .filter(|&state| unmet_edges[state] == 0)
            .collect();
        let mut done = 0;
        while let Some(&state) = order.get(done) {
            done += 1;
            for edge in &self[state] {
                unmet_edges[edge.target] -= 1;
                if unmet_edges[edge.target] == 0 {
                    order.push(edge.target);
                }
            }
        }
        (order.len() == self.len()).then_some(order)
    }

    /// The strongly connected components, in linear time. No edge leads to a later one.
    pub fn components(&self) -> Lists<StateId> {
        components::tarjan(self.len(), |state| {
            self[state].iter().map(|edge| edge.target)
        })
    }
}
