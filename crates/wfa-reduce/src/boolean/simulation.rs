//! Finds states whose futures contain those of others, without determinization.
//!
//! Both relations here come from a game. One player takes transitions from a state, and the other
//! must answer with the same letters from a second state, and be in a final state whenever the
//! first is. In plain simulation each transition is answered at once. In simulation with look-ahead
//! (Mayr and Clemente, 2013) the second player sees several transitions, and answers as many of
//! them as it likes, but at least one.
//!
//! Each relation is a greatest fixed point. It starts with all pairs that the empty word allows,
//! and loses a pair only for a path that has no answer. Once no pair is lost, every accepting path
//! can be answered piece by piece, so the pairs that are left are inclusions of futures.

use itertools::Itertools;
use series::Error;
use wfa_kernel::StateId;
use wfa_kernel::bits::{BitMatrix, BitRow, set_of};
use wfa_kernel::simulation::{Preimages, Refinement};

use super::nfa::Nfa;
use crate::budget::Budget;

/// A relation is copied and transposed whole, with no look at the clock. Asking for this many times
/// its memory keeps it small enough for that.
const RELATION_COPIES: usize = 16;
/// The steps that the transitive closure counts for each pair of states.
const STEPS_PER_PAIR: usize = 4;

/// The memory to ask for a relation on states.
pub(super) fn relation_bytes(states: usize) -> usize {
    BitMatrix::bytes_for(states, states).saturating_mul(RELATION_COPIES)
}

/// The memory to ask for the preimages that one search holds: two sets of states for each class.
pub(super) fn preimage_bytes(nfa: &Nfa) -> usize {
    BitMatrix::bytes_for(2 * nfa.class_count(), nfa.state_count())
}

/// For each state, those that simulate it: their futures contain its own.
pub(super) fn simulation(nfa: &Nfa, budget: &mut Budget) -> Result<BitMatrix, Error> {
    budget.reserve(preimage_bytes(nfa) + relation_bytes(nfa.state_count()))?;
    let mut above = order_on_empty_word(nfa);
    Refinement::new(&nfa.forward, &nfa.backward, &nfa.backward)
        .run(&mut above, |work| budget.spend(work))?;
    Ok(above)
}

/// Like [`simulation`], but the simulating state sees `depth` transitions ahead. Gives up after
/// `allowed` steps, since the paths to try grow exponentially.
pub(super) fn look_ahead(
    nfa: &Nfa,
    depth: usize,
    allowed: usize,
    budget: &mut Budget,
) -> Result<Option<BitMatrix>, Error> {
    debug_assert!(depth > 0, "a player sees at least one transition");
    let states = nfa.state_count();
    let levels_bytes = BitMatrix::bytes_for(depth * nfa.class_count(), states);
    budget.reserve(levels_bytes + relation_bytes(states))?;
    let mut game = Game {
        nfa,
        above: order_on_empty_word(nfa),
        has_changed: true,
        deadline: budget.spent() + allowed,
    };
    let mut levels = (0..depth).map(|_| nfa.preimages()).collect_vec();
    while game.has_changed {
        game.has_changed = false;
        for &state in nfa.forward.components().items() {
            game.refine_by_paths_to(state, &mut levels, budget)?;
            if budget.spent() > game.deadline {
                return Ok(None);
            }
        }
    }
    // Unlike simulation, the relation need not be transitive, but inclusion is.
    close_transitively(&mut game.above, budget)?;
    Ok(Some(game.above))
}

/// For each state, those that accept the empty word if it does.
fn order_on_empty_word(nfa: &Nfa) -> BitMatrix {
    let states = nfa.state_count();
    let all_states = set_of(states, 0..states);
    let above = |state| {
        if nfa.finals.has(state) {
            &nfa.finals
        } else {
            &all_states
        }
    };
    BitMatrix::from_rows(states, (0..states).map(above))
}

/// Warshall's algorithm.
fn close_transitively(above: &mut BitMatrix, budget: &mut Budget) -> Result<(), Error> {
    let states = above.height();
    for middle in 0..states {
        let above_middle = above[middle].to_vec();
        for state in 0..states {
            if above[state].has(middle) {
                above[state].unite(&above_middle);
            }
        }
        budget.spend(STEPS_PER_PAIR * states)?;
    }
    Ok(())
}

/// What the first player does after a path.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    /// It accepts, so the path needs an answer however short it is.
    Accepts,
    /// It goes on, so the path needs an answer only once it is as long as the look-ahead.
    Continues,
}

struct Game<'a> {
    nfa: &'a Nfa,
    /// For each state, those that may yet simulate it.
    above: BitMatrix,
    has_changed: bool,
    /// The count of work at which the game is given up.
    deadline: usize,
}

impl Game<'_> {
    /// Tries the paths that end in `state`. `levels` has scratch space for each transition of the
    /// look-ahead.
    fn refine_by_paths_to(
        &mut self,
        state: StateId,
        levels: &mut [Preimages<'_>],
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let finals = &self.nfa.finals;
        if finals.has(state.index()) {
            // The paths of full length are tried below, so these are shorter by one.
            self.extend_path(state, finals, Ending::Accepts, &mut levels[1..], budget)?;
        }
        let answering = self.above[state.index()].to_vec();
        self.extend_path(state, &answering, Ending::Continues, levels, budget)
    }

    /// Takes a path that starts in `state`, and that the states of `answering` can answer. Extends
    /// it backwards in every way, by one transition for each of `levels`.
    fn extend_path(
        &mut self,
        state: StateId,
        answering: &[u64],
        ending: Ending,
        levels: &mut [Preimages<'_>],
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let Some((preimages, deeper)) = levels.split_first_mut() else {
            return Ok(());
        };
        if budget.spent() > self.deadline {
            return Ok(());
        }
        budget.spend(preimages.load(answering))?;
        let needs_answer = ending == Ending::Accepts || deeper.is_empty();
        for edge in &self.nfa.backward[state] {
            let source = edge.target;
            let answering = preimages.on(edge.class);
            let above_source = &mut self.above[source.index()];
            if needs_answer && !above_source.is_within(answering) {
                above_source.intersect(answering);
                self.has_changed = true;
            }
            if !deeper.is_empty() {
                // The answer to a longer path may also stop here, in a state above `source`.
                let mut answering = answering.to_vec();
                answering.unite(above_source);
                self.extend_path(source, &answering, ending, deeper, budget)?;
            }
        }
        Ok(())
    }
}
