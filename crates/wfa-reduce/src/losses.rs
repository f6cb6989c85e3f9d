//! The words that a part of an automaton loses, and the transitions whose removal loses none.

use itertools::Itertools;
use semiring_core::{Exact, Family, Ordered, Residuated};
use series::storage::{Draft, Vector};
use series::{Dwa, Error, Wfa};
use wfa_kernel::{ClassId, StateId};

use crate::budget::Budget;
use crate::incumbent::{Incumbent, Word};

/// Up to `most` short words to which `part` gives less than `minimal` does. It must never give
/// more.
pub(crate) fn lost_words<S: Residuated + Exact>(
    minimal: &Dwa<S>,
    part: &Wfa<S>,
    most: usize,
    budget: &mut Budget,
) -> Result<Vec<Word>, Error> {
    let s = minimal.semiring();
    // A cost past every weight of the series is as bad as none, and without it the vectors are
    // finitely many.
    let image = minimal
        .final_states()
        .map(|(_, weight)| weight)
        .filter(|_| s.family() == Family::Costs);
    let floor = image.fold(None, |least, weight| {
        Some(least.map_or(weight.clone(), |least| s.meet(&least, weight)))
    });
    let is_within = |small: &Vector<S::Elem>, large: &Vector<S::Elem>| {
        let mut large = large.iter();
        small.iter().all(|(state, weight)| {
            large
                .find(|entry| entry.0 >= *state)
                .is_some_and(|entry| entry.0 == *state && s.le(weight, &entry.1))
        })
    };
    // A state of M_A, the vector of `part`, and the node and class that led there.
    let mut nodes = Vec::from_iter(
        (minimal.state_count() > 0).then(|| (StateId::START, part.initial().to_vec(), 0, None)),
    );
    let mut least: Vec<Vec<usize>> = vec![Vec::new(); minimal.state_count()];
    let (mut words, mut at, mut bytes) = (Vec::new(), 0, 0);
    while at < nodes.len() && words.len() < most {
        let (state, vector) = (nodes[at].0, nodes[at].1.clone());
        if part.output(&vector) != minimal.outputs()[state] {
            let path = std::iter::successors(Some(&nodes[at]), |node| Some(&nodes[node.2]))
                .map(|node| node.3);
            words.push(
                path.map_while(|class| class)
                    .collect_vec()
                    .into_iter()
                    .rev()
                    .collect(),
            );
        } else {
            for edge in &minimal.graph()[state] {
                let (mut next, known) = (part.step(&vector, edge.class), &mut least[edge.target]);
                next.retain(|entry| floor.as_ref().is_none_or(|floor| s.le(floor, &entry.1)));
                budget.spend(96 + 32 * (vector.len() + next.len()) + 16 * known.len())?;
                // A greater vector loses only what a smaller one does.
                if !known.iter().any(|&other| is_within(&nodes[other].1, &next)) {
                    known.retain(|&other| !is_within(&next, &nodes[other].1));
                    known.push(nodes.len());
                    bytes += 96 + 2 * size_of_val(&next[..]);
                    nodes.push((edge.target, next, at, Some(edge.class)));
                }
            }
            budget.reserve(bytes)?;
        }
        at += 1;
    }
    Ok(words)
}

/// What a weight of an automaton belongs to.
#[derive(Clone, Copy)]
enum Part {
    Initial(StateId),
    Arc(StateId, ClassId, StateId),
    Final(StateId),
}

/// Tries the automaton without each of its transitions, and each initial and final weight, in turn.
/// It does a bounded amount of work, which is enough for small automata.
pub(crate) fn drop_needless<S: Residuated + Exact>(
    incumbent: &mut Incumbent<S>,
    budget: &mut Budget,
) -> Result<(), Error> {
    const ALLOWED: usize = 1 << 24;
    /// Each try copies the automaton, so with more arcs than this the work would not reach a
    /// hundredth of them.
    const MOST_ARCS: usize = 1 << 14;
    if incumbent.best.graph().items().len() > MOST_ARCS {
        return Ok(());
    }
    let whole = incumbent.best.clone();
    let found = budget.attempt(Budget::STATE, |limits| {
        canonical::minimal_trim(&whole, limits)
    })?;
    let Some(minimal) = found else { return Ok(()) };
    let arcs = whole
        .all_arcs()
        .map(|(source, class, target, weight)| (Part::Arc(source, class, target), weight));
    let initial = whole
        .initial()
        .iter()
        .map(|(state, weight)| (Part::Initial(*state), weight));
    let finals = whole
        .final_states()
        .map(|(state, weight)| (Part::Final(state), weight));
    let mut parts = initial.chain(finals).chain(arcs).collect_vec();
    for at in (0..parts.len()).rev() {
        let mut draft = Draft::new(whole.semiring().clone(), whole.state_count());
        for &(part, weight) in parts[..at].iter().chain(&parts[at + 1..]) {
            match part {
                Part::Initial(state) => draft.initial(state, weight.clone()),
                Part::Arc(source, class, target) => {
                    draft.arc(source, class, target, weight.clone())
                }
                Part::Final(state) => draft.accept(state, weight.clone()),
            }
        }
        let rest = draft.build(whole.classes().clone());
        budget.spend(16 * parts.len())?;
        if lost_words(&minimal, &rest, 1, budget)?.is_empty() {
            parts.remove(at);
            incumbent.best = rest.trim();
        }
        if budget.spent() > ALLOWED {
            break;
        }
    }
    Ok(())
}
