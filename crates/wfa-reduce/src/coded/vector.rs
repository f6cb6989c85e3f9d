//! Sparse vectors of coded weights. Their entries are sorted by index, and none is zero.

use wfa_kernel::{Code, Id, Lists};

use super::weights::Weights;

/// The steps that reading or writing one entry counts for.
pub(crate) const ENTRY_STEPS: usize = 8;

/// A weight at an index, which is a state or the plain number of a row or a column.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Entry<I = u32> {
    pub(crate) index: I,
    pub(crate) weight: Code,
}

impl<I> Entry<I> {
    #[inline]
    pub(crate) fn new(index: I, weight: Code) -> Self {
        Self { index, weight }
    }
}

/// The vector that is the sum of some terms, which may come in any order.
pub(crate) fn sum<I: Id>(mut terms: Vec<Entry<I>>, weights: &mut Weights) -> Vec<Entry<I>> {
    terms.retain(|term| term.weight != Code::ZERO);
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
pub(crate) fn combination<I: Id, J: Id>(
    scalars: &[Entry<J>],
    vectors: &Lists<Entry<I>, J>,
    weights: &mut Weights,
) -> Vec<Entry<I>> {
    let mut terms = Vec::new();
    for scalar in scalars {
        terms.extend(scaled(&vectors[scalar.index], scalar.weight, weights));
    }
    sum(terms, weights)
}

/// The entries times a scalar. Some may become zero.
pub(crate) fn scaled<I: Id>(
    vector: &[Entry<I>],
    scalar: Code,
    weights: &mut Weights,
) -> impl Iterator<Item = Entry<I>> {
    vector
        .iter()
        .map(move |entry| Entry::new(entry.index, weights.mul(scalar, entry.weight)))
}

/// Divides costs by the best among them, and returns that divisor. Weights that are not costs stay
/// as they are, and their divisor is one.
pub(crate) fn normalize<I: Id>(vector: &mut [Entry<I>], weights: &mut Weights) -> Code {
    if !weights.are_costs() || vector.is_empty() {
        return Code::ONE;
    }
    let best = weights.sum(vector.iter().map(|entry| entry.weight));
    for entry in vector {
        entry.weight = weights.divide(entry.weight, best);
    }
    best
}

#[inline]
pub(crate) fn weight_at<I: Id>(vector: &[Entry<I>], index: I) -> Code {
    vector
        .binary_search_by_key(&index, |entry| entry.index)
        .map_or(Code::ZERO, |at| vector[at].weight)
}

/// The scalar product, in time that depends mostly on the shorter vector.
pub(crate) fn product<I: Id>(a: &[Entry<I>], b: &[Entry<I>], weights: &mut Weights) -> Code {
    let [short, long] = if a.len() <= b.len() { [a, b] } else { [b, a] };
    let mut sum = Code::ZERO;
    for entry in short {
        let term = weights.mul(entry.weight, weight_at(long, entry.index));
        sum = weights.add(sum, term);
    }
    sum
}

/// The columns of a matrix that is given by its rows, and has `width` columns.
pub(crate) fn transposed<I: Id, J: Id>(
    rows: &Lists<Entry<J>, I>,
    width: usize,
) -> Lists<Entry<I>, J> {
    let cells = rows.iter().zip(rows.ids()).flat_map(|(entries, row)| {
        entries
            .iter()
            .map(move |entry| (entry.index, Entry::new(row, entry.weight)))
    });
    Lists::group(width, cells)
}
