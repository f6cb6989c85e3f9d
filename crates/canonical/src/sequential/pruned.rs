//! Determinization over costs that leaves out paths which do not win.
//!
//! It drops the entries that a [simulation](Dominance) proves needless, and as a guess those whose
//! gap is past a bound. What is left are real paths, so no word gets too low a cost. A pass over
//! the product with the input then checks that none gets too high a cost. If that fails, the bound
//! is doubled.
//!
//! If the series has any sequential automaton, as it has where M_A is finite, then some bound is
//! enough. For let a path be the cheapest for its word. At each point its state and that of the
//! sequential automaton are one of finitely many pairs, and the pair limits how far the path can be
//! behind: otherwise the same rest would be too cheap after a short word that leads to that pair.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use hashbrown::HashMap;
use wfa_kernel::{Algebra, Arithmetic, Budget, Code, CodedAutomaton, Meter, StateId};

use super::dominance::Dominance;
use super::table::{self, Factor, Guide, Table, is_no_cheaper};

/// A table of the series, if one is found within the budget. `bound` is the widest gap to keep,
/// and is raised past those that prove too narrow.
pub(super) fn determinize<A: Algebra>(
    automaton: &CodedAutomaton,
    dominance: Option<&Dominance>,
    bound: &mut Code,
    arithmetic: &mut Arithmetic<A>,
    budget: &mut Budget,
    meter: &mut Meter,
) -> Option<Table> {
    loop {
        let (table, least_cut) = budget.share(2, |budget| {
            let mut pruning = Pruning {
                dominance,
                bound: *bound,
                least_cut: Code::ZERO,
                steps: 0,
                bytes: arithmetic.bytes(),
                budget,
            };
            let table = table::determinize(automaton, Factor::Sum, &mut pruning, arithmetic, meter);
            Some((table.ok()?, pruning.least_cut))
        })?;
        // A part of a table is checked too, since too narrow a bound can be what kept it from
        // ending.
        if least_cut == Code::ZERO || no_path_is_cheaper(automaton, &table, arithmetic, budget)? {
            return table.is_whole().then_some(table);
        }
        let doubled = arithmetic.mul(*bound, *bound);
        let is_enough = is_no_cheaper(doubled, least_cut, arithmetic);
        *bound = if is_enough { doubled } else { least_cut };
    }
}

struct Pruning<'a> {
    dominance: Option<&'a Dominance>,
    bound: Code,
    /// The narrowest gap that was past the bound, or zero if none was.
    least_cut: Code,
    /// The steps that the budget has not been told of, and the bytes of weights that it has.
    steps: usize,
    bytes: usize,
    budget: &'a mut Budget,
}

impl<A: Algebra> Guide<A> for Pruning<'_> {
    fn prune(&mut self, vector: &mut [(StateId, Code)], arithmetic: &mut Arithmetic<A>) -> usize {
        if let Some(dominance) = self.dominance {
            self.steps += dominance.strike_out(vector, arithmetic);
        }
        let mut kept = 0;
        for place in 0..vector.len() {
            let (_, gap) = vector[place];
            if is_no_cheaper(self.bound, gap, arithmetic) {
                vector[kept] = vector[place];
                kept += 1;
            } else {
                self.least_cut = arithmetic.add(self.least_cut, gap);
            }
        }
        kept
    }

    fn pass(&mut self, steps: usize, arithmetic: &mut Arithmetic<A>) -> ControlFlow<()> {
        let steps = 1 + steps + std::mem::take(&mut self.steps);
        let known_bytes = std::mem::replace(&mut self.bytes, arithmetic.bytes());
        match self
            .budget
            .spend_with_bytes(steps, self.bytes - known_bytes)
        {
            Some(()) => ControlFlow::Continue(()),
            None => ControlFlow::Break(()),
        }
    }
}

/// Whether no path of the trim `automaton` is ever cheaper than the path of `table` on the same
/// word, on the way or with the final weights.
///
/// It finds the narrowest gap for each pair of a state of the table and one of the automaton, as
/// Bellman and Ford find shortest paths.
fn no_path_is_cheaper(
    automaton: &CodedAutomaton,
    table: &Table,
    arithmetic: &mut Arithmetic<impl Algebra>,
    budget: &mut Budget,
) -> Option<bool> {
    let mut gaps = HashMap::new();
    let mut queue = VecDeque::new();
    for &(state, cost) in automaton.initial() {
        let gap = arithmetic.divide(cost, table.initial);
        gaps.insert((StateId::START, state), gap);
        queue.push_back((StateId::START, state, gap));
    }
    while let Some((row, state, gap)) = queue.pop_front() {
        let is_expanded = row.index() < table.finals.len();
        if !is_expanded || gaps[&(row, state)] != gap {
            continue;
        }
        let bytes = arithmetic.bytes();
        let ending = arithmetic.mul(gap, automaton.finals()[state]);
        if !is_no_cheaper(ending, table.finals[row], arithmetic) {
            return Some(false);
        }
        for (edge, weight) in automaton.arcs(state) {
            let cost = arithmetic.mul(gap, weight);
            let answer = table.graph.range_on(row, edge.class).next();
            let Some(at) = answer.filter(|&at| is_no_cheaper(cost, table.weights[at], arithmetic))
            else {
                return Some(false);
            };
            let next_row = table.graph.items()[at].target;
            let next_gap = arithmetic.divide(cost, table.weights[at]);
            let known = gaps.entry((next_row, edge.target)).or_insert(Code::ZERO);
            if !is_no_cheaper(next_gap, *known, arithmetic) {
                *known = next_gap;
                queue.push_back((next_row, edge.target, next_gap));
            }
        }
        let steps = 1 + automaton.graph()[state].len();
        budget.spend_with_bytes(steps, arithmetic.bytes() - bytes)?;
    }
    Some(true)
}
