//! Cycles that stand for all cycles of a graph.
//!
//! Each strongly connected component gets a root, a tree of paths out of the root, and a tree of
//! paths back to it. Every edge of the component that is not in the first tree closes one cycle:
//! out to its source, along it, and back. If edges have weights in a commutative group and each of
//! these cycles weighs one, then so does every cycle.

use crate::{ClassId, Edge, Graph, StateId};

/// A path to a state, and a cycle from there. Each edge is given by its place among the graph's
/// [items](crate::Lists::items).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lasso {
    /// The state at which the stem ends, and the cycle starts and ends.
    pub root: StateId,
    /// A shortest path from a seed to the root.
    pub stem: Vec<usize>,
    /// The cycle, which is not empty. It may pass a state twice.
    pub cycle: Vec<usize>,
}

/// Lassos from `seeds` whose cycles generate all that the seeds reach, the nearest first.
///
/// It takes linear time, and then for each lasso the time of its length.
///
/// ```
/// # use wfa_kernel::{ClassId, Edge, Graph, StateId, lassos};
/// let edge = Edge { class: ClassId::new(0), target: StateId::new(1) };
/// let graph = Graph::group(2, [(StateId::START, edge), (edge.target, edge)].into_iter());
/// let lasso = lassos(&graph, &[StateId::START]).next().unwrap();
/// assert_eq!((lasso.stem, lasso.cycle), (vec![0], vec![1]));
/// ```
pub fn lassos<'a>(graph: &'a Graph, seeds: &[StateId]) -> impl Iterator<Item = Lasso> + use<'a> {
    let components = graph.components();
    let mut component_of = vec![0; graph.len()];
    for component in components.ids() {
        for &state in &components[component] {
            component_of[state] = component as usize;
        }
    }
    // In these two graphs, an edge has its place in `graph` for a class.
    let edges = graph.edges().zip(ClassId::all());
    let placed = edges.map(|((source, edge), class)| (source, Edge { class, ..edge }));
    let inner = placed
        .clone()
        .filter(|&(source, edge)| component_of[source] == component_of[edge.target]);
    let inner = Graph::group(graph.len(), inner);
    let stems = Forest::new(&Graph::group(graph.len(), placed), seeds);

    let mut has_root = vec![false; components.len()];
    let mut roots = stems.order.clone();
    roots.retain(|&state| !std::mem::replace(&mut has_root[component_of[state]], true));
    let outward = Forest::new(&inner, &roots);
    let homeward = Forest::new(&inner.reversed(), &roots);

    let mut closing = Vec::new();
    for &source in &stems.order {
        for edge in &inner[source] {
            let place = edge.class.index();
            if outward.parents[edge.target] != Some((source, place)) {
                closing.push((source, place));
            }
        }
    }
    closing.into_iter().map(move |(source, place)| {
        let (root, mut cycle) = outward.climb(source);
        cycle.reverse();
        cycle.push(place);
        cycle.extend(homeward.climb(graph.items()[place].target).1);
        let (_, mut stem) = stems.climb(root);
        stem.reverse();
        Lasso { root, stem, cycle }
    })
}

/// The trees of a breadth-first search, in a graph whose classes are places.
struct Forest {
    /// The states that were reached, in that order.
    order: Vec<StateId>,
    /// For each of those but the roots, the state and the edge that it was reached by.
    parents: Vec<Option<(StateId, usize)>>,
}

impl Forest {
    fn new(graph: &Graph, roots: &[StateId]) -> Self {
        let mut is_seen = vec![false; graph.len()];
        let mut order = roots.to_vec();
        order.retain(|&root| !std::mem::replace(&mut is_seen[root], true));
        let mut parents = vec![None; graph.len()];
        let mut done = 0;
        while let Some(&state) = order.get(done) {
            done += 1;
            for edge in &graph[state] {
                if !std::mem::replace(&mut is_seen[edge.target], true) {
                    parents[edge.target] = Some((state, edge.class.index()));
                    order.push(edge.target);
                }
            }
        }
        Self { order, parents }
    }

    /// The root above `state`, and the edges on the way up to it.
    fn climb(&self, mut state: StateId) -> (StateId, Vec<usize>) {
        let mut places = Vec::new();
        while let Some((parent, place)) = self.parents[state] {
            places.push(place);
            state = parent;
        }
        (state, places)
    }
}
