//! Which states of the right automaton can match each path from a state of the left one.

use itertools::Itertools;
use series::Error;
use series::support::Meter;

use super::weights::{Arithmetic, Coded, Entry};

/// A relation in which the future of each left state is at most that of its right partners.
pub(super) struct Simulation {
    related: Vec<bool>,
    width: usize,
    /// Unless the sum is idempotent, one path cannot stand for two.
    idempotent: bool,
}

impl Simulation {
    /// Starts from all pairs, and drops those that fail until none does.
    pub(super) fn new(
        [left, right]: [&Coded; 2],
        idempotent: bool,
        weights: &mut dyn Arithmetic,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let (height, width) = (left.finals.len(), right.finals.len());
        meter.check(0, height * width)?;
        let pairs = left.finals.iter().cartesian_product(&right.finals);
        let related = pairs
            .map(|(&ours, &theirs)| weights.le(ours, theirs))
            .collect();
        let mut simulation = Self {
            related,
            width,
            idempotent,
        };
        let predecessors = left.graph.reversed();
        // Successors come first, so most rows are visited once.
        let mut pending: std::collections::VecDeque<u32> =
            left.graph.components().items().to_vec().into();
        let mut is_pending = vec![true; height];
        while let Some(p) = pending.pop_front() {
            is_pending[p as usize] = false;
            let mut changed = false;
            for q in 0..width as u32 {
                if !simulation.related[p as usize * width + q as usize] {
                    continue;
                }
                meter.tick()?;
                let mut classes = left.graph[p].iter().map(|edge| edge.class).dedup();
                if !classes.all(|class| {
                    simulation.covers(left.moves(p, class), right.moves(q, class), weights)
                }) {
                    simulation.related[p as usize * width + q as usize] = false;
                    changed = true;
                }
            }
            let sources = predecessors[p]
                .iter()
                .map(|edge| edge.target)
                .filter(|_| changed);
            pending.extend(
                sources
                    .filter(|&source| !std::mem::replace(&mut is_pending[source as usize], true)),
            );
        }
        Ok(simulation)
    }

    /// Whether each left entry has a right one with at least its weight and at least its future.
    pub(super) fn covers(
        &self,
        mut left: impl Iterator<Item = Entry>,
        right: impl Iterator<Item = Entry> + Clone,
        weights: &mut dyn Arithmetic,
    ) -> bool {
        let mut taken = Vec::new();
        left.all(|(p, ours)| {
            let partners = &self.related[p as usize * self.width..];
            let mut free = right
                .clone()
                .filter(|(q, _)| partners[*q as usize] && !taken.contains(q));
            let partner = free.find(|&(_, theirs)| weights.le(ours, theirs));
            taken.extend(partner.filter(|_| !self.idempotent).map(|(q, _)| q));
            partner.is_some()
        })
    }
}
