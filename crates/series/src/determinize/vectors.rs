//! Determinization on vectors of weights.

use semiring_core::Exact;

use crate::support::{Arithmetic, Meter, Successors, explore, pack, unpack};
use crate::{Dwa, Error, Wfa};

/// An automaton with its weights as codes. The key of a vector has a word for each state and code.
#[derive(Debug)]
pub struct Vectors<'a, S: Exact> {
    automaton: &'a Wfa<S>,
    /// What the codes mean.
    pub arithmetic: Arithmetic<'a, S>,
    /// The weight of each edge.
    pub edges: Vec<u32>,
    /// The final weight of each state.
    pub finals: Vec<u32>,
    terms: Vec<(u64, u32)>,
    vector: Vec<(u32, u32)>,
}

impl<'a, S: Exact> Vectors<'a, S> {
    /// The vectors of `automaton`.
    pub fn new(automaton: &'a Wfa<S>) -> Self {
        let mut arithmetic =
            Arithmetic::new(automaton.semiring(), 16 * automaton.graph.items().len());
        let mut edges: Vec<u32> = automaton
            .weights
            .iter()
            .map(|weight| arithmetic.code(weight))
            .collect();
        edges.resize(automaton.graph.items().len(), 1);
        let values: Vec<u32> = automaton
            .outputs
            .values
            .iter()
            .map(|weight| arithmetic.code(weight))
            .collect();
        let finals = automaton
            .outputs
            .codes
            .iter()
            .map(|&code| values[code as usize])
            .collect();
        Self {
            automaton,
            arithmetic,
            edges,
            finals,
            terms: Vec::new(),
            vector: Vec::new(),
        }
    }

    /// The key of the initial vector.
    pub fn start(&mut self) -> Vec<u64> {
        self.automaton
            .initial
            .iter()
            .map(|(state, weight)| pack(*state, self.arithmetic.code(weight)))
            .collect()
    }

    /// `vector · γ`.
    pub fn output(&mut self, key: &[u64]) -> u32 {
        let accepting = key
            .iter()
            .map(|&word| unpack(word))
            .filter(|entry| self.finals[entry.0 as usize] != 0);
        accepting.fold(0, |sum, (state, weight)| {
            let term = self.arithmetic.mul(weight, self.finals[state as usize]);
            self.arithmetic.add(sum, term)
        })
    }

    /// Lists `vector · μ(class)` for each class where it is not zero, after `adjust` has changed
    /// it.
    pub fn expand(
        &mut self,
        key: &[u64],
        successors: &mut Successors,
        mut adjust: impl FnMut(&mut Arithmetic<'a, S>, &mut [(u32, u32)]),
    ) {
        let Self {
            automaton,
            arithmetic,
            edges,
            terms,
            vector,
            ..
        } = self;
        terms.clear();
        for (state, before) in key.iter().map(|&word| unpack(word)) {
            let arcs = automaton.graph[state]
                .iter()
                .zip(&edges[automaton.graph.range(state)]);
            terms.extend(arcs.map(|(edge, &weight)| {
                (
                    pack(edge.class, edge.target),
                    arithmetic.mul(before, weight),
                )
            }));
        }
        terms.sort_unstable_by_key(|term| term.0);
        for on_class in terms.chunk_by(|a, b| unpack(a.0).0 == unpack(b.0).0) {
            vector.clear();
            for on_edge in on_class.chunk_by(|a, b| a.0 == b.0) {
                let sum = on_edge
                    .iter()
                    .fold(0, |sum, term| arithmetic.add(sum, term.1));
                vector.extend((sum != 0).then_some((unpack(on_edge[0].0).1, sum)));
            }
            if !vector.is_empty() {
                adjust(arithmetic, vector);
                vector
                    .iter()
                    .for_each(|&(state, weight)| successors.push(pack(state, weight)));
                successors.close(unpack(on_class[0].0).0);
            }
        }
    }
}

/// Explores the vectors as they are.
pub(crate) fn explore_vectors<S: Exact>(
    automaton: &Wfa<S>,
    meter: &mut Meter,
) -> Result<Dwa<S>, Error> {
    let (mut vectors, mut codes) = (Vectors::new(automaton), Vec::new());
    let (graph, _) = explore(&vectors.start(), meter, |key, successors| {
        codes.push(vectors.output(key));
        vectors.expand(key, successors, |_, _| ());
        Ok(vectors.arithmetic.bytes())
    })?;
    Ok(Dwa::from_table(
        automaton.semiring.clone(),
        automaton.classes.clone(),
        graph,
        vectors.arithmetic.outputs(codes),
    ))
}
