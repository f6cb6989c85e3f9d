//! The integers modulo a prime, and the homomorphism that takes complex rationals there.
//!
//! If `p` is 1 modulo 4, then −1 has two square roots modulo `p`, and either can stand for `i`. The
//! map keeps sums and products of all numbers whose denominators `p` does not divide. So a weight
//! or a determinant that is not zero modulo `p` is not zero.

use dashu_int::Sign;
use dashu_int::ops::UnsignedAbs;
use num_modular::{ModularCoreOps, ModularPow, ModularUnaryOps};
use semiring_core::{Commutative, Complex, Divisible, Field, Gaussian, Number, Semiring};
use wfa_kernel::Meter;

use crate::{Error, Wfa};

/// The searches use primes of this many bits. Then 2³² products of two residues fit in one `u128`,
/// so a sum is reduced only once, at its end.
pub(super) const PRIME_BITS: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PrimeField {
    modulus: u64,
    /// The square root of −1 that stands for `i`.
    root: u64,
}

impl PrimeField {
    /// The field in which the smaller square root of −1 stands for `i`, if `modulus` is a prime
    /// that is 1 modulo 4.
    pub(super) fn new(modulus: u64) -> Option<Self> {
        if modulus % 4 != 1 || !primal_check::miller_rabin(modulus) {
            return None;
        }
        // By Euler's criterion, each base that is not a square gives a root. Half of all bases are
        // not.
        let mut candidates = (2..modulus).map(|base| base.powm(modulus / 4, &modulus));
        let root = candidates.find(|root| root.sqm(&modulus) == modulus - 1)?;
        Some(Self {
            modulus,
            root: root.min(modulus - root),
        })
    }

    /// The fields that the searches use, always in the same order. No search can exhaust them.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        (1 << (PRIME_BITS - 1)..1 << PRIME_BITS)
            .rev()
            .filter_map(Self::new)
    }

    pub(crate) fn modulus(self) -> u64 {
        self.modulus
    }

    pub(super) fn root(self) -> u64 {
        self.root
    }

    /// The same field, with the other square root of −1 for `i`.
    pub(super) fn conjugate(self) -> Self {
        Self {
            root: self.modulus - self.root,
            ..self
        }
    }

    /// The inverse of a residue other than zero.
    pub(super) fn inverse(self, a: u64) -> u64 {
        a.invm(&self.modulus)
            .expect("in a field, only zero has no inverse")
    }

    /// The automaton modulo the prime, unless that divides a denominator.
    pub(super) fn image(
        self,
        automaton: &Wfa<Complex>,
        meter: &mut Meter,
    ) -> Result<Option<Wfa<Self>>, Error> {
        meter.check_now(0, automaton.graph.items().len() * size_of::<u64>())?;
        Ok(self.residues(automaton))
    }

    fn residues(self, automaton: &Wfa<Complex>) -> Option<Wfa<Self>> {
        let mut is_defined = true;
        let image = automaton.map_weights(self, |weight| {
            let residue = self.residue(weight);
            is_defined &= residue.is_some();
            residue.unwrap_or(0)
        });
        is_defined.then_some(image)
    }

    fn residue(self, number: &Gaussian) -> Option<u64> {
        let re = self.real_residue(number.re())?;
        if *number.im() == Number::ZERO {
            return Some(re);
        }
        let im = self.real_residue(number.im())?;
        Some(self.add(&re, &self.mul(&im, &self.root)))
    }

    fn real_residue(self, number: &Number) -> Option<u64> {
        let (is_negative, magnitude, denominator) = match number.to_small_ratio() {
            Some((numerator, denominator)) => (
                numerator < 0,
                numerator.unsigned_abs() % self.modulus,
                u64::from(denominator) % self.modulus,
            ),
            None => {
                let fraction = number.to_ratio()?;
                let magnitude = fraction.numerator().unsigned_abs() % self.modulus;
                (
                    fraction.sign() == Sign::Negative,
                    magnitude,
                    fraction.denominator() % self.modulus,
                )
            }
        };
        let quotient = self.divide(&magnitude, &denominator)?;
        Some(if is_negative {
            self.neg(&quotient)
        } else {
            quotient
        })
    }
}

/// The automaton modulo the first prime that divides none of its denominators.
pub(super) fn first_image(
    automaton: &Wfa<Complex>,
    meter: &mut Meter,
) -> Result<Wfa<PrimeField>, Error> {
    meter.check_now(0, automaton.graph.items().len() * size_of::<u64>())?;
    Ok(first_residues(automaton))
}

/// [`first_image`], for a caller that has counted the memory.
pub(crate) fn first_residues(automaton: &Wfa<Complex>) -> Wfa<PrimeField> {
    PrimeField::all()
        .find_map(|field| field.residues(automaton))
        .expect("only finitely many primes divide a denominator")
}

/// Whether no weight has an imaginary part.
pub(super) fn is_real(automaton: &Wfa<Complex>) -> bool {
    automaton
        .used_weights()
        .all(|weight| *weight.im() == Number::ZERO)
}

impl Semiring for PrimeField {
    type Elem = u64;

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        1
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        let gap = self.modulus - b;
        if *a >= gap { a - gap } else { a + b }
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        a.mulm(b, &self.modulus)
    }

    fn divide(&self, a: &u64, by: &u64) -> Option<u64> {
        match *by {
            0 => None,
            1 => Some(*a),
            by => Some(self.mul(a, &self.inverse(by))),
        }
    }
}

impl Commutative for PrimeField {}

impl Divisible for PrimeField {}

impl Field for PrimeField {
    fn neg(&self, a: &u64) -> u64 {
        a.negm(&self.modulus)
    }
}
