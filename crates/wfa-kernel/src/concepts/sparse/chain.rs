//! Weights as ranks in a chain, so that a residual takes one instruction and no table of pairs.
//!
//! The weights of the chain are called *shifts*. In both kinds of chain, no product of shifts is
//! zero. So `c → 0 = 0` for every shift `c`, and a cell that is zero need not be stored.

/// A weight, as the number of weights of its [`Chain`] that are greater. As with a cost, a lower
/// rank is a greater weight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank(pub(super) u32);

impl Rank {
    /// The rank of the greatest shift.
    pub(super) const TOP: Self = Self(0);
    /// The rank of zero, which is below every shift.
    pub(super) const ZERO: Self = Self(u32::MAX);
}

/// What the product of two weights of a [`Chain`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Product {
    /// The lesser of the two, as for truth values and capacities.
    Meet,
    /// The weight whose rank is the sum of their ranks, as for whole costs.
    SumOfRanks,
}

/// A totally ordered list of weights other than zero. The caller holds the weights, and each is
/// known here by its *place* in the caller's list.
#[derive(Clone, Debug)]
pub struct Chain {
    product: Product,
    /// The place of the weight of each rank.
    places: Vec<u32>,
    /// The rank of the weight at each place.
    ranks: Vec<Rank>,
}

impl Chain {
    /// The chain whose weights, from the greatest down, have these `places`.
    ///
    /// # Panics
    ///
    /// Unless `places` has each number below its length once, and is not empty.
    pub fn new(product: Product, places: Vec<u32>) -> Self {
        let mut ranks = vec![Rank::ZERO; places.len()];
        for (&place, rank) in places.iter().zip(0..) {
            ranks[place as usize] = Rank(rank);
        }
        assert!(
            !ranks.is_empty() && !ranks.contains(&Rank::ZERO),
            "each place has a rank"
        );
        Self {
            product,
            places,
            ranks,
        }
    }

    /// The places of the weights, from the greatest down.
    pub fn places(&self) -> &[u32] {
        &self.places
    }

    /// The number of shifts.
    pub(super) fn len(&self) -> usize {
        self.places.len()
    }

    /// The residual `c → a` of a shift `c`.
    #[inline]
    pub(super) fn implies(&self, c: Rank, a: Rank) -> Rank {
        if c >= a {
            Rank::TOP
        } else if self.product == Product::SumOfRanks && a != Rank::ZERO {
            Rank(a.0 - c.0)
        } else {
            a
        }
    }

    /// The least shift that is greater than a weight, unless that is the top.
    #[inline]
    pub(super) fn raised(&self, rank: Rank) -> Option<Rank> {
        rank.0.min(self.len() as u32).checked_sub(1).map(Rank)
    }

    /// The rank of the weight at this place.
    pub fn rank_at(&self, place: usize) -> Rank {
        self.ranks[place]
    }

    /// The places of the shift of this rank, and then of all lesser ones.
    pub(super) fn places_from(&self, rank: Rank) -> &[u32] {
        &self.places[rank.0 as usize..]
    }
}
