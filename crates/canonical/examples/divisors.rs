//! U_A over a semiring of one's own: the divisors of a number, under lcm and gcd.

use canonical::semiring_core::{Commutative, Idempotent, Residuated, Scalars, Semiring, laws};
use canonical::series::{Limits, Wfa};

#[derive(Clone, Debug, PartialEq)]
struct Divisors(u32);

fn gcd(a: u32, b: u32) -> u32 {
    if a == 0 { b } else { gcd(b % a, a) }
}

#[rustfmt::skip]
impl Semiring for Divisors {
    type Elem = u32;
    fn zero(&self) -> u32 { 1 }
    fn one(&self) -> u32 { self.0 }
    fn add(&self, a: &u32, b: &u32) -> u32 { a / gcd(*a, *b) * b }
    fn mul(&self, a: &u32, b: &u32) -> u32 { gcd(*a, *b) }
}

impl Commutative for Divisors {}
impl Idempotent for Divisors {}
impl Residuated for Divisors {
    fn implies(&self, a: &u32, b: &u32) -> u32 {
        self.sum(
            self.shifts(&[])
                .into_iter()
                .flatten()
                .filter(|x| b.is_multiple_of(gcd(*a, *x))),
        )
    }
    fn shifts(&self, _: &[u32]) -> Option<Scalars<'_, u32>> {
        Some(Box::new((1..=self.0).filter(|&x| self.0.is_multiple_of(x))))
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (twelve, limits) = (Divisors(12), Limits::default());
    laws::residuated(&twelve, &[1, 2, 3, 4, 6, 12])?;
    let series = Wfa::from_words(twelve, [("ab", 4_u32), ("b", 6)])?;
    let universal = canonical::universal(&series, &limits)?.to_wfa(&limits)?;
    println!(
        "U_A has {} states, and gives ab the weight {}.",
        universal.state_count(),
        universal.eval("ab")?
    );
    Ok(())
}
