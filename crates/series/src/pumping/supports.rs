//! The sets of states that words lead to, whatever their weights.

use hashbrown::HashMap;
use itertools::Itertools;
use semiring_core::Semiring;
use wfa_kernel::{Budget, ClassId, Edge, Graph, Palette, StateId};

use super::Word;
use crate::Wfa;

/// A set of states, in order.
pub(super) type Support = Vec<StateId>;

pub(super) fn initial_support<S: Semiring>(automaton: &Wfa<S>) -> Support {
    automaton.initial_states().map(|(state, _)| state).collect()
}

/// The states that `word` leads to from each of the `supports`.
pub(super) fn after<const N: usize>(
    graph: &Graph,
    supports: &[Support; N],
    word: &[ClassId],
    budget: &mut Budget,
) -> Option<[Support; N]> {
    let mut supports = supports.clone();
    for &class in word {
        for support in &mut supports {
            let edges = support
                .iter()
                .flat_map(|&state| &graph.items()[graph.range_on(state, class)]);
            let mut targets = edges.map(|edge| edge.target).collect_vec();
            budget.spend(1 + support.len() + targets.len())?;
            targets.sort_unstable();
            targets.dedup();
            *support = targets;
        }
    }
    Some(supports)
}

/// Repeats `word` until the supports come back. Returns how often it was read before they first
/// came, how often until they came again, and those supports.
pub(super) fn settle<const N: usize>(
    graph: &Graph,
    mut supports: [Support; N],
    word: &[ClassId],
    budget: &mut Budget,
) -> Option<(usize, usize, [Support; N])> {
    let mut seen = HashMap::new();
    loop {
        let count = seen.len();
        if let Some(first) = seen.insert(supports.clone(), count) {
            return Some((first, count - first, supports));
        }
        supports = after(graph, &supports, word, budget)?;
    }
}

/// The subset construction on several supports at once, as far as a budget goes. The last support
/// must include the others.
pub(super) struct SupportGraph<const N: usize> {
    /// The start is state 0. A state that was not expanded has no edges.
    pub(super) graph: Graph,
    supports: Palette<[Support; N], StateId>,
}

impl<const N: usize> SupportGraph<N> {
    /// Explores breadth first, and stops early at supports that `is_goal` accepts.
    pub(super) fn explore(
        automaton: &Graph,
        start: &[Support; N],
        is_goal: impl Fn(&[Support; N]) -> bool,
        budget: &mut Budget,
    ) -> Self {
        let mut supports = Palette::from_iter([start.clone()]);
        let mut graph = Graph::default();
        'search: while let Some(current) = supports.values().get(graph.len()).cloned() {
            if is_goal(&current) {
                break;
            }
            for class in automaton.classes_leaving(current[N - 1].iter().copied()) {
                let Some(next) = after(automaton, &current, &[class], budget) else {
                    break 'search;
                };
                let target = supports.intern(next);
                graph.push(Edge { class, target });
            }
            graph.close();
        }
        while graph.len() < supports.values().len() {
            graph.close();
        }
        Self { graph, supports }
    }
}

/// A shortest way from each state to a final one.
pub(super) struct Exits(Vec<Option<Edge>>);

impl Exits {
    pub(super) fn new<S: Semiring>(automaton: &Wfa<S>) -> Self {
        let entering = automaton.graph.reversed();
        let mut exits = vec![None; entering.len()];
        let mut queue = automaton.outputs.states().collect_vec();
        let mut done = 0;
        while let Some(&target) = queue.get(done) {
            done += 1;
            for edge in &entering[target] {
                let source = edge.target;
                if exits[source].is_none() && !automaton.outputs.is_final(source) {
                    exits[source] = Some(Edge { target, ..*edge });
                    queue.push(source);
                }
            }
        }
        Self(exits)
    }

    /// A shortest word that has a path from `state` to a final state, if the automaton is trim.
    pub(super) fn word(&self, state: StateId) -> Word {
        let edges = std::iter::successors(self.0[state], |edge| self.0[edge.target]);
        edges.map(|edge| edge.class).collect()
    }
}

/// A word that the trim `automaton` accepts from some state of `many` and from none of its part
/// `few`.
pub(super) fn separating_word<S: Semiring>(
    automaton: &Wfa<S>,
    exits: &Exits,
    [few, many]: [&Support; 2],
    budget: &mut Budget,
) -> Option<Word> {
    if few == many {
        return None;
    }
    let accepts = |support: &Support| support.iter().any(|&q| automaton.outputs.is_final(q));
    let is_goal = |[few, many]: &[Support; 2]| few.is_empty() || (accepts(many) && !accepts(few));
    let start = [few.clone(), many.clone()];
    let pairs = SupportGraph::explore(&automaton.graph, &start, is_goal, budget);
    let goal = pairs.supports.values().iter().position(is_goal)?;
    let goal = StateId::new(goal);
    let mut word = pairs
        .graph
        .shortest_word([StateId::START], |pair| pair == goal)?;
    let [_, many] = &pairs.supports[goal];
    if !accepts(many) {
        word.extend(exits.word(many[0]));
    }
    Some(word)
}
