//! An algorithm that the library lacks, written on its public items: a shortest word that one
//! automaton accepts along more paths than another does.
//!
//! The question is undecidable in general, so the search takes [`Limits`], as the library's own do.

use std::collections::{HashSet, VecDeque};

use series::semiring_core::{Natural, Semiring, Tropical};
use series::wfa_kernel::WordTree;
use series::{Error, Limit, Limits, Meter, Wfa};

fn word_with_more_paths<S: Semiring>(
    left: &Wfa<S>,
    right: &Wfa<S>,
    limits: &Limits,
) -> Result<Option<String>, Error> {
    // Once aligned, a class of letters means the same in both.
    let (left, right) = left.aligned(right)?;
    // With every weight one over ℕ, the weight of a word is the number of its paths.
    let left = left.map_weights(Natural, |_| Natural.one());
    let right = right.map_weights(Natural, |_| Natural.one());

    // The search is breadth first, through the pairs of vectors that words lead to.
    let mut meter = Meter::new(limits, "counting paths");
    let mut words = WordTree::default();
    let start = (left.initial().to_vec(), right.initial().to_vec());
    let mut seen = HashSet::from([start.clone()]);
    let mut queue = VecDeque::from([(WordTree::ROOT, start)]);
    let mut bytes = 0;
    while let Some((word, (ours, theirs))) = queue.pop_front() {
        if left.output(&ours) > right.output(&theirs) {
            let letters = left.classes().word(&words.word(word));
            return Ok(Some(left.alphabet().spell(&letters)));
        }
        for class in left.classes_leaving(&ours) {
            let next = (left.step(&ours, class), right.step(&theirs, class));
            if seen.insert(next.clone()) {
                bytes += size_of_val(&next.0[..]) + size_of_val(&next.1[..]);
                meter.check(seen.len(), bytes)?;
                queue.push_back((words.push(word, class), next));
            }
        }
    }
    Ok(None)
}

fn main() -> Result<(), Error> {
    // This has a path for each `a` of a word, and the other has one path for each word.
    let some_a = [
        (0, "a", 0, 0),
        (0, "b", 0, 0),
        (0, "a", 1, 5),
        (1, "a", 1, 0),
        (1, "b", 1, 0),
    ];
    let some_a = Wfa::from_transitions(Tropical, [(0, 0)], some_a, [(1, 0)])?;
    let any_word = ["a", "b", "c"].map(|letter| (0, letter, 0, 1));
    let any_word = Wfa::from_transitions(Tropical, [(0, 0)], any_word, [(0, 0)])?;

    let limits = Limits::default().with_states(100);
    let word = word_with_more_paths(&some_a, &any_word, &limits)?;
    println!("More paths on {word:?}");
    assert_eq!(word.as_deref(), Some("aa"));

    // Against itself there is no such word, and no end to the vectors.
    let error = word_with_more_paths(&some_a, &some_a, &limits).unwrap_err();
    println!("{error}");
    assert!(matches!(
        error,
        Error::Limit {
            limit: Limit::States(100),
            ..
        }
    ));
    Ok(())
}
