//! A local search over factorizations.
//!
//! A set of states of M_A stands for a left factor, and a family of such sets induces a part of U_A. To accept
//! the language it must cover the table, so the search makes a cover small. If the automaton then loses words,
//! each loss becomes one more cell to cover.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use itertools::Itertools;
use semiring_core::Boolean;
use series::support::{Lists, NONE};
use series::{Error, Wfa};

use super::cover::Cover;
use super::futures::Futures;
use super::nfa::{Nfa, Preimages, ends};
use super::table::{Cell, Table};
use super::tidy;
use crate::bits::{BitMatrix, Set, intersection, matrix_bytes, matrix_of, set_of, union};
use crate::budget::{Budget, optional};
use crate::portfolio::{Method, Prospect};
use crate::standing::Standing;

pub(crate) struct Factors {
    search: Option<Search>,
    random: Rng,
}

impl Factors {
    pub(crate) fn new(seed: u64) -> Self {
        Self { search: None, random: Rng::with_seed(seed) }
    }
}

impl Method<Boolean> for Factors {
    fn step(&mut self, standing: &mut Standing<Boolean>, budget: &mut Budget) -> Result<Prospect, Error> {
        match &mut self.search {
            Some(search) => search.advance(standing, &mut self.random, budget)?,
            None => self.search = Search::start(standing, &mut self.random, budget)?,
        }
        Ok(Prospect::Open)
    }
}

/// M_A of the language, or of its reversal if that is smaller.
struct Ground {
    dfa: Nfa,
    reversed: bool,
    /// The prime columns.
    columns: BitMatrix,
}

struct Search {
    ground: Ground,
    /// The first rows are the states. A later one is a set of states that a loss showed to belong together.
    table: Table,
    cover: Cover,
    /// The steps since the cover was last small enough to try.
    stalled: usize,
}

fn smaller_dfa(automaton: &Wfa<Boolean>, budget: &mut Budget) -> Result<Option<(Nfa, bool)>, Error> {
    let found = budget.attempt(Budget::STATE, |limits| {
        let forward = canonical::minimal_trim(automaton, limits).map(|dfa| (dfa, false));
        let most = forward.as_ref().map_or(usize::MAX, |(dfa, _)| 4 * dfa.state_count()).min(limits.states());
        let backward = canonical::minimal_trim(&automaton.reverse(), &limits.clone().with_states(most));
        match (forward, optional(backward)?) {
            (Ok(forward), Some(dfa)) if forward.0.state_count() <= dfa.state_count() => Ok(forward),
            (forward, backward) => backward.map_or(forward, |dfa| Ok((dfa, true))),
        }
    })?;
    Ok(found.map(|(dfa, reversed)| (Nfa::from_wfa(&dfa), reversed)))
}

