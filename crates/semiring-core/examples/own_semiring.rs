//! A semiring of one's own, with its laws checked: the best cost, and the number of ways to reach
//! it.

use semiring_core::{Commutative, Error, Semiring, laws};

#[derive(Clone, Debug, PartialEq)]
struct CheapestWays;

impl Semiring for CheapestWays {
    /// A cost and a count, or `None` if there is no way.
    type Elem = Option<(u64, u64)>;

    fn zero(&self) -> Self::Elem {
        None
    }

    fn one(&self) -> Self::Elem {
        Some((0, 1))
    }

    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        let (Some(x), Some(y)) = (a, b) else {
            return a.or(*b);
        };
        Some(if x.0 == y.0 {
            (x.0, x.1 + y.1)
        } else {
            *x.min(y)
        })
    }

    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        a.zip(*b).map(|(x, y)| (x.0 + y.0, x.1 * y.1))
    }
}

impl Commutative for CheapestWays {}

fn main() -> Result<(), Error> {
    let (s, samples) = (
        CheapestWays,
        [None, Some((0, 1)), Some((2, 1)), Some((2, 3)), Some((5, 2))],
    );
    laws::semiring(&s, &samples)?;
    laws::commutative(&s, &samples)?;

    let leg = s.sum([2, 3, 2].map(|cost| Some((cost, 1))));
    println!(
        "Two legs with roads of cost 2, 3 and 2 give {:?}.",
        s.mul(&leg, &leg)
    );
    Ok(())
}
