//! Arithmetic on the codes of weights, with a cache of recent results.
//!
//! Automata use few weights many times over, so most operations are a lookup, whatever the
//! semiring. An algorithm that takes an `Arithmetic<dyn Algebra>` is compiled only once.

use std::ops::{Deref, DerefMut};

use crate::{Code, mix, pack};

/// An operation on two weights `a` and `b`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// `a ⊕ b`.
    Add,
    /// `a ⊗ b`.
    Multiply,
    /// An `x` with `a ⊗ x = b`, or zero if there is none. A lattice gives the residual instead,
    /// which is the greatest `x` with `a ⊗ x ≤ b`.
    Divide,
    /// The greatest weight that is at most both. Only a lattice is asked for this.
    Meet,
    /// One if `a ≤ b`, and zero if not. A lattice is not asked for this.
    Compare,
}

const OPERATIONS: usize = 5;

/// The weights behind the codes. It computes the results that an [`Arithmetic`] lacks.
///
/// Equal weights must have equal codes, with [`Code::ZERO`] and [`Code::ONE`] for zero and one.
pub trait Algebra {
    /// The code of the result, which may be a new one.
    fn apply(&mut self, operation: Operation, a: Code, b: Code) -> Code;

    /// The memory that the weights take.
    fn bytes(&self) -> usize;

    /// Whether the weights are a lattice whose join is the sum, so that the sum gives the order.
    fn is_lattice(&self) -> bool {
        false
    }
}

/// An [`Algebra`] that remembers its recent results. It dereferences to that algebra.
///
/// ```
/// # use wfa_kernel::{Algebra, Arithmetic, Code, Operation};
/// /// The integers modulo 5, each coded as itself.
/// struct Modulo5;
///
/// impl Algebra for Modulo5 {
///     fn apply(&mut self, operation: Operation, a: Code, b: Code) -> Code {
///         match operation {
///             Operation::Add => Code::new((a.index() + b.index()) % 5),
///             Operation::Multiply => Code::new(a.index() * b.index() % 5),
///             _ => Code::ZERO,
///         }
///     }
///
///     fn bytes(&self) -> usize {
///         0
///     }
/// }
///
/// let mut arithmetic = Arithmetic::new(Modulo5, 64);
/// assert_eq!(arithmetic.mul(Code::new(2), Code::new(3)), Code::ONE);
/// ```
#[derive(Clone, Debug)]
pub struct Arithmetic<A: ?Sized> {
    /// For each operation, a hash table of two operands and their result, in which a new entry
    /// evicts the old. Entries start as three zeros, which is right for all operations but
    /// `Compare`, and that is never asked of equal codes.
    recent: [Vec<[u32; 3]>; OPERATIONS],
    is_lattice: bool,
    algebra: A,
}

impl<A: Algebra> Arithmetic<A> {
    /// The arithmetic that remembers about `results` results of each operation.
    pub fn new(algebra: A, results: usize) -> Self {
        Self {
            recent: std::array::from_fn(|_| vec![[0; 3]; results.next_power_of_two()]),
            is_lattice: algebra.is_lattice(),
            algebra,
        }
    }
}

impl<A: Algebra + ?Sized> Arithmetic<A> {
    /// `a ⊕ b`.
    #[inline]
    pub fn add(&mut self, a: Code, b: Code) -> Code {
        match (a, b) {
            (Code::ZERO, other) | (other, Code::ZERO) => other,
            _ if a == b && self.is_lattice => a,
            _ => self.look_up(Operation::Add, a, b),
        }
    }

    /// The sum of all `terms`.
    #[inline]
    pub fn sum(&mut self, terms: impl IntoIterator<Item = Code>) -> Code {
        terms
            .into_iter()
            .fold(Code::ZERO, |sum, term| self.add(sum, term))
    }

    /// `a ⊗ b`.
    #[inline]
    pub fn mul(&mut self, a: Code, b: Code) -> Code {
        match (a, b) {
            (Code::ONE, other) | (other, Code::ONE) => other,
            (Code::ZERO, _) | (_, Code::ZERO) => Code::ZERO,
            _ => self.look_up(Operation::Multiply, a, b),
        }
    }

    /// An `x` with `by ⊗ x = a`, or zero if there is none. In a lattice it is the greatest `x` with
    /// `by ⊗ x ≤ a`. A weight other than zero, divided by itself, is one.
    #[inline]
    pub fn divide(&mut self, a: Code, by: Code) -> Code {
        if by == Code::ONE {
            a
        } else if a == by && by != Code::ZERO {
            Code::ONE
        } else {
            self.look_up(Operation::Divide, by, a)
        }
    }

    /// In a lattice, the greatest weight that is at most both.
    #[inline]
    pub fn meet(&mut self, a: Code, b: Code) -> Code {
        debug_assert!(self.is_lattice, "only a lattice has meets");
        match (a, b) {
            (Code::ZERO, _) | (_, Code::ZERO) => Code::ZERO,
            _ if a == b => a,
            _ => self.look_up(Operation::Meet, a, b),
        }
    }

    /// Whether `a ≤ b`.
    #[inline]
    pub fn is_at_most(&mut self, a: Code, b: Code) -> bool {
        if a == b {
            true
        } else if self.is_lattice {
            self.add(a, b) == b
        } else {
            self.look_up(Operation::Compare, a, b) == Code::ONE
        }
    }

    #[inline]
    fn look_up(&mut self, operation: Operation, a: Code, b: Code) -> Code {
        let table = &mut self.recent[operation as usize];
        let place = mix(pack(a, b), 0) as usize & (table.len() - 1);
        let entry = &mut table[place];
        if entry[..2] != [u32::from(a), u32::from(b)] {
            *entry = [a, b, self.algebra.apply(operation, a, b)].map(u32::from);
        }
        entry[2].into()
    }
}

impl<A: ?Sized> Deref for Arithmetic<A> {
    type Target = A;
    #[inline]
    fn deref(&self) -> &A {
        &self.algebra
    }
}

/// The algebra may gain codes in this way, but those that it has must keep their weights.
impl<A: ?Sized> DerefMut for Arithmetic<A> {
    #[inline]
    fn deref_mut(&mut self) -> &mut A {
        &mut self.algebra
    }
}
