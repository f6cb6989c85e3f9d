//! A semiring of one's own, with its laws checked: the divisors of a number, under lcm and gcd.

use semiring_core::{Commutative, Error, Idempotent, Residuated, Scalars, Semiring, laws};

#[derive(Clone, Debug, PartialEq)]
struct Divisors(u32);

fn gcd(a: u32, b: u32) -> u32 {
    if a == 0 { b } else { gcd(b % a, a) }
}

impl Semiring for Divisors {
    type Elem = u32;
    fn zero(&self) -> u32 {
        1
    }
    fn one(&self) -> u32 {
        self.0
    }
    fn add(&self, a: &u32, b: &u32) -> u32 {
        a / gcd(*a, *b) * b
    }
    fn mul(&self, a: &u32, b: &u32) -> u32 {
        gcd(*a, *b)
    }
}

impl Commutative for Divisors {}
impl Idempotent for Divisors {}

impl Residuated for Divisors {
    fn implies(&self, a: &u32, b: &u32) -> u32 {
        self.sum((1..=self.0).filter(|&x| self.0.is_multiple_of(x) && b.is_multiple_of(gcd(*a, x))))
    }
    fn shifts(&self, _: &[u32]) -> Option<Scalars<'_, u32>> {
        Some(Box::new((1..=self.0).filter(|&x| self.0.is_multiple_of(x))))
    }
}

fn main() -> Result<(), Error> {
    let twelve = Divisors(12);
    laws::residuated(&twelve, &[1, 2, 3, 4, 6, 12])?;
    println!("The divisors of 12 are a c-semiring, in which 4 → 6 is {}.", twelve.implies(&4, &6));
    Ok(())
}
