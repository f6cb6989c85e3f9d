//! The final weights of a right residual: the degree to which the divisor `Y` is included in the
//! future of each state of a DWA.
//!
//! For a state `q` of the DWA and a state `p` of the divisor, let `g(q, p)` be the inclusion degree
//! of the future of `p` in that of `q`. It is the greatest solution of
//!
//! `g(q, p) = (γ(p) → F(q)) ∧ ⋀ μ(p, σ, p′) → g(q·σ, p′)`.
//!
//! Each pair starts at an upper bound, and a worklist lowers it until every equation holds. No step
//! goes below the greatest solution, so that is where the steps end.

use std::collections::VecDeque;

use semiring_core::Residuated;
use wfa_kernel::{Interner, Lists, Meter, StateId, pack, unpack};

use super::pasts::weighted_pasts;
use crate::{Error, Wfa};

/// The one number of all pairs whose first bound is zero. Most pairs are such, and none of them
/// needs to be stored or expanded.
const ZERO_PAIR: StateId = StateId::START;

/// `⋀ Y(v) → F(q·v)` for each state `q` of `dwa`, and then for the dead state. The automata must be
/// aligned.
pub(super) fn future_degrees<S: Residuated>(
    dwa: &Wfa<S>,
    divisor: &Wfa<S>,
    meter: &mut Meter,
) -> Result<(Vec<S::Elem>, S::Elem), Error> {
    let mut system = System::new(dwa, divisor, meter)?;
    // For each state of the DWA, its pair with each initial state of the divisor.
    let mut starts: Lists<StateId> = Lists::default();
    for state in dwa.states().chain([StateId::NONE]) {
        for (in_divisor, _) in divisor.initial_states() {
            starts.push(system.number(state, in_divisor));
        }
        starts.close();
        meter.check(0, starts.bytes() + system.numbers.bytes())?;
    }
    let entering = system.explore(meter)?;
    system.lower_degrees(&entering, meter)?;

    let degree_of = |pairs: &[StateId]| {
        let weights = divisor.initial_states().map(|(_, weight)| weight);
        let degrees = pairs.iter().map(|&pair| &system.degrees[pair]);
        dwa.semiring().inclusion_degree(weights.zip(degrees))
    };
    let of_states = dwa
        .states()
        .map(|state| degree_of(&starts[u32::from(state)]));
    let of_dead_state = degree_of(&starts[dwa.state_count() as u32]);
    Ok((of_states.collect(), of_dead_state))
}

/// The equations for `g`, on the pairs that have been met.
struct System<'a, S: Residuated> {
    dwa: &'a Wfa<S>,
    divisor: &'a Wfa<S>,
    /// `g(dead, p)` for each state `p` of the divisor.
    dead_degrees: Vec<S::Elem>,
    numbers: Interner<StateId>,
    /// An upper bound on `g` for each pair.
    degrees: Vec<S::Elem>,
}

/// An edge between pairs, seen from its target.
#[derive(Clone, Copy, Default)]
struct EnteringEdge {
    source: StateId,
    /// The place of the divisor's arc, which gives the weight.
    arc: usize,
}

impl<'a, S: Residuated> System<'a, S> {
    fn new(dwa: &'a Wfa<S>, divisor: &'a Wfa<S>, meter: &mut Meter) -> Result<Self, Error> {
        let mut numbers = Interner::default();
        let first: StateId = numbers.intern(&[pack(StateId::NONE, StateId::NONE)]);
        debug_assert_eq!(first, ZERO_PAIR);
        Ok(Self {
            dwa,
            divisor,
            dead_degrees: dead_degrees(dwa, divisor, meter)?,
            numbers,
            degrees: vec![dwa.semiring().zero()],
        })
    }

