//! Simulation with look-ahead, after Mayr and Clemente: inclusion of futures without
//! determinization.

use std::collections::VecDeque;

use series::Error;

use super::nfa::{Nfa, Preimages};
use crate::bits::{BitMatrix, Set, matrix_bytes, matrix_of, set_of, square_bytes};
use crate::budget::Budget;

/// For each state, those that simulate it: their futures contain its own.
pub(crate) fn simulation(nfa: &Nfa, budget: &mut Budget) -> Result<BitMatrix, Error> {
    let states = nfa.len();
    budget.reserve(matrix_bytes(2 * nfa.classes(), states) + square_bytes(states))?;
    let (everything, mut preimages) = (set_of(states, 0..states), Preimages::new(nfa));
    preimages.load(&everything);
    let mut above = BitMatrix::blank(states, states);
    for state in 0..states {
        above[state].copy_from_slice(if nfa.finals.has(state) {
            &nfa.finals
        } else {
            &everything
        });
        nfa.exits(state)
            .for_each(|edges| above[state].intersect(preimages.on(edges[0].class)));
        budget.spend(everything.len())?;
    }
    // Successors come first, so most states are visited once.
    let mut pending: VecDeque<usize> = nfa
        .forward
        .components()
        .items()
        .iter()
        .map(|&q| q as usize)
        .collect();
    let mut is_pending = vec![true; states];
    while let Some(state) = pending.pop_front() {
        is_pending[state] = false;
        budget.spend(preimages.load(&above[state]))?;
        for edge in &nfa.backward[state as u32] {
            let (source, able) = (edge.target as usize, preimages.on(edge.class));
            if !above[source].is_within(able) {
                above[source].intersect(able);
                if !std::mem::replace(&mut is_pending[source], true) {
                    pending.push_back(source);
                }
            }
        }
    }
    Ok(above)
}

/// Like [`simulation`], but the simulating state sees `depth` transitions ahead, and answers as
/// many of them as it likes. Gives up after `allowed` steps, since the paths to try grow
/// exponentially.
pub(crate) fn look_ahead(
    nfa: &Nfa,
    depth: usize,
    allowed: usize,
    budget: &mut Budget,
) -> Result<Option<BitMatrix>, Error> {
    let (states, end) = (nfa.len(), budget.spent() + allowed);
    budget.reserve(matrix_bytes(depth * nfa.classes(), states) + square_bytes(states))?;
    let everything = set_of(states, 0..states);
    let above = matrix_of(
        states,
        (0..states).map(|q| {
            if nfa.finals.has(q) {
                &nfa.finals
            } else {
                &everything
            }
        }),
    );
    let mut game = Game {
        nfa,
        above,
        changed: true,
    };
    let mut scratch: Vec<_> = (0..depth).map(|_| Preimages::new(nfa)).collect();
    while std::mem::take(&mut game.changed) {
        for &state in nfa.forward.components().items() {
            let state = state as usize;
            if nfa.finals.has(state) {
                game.refine(state, &nfa.finals, &mut scratch[1..], true, end, budget)?;
            }
            let able = game.above[state].to_vec();
            game.refine(state, &able, &mut scratch, false, end, budget)?;
            if budget.spent() > end {
                return Ok(None);
            }
        }
    }
    // Unlike simulation, the relation need not be transitive, but inclusion is.
    let mut above = game.above;
    for middle in 0..states {
        let row = above[middle].to_vec();
        for state in 0..states {
            if above[state].has(middle) {
                above[state].unite(&row);
            }
        }
        budget.spend(4 * states)?;
    }
    Ok(Some(above))
}

struct Game<'a> {
    nfa: &'a Nfa,
    above: BitMatrix,
    changed: bool,
}

impl Game<'_> {
    /// Extends a path backwards from `state`, where the states `able` can answer it, by one
    /// transition for each of `scratch`. A path must be answered once it is that long, or at every
    /// length if the word `ends` with it.
    fn refine(
        &mut self,
        state: usize,
        able: &[u64],
        scratch: &mut [Preimages<'_>],
        ends: bool,
        end: usize,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let Some((preimages, rest)) = scratch.split_first_mut().filter(|_| budget.spent() <= end)
        else {
            return Ok(());
        };
        budget.spend(preimages.load(able))?;
        for edge in &self.nfa.backward[state as u32] {
            let (source, able) = (edge.target as usize, preimages.on(edge.class));
            if (ends || rest.is_empty()) && !self.above[source].is_within(able) {
                self.above[source].intersect(able);
                self.changed = true;
            }
            if !rest.is_empty() {
                let mut able = able.to_vec();
                able.unite(&self.above[source]);
                self.refine(source, &able, rest, ends, end, budget)?;
            }
        }
        Ok(())
    }
}
