//! The automaton that some prime grids induce, and the places where it loses words.
//!
//! The *extent* of a grid is its set of states of M_A, and its *intent* is its set of columns. The
//! induced automaton has a transition from one grid to another if the letter takes the whole extent
//! of the first into that of the second, which is the intersection rule of Kameda and Weiner
//! (1970). So after any word it is only in grids whose extent has the state of M_A, and it accepts
//! no word too many.
//!
//! To find losses, it runs beside M_A. It loses nothing just if, after every word, the intents of
//! the grids that it is in together have every column of the state of M_A. A larger set of grids
//! fails that test only where a smaller one does, so as in an antichain search, a set is skipped if
//! it contains one that has been followed with the same state.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;
use series::Error;
use wfa_kernel::bits::{BitMatrix, BitRow};
use wfa_kernel::{ClassId, Lists, StateId};

use super::nfa::{BYTES_PER_TRANSITION, Nfa, Transition, states_in};
use super::table::Table;
use crate::budget::Budget;

// The steps for building the induced automaton.
const STEPS_PER_EXTENT_TEST: usize = 16;
const STEPS_PER_TRANSITION: usize = 64;
// The steps for finding its losses.
const STEPS_PER_NODE: usize = 128;
const STEPS_PER_SUBSET_TEST: usize = 8;
const STEPS_PER_UNION: usize = 4;
const STEPS_PER_IMAGE_WORD: usize = 32;

/// The memory of a node in the queue, besides its set.
const BYTES_PER_NODE: usize = 96;
/// The memory to ask for is this many times what is held, since a growing list doubles.
const ROOM_TO_GROW: usize = 2;

/// M_A and its table, whose rows are its states and whose columns are its prime columns.
pub(super) struct MinimalDfa {
    pub(super) dfa: Nfa,
    pub(super) table: Table,
}

/// A new row for the table, and a column of it. A grid around that cell would mend a loss.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Loss {
    /// The columns that some states of M_A have in common.
    pub(super) row: Vec<u64>,
    pub(super) column: usize,
}

/// Where one word leads in both automata. The fields are in the order in which nodes are compared,
/// so the queue gives the smallest set of grids first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Node {
    size: Reverse<usize>,
    state: StateId,
    grids: Vec<u64>,
    /// The empty word has none.
    origin: Option<Origin>,
}

/// The node one letter back, and that letter.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Origin {
    state: StateId,
    /// The place of its set of grids among those that were followed with `state`.
    place: usize,
    class: ClassId,
}

impl MinimalDfa {
    /// One state for each of `extents`, with every transition that U_A allows.
    pub(super) fn induced(&self, extents: &BitMatrix, budget: &mut Budget) -> Result<Nfa, Error> {
        let grids = 0..extents.height();
        // Each grid is filed under one state of its extent, so a search for subsets meets it once.
        let first_states = grids
            .clone()
            .filter_map(|grid| Some((states_in(&extents[grid]).next()?, grid)));
        let files = Lists::group(self.dfa.state_count(), first_states);

        let mut preimages = self.dfa.preimages();
        let mut transitions = Vec::new();
        for target in grids.clone() {
            let mut work = preimages.load(&extents[target]);
            for class in preimages.classes() {
                let preimage = preimages.on(class);
                for &source in states_in(preimage).flat_map(|state| &files[state]) {
                    work += STEPS_PER_EXTENT_TEST;
                    if extents[source].is_within(preimage) {
                        transitions.push(Transition {
                            source: StateId::new(source),
                            class,
                            target: StateId::new(target),
                        });
                    }
                }
            }
            budget.spend(work)?;
            budget.reserve(BYTES_PER_TRANSITION * transitions.len())?;
        }
        budget.spend(STEPS_PER_TRANSITION * transitions.len())?;
        let initial = grids
            .clone()
            .filter(|&grid| extents[grid].meets(&self.dfa.initial));
        let finals = grids.filter(|&grid| extents[grid].is_within(&self.dfa.finals));
        Ok(Nfa::new(extents.height(), transitions, initial, finals))
    }

