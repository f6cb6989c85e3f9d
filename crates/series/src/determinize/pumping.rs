//! Proofs that a series of costs takes infinitely many values.

use hashbrown::HashMap;
use itertools::Itertools;
use semiring_core::Semiring;
use wfa_kernel::{ClassId, Edge, Graph, Meter, StateId};

use crate::{Error, Wfa};

/// How many parts of a word are tried. A proof is a courtesy: without one, a limit ends the search.
const ATTEMPTS: usize = 16;

/// Fails with [`Error::Infinite`] if repeating some part of `word`, which must be accepted, keeps
/// it accepted and lowers its weight without bound.
pub(super) fn refute<S: Semiring>(
    automaton: &Wfa<S>,
    word: &[ClassId],
    meter: &mut Meter,
) -> Result<(), Error> {
    let mut supports = vec![automaton.initial.iter().map(|entry| entry.0).collect_vec()];
    let (mut last_seen, mut attempts) = (HashMap::new(), 0);
    for end in 0..=word.len() {
        meter.tick()?;
        if let Some(start) = last_seen.insert(supports[end].clone(), end) {
            if sinks(
                automaton,
                &supports[start..end],
                &word[start..end],
                &word[end..],
            ) {
                let spell = |part: &[ClassId]| {
                    automaton.alphabet().spell(
                        &part
                            .iter()
                            .map(|&c| automaton.classes.first(c))
                            .collect_vec(),
                    )
                };
                let [u, v, w] = [&word[..start], &word[start..end], &word[end..]].map(spell);
                let reason = format!(
                    "the words u vᵏ w take ever new weights, for u = {u:?}, v = {v:?} and w = {w:?}"
                );
                return Err(Error::infinite(
                    "the minimal deterministic automaton",
                    reason,
                ));
            }
            attempts += 1;
        }
        let Some(&class) = word.get(end).filter(|_| attempts < ATTEMPTS) else {
            break;
        };
        supports.push(
            supports[end]
                .iter()
                .flat_map(|&state| targets(automaton, state, class))
                .sorted()
                .dedup()
                .collect(),
        );
    }
    Ok(())
}

fn targets<S: Semiring>(
    automaton: &Wfa<S>,
    state: StateId,
    class: ClassId,
) -> impl Iterator<Item = StateId> {
    automaton.graph.items()[automaton.graph.range_on(state, class)]
        .iter()
        .map(|edge| edge.target)
}

/// Whether every cycle costs something, among the paths that read `cycle` many times and then
/// accept `suffix`. `supports` has the states reached before each letter of `cycle`.
fn sinks<S: Semiring>(
    automaton: &Wfa<S>,
    supports: &[Vec<StateId>],
    cycle: &[ClassId],
    suffix: &[ClassId],
) -> bool {
    let nodes = supports
        .iter()
        .enumerate()
        .flat_map(|(at, states)| states.iter().map(move |&state| (at, state)));
    let numbers: HashMap<(usize, StateId), StateId> = nodes.clone().zip(StateId::all()).collect();
    let (mut all, mut free) = (Graph::default(), Vec::new());
    for ((at, state), node) in nodes.zip(StateId::all()) {
        for (_, target, weight) in automaton.arcs(state).filter(|arc| arc.0 == cycle[at]) {
            let edge = Edge {
                class: ClassId::default(),
                target: numbers[&((at + 1) % cycle.len(), target)],
            };
            all.push(edge);
            free.extend(automaton.semiring.is_one(weight).then_some((node, edge)));
        }
        all.close();
    }
    let backwards = automaton.graph.reversed();
    let accepting = suffix.iter().rev().fold(
        automaton.outputs.states().collect_vec(),
        |states, &class| {
            let edges = states
                .iter()
                .flat_map(|&state| &backwards[state])
                .filter(|edge| edge.class == class);
            edges.map(|edge| edge.target).sorted().dedup().collect()
        },
    );
    let useful = all.reversed().reachable(
        accepting
            .iter()
            .filter_map(|&state| numbers.get(&(0, state)).copied()),
    );
    let free = free.iter().copied().filter(|(_, edge)| useful[edge.target]);
    Graph::group(all.len(), free).topological_order().is_some()
}
