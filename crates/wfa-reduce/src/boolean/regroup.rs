//! Makes new, fewer states by regrouping the transitions of the old ones.
//!
//! A future is a union of *pieces*: the empty word, or a letter followed by a future. Take the
//! table with a row for each state and a column for each piece, and a one where the piece lies
//! within the state's future. The transitions and the final states are some of its cells. Cover
//! those cells with grids, and make each grid a new state, whose future is the union of its pieces.
//! This is the Boolean counterpart of a step of Schützenberger's reduction.
//!
//! The grids that an old state lies in have all its pieces, and none outside its future. So the old
//! future is the union of theirs, and they can replace the old state as a target. Hence any cover
//! gives an equivalent automaton, with no check.

use fastrand::Rng;
use semiring_core::Boolean;
use series::Error;
use wfa_kernel::bits::{BitMatrix, BitRow};
use wfa_kernel::{ClassId, Lists, Palette, StateId};

use super::cover::Cover;
use super::finder::FutureFinder;
use super::futures::{Futures, Pruned};
use super::nfa::{BYTES_PER_TRANSITION, Nfa, Transition};
use super::pruning::prune_and_offer;
use super::table::{Cell, TABLE_COPIES, Table};
use crate::budget::Budget;
use crate::incumbent::Incumbent;
use crate::portfolio::{Method, Status};

/// Stretching gives later steps more choice, but costs transitions. So it waits until this many
/// steps in a row have saved no state.
const STEPS_BEFORE_STRETCHING: usize = 2;
/// A cover gets from one to this many greedy rounds. They are few, since the next step starts from
/// this step's result anyway.
const MOST_GREEDY_ROUNDS: usize = 3;

/// The steps for sorting a new transition, filing it both ways and trimming.
const STEPS_PER_TRANSITION: usize = 96;
const STEPS_PER_INTERSECTION: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Piece {
    EmptyWord,
    /// A letter of `class`, followed by the future of `target`.
    Step {
        class: ClassId,
        target: StateId,
    },
}

/// The column of [`Piece::EmptyWord`].
const EMPTY_WORD_COLUMN: usize = 0;

/// The side on which each grid is made as large as the table allows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stretch {
    Neither,
    States,
    Pieces,
}

/// Regroups forwards and backwards in turn. Even a step that saves no state changes what the next
/// can do.
pub(super) struct Regroup {
    current: Option<Nfa>,
    /// What each direction has learnt about the cost of knowing the futures.
    finders: [FutureFinder; 2],
    steps_without_gain: usize,
    random: Rng,
}

impl Regroup {
    pub(super) fn new() -> Self {
        Self {
            current: None,
            finders: Default::default(),
            steps_without_gain: 0,
            random: Rng::with_seed(0),
        }
    }
}

impl Method<Boolean> for Regroup {
    fn step(
        &mut self,
        incumbent: &mut Incumbent<Boolean>,
        budget: &mut Budget,
    ) -> Result<Status, Error> {
        let mut nfa = match self.current.take() {
            Some(nfa) if nfa.state_count() <= incumbent.states() => nfa,
            _ => Nfa::from_wfa(&incumbent.best),
        };
        // Each of the two turns ends with a reversal, so the automaton comes out forwards.
        for finder in &mut self.finders {
            let futures = finder.futures(&nfa, budget)?;
            let choices = [Stretch::Neither, Stretch::States, Stretch::Pieces];
            let stretch = match self.random.choice(choices) {
                Some(drawn) if self.steps_without_gain >= STEPS_BEFORE_STRETCHING => drawn,
                _ => Stretch::Neither,
            };
            nfa = regroup(&nfa, &futures, stretch, &mut self.random, budget)?.reversed();
        }
        self.steps_without_gain += 1;
        if nfa.state_count() < incumbent.states() {
            self.steps_without_gain = 0;
            prune_and_offer(nfa.clone(), incumbent, budget)?;
        }
        self.current = Some(nfa);
        Ok(Status::Open)
    }
}

/// Regroups once, in the direction in which `nfa` reads.
fn regroup(
    nfa: &Nfa,
    futures: &Futures,
    stretch: Stretch,
    random: &mut Rng,
    budget: &mut Budget,
) -> Result<Nfa, Error> {
    let pruned = futures.prune(nfa, random, budget)?;
    let (pieces, cells) = pieces_and_cells(nfa, &pruned);
    let table = saturated_table(nfa, futures, &pruned, pieces.values(), budget)?;
    let mut cover = Cover::by_rows(cells);
    let rounds = 1 + random.usize(..MOST_GREEDY_ROUNDS);
    for _ in 0..rounds {
        cover.refill_greedily(&table, random, budget)?;
    }
    let grids = Grids {
        table,
        cover,
        stretch,
    };
    grids.automaton(pieces.values(), &pruned.initial, budget)
}

