//! The concepts of a table of bits.
//!
//! A row that is an intersection of other rows changes no concept, and neither does such a column.
//! The [search](super::search) therefore sees only the *irreducible* ones, and its results are
//! extended to all rows afterwards. The transposed table has as many concepts, so the search
//! intersects either the columns or the rows, whichever are fewer.

use std::cmp::Reverse;

use itertools::Itertools;

use super::instructions::{Compiled, Instructions};
use super::parallel;
use super::search::Search;
use super::shard::{Shard, Share};
use crate::bits::{BitMatrix, BitRow};
use crate::{Meter, Stopped};

#[derive(Clone, Debug)]
pub(super) struct DenseConcepts {
    /// The irreducible rows, by their place in the whole table.
    rows: Vec<usize>,
    /// The irreducible columns, as sets of all rows.
    columns: BitMatrix,
    /// The sets that the search intersects, smallest first. They are the irreducible columns as
    /// sets of the irreducible rows, or the other way round.
    family: BitMatrix,
    family_is_columns: bool,
    /// For each set of the family, its place among `columns` or `rows`.
    places: Vec<usize>,
    pub(super) has_full_column: bool,
}

impl DenseConcepts {
    pub(super) fn new(table: &BitMatrix, meter: &mut Meter) -> Result<Self, Stopped> {
        let rows = irreducible_rows(table, meter)?;
        let short_columns = table.select(&rows).transposed();
        let kept_columns = irreducible_rows(&short_columns, meter)?;

        let family_is_columns = kept_columns.len() <= rows.len();
        let mut family = short_columns.select(&kept_columns);
        if !family_is_columns {
            family = family.transposed();
        }
        let places = (0..family.height())
            .sorted_by_cached_key(|&set| family[set].size())
            .collect_vec();
        Ok(Self {
            has_full_column: table.intersection_of(rows.iter().copied()).size() > 0,
            rows,
            columns: table.transposed().select(&kept_columns),
            family: family.select(&places),
            family_is_columns,
            places,
        })
    }

    pub(super) fn ends(&self) -> Vec<Vec<u64>> {
        let least = self.columns.intersection_of(0..self.columns.height());
        [least, self.columns.full_row()]
            .into_iter()
            .dedup()
            .collect()
    }

    pub(super) fn count_inner(
        &self,
        shard: Shard,
        instructions: Instructions,
        meter: &Meter,
    ) -> Result<u64, Stopped> {
        let start = |share| Compiled::new(Search::new(&self.family, share), instructions);
        let share = shard.share(
            self.family.height(),
            |share, _| Ok(start(share)),
            &mut meter.clone(),
        )?;
        parallel::count(start(share), meter)
    }

    pub(super) fn extents(&self, meter: &Meter) -> Result<BitMatrix, Stopped> {
        let mut extents = BitMatrix::from_rows(self.columns.width(), self.ends());
        let search = Compiled::new(Search::new(&self.family, Share::ALL), Instructions::best());
        parallel::collect(search, &|set| self.extent(set), &mut extents, meter)?;
        Ok(extents)
    }

    pub(super) fn stream(&self) -> impl Iterator<Item = Vec<u64>> {
        let mut search = Search::new(&self.family, Share::ALL);
        let inner = std::iter::from_fn(move || {
            // Each step finds a concept, unless the search is done.
            let mut found = None;
            Instructions::best().advance(&mut search, 1, &mut |set| found = Some(self.extent(set)));
            found
        });
        self.ends().into_iter().chain(inner)
    }

    pub(super) fn close(&self, rows: &[u64]) -> Vec<u64> {
        let containing = self
            .columns
            .rows()
            .positions(|column| rows.is_within(column));
        self.columns.intersection_of(containing)
    }

    /// Each concept is the least one that has some set of irreducible rows.
    pub(super) fn next_rows(&self, concept: &[u64]) -> Vec<usize> {
        self.rows
            .iter()
            .copied()
            .filter(|&row| !concept.has(row))
            .collect()
    }

    /// The concept that the search knows as `set`, on all rows.
    fn extent(&self, set: &[u64]) -> Vec<u64> {
        if self.family_is_columns {
            let containing = self.family.rows().positions(|column| set.is_within(column));
            self.columns
                .intersection_of(containing.map(|at| self.places[at]))
        } else {
            self.columns.intersection_of(set.members())
        }
    }
}

/// The rows that are not intersections of other rows, with one of each set of equal ones.
fn irreducible_rows(table: &BitMatrix, meter: &mut Meter) -> Result<Vec<usize>, Stopped> {
    let mut places = Vec::new();
    let mut irreducible = BitMatrix::new(table.width());
    // The largest rows come first, so each row meets all its supersets.
    for place in (0..table.height()).sorted_by_cached_key(|&row| Reverse(table[row].size())) {
        meter.tick()?;
        if !is_intersection(&table[place], &irreducible) {
            places.push(place);
            irreducible.push(&table[place]);
        }
    }
    Ok(places)
}

/// Whether `set` is an intersection of some of `others`, which come from the largest down.
fn is_intersection(set: &[u64], others: &BitMatrix) -> bool {
    let mut common = others.full_row();
    // The smallest supersets are tried first, since they most often settle it.
    let mut supersets = others.rows().rev().filter(|other| set.is_within(other));
    while common != set {
        match supersets.next() {
            Some(superset) => common.intersect(superset),
            None => return false,
        }
    }
    true
}
