//! A local search for few grids that cover given cells of a table.
//!
//! Some cells lie in one grid just if every two of them do. So a cover is a colouring of the graph
//! whose edges join incompatible cells, and the moves are those of graph colouring: Culberson's
//! iterated greedy, and a search in which cells push each other out of their groups.
//!
//! The invariant is that each cell is in one group, and any two cells of a group are compatible.

use std::cmp::Reverse;

use fastrand::Rng;
use itertools::Itertools;
use series::Error;
use wfa_kernel::bits::{BitMatrix, BitRow, WORD_BITS, ones};

use super::table::{Cell, STEPS_PER_FLIP, Table};
use crate::budget::Budget;

/// The group to dissolve is the lightest of this many random ones, so that it is light but not
/// always the same.
const GROUPS_DRAWN: usize = 8;
/// The moves for placing the cells of a dissolved group, before the rest open new groups.
const MOVES_TO_DISSOLVE: usize = 1000;
/// New cells get fewer moves, since every group that changes can make the automaton lose a word.
const MOVES_TO_EXTEND: usize = 300;
/// A cell gains weight on one of this many moves, so that only lasting trouble makes it heavy.
const MOVES_PER_WEIGHT: usize = 6;
/// All weights are halved when one passes this, so that old trouble is forgotten.
const HEAVIEST: u32 = 24;

const STEPS_PER_GREEDY_CELL: usize = 48;
const STEPS_PER_COPIED_GROUP: usize = 64;
const STEPS_PER_MOVE: usize = 32;
const STEPS_PER_COMPATIBILITY_TEST: usize = 4;

/// A cell, and its place in [`Cover::weights`].
#[derive(Clone, Copy)]
struct Member {
    cell: Cell,
    number: u32,
}

/// Cells in groups, each of which lies within a grid.
#[derive(Clone)]
pub(super) struct Cover {
    groups: Vec<Vec<Member>>,
    /// A cell gains weight when it is hard to place, so that easier ones make way for it.
    weights: Vec<u32>,
}

impl Cover {
    /// One group for each row.
    pub(super) fn by_rows(mut cells: Vec<Cell>) -> Self {
        cells.sort_unstable();
        let members = numbered(cells, 0);
        let rows = members.chunk_by(|member, next| member.cell.row == next.cell.row);
        Self {
            groups: rows.map(<[Member]>::to_vec).collect(),
            weights: vec![1; members.len()],
        }
    }

    pub(super) fn group_count(&self) -> usize {
        self.groups.len()
    }

    /// The rows that a group has cells in, in order.
    pub(super) fn rows(&self, group: usize) -> impl Iterator<Item = usize> {
        let rows = self.cells(group).map(Cell::row_index);
        rows.sorted_unstable().dedup()
    }

    /// The columns that a group has cells in, in order.
    pub(super) fn columns(&self, group: usize) -> impl Iterator<Item = usize> {
        let columns = self.cells(group).map(Cell::column_index);
        columns.sorted_unstable().dedup()
    }

    fn cells(&self, group: usize) -> impl Iterator<Item = Cell> {
        self.groups[group].iter().map(|member| member.cell)
    }

    /// One round of iterated greedy. It reorders the groups, and puts each cell into the first new
    /// group that can take it. The cells of an old group come together and are compatible, so they
    /// open at most one new group, and the groups never become more.
    pub(super) fn refill_greedily(
        &mut self,
        table: &Table,
        random: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        // Half of all rounds shuffle, and the two fixed orders get a quarter each.
        match random.u8(..4) {
            0 => self.groups.reverse(),
            1 => self.groups.sort_by_key(|group| Reverse(group.len())),
            _ => random.shuffle(&mut self.groups),
        }
        let mut rows = Admissible::new(table.rows.height(), self.group_count());
        let mut columns = Admissible::new(table.columns.height(), self.group_count());
        let mut groups: Vec<Vec<Member>> = Vec::new();
        for &member in self.groups.iter().flatten() {
            let cell = member.cell;
            let first_fit = first_common_member(
                &rows.groups_of_line[cell.row_index()],
                &columns.groups_of_line[cell.column_index()],
            );
            let mut work = STEPS_PER_GREEDY_CELL;
            if let Some(group) = first_fit {
                work += rows.narrow(group, table.column_of(cell));
                work += columns.narrow(group, table.row_of(cell));
                groups[group].push(member);
            } else {
                work += rows.open(groups.len(), table.column_of(cell));
                work += columns.open(groups.len(), table.row_of(cell));
                groups.push(vec![member]);
            }
            budget.spend(work)?;
        }
        debug_assert!(groups.len() <= self.group_count());
        self.groups = groups;
        Ok(())
    }

    /// Gives up a light group, and tries to place its cells in the others. If the groups become
    /// more, the old ones are restored, but the weights that were learnt stay.
    pub(super) fn dissolve_a_group(
        &mut self,
        table: &Table,
        random: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let count = self.group_count();
        let drawn = (0..count.min(GROUPS_DRAWN)).map(|_| random.usize(..count));
        let Some(lightest) = drawn.min_by_key(|&group| self.group_weight(group)) else {
            return Ok(());
        };
        let before = self.groups.clone();
        let loose = self.groups.swap_remove(lightest);
        self.place(loose, MOVES_TO_DISSOLVE, table, random, budget)?;
        if self.group_count() > count {
            self.groups = before;
        }
        budget.spend(STEPS_PER_COPIED_GROUP * self.group_count())
    }

