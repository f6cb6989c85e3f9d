//! Sparse vectors of coded weights. Their entries are sorted by index, and none is zero.

use series::support::Lists;

use super::weights::{Code, ONE, Weights, ZERO};

/// The steps that reading or writing one entry counts for.
pub(crate) const ENTRY_STEPS: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Entry {
    pub(crate) index: u32,
    pub(crate) weight: Code,
}

/// The vector that is the sum of some terms, which may come in any order.
pub(crate) fn sum(mut terms: Vec<Entry>, weights: &mut Weights) -> Vec<Entry> {
    terms.retain(|term| term.weight != ZERO);
    terms.sort_unstable_by_key(|term| term.index);
    terms.dedup_by(|later, earlier| {
        let is_same = later.index == earlier.index;
        if is_same {
            earlier.weight = weights.add(earlier.weight, later.weight);
        }
        is_same
    });
    terms
}

/// The sum of the vectors that `scalars` names, each times its scalar.
pub(crate) fn combination(
    scalars: &[Entry],
    vectors: &Lists<Entry>,
    weights: &mut Weights,
) -> Vec<Entry> {
    let mut terms = Vec::new();
    for scalar in scalars {
        terms.extend(scaled(&vectors[scalar.index], scalar.weight, weights));
    }
    sum(terms, weights)
}

/// The entries times a scalar. Some may become zero.
pub(crate) fn scaled(
    vector: &[Entry],
    scalar: Code,
    weights: &mut Weights,
) -> impl Iterator<Item = Entry> {
    vector.iter().map(move |entry| Entry {
        weight: weights.mul(scalar, entry.weight),
        ..*entry
    })
}

/// Divides costs by the best among them, and returns that. Other weights stay as they are.
pub(crate) fn normalize(vector: &mut [Entry], weights: &mut Weights) -> Code {
    if !weights.are_costs() || vector.is_empty() {
        return ONE;
    }
    let best = vector
        .iter()
        .fold(ZERO, |best, entry| weights.add(best, entry.weight));
    for entry in vector {
        entry.weight = weights.implies(best, entry.weight);
    }
    best
}

#[inline]
pub(crate) fn weight_at(vector: &[Entry], index: u32) -> Code {
    vector
        .binary_search_by_key(&index, |entry| entry.index)
        .map_or(ZERO, |at| vector[at].weight)
}

/// The scalar product, in time that depends mostly on the shorter vector.
pub(crate) fn product(a: &[Entry], b: &[Entry], weights: &mut Weights) -> Code {
    let [short, long] = if a.len() <= b.len() { [a, b] } else { [b, a] };
    let mut sum = ZERO;
    for entry in short {
        let term = weights.mul(entry.weight, weight_at(long, entry.index));
        sum = weights.add(sum, term);
    }
    sum
}

/// The columns of a matrix that is given by its rows, and has `width` columns.
pub(crate) fn transposed(rows: &Lists<Entry>, width: usize) -> Lists<Entry> {
    let cells = rows.iter().zip(0..).flat_map(|(entries, row)| {
        entries.iter().map(move |entry| {
            (
                entry.index,
                Entry {
                    index: row,
                    weight: entry.weight,
                },
            )
        })
    });
    Lists::group(width, cells)
}
