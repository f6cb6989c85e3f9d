//! The concepts of a table of weights in a chain, from only its cells that are not zero.
//!
//! They are those of the binary table in which row `(q, j)` has column `(v, c)` iff `j ⊗ c` is at
//! most the cell `(q, v)`, for shifts `j` and `c`. That table is never made, but extents come and
//! go as sets of its rows, so that this type can stand in for [`Concepts`](super::Concepts).

mod block;
mod chain;
mod matrix;
mod node;
mod search;

use itertools::Itertools;
use series::support::{Lists, Meter};
use series::{Error, Limits};

pub(crate) use chain::Chain;
use chain::Rank;
pub(crate) use matrix::Entry;
use matrix::{Matrix, rank_in};
use search::Search;

use super::parallel::{self, Keep, Resumable};
use super::shard::{Shard, Share};
use crate::bits::{self, BitMatrix};

/// A sparse table, ready to list its concepts.
#[derive(Clone, Debug)]
pub(crate) struct SparseConcepts {
    matrix: Matrix,
    /// The extent of the least concept.
    least: Vec<Entry>,
}

impl SparseConcepts {
    /// The table with `height` rows and these columns, of which there is at least one.
    pub(crate) fn new(chain: Chain, height: usize, columns: &Lists<Entry>) -> Self {
        let matrix = Matrix::new(chain, height, columns);
        let every_column = (0..columns.len() as u32).map(|index| Entry {
            index,
            rank: Rank::TOP,
        });
        let least = matrix.extent(&every_column.collect_vec());
        Self { matrix, least }
    }

    /// Whether some column has no zero.
    pub(crate) fn has_full_column(&self) -> bool {
        self.matrix
            .columns
            .iter()
            .any(|column| column.len() == self.matrix.rows.len())
    }

    /// The least concept and, if it is another, the greatest.
    pub(crate) fn ends(&self) -> Vec<Vec<u64>> {
        [self.encode(&self.least), self.no_extents().full_row()]
            .into_iter()
            .dedup()
            .collect()
    }

    /// The number of other concepts in `shard`, in parallel.
    pub(crate) fn count_inner(&self, shard: Shard, meter: &Meter) -> Result<u64, Error> {
        let meter = &mut meter.clone();
        let share = shard.share(
            self.matrix.columns.len(),
            |share, meter| self.search(share, meter),
            meter,
        )?;
        Ok(parallel::run(self.search(share, meter)?, None, meter)?.0)
    }

    /// Every concept's set of rows, in parallel, and in no fixed order.
    pub(crate) fn extents(&self, meter: &Meter) -> Result<BitMatrix, Error> {
        let mut extents = self.no_extents();
        let keep = Keep {
            words: extents.words(),
            decode: &|extent: &[Entry]| self.encode(extent),
        };
        let parts = parallel::run(
            self.search(Share::ALL, &mut meter.clone())?,
            Some(keep),
            meter,
        )?
        .1;
        for part in self.ends().into_iter().chain(parts) {
            for extent in part.chunks(extents.words()) {
                extents.push(extent);
            }
        }
        Ok(extents)
    }

    /// Every concept's set of rows, one at a time, in a fixed order.
    pub(crate) fn stream(&self) -> impl Iterator<Item = Vec<u64>> {
        const UNLIMITED: &str = "only a limit can stop the search, and there is none";
        let mut meter = Meter::new(&Limits::none(), "listing factorizations");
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
    pub(crate) fn close(&self, rows: &[u64]) -> Vec<u64> {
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
    pub(crate) fn next_rows(&self, rows: &[u64]) -> Vec<usize> {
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

    fn search(&self, share: Share, meter: &mut Meter) -> Result<Search<'_>, Error> {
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
                bits::insert(
                    &mut rows,
                    entry.index as usize * chain.len() + place as usize,
                );
            }
        }
        rows
    }

    /// For each `q`, the greatest `j` among the rows `(q, j)` of the binary table.
    fn decode(&self, rows: &[u64]) -> Vec<Entry> {
        let chain = &self.matrix.chain;
        let mut weights: Vec<Entry> = Vec::new();
        for row in bits::members(rows) {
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