impl Search {
    /// Builds the table, if it is affordable yet, and offers the residual automata of both directions.
    fn start(
        standing: &mut Standing<Boolean>,
        random: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Error> {
        let Some((dfa, reversed)) = smaller_dfa(&standing.best, budget)? else { return Ok(None) };
        budget.spend(dfa.len() * Budget::STATE)?;
        let Some(futures) = Futures::exact(&dfa, 4 * budget.stake(), budget)? else { return Ok(None) };
        let residual = futures.prune(&dfa, random, budget)?.build(&dfa);
        let ground = Ground { dfa, reversed, columns: futures.sets };
        ground.offer(residual, standing, budget)?;
        if ground.columns.height() < standing.states() {
            ground.offer(ground.induced(&ground.columns, budget)?, standing, budget)?;
        }
        budget.reserve(matrix_bytes(8 * ground.columns.height(), ground.dfa.len()))?;
        let table = Table::from_rows(ground.columns.transposed());
        let cover = Cover::by_rows(table.essential_cells(budget)?);
        Ok(Some(Self { ground, table, cover, stalled: 0 }))
    }

    fn advance(
        &mut self,
        standing: &mut Standing<Boolean>,
        random: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        self.cover.refill(&self.table, random, budget)?;
        for _ in 0..2 {
            self.cover.squeeze(&self.table, random, budget)?;
        }
        self.stalled += 1;
        if self.stalled > 300 {
            self.forget_losses();
        }
        let mut repairs = 0;
        while self.cover.groups.len() < standing.states() && repairs < 30 {
            let columns = &self.ground.columns;
            let extents = self.cover.groups.iter().map(|group| intersection(columns, Cover::lines(group, 1)));
            let family = matrix_of(columns.width(), extents);
            let induced = self.ground.induced(&family, budget)?;
            let losses = self.losses(&family, &induced, budget)?;
            (self.stalled, repairs) = (0, repairs + 1);
            if losses.is_empty() {
                return self.ground.offer(induced, standing, budget);
            }
            let cells = self.add_rows(losses);
            self.cover.place(cells, &self.table, random, budget)?;
        }
        Ok(())
    }

    /// Other covers may not need the cells that earlier ones did.
    fn forget_losses(&mut self) {
        let states = self.ground.dfa.len() as u32;
        self.cover.groups.iter_mut().for_each(|group| group.retain(|cell| cell[0] < states));
        self.cover.groups.retain(|group| !group.is_empty());
        (self.table, self.stalled) = (Table::from_rows(self.ground.columns.transposed()), 0);
    }

    fn add_rows(&mut self, losses: Vec<(Vec<u64>, usize)>) -> Vec<Cell> {
        let [rows, columns] = &mut self.table.lines;
        let cell = |(row, column): (Vec<u64>, usize)| {
            rows.push(&row);
            [rows.height() as u32 - 1, column as u32]
        };
        let cells = losses.into_iter().unique().map(cell).collect();
        *columns = rows.transposed();
        cells
    }

    /// Runs M_A and the induced automaton together, for the least sets of states with each state of M_A. Where
    /// a set first lacks a column, some member one letter back had nowhere to go. Its image, as a row, and that
    /// column make a cell whose rectangle would mend the loss.
    fn losses(
        &self,
        family: &BitMatrix,
        induced: &Nfa,
        budget: &mut Budget,
    ) -> Result<Vec<(Vec<u64>, usize)>, Error> {
        let (dfa, rows) = (&self.ground.dfa, &self.table.lines[0]);
        let intents =
            matrix_of(rows.width(), family.rows().map(|extent| intersection(rows, extent.members())));
        budget.spend(family.rows().map(Set::size).sum::<usize>() * rows.words())?;
        let mut least: Vec<Vec<Vec<u64>>> = vec![Vec::new(); dfa.len()];
        let mut queue = BinaryHeap::from([(Reverse(0), 0, induced.initial.clone(), (0, 0, NONE))]);
        let (mut losses, mut held) = (Vec::new(), 0);
        while let Some((_, state, set, (source, place, class))) = queue.pop() {
            budget.spend(64 + 8 * least[state].len())?;
            if least[state].iter().any(|known| known.is_within(&set)) {
                continue;
            }
            let mut lacking = rows[state].to_vec();
            lacking.subtract(&union(&intents, set.members()));
            budget.spend(set.size() * (rows.words() + 16 * dfa.forward[state as u32].len()))?;
            while let Some(column) = { lacking.members().next() } {
                // The cover has every cell of the initial state, so there is a letter before.
                let images = least[source][place].members().filter_map(|member| {
                    let image = family[member].members().map(|q| dfa.forward.next(q as u32, class) as usize);
                    let is_within = |q: usize| q != NONE as usize && rows[q].has(column);
                    image.clone().all(is_within).then(|| intersection(rows, image))
                });
                let row = images.max_by_key(|row| row.size()).unwrap_or_else(|| rows[state].to_vec());
                lacking.subtract(&row);
                losses.push((row, column));
            }
            if !rows[state].is_within(&union(&intents, set.members())) {
                continue;
            }
            for edge in &dfa.forward[state as u32] {
                let on =
                    |member| &induced.forward.items()[induced.forward.range_on(member as u32, edge.class)];
                let next = set_of(family.height(), set.members().flat_map(|member| ends(on(member))));
                let from = (state, least[state].len(), edge.class);
                held += 64 + size_of_val(&next[..]);
                queue.push((Reverse(next.size()), edge.target as usize, next, from));
            }
            budget.reserve(2 * held)?;
            least[state].push(set);
        }
        Ok(losses)
    }
}

impl Ground {
    /// One state for each set, with every transition that U_A allows. It accepts no word too many.
    fn induced(&self, family: &BitMatrix, budget: &mut Budget) -> Result<Nfa, Error> {
        let members = 0..family.height();
        let firsts = members.clone().filter_map(|at| Some((family[at].members().next()? as u32, at)));
        let filed = Lists::group(self.dfa.len(), firsts);
        let (mut preimages, mut arcs) = (Preimages::new(&self.dfa), Vec::new());
        for target in members.clone() {
            let mut work = preimages.load(&family[target]);
            for (class, set) in preimages.classes().map(|class| (class, preimages.on(class))) {
                let sources = set.members().flat_map(|state| &filed[state as u32]).inspect(|_| work += 16);
                arcs.extend(sources.filter(|&&at| family[at].is_within(set)).map(|&at| (at, class, target)));
            }
            budget.spend(work)?;
            budget.reserve(8 * size_of_val(&arcs[..]))?;
        }
        budget.spend(64 * arcs.len())?;
        let initial = members.clone().filter(|&at| family[at].meets(&self.dfa.initial));
        let finals = members.filter(|&at| family[at].is_within(&self.dfa.finals));
        Ok(Nfa::new(family.height(), arcs, initial, finals))
    }

    fn offer(&self, nfa: Nfa, standing: &mut Standing<Boolean>, budget: &mut Budget) -> Result<(), Error> {
        if nfa.len() >= standing.states() {
            return Ok(());
        }
        tidy(if self.reversed { nfa.reversed() } else { nfa }.trim(), standing, budget)
    }
}
