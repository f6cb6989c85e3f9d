//! A semiring's weights as [`Code`]s, so that the loops of [`wfa_kernel`] can compute with them.

use std::fmt;
use std::ops::Index;

use semiring_core::{Exact, Semiring};
use wfa_kernel::{Algebra, Arithmetic, Code, CodedAutomaton, Operation, Palette};

use crate::Wfa;
use crate::storage::Outputs;

/// The results to remember of each operation. Small inputs are spared the time to clear large
/// tables, and the largest tables still fit the processor's cache.
const REMEMBERED: std::ops::RangeInclusive<usize> = 1 << 6..=1 << 12;

/// Says whether one weight is at most another.
pub type Order<'a, S> = &'a dyn Fn(&<S as Semiring>::Elem, &<S as Semiring>::Elem) -> bool;

/// Numbers the weights of a semiring as they come. Indexing by a code gives its weight.
///
/// ```
/// # use {semiring_core::Tropical, series::Codes};
/// let mut arithmetic = Codes::new(&Tropical).into_arithmetic(100);
/// let (two, three) = (arithmetic.code(&2.into()), arithmetic.code(&3.into()));
/// let product = arithmetic.mul(two, three);
/// assert_eq!(arithmetic[product], 5.into());
/// ```
#[derive(Clone)]
pub struct Codes<'a, S: Exact> {
    semiring: &'a S,
    order: Option<Order<'a, S>>,
    palette: Palette<S::Elem, Code>,
    heap_bytes: usize,
}

impl<'a, S: Exact> Codes<'a, S> {
    /// The codes of zero and one. Unless it is given an order, each weight is at most only itself.
    pub fn new(semiring: &'a S) -> Self {
        let palette = Palette::from_iter([semiring.zero(), semiring.one()]);
        Self {
            semiring,
            order: None,
            palette,
            heap_bytes: 0,
        }
    }

    /// Answers [`Arithmetic::is_at_most`] by `order`, which must be reflexive.
    #[must_use]
    pub fn with_order(self, order: Order<'a, S>) -> Self {
        Self {
            order: Some(order),
            ..self
        }
    }

    /// The arithmetic on these codes, sized for about this many operations. It has no meets.
    pub fn into_arithmetic(self, operations: usize) -> Arithmetic<Self> {
        Arithmetic::new(
            self,
            operations.clamp(*REMEMBERED.start(), *REMEMBERED.end()),
        )
    }

    /// The code of a weight.
    #[inline]
    pub fn code(&mut self, weight: &S::Elem) -> Code {
        if let Some(code) = self.palette.get(weight) {
            return code;
        }
        self.heap_bytes += self.semiring.heap_bytes(weight);
        self.palette.intern(weight.clone())
    }

    /// The weight of each code.
    pub fn values(&self) -> &[S::Elem] {
        self.palette.values()
    }

    /// The automaton with codes for weights. It shares the graph.
    pub fn encode(&mut self, automaton: &Wfa<S>) -> CodedAutomaton {
        let mut weights: Vec<Code> = automaton
            .weights
            .iter()
            .map(|weight| self.code(weight))
            .collect();
        weights.resize(automaton.graph.items().len(), Code::ONE);
        let outputs = &automaton.outputs;
        let recoded: Vec<Code> = outputs
            .values
            .iter()
            .map(|weight| self.code(weight))
            .collect();
        let finals = outputs.codes.iter().map(|&code| recoded[code]).collect();
        let initial = automaton
            .initial
            .iter()
            .map(|(state, weight)| (*state, self.code(weight)));
        CodedAutomaton::new(automaton.graph.clone(), weights, initial.collect(), finals)
    }

    /// The outputs of states with these codes. The other weights, which were only steps on the way,
    /// are left out.
    pub fn outputs(&self, mut codes: Vec<Code>) -> Outputs<S::Elem> {
        let mut used = Self::new(self.semiring);
        for code in &mut codes {
            if *code > Code::ONE {
                *code = used.code(&self[*code]);
            }
        }
        Outputs::from_codes(codes, used.palette.into_values())
    }
}

impl<S: Exact> Algebra for Codes<'_, S> {
    /// # Panics
    ///
    /// If it is asked for a meet, which a semiring need not have.
    fn apply(&mut self, operation: Operation, a: Code, b: Code) -> Code {
        let s = self.semiring;
        let [a, b] = [&self[a], &self[b]];
        let result = match operation {
            Operation::Add => s.add(a, b),
            Operation::Multiply => s.mul(a, b),
            Operation::Divide => s.divide(b, a).unwrap_or_else(|| s.zero()),
            Operation::Meet => panic!("a semiring need not have meets"),
            Operation::Compare => {
                let holds = self.order.map_or(a == b, |is_at_most| is_at_most(a, b));
                return if holds { Code::ONE } else { Code::ZERO };
            }
        };
        self.code(&result)
    }

    fn bytes(&self) -> usize {
        self.palette.bytes() + self.heap_bytes
    }
}

impl<S: Exact> Index<Code> for Codes<'_, S> {
    type Output = S::Elem;
    #[inline]
    fn index(&self, code: Code) -> &S::Elem {
        &self.palette[code]
    }
}

impl<S: Exact> fmt::Debug for Codes<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.values()).finish()
    }
}
