use hashbrown::HashMap;
use itertools::Itertools;
use semiring_core::Semiring;

use super::{Classes, Edge, Graph, Lists, Outputs, mix};
use crate::Wfa;

/// An automaton's parts in any order, unchecked. Repeats add, and zeros are dropped.
#[derive(Clone, Debug)]
pub struct Draft<S: Semiring> {
    semiring: S,
    states: usize,
    arcs: Vec<(u32, Edge)>,
    /// The weights of the first arcs. The rest weigh one.
    weights: Vec<S::Elem>,
    initial: Vec<(u32, S::Elem)>,
    finals: Vec<(u32, S::Elem)>,
}

impl<S: Semiring> Draft<S> {
    /// A draft with `states` states. Naming a later state adds it and those before it.
    pub fn new(semiring: S, states: usize) -> Self {
        Self {
            semiring,
            states,
            arcs: Vec::new(),
            weights: Vec::new(),
            initial: Vec::new(),
            finals: Vec::new(),
        }
    }

    /// The semiring.
    pub fn semiring(&self) -> &S {
        &self.semiring
    }

    /// Makes sure that `state` exists.
    #[inline]
    pub fn touch(&mut self, state: u32) {
        self.states = self.states.max(state as usize + 1);
    }

    /// Adds a transition of weight one.
    #[inline]
    pub fn crisp(&mut self, source: u32, class: u32, target: u32) {
        self.touch(source.max(target));
        self.arcs.push((source, Edge { class, target }));
    }

    /// Adds a transition.
    #[inline]
    pub fn arc(&mut self, source: u32, class: u32, target: u32, weight: S::Elem) {
        if self.semiring.is_zero(&weight) {
            return self.touch(source.max(target));
        }
        if !self.semiring.is_one(&weight) {
            self.weights
                .resize_with(self.arcs.len(), || self.semiring.one());
            self.weights.push(weight);
        }
        self.crisp(source, class, target);
    }

    /// Adds to a state's initial weight.
    pub fn initial(&mut self, state: u32, weight: S::Elem) {
        self.touch(state);
        self.initial.push((state, weight));
    }

    /// Adds to a state's final weight.
    #[inline]
    pub fn accept(&mut self, state: u32, weight: S::Elem) {
        self.touch(state);
        self.finals.push((state, weight));
    }

    /// Renames the classes, for a reader that knows the alphabet only at the end.
    pub fn relabel(&mut self, class: impl Fn(u32) -> u32) {
        self.arcs
            .iter_mut()
            .for_each(|(_, edge)| edge.class = class(edge.class));
    }

    /// The memory in use.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.arcs[..]) + size_of_val(&self.weights[..]) + size_of_val(&self.finals[..])
    }

    /// The automaton, over exactly these classes.
    pub fn build(mut self, classes: Classes) -> Wfa<S> {
        let (graph, weights) = self.sorted_arcs();
        let s = self.semiring;
        let mut outputs = Outputs::new(&s, []);
        outputs.codes = vec![0; self.states];
        for (state, weight) in self.finals {
            let sum = if outputs.codes[state as usize] == 0 {
                weight
            } else {
                s.add(&outputs[state], &weight)
            };
            outputs.codes[state as usize] = outputs.code(&s, sum);
        }
        let initial = crate::support::collect_vector(&s, self.initial);
        Wfa::from_parts(s, classes, graph, weights, initial, outputs)
    }

    /// The automaton, with classes that behave alike made one.
    pub fn build_merged(self, classes: Classes) -> Wfa<S> {
        let automaton = self.build(classes);
        let leaders = leaders(&automaton);
        if leaders
            .iter()
            .zip(0..)
            .all(|(&leader, class)| leader == class)
        {
            return automaton;
        }
        let fine = automaton.classes();
        let coarse = Classes::by_key(fine.alphabet().clone(), |letter| {
            leaders[fine.class_of(letter) as usize]
        });
        automaton.over_classes(&coarse, |letter| Some(fine.class_of(letter)))
    }

    fn sorted_arcs(&mut self) -> (Graph, Vec<S::Elem>) {
        let (s, arcs) = (&self.semiring, std::mem::take(&mut self.arcs));
        let mut weights = std::mem::take(&mut self.weights);
        if !weights.is_empty() {
            weights.resize(arcs.len(), s.one());
        }
        if arcs.is_sorted_by(|a, b| a < b) {
            return (Graph::group(self.states, arcs.iter().copied()), weights);
        }
        let numbered = arcs
            .iter()
            .zip(0_u32..)
            .map(|(&(source, edge), at)| (source, (edge, at)));
        let mut rows = Lists::group(self.states, numbered);
        let mut graph = Graph::with_capacity(self.states, arcs.len());
        drop(arcs);
        let (one, mut sums) = (s.one(), Vec::with_capacity(weights.len()));
        for state in 0..self.states as u32 {
            let range = rows.range(state);
            let row = &mut rows.items_mut()[range];
            row.sort_unstable();
            for repeats in row.chunk_by(|a, b| a.0 == b.0) {
                if repeats.len() > 1 || !weights.is_empty() {
                    let terms = repeats
                        .iter()
                        .map(|&(_, at)| weights.get(at as usize).unwrap_or(&one).clone());
                    let Some(sum) = terms
                        .reduce(|a, b| s.add(&a, &b))
                        .filter(|sum| !s.is_zero(sum))
                    else {
                        continue;
                    };
                    if sum != one {
                        sums.resize(graph.items().len(), one.clone());
                        sums.push(sum);
                    }
                }
                graph.push(repeats[0].0);
            }
            graph.close();
        }
        if !sums.is_empty() {
            sums.resize(graph.items().len(), one);
        }
        (graph, sums)
    }
}

/// For each class, the first one with the same transitions.
fn leaders<S: Semiring>(automaton: &Wfa<S>) -> Vec<u32> {
    /// Weights cannot be hashed, so classes that differ only in weights are compared in pairs, up
    /// to here.
    const MOST_COMPARED: usize = 64;
    let (graph, count) = (automaton.graph(), automaton.classes().len());
    let mut prints = vec![0_u64; count];
    for (source, Edge { class, target }) in graph.edges() {
        prints[class as usize] = mix(
            prints[class as usize],
            u64::from(source) << 32 | u64::from(target),
        );
    }
    if prints.iter().all_unique() {
        return (0..count as u32).collect();
    }
    let arcs = graph
        .edges()
        .zip(0_u32..)
        .map(|((source, edge), at)| (edge.class, (source, edge.target, at)));
    let by_class = Lists::group(count, arcs);
    let arcs_of = |class: u32| {
        by_class[class]
            .iter()
            .map(|&(p, q, at)| (p, q, automaton.edge_weight(at as usize)))
    };
    let mut candidates: HashMap<u64, Vec<u32>> = HashMap::new();
    let leader = |class: u32| {
        let known = candidates.entry(prints[class as usize]).or_default();
        known
            .iter()
            .copied()
            .take(MOST_COMPARED)
            .find(|&other| arcs_of(other).eq(arcs_of(class)))
            .unwrap_or_else(|| {
                known.push(class);
                class
            })
    };
    (0..count as u32).map(leader).collect()
}