    /// The number of a pair. A new pair starts at its first bound.
    fn number(&mut self, state: StateId, in_divisor: StateId) -> StateId {
        let bound = self.first_bound(state, in_divisor);
        if self.dwa.semiring().is_zero(&bound) {
            return ZERO_PAIR;
        }
        let pair = self.numbers.intern(&[pack(state, in_divisor)]);
        if pair.index() == self.degrees.len() {
            self.degrees.push(bound);
        }
        pair
    }

    /// The part of a pair's equation that is known at once: the term of the final weights, and the
    /// terms of the arcs on which the DWA enters its dead state.
    fn first_bound(&self, state: StateId, in_divisor: StateId) -> S::Elem {
        if state == StateId::NONE {
            return self.dead_degrees[in_divisor].clone();
        }
        let outputs = (&self.divisor.outputs[in_divisor], &self.dwa.outputs[state]);
        let into_dead_state = self
            .divisor
            .arcs(in_divisor)
            .filter(|&(class, _, _)| self.dwa.graph.next(state, class) == StateId::NONE)
            .map(|(_, target, weight)| (weight, &self.dead_degrees[target]));
        self.dwa
            .semiring()
            .inclusion_degree(std::iter::once(outputs).chain(into_dead_state))
    }

    /// Numbers every pair that those so far depend on, and returns the edges that enter each pair.
    fn explore(&mut self, meter: &mut Meter) -> Result<Lists<EnteringEdge, StateId>, Error> {
        let graph = &self.divisor.graph;
        let mut edges = Vec::new();
        let mut source = ZERO_PAIR + 1;
        while let Some(&key) = self.numbers.keys().items().get(source.index()) {
            let (state, in_divisor): (StateId, StateId) = unpack(key);
            for (edge, arc) in graph[in_divisor].iter().zip(graph.range(in_divisor)) {
                let next = self.dwa.graph.next(state, edge.class);
                if next != StateId::NONE {
                    let target = self.number(next, edge.target);
                    edges.push((target, EnteringEdge { source, arc }));
                }
            }
            meter.check(
                self.numbers.len(),
                self.numbers.bytes() + size_of_val(&edges[..]),
            )?;
            source += 1;
        }
        Ok(Lists::group(self.degrees.len(), edges.iter().copied()))
    }

    /// Lowers the degrees until every equation holds.
    fn lower_degrees(
        &mut self,
        entering: &Lists<EnteringEdge, StateId>,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let s = self.dwa.semiring();
        let degrees = &mut self.degrees;
        // Degrees travel against the edges, so the pairs that were found last go first.
        let mut queue: VecDeque<StateId> = StateId::up_to(degrees.len()).rev().collect();
        let mut is_queued = vec![true; degrees.len()];
        while let Some(pair) = queue.pop_front() {
            meter.tick()?;
            is_queued[pair] = false;
            for &EnteringEdge { source, arc } in &entering[pair] {
                let bound = s.implies(self.divisor.edge_weight(arc), &degrees[pair]);
                let lowered = s.meet(&degrees[source], &bound);
                if lowered != degrees[source] {
                    degrees[source] = lowered;
                    if !is_queued[source] {
                        is_queued[source] = true;
                        queue.push_back(source);
                    }
                }
            }
        }
        Ok(())
    }
}

/// `g(dead, p)` for each state `p` of the divisor. The future of the dead state is zero, so this is
/// `total → 0`, where `total` is the sum of the future of `p` over all words.
fn dead_degrees<S: Residuated>(
    dwa: &Wfa<S>,
    divisor: &Wfa<S>,
    meter: &mut Meter,
) -> Result<Vec<S::Elem>, Error> {
    let s = dwa.semiring();
    // Futures are the pasts of the reversal. A DWA with no state sends every word to its dead
    // state, so each weighted past has at most one entry, which is the total.
    let no_states = dwa.restricted(&vec![false; dwa.state_count()]);
    let totals = weighted_pasts(&no_states, &divisor.reverse(), meter)?;
    let degrees = totals.iter().map(|past| match past.first() {
        Some((_, total)) => s.implies(total, &s.zero()),
        None => s.one(),
    });
    Ok(degrees.collect())
}
