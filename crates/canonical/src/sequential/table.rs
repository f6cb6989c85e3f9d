//! A deterministic automaton with weights on its transitions, and the search that makes one.
//!
//! Determinization explores the vectors `λ·μ(u)` up to a common factor, which goes on the
//! transition.

use std::ops::ControlFlow;
use std::sync::Arc;

use itertools::Itertools;
use wfa_kernel::{
    Algebra, Arithmetic, Code, CodedAutomaton, Graph, Meter, StateId, Stepper, Stopped, explore,
    pack,
};

/// A deterministic automaton that starts in state 0, with its weights as codes.
pub(super) struct Table {
    pub(super) initial: Code,
    pub(super) graph: Arc<Graph>,
    /// The weight of each edge.
    pub(super) weights: Vec<Code>,
    /// The final weight of each state. If the search was broken off, the states that it did not
    /// expand have no entry here, and no edges.
    pub(super) finals: Vec<Code>,
}

impl Table {
    pub(super) fn is_whole(&self) -> bool {
        self.finals.len() == self.graph.len()
    }
}

/// What is taken out of a vector, and put on the transition to it.
#[derive(Clone, Copy)]
pub(super) enum Factor {
    /// The sum of the entries, which among costs is the cheapest. Each entry is left with its *gap*
    /// to that one.
    Sum,
    /// The first entry, since in a field a sum can vanish.
    First,
}

impl Factor {
    /// Divides a vector by its factor, and returns that.
    #[inline]
    fn take(
        self,
        vector: &mut [(StateId, Code)],
        arithmetic: &mut Arithmetic<impl Algebra>,
    ) -> Code {
        let mut weights = vector.iter().map(|&(_, weight)| weight);
        let factor = match self {
            Self::Sum => arithmetic.sum(weights),
            Self::First => weights.next().unwrap_or(Code::ZERO),
        };
        for (_, weight) in vector {
            *weight = arithmetic.divide(*weight, factor);
        }
        factor
    }
}

/// What steers a determinization. By default nothing does.
pub(super) trait Guide<A> {
    /// Moves the entries of a vector that are to be kept to its front, and returns their number.
    #[inline]
    fn prune(&mut self, vector: &mut [(StateId, Code)], _: &mut Arithmetic<A>) -> usize {
        vector.len()
    }

    /// Hears of the steps that one more state took, and may break off the search.
    #[inline]
    fn pass(&mut self, _steps: usize, _: &mut Arithmetic<A>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

/// The guide for a search that is sure to end.
pub(super) struct Unguided;

impl<A> Guide<A> for Unguided {}

pub(super) fn determinize<A: Algebra>(
    automaton: &CodedAutomaton,
    factor: Factor,
    guide: &mut impl Guide<A>,
    arithmetic: &mut Arithmetic<A>,
    meter: &mut Meter,
) -> Result<Table, Stopped> {
    let mut start = automaton.initial().to_vec();
    let initial = factor.take(&mut start, arithmetic);
    let kept = guide.prune(&mut start, arithmetic);
    let start = start[..kept].iter().map(|&(state, gap)| pack(state, gap));

    let mut stepper = Stepper::default();
    let mut weights = Vec::new();
    let mut finals = Vec::new();
    let mut flow = ControlFlow::Continue(());
    let (graph, _) = explore::<Stopped>(&start.collect_vec(), meter, |key, successors| {
        // After a break the waiting states get no successors, so the search ends.
        if flow.is_continue() {
            finals.push(automaton.output(key, arithmetic));
            let steps = stepper.step(automaton, key, arithmetic, |class, vector, arithmetic| {
                weights.push(factor.take(vector, arithmetic));
                let kept = guide.prune(vector, arithmetic);
                successors.push_vector(class, &vector[..kept]);
            });
            flow = guide.pass(steps, arithmetic);
        }
        Ok(arithmetic.bytes() + size_of_val(&weights[..]))
    })?;
    Ok(Table {
        initial,
        graph: graph.into(),
        weights,
        finals,
    })
}

/// Among costs, whether `a` is no cheaper than `b`.
#[inline]
pub(super) fn is_no_cheaper(a: Code, b: Code, arithmetic: &mut Arithmetic<impl Algebra>) -> bool {
    arithmetic.add(a, b) == b
}
