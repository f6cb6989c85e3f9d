//! The local search for a large fooling set, whatever the weights.
//!
//! A *cell* is a word that is split into a prefix and a suffix. Two cells are *rivals* if one state
//! could serve both. A fooling set has no two rivals, so every automaton of the series has a state
//! for each of its members (for languages: Birget, 1992).
//!
//! That makes it an independent set in the graph of rivals, and the method is a plateau search for
//! one. A cell with no rival in the set joins it, and a cell with just one may take that rival's
//! place. Neither move brings two rivals together, so the set is a fooling set at every moment.

use std::sync::Arc;

use fastrand::Rng;
use series::Error;
use wfa_kernel::WordTree;

use crate::budget::Budget;

/// A member of a fooling set: the nodes of a prefix and a suffix, and a join-prime weight that is
/// at most that of their word.
#[derive(Clone, Debug)]
pub(crate) struct Split<E> {
    pub(crate) prefix: u32,
    pub(crate) suffix: u32,
    pub(crate) weight: E,
}

/// The members of a fooling set. Their words are trees of classes, since the words of a long chain,
/// spelled out, would take the square of its length.
#[derive(Clone, Debug)]
pub(crate) struct Splits<E> {
    pub(crate) prefixes: Arc<WordTree>,
    /// Each suffix is spelled from its end.
    pub(crate) suffixes: Arc<WordTree>,
    pub(crate) members: Vec<Split<E>>,
}

impl<E> Splits<E> {
    pub(crate) fn empty() -> Self {
        Self {
            prefixes: Arc::default(),
            suffixes: Arc::default(),
            members: Vec::new(),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.members.len()
    }

    /// The same words, each with the weight that `weight` gives its member.
    pub(crate) fn map<F>(&self, mut weight: impl FnMut(&Split<E>) -> F) -> Splits<F> {
        let member = |split: &Split<E>| Split {
            prefix: split.prefix,
            suffix: split.suffix,
            weight: weight(split),
        };
        Splits {
            prefixes: self.prefixes.clone(),
            suffixes: self.suffixes.clone(),
            members: self.members.iter().map(member).collect(),
        }
    }
}

/// The members of a fooling set that one state could serve together with a cell.
pub(crate) enum Rivals {
    None,
    One(usize),
    Many,
}

/// A table of a series, which knows the rivals of its cells.
pub(crate) trait Rivalry {
    type Cell: Copy;

    /// The rivals of `cell`, by their places among `members`, and the steps taken.
    fn rivals(&self, cell: Self::Cell, members: &[Self::Cell]) -> (Rivals, usize);

    /// Notes that `cell` is about to take a place among `members`, or the next new place, so that a
    /// table can keep an index of the members. Returns the steps taken.
    fn seat(&mut self, _cell: Self::Cell, _place: usize, _members: &[Self::Cell]) -> usize {
        0
    }
}

/// A set of cells of which no two are rivals.
pub(crate) struct FoolingSet<R: Rivalry> {
    pub(crate) table: R,
    pub(crate) members: Vec<R::Cell>,
    /// The cells to try, in the order of the next pass.
    cells: Vec<R::Cell>,
    /// The passes since the set last grew.
    pub(crate) idle: usize,
    random: Rng,
}

impl<R: Rivalry> FoolingSet<R> {
    /// The first pass takes `cells` greedily, so the most promising should come first.
    pub(crate) fn new(table: R, cells: Vec<R::Cell>) -> Self {
        Self {
            table,
            members: Vec::new(),
            cells,
            idle: 0,
            random: Rng::with_seed(0),
        }
    }

    /// Adds each cell that has no rival, and swaps in some that have one, which makes room
    /// elsewhere.
    pub(crate) fn pass(&mut self, budget: &mut Budget) -> Result<(), Error> {
        // The first pass makes no swaps, which would give up its promising cells for worse ones.
        let may_swap = !self.members.is_empty();
        self.idle += 1;
        for &cell in &self.cells {
            let (rivals, mut work) = self.table.rivals(cell, &self.members);
            match rivals {
                Rivals::None => {
                    work += self.table.seat(cell, self.members.len(), &self.members);
                    self.members.push(cell);
                    self.idle = 0;
                }
                Rivals::One(place) if may_swap && self.random.bool() => {
                    work += self.table.seat(cell, place, &self.members);
                    self.members[place] = cell;
                }
                Rivals::One(_) | Rivals::Many => {}
            }
            budget.spend(work)?;
        }
        self.random.shuffle(&mut self.cells);
        Ok(())
    }
}
