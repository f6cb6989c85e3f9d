//! Whether a linearly recurrent sequence of complex rationals repeats, judged modulo a prime.
//!
//! Let the sequence have order at most `n`. If it takes finitely many values, the roots of its
//! recurrence other than zero are roots of unity, of degree at most `2n` over ℚ. Their orders all
//! divide one number `L` that depends only on `n`, so the sequence in the end has the period `L`.
//! If it repeats up to a factor, it does so every `L²` terms. Both facts carry over to the residues,
//! so residues that break them are a proof. An unlucky prime can only hide one.

use semiring_core::{Field, Semiring};
use wfa_kernel::Budget;

use crate::linear::PrimeField;

/// This many products of residues take as long as a step of a search.
const PRODUCTS_PER_STEP: usize = 8;

/// The shortest recurrence that a sequence obeys in the end.
pub(super) struct Recurrence {
    field: PrimeField,
    /// Each term is the sum of these times the terms before it, the latest first.
    coefficients: Vec<u64>,
    /// A bound on the order of the sequence before it was reduced.
    order: usize,
}

impl Recurrence {
    /// Finds it by the method of Berlekamp and Massey, from the first `2n` of the `terms`.
    pub(super) fn new(field: PrimeField, terms: &[u64], budget: &mut Budget) -> Option<Self> {
        let mut connection = vec![1];
        let mut length = 0;
        // The polynomial before the last change of length, its error, and the place of that error.
        let mut previous = (vec![1], 1, 0);
        for place in 1..=terms.len() {
            budget.spend(1 + connection.len() / PRODUCTS_PER_STEP)?;
            let latest = terms[..place].iter().rev();
            let error = field.sum(connection.iter().zip(latest).map(|(c, t)| field.mul(c, t)));
            if error == 0 {
                continue;
            }
            let (polynomial, its_error, its_place) = &previous;
            let factor = field.neg(&field.divide(&error, its_error)?);
            let shift = place - its_place;
            let before = connection.clone();
            connection.resize(connection.len().max(shift + polynomial.len()), 0);
            for (sum, term) in connection[shift..].iter_mut().zip(polynomial) {
                *sum = field.add(sum, &field.mul(&factor, term));
            }
            if 2 * length < place {
                length = place - length;
                previous = (before, error, place);
            }
        }
        // Zeros at the end stand for the first few terms, which need not obey the recurrence.
        while connection.last() == Some(&0) {
            connection.pop();
        }
        Some(Self {
            field,
            coefficients: connection[1..].iter().map(|c| field.neg(c)).collect(),
            order: terms.len() / 2,
        })
    }

    /// Whether the sequence is proven to take infinitely many values.
    pub(super) fn never_repeats(&self, budget: &mut Budget) -> bool {
        let shift = self.shift_by_period(1, budget);
        shift.is_some_and(|shift| shift[0] != 1 || shift[1..].iter().any(|&c| c != 0))
    }

    /// Whether it is proven that no tail of the sequence is a multiple of an earlier tail.
    pub(super) fn never_repeats_scaled(&self, budget: &mut Budget) -> bool {
        let shift = self.shift_by_period(2, budget);
        shift.is_some_and(|shift| shift[1..].iter().any(|&c| c != 0))
    }

    /// `x` to the power `Lᵉ` modulo the recurrence, with the constant term first. It gives a term
    /// from those `Lᵉ` places before. A sequence that ends in zeros has none.
    fn shift_by_period(&self, e: u32, budget: &mut Budget) -> Option<Vec<u64>> {
        if self.coefficients.is_empty() {
            return None;
        }
        let mut shift = self.reduced(vec![0, 1]);
        // A root of unity of order `pᵏ` has the degree `pᵏ⁻¹(p − 1)`, which is at least `pᵏ / 2`.
        let order = self.order as u64;
        for prime in (2..=2 * order + 1).filter(|&number| primal_check::miller_rabin(number)) {
            for _ in 0..e * (4 * order).ilog(prime) {
                shift = self.power(&shift, prime, budget)?;
            }
        }
        Some(shift)
    }

    fn power(&self, base: &[u64], exponent: u64, budget: &mut Budget) -> Option<Vec<u64>> {
        let mut power = base.to_vec();
        for bit in (0..exponent.ilog2()).rev() {
            budget.spend(1 + 3 * base.len().pow(2) / PRODUCTS_PER_STEP)?;
            power = self.product(&power, &power);
            if exponent >> bit & 1 == 1 {
                power = self.product(&power, base);
            }
        }
        Some(power)
    }

    fn product(&self, left: &[u64], right: &[u64]) -> Vec<u64> {
        let mut product = vec![0; left.len() + right.len()];
        for (place, a) in left.iter().enumerate() {
            for (sum, b) in product[place..].iter_mut().zip(right) {
                *sum = self.field.add(sum, &self.field.mul(a, b));
            }
        }
        self.reduced(product)
    }

    /// The remainder of a polynomial, with as many coefficients as the recurrence has.
    fn reduced(&self, mut polynomial: Vec<u64>) -> Vec<u64> {
        let degree = self.coefficients.len();
        for top in (degree..polynomial.len()).rev() {
            let leading = polynomial[top];
            for (sum, c) in polynomial[..top].iter_mut().rev().zip(&self.coefficients) {
                *sum = self.field.add(sum, &self.field.mul(&leading, c));
            }
        }
        polynomial.resize(degree, 0);
        polynomial
    }
}
