use itertools::{Itertools, iproduct};
use testkit::check;
use wfa_kernel::{ClassId, Edge, Graph, StateId, lassos, mix};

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

/// The class of an edge serves as its weight.
#[test]
fn lassos_are_balanced_only_if_all_cycles_are() {
    let mut unbalanced = 0;
    for seed in 0..400 {
        let roll = |turn: u64, count: u64| (mix(mix(seed, 1), turn) % count) as usize;
        let edges = (0..7).map(|at| {
            let target = StateId::new(roll(3 * at, 5));
            let class = ClassId::new(usize::from(roll(3 * at + 1, 4) == 0));
            (StateId::new(roll(3 * at + 2, 5)), Edge { class, target })
        });
        let graph = Graph::group(5, edges);
        let follow = |from: StateId, path: &[usize]| {
            path.iter().fold(from, |state, at| {
                assert!(graph.range(state).contains(at));
                graph.items()[*at].target
            })
        };
        let mut has_weight = false;
        for lasso in lassos(&graph, &[StateId::START]) {
            assert_eq!(follow(StateId::START, &lasso.stem), lasso.root);
            assert_eq!(follow(lasso.root, &lasso.cycle), lasso.root);
            has_weight |= lasso
                .cycle
                .iter()
                .any(|&at| graph.items()[at].class.index() == 1);
        }
        let reached = graph.reachable([StateId::START]);
        let expected = graph.edges().any(|(source, edge)| {
            edge.class.index() == 1 && reached[source] && graph.reachable([edge.target])[source]
        });
        assert_eq!(has_weight, expected);
        unbalanced += usize::from(expected);
    }
    assert!((50..350).contains(&unbalanced));
}
