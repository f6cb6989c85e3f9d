//! Two DWAs are compared by a breadth-first walk through the pairs of their states.
//!
//! Each word leads to one pair, whose final weights are the word's two weights. So the first pair
//! that breaks the relation gives a shortest witness. [`StateId::NONE`] is the dead state.

use hashbrown::HashSet;
use itertools::{EitherOrBoth, Itertools};
use semiring_core::Exact;
use series::{Error, Limits, Order, Wfa};
use wfa_kernel::{Edge, Meter, StateId, WordTree};

use super::search::{TASK, Word};

/// The memory of a pair in the queue, in the tree of words and among those seen.
const BYTES_PER_PAIR: usize = 40;

/// Whether both automata are DWAs, up to the numbering of their states.
pub(super) fn applies<S: Exact>(left: &Wfa<S>, right: &Wfa<S>) -> bool {
    is_dwa(left) && is_dwa(right)
}

pub(super) fn is_dwa<S: Exact>(automaton: &Wfa<S>) -> bool {
    automaton.has_only_final_weights() && automaton.is_deterministic()
}

/// A shortest word with two weights, by the method of Hopcroft and Karp (1971). A pair is skipped
/// if its equality follows from that of earlier pairs, so there are fewer pairs than states.
pub(super) fn difference<S: Exact>(
    left: &Wfa<S>,
    right: &Wfa<S>,
    limits: &Limits,
) -> Result<Option<Word>, Error> {
    // The forest has the left states, then the right ones, and then one dead state for both.
    let offset = left.state_count() as u32;
    let dead = offset + right.state_count() as u32;
    let place = |state: StateId, offset: u32| {
        if state == StateId::NONE {
            dead
        } else {
            u32::from(state) + offset
        }
    };
    let mut parents: Vec<u32> = (0..=dead).collect();
    let unites = |p: StateId, q: StateId| {
        let p = root(&mut parents, place(p, 0));
        let q = root(&mut parents, place(q, offset));
        parents[p.min(q) as usize] = p.max(q);
        p != q
    };
    walk(left, right, &|a, b| a == b, unites, limits)
}

/// The root of a node in a union-find forest. The path to it is halved on the way.
fn root(parents: &mut [u32], mut node: u32) -> u32 {
    while parents[node as usize] != node {
        let grandparent = parents[parents[node as usize] as usize];
        parents[node as usize] = grandparent;
        node = grandparent;
    }
    node
}

/// A shortest word whose left weight is not at most its right one.
pub(super) fn excess<S: Exact>(
    left: &Wfa<S>,
    right: &Wfa<S>,
    le: Order<'_, S>,
    limits: &Limits,
) -> Result<Option<Word>, Error> {
    let mut seen = HashSet::new();
    // Once the left automaton is dead, its weights are zero, which is at most anything.
    let is_new = |p: StateId, q: StateId| p != StateId::NONE && seen.insert((p, q));
    walk(left, right, le, is_new, limits)
}

/// The first word on which `holds` fails, among the pairs of states that `is_new` admits.
fn walk<S: Exact>(
    left: &Wfa<S>,
    right: &Wfa<S>,
    holds: Order<'_, S>,
    mut is_new: impl FnMut(StateId, StateId) -> bool,
    limits: &Limits,
) -> Result<Option<Word>, Error> {
    let mut meter = Meter::new(limits, TASK);
    // Each pair has the same number as its word.
    let mut words = WordTree::default();
    let mut pairs = vec![(start(left), start(right))];
    is_new(start(left), start(right));
    let mut node = WordTree::ROOT;
    while let Some(&(p, q)) = pairs.get(node as usize) {
        if !holds(&left.outputs()[p], &right.outputs()[q]) {
            return Ok(Some(words.word(node)));
        }
        meter.check(pairs.len(), pairs.len() * BYTES_PER_PAIR)?;
        for step in edges(left, p)
            .iter()
            .merge_join_by(edges(right, q), |a, b| a.class.cmp(&b.class))
        {
            let (class, next_p, next_q) = match step {
                EitherOrBoth::Both(a, b) => (a.class, a.target, b.target),
                EitherOrBoth::Left(a) => (a.class, a.target, StateId::NONE),
                EitherOrBoth::Right(b) => (b.class, StateId::NONE, b.target),
            };
            if is_new(next_p, next_q) {
                pairs.push((next_p, next_q));
                words.push(node, class);
            }
        }
        node += 1;
    }
    Ok(None)
}

fn start<S: Exact>(automaton: &Wfa<S>) -> StateId {
    automaton
        .initial()
        .first()
        .map_or(StateId::NONE, |(state, _)| *state)
}

fn edges<S: Exact>(automaton: &Wfa<S>, state: StateId) -> &[Edge] {
    if state == StateId::NONE {
        &[]
    } else {
        &automaton.graph()[state]
    }
}
