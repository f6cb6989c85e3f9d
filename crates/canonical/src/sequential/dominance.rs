//! Entries of a vector of costs that can never be the cheapest, by a weighted simulation.
//!
//! A state `q` *simulates* `p` with the lead `d` if it can answer each arc of `p` with one on the
//! same letter, so that with a start of `d` it is never the dearer, and accepts wherever `p` does
//! for no more in all. An entry for `p` is then needless beside one for `q` that is cheaper by `d`.
//!
//! The leads start at nothing, and rise until they bear each other out. A lead that is too high is
//! still sound, so one that keeps rising is made infinite.

use std::collections::VecDeque;

use wfa_kernel::{Algebra, Arithmetic, Budget, Code, CodedAutomaton, Lists, StateId};

use super::square::Square;
use super::table::is_no_cheaper;

/// How often a lead may rise before it is made infinite.
const MOST_RISES: u8 = 24;

/// For each state, the others that simulate it, each with the lead that it needs.
pub(super) struct Dominance(Lists<(StateId, Code), StateId>);

impl Dominance {
    /// The simulation among the pairs of `square`, if the budget is enough.
    pub(super) fn new(
        automaton: &CodedAutomaton,
        square: &Square,
        arithmetic: &mut Arithmetic<impl Algebra>,
        budget: &mut Budget,
    ) -> Option<Self> {
        let entering = square.graph.reversed();
        let mut leads = vec![Code::ONE; square.expanded];
        leads.resize(square.graph.len(), Code::ZERO);
        let mut rises = vec![0; leads.len()];
        // Leads travel against the edges, so the pairs that were found last go first.
        let mut queue: VecDeque<StateId> = square.graph.ids().rev().collect();
        let mut is_queued = vec![true; leads.len()];
        while let Some(pair) = queue.pop_front() {
            is_queued[pair] = false;
            if leads[pair] == Code::ZERO {
                continue;
            }
            let bytes = arithmetic.bytes();
            let lead = needed_lead(automaton, square, &leads, pair, arithmetic);
            budget.spend_with_bytes(1 + square.graph[pair].len(), arithmetic.bytes() - bytes)?;
            if lead == leads[pair] {
                continue;
            }
            rises[pair] += 1;
            leads[pair] = if rises[pair] > MOST_RISES {
                Code::ZERO
            } else {
                lead
            };
            for edge in &entering[pair] {
                if !std::mem::replace(&mut is_queued[edge.target], true) {
                    queue.push_back(edge.target);
                }
            }
        }
        let simulations = square.graph.ids().filter_map(|pair| {
            let [p, q] = square.states(pair);
            (p != q && leads[pair] != Code::ZERO).then_some((p, (q, leads[pair])))
        });
        Some(Self(Lists::group(automaton.state_count(), simulations)))
    }

    /// Sets the needless entries of `vector` to zero, and returns the steps that this took. An
    /// entry that is gone dominates no other, so of two that are alike, one stays.
    pub(super) fn strike_out(
        &self,
        vector: &mut [(StateId, Code)],
        arithmetic: &mut Arithmetic<impl Algebra>,
    ) -> usize {
        let mut steps = 0;
        for place in (0..vector.len()).rev() {
            let (state, cost) = vector[place];
            let is_dominated = self.0[state].iter().any(|&(other, lead)| {
                steps += 1;
                let found = vector.binary_search_by_key(&other, |entry| entry.0);
                found.is_ok_and(|at| {
                    is_no_cheaper(cost, arithmetic.mul(vector[at].1, lead), arithmetic)
                })
            });
            if is_dominated {
                vector[place].1 = Code::ZERO;
            }
        }
        steps
    }
}

/// The lead with which the second state of `pair` can answer each move of the first, if `leads`
/// are right for the pairs that follow.
fn needed_lead<A: Algebra>(
    automaton: &CodedAutomaton,
    square: &Square,
    leads: &[Code],
    pair: StateId,
    arithmetic: &mut Arithmetic<A>,
) -> Code {
    let [p, q] = square.states(pair);
    let mut lead = Code::ONE;
    let mut make_up_for = |cost: Code, answer: Code, arithmetic: &mut Arithmetic<A>| {
        if !is_no_cheaper(cost, answer, arithmetic) {
            let excess = arithmetic.divide(answer, cost);
            if is_no_cheaper(excess, lead, arithmetic) {
                lead = excess;
            }
        }
    };
    make_up_for(automaton.finals()[p], automaton.finals()[q], arithmetic);
    for (edge, cost) in automaton.arcs(p) {
        let mut best_answer = Code::ZERO;
        for (target, weight) in automaton.moves(q, edge.class) {
            let next = square.pair(edge.target, target);
            let answer = arithmetic.mul(weight, next.map_or(Code::ZERO, |next| leads[next]));
            best_answer = arithmetic.add(best_answer, answer);
        }
        make_up_for(cost, best_answer, arithmetic);
    }
    lead
}
