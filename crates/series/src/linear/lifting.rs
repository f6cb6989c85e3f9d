//! Rational vectors from their residues, by Chinese remaindering and Wang's rational
//! reconstruction.
//!
//! Each entry is held modulo the product of the primes so far. At most one fraction with a
//! numerator and a denominator below the square root of half that product has a given residue, and
//! Euclid's algorithm finds it. So the result is right once there are enough primes. Until then it
//! can be wrong, and the caller must check it.

use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use itertools::{EitherOrBoth, Itertools};
use semiring_core::{Field, Number, Semiring};
use wfa_kernel::{Meter, StateId};

use super::prime_field::PrimeField;
use crate::Error;
use crate::storage::Vector;

/// A fraction must leave this many bits of the modulus unused. Uniqueness needs two. With more, a
/// residue seldom looks like a fraction by chance, so an attempt that comes too early ends at once.
const SPARE_BITS: usize = 8;

/// Vectors that are known modulo a growing product of primes.
pub(super) struct Lifting {
    /// The product of the primes.
    modulus: UBig,
    vectors: Vec<Vector<UBig>>,
    bytes: usize,
}

impl Lifting {
    /// `count` vectors of which nothing is known.
    pub(super) fn new(count: usize) -> Self {
        Self {
            modulus: UBig::ONE,
            vectors: vec![Vec::new(); count],
            bytes: 0,
        }
    }

    /// Takes in the residues of the vectors modulo one more prime.
    pub(super) fn add(
        &mut self,
        field: PrimeField,
        residues: &[Vector<u64>],
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let prime = field.modulus();
        let inverse = field.inverse(&self.modulus % prime);
        let product = &self.modulus * prime;
        let entry_bytes = size_of::<(StateId, UBig)>() + product.bit_len() / 8;
        self.bytes = 0;
        for (vector, residues) in self.vectors.iter_mut().zip_eq(residues) {
            let known = std::mem::take(vector).into_iter();
            for entry in known.merge_join_by(residues, |(old, _), (new, _)| old.cmp(new)) {
                let (place, old, new) = match entry {
                    EitherOrBoth::Both((place, old), &(_, new)) => (place, old, new),
                    EitherOrBoth::Left((place, old)) => (place, old, 0),
                    EitherOrBoth::Right(&(place, new)) => (place, UBig::ZERO, new),
                };
                // Adding a multiple of the modulus keeps the residues modulo the earlier primes.
                let gap = field.add(&new, &field.neg(&(&old % prime)));
                vector.push((place, old + &self.modulus * field.mul(&gap, &inverse)));
            }
            self.bytes += vector.len() * entry_bytes;
            meter.check(0, self.bytes)?;
        }
        self.modulus = product;
        Ok(())
    }

    /// The vectors of short fractions that have these residues, if there are any.
    pub(super) fn reconstruct(
        &self,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Vector<Number>>>, Error> {
        let mut vectors = Vec::new();
        // Most entries share a denominator. Once that is known, Euclid's algorithm has nothing left
        // to do.
        let mut common = UBig::ONE;
        for residues in &self.vectors {
            let mut vector = Vec::new();
            for (place, residue) in residues {
                // The fractions take about as much room as the residues.
                meter.check_now(0, 2 * self.bytes)?;
                let found = self
                    .fraction(residue, &common)
                    .or_else(|| self.fraction(residue, &UBig::ONE));
                let Some((numerator, denominator)) = found else {
                    return Ok(None);
                };
                common = denominator.clone();
                vector.push((
                    *place,
                    Number::from_ratio(RBig::from_parts(numerator, denominator)),
                ));
            }
            vectors.push(vector);
        }
        Ok(Some(vectors))
    }

    /// A short numerator and a short denominator with this residue, such that `factor` divides the
    /// latter.
    fn fraction(&self, residue: &UBig, factor: &UBig) -> Option<(IBig, UBig)> {
        let most_bits = self.modulus.bit_len().saturating_sub(SPARE_BITS) / 2;
        // Each remainder is congruent to its cofactor times `residue · factor`.
        let mut remainders = [self.modulus.clone(), residue * factor % &self.modulus];
        let mut cofactors = [IBig::ZERO, IBig::ONE];
        while remainders[1].bit_len() > most_bits {
            let (quotient, remainder) = (&remainders[0]).div_rem(&remainders[1]);
            remainders[0] = remainder;
            remainders.swap(0, 1);
            let step = quotient * &cofactors[1];
            cofactors[0] -= step;
            cofactors.swap(0, 1);
        }
        let [_, remainder] = remainders;
        let [_, cofactor] = cofactors;
        let numerator = IBig::from_parts(cofactor.sign(), remainder);
        let denominator = cofactor.unsigned_abs() * factor;
        (denominator.bit_len() <= most_bits).then_some((numerator, denominator))
    }
}
