//! Each loop of the kernel against its definition, evaluated by brute force.

mod arithmetic;
mod bits;
mod concepts;
mod graphs;
mod interning;
mod partitions;
mod routes;
mod simulation;
mod subsets;

use testkit::Source;
use wfa_kernel::{ClassId, Edge, Graph, Limits, Meter, StateId};

fn meter() -> Meter {
    Meter::new(&Limits::default(), "testing")
}

/// A graph on three classes, with each possible edge there in `percent` of the cases.
fn random_graph(source: &mut Source, states: usize, percent: usize) -> Graph {
    let mut graph = Graph::default();
    for _ in 0..states {
        for class in ClassId::up_to(3) {
            for target in StateId::up_to(states) {
                if source.chance(percent) {
                    graph.push(Edge { class, target });
                }
            }
        }
        graph.close();
    }
    graph
}
