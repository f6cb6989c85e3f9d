//! A local search for few rectangles of ones that cover given cells of a table.

use std::cmp::Reverse;

use fastrand::Rng;
use itertools::Itertools;
use series::Error;
use wfa_kernel::bits::{BitMatrix, BitRow, ones};

use super::table::{Cell, Table};
use crate::budget::Budget;

/// A cell, and its number among the cells of a cover.
#[derive(Clone, Copy)]
struct Member {
    cell: Cell,
    number: u32,
}

/// Cells in groups, each of which lies within a rectangle.
#[derive(Clone)]
pub(crate) struct Cover {
    groups: Vec<Vec<Member>>,
    /// A cell gains weight when it is hard to place, so that easier ones make way for it.
    weights: Vec<u32>,
}

impl Cover {
    const SQUEEZING_MOVES: usize = 1000;
    /// Fewer, since every group that changes can cause a new loss.
    const EXTENDING_MOVES: usize = 300;
    const MOVES_PER_WEIGHT: usize = 6;
    /// All weights are halved when one passes this, so that old trouble is forgotten.
    const HEAVIEST: u32 = 24;

    /// One group for each row.
    pub(crate) fn by_rows(mut cells: Vec<Cell>) -> Self {
        cells.sort_unstable();
        let members = cells
            .into_iter()
            .zip(0..)
            .map(|(cell, number)| Member { cell, number })
            .collect_vec();
        let groups = members
            .chunk_by(|a, b| a.cell[0] == b.cell[0])
            .map(<[_]>::to_vec)
            .collect();
        Self {
            groups,
            weights: vec![1; members.len()],
        }
    }

    /// The number of groups.
    pub(crate) fn len(&self) -> usize {
        self.groups.len()
    }

    /// The rows (side 0) or the columns (side 1) that a group has cells in.
    pub(crate) fn lines(&self, group: usize, side: usize) -> impl Iterator<Item = usize> {
        self.groups[group]
            .iter()
            .map(move |member| member.cell[side] as usize)
            .sorted_unstable()
            .dedup()
    }

    /// Reorders the groups, and puts each cell into the first new group that can take it. The cells
    /// of an old group come together and fit together, so the groups never become more.
    /// (Culberson's iterated greedy.)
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
        let (most, mut groups) = (self.len(), Vec::<Vec<Member>>::new());
        // For each line the groups that it fits, and for each group the lines that fit it.
        let mut fitting = table
            .lines
            .each_ref()
            .map(|lines| BitMatrix::blank(lines.height(), most));
        let mut fitted = table
            .lines
            .each_ref()
            .map(|lines| BitMatrix::blank(most, lines.height()));
        for &member @ Member { cell, .. } in self.groups.iter().flatten() {
            let common = fitting[0][cell[0] as usize]
                .iter()
                .zip(&fitting[1][cell[1] as usize]);
            let open = common.map(|(a, b)| a & b).find_position(|&word| word != 0);
            let group = open.map_or(groups.len(), |(at, word)| {
                at * 64 + word.trailing_zeros() as usize
            });
            let mut work = 48;
            for side in 0..2 {
                let partners = table.line(1 - side, cell);
                for (at, (fits, &partners)) in
                    fitted[side][group].iter_mut().zip(partners).enumerate()
                {
                    let changed = if open.is_some() {
                        *fits & !partners
                    } else {
                        partners
                    };
                    *fits ^= changed;
                    for line in ones(changed) {
                        fitting[side][at * 64 + line].flip(group);
                        work += 3;
                    }
                }
                work += partners.len();
            }
            groups.resize_with(groups.len().max(group + 1), Vec::new);
            groups[group].push(member);
            budget.spend(work)?;
        }
        self.groups = groups;
        Ok(())
    }

    /// Gives up a light group, and tries to place its cells in the others. The groups never become
    /// more.
    pub(crate) fn squeeze(
        &mut self,
        table: &Table,
        random: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let drawn = (0..self.len().min(8)).map(|_| random.usize(..self.len()));
        let Some(lightest) = drawn.min_by_key(|&at| self.weight(&self.groups[at])) else {
            return Ok(());
        };
        let before = self.groups.clone();
        let loose = self.groups.swap_remove(lightest);
        self.place(loose, Self::SQUEEZING_MOVES, table, random, budget)?;
        if self.len() > before.len() {
            self.groups = before;
        }
        budget.spend(64 * self.len())
    }

    /// Adds cells, in new groups if need be.
    pub(crate) fn extend(
        &mut self,
        cells: Vec<Cell>,
        table: &Table,
        random: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let numbers = self.weights.len() as u32..;
        self.weights.resize(self.weights.len() + cells.len(), 1);
        self.place(
            cells
                .into_iter()
                .zip(numbers)
                .map(|(cell, number)| Member { cell, number })
                .collect(),
            Self::EXTENDING_MOVES,
            table,
            random,
            budget,
        )
    }

    fn weight<'a>(&self, members: impl IntoIterator<Item = &'a Member>) -> u32 {
        members
            .into_iter()
            .map(|member| self.weights[member.number as usize])
            .sum()
    }

    /// For a while a cell may push out others of no more weight. Those that are left then open new
    /// groups.
    fn place(
        &mut self,
        mut loose: Vec<Member>,
        mut moves: usize,
        table: &Table,
        random: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        while !loose.is_empty() {
            let member = loose.swap_remove(random.usize(..loose.len()));
            moves = moves.saturating_sub(1);
            let tolerance = if moves == 0 {
                0
            } else {
                self.weight([&member])
            };
            match self.best_group(member.cell, tolerance, table, random, budget)? {
                Some(at) => {
                    loose.extend(
                        self.groups[at].extract_if(.., |other| !table.fit(member.cell, other.cell)),
                    );
                    self.groups[at].push(member);
                }
                None if moves == 0 => self.groups.push(vec![member]),
                None => loose.push(member),
            }
            if random.usize(..Self::MOVES_PER_WEIGHT) == 0 {
                self.weights[member.number as usize] += 1;
                if self.weights[member.number as usize] > Self::HEAVIEST {
                    self.weights
                        .iter_mut()
                        .for_each(|weight| *weight = weight.div_ceil(2));
                }
            }
        }
        Ok(())
    }

    /// A group where `cell` pushes out the least weight, unless that is more than `tolerance`.
    fn best_group(
        &self,
        cell: Cell,
        tolerance: u32,
        table: &Table,
        random: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Error> {
        let (mut best, mut bound, mut work) = (None, tolerance + 1, 32);
        let (start, [row, column]) = (
            random.usize(..self.len().max(1)),
            [0, 1].map(|side| table.line(side, cell)),
        );
        for at in (start..self.len()).chain(0..start) {
            let loss = self.groups[at].iter().try_fold(0, |loss, other| {
                work += 4;
                let fits = row.has(other.cell[1] as usize) & column.has(other.cell[0] as usize);
                Some(loss + u32::from(!fits) * self.weights[other.number as usize])
                    .filter(|&loss| loss < bound)
            });
            if let Some(loss) = loss {
                (best, bound) = (Some(at), loss);
                if loss == 0 {
                    break;
                }
            }
        }
        budget.spend(work).map(|()| best)
    }
}
