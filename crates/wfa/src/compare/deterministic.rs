//! Two DWAs are compared by walking through their product.

use hashbrown::HashSet;
use itertools::Itertools;
use semiring_core::Exact;
use series::support::{Edge, Meter, NONE};
use series::{Error, Limits, Wfa};

use super::{Order, Trail, Word};

/// Whether both automata are DWAs, up to the numbering of their states.
pub(super) fn applies<S: Exact>(left: &Wfa<S>, right: &Wfa<S>) -> bool {
    is_dwa(left) && is_dwa(right)
}

pub(super) fn is_dwa<S: Exact>(automaton: &Wfa<S>) -> bool {
    automaton.is_crisp()
        && automaton
            .initial()
            .iter()
            .all(|(_, weight)| automaton.semiring().is_one(weight))
        && automaton.is_deterministic()
}

/// A shortest word with two weights, by the method of Hopcroft and Karp: a pair is skipped if its
/// equality follows from that of earlier pairs, so there are fewer pairs than states.
pub(super) fn difference<S: Exact>(
    left: &Wfa<S>,
    right: &Wfa<S>,
    limits: &Limits,
) -> Result<Option<Word>, Error> {
    let offset = left.state_count() as u32;
    let dead = offset + right.state_count() as u32;
    let mut parents: Vec<u32> = (0..=dead).collect();
    let joins = |p: u32, q: u32| {
        let p = root(&mut parents, p.min(dead));
        let q = root(&mut parents, q.saturating_add(offset).min(dead));
        parents[p.min(q) as usize] = p.max(q);
        p != q
    };
    walk(left, right, &|a, b| a == b, joins, limits)
}

fn root(parents: &mut [u32], mut state: u32) -> u32 {
    while parents[state as usize] != state {
        parents[state as usize] = parents[parents[state as usize] as usize];
        state = parents[state as usize];
    }
    state
}

/// A shortest word whose left weight is not at most its right one.
pub(super) fn excess<S: Exact>(
    left: &Wfa<S>,
    right: &Wfa<S>,
    le: Order<'_, S>,
    limits: &Limits,
) -> Result<Option<Word>, Error> {
    let mut seen = HashSet::new();
    walk(
        left,
        right,
        le,
        |p, q| p != NONE && seen.insert((p, q)),
        limits,
    )
}

/// The first word on which `holds` fails, among the pairs of states that `is_new` admits.
fn walk<S: Exact>(
    left: &Wfa<S>,
    right: &Wfa<S>,
    holds: Order<'_, S>,
    mut is_new: impl FnMut(u32, u32) -> bool,
    limits: &Limits,
) -> Result<Option<Word>, Error> {
    fn edges<S: Exact>(automaton: &Wfa<S>, state: u32) -> &[Edge] {
        if state == NONE {
            &[]
        } else {
            &automaton.graph()[state]
        }
    }
    const BYTES_PER_PAIR: usize = 40;
    let start = |automaton: &Wfa<S>| automaton.initial().first().map_or(NONE, |entry| entry.0);
    let (mut meter, mut trail) = (Meter::new(limits, Trail::TASK), Trail::default());
    let mut pairs = vec![(start(left), start(right))];
    is_new(pairs[0].0, pairs[0].1);
    trail.push(None);
    let mut node = 0;
    while let Some(&(p, q)) = pairs.get(node) {
        if !holds(&left.outputs()[p], &right.outputs()[q]) {
            return Ok(Some(trail.word_to(node)));
        }
        meter.check(pairs.len(), pairs.len() * BYTES_PER_PAIR)?;
        for step in edges(left, p)
            .iter()
            .merge_join_by(edges(right, q), |a, b| a.class.cmp(&b.class))
        {
            let class = step.clone().into_left().class;
            let next = step.map_any(|a| a.target, |b| b.target).or(NONE, NONE);
            if is_new(next.0, next.1) {
                pairs.push(next);
                trail.push(Some((node, class)));
            }
        }
        node += 1;
    }
    Ok(None)
}
