//! Weights as small numbers, with their arithmetic.
//!
//! Costs are completed to a group: a code may stand for a difference such as −3, though the
//! semiring has no such weight. Rows and columns can then be compared up to a constant, with no
//! care for which is the cheaper. An automaton gets proper weights again when it is decoded.

use semiring_core::{Exact, Family};
use wfa_kernel::{Algebra, Arithmetic, Code, Operation, Palette};

use crate::budget::Budget;
use crate::residuation::Residuation;

/// What the search asks of a lattice of weights, beyond its arithmetic.
pub(crate) trait Lattice: Algebra {
    /// Whether every weight but zero has an inverse.
    fn are_costs(&self) -> bool;

    /// The greatest join-prime weights that are at most `weight`.
    fn greatest_primes(&mut self, weight: Code) -> Vec<Code>;

    /// The steps that the semiring itself has taken since the last call. Where costs have no end,
    /// few results are remembered, and this is most of the work.
    fn take_work(&mut self) -> usize;
}

/// The arithmetic of any semiring. It must not divide by zero, since costs have no greatest weight.
pub(crate) type Weights<'a> = Arithmetic<dyn Lattice + 'a>;

/// The arithmetic of one semiring, which can also encode and decode its weights.
pub(crate) type WeightsOf<S> = Arithmetic<Fractions<S>>;

/// A small `x` for which `factor ⊗ x` is `product`, if there is any such `x`.
pub(crate) fn cofactor(product: Code, factor: Code, weights: &mut Weights) -> Code {
    // In a lattice the product itself will do, while the residual can be far greater.
    if weights.mul(product, factor) == product {
        product
    } else {
        weights.divide(product, factor)
    }
}

/// The weights met so far, each as a numerator and a denominator. Only costs have a denominator
/// other than one.
pub(crate) struct Fractions<S: Exact> {
    order: Residuation<S>,
    values: Palette<(S::Elem, S::Elem), Code>,
    heap_bytes: usize,
    work: usize,
}

impl<S: Exact> Fractions<S> {
    /// An operation on fractions takes about this many on weights, and this many steps for each
    /// byte of big ones.
    const OPERATIONS: usize = 4;
    const STEPS_PER_HEAP_BYTE: usize = 16;
    /// Small inputs are spared the time to clear large tables, and the largest still fit the
    /// processor's cache.
    const REMEMBERED: std::ops::RangeInclusive<usize> = 1 << 8..=1 << 16;

    /// The arithmetic for an automaton of `states` states.
    pub(crate) fn arithmetic(order: &Residuation<S>, states: usize) -> WeightsOf<S> {
        let s = &order.semiring;
        let fractions = Self {
            order: order.clone(),
            values: Palette::from_iter([(s.zero(), s.one()), (s.one(), s.one())]),
            heap_bytes: 0,
            work: 0,
        };
        let remembered = (16 * states).clamp(*Self::REMEMBERED.start(), *Self::REMEMBERED.end());
        Arithmetic::new(fractions, remembered)
    }

    pub(crate) fn semiring(&self) -> &S {
        &self.order.semiring
    }

    pub(crate) fn encode(&mut self, weight: &S::Elem) -> Code {
        if self.semiring().is_one(weight) {
            Code::ONE
        } else {
            self.whole(weight.clone())
        }
    }

    /// The weight of a code, unless it is a difference of costs that the semiring lacks.
    pub(crate) fn decode(&self, code: Code) -> Option<&S::Elem> {
        let (numerator, denominator) = &self.values[code];
        self.semiring().is_one(denominator).then_some(numerator)
    }

    fn whole(&mut self, weight: S::Elem) -> Code {
        self.intern(weight, self.order.semiring.one())
    }

    /// The code of a quotient of costs. In lowest terms its numerator or its denominator is one.
    fn quotient(&mut self, numerator: S::Elem, denominator: S::Elem) -> Code {
        let s = &self.order.semiring;
        if s.is_zero(&numerator) {
            Code::ZERO
        } else if let Some(weight) = s.divide(&numerator, &denominator) {
            self.whole(weight)
        } else if let Some(inverse) = s.divide(&denominator, &numerator) {
            self.intern(s.one(), inverse)
        } else {
            self.intern(numerator, denominator)
        }
    }

    fn intern(&mut self, numerator: S::Elem, denominator: S::Elem) -> Code {
        let s = &self.order.semiring;
        let heap_bytes = s.heap_bytes(&numerator) + s.heap_bytes(&denominator);
        let known = self.values.values().len();
        let code = self.values.intern((numerator, denominator));
        if code.index() == known {
            self.heap_bytes += heap_bytes;
        }
        code
    }

    fn apply_to_costs(&mut self, operation: Operation, a: Code, b: Code) -> Code {
        let s = &self.order.semiring;
        let (a_numerator, a_denominator) = &self.values[a];
        let (b_numerator, b_denominator) = &self.values[b];
        if let Operation::Multiply = operation {
            return self.quotient(
                s.mul(a_numerator, b_numerator),
                s.mul(a_denominator, b_denominator),
            );
        }
        let scaled_a = s.mul(a_numerator, b_denominator);
        let scaled_b = s.mul(b_numerator, a_denominator);
        if let Operation::Divide = operation {
            return self.quotient(scaled_b, scaled_a);
        }
        let [lesser, greater] = if self.order.is_at_most(&scaled_a, &scaled_b) {
            [a, b]
        } else {
            [b, a]
        };
        if let Operation::Add = operation {
            greater
        } else {
            lesser
        }
    }
}

impl<S: Exact> Algebra for Fractions<S> {
    fn apply(&mut self, operation: Operation, a: Code, b: Code) -> Code {
        debug_assert!(
            operation != Operation::Divide || a != Code::ZERO,
            "costs have no greatest weight"
        );
        let s = &self.order.semiring;
        let heap_bytes = s.heap_bytes(&self.values[a].0) + s.heap_bytes(&self.values[b].0);
        self.work += Self::OPERATIONS * Budget::OPERATION + Self::STEPS_PER_HEAP_BYTE * heap_bytes;
        if s.family() == Family::Costs {
            return self.apply_to_costs(operation, a, b);
        }
        let [a, b] = [a, b].map(|code| &self.values[code].0);
        self.whole(match operation {
            Operation::Add => s.add(a, b),
            Operation::Multiply => s.mul(a, b),
            Operation::Meet => self.order.meet(a, b),
            Operation::Divide => self.order.implies(a, b),
            Operation::Compare => unreachable!("the sum gives the order of a lattice"),
        })
    }

    fn bytes(&self) -> usize {
        self.values.bytes() + self.heap_bytes
    }

    fn is_lattice(&self) -> bool {
        true
    }
}

impl<S: Exact> Lattice for Fractions<S> {
    fn are_costs(&self) -> bool {
        self.semiring().family() == Family::Costs
    }

    fn greatest_primes(&mut self, weight: Code) -> Vec<Code> {
        let (numerator, denominator) = self.values[weight].clone();
        let primes = self.order.greatest_primes(&numerator);
        primes
            .into_iter()
            .map(|prime| self.intern(prime, denominator.clone()))
            .collect()
    }

    fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }
}
