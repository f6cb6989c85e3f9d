//! How fast costs grow while a word `v` is repeated, from a support that `v` leads back to.
//!
//! See `μ(v)` as a graph on the support. Up to a bounded error, the cost of a state after `vᵏ` is
//! `k` times the least mean cost of a cycle that leads to that state. Karp's method (1978) finds
//! the least mean in each strongly connected component.

use std::cmp::Ordering;

use semiring_core::Semiring;
use wfa_kernel::{Budget, ClassId, Edge, Graph, StateId};

use super::supports::Support;
use super::walk;
use crate::Wfa;
use crate::storage::{Vector, collect_vector};

/// The cost `(total − less) / steps`. The semiring need not have that difference or that quotient.
#[derive(Clone)]
pub(super) struct Mean<E> {
    total: E,
    less: E,
    steps: usize,
}

impl<E: Clone + PartialEq> Mean<E> {
    pub(super) fn is_free(&self) -> bool {
        self.total == self.less
    }

    /// The order of the semiring, in which the cheaper mean is the greater.
    pub(super) fn compare<S: Semiring<Elem = E>>(
        &self,
        other: &Self,
        s: &S,
        budget: &mut Budget,
    ) -> Option<Ordering> {
        let mut side = |a: &Self, b: &Self| {
            let total = power(s, &a.total, b.steps, budget)?;
            Some(s.mul(&total, &power(s, &b.less, a.steps, budget)?))
        };
        let (ours, theirs) = (side(self, other)?, side(other, self)?);
        Some(if ours == theirs {
            Ordering::Equal
        } else if s.add(&ours, &theirs) == ours {
            Ordering::Greater
        } else {
            Ordering::Less
        })
    }
}

fn power<S: Semiring>(
    s: &S,
    base: &S::Elem,
    exponent: usize,
    budget: &mut Budget,
) -> Option<S::Elem> {
    let mut power = base.clone();
    for bit in (0..exponent.ilog2()).rev() {
        budget.spend_with_bytes(1, s.heap_bytes(&power))?;
        power = s.mul(&power, &power);
        if exponent >> bit & 1 == 1 {
            power = s.mul(&power, base);
        }
    }
    Some(power)
}

/// The slowest growth of a cost in a support.
pub(super) struct Growth<E> {
    /// What each repetition of the word adds.
    pub(super) rate: Mean<E>,
    /// The states whose costs grow at that rate. All others fall ever further behind.
    pub(super) leaders: Support,
}

/// The growth on `support`, which must not be empty, and which `word` must lead to itself.
pub(super) fn growth<S: Semiring>(
    automaton: &Wfa<S>,
    support: &Support,
    word: &[ClassId],
    budget: &mut Budget,
) -> Option<Growth<S::Elem>> {
    let s = automaton.semiring();
    // From here on, a state is known by its place in the support.
    let mut matrix = Vec::new();
    let mut graph = Graph::default();
    for &state in support {
        let mut row = walk(automaton, &[(state, s.one())], word, budget)?;
        for (target, _) in &mut row {
            *target = StateId::new(support.binary_search(target).ok()?);
        }
        graph.push_list(row.iter().map(|&(target, _)| Edge {
            target,
            ..Edge::default()
        }));
        matrix.push(row);
    }

    let mut best: Option<Mean<S::Elem>> = None;
    let mut cheapest = Vec::new();
    for component in graph.components().iter() {
        let first = component[0];
        if component.len() == 1 && graph[first].iter().all(|edge| edge.target != first) {
            continue;
        }
        let mean = least_mean(s, &matrix, component, budget)?;
        let order = match &best {
            Some(best) => mean.compare(best, s, budget)?,
            None => Ordering::Greater,
        };
        if order.is_gt() {
            best = Some(mean);
            cheapest.clear();
        }
        if order.is_ge() {
            cheapest.push(first);
        }
    }
    let marked = support.iter().zip(graph.reachable(cheapest));
    let leaders = marked.filter_map(|(&state, leads)| leads.then_some(state));
    Some(Growth {
        rate: best?,
        leaders: leaders.collect(),
    })
}

/// The least mean cost of a cycle in a `component` that has one.
fn least_mean<S: Semiring>(
    s: &S,
    matrix: &[Vector<S::Elem>],
    component: &[StateId],
    budget: &mut Budget,
) -> Option<Mean<S::Elem>> {
    // For each length, the cheapest path of that length to each state, from anywhere within.
    let start = component.iter().map(|&state| (state, s.one()));
    let mut paths = vec![collect_vector(s, start.collect())];
    let size = component.len();
    for length in 0..size {
        let mut terms = Vec::new();
        for (state, before) in &paths[length] {
            let row = &matrix[*state];
            budget.spend_with_bytes(row.len(), row.len() * s.heap_bytes(before))?;
            for (target, weight) in row {
                if paths[0].binary_search_by_key(target, |it| it.0).is_ok() {
                    terms.push((*target, s.mul(before, weight)));
                }
            }
        }
        paths.push(collect_vector(s, terms));
    }

    let mut dearest_of_each = Vec::new();
    for (place, (_, longest)) in paths[size].iter().enumerate() {
        let means = (0..size).map(|length| Mean {
            total: longest.clone(),
            less: paths[length][place].1.clone(),
            steps: size - length,
        });
        dearest_of_each.push(extreme(s, means, Ordering::Less, budget)?);
    }
    extreme(s, dearest_of_each.into_iter(), Ordering::Greater, budget)
}

/// The least or the greatest of the `means`, in the order of the semiring.
fn extreme<S: Semiring>(
    s: &S,
    mut means: impl Iterator<Item = Mean<S::Elem>>,
    wanted: Ordering,
    budget: &mut Budget,
) -> Option<Mean<S::Elem>> {
    let mut extreme = means.next()?;
    for mean in means {
        if mean.compare(&extreme, s, budget)? == wanted {
            extreme = mean;
        }
    }
    Some(extreme)
}
