//! Finds short words to which a part of an automaton gives less weight than the series does.
//!
//! The method is that of antichains (De Wulf, Doyen, Henzinger and Raskin, 2006). The search runs
//! the part beside M_A, breadth first. A *node* is the state of M_A and the vector of the part that
//! one word leads to. The part never gives too much, so a greater vector loses only what a smaller
//! one does. A node is therefore skipped if an earlier one has its state and at most its vector,
//! and if the queue runs out with no loss, the part has the series.

use semiring_core::{Exact, Family, Ordered, Residuated};
use series::storage::Vector;
use series::{Dwa, Error, Wfa};
use wfa_kernel::{StateId, WordTree};

use crate::budget::Budget;
use crate::incumbent::Word;

const STEPS_PER_SUCCESSOR: usize = 96;
const STEPS_PER_ENTRY: usize = 32;
const STEPS_PER_COMPARISON: usize = 16;

/// The memory of a node besides its vector.
const BYTES_PER_NODE: usize = 96;
/// A vector may have room for this many times its entries.
const ROOM_TO_GROW: usize = 2;

struct Node<E> {
    state: StateId,
    vector: Vector<E>,
    /// Its word in the tree of words.
    word: u32,
}

/// Up to `most` short words to which `part` gives less than `minimal` does. It must never give
/// more.
pub(crate) fn lost_words<S: Residuated + Exact>(
    minimal: &Dwa<S>,
    part: &Wfa<S>,
    most: usize,
    budget: &mut Budget,
) -> Result<Vec<Word>, Error> {
    if minimal.state_count() == 0 {
        return Ok(Vec::new());
    }
    let semiring = minimal.semiring();
    let floor = floor(minimal);
    let mut words = WordTree::default();
    let mut nodes = vec![Node {
        state: StateId::START,
        vector: part.initial().to_vec(),
        word: WordTree::ROOT,
    }];
    // For each state of M_A, the places in `nodes` of its least vectors.
    let mut antichains: Vec<Vec<usize>> = vec![Vec::new(); minimal.state_count()];
    let mut lost = Vec::new();
    let mut bytes = 0;
    let mut done = 0;
    while done < nodes.len() && lost.len() < most {
        let Node { state, word, .. } = nodes[done];
        let vector = nodes[done].vector.clone();
        done += 1;
        if part.output(&vector) != minimal.outputs()[state] {
            lost.push(words.word(word));
            continue;
        }
        for edge in &minimal.graph()[state] {
            let mut next = part.step(&vector, edge.class);
            if let Some(floor) = &floor {
                next.retain(|(_, weight)| semiring.le(floor, weight));
            }
            let antichain = &mut antichains[edge.target];
            budget.spend(
                STEPS_PER_SUCCESSOR
                    + STEPS_PER_ENTRY * (vector.len() + next.len())
                    + STEPS_PER_COMPARISON * antichain.len(),
            )?;
            let subsumes_next = |&other: &usize| is_at_most(semiring, &nodes[other].vector, &next);
            if antichain.iter().any(subsumes_next) {
                continue;
            }
            antichain.retain(|&other| !is_at_most(semiring, &next, &nodes[other].vector));
            antichain.push(nodes.len());
            bytes += BYTES_PER_NODE + ROOM_TO_GROW * size_of_val(&next[..]);
            nodes.push(Node {
                state: edge.target,
                vector: next,
                word: words.push(word, edge.class),
            });
        }
        budget.reserve(bytes)?;
    }
    Ok(lost)
}

/// Among costs, the worst that the series gives any word. An entry that is worse still is as bad as
/// none, and without such entries the vectors are finitely many.
fn floor<S: Residuated + Exact>(minimal: &Dwa<S>) -> Option<S::Elem> {
    let semiring = minimal.semiring();
    if semiring.family() != Family::Costs {
        return None;
    }
    let weights = minimal.final_states().map(|(_, weight)| weight.clone());
    weights.reduce(|least, weight| semiring.meet(&least, &weight))
}

/// Whether `large` has each state of `small`, with at least its weight.
fn is_at_most<S: Ordered>(semiring: &S, small: &Vector<S::Elem>, large: &Vector<S::Elem>) -> bool {
    let mut large = large.iter();
    for (state, weight) in small {
        // Both are sorted, so the search for each state goes on where the last one ended.
        match large.find(|(other, _)| other >= state) {
            Some((other, bound)) if other == state && semiring.le(weight, bound) => {}
            _ => return false,
        }
    }
    true
}
