use semiring_core::Semiring;
use series::{Alphabet, Letter, StateId, Wfa};

/// Every word of up to `longest` letters, shortest first and then in dictionary order.
pub fn words(alphabet: &Alphabet, longest: usize) -> Vec<Vec<Letter>> {
    let longer = |level: &Vec<Vec<Letter>>| {
        Some(
            level
                .iter()
                .flat_map(|word| {
                    alphabet
                        .letters()
                        .map(|letter| [word, &[letter][..]].concat())
                })
                .collect(),
        )
    };
    std::iter::successors(Some(vec![Vec::new()]), longer)
        .take(longest + 1)
        .flatten()
        .collect()
}

/// The weight of a word by its definition: every path is followed on its own.
pub fn path_sum<S: Semiring>(automaton: &Wfa<S>, word: &[Letter]) -> S::Elem {
    fn from<S: Semiring>(
        automaton: &Wfa<S>,
        state: StateId,
        so_far: &S::Elem,
        rest: &[Letter],
    ) -> S::Elem {
        let s = automaton.semiring();
        let Some((&letter, rest)) = rest.split_first() else {
            return s.mul(so_far, automaton.final_weight(state));
        };
        let steps = automaton
            .transitions_from(state)
            .filter(|step| step.letter == letter);
        s.sum(steps.map(|step| from(automaton, step.target, &s.mul(so_far, step.weight), rest)))
    }
    automaton.semiring().sum(
        automaton
            .initial_states()
            .map(|(state, weight)| from(automaton, state, weight, word)),
    )
}

/// Asserts that each word of up to `longest` letters has the weight that `expected` gives it.
#[track_caller]
pub fn assert_weights<S: Semiring>(
    actual: &Wfa<S>,
    longest: usize,
    mut expected: impl FnMut(&[Letter]) -> S::Elem,
) {
    for word in words(actual.alphabet(), longest) {
        let (text, s) = (actual.alphabet().spell(&word), actual.semiring());
        assert_eq!(
            actual.weight(&word).unwrap(),
            expected(&word),
            "on `{text}` over {s:?}"
        );
    }
}

/// Asserts that two automata agree on each word of up to `longest` letters of either alphabet.
#[track_caller]
pub fn assert_same_weights<S: Semiring>(actual: &Wfa<S>, expected: &Wfa<S>, longest: usize) {
    let (actual, expected) = (
        actual.widen(expected.alphabet()).unwrap(),
        expected.widen(actual.alphabet()).unwrap(),
    );
    assert_weights(&actual, longest, |word| expected.weight(word).unwrap());
}
