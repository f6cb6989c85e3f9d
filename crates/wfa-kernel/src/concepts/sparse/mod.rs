//! The concepts of a table of weights in a chain, from only its cells that are not zero.
//!
//! Inside the search, an extent is a sparse vector with a weight for each row. It comes and goes as
//! a set of rows of the binary table that [`Concepts::of_sparse`](super::Concepts::of_sparse)
//! describes.

mod block;
mod chain;
mod matrix;
mod node;
mod search;

use crate::{Limits, Lists, Meter, Stopped};
use itertools::Itertools;

pub use chain::{Chain, Product, Rank};
pub use matrix::Entry;
use matrix::{Matrix, rank_in};
use search::Search;

use super::parallel::{self, Resumable};
use super::shard::{Shard, Share};
use crate::bits::{BitMatrix, BitRow};

/// A sparse table, ready to list its concepts.
#[derive(Clone, Debug)]
pub(super) struct SparseConcepts {
    matrix: Matrix,
    /// The extent of the least concept.
    least: Vec<Entry>,
}

impl SparseConcepts {
    /// The table with `height` rows and these columns, of which there is at least one.
    pub(super) fn new(chain: Chain, height: usize, columns: &Lists<Entry>) -> Self {
        let matrix = Matrix::new(chain, height, columns);
        let every_column = (0..columns.len() as u32).map(|index| Entry {
            index,
            rank: Rank::TOP,
        });
        let least = matrix.extent(&every_column.collect_vec());
        Self { matrix, least }
    }

    /// Whether some column has no zero.
    pub(super) fn has_full_column(&self) -> bool {
        self.matrix
            .columns
            .iter()
            .any(|column| column.len() == self.matrix.rows.len())
    }

    /// The least concept and, if it is another, the greatest.
    pub(super) fn ends(&self) -> Vec<Vec<u64>> {
        [self.encode(&self.least), self.no_extents().full_row()]
            .into_iter()
            .dedup()
            .collect()
    }

    /// The number of other concepts in `shard`, in parallel.
    pub(super) fn count_inner(&self, shard: Shard, meter: &Meter) -> Result<u64, Stopped> {
        let meter = &mut meter.clone();
        let share = shard.share(
            self.matrix.columns.len(),
            |share, meter| self.search(share, meter),
            meter,
        )?;
        parallel::count(self.search(share, meter)?, meter)
    }

    /// Every concept's set of rows, in parallel, and in no fixed order.
    pub(super) fn extents(&self, meter: &Meter) -> Result<BitMatrix, Stopped> {
        let mut extents = BitMatrix::from_rows(self.no_extents().width(), self.ends());
        let search = self.search(Share::ALL, &mut meter.clone())?;
        parallel::collect(search, &|extent| self.encode(extent), &mut extents, meter)?;
        Ok(extents)
    }

    /// Every concept's set of rows, one at a time, in a fixed order.
    pub(super) fn stream(&self) -> impl Iterator<Item = Vec<u64>> {
        const UNLIMITED: &str = "only a limit can stop the search, and there is none";
        let mut meter = Meter::new(&Limits::none(), "listing concepts");
        let mut search = self.search(Share::ALL, &mut meter).expect(UNLIMITED);
        self.ends().into_iter().chain(std::iter::from_fn(move || {
            let mut found = None;
            while found.is_none() && !search.is_done() {
                search
                    .resume(1, &mut meter, &mut |extent| {
                        found = Some(self.encode(extent))
                    })
                    .expect(UNLIMITED);
            }
            found
        }))
    }

    /// The least concept that has all of `rows`.
    pub(super) fn close(&self, rows: &[u64]) -> Vec<u64> {
        let weights = self.decode(rows);
        if weights.is_empty() {
            return self.encode(&self.least);
        }
        let intent = self.matrix.intent(&weights);
        if intent.is_empty() {
            return self.no_extents().full_row();
        }
        self.encode(&self.matrix.extent(&intent))
    }

    /// For each weight of the concept `rows` that can rise, the row of the next shift. Every larger
    /// concept has one of them.
    pub(super) fn next_rows(&self, rows: &[u64]) -> Vec<usize> {
        let chain = &self.matrix.chain;
        let extent = self.decode(rows);
        let next_row = |row: u32| {
            let next = chain.raised(rank_in(&extent, row))?;
            Some(row as usize * chain.len() + chain.places_from(next)[0] as usize)
        };
        (0..self.matrix.rows.len() as u32)
            .filter_map(next_row)
            .collect()
    }

    fn search(&self, share: Share, meter: &mut Meter) -> Result<Search<'_>, Stopped> {
        Search::new(&self.matrix, &self.least, share, meter)
    }

    /// An empty list of sets of the binary table's rows.
    fn no_extents(&self) -> BitMatrix {
        BitMatrix::new(self.matrix.rows.len() * self.matrix.chain.len())
    }

    /// The rows `(q, j)` of the binary table with `j ≤ extent(q)`.
    fn encode(&self, extent: &[Entry]) -> Vec<u64> {
        let chain = &self.matrix.chain;
        let mut rows = vec![0; self.no_extents().words()];
        for entry in extent {
            for &place in chain.places_from(entry.rank) {
                rows.put(entry.index as usize * chain.len() + place as usize);
            }
        }
        rows
    }

    /// For each `q`, the greatest `j` among the rows `(q, j)` of the binary table.
    fn decode(&self, rows: &[u64]) -> Vec<Entry> {
        let chain = &self.matrix.chain;
        let mut weights: Vec<Entry> = Vec::new();
        for row in rows.members() {
            let index = (row / chain.len()) as u32;
            let rank = chain.rank_at(row % chain.len());
            match weights.last_mut() {
                Some(last) if last.index == index => last.rank = last.rank.min(rank),
                _ => weights.push(Entry { index, rank }),
            }
        }
        weights
    }
}
