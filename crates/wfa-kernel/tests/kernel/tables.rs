//! The subset construction and the partition of a deterministic table.

use std::collections::{BTreeSet, HashSet};

use itertools::Itertools;
use testkit::check;
use wfa_kernel::{
    ClassId, Code, Edge, Graph, Limit, Limits, Meter, Partition, StateId, Stopped, Subsets, explore,
};

use crate::{meter, random_graph};

#[test]
fn each_word_leads_to_the_set_of_the_states_that_it_reaches() {
    check(20, |source| {
        // The states fill more than two blocks.
        let nfa = random_graph(source, 70, 1);
        let is_final = |state: &StateId| state.index() % 3 != 1;
        let initial = [StateId::new(3), StateId::new(40)];
        let mut finals_of_sets = Vec::new();
        let subsets = Subsets::new(&nfa, nfa.ids().filter(is_final));
        let explored = subsets.explore(initial, &mut meter(), |finals| {
            finals_of_sets.push(finals.collect_vec());
            Code::ZERO
        });
        let (dfa, _) = explored.unwrap();
        for _ in 0..50 {
            let mut set = BTreeSet::from(initial);
            let mut state = StateId::START;
            while state != StateId::NONE && source.chance(90) {
                assert_eq!(
                    finals_of_sets[state],
                    set.iter().copied().filter(is_final).collect_vec()
                );
                let class = ClassId::new(source.below(3));
                let edges = set.iter().flat_map(|&member| &nfa[member]);
                set = edges
                    .filter(|edge| edge.class == class)
                    .map(|edge| edge.target)
                    .collect();
                state = dfa.next(state, class);
                assert_eq!(state == StateId::NONE, set.is_empty());
            }
        }
    });
}

/// The output of each word of up to `length` letters on two classes, from `state`.
fn future(graph: &Graph, outputs: &[Code], state: StateId, length: usize) -> Vec<Code> {
    let mut values = vec![outputs.get(state.index()).copied().unwrap_or(Code::ZERO)];
    if length > 0 {
        for class in ClassId::up_to(2) {
            values.extend(future(graph, outputs, graph.next(state, class), length - 1));
        }
    }
    values
}

#[test]
fn the_quotient_has_one_state_for_each_future() {
    check(200, |source| {
        let states = 1 + source.below(7);
        let is_acyclic = source.chance(30);
        let mut graph = Graph::default();
        for state in 0..states {
            for class in ClassId::up_to(2) {
                let target = source.below(states + 1);
                if target < states && (!is_acyclic || target > state) {
                    graph.push(Edge {
                        class,
                        target: StateId::new(target),
                    });
                }
            }
            graph.close();
        }
        let outputs = (0..states)
            .map(|_| Code::new(source.pick(&[0, 0, 1, 2])))
            .collect_vec();
        let reached = graph.reachable([StateId::START]);
        let futures = graph
            .ids()
            .filter(|&state| reached[state])
            .map(|state| future(&graph, &outputs, state, states));
        let live: HashSet<_> = futures
            .filter(|future| future.iter().any(|&code| code != Code::ZERO))
            .collect();

        let partition = Partition::new(&graph, &outputs, &mut meter()).unwrap();
        let (trim, _) = partition.quotient(&graph, None, &mut meter()).unwrap();
        assert_eq!(trim.len(), live.len());
        let (complete, members) = partition.quotient(&graph, Some(2), &mut meter()).unwrap();
        assert_eq!(complete.items().len(), 2 * complete.len());
        assert!(complete.len() <= live.len() + 1);
        let merged = members
            .iter()
            .map(|&state| future(&graph, &outputs, state, 0)[0])
            .collect_vec();
        assert_eq!(
            future(&complete, &merged, StateId::START, states),
            future(&graph, &outputs, StateId::START, states)
        );
    });
}

#[test]
fn states_that_differ_only_far_ahead_stay_apart() {
    // Hashing sees only a few letters ahead, so on a long cycle Hopcroft's method must finish.
    let mut graph = Graph::default();
    for state in 0..600 {
        graph.push_list([Edge {
            class: ClassId::new(0),
            target: StateId::new((state + 1) % 600),
        }]);
    }
    let outputs = (0..600)
        .map(|state| Code::new(usize::from(state % 200 == 0)))
        .collect_vec();
    let partition = Partition::new(&graph, &outputs, &mut meter()).unwrap();
    assert_eq!(
        partition
            .quotient(&graph, None, &mut meter())
            .unwrap()
            .0
            .len(),
        200
    );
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