/// The pieces of the pruned automaton, numbered as columns, and the cells that a cover must have.
fn pieces_and_cells(nfa: &Nfa, pruned: &Pruned) -> (Palette<Piece>, Vec<Cell>) {
    let mut pieces = Palette::default();
    pieces.intern(Piece::EmptyWord);
    let mut cells = Vec::with_capacity(pruned.transitions.len());
    for arc in &pruned.transitions {
        let piece = Piece::Step {
            class: arc.class,
            target: arc.target,
        };
        cells.push(Cell {
            row: arc.source.into(),
            column: pieces.intern(piece),
        });
    }
    for state in nfa.finals.members() {
        if pruned.kept.has(state) {
            cells.push(Cell::new(state, EMPTY_WORD_COLUMN));
        }
    }
    (pieces, cells)
}

/// Which states are known to have which pieces within their futures. A state has a letter followed
/// by the future of a target if that letter leads it into each of the target's sets.
fn saturated_table(
    nfa: &Nfa,
    futures: &Futures,
    pruned: &Pruned,
    pieces: &[Piece],
    budget: &mut Budget,
) -> Result<Table, Error> {
    let states = nfa.state_count();
    budget.reserve(BitMatrix::bytes_for(
        TABLE_COPIES * (pieces.len() + states),
        states,
    ))?;
    let mut columns = BitMatrix::from_rows(states, pieces.iter().map(|_| &pruned.kept));
    columns[EMPTY_WORD_COLUMN].intersect(&nfa.finals);

    let steps = pieces
        .iter()
        .enumerate()
        .filter_map(|(column, piece)| match *piece {
            Piece::EmptyWord => None,
            Piece::Step { class, target } => Some((target, (column, class))),
        });
    let pieces_of_target = Lists::group(states, steps);
    let memberships = StateId::up_to(states).flat_map(|state| {
        futures.sets_of_state[state]
            .iter()
            .map(move |&set| (set, state))
    });
    let targets_of_set = Lists::group(futures.sets.height(), memberships);

    // Going set by set, the preimages of each are computed once for all the pieces that need them.
    let mut preimages = nfa.preimages();
    for (set, targets) in futures.sets.rows().zip(targets_of_set.iter()) {
        let mut work = preimages.load(set);
        for &target in targets {
            for &(column, class) in &pieces_of_target[target] {
                columns[column].intersect(preimages.on(class));
                work += STEPS_PER_INTERSECTION + set.len();
            }
        }
        budget.spend(work)?;
    }
    Ok(Table::from_columns(columns))
}

/// One grid of the table for each group of the cover.
struct Grids {
    table: Table,
    cover: Cover,
    stretch: Stretch,
}

impl Grids {
    fn states(&self, grid: usize) -> Vec<usize> {
        if self.stretch == Stretch::States {
            let states = self.table.columns.intersection_of(self.cover.columns(grid));
            states.members().collect()
        } else {
            self.cover.rows(grid).collect()
        }
    }

    fn pieces(&self, grid: usize) -> Vec<usize> {
        if self.stretch == Stretch::Pieces {
            let pieces = self.table.rows.intersection_of(self.cover.rows(grid));
            pieces.members().collect()
        } else {
            self.cover.columns(grid).collect()
        }
    }

    /// The trim automaton whose states are the grids.
    fn automaton(
        &self,
        pieces: &[Piece],
        old_initial: &[usize],
        budget: &mut Budget,
    ) -> Result<Nfa, Error> {
        let grid_count = self.cover.group_count();
        let mut grids_of_state = vec![Vec::new(); self.table.rows.height()];
        for grid in 0..grid_count {
            for state in self.states(grid) {
                grids_of_state[state].push(grid);
            }
        }
        let mut transitions = Vec::new();
        let mut finals = Vec::new();
        for grid in 0..grid_count {
            for column in self.pieces(grid) {
                match pieces[column] {
                    Piece::EmptyWord => finals.push(grid),
                    Piece::Step { class, target } => {
                        transitions.extend(grids_of_state[target].iter().map(|&next| Transition {
                            source: StateId::new(grid),
                            class,
                            target: StateId::new(next),
                        }));
                    }
                }
            }
            budget.reserve(BYTES_PER_TRANSITION * transitions.len())?;
        }
        budget.spend(STEPS_PER_TRANSITION * transitions.len())?;
        let initial = old_initial.iter().flat_map(|&state| &grids_of_state[state]);
        Ok(Nfa::new(grid_count, transitions, initial.copied(), finals).trim())
    }
}
