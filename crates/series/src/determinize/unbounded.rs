//! Proofs that a series of costs takes infinitely many values, by pumping an accepted word.
//!
//! The *support* after a prefix is the set of states that it leads to. If the supports after `u`
//! and `uv` are equal and `uvw` is accepted, then so is every word `u vᵏ w`. Their paths on `vᵏ`
//! lie in the product of the automaton with a cycle that spells `v`. No weight is above one, so if
//! every useful cycle of that product costs something, the cost of `u vᵏ w` grows without bound. A
//! DWA has finitely many weights, so the series then has none.

use hashbrown::HashMap;
use itertools::Itertools;
use semiring_core::Semiring;
use wfa_kernel::{ClassId, Edge, Graph, Meter, StateId};

use super::refutation::infinitely_many_weights;
use crate::{Error, Wfa};

/// How many parts of a word are tried. Each attempt walks the whole automaton, and a proof only
/// improves the error: without one, a limit ends the search.
const MAX_ATTEMPTS: usize = 16;

/// Fails with [`Error::Infinite`] if repeating some part of `word`, which must be accepted, keeps
/// it accepted and lowers its weight without bound.
pub(super) fn refute<S: Semiring>(
    automaton: &Wfa<S>,
    word: &[ClassId],
    meter: &mut Meter,
) -> Result<(), Error> {
    let mut supports = vec![
        automaton
            .initial_states()
            .map(|(state, _)| state)
            .collect_vec(),
    ];
    let mut last_seen = HashMap::new();
    let mut attempts = 0;
    for end in 0..=word.len() {
        meter.tick()?;
        if let Some(start) = last_seen.insert(supports[end].clone(), end) {
            let prefix = &word[..start];
            let cycle = &word[start..end];
            let suffix = &word[end..];
            if every_cycle_costs(automaton, &supports[start..end], cycle, suffix) {
                return Err(infinitely_many_weights(automaton, [prefix, cycle, suffix]));
            }
            attempts += 1;
        }
        if end == word.len() || attempts == MAX_ATTEMPTS {
            break;
        }
        supports.push(successors(&automaton.graph, &supports[end], word[end]));
    }
    Ok(())
}

/// The states that `class` leads to from `states`, in order.
fn successors(graph: &Graph, states: &[StateId], class: ClassId) -> Vec<StateId> {
    let edges = states
        .iter()
        .flat_map(|&state| &graph.items()[graph.range_on(state, class)]);
    edges.map(|edge| edge.target).sorted().dedup().collect()
}

/// The states from which some path accepts `word`.
fn states_accepting<S: Semiring>(automaton: &Wfa<S>, word: &[ClassId]) -> Vec<StateId> {
    let mut reversed = automaton.graph.reversed();
    for state in reversed.ids() {
        reversed[state].sort_unstable();
    }
    let mut states = automaton.outputs.states().collect_vec();
    for &class in word.iter().rev() {
        states = successors(&reversed, &states, class);
    }
    states
}

/// Whether every cycle costs something, among the paths that read `cycle` many times and then
/// accept `suffix`. `supports` has the states reached before each letter of `cycle`.
fn every_cycle_costs<S: Semiring>(
    automaton: &Wfa<S>,
    supports: &[Vec<StateId>],
    cycle: &[ClassId],
    suffix: &[ClassId],
) -> bool {
    debug_assert_eq!(supports.len(), cycle.len(), "each letter has a support");
    // A node of the product is a position in `cycle` and a state of the support there.
    let nodes = supports
        .iter()
        .enumerate()
        .flat_map(|(position, states)| states.iter().map(move |&state| (position, state)));
    let numbers: HashMap<(usize, StateId), StateId> = nodes.clone().zip(StateId::all()).collect();

    let mut product = Graph::default();
    let mut free_edges = Vec::new();
    for (node, (position, state)) in StateId::all().zip(nodes) {
        let next_position = (position + 1) % cycle.len();
        for (class, target, weight) in automaton.arcs(state) {
            if class != cycle[position] {
                continue;
            }
            let target = numbers[&(next_position, target)];
            let edge = Edge { class, target };
            product.push(edge);
            if automaton.semiring.is_one(weight) {
                free_edges.push((node, edge));
            }
        }
        product.close();
    }

    let exits = states_accepting(automaton, suffix)
        .into_iter()
        .filter_map(|state| numbers.get(&(0, state)).copied());
    let is_useful = product.reversed().reachable(exits);
    free_edges.retain(|(_, edge)| is_useful[edge.target]);
    let free = Graph::group(product.len(), free_edges.iter().copied());
    free.topological_order().is_some()
}
