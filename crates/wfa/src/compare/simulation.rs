//! Which states of the right automaton can match each path from a state of the left one.
//!
//! This is the kernel's [simulation](wfa_kernel::simulation), with two more demands. A final
//! weight must be answered by one that is at least as great, and so must the weight of a
//! transition. And unless the sum is idempotent, one right transition cannot answer two left ones.
//! By induction on words, a state's future is then at most that of each state that simulates it.

use hashbrown::HashMap;
use wfa_kernel::bits::{BitMatrix, BitRow};
use wfa_kernel::simulation::Refinement;
use wfa_kernel::{Code, CodedAutomaton, Meter, StateId, Stopped};

use super::search::Weights;

pub(super) struct Simulation {
    /// For each left state, the right states that simulate it.
    above: BitMatrix,
    is_idempotent: bool,
}

impl Simulation {
    pub(super) fn new(
        [left, right]: [&CodedAutomaton; 2],
        is_idempotent: bool,
        weights: &mut Weights<'_>,
        meter: &mut Meter,
    ) -> Result<Self, Stopped> {
        // Beside the relation, there is a row for each class and at most one for each final weight.
        let classes = left.graph().class_count().max(right.graph().class_count());
        meter.check(
            0,
            BitMatrix::bytes_for(2 * left.state_count() + classes, right.state_count()),
        )?;

        let mut above = BitMatrix::new(right.state_count());
        let mut rows_by_weight = HashMap::new();
        for &ours in left.finals() {
            meter.tick()?;
            let row = rows_by_weight.entry(ours).or_insert_with(|| {
                above.row_of(|state| weights.is_at_most(ours, right.finals()[state]))
            });
            above.push(row);
        }

        let mut has_answers = |above: &BitMatrix, p: StateId, q: StateId| {
            let mut by_class = left.graph()[p].chunk_by(|a, b| a.class == b.class);
            by_class.all(|edges| {
                let class = edges[0].class;
                is_matched(
                    above,
                    is_idempotent,
                    left.moves(p, class),
                    right.moves(q, class),
                    weights,
                )
            })
        };
        let left_entering = left.graph().reversed();
        let right_entering = right.graph().reversed();
        let mut refinement = Refinement::new(left.graph(), &left_entering, &right_entering);
        let graphs_suffice = is_idempotent && left.is_crisp() && right.is_crisp();
        if !graphs_suffice {
            refinement = refinement.with_condition(&mut has_answers);
        }
        refinement.run(&mut above, |_| meter.tick())?;
        Ok(Self {
            above,
            is_idempotent,
        })
    }

    /// Whether this shows that the future of a left vector is at most that of a right one.
    pub(super) fn covers(
        &self,
        left: impl Iterator<Item = (StateId, Code)>,
        right: impl Iterator<Item = (StateId, Code)> + Clone,
        weights: &mut Weights<'_>,
    ) -> bool {
        is_matched(&self.above, self.is_idempotent, left, right, weights)
    }
}

/// Whether each left entry finds a right one with at least its weight, on a state that is above it.
///
/// Where right entries cannot be shared, each left entry takes the first that is free. That can
/// miss a matching, which costs only time.
fn is_matched(
    above: &BitMatrix,
    can_share: bool,
    left: impl Iterator<Item = (StateId, Code)>,
    right: impl Iterator<Item = (StateId, Code)> + Clone,
    weights: &mut Weights<'_>,
) -> bool {
    let mut taken = Vec::new();
    for (p, ours) in left {
        let partners = &above[p.index()];
        let mut free = right
            .clone()
            .filter(|(q, _)| partners.has(q.index()) && !taken.contains(q));
        let Some((partner, _)) = free.find(|&(_, theirs)| weights.is_at_most(ours, theirs)) else {
            return false;
        };
        if !can_share {
            taken.push(partner);
        }
    }
    true
}
