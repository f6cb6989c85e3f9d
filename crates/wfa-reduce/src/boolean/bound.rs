//! A fooling set from the automaton's own rows and columns, with no determinization.

use semiring_core::Boolean;
use series::Error;
use wfa_kernel::bits::{BitMatrix, BitRow, ones};

use super::columns::Columns;
use super::nfa::Nfa;
use super::table::{Cell, Table};
use crate::budget::Budget;
use crate::fooling::{FoolingSet, Rivalry, Rivals, Split, Splits};
use crate::incumbent::Incumbent;
use crate::portfolio::{Method, Status};

/// Two cells are rivals if the row of each has the column of the other.
struct Seating {
    table: Table,
    /// The rows and the columns, with their words.
    lines: [Columns; 2],
    /// For each row, the places whose column it has; for each column, those whose row it has.
    places: [BitMatrix; 2],
}

impl Rivalry for Seating {
    type Cell = Cell;

    fn rivals(&self, cell: Cell, _: &[Cell]) -> (Rivals, usize) {
        let [row, column] = [0, 1].map(|side| &self.places[side][cell[side] as usize]);
        let mut common = row
            .iter()
            .zip(column)
            .map(|(a, b)| a & b)
            .enumerate()
            .filter(|word| word.1 != 0);
        let rivals = match common.next() {
            None => Rivals::None,
            Some((at, word)) if word.is_power_of_two() && common.next().is_none() => {
                Rivals::One(at * 64 + word.ilog2() as usize)
            }
            _ => Rivals::Many,
        };
        (rivals, 24 + row.len())
    }

    fn seat(&mut self, cell: Cell, place: usize, members: &[Cell]) -> usize {
        let mut work = 0;
        for side in 0..2 {
            let old = members.get(place).map(|&old| self.table.line(side, old));
            for (at, &new) in self.table.line(side, cell).iter().enumerate() {
                work += 1;
                for line in ones(old.map_or(new, |old| old[at] ^ new)) {
                    self.places[1 - side][at * 64 + line].flip(place);
                    work += 3;
                }
            }
        }
        work
    }
}

/// Searches a part of the table, and a larger one whenever that stalls.
#[derive(Default)]
pub(crate) struct Bound {
    current: Option<FoolingSet<Seating>>,
    /// How often the rows and columns to keep for each state have been quadrupled.
    growths: u32,
    /// The work that the table took to build, less the work on it since. Until that is repaid, it
    /// is kept.
    investment: usize,
}

impl Bound {
    /// The passes without growth after which the search ends.
    const PATIENCE: usize = 2000;

    fn build(&mut self, nfa: Nfa, budget: &mut Budget) -> Result<FoolingSet<Seating>, Error> {
        let (start, states) = (budget.spent(), nfa.len());
        let (most, allowed) = (
            4_usize.saturating_pow(self.growths).saturating_mul(2),
            4 * budget.allowance(),
        );
        let mut explore = |nfa: &Nfa| {
            let mut columns = Columns::new(nfa, most);
            columns.explore(nfa, allowed, budget).map(|_| columns)
        };
        let (columns, rows) = (explore(&nfa)?, explore(&nfa.reversed())?);
        self.growths += u32::from(budget.spent() - start < allowed);
        let table = Table::of_sets(&rows.sets, &columns.sets, budget)?;
        let cells = table.essential_cells(budget)?;
        let places = table
            .lines
            .each_ref()
            .map(|lines| BitMatrix::blank(lines.height(), states));
        self.investment = budget.spent() - start;
        Ok(FoolingSet::new(
            Seating {
                table,
                lines: [rows, columns],
                places,
            },
            cells,
        ))
    }
}

impl Method<Boolean> for Bound {
    fn step(
        &mut self,
        incumbent: &mut Incumbent<Boolean>,
        budget: &mut Budget,
    ) -> Result<Status, Error> {
        let is_whole = |set: &FoolingSet<Seating>| set.table.lines.iter().all(Columns::is_complete);
        let worth_more = |set: &FoolingSet<_>| is_whole(set) || set.idle < 4 || self.investment > 0;
        let set = match self.current.take().filter(worth_more) {
            Some(set) => set,
            None => self.build(Nfa::from_wfa(&incumbent.best), budget)?,
        };
        let set = self.current.insert(set);
        let start = budget.spent();
        set.pass(budget)?;
        self.investment = self.investment.saturating_sub(budget.spent() - start);
        if set.members.len() > incumbent.fooling.len() {
            let [rows, columns] = &set.table.lines;
            let members = set.members.iter().map(|&[prefix, suffix]| Split {
                prefix,
                suffix,
                weight: true,
            });
            incumbent.offer_fooling(Splits {
                prefixes: rows.words.clone().into(),
                suffixes: columns.words.clone().into(),
                members: members.collect(),
            });
            budget.spend(4 * (rows.words.node_count() + columns.words.node_count()))?;
        }
        Ok(if set.idle > Self::PATIENCE && is_whole(set) {
            Status::Exhausted
        } else {
            Status::Open
        })
    }
}
