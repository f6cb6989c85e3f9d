use itertools::{Itertools, iproduct};
use testkit::check;
use wfa_kernel::{Graph, StateId};

use crate::random_graph;

/// The length of a shortest path with at least one edge between each two states, by Floyd's method.
fn distances(graph: &Graph) -> Vec<Vec<Option<usize>>> {
    let mut table = vec![vec![None; graph.len()]; graph.len()];
    for (source, edge) in graph.edges() {
        table[source][edge.target] = Some(1);
    }
    for (via, p, q) in iproduct!(graph.ids(), graph.ids(), graph.ids()) {
        if let (Some(a), Some(b)) = (table[p][via], table[via][q]) {
            table[p][q] = Some(table[p][q].unwrap_or(usize::MAX).min(a + b));
        }
    }
    table
}

#[test]
fn searches_agree_with_the_table_of_distances() {
    check(300, |source| {
        let states = 1 + source.below(8);
        let graph = random_graph(source, states, 6);
        let distances = distances(&graph);
        let distance = |p: StateId, q: StateId| if p == q { Some(0) } else { distances[p][q] };

        let components = graph.components();
        let component_of = |state| {
            components
                .iter()
                .position(|members| members.contains(&state))
                .unwrap()
        };
        for (p, q) in iproduct!(graph.ids(), graph.ids()) {
            let is_reached = distance(p, q).is_some();
            assert_eq!(graph.reachable([p])[q], is_reached);
            assert_eq!(graph.reversed().reachable([q])[p], is_reached);
            assert_eq!(
                component_of(p) == component_of(q),
                is_reached && distance(q, p).is_some()
            );
            assert!(!is_reached || component_of(q) <= component_of(p));

            let word = graph.shortest_word([p], |state| state == q);
            assert_eq!(word.as_ref().map(Vec::len), distance(p, q));
            let mut reached = vec![p];
            for &class in word.iter().flatten() {
                let places = reached
                    .iter()
                    .flat_map(|&state| graph.range_on(state, class));
                reached = places.map(|at| graph.items()[at].target).collect();
            }
            assert_eq!(reached.contains(&q), is_reached);
        }

        let has_cycle = graph.ids().any(|state| distances[state][state].is_some());
        assert_eq!(graph.topological_order().is_none(), has_cycle);
        if let Some(order) = graph.topological_order() {
            assert!(order.iter().copied().sorted().eq(graph.ids()));
            assert!(
                order
                    .iter()
                    .tuple_combinations()
                    .all(|(&p, &q)| distance(q, p).is_none())
            );
        }
    });
}
