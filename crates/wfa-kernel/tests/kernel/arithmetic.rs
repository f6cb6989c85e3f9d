use testkit::check;
use wfa_kernel::{Algebra, Arithmetic, Code, Operation};

/// The integers modulo 13, each coded as itself, in the order of their numbers.
struct Modulo13;

impl Algebra for Modulo13 {
    fn apply(&mut self, operation: Operation, a: Code, b: Code) -> Code {
        let [a, b] = [a.index(), b.index()];
        Code::new(match operation {
            Operation::Add => (a + b) % 13,
            Operation::Multiply => a * b % 13,
            Operation::Divide => (0..13).find(|x| a * x % 13 == b).unwrap_or(0),
            Operation::Compare => usize::from(a <= b),
            Operation::Meet => unreachable!("this is no lattice"),
        })
    }

    fn bytes(&self) -> usize {
        0
    }
}

#[test]
fn a_cache_of_any_size_changes_no_result() {
    check(4, |source| {
        for size in [0, 1, 5, 1000] {
            let mut arithmetic = Arithmetic::new(Modulo13, size);
            for _ in 0..500 {
                let [a, b] = [0; 2].map(|_| Code::new(source.below(13)));
                assert_eq!(arithmetic.add(a, b), Modulo13.apply(Operation::Add, a, b));
                assert_eq!(
                    arithmetic.mul(a, b),
                    Modulo13.apply(Operation::Multiply, a, b)
                );
                assert_eq!(
                    arithmetic.divide(a, b),
                    Modulo13.apply(Operation::Divide, b, a)
                );
                assert_eq!(arithmetic.is_at_most(a, b), a <= b);
            }
        }
    });
}
