//! Exploration, and the subset construction.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use itertools::Itertools;
use testkit::{Source, check};
use wfa_kernel::{
    ClassId, Code, Edge, Graph, Limit, Limits, Meter, StateId, Stopped, Subsets, explore,
};

use crate::meter;

/// The textbook construction, breadth first from state 0, unless it has more than `most` sets.
fn textbook_subsets(nfa: &Graph, most: usize) -> Option<(Graph, Vec<BTreeSet<StateId>>)> {
    let mut sets = vec![BTreeSet::from([StateId::START])];
    let mut numbers = HashMap::from([(sets[0].clone(), StateId::START)]);
    let mut dfa = Graph::default();
    while dfa.len() < sets.len() {
        let mut successors: BTreeMap<ClassId, BTreeSet<StateId>> = BTreeMap::new();
        for edge in sets[dfa.len()].iter().flat_map(|&state| &nfa[state]) {
            successors
                .entry(edge.class)
                .or_default()
                .insert(edge.target);
        }
        for (class, set) in successors {
            let target = *numbers.entry(set.clone()).or_insert_with(|| {
                sets.push(set);
                StateId::new(sets.len() - 1)
            });
            dfa.push(Edge { class, target });
        }
        dfa.close();
        if sets.len() > most {
            return None;
        }
    }
    Some((dfa, sets))
}

/// A random graph on a few `active` states, which lie `spacing` apart among states that nothing
/// reaches. Those have edges too, so that there are slots that no set enters.
fn scattered_graph(source: &mut Source, active: usize, spacing: usize, classes: usize) -> Graph {
    let states = active * spacing;
    let mut graph = Graph::default();
    for state in 0..states {
        let mut edges = BTreeSet::new();
        for class in ClassId::up_to(classes) {
            for _ in 0..source.pick(&[0, 1, 1, 2, 2, 2]) {
                let target = match state % spacing {
                    0 => source.below(active) * spacing,
                    _ => source.below(states),
                };
                let target = StateId::new(target);
                edges.insert(Edge { class, target });
            }
        }
        graph.push_list(edges);
    }
    graph
}

#[test]
fn the_subsets_are_those_of_the_textbook_on_one_thread_and_on_two() {
    let pools = [1, 2].map(|threads| {
        let builder = rayon::ThreadPoolBuilder::new().num_threads(threads);
        builder.build().unwrap()
    });
    // The shapes take a table of bytes, a scan of the slots, marks, and rounds on two threads.
    for (active, spacing, classes) in [(17, 2, 4), (12, 40, 5), (11, 900, 3), (11, 300, 40)] {
        let mut most_sets = 0;
        check(3, |source| {
            let nfa = scattered_graph(source, active, spacing, classes);
            let Some((expected, sets)) = textbook_subsets(&nfa, 10_000) else {
                return;
            };
            most_sets = most_sets.max(sets.len());
            let is_final = |state: &StateId| state.index() % 7 != 1;
            for pool in &pools {
                let mut shown = Vec::new();
                let explored = pool.install(|| {
                    let subsets = Subsets::new(&nfa, nfa.ids().filter(is_final));
                    subsets.explore([StateId::START], &mut meter(), |finals| {
                        shown.push(finals.collect_vec());
                        Code::ZERO
                    })
                });
                assert!(explored.unwrap().0 == expected);
                let finals_of =
                    |set: &BTreeSet<_>| set.iter().copied().filter(is_final).collect_vec();
                assert!(shown == sets.iter().map(finals_of).collect_vec());

                let limits = Limits::default().with_states(sets.len() - 1);
                let stopped = pool.install(|| {
                    let meter = &mut Meter::new(&limits, "testing");
                    Subsets::new(&nfa, []).explore([StateId::START], meter, |_| Code::ZERO)
                });
                assert_eq!(stopped.unwrap_err().limit, Limit::States(sets.len() - 1));
            }
        });
        let least = if spacing == 900 { 50 } else { 600 };
        assert!(most_sets > least, "{most_sets} sets of {active} states");
    }
}

#[test]
fn an_endless_exploration_stops_at_the_limit() {
    let mut meter = Meter::new(&Limits::default().with_states(50), "counting");
    let result = explore::<Stopped>(&[0], &mut meter, |key, successors| {
        successors.push(key[0] + 1);
        successors.close(ClassId::new(0));
        Ok(0)
    });
    assert_eq!(result.unwrap_err().limit, Limit::States(50));
}
