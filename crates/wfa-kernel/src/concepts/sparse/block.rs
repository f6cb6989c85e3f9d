//! Hands a subtree of the sparse search over to the search on bits.
//!
//! A table that is sparse as a whole can have a dense corner with most of its concepts. With one
//! shift, the descendants of a concept are sets of its rows: the intersections of the later columns
//! that lie within no earlier column, apart from the columns that all its rows have. Where the rows
//! are few, these sets take a few words each.

use std::cmp::Reverse;

use itertools::Itertools;

use super::matrix::Entry;
use crate::bits::{BitMatrix, BitRow};
use crate::concepts::instructions::Instructions;
use crate::concepts::search::Search;
use crate::concepts::shard::Share;
use crate::{Meter, Stopped};

/// A search for the descendants of one concept, as sets of the places in its extent.
#[derive(Debug)]
pub(super) struct Block {
    extent: Vec<Entry>,
    search: Search,
    /// Room for the extent of a descendant.
    descendant: Vec<Entry>,
}

impl Block {
    /// The search under `extent`, given the `later` and `earlier` columns that some of its rows
    /// lack.
    pub(super) fn new(
        extent: &[Entry],
        later: &BitMatrix,
        earlier: &BitMatrix,
        meter: &mut Meter,
    ) -> Result<Self, Stopped> {
        let smallest_first = (0..later.height()).sorted_by_cached_key(|&set| later[set].size());
        let family = later.select(&smallest_first.collect_vec());
        let search = Search::excluding(&family, &maximal(earlier, meter)?, Share::ALL);
        Ok(Self {
            extent: extent.to_vec(),
            search,
            descendant: Vec::new(),
        })
    }

    pub(super) fn is_done(&self) -> bool {
        self.search.is_done()
    }

    pub(super) fn bytes(&self) -> usize {
        self.search.bytes()
    }

    /// Shows `found` the extent of the next descendant, if there is one.
    pub(super) fn step(&mut self, found: &mut impl FnMut(&[Entry])) {
        Instructions::best().advance(&mut self.search, 1, &mut |places| {
            self.descendant.clear();
            self.descendant
                .extend(places.members().map(|place| self.extent[place]));
            found(&self.descendant);
        });
    }

    pub(super) fn split(&mut self) -> Option<Self> {
        Some(Self {
            search: self.search.split()?,
            extent: self.extent.clone(),
            descendant: Vec::new(),
        })
    }
}

/// The sets that lie within no other, with the largest last, where the search looks first.
fn maximal(sets: &BitMatrix, meter: &mut Meter) -> Result<BitMatrix, Stopped> {
    let mut kept: Vec<usize> = Vec::new();
    for set in (0..sets.height()).sorted_by_cached_key(|&set| Reverse(sets[set].size())) {
        meter.tick()?;
        if !kept
            .iter()
            .any(|&larger| sets[set].is_within(&sets[larger]))
        {
            kept.push(set);
        }
    }
    kept.reverse();
    Ok(sets.select(&kept))
}
