//! Finitely many words that stand for all words, in a sum or a meet over a c-semiring.

use std::collections::VecDeque;

use itertools::{Itertools, iproduct};
use semiring_core::Semiring;
use series::{Letter, Wfa};

/// Words enough for a sum or a meet over the words of `x`, each read in `a` from any state.
///
/// Take a path of `x` from an initial state, and a path of `a` with the same word. Some listed word
/// has two paths with the same ends and at least the same weight. The search is breadth first, and
/// ends since in a c-semiring a cycle adds nothing. The alphabets must be equal.
pub(crate) fn dominant_words<S: Semiring>(x: &Wfa<S>, a: &Wfa<S>) -> Vec<Vec<Letter>> {
    let s = x.semiring();
    let mut words = vec![Vec::new()];
    for start in a.states() {
        let mut best = Vec::new();
        let mut queue: VecDeque<_> = x
            .initial_states()
            .map(|(p, weight)| ((p, start), weight.clone(), Vec::new()))
            .collect();
        while let Some((ends, weight, word)) = queue.pop_front() {
            let is_dominated = best
                .iter()
                .any(|(other_ends, other)| *other_ends == ends && s.add(other, &weight) == *other);
            if is_dominated {
                continue;
            }
            let steps_of_a = a.transitions_from(ends.1).collect_vec();
            for (t, u) in iproduct!(x.transitions_from(ends.0), &steps_of_a) {
                if t.letter == u.letter {
                    let onward = s.mul(&weight, &s.mul(t.weight, u.weight));
                    let longer = [&word[..], &[t.letter]].concat();
                    queue.push_back(((t.target, u.target), onward, longer));
                }
            }
            best.push((ends, weight));
            words.push(word);
        }
    }
    words.into_iter().unique().collect()
}
