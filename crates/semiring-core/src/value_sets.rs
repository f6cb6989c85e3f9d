use std::collections::HashSet;

use itertools::Itertools;

use crate::{Exact, Residuated};

/// The values that the factors of a series can take: `S_A`, its meet closure and `l_A`.
///
/// ```
/// # use semiring_core::{Bottleneck, Number, ValueSets};
/// let sets = ValueSets::new(&Bottleneck, &[1.into(), 2.into()], 100).unwrap();
/// assert_eq!(sets.residuals().len(), 3); // 1, 2 and inf
/// assert!(sets.lattice().contains(&Number::ZERO)); // the empty join
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ValueSets<E> {
    residuals: Vec<E>,
    meets: Vec<E>,
    lattice: Vec<E>,
}

impl<E: Clone + Eq + std::hash::Hash> ValueSets<E> {
    /// The three sets for a series with this `image`, in time quadratic in their size, or `None` if
    /// they are infinite or need more than `most` values or shifts.
    pub fn new<S: Residuated<Elem = E> + Exact>(s: &S, image: &[E], most: usize) -> Option<Self> {
        let shifts = s.shifts(image)?.take(most.saturating_add(1)).collect_vec();
        if shifts.len() > most {
            return None;
        }
        let meet = |a: &E, b: &E| s.meet(a, b);
        let mut residuals: Vec<E> = Vec::new();
        for a in image {
            // (c ⊕ d) → a is the meet of c → a and d → a, so these are the residuals by all
            // scalars.
            residuals.extend(closure(
                s.one(),
                shifts.iter().map(|c| s.implies(c, a)),
                meet,
                most,
            )?);
        }
        let residuals = residuals.into_iter().unique().collect_vec();
        let meets = closure(s.one(), residuals.iter().cloned(), meet, most)?;
        let lattice = closure(s.zero(), meets.iter().cloned(), |a, b| s.add(a, b), most)?;
        Some(Self {
            residuals,
            meets,
            lattice,
        })
    }

    /// `S_A`: every `c → a` with `a` in the image.
    pub fn residuals(&self) -> &[E] {
        &self.residuals
    }

    /// The meets of subsets of `S_A`.
    pub fn meets(&self) -> &[E] {
        &self.meets
    }

    /// `l_A`: the joins of subsets of the meets.
    pub fn lattice(&self) -> &[E] {
        &self.lattice
    }
}

/// Every combination of `generators` under an idempotent, commutative operation with identity
/// `unit`.
fn closure<E: Clone + Eq + std::hash::Hash>(
    unit: E,
    generators: impl Iterator<Item = E>,
    operation: impl Fn(&E, &E) -> E,
    most: usize,
) -> Option<Vec<E>> {
    let mut seen: HashSet<E> = HashSet::from([unit.clone()]);
    let mut values = vec![unit];
    for generator in generators {
        let fresh = values
            .iter()
            .map(|value| operation(value, &generator))
            .filter(|v| seen.insert(v.clone()));
        values.extend(fresh.collect_vec());
        if values.len() > most {
            return None;
        }
    }
    Some(values)
}
