//! The words that are worth pumping.
//!
//! They are the [lassos] of the automaton, those of its subset construction, and some products of
//! cycles at one state. The second kind finds a word that several paths read at once, and the
//! third finds growth that no one cycle has. What is left of the budget goes to all short words.

use std::collections::VecDeque;

use hashbrown::HashSet;
use wfa_kernel::{Budget, ClassId, Graph, StateId, lassos, mix};

use super::Word;
use super::supports::{Support, SupportGraph, after, settle};

/// How many products are tried in each graph, and the most cycles in one.
const PRODUCTS: u64 = 48;
const MOST_FACTORS: u64 = 7;

/// Words `u` and `v` such that all of `u vᵏ` lead to the same supports.
pub(super) struct Pump<const N: usize> {
    pub(super) prefix: Word,
    pub(super) cycle: Word,
    pub(super) supports: [Support; N],
}

impl<const N: usize> Pump<N> {
    /// The pump of some `u vⁱ` and `vʲ`, unless the words `u vᵏ` lead nowhere in the end.
    pub(super) fn new(
        graph: &Graph,
        start: &[Support; N],
        [u, v]: [&[ClassId]; 2],
        budget: &mut Budget,
    ) -> Option<Self> {
        let reached = after(graph, start, u, budget)?;
        let (lead, period, supports) = settle(graph, reached, v, budget)?;
        (!v.is_empty() && !supports[N - 1].is_empty()).then(|| Self {
            prefix: [u, &v.repeat(lead)].concat(),
            cycle: v.repeat(period),
            supports,
        })
    }
}

/// As [`find`], for an `attempt` to which the prefix of a pump makes no difference.
pub(super) fn find_by_supports<const N: usize, T>(
    graph: &Graph,
    start: &[Support; N],
    budget: &mut Budget,
    mut attempt: impl FnMut(Pump<N>, &mut Budget) -> Option<T>,
) -> Option<T> {
    let mut tried = HashSet::new();
    find(graph, start, budget, |pump, budget| {
        let is_new = tried.insert((pump.supports.clone(), pump.cycle.clone()));
        is_new.then(|| attempt(pump, budget))?
    })
}

/// The first result of `attempt` on the pumps from `start`, whose last support must include the
/// others.
pub(super) fn find<const N: usize, T>(
    graph: &Graph,
    start: &[Support; N],
    budget: &mut Budget,
    mut attempt: impl FnMut(Pump<N>, &mut Budget) -> Option<T>,
) -> Option<T> {
    let mut attempt = |u: &[ClassId], v: &[ClassId], budget: &mut Budget| {
        attempt(Pump::new(graph, start, [u, v], budget)?, budget)
    };
    budget
        .share(3, |part| find_in(graph, &start[N - 1], part, &mut attempt))
        .or_else(|| {
            let subsets = budget.share(6, |part| {
                SupportGraph::explore(graph, start, |_| false, part)
            });
            budget.share(2, |part| {
                find_in(&subsets.graph, &[StateId::START], part, &mut attempt)
            })
        })
        .or_else(|| find_among_words(graph, &start[N - 1], budget, &mut attempt))
}

/// Tries each word that has a path from `start`, cut in two in each way, the shortest first.
fn find_among_words<T>(
    graph: &Graph,
    start: &Support,
    budget: &mut Budget,
    attempt: &mut impl FnMut(&[ClassId], &[ClassId], &mut Budget) -> Option<T>,
) -> Option<T> {
    let mut queue = VecDeque::from([(Word::new(), [start.clone()])]);
    while let Some((word, support)) = queue.pop_front() {
        for cut in 0..word.len() {
            if let Some(found) = attempt(&word[..cut], &word[cut..], budget) {
                return Some(found);
            }
        }
        for class in graph.classes_leaving(support[0].iter().copied()) {
            budget.spend(word.len())?;
            let longer = [&word[..], &[class]].concat();
            queue.push_back((longer, after(graph, &support, &[class], budget)?));
        }
    }
    None
}

/// Tries the lassos of `graph`, and then their products.
fn find_in<T>(
    graph: &Graph,
    seeds: &[StateId],
    budget: &mut Budget,
    attempt: &mut impl FnMut(&[ClassId], &[ClassId], &mut Budget) -> Option<T>,
) -> Option<T> {
    let spell = |places: &[usize]| -> Word {
        let edges = places.iter().map(|&at| graph.items()[at]);
        edges.map(|edge| edge.class).collect()
    };
    budget.spend(graph.items().len())?;
    let mut seen = Vec::new();
    let found = budget.share(2, |half| {
        for lasso in lassos(graph, seeds) {
            half.spend(lasso.stem.len() + lasso.cycle.len())?;
            if let Some(found) = attempt(&spell(&lasso.stem), &spell(&lasso.cycle), half) {
                return Some(found);
            }
            seen.push(lasso);
        }
        None
    });
    if found.is_some() || seen.is_empty() {
        return found;
    }
    for product in 0..PRODUCTS {
        // The choices are scattered, and the same in every run.
        let choose = |turn: u64, count: usize| (mix(mix(product, 1), turn) % count as u64) as usize;
        let first = &seen[choose(0, seen.len())];
        let at_root: Vec<_> = seen.iter().filter(|it| it.root == first.root).collect();
        let mut cycle = spell(&first.cycle);
        for turn in 1..2 + product * (MOST_FACTORS - 1) / PRODUCTS {
            cycle.extend(spell(&at_root[choose(turn, at_root.len())].cycle));
        }
        budget.spend(cycle.len())?;
        if let Some(found) = attempt(&spell(&first.stem), &cycle, budget) {
            return Some(found);
        }
    }
    None
}
