//! Determinization on vectors of weights.

use semiring_core::Exact;

use crate::support::{Meter, Outputs, Palette, Successors, Vector, explore, pack, unpack};
use crate::{Dwa, Error, Wfa};

/// Turns an automaton's vectors into keys, a word for each state and weight, and finds their successors.
#[derive(Debug)]
pub struct Vectors<'a, S: Exact> {
    automaton: &'a Wfa<S>,
    palette: Palette<S::Elem>,
    heap: usize,
    terms: Vec<(u64, S::Elem)>,
    vector: Vector<S::Elem>,
}

impl<'a, S: Exact> Vectors<'a, S> {
    /// The vectors of `automaton`.
    pub fn new(automaton: &'a Wfa<S>) -> Self {
        let palette = Palette::of_weights(automaton.semiring());
        Self { automaton, palette, heap: 0, terms: Vec::new(), vector: Vec::new() }
    }

    /// The number of a weight: 0 for zero, and 1 for one.
    #[inline]
    pub fn code(&mut self, weight: S::Elem) -> u32 {
        if weight == self.palette[1] {
            return 1;
        }
        let (known, heap) = (self.palette.values().len(), self.automaton.semiring().heap_bytes(&weight));
        let code = self.palette.intern(weight);
        self.heap += if code as usize == known { heap } else { 0 };
        code
    }

    /// The key of a vector.
    pub fn key(&mut self, vector: Vector<S::Elem>) -> Vec<u64> {
        vector.into_iter().map(|(state, weight)| pack(state, self.code(weight))).collect()
    }

    /// The vector of a key.
    pub fn entries(&self, key: &[u64]) -> impl Iterator<Item = (u32, &S::Elem)> + Clone {
        key.iter().map(|&word| unpack(word)).map(|(state, code)| (state, &self.palette[code]))
    }

    /// `vector · γ`.
    pub fn output(&self, key: &[u64]) -> S::Elem {
        let (s, finals) = (self.automaton.semiring(), self.automaton.outputs());
        let accepting = self.entries(key).filter(|&(state, _)| finals.codes[state as usize] != 0);
        s.sum(accepting.map(|(state, weight)| s.mul(weight, &finals[state])))
    }

    /// Lists `vector · μ(class)` for each class where it is not zero, after `adjust` has changed it.
    pub fn expand(
        &mut self,
        key: &[u64],
        successors: &mut Successors,
        mut adjust: impl FnMut(&mut Vector<S::Elem>),
    ) {
        let (automaton, s) = (self.automaton, self.automaton.semiring());
        let (mut terms, mut vector) = (std::mem::take(&mut self.terms), std::mem::take(&mut self.vector));
        for (state, code) in key.iter().map(|&word| unpack(word)) {
            let times = |weight: &S::Elem| {
                if code == 1 { weight.clone() } else { s.mul(&self.palette[code], weight) }
            };
            terms.extend(
                automaton.arcs(state).map(|(class, target, weight)| (pack(class, target), times(weight))),
            );
        }
        terms.sort_unstable_by_key(|term| term.0);
        let mut sorted = terms.drain(..).peekable();
        while let Some((edge, mut sum)) = sorted.next() {
            while let Some((_, weight)) = sorted.next_if(|term| term.0 == edge) {
                sum = s.add(&sum, &weight);
            }
            let (class, target) = unpack(edge);
            if sum != self.palette[0] {
                vector.push((target, sum));
            }
            if !vector.is_empty() && sorted.peek().is_none_or(|term| unpack(term.0).0 != class) {
                adjust(&mut vector);
                vector.drain(..).for_each(|(state, weight)| successors.push(pack(state, self.code(weight))));
                successors.close(class);
            }
        }
        drop(sorted);
        (self.terms, self.vector) = (terms, vector);
    }

    /// The memory in use.
    pub fn bytes(&self) -> usize {
        self.palette.bytes() + self.heap
    }

    /// The outputs of states with these codes.
    pub fn into_outputs(self, mut codes: Vec<u32>) -> Outputs<S::Elem> {
        // Most weights were only entries of vectors.
        let mut used = Palette::of_weights(self.automaton.semiring());
        codes
            .iter_mut()
            .filter(|code| **code > 1)
            .for_each(|code| *code = used.intern(self.palette[*code].clone()));
        Outputs { codes, values: used.into_values() }
    }
}

/// Explores the vectors as they are.
pub(crate) fn explore_vectors<S: Exact>(automaton: &Wfa<S>, meter: &mut Meter) -> Result<Dwa<S>, Error> {
    let (mut vectors, mut codes) = (Vectors::new(automaton), Vec::new());
    let (graph, _) = explore(&vectors.key(automaton.initial.clone()), meter, |key, successors| {
        codes.push(vectors.code(vectors.output(key)));
        vectors.expand(key, successors, |_| ());
        Ok(vectors.bytes())
    })?;
    Ok(Dwa::from_table(
        automaton.semiring.clone(),
        automaton.classes.clone(),
        graph,
        vectors.into_outputs(codes),
    ))
}
