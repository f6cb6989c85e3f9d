//! The concepts of the binary table, from whichever form the table is held in.

use itertools::Either;
use series::Error;
use series::support::Meter;

use crate::bits::{self, BitMatrix};
use crate::concepts::{Concepts, Instructions, Shard, SparseConcepts};

/// Both forms have the same concepts, as the same sets of rows. Only their order and their shards
/// differ.
#[derive(Debug)]
pub(super) enum Lattice {
    Dense(Concepts),
    Sparse(SparseConcepts),
}

impl Lattice {
    /// The least concept and, if it is another, the greatest.
    pub(super) fn ends(&self) -> Vec<Vec<u64>> {
        match self {
            Self::Dense(concepts) => concepts.ends(),
            Self::Sparse(concepts) => concepts.ends(),
        }
    }

    /// The number of other concepts in `shard`.
    pub(super) fn count_inner(&self, shard: Shard, meter: &Meter) -> Result<u64, Error> {
        match self {
            Self::Dense(concepts) => concepts.count_inner(shard, Instructions::best(), meter),
            Self::Sparse(concepts) => concepts.count_inner(shard, meter),
        }
    }

    /// Every concept, in no fixed order.
    pub(super) fn extents(&self, meter: &Meter) -> Result<BitMatrix, Error> {
        match self {
            Self::Dense(concepts) => concepts.extents(meter),
            Self::Sparse(concepts) => concepts.extents(meter),
        }
    }

    /// Every concept, one at a time, in a fixed order.
    pub(super) fn stream(&self) -> impl Iterator<Item = Vec<u64>> {
        match self {
            Self::Dense(concepts) => Either::Left(concepts.stream()),
            Self::Sparse(concepts) => Either::Right(concepts.stream()),
        }
    }

    /// The least concept that has all of `rows`.
    pub(super) fn close(&self, rows: &[u64]) -> Vec<u64> {
        match self {
            Self::Dense(concepts) => concepts.close(rows),
            Self::Sparse(concepts) => concepts.close(rows),
        }
    }

    /// Rows outside `concept`, of which every larger concept has at least one.
    pub(super) fn next_rows(&self, concept: &[u64]) -> Vec<usize> {
        match self {
            Self::Dense(concepts) => concepts
                .rows()
                .iter()
                .copied()
                .filter(|&row| !bits::contains(concept, row))
                .collect(),
            Self::Sparse(concepts) => concepts.next_rows(concept),
        }
    }
}
