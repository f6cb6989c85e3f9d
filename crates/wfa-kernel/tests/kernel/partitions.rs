//! The partition of a deterministic table.

use std::collections::{HashMap, HashSet};

use itertools::Itertools;
use testkit::check;
use wfa_kernel::{ClassId, Code, Edge, Graph, Partition, StateId};

use crate::meter;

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
        assert_eq!(partition.keeps(&graph, None), trim == graph);
        let (complete, members) = partition.quotient(&graph, Some(2), &mut meter()).unwrap();
        assert_eq!(complete.items().len(), 2 * complete.len());
        assert!(complete.len() <= live.len() + 1);
        assert!(complete == graph || !partition.keeps(&graph, Some(2)));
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

/// The number of futures other than zero that state 0 reaches, by Moore's method as the textbook
/// has it, on the table made complete with a dead state.
fn textbook_count(graph: &Graph, outputs: &[Code], classes: usize) -> usize {
    let dead = graph.len();
    let mut blocks = outputs.iter().map(|code| code.index()).collect_vec();
    blocks.push(0);
    loop {
        let mut numbers = HashMap::new();
        let mut refined = Vec::new();
        for state in graph.ids().chain([StateId::NONE]) {
            let successors = ClassId::up_to(classes).map(|class| graph.next(state, class));
            let states = [state].into_iter().chain(successors);
            let signature = states.map(|state| blocks[state.index().min(dead)]);
            let unused = numbers.len();
            refined.push(*numbers.entry(signature.collect_vec()).or_insert(unused));
        }
        if numbers.len() == blocks.iter().unique().count() {
            let reached = graph.reachable([StateId::START]);
            let found = (0..dead).filter(|&state| reached[state] && blocks[state] != blocks[dead]);
            return found.map(|state| blocks[state]).unique().count();
        }
        blocks = refined;
    }
}

#[test]
fn futures_that_show_late_are_told_apart_as_by_moores_method() {
    // Each table is two copies of a long cycle with few final states, so hashing gives up while
    // many live states still look dead. Other edges jump within a copy or across.
    let mut merged = 0;
    check(60, |source| {
        let length = 100 + source.below(150);
        let classes = source.pick(&[1, 2, 3, 12]);
        let jumps = source.pick(&[0, 2, 20]);
        let mut rows = Vec::new();
        for state in 0..length {
            let mut row = vec![(ClassId::new(0), (state + 1) % length)];
            for class in ClassId::up_to(classes).skip(1) {
                if source.chance(jumps) {
                    row.push((class, source.below(length)));
                }
            }
            rows.push(row);
        }
        let mut graph = Graph::default();
        for row in rows.iter().chain(&rows) {
            graph.push_list(row.iter().map(|&(class, target)| Edge {
                class,
                target: StateId::new(target + length * source.below(2)),
            }));
        }
        let mut outputs = vec![Code::ZERO; length];
        for _ in 0..source.below(4) {
            outputs[source.below(length)] = Code::new(1 + source.below(2));
        }
        let outputs = outputs.repeat(2);

        let partition = Partition::new(&graph, &outputs, &mut meter()).unwrap();
        let (trim, _) = partition.quotient(&graph, None, &mut meter()).unwrap();
        assert_eq!(trim.len(), textbook_count(&graph, &outputs, classes));
        merged += usize::from(trim.len() > 50);
    });
    assert!(merged > 30);
}
