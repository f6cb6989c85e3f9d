//! Two automata run side by side.

use semiring_core::{Semiring, is_idempotent};
use wfa_kernel::{ClassId, Edge, Graph, Interner, Meter, StateId, pack, unpack};

use crate::{Error, Wfa};

/// The pairs of states that some word leads to, and the transitions between them.
#[derive(Debug)]
pub(crate) struct Pairs<E> {
    numbers: Interner<StateId>,
    pub(crate) graph: Graph,
    /// For each edge, the weight in the first automaton times that in the second; none if both are
    /// crisp.
    pub(crate) weights: Vec<E>,
}

/// What becomes of a pair when only its second state has a transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Missing {
    Ends,
    /// The first automaton is a DWA, and goes to its dead state.
    Dies,
}

impl<E: Clone> Pairs<E> {
    /// Explores from `starts`, which get the first numbers. The automata must be aligned.
    pub(crate) fn explore<S: Semiring<Elem = E>>(
        (first, second): (&Wfa<S>, &Wfa<S>),
        starts: impl IntoIterator<Item = (StateId, StateId)>,
        missing: Missing,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let (mut numbers, mut graph, mut weights) =
            (Interner::default(), Graph::default(), Vec::new());
        for (p, q) in starts {
            numbers.intern(&[pack(p, q)]);
            meter.check(numbers.len(), numbers.bytes())?;
        }
        let crisp = first.is_crisp() && second.is_crisp();
        while graph.len() < numbers.len() {
            let (p, q): (StateId, StateId) = unpack(numbers.keys().items()[graph.len()]);
            let mut step =
                |class: ClassId, (next, before): (StateId, &E), (target, after): (StateId, &E)| {
                    graph.push(Edge {
                        class,
                        target: numbers.intern(&[pack(next, target)]),
                    });
                    weights.extend((!crisp).then(|| first.semiring.mul(before, after)));
                };
            match missing {
                Missing::Ends => first.arcs(p).for_each(|(class, next, weight)| {
                    for at in second.graph.range_on(q, class) {
                        step(
                            class,
                            (next, weight),
                            (second.graph.items()[at].target, second.edge_weight(at)),
                        );
                    }
                }),
                Missing::Dies => second.arcs(q).for_each(|(class, target, weight)| {
                    step(
                        class,
                        (first.graph.next(p, class), first.edge_weight(0)),
                        (target, weight),
                    );
                }),
            }
            graph.close();
            meter.check(
                numbers.len(),
                numbers.bytes() + graph.bytes() + size_of_val(&weights[..]),
            )?;
        }
        Ok(Self {
            numbers,
            graph,
            weights,
        })
    }

    /// Makes each edge count once for each letter of its class, as a sum over all words needs.
    pub(crate) fn counting_letters<S: Semiring<Elem = E>>(mut self, automaton: &Wfa<S>) -> Self {
        let (s, classes) = (&automaton.semiring, &automaton.classes);
        if !is_idempotent(s) && classes.len() < classes.alphabet().len() {
            let sizes: Vec<E> = automaton
                .letter_classes()
                .map(|class| s.sum(class.map(|_| s.one())))
                .collect();
            self.weights.resize(self.graph.items().len(), s.one());
            for (weight, edge) in self.weights.iter_mut().zip(self.graph.items()) {
                *weight = s.mul(&sizes[edge.class], weight);
            }
        }
        self
    }

    /// The pairs, by number.
    pub(crate) fn states(&self) -> impl Iterator<Item = (StateId, StateId)> + Clone {
        self.numbers.keys().items().iter().map(|&word| unpack(word))
    }
}

/// The pairs of initial states, with the products of their weights.
pub(crate) fn initial_pairs<'a, S: Semiring>(
    first: &'a Wfa<S>,
    second: &'a Wfa<S>,
) -> impl Iterator<Item = ((StateId, StateId), S::Elem)> + 'a {
    itertools::iproduct!(&first.initial, &second.initial)
        .map(|((p, a), (q, b))| ((*p, *q), first.semiring.mul(a, b)))
}
