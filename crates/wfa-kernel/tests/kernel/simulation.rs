use std::collections::HashSet;

use itertools::{Itertools, iproduct};
use testkit::check;
use wfa_kernel::bits::{BitMatrix, BitRow};
use wfa_kernel::simulation::Refinement;
use wfa_kernel::{Edge, Graph, StateId, Stopped};

use crate::random_graph;

type Answers<'a> = &'a dyn Fn((StateId, Edge), (StateId, Edge)) -> bool;

/// Whether each edge of `p` is answered by one of `q` into a related state.
fn is_answered(
    [left, right]: [&Graph; 2],
    (p, q): (StateId, StateId),
    answers: Answers<'_>,
    is_related: impl Fn(StateId, StateId) -> bool,
) -> bool {
    left[p].iter().all(|&ours| {
        let mut theirs = right[q].iter().filter(|theirs| theirs.class == ours.class);
        theirs.any(|&theirs| {
            answers((p, ours), (q, theirs)) && is_related(ours.target, theirs.target)
        })
    })
}

#[test]
fn refinement_finds_the_greatest_simulation_with_or_without_a_condition() {
    let weight = |(source, edge): (StateId, Edge)| (source.index() + edge.target.index()) % 3;
    let by_weight = |ours, theirs| weight(ours) <= weight(theirs);
    let mut pairs_lost_to_weights = 0;
    check(300, |source| {
        let left = random_graph(source, 6, 8);
        let right = random_graph(source, 5, 35);
        let start = iproduct!(left.ids(), right.ids())
            .filter(|_| source.chance(90))
            .collect_vec();
        let mut sizes = Vec::new();
        for is_weighted in [false, true] {
            let answers: Answers<'_> = if is_weighted {
                &by_weight
            } else {
                &|_, _| true
            };
            let mut expected: HashSet<_> = start.iter().copied().collect();
            for _ in 0..start.len() {
                let last = expected.clone();
                expected.retain(|&pair| {
                    is_answered([&left, &right], pair, answers, |p, q| {
                        last.contains(&(p, q))
                    })
                });
            }

            let mut above = BitMatrix::blank(left.len(), right.len());
            for (p, q) in &start {
                above[p.index()].put(q.index());
            }
            let mut condition = |above: &BitMatrix, p, q| {
                is_answered([&left, &right], (p, q), answers, |p, q| {
                    above[p.index()].has(q.index())
                })
            };
            let entering = [left.reversed(), right.reversed()];
            let mut refinement = Refinement::new(&left, &entering[0], &entering[1]);
            if is_weighted {
                refinement = refinement.with_condition(&mut condition);
            }
            refinement.run::<Stopped>(&mut above, |_| Ok(())).unwrap();
            for (p, q) in iproduct!(left.ids(), right.ids()) {
                assert_eq!(above[p.index()].has(q.index()), expected.contains(&(p, q)));
            }
            sizes.push(expected.len());
        }
        pairs_lost_to_weights += sizes[0] - sizes[1];
    });
    assert!(pairs_lost_to_weights > 100);
}
