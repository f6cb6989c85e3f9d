//! The local search for a large fooling set, whatever the weights.

use fastrand::Rng;
use series::Error;

use crate::budget::Budget;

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

    /// Notes that `cell` is about to take a place, which may be the next new one. Returns the steps taken.
    fn seat(&mut self, _cell: Self::Cell, _place: usize, _members: &[Self::Cell]) -> usize {
        0
    }
}

/// A set of cells of which no two are rivals.
pub(crate) struct FoolingSet<R: Rivalry> {
    pub(crate) table: R,
    pub(crate) members: Vec<R::Cell>,
    cells: Vec<R::Cell>,
    /// The passes since the set last grew.
    pub(crate) idle: usize,
    random: Rng,
}

impl<R: Rivalry> FoolingSet<R> {
    /// The first pass takes `cells` greedily, so the most promising should come first.
    pub(crate) fn new(table: R, cells: Vec<R::Cell>) -> Self {
        Self { table, members: Vec::new(), cells, idle: 0, random: Rng::with_seed(0) }
    }

    /// Adds each cell that has no rival, and swaps in some that have one, which makes room elsewhere.
    pub(crate) fn pass(&mut self, budget: &mut Budget) -> Result<(), Error> {
        let swaps = !self.members.is_empty();
        self.idle += 1;
        for &cell in &self.cells {
            let (rivals, mut work) = self.table.rivals(cell, &self.members);
            match rivals {
                Rivals::None => {
                    work += self.table.seat(cell, self.members.len(), &self.members);
                    self.members.push(cell);
                    self.idle = 0;
                }
                Rivals::One(place) if swaps && self.random.bool() => {
                    work += self.table.seat(cell, place, &self.members);
                    self.members[place] = cell;
                }
                _ => {}
            }
            budget.spend(work)?;
        }
        self.random.shuffle(&mut self.cells);
        Ok(())
    }
}
