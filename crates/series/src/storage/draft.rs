//! Collects an automaton's parts, and sorts them into its tables.

use semiring_core::Semiring;
use wfa_kernel::{ClassId, Code, Edge, Graph, Lists, StateId};

use super::{Classes, Outputs, collect_vector};
use crate::Wfa;

/// Building sorts a draft into new tables, so at its peak it takes this many times its memory.
pub(crate) const PEAK_FACTOR: usize = 3;

/// An automaton's parts in any order, on classes of letters. Repeats add, and zeros are dropped.
///
/// ```
/// # use {semiring_core::Natural, series::{Wfa, storage::Draft}};
/// // The same automaton with every transition twice, which doubles its weight.
/// let a = Wfa::from_words(Natural, [("ab", 1)])?;
/// let mut draft = Draft::new(Natural, a.state_count());
/// for (source, class, target, weight) in a.all_arcs().chain(a.all_arcs()) {
///     draft.arc(source, class, target, weight.clone());
/// }
/// draft.initial(0.into(), 1.into());
/// draft.accept(2.into(), 1.into());
/// assert_eq!(draft.build(a.classes().clone()).eval("ab")?, 4.into());
/// # Ok::<(), series::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Draft<S: Semiring> {
    semiring: S,
    states: usize,
    arcs: Vec<(StateId, Edge)>,
    /// The weights of the first arcs. The rest weigh one, so an unweighted automaton stores none.
    weights: Vec<S::Elem>,
    initial: Vec<(StateId, S::Elem)>,
    finals: Vec<(StateId, S::Elem)>,
    /// What the weights hold on the heap.
    heap_bytes: usize,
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
            heap_bytes: 0,
        }
    }

    /// The semiring.
    pub fn semiring(&self) -> &S {
        &self.semiring
    }

    /// Makes room for this many more transitions, so that the draft is not moved as it grows.
    pub fn reserve(&mut self, arcs: usize) {
        self.arcs.reserve_exact(arcs);
    }

    /// Makes sure that `state` exists.
    #[inline]
    pub fn touch(&mut self, state: StateId) {
        self.states = self.states.max(state.index() + 1);
    }

    /// Adds a transition of weight one.
    #[inline]
    pub fn crisp(&mut self, source: StateId, class: ClassId, target: StateId) {
        self.touch(source.max(target));
        self.arcs.push((source, Edge { class, target }));
    }

    /// Adds a transition.
    #[inline]
    pub fn arc(&mut self, source: StateId, class: ClassId, target: StateId, weight: S::Elem) {
        if self.semiring.is_zero(&weight) {
            self.touch(source.max(target));
            return;
        }
        if !self.semiring.is_one(&weight) {
            if self.weights.is_empty() {
                self.weights.reserve_exact(self.arcs.capacity());
            }
            self.weights
                .resize_with(self.arcs.len(), || self.semiring.one());
            self.heap_bytes += self.semiring.heap_bytes(&weight);
            self.weights.push(weight);
        }
        self.crisp(source, class, target);
    }

    /// Adds to a state's initial weight.
    pub fn initial(&mut self, state: StateId, weight: S::Elem) {
        self.touch(state);
        self.initial.push((state, weight));
    }

    /// Adds to a state's final weight.
    #[inline]
    pub fn accept(&mut self, state: StateId, weight: S::Elem) {
        self.touch(state);
        self.heap_bytes += self.semiring.heap_bytes(&weight);
        self.finals.push((state, weight));
    }

    /// Puts each transition so far on another class.
    pub(crate) fn rename_classes(&mut self, new_class: impl Fn(ClassId) -> ClassId) {
        for (_, edge) in &mut self.arcs {
            edge.class = new_class(edge.class);
        }
    }

    /// The memory in use.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.arcs[..])
            + size_of_val(&self.weights[..])
            + size_of_val(&self.finals[..])
            + self.heap_bytes
    }

    /// The most memory that [building](Self::build) the automaton would take now.
    pub fn peak_bytes(&self) -> usize {
        PEAK_FACTOR * self.bytes()
    }

    /// The automaton, over exactly these classes, which must include all that were named.
    pub fn build(self, classes: Classes) -> Wfa<S> {
        let s = self.semiring;
        let (graph, weights) = sort_arcs(&s, self.states, self.arcs, self.weights);
        let mut outputs = Outputs::new(&s, []);
        outputs.codes = vec![Code::ZERO; self.states];
        for (state, mut weight) in self.finals {
            if outputs.is_final(state) {
                weight = s.add(&outputs[state], &weight);
            }
            outputs.codes[state] = outputs.code(&s, weight);
        }
        let initial = collect_vector(&s, self.initial);
        Wfa::from_parts(s, classes, graph, weights, initial, outputs)
    }

    /// The automaton, with classes that behave alike made one.
    pub fn build_merged(self, classes: Classes) -> Wfa<S> {
        self.build(classes).with_merged_classes()
    }
}

/// The graph of `arcs` with repeats added up, and the weights of its edges, or none if all are one.
fn sort_arcs<S: Semiring>(
    s: &S,
    states: usize,
    arcs: Vec<(StateId, Edge)>,
    mut weights: Vec<S::Elem>,
) -> (Graph, Vec<S::Elem>) {
    let one = s.one();
    if !weights.is_empty() {
        weights.resize(arcs.len(), one.clone());
    }
    if arcs.is_sorted_by(|a, b| a < b) {
        return (Graph::group(states, arcs.iter().copied()), weights);
    }

    // Each edge takes along the place of its weight.
    let placed = arcs
        .iter()
        .zip(0_u32..)
        .map(|(&(source, edge), at)| (source, (edge, at)));
    let mut rows = Lists::group(states, placed);
    drop(arcs);
    let weight_at = |at: u32| weights.get(at as usize).unwrap_or(&one);

    let mut graph = Graph::with_capacity(states, rows.items().len());
    // As in the draft, the ones after the last other weight are left out until the end.
    let mut sums = Vec::with_capacity(weights.len());
    for state in rows.ids() {
        rows[state].sort_unstable();
        for repeats in rows[state].chunk_by(|a, b| a.0 == b.0) {
            let (edge, first) = repeats[0];
            if repeats.len() > 1 || !weights.is_empty() {
                let mut sum = weight_at(first).clone();
                for &(_, at) in &repeats[1..] {
                    sum = s.add(&sum, weight_at(at));
                }
                if s.is_zero(&sum) {
                    continue;
                }
                if sum != one {
                    sums.resize(graph.items().len(), one.clone());
                    sums.push(sum);
                }
            }
            graph.push(edge);
        }
        graph.close();
    }
    if !sums.is_empty() {
        sums.resize(graph.items().len(), one);
    }
    (graph, sums)
}
