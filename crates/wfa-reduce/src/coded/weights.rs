//! Weights as small numbers, with their arithmetic.
//!
//! Costs are completed to a group: a code may stand for a difference such as −3, though the
//! semiring has no such weight. Rows and columns can then be compared up to a constant, with no
//! care for which is the cheaper. An automaton gets proper weights again when it is decoded.

use semiring_core::{Exact, Family};
use series::support::{Palette, mix};

use crate::budget::Budget;
use crate::residuation::Residuation;

/// The number of a weight.
pub(crate) type Code = u32;

pub(crate) const ZERO: Code = 0;
pub(crate) const ONE: Code = 1;

#[derive(Clone, Copy)]
pub(crate) enum Operation {
    Add,
    Mul,
    Meet,
    Implies,
}

/// What a semiring has to compute when a result is not remembered.
pub(crate) trait Algebra {
    fn apply(&mut self, operation: Operation, a: Code, b: Code) -> Code;
    fn greatest_primes(&mut self, weight: Code) -> Vec<Code>;
    fn bytes(&self) -> usize;
    fn take_work(&mut self) -> usize;
}

/// Arithmetic on codes, which remembers its recent results.
pub(crate) struct Arithmetic<A: ?Sized> {
    /// For each operation, a hash table of two operands and their result, in which a new entry
    /// evicts the old.
    recent: [Vec<[Code; 3]>; 4],
    are_costs: bool,
    algebra: A,
}

/// The arithmetic of any semiring.
pub(crate) type Weights<'a> = Arithmetic<dyn Algebra + 'a>;

/// The arithmetic of one semiring, which can also encode and decode its weights.
pub(crate) type WeightsOf<S> = Arithmetic<Fractions<S>>;

impl Weights<'_> {
    /// Whether every weight but zero has an inverse.
    pub(crate) fn are_costs(&self) -> bool {
        self.are_costs
    }

    #[inline]
    pub(crate) fn add(&mut self, a: Code, b: Code) -> Code {
        match (a, b) {
            (ZERO, other) | (other, ZERO) => other,
            _ if a == b => a,
            _ => self.apply(Operation::Add, a, b),
        }
    }

    #[inline]
    pub(crate) fn mul(&mut self, a: Code, b: Code) -> Code {
        match (a, b) {
            (ONE, other) | (other, ONE) => other,
            (ZERO, _) | (_, ZERO) => ZERO,
            _ => self.apply(Operation::Mul, a, b),
        }
    }

    #[inline]
    pub(crate) fn meet(&mut self, a: Code, b: Code) -> Code {
        match (a, b) {
            (ZERO, _) | (_, ZERO) => ZERO,
            _ if a == b => a,
            _ => self.apply(Operation::Meet, a, b),
        }
    }

    /// The greatest `x` with `a ⊗ x ≤ b`, for an `a` other than zero.
    #[inline]
    pub(crate) fn implies(&mut self, a: Code, b: Code) -> Code {
        debug_assert_ne!(a, ZERO, "costs have no greatest weight");
        match a {
            ONE => b,
            _ if a == b => ONE,
            _ => self.apply(Operation::Implies, a, b),
        }
    }

    #[inline]
    pub(crate) fn is_at_most(&mut self, a: Code, b: Code) -> bool {
        self.add(a, b) == b
    }

    /// A small `x` for which `factor ⊗ x` is `product`, if there is any such `x`.
    pub(crate) fn cofactor(&mut self, product: Code, factor: Code) -> Code {
        // In a lattice the product itself will do, while the residual can be far greater.
        if self.mul(product, factor) == product {
            product
        } else {
            self.implies(factor, product)
        }
    }

    /// The greatest join-prime weights that are at most `weight`.
    pub(crate) fn greatest_primes(&mut self, weight: Code) -> Vec<Code> {
        self.algebra.greatest_primes(weight)
    }

    pub(crate) fn bytes(&self) -> usize {
        self.algebra.bytes()
    }

    /// The steps that the semiring itself has taken since the last call. Where costs have no end,
    /// few results are remembered, and this is most of the work.
    pub(crate) fn take_work(&mut self) -> usize {
        self.algebra.take_work()
    }

    #[inline]
    fn apply(&mut self, operation: Operation, a: Code, b: Code) -> Code {
        let table = &mut self.recent[operation as usize];
        let place = mix(u64::from(a) << 32, b.into()) as usize & (table.len() - 1);
        let entry = &mut table[place];
        if entry[..2] != [a, b] {
            *entry = [a, b, self.algebra.apply(operation, a, b)];
        }
        entry[2]
    }
}

