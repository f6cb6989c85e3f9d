//! Weights as ranks in a chain, so that a residual takes one instruction and no table of pairs.
//!
//! Two kinds of chains are recognized, each by a number of operations linear in its length. In
//! both, no product of shifts is zero, so `c → 0 = 0` for every shift `c`, and a cell that is zero
//! need not be stored.

use itertools::Itertools;
use semiring_core::{Family, Ordered, Residuated};

/// The number of shifts that are greater than a weight. As with a cost, a lower rank is a greater
/// weight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank(pub(super) u32);

impl Rank {
    /// The rank of the greatest shift.
    pub(super) const TOP: Self = Self(0);
    /// The rank of zero, which is below every shift.
    pub(super) const ZERO: Self = Self(u32::MAX);
}

/// What the product of two shifts is.
#[derive(Clone, Copy, Debug)]
enum Product {
    /// The lesser of the two, as over `boolean` and `bottleneck`.
    Meet,
    /// The weight whose rank is the sum of their ranks, as over `tropical`.
    SumOfRanks,
}

/// The shifts of a table, where they are totally ordered.
#[derive(Clone, Debug)]
pub(crate) struct Chain {
    product: Product,
    /// For each rank, the place of its shift in the semiring's list.
    places: Vec<u32>,
    /// For each place in the semiring's list, the rank of its shift.
    ranks: Vec<Rank>,
}

impl Chain {
    /// The chain of `shifts`, none of which is zero, unless they form no chain of a known kind.
    pub(crate) fn new<S: Residuated>(s: &S, shifts: &[S::Elem]) -> Option<Self> {
        let length = u32::try_from(shifts.len())
            .ok()
            .filter(|&length| length > 0)?;
        let shift = |place: u32| &shifts[place as usize];

        // Insertion needs no total order to be safe, and is linear on a list that ascends or
        // descends.
        let mut places = std::collections::VecDeque::new();
        for place in 0..length {
            let is_greater = |&other: &u32| s.le(shift(place), shift(other));
            if places.back().is_none_or(is_greater) {
                places.push_back(place);
            } else {
                let rank = places.iter().take_while(|other| is_greater(other)).count();
                places.insert(rank, place);
            }
        }
        let descending = places.iter().map(|&place| shift(place));
        let mut neighbours = descending.clone().tuple_windows();
        if !neighbours
            .clone()
            .all(|(upper, lower)| upper != lower && s.le(lower, upper))
        {
            return None;
        }

        // If c ≤ d and c ⊗ c = c, then c = c ⊗ c ≤ c ⊗ d ≤ c.
        let product = if shifts.iter().all(|c| s.mul(c, c) == *c) {
            Product::Meet
        } else {
            // Costs cancel, so the powers of one step are distinct, and none of them is zero.
            let (top, step) = neighbours.clone().next()?;
            let are_powers =
                s.is_one(top) && neighbours.all(|(upper, lower)| s.mul(upper, step) == *lower);
            if s.family() != Family::Costs || !are_powers {
                return None;
            }
            Product::SumOfRanks
        };
        let mut ranks = vec![Rank::TOP; shifts.len()];
        for (&place, rank) in places.iter().zip(0..) {
            ranks[place as usize] = Rank(rank);
        }
        Some(Self {
            product,
            places: places.into(),
            ranks,
        })
    }

    /// The rank of `weight`, if it is one of the `shifts` that the chain was made of.
    pub(crate) fn rank_of<S: Residuated>(
        &self,
        s: &S,
        shifts: &[S::Elem],
        weight: &S::Elem,
    ) -> Option<Rank> {
        let rank = self
            .places
            .partition_point(|&place| !s.le(&shifts[place as usize], weight));
        let place = *self.places.get(rank)?;
        (shifts[place as usize] == *weight).then_some(Rank(rank as u32))
    }

    /// The number of shifts.
    pub(super) fn len(&self) -> usize {
        self.places.len()
    }

    /// The residual `c → a` of a shift `c`.
    #[inline]
    pub(super) fn implies(&self, c: Rank, a: Rank) -> Rank {
        match self.product {
            _ if c >= a => Rank::TOP,
            Product::SumOfRanks if a != Rank::ZERO => Rank(a.0 - c.0),
            _ => a,
        }
    }

    /// The least shift that is greater than a weight, unless that is the top.
    #[inline]
    pub(super) fn raised(&self, rank: Rank) -> Option<Rank> {
        rank.0.min(self.len() as u32).checked_sub(1).map(Rank)
    }

    /// The rank of the shift at this place in the semiring's list.
    pub(super) fn rank_at(&self, place: usize) -> Rank {
        self.ranks[place]
    }

    /// The places in the semiring's list of the shift of this rank, and then of all lesser ones.
    pub(super) fn places_from(&self, rank: Rank) -> &[u32] {
        &self.places[rank.0 as usize..]
    }
}
