use std::ops::Index;

use semiring_core::Exact;

use super::{Outputs, Palette, mix};

/// A semiring on small integers: each weight has a code, and recent results are remembered.
///
/// Code 0 is zero and code 1 is one. Automata use few weights many times over, so most operations
/// are a lookup, whatever the semiring.
#[derive(Debug)]
pub struct Arithmetic<'a, S: Exact> {
    semiring: &'a S,
    palette: Palette<S::Elem>,
    heap: usize,
    /// For each operation, operands and their result, at a place that the operands choose.
    recent: [Vec<[u32; 3]>; 3],
}

impl<'a, S: Exact> Arithmetic<'a, S> {
    /// The arithmetic for about this many operations, which sizes the memory of results.
    pub fn new(semiring: &'a S, operations: usize) -> Self {
        // Every operation takes two zeros to zero, so the tables start out true.
        let table = vec![[0; 3]; operations.clamp(1 << 6, 1 << 12).next_power_of_two()];
        Self {
            semiring,
            palette: Palette::of_weights(semiring),
            heap: 0,
            recent: [table.clone(), table.clone(), table],
        }
    }

    /// The code of a weight.
    #[inline]
    pub fn code(&mut self, weight: &S::Elem) -> u32 {
        self.palette.get(weight).unwrap_or_else(|| {
            self.heap += self.semiring.heap_bytes(weight);
            self.palette.intern(weight.clone())
        })
    }

    /// `a ⊕ b`.
    #[inline]
    pub fn add(&mut self, a: u32, b: u32) -> u32 {
        if a == 0 {
            b
        } else {
            self.apply(0, a, b, S::add)
        }
    }

    /// `a ⊗ b`.
    #[inline]
    pub fn mul(&mut self, a: u32, b: u32) -> u32 {
        if a == 1 {
            b
        } else {
            self.apply(1, a, b, S::mul)
        }
    }

    /// The `x` with `by ⊗ x = a`, or zero if the semiring knows none.
    #[inline]
    pub fn divide(&mut self, a: u32, by: u32) -> u32 {
        self.apply(2, a, by, |s, a, by| {
            s.divide(a, by).unwrap_or_else(|| s.zero())
        })
    }

    #[inline]
    fn apply(
        &mut self,
        table: usize,
        a: u32,
        b: u32,
        operation: fn(&S, &S::Elem, &S::Elem) -> S::Elem,
    ) -> u32 {
        let place = mix(u64::from(a) << 32, b.into()) as usize & (self.recent[table].len() - 1);
        if self.recent[table][place][..2] != [a, b] {
            self.recent[table][place] = [
                a,
                b,
                self.code(&operation(self.semiring, &self[a], &self[b])),
            ];
        }
        self.recent[table][place][2]
    }

    /// The memory in use.
    pub fn bytes(&self) -> usize {
        self.palette.bytes() + self.heap
    }

    /// The outputs of states with these codes. Other weights, which were only steps on the way, are
    /// left out.
    pub fn outputs(&self, mut codes: Vec<u32>) -> Outputs<S::Elem> {
        let mut used = Palette::of_weights(self.semiring);
        codes
            .iter_mut()
            .filter(|code| **code > 1)
            .for_each(|code| *code = used.intern(self[*code].clone()));
        Outputs {
            codes,
            values: used.into_values(),
        }
    }
}

impl<S: Exact> Index<u32> for Arithmetic<'_, S> {
    type Output = S::Elem;
    #[inline]
    fn index(&self, code: u32) -> &S::Elem {
        &self.palette[code]
    }
}