impl<S: Exact> WeightsOf<S> {
    /// Small inputs are spared the time to clear large tables, and the largest still fit the
    /// processor's cache.
    const REMEMBERED: std::ops::RangeInclusive<usize> = 1 << 8..=1 << 16;

    /// The arithmetic for an automaton of `states` states.
    pub(crate) fn new(order: &Residuation<S>, states: usize) -> Self {
        let s = &order.semiring;
        let mut values = Palette::default();
        values.intern((s.zero(), s.one()));
        values.intern((s.one(), s.one()));
        // No operation on two zeros reaches the tables, so their first entries are never read as
        // results.
        let remembered = (16 * states).clamp(*Self::REMEMBERED.start(), *Self::REMEMBERED.end());
        let table = vec![[ZERO; 3]; remembered.next_power_of_two()];
        Self {
            recent: std::array::from_fn(|_| table.clone()),
            are_costs: s.family() == Family::Costs,
            algebra: Fractions {
                order: order.clone(),
                values,
                heap_bytes: 0,
                work: 0,
            },
        }
    }

    pub(crate) fn semiring(&self) -> &S {
        &self.algebra.order.semiring
    }

    pub(crate) fn encode(&mut self, weight: &S::Elem) -> Code {
        if self.semiring().is_one(weight) {
            ONE
        } else {
            self.algebra.whole(weight.clone())
        }
    }

    /// The weight of a code, unless it is a difference of costs that the semiring lacks.
    pub(crate) fn decode(&self, code: Code) -> Option<&S::Elem> {
        let (numerator, denominator) = &self.algebra.values[code];
        self.semiring().is_one(denominator).then_some(numerator)
    }
}

/// The weights met so far, each as a numerator and a denominator. Only costs have a denominator
/// other than one.
pub(crate) struct Fractions<S: Exact> {
    order: Residuation<S>,
    values: Palette<(S::Elem, S::Elem)>,
    heap_bytes: usize,
    work: usize,
}

impl<S: Exact> Fractions<S> {
    /// An operation on fractions takes about this many on weights, and this many steps for each
    /// byte of big ones.
    const OPERATIONS: usize = 4;
    const STEPS_PER_HEAP_BYTE: usize = 16;

    fn whole(&mut self, weight: S::Elem) -> Code {
        self.intern(weight, self.order.semiring.one())
    }

    /// The code of a quotient of costs. In lowest terms its numerator or its denominator is one.
    fn quotient(&mut self, numerator: S::Elem, denominator: S::Elem) -> Code {
        let s = &self.order.semiring;
        if s.is_zero(&numerator) {
            ZERO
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
        if code as usize == known {
            self.heap_bytes += heap_bytes;
        }
        code
    }

    fn apply_to_costs(&mut self, operation: Operation, a: Code, b: Code) -> Code {
        let s = &self.order.semiring;
        let (a_numerator, a_denominator) = &self.values[a];
        let (b_numerator, b_denominator) = &self.values[b];
        if let Operation::Mul = operation {
            return self.quotient(
                s.mul(a_numerator, b_numerator),
                s.mul(a_denominator, b_denominator),
            );
        }
        let scaled_a = s.mul(a_numerator, b_denominator);
        let scaled_b = s.mul(b_numerator, a_denominator);
        if let Operation::Implies = operation {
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
        let s = &self.order.semiring;
        let heap_bytes = s.heap_bytes(&self.values[a].0) + s.heap_bytes(&self.values[b].0);
        self.work += Self::OPERATIONS * Budget::OPERATION + Self::STEPS_PER_HEAP_BYTE * heap_bytes;
        if s.family() == Family::Costs {
            return self.apply_to_costs(operation, a, b);
        }
        let [a, b] = [a, b].map(|code| &self.values[code].0);
        self.whole(match operation {
            Operation::Add => s.add(a, b),
            Operation::Mul => s.mul(a, b),
            Operation::Meet => self.order.meet(a, b),
            Operation::Implies => self.order.implies(a, b),
        })
    }

    fn greatest_primes(&mut self, weight: Code) -> Vec<Code> {
        let (numerator, denominator) = self.values[weight].clone();
        let primes = self.order.greatest_primes(&numerator);
        primes
            .into_iter()
            .map(|prime| self.intern(prime, denominator.clone()))
            .collect()
    }

    fn bytes(&self) -> usize {
        self.values.bytes() + self.heap_bytes
    }

    fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }
}
