//! Simulation with look-ahead, after Mayr and Clemente: inclusion of futures without
//! determinization.

use series::Error;
use wfa_kernel::StateId;
use wfa_kernel::bits::{BitMatrix, BitRow, set_of};
use wfa_kernel::simulation::{Preimages, Refinement};

use super::nfa::Nfa;
use crate::budget::Budget;

/// The memory to ask for a relation on states. It is copied and transposed whole, with no look at
/// the clock, so it must stay small.
pub(crate) fn square_bytes(states: usize) -> usize {
    BitMatrix::bytes_for(states, states).saturating_mul(16)
}

/// For each state, those that accept the empty word if it does.
fn by_empty_word(nfa: &Nfa) -> BitMatrix {
    let states = nfa.len();
    let everything = set_of(states, 0..states);
    let row = |state| {
        if nfa.finals.has(state) {
            &nfa.finals
        } else {
            &everything
        }
    };
    BitMatrix::from_rows(states, (0..states).map(row))
}

/// For each state, those that simulate it: their futures contain its own.
pub(crate) fn simulation(nfa: &Nfa, budget: &mut Budget) -> Result<BitMatrix, Error> {
    let states = nfa.len();
    budget.reserve(
        BitMatrix::bytes_for(2 * nfa.forward.class_count(), states) + square_bytes(states),
    )?;
    let mut above = by_empty_word(nfa);
    Refinement::new(&nfa.forward, &nfa.backward, &nfa.backward)
        .run(&mut above, |work| budget.spend(work))?;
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
    budget.reserve(
        BitMatrix::bytes_for(depth * nfa.forward.class_count(), states) + square_bytes(states),
    )?;
    let mut game = Game {
        nfa,
        above: by_empty_word(nfa),
        changed: true,
    };
    let mut scratch: Vec<_> = (0..depth).map(|_| nfa.preimages()).collect();
    while std::mem::take(&mut game.changed) {
        for &state in nfa.forward.components().items() {
            if nfa.finals.has(state.index()) {
                game.refine(state, &nfa.finals, &mut scratch[1..], true, end, budget)?;
            }
            let able = game.above[state.index()].to_vec();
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
        state: StateId,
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
        for edge in &self.nfa.backward[state] {
            let (source, able) = (edge.target, preimages.on(edge.class));
            if (ends || rest.is_empty()) && !self.above[source.index()].is_within(able) {
                self.above[source.index()].intersect(able);
                self.changed = true;
            }
            if !rest.is_empty() {
                let mut able = able.to_vec();
                able.unite(&self.above[source.index()]);
                self.refine(source, &able, rest, ends, end, budget)?;
            }
        }
        Ok(())
    }
}
