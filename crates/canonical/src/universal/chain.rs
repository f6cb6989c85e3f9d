//! Recognizes shifts that form a [`Chain`], on which the sparse search for concepts can work.
//!
//! The shifts must be totally ordered, and their product must be of a kind that ranks can compute.
//! Either it is the lesser factor, as over `bottleneck`, or the shifts are the powers of one step,
//! as over `tropical`, so that it adds the ranks. Each kind is recognized by a number of operations
//! linear in the chain's length.

use std::collections::VecDeque;

use itertools::Itertools;
use semiring_core::{Family, Ordered, Residuated};
use wfa_kernel::concepts::{Chain, Product, Rank};

/// The chain of `shifts`, none of which is zero, unless they form no chain of a known kind.
pub(super) fn chain_of<S: Residuated>(s: &S, shifts: &[S::Elem]) -> Option<Chain> {
    if shifts.is_empty() || u32::try_from(shifts.len()).is_err() {
        return None;
    }
    let places = descending_places(s, shifts);
    let descending = places.iter().map(|&place| &shifts[place as usize]);
    let mut neighbours = descending.tuple_windows();
    let is_total_order = neighbours
        .clone()
        .all(|(upper, lower)| upper != lower && s.le(lower, upper));
    if !is_total_order {
        return None;
    }
    // If c ≤ d and c ⊗ c = c, then c = c ⊗ c ≤ c ⊗ d ≤ c, so the product is the lesser factor.
    if shifts.iter().all(|c| s.mul(c, c) == *c) {
        return Some(Chain::new(Product::Meet, places));
    }
    // Costs cancel, so the powers of one step are distinct, and none of them is zero.
    let (top, step) = neighbours.clone().next()?;
    let are_powers = s.is_one(top) && neighbours.all(|(upper, lower)| s.mul(upper, step) == *lower);
    if s.family() == Family::Costs && are_powers {
        return Some(Chain::new(Product::SumOfRanks, places));
    }
    None
}

/// The places of `shifts` from the greatest down, if their order is total.
///
/// This sorts by insertion, which needs no total order to be safe, and is linear on a list that
/// ascends or descends.
fn descending_places<S: Residuated>(s: &S, shifts: &[S::Elem]) -> Vec<u32> {
    let mut places = VecDeque::new();
    for (shift, place) in shifts.iter().zip(0..) {
        let is_greater = |&other: &u32| s.le(shift, &shifts[other as usize]);
        if places.back().is_none_or(is_greater) {
            places.push_back(place);
        } else {
            let rank = places.iter().take_while(|other| is_greater(other)).count();
            places.insert(rank, place);
        }
    }
    places.into()
}

/// The rank of `weight`, if it is one of the `shifts` that `chain` was made of.
pub(super) fn rank_of<S: Residuated>(
    s: &S,
    chain: &Chain,
    shifts: &[S::Elem],
    weight: &S::Elem,
) -> Option<Rank> {
    let greater_count = chain
        .places()
        .partition_point(|&place| !s.le(&shifts[place as usize], weight));
    let place = *chain.places().get(greater_count)? as usize;
    (shifts[place] == *weight).then(|| chain.rank_at(place))
}
