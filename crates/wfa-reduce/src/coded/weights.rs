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

/// A quotient of two weights. Only costs have a denominator other than one.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Fraction<E> {
    numerator: E,
    denominator: E,
}

/// The weights met so far, each with its code.
pub(crate) struct Fractions<S: Exact> {
    order: Residuation<S>,
    values: Palette<Fraction<S::Elem>, Code>,
    heap_bytes: usize,
    /// The steps taken since [`Lattice::take_work`] was last called.
    work: usize,
}

impl<S: Exact> Fractions<S> {
    /// An operation on fractions takes about this many operations on weights.
    const OPERATIONS: usize = 4;
    /// Big numbers take this many more steps for each of their bytes.
    const STEPS_PER_HEAP_BYTE: usize = 16;
    /// The cache of results grows with the automaton, so that small inputs are spared the time to
    /// clear large tables. The largest tables still fit the processor's cache.
    const CACHED_PER_STATE: usize = 16;
    const FEWEST_CACHED: usize = 1 << 8;
    const MOST_CACHED: usize = 1 << 16;

    /// The arithmetic for an automaton of `states` states.
    pub(crate) fn arithmetic(order: &Residuation<S>, states: usize) -> WeightsOf<S> {
        let semiring = &order.semiring;
        let zero_and_one = [semiring.zero(), semiring.one()].map(|numerator| Fraction {
            numerator,
            denominator: semiring.one(),
        });
        let fractions = Self {
            order: order.clone(),
            values: Palette::from_iter(zero_and_one),
            heap_bytes: 0,
            work: 0,
        };
        let cached =
            (Self::CACHED_PER_STATE * states).clamp(Self::FEWEST_CACHED, Self::MOST_CACHED);
        Arithmetic::new(fractions, cached)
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
        let Fraction {
            numerator,
            denominator,
        } = &self.values[code];
        self.semiring().is_one(denominator).then_some(numerator)
    }

    fn whole(&mut self, weight: S::Elem) -> Code {
        self.intern(weight, self.order.semiring.one())
    }

    /// The code of a quotient of costs. In lowest terms its numerator or its denominator is one.
    fn quotient(&mut self, numerator: S::Elem, denominator: S::Elem) -> Code {
        let semiring = &self.order.semiring;
        if semiring.is_zero(&numerator) {
            Code::ZERO
        } else if let Some(weight) = semiring.divide(&numerator, &denominator) {
            self.whole(weight)
        } else if let Some(inverse) = semiring.divide(&denominator, &numerator) {
            self.intern(semiring.one(), inverse)
        } else {
            self.intern(numerator, denominator)
        }
    }

    fn intern(&mut self, numerator: S::Elem, denominator: S::Elem) -> Code {
        let semiring = &self.order.semiring;
        let heap_bytes = semiring.heap_bytes(&numerator) + semiring.heap_bytes(&denominator);
        let known = self.values.values().len();
        let code = self.values.intern(Fraction {
            numerator,
            denominator,
        });
        if code.index() == known {
            self.heap_bytes += heap_bytes;
        }
        code
    }

    fn apply_to_costs(&mut self, operation: Operation, a: Code, b: Code) -> Code {
        match operation {
            Operation::Multiply => {
                let semiring = &self.order.semiring;
                let [a, b] = [a, b].map(|code| &self.values[code]);
                let numerator = semiring.mul(&a.numerator, &b.numerator);
                let denominator = semiring.mul(&a.denominator, &b.denominator);
                self.quotient(numerator, denominator)
            }
            Operation::Divide => {
                let [divisor, dividend] = self.over_common_denominator(a, b);
                self.quotient(dividend, divisor)
            }
            Operation::Add if self.is_cost_at_most(a, b) => b,
            Operation::Add => a,
            Operation::Meet if self.is_cost_at_most(a, b) => a,
            Operation::Meet => b,
            Operation::Compare => unreachable!("the sum gives the order of a lattice"),
        }
    }

    /// Whether `a ≤ b` in the order of the semiring, where the cheaper cost is the greater.
    fn is_cost_at_most(&self, a: Code, b: Code) -> bool {
        let [a, b] = self.over_common_denominator(a, b);
        self.order.is_at_most(&a, &b)
    }

    /// The numerators of two fractions, once both have the product of their denominators.
    fn over_common_denominator(&self, a: Code, b: Code) -> [S::Elem; 2] {
        let semiring = &self.order.semiring;
        let [a, b] = [a, b].map(|code| &self.values[code]);
        [
            semiring.mul(&a.numerator, &b.denominator),
            semiring.mul(&b.numerator, &a.denominator),
        ]
    }
}

impl<S: Exact> Algebra for Fractions<S> {
    fn apply(&mut self, operation: Operation, a: Code, b: Code) -> Code {
        debug_assert!(
            operation != Operation::Divide || a != Code::ZERO,
            "costs have no greatest weight"
        );
        let semiring = &self.order.semiring;
        let heap_bytes = semiring.heap_bytes(&self.values[a].numerator)
            + semiring.heap_bytes(&self.values[b].numerator);
        self.work += Self::OPERATIONS * Budget::OPERATION + Self::STEPS_PER_HEAP_BYTE * heap_bytes;
        if semiring.family() == Family::Costs {
            return self.apply_to_costs(operation, a, b);
        }
        let [a, b] = [a, b].map(|code| &self.values[code].numerator);
        self.whole(match operation {
            Operation::Add => semiring.add(a, b),
            Operation::Multiply => semiring.mul(a, b),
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
        let Fraction {
            numerator,
            denominator,
        } = self.values[weight].clone();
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