    /// Adds cells, in new groups if need be.
    pub(super) fn extend(
        &mut self,
        cells: Vec<Cell>,
        table: &Table,
        random: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let loose = numbered(cells, self.weights.len());
        self.weights.resize(self.weights.len() + loose.len(), 1);
        self.place(loose, MOVES_TO_EXTEND, table, random, budget)
    }

    /// Puts the `loose` cells into groups. While there are moves left, a cell may push out others
    /// of no more weight in all, which become loose. After that it must fit, or open a new group.
    fn place(
        &mut self,
        mut loose: Vec<Member>,
        mut moves_left: usize,
        table: &Table,
        random: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        while !loose.is_empty() {
            let member = loose.swap_remove(random.usize(..loose.len()));
            moves_left = moves_left.saturating_sub(1);
            let tolerance = if moves_left == 0 {
                0
            } else {
                self.weight(member)
            };
            match self.best_group(member.cell, tolerance, table, random, budget)? {
                Some(group) => {
                    let group = &mut self.groups[group];
                    let conflicts =
                        |other: &mut Member| !table.are_compatible(member.cell, other.cell);
                    loose.extend(group.extract_if(.., conflicts));
                    group.push(member);
                }
                None if moves_left == 0 => self.groups.push(vec![member]),
                None => loose.push(member),
            }
            if random.usize(..MOVES_PER_WEIGHT) == 0 {
                self.add_weight(member);
            }
        }
        Ok(())
    }

    /// A group where `cell` pushes out the least weight, unless that is more than `tolerance`. The
    /// scan starts at a random group, which breaks ties.
    fn best_group(
        &self,
        cell: Cell,
        tolerance: u32,
        table: &Table,
        random: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Error> {
        let row = table.row_of(cell);
        let column = table.column_of(cell);
        let start = random.usize(..self.group_count().max(1));
        let mut best = None;
        let mut weight_to_beat = tolerance + 1;
        let mut work = STEPS_PER_MOVE;
        'groups: for group in (start..self.group_count()).chain(0..start) {
            let mut pushed_out = 0;
            for &other in &self.groups[group] {
                work += STEPS_PER_COMPATIBILITY_TEST;
                // The outcome of this test is hard to predict, so it is used without a branch.
                let is_compatible =
                    row.has(other.cell.column_index()) & column.has(other.cell.row_index());
                pushed_out += u32::from(!is_compatible) * self.weight(other);
                if pushed_out >= weight_to_beat {
                    continue 'groups;
                }
            }
            best = Some(group);
            weight_to_beat = pushed_out;
            if pushed_out == 0 {
                break;
            }
        }
        budget.spend(work)?;
        Ok(best)
    }

    fn weight(&self, member: Member) -> u32 {
        self.weights[member.number as usize]
    }

    fn group_weight(&self, group: usize) -> u32 {
        let members = self.groups[group].iter();
        members.map(|&member| self.weight(member)).sum()
    }

    fn add_weight(&mut self, member: Member) {
        self.weights[member.number as usize] += 1;
        if self.weight(member) > HEAVIEST {
            for weight in &mut self.weights {
                *weight = weight.div_ceil(2);
            }
        }
    }
}

fn numbered(cells: Vec<Cell>, first_number: usize) -> Vec<Member> {
    let pairs = cells.into_iter().zip(first_number as u32..);
    pairs
        .map(|(cell, number)| Member { cell, number })
        .collect()
}

/// Which rows each group admits, or else which columns. A group admits a row that has a one in the
/// columns of all its cells, and it can take a cell whose row and column it both admits.
struct Admissible {
    lines_of_group: BitMatrix,
    /// The transpose of `lines_of_group`.
    groups_of_line: BitMatrix,
}

impl Admissible {
    fn new(lines: usize, groups: usize) -> Self {
        Self {
            lines_of_group: BitMatrix::blank(groups, lines),
            groups_of_line: BitMatrix::blank(lines, groups),
        }
    }

    /// Lets a new group admit `lines`, and returns the steps taken.
    fn open(&mut self, group: usize, lines: &[u64]) -> usize {
        self.update(group, lines, |_, word| word)
    }

    /// Lets a group admit no lines but `lines`, and returns the steps taken.
    fn narrow(&mut self, group: usize, lines: &[u64]) -> usize {
        self.update(group, lines, |admitted, word| admitted & word)
    }

    fn update(&mut self, group: usize, lines: &[u64], combine: impl Fn(u64, u64) -> u64) -> usize {
        let mut work = lines.len();
        let words = self.lines_of_group[group].iter_mut().zip(lines);
        for (index, (admitted, &word)) in words.enumerate() {
            let changed = *admitted ^ combine(*admitted, word);
            *admitted ^= changed;
            for bit in ones(changed) {
                self.groups_of_line[index * WORD_BITS + bit].flip(group);
                work += STEPS_PER_FLIP;
            }
        }
        work
    }
}

fn first_common_member(set: &[u64], other: &[u64]) -> Option<usize> {
    let mut common = set.iter().zip(other).map(|(left, right)| left & right);
    let (index, word) = common.find_position(|&word| word != 0)?;
    Some(index * WORD_BITS + word.trailing_zeros() as usize)
}
