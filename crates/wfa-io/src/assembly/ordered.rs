//! The automaton of a file that lists its arcs in the order of the tables.
//!
//! Large files come from programs, and most are in that order. Nothing then has to be sorted or
//! added up, so the tables are filled at once, without the copy that a draft would be.

use semiring_core::{Semiring, Value};
use series::storage::{Outputs, collect_vector};
use wfa_kernel::{Code, Edge, Graph, StateId};

use super::{Arc, EPSILON, Labels, ONE, Weights};
use crate::Automaton;
use crate::names::Numbering;

/// The parts of an [`Assembly`](super::Assembly) whose states have been numbered.
pub(super) struct Ordered<'a> {
    pub(super) arcs: &'a [Arc],
    pub(super) initial: &'a [(u32, u32)],
    pub(super) finals: &'a [(u32, u32)],
    pub(super) numbering: &'a Numbering,
}

impl Ordered<'_> {
    /// The automaton, unless some part is out of order, repeated, zero or empty.
    pub(super) fn automaton(&self, labels: &Labels, weights: &Weights) -> Option<Automaton> {
        let s = &weights.semiring;
        // Each use of a long number gets a copy of it, and only a draft keeps count of those.
        let needs_draft = |value| s.is_zero(value) || s.heap_bytes(value) > 0;
        if weights.values.iter().any(needs_draft) {
            return None;
        }
        let graph = self.graph(labels)?;
        let outputs = self.outputs(weights)?;
        let mut arc_weights = Vec::new();
        if self.arcs.iter().any(|arc| arc.weight != ONE) {
            arc_weights.extend(self.arcs.iter().map(|arc| weights.value(arc.weight)));
        }
        let initial = self
            .initial
            .iter()
            .map(|&(state, code)| (StateId::from(self.numbering.of(state)), weights.value(code)));
        let initial = collect_vector(s, initial.collect::<Vec<_>>());
        let classes = labels.classes.clone();
        let automaton =
            Automaton::from_parts(s.clone(), classes, graph, arc_weights, initial, outputs);
        Some(automaton.with_merged_classes())
    }

    fn graph(&self, labels: &Labels) -> Option<Graph> {
        let class_of = |members: &[u32]| match *members {
            [class] if class != EPSILON => Some(class),
            _ => None,
        };
        let classes: Vec<u32> = labels.members.iter().map(class_of).collect::<Option<_>>()?;
        let placed = self.arcs.iter().map(|arc| {
            let edge = Edge {
                class: classes[arc.label as usize].into(),
                target: self.numbering.of(arc.target).into(),
            };
            (StateId::from(self.numbering.of(arc.source)), edge)
        });
        let is_ordered = placed.clone().is_sorted_by(|a, b| a < b);
        is_ordered.then(|| Graph::group(self.numbering.len(), placed))
    }

    fn outputs(&self, weights: &Weights) -> Option<Outputs<Value>> {
        let s = &weights.semiring;
        let mut codes = vec![Code::ZERO; self.numbering.len()];
        let mut values = vec![s.zero(), s.one()];
        let mut code_of = vec![Code::ZERO; weights.values.len()];
        for &(state, weight) in self.finals {
            let code = match code_of.get_mut(weight as usize) {
                Some(code) if !s.is_one(&weights.values[weight as usize]) => {
                    if *code == Code::ZERO {
                        *code = Code::new(values.len());
                        values.push(weights.value(weight));
                    }
                    *code
                }
                _ => Code::ONE,
            };
            let place = &mut codes[self.numbering.of(state) as usize];
            if std::mem::replace(place, code) != Code::ZERO {
                return None;
            }
        }
        Some(Outputs::from_codes(codes, values))
    }
}
