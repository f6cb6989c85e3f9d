//! The concepts of a binary table: the sets of rows that are intersections of columns.

mod instructions;
mod parallel;
mod search;
mod shard;
mod sparse;

use std::cmp::Reverse;

use itertools::Itertools;
use series::Error;
use series::support::Meter;

use instructions::Compiled;
pub use instructions::Instructions;
use search::Search;
pub use shard::Shard;
pub(crate) use sparse::{Chain, Entry, SparseConcepts};

use crate::bits::{self, BitMatrix, intersect, is_subset, members};

/// A table without the rows and columns that are intersections of others, which change no concept.
#[derive(Clone, Debug)]
pub struct Concepts {
    /// The irreducible rows, by their place in the whole table.
    rows: Vec<usize>,
    /// The irreducible columns, as sets of all rows.
    columns: BitMatrix,
    /// The sets that the search intersects, smallest first: the irreducible columns on the
    /// irreducible rows, or the other way round if that gives fewer sets.
    family: BitMatrix,
    family_is_columns: bool,
    /// For each set of the family, its place among `columns` or `rows`.
    places: Vec<usize>,
}

impl Concepts {
    /// Reduces `table`, in time at most cubic in its side.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`].
    pub fn new(table: &BitMatrix, meter: &mut Meter) -> Result<Self, Error> {
        let rows = irreducible(table, meter)?;
        let narrow = table.select(&rows).transposed();
        let kept = irreducible(&narrow, meter)?;
        let family_is_columns = kept.len() <= rows.len();
        let family = if family_is_columns {
            narrow.select(&kept)
        } else {
            narrow.select(&kept).transposed()
        };
        let places = (0..family.height())
            .sorted_by_cached_key(|&set| bits::size(family.row(set)))
            .collect_vec();
        Ok(Self {
            rows,
            columns: table.transposed().select(&kept),
            family: family.select(&places),
            family_is_columns,
            places,
        })
    }

    /// The least concept and, if it is another, the greatest.
    pub fn ends(&self) -> Vec<Vec<u64>> {
        [self.meet_of(self.columns.rows()), self.columns.full_row()]
            .into_iter()
            .dedup()
            .collect()
    }

    /// The number of other concepts in `shard`, in parallel and in little memory.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`], where each concept counts as a state.
    pub fn count_inner(
        &self,
        shard: Shard,
        instructions: Instructions,
        meter: &Meter,
    ) -> Result<u64, Error> {
        let start = |share| Compiled {
            search: Search::new(&self.family, share),
            instructions,
        };
        let share = shard.share(
            self.family.height(),
            |share, _| Ok(start(share)),
            &mut meter.clone(),
        )?;
        Ok(parallel::run(start(share), None, meter)?.0)
    }

    /// Every concept's set of rows, in parallel, and in no fixed order.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`], where each concept counts as a state.
    pub fn extents(&self, meter: &Meter) -> Result<BitMatrix, Error> {
        let mut extents = BitMatrix::new(self.columns.width());
        self.ends().iter().for_each(|end| extents.push(end));
        let search = Search::new(&self.family, shard::Share::ALL);
        let keep = parallel::Keep {
            words: extents.words(),
            decode: &|set: &[u64]| self.extent(set),
        };
        for part in parallel::run(
            Compiled {
                search,
                instructions: Instructions::best(),
            },
            Some(keep),
            meter,
        )?
        .1
        {
            part.chunks(extents.words())
                .for_each(|extent| extents.push(extent));
        }
        Ok(extents)
    }

    /// Every concept's set of rows, one at a time, in a fixed order.
    pub fn stream(&self) -> impl Iterator<Item = Vec<u64>> {
        let mut search = Search::new(&self.family, shard::Share::ALL);
        self.ends().into_iter().chain(std::iter::from_fn(move || {
            let mut found = None;
            Instructions::best().advance(&mut search, 1, &mut |set| found = Some(self.extent(set)));
            found
        }))
    }

    /// The least concept that has all of `rows`.
    pub fn close(&self, rows: &[u64]) -> Vec<u64> {
        self.meet_of(self.columns.rows().filter(|column| is_subset(rows, column)))
    }

    /// The irreducible rows. Each concept is the least one that has some of them.
    pub fn rows(&self) -> &[usize] {
        &self.rows
    }

    /// The concept that the search knows as `set`, on all rows.
    fn extent(&self, set: &[u64]) -> Vec<u64> {
        if !self.family_is_columns {
            return self.meet_of(members(set).map(|column| self.columns.row(column)));
        }
        let above = self
            .family
            .rows()
            .zip(&self.places)
            .filter(|(column, _)| is_subset(set, column));
        self.meet_of(above.map(|(_, &column)| self.columns.row(column)))
    }

    fn meet_of<'a>(&self, columns: impl Iterator<Item = &'a [u64]>) -> Vec<u64> {
        let mut meet = self.columns.full_row();
        columns.for_each(|column| intersect(&mut meet, column));
        meet
    }
}

/// The rows that are not intersections of other rows, with one of each set of equal ones.
fn irreducible(table: &BitMatrix, meter: &mut Meter) -> Result<Vec<usize>, Error> {
    let (mut kept, mut larger) = (Vec::new(), BitMatrix::new(table.width()));
    for at in (0..table.height()).sorted_by_cached_key(|&row| Reverse(bits::size(table.row(row)))) {
        meter.tick()?;
        let (row, mut meet) = (table.row(at), table.full_row());
        // The nearest supersets come last, and most often settle it.
        let mut supersets = larger.rows().rev().filter(|other| is_subset(row, other));
        while meet != row {
            let Some(other) = supersets.next() else {
                kept.push(at);
                larger.push(row);
                break;
            };
            intersect(&mut meet, other);
        }
    }
    Ok(kept)
}
