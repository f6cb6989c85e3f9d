//! Weights as small integers, so that the searches are quick and compiled once.

use std::sync::Arc;

use hashbrown::HashMap;
use semiring_core::{Exact, Semiring};
use series::Wfa;
use series::support::{Edge, Graph, Palette};

/// The relation that must hold between the two weights of each word.
pub(super) type Order<'a, S> = &'a dyn Fn(&<S as Semiring>::Elem, &<S as Semiring>::Elem) -> bool;

pub(super) const ZERO: u32 = 0;
pub(super) const ONE: u32 = 1;

/// A state and its weight, which is not zero.
pub(super) type Entry = (u32, u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Add,
    Multiply,
    /// Zero where there is no quotient.
    Divide,
    /// One if the order holds, else zero.
    Compare,
}

/// A semiring's arithmetic on codes.
pub(super) trait Arithmetic {
    fn apply(&mut self, operation: Operation, a: u32, b: u32) -> u32;
    fn bytes(&self) -> usize;
}

impl dyn Arithmetic + '_ {
    #[inline]
    pub(super) fn add(&mut self, a: u32, b: u32) -> u32 {
        if a == ZERO {
            b
        } else {
            self.apply(Operation::Add, a, b)
        }
    }

    #[inline]
    pub(super) fn mul(&mut self, a: u32, b: u32) -> u32 {
        if a <= ONE || b <= ONE {
            a * b
        } else {
            self.apply(Operation::Multiply, a, b)
        }
    }

    #[inline]
    pub(super) fn le(&mut self, a: u32, b: u32) -> bool {
        a == b || self.apply(Operation::Compare, a, b) == ONE
    }
}

/// Numbers the weights as they come, and remembers results.
#[derive(Clone)]
pub(super) struct Codes<'a, S: Exact> {
    semiring: &'a S,
    le: Order<'a, S>,
    palette: Palette<S::Elem>,
    results: HashMap<(Operation, u32, u32), u32>,
    heap_bytes: usize,
}

impl<'a, S: Exact> Codes<'a, S> {
    /// Where weights keep growing, old results are not asked for again.
    const MOST_RESULTS: usize = 1 << 16;

    pub(super) fn new(semiring: &'a S, le: Order<'a, S>) -> Self {
        Self {
            semiring,
            le,
            palette: Palette::of_weights(semiring),
            results: HashMap::new(),
            heap_bytes: 0,
        }
    }

    pub(super) fn code(&mut self, weight: S::Elem) -> u32 {
        let (known, bytes) = (
            self.palette.values().len(),
            self.semiring.heap_bytes(&weight),
        );
        let code = self.palette.intern(weight);
        self.heap_bytes += if code as usize == known { bytes } else { 0 };
        code
    }

    pub(super) fn encode(&mut self, automaton: &Wfa<S>) -> Coded {
        let outputs = automaton.outputs();
        let values: Vec<u32> = outputs
            .values
            .iter()
            .map(|weight| self.code(weight.clone()))
            .collect();
        Coded {
            graph: automaton.graph().clone(),
            weights: automaton
                .all_arcs()
                .map(|arc| self.code(arc.3.clone()))
                .collect(),
            initial: automaton
                .initial()
                .iter()
                .map(|entry| (entry.0, self.code(entry.1.clone())))
                .collect(),
            finals: outputs
                .codes
                .iter()
                .map(|&code| values[code as usize])
                .collect(),
        }
    }
}

impl<S: Exact> Arithmetic for Codes<'_, S> {
    fn apply(&mut self, operation: Operation, a: u32, b: u32) -> u32 {
        if let Some(&result) = self.results.get(&(operation, a, b)) {
            return result;
        }
        let (s, x, y) = (self.semiring, &self.palette[a], &self.palette[b]);
        let result = match operation {
            Operation::Add => self.code(s.add(x, y)),
            Operation::Multiply => self.code(s.mul(x, y)),
            Operation::Divide => s.divide(x, y).map_or(ZERO, |quotient| self.code(quotient)),
            Operation::Compare => u32::from((self.le)(x, y)),
        };
        if self.results.len() == Self::MOST_RESULTS {
            self.results.clear();
        }
        self.results.insert((operation, a, b), result);
        result
    }

    fn bytes(&self) -> usize {
        self.palette.bytes() + self.heap_bytes
    }
}

/// An automaton whose weights are codes.
pub(super) struct Coded {
    pub(super) graph: Arc<Graph>,
    weights: Vec<u32>,
    pub(super) initial: Vec<Entry>,
    pub(super) finals: Vec<u32>,
}

impl Coded {
    /// The edges of `state`, in order, with their weights.
    pub(super) fn arcs(&self, state: u32) -> impl Iterator<Item = (Edge, u32)> {
        self.graph[state]
            .iter()
            .copied()
            .zip(self.weights[self.graph.range(state)].iter().copied())
    }

    /// The targets of `state` on `class`, in order, with the weights of the transitions.
    pub(super) fn moves(&self, state: u32, class: u32) -> impl Iterator<Item = Entry> + Clone {
        self.graph
            .range_on(state, class)
            .map(|at| (self.graph.items()[at].target, self.weights[at]))
    }
}