    /// Where the automaton that `extents` induce first loses words. With no loss, it accepts the
    /// language.
    pub(super) fn losses(
        &self,
        extents: &BitMatrix,
        induced: &Nfa,
        budget: &mut Budget,
    ) -> Result<Vec<Loss>, Error> {
        let grid_count = extents.height();
        let mut bytes = BitMatrix::bytes_for(grid_count * self.dfa.class_count(), grid_count);
        budget.reserve(ROOM_TO_GROW * bytes)?;
        let successors = Successors::new(induced, self.dfa.class_count());
        let intents = self.intents(extents, budget)?;

        let mut losses = Vec::new();
        // For each state of M_A, the sets of grids that were followed with it.
        let mut followed: Vec<Vec<Vec<u64>>> = vec![Vec::new(); self.dfa.state_count()];
        let mut queue =
            BinaryHeap::from([Node::new(StateId::START, induced.initial.clone(), None)]);
        while let Some(node) = queue.pop() {
            let Node { state, grids, .. } = node;
            budget.spend(STEPS_PER_NODE + STEPS_PER_SUBSET_TEST * followed[state].len())?;
            if followed[state].iter().any(|known| known.is_within(&grids)) {
                continue;
            }
            let edges = &self.dfa.forward[state];
            let steps_per_grid = intents.words() + (STEPS_PER_UNION + grids.len()) * edges.len();
            budget.spend(grids.size() * steps_per_grid)?;

            let mut missing = self.table.rows[state.index()].to_vec();
            missing.subtract(&intents.union_of(grids.members()));
            if missing.size() > 0 {
                let images = match node.origin {
                    Some(Origin {
                        state,
                        place,
                        class,
                    }) => self.images(extents, &followed[state][place], class),
                    None => Vec::new(),
                };
                budget.spend(STEPS_PER_IMAGE_WORD * images.len() * intents.words())?;
                self.add_losses(state, missing, &images, &mut losses);
                continue;
            }
            for edge in edges {
                let next = successors.of(&grids, edge.class);
                bytes += BYTES_PER_NODE + size_of_val(&next[..]);
                let origin = Origin {
                    state,
                    place: followed[state].len(),
                    class: edge.class,
                };
                queue.push(Node::new(edge.target, next, Some(origin)));
            }
            budget.reserve(ROOM_TO_GROW * bytes)?;
            followed[state].push(grids);
        }
        Ok(losses)
    }

    fn intents(&self, extents: &BitMatrix, budget: &mut Budget) -> Result<BitMatrix, Error> {
        let rows = &self.table.rows;
        let intent = |extent: &[u64]| rows.intersection_of(extent.members());
        let intents = BitMatrix::from_rows(rows.width(), extents.rows().map(intent));
        let row_count: usize = extents.rows().map(BitRow::size).sum();
        budget.spend(row_count * intents.words())?;
        Ok(intents)
    }

    /// The *image* of each of `grids`: the columns common to all states that `class` leads to from
    /// its extent. A grid has none if one of its states has no transition.
    fn images(&self, extents: &BitMatrix, grids: &[u64], class: ClassId) -> Vec<Vec<u64>> {
        let image = |grid: usize| {
            let targets =
                states_in(&extents[grid]).map(|state| self.dfa.forward.next(state, class));
            if targets.clone().contains(&StateId::NONE) {
                return None;
            }
            Some(self.table.rows.intersection_of(targets.map(StateId::index)))
        };
        grids.members().filter_map(image).collect()
    }

    /// Adds losses until their rows have all the `missing` columns of `state`.
    ///
    /// One letter back no column was missing, so each of these is in the image of some grid. A new
    /// grid around that image would give the old one a transition. The widest image is taken, since
    /// it mends the most columns at once. At the empty word, the state's own row serves instead.
    fn add_losses(
        &self,
        state: StateId,
        mut missing: Vec<u64>,
        images: &[Vec<u64>],
        losses: &mut Vec<Loss>,
    ) {
        loop {
            let Some(column) = missing.members().next() else {
                return;
            };
            let widest = images
                .iter()
                .filter(|image| image.has(column))
                .max_by_key(|image| image.size());
            let row = match widest {
                Some(image) => image.clone(),
                None => self.table.rows[state.index()].to_vec(),
            };
            missing.subtract(&row);
            losses.push(Loss { row, column });
        }
    }
}

impl Node {
    fn new(state: StateId, grids: Vec<u64>, origin: Option<Origin>) -> Self {
        Self {
            size: Reverse(grids.size()),
            state,
            grids,
            origin,
        }
    }
}

/// The transitions of an automaton as rows of bits: the targets of each state, class after class.
struct Successors {
    targets: BitMatrix,
}

impl Successors {
    fn new(nfa: &Nfa, class_count: usize) -> Self {
        let states = nfa.state_count();
        let mut targets = BitMatrix::blank(states * class_count, states);
        for arc in nfa.transitions() {
            targets[arc.class.index() * states + arc.source.index()].put(arc.target.index());
        }
        Self { targets }
    }

    fn of(&self, states: &[u64], class: ClassId) -> Vec<u64> {
        let first_row = class.index() * self.targets.width();
        let rows = states.members().map(|state| first_row + state);
        self.targets.union_of(rows)
    }
}
