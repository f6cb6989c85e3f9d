//! Finds the classes of letters that have the same transitions, and makes them one.
//!
//! Each class gets a hash of the pairs of states that it joins. Only classes with equal hashes are
//! compared, transition by transition.

use hashbrown::HashMap;
use itertools::Itertools;
use semiring_core::Semiring;
use wfa_kernel::{ClassId, Lists, mix, pack};

use crate::Wfa;

/// Weights cannot be hashed, so classes that differ only in their weights are compared in pairs. To
/// keep that linear, a class is compared with at most this many. Missing a match costs only time.
const MOST_COMPARED: usize = 64;

impl<S: Semiring> Wfa<S> {
    /// The same automaton, with classes that behave alike made one.
    #[must_use]
    pub fn with_merged_classes(self) -> Self {
        let leaders = first_alike(&self);
        if leaders.iter().copied().eq(ClassId::up_to(leaders.len())) {
            return self;
        }
        let (coarse, origins) = self.classes().merged(|class| leaders[class]);
        self.over_classes(&coarse, |class| Some(origins[class]))
    }
}

/// For each class, the first one with the same transitions.
fn first_alike<S: Semiring>(automaton: &Wfa<S>) -> Vec<ClassId> {
    let graph = automaton.graph();
    let count = automaton.classes().len();
    let mut hashes = vec![0_u64; count];
    for (source, edge) in graph.edges() {
        hashes[edge.class] = mix(hashes[edge.class], pack(source, edge.target));
    }
    if hashes.iter().all_unique() {
        return ClassId::up_to(count).collect();
    }

    let places = graph.edges().zip(0_u32..);
    let by_class = Lists::group(
        count,
        places.map(|((source, edge), at)| (edge.class, (source, edge.target, at))),
    );
    let arcs_of = |class: ClassId| {
        let arcs = by_class[class].iter();
        arcs.map(|&(source, target, at)| (source, target, automaton.edge_weight(at as usize)))
    };
    let mut leaders_by_hash: HashMap<u64, Vec<ClassId>> = HashMap::new();
    let mut leaders = Vec::with_capacity(count);
    for class in ClassId::up_to(count) {
        let known = leaders_by_hash.entry(hashes[class]).or_default();
        let mut compared = known.iter().copied().take(MOST_COMPARED);
        if let Some(leader) = compared.find(|&other| arcs_of(other).eq(arcs_of(class))) {
            leaders.push(leader);
        } else {
            known.push(class);
            leaders.push(class);
        }
    }
    leaders
}
