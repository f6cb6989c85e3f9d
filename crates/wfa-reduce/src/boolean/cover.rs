//! A local search for few rectangles of ones that cover given cells of a table.

use std::cmp::Reverse;

use fastrand::Rng;
use itertools::Itertools;
use series::Error;

use super::table::{Cell, Table};
use crate::bits::{BitMatrix, Set};
use crate::budget::Budget;

/// The cells in groups, each of which lies within a rectangle.
#[derive(Clone)]
pub(crate) struct Cover {
    pub(crate) groups: Vec<Vec<Cell>>,
}

impl Cover {
    /// One group for each row.
    pub(crate) fn by_rows(mut cells: Vec<Cell>) -> Self {
        cells.sort_unstable();
        Self { groups: cells.chunk_by(|a, b| a[0] == b[0]).map(<[_]>::to_vec).collect() }
    }

    /// The rows (side 0) or the columns (side 1) that a group has cells in.
    pub(crate) fn lines(group: &[Cell], side: usize) -> impl Iterator<Item = usize> {
        group.iter().map(move |cell| cell[side] as usize).sorted_unstable().dedup()
    }

    /// Reorders the groups, and puts each cell into the first new group that can take it. The cells of an old
    /// group come together and fit together, so the groups never become more. (Culberson's iterated greedy.)
    pub(crate) fn refill(
        &mut self,
        table: &Table,
        random: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        match random.u8(..4) {
            0 => self.groups.reverse(),
            1 => self.groups.sort_by_key(|group| Reverse(group.len())),
            _ => random.shuffle(&mut self.groups),
        }
        let (most, mut groups) = (self.groups.len(), Vec::<Vec<Cell>>::new());
        // For each line the groups that it fits, and for each group the lines that fit it.
        let mut fitting = table.lines.each_ref().map(|lines| BitMatrix::blank(lines.height(), most));
        let mut fitted = table.lines.each_ref().map(|lines| BitMatrix::blank(most, lines.height()));
        for &cell in self.groups.iter().flatten() {
            let common = fitting[0][cell[0] as usize].iter().zip(&fitting[1][cell[1] as usize]);
            let open = common.map(|(a, b)| a & b).find_position(|&word| word != 0);
            let group = open.map_or(groups.len(), |(at, word)| at * 64 + word.trailing_zeros() as usize);
            let mut work = 48;
            for side in 0..2 {
                let partners = table.line(1 - side, cell);
                for (at, (fits, &partners)) in fitted[side][group].iter_mut().zip(partners).enumerate() {
                    let changed = if open.is_some() { *fits & !partners } else { partners };
                    *fits ^= changed;
                    for line in [changed].members() {
                        fitting[side][at * 64 + line].flip(group);
                        work += 3;
                    }
                }
                work += partners.len();
            }
            groups.resize_with(groups.len().max(group + 1), Vec::new);
            groups[group].push(cell);
            budget.spend(work)?;
        }
        self.groups = groups;
        Ok(())
    }

    /// Gives up a small group, and tries to [`place`](Self::place) its cells. The groups never become more.
    pub(crate) fn squeeze(
        &mut self,
        table: &Table,
        random: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let drawn = (0..self.groups.len().min(4)).map(|_| random.usize(..self.groups.len()));
        let Some(smallest) = drawn.min_by_key(|&at| self.groups[at].len()) else { return Ok(()) };
        let mut trial = self.clone();
        let loose = trial.groups.swap_remove(smallest);
        trial.place(loose, table, random, budget)?;
        if trial.groups.len() <= self.groups.len() {
            *self = trial;
        }
        budget.spend(64 * self.groups.len())
    }

    /// Finds groups for more cells. For a while a cell may push out another; the rest open new groups.
    pub(crate) fn place(
        &mut self,
        mut loose: Vec<Cell>,
        table: &Table,
        random: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let mut moves = 300_usize;
        let up = 100;
        while !loose.is_empty() {
            let cell = loose.swap_remove(random.usize(..loose.len()));
            let tolerance = if moves == 0 { 0 } else { 1 + usize::from(random.usize(..up) == 0) };
            moves = moves.saturating_sub(1);
            match self.best_group(cell, tolerance, table, random, budget)? {
                Some(at) => {
                    loose.extend(self.groups[at].extract_if(.., |other| !table.fit(cell, *other)));
                    self.groups[at].push(cell);
                }
                None if moves == 0 => self.groups.push(vec![cell]),
                None => loose.push(cell),
            }
        }
        Ok(())
    }

    /// A random one of the groups where `cell` pushes out the fewest, unless that is more than `tolerance`.
    fn best_group(
        &self,
        cell: Cell,
        tolerance: usize,
        table: &Table,
        random: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Error> {
        let (mut best, mut least, mut ties, mut work) = (None, tolerance, 0, 32);
        for (at, group) in self.groups.iter().enumerate() {
            let misfits = group.iter().inspect(|_| work += 3).filter(|&&other| !table.fit(cell, other));
            let misfits = misfits.take(least + 1).count();
            if misfits <= least {
                ties = if misfits < least { 1 } else { ties + 1 };
                (best, least) = (if random.usize(..ties) == 0 { Some(at) } else { best }, misfits);
            }
        }
        budget.spend(work).map(|()| best)
    }
}
