use semiring_core::Semiring;
use series::{Alphabet, Error, Letter, StateId, Wfa};

/// A bound on the length of words: a number, or one that is [`Scaled`] to the alphabet.
pub trait Length: Copy {
    /// The bound for words over `alphabet`.
    fn over(self, alphabet: &Alphabet) -> usize;
}

impl Length for usize {
    fn over(self, _: &Alphabet) -> usize {
        self
    }
}

/// This length for up to two letters. For more, a shorter one that keeps the words few.
#[derive(Clone, Copy, Debug)]
pub struct Scaled(pub u32);

impl Length for Scaled {
    fn over(self, alphabet: &Alphabet) -> usize {
        // The longest words may be four times as many as over two letters.
        let most_words = 2_usize.pow(self.0 + 2);
        let length = most_words.ilog(alphabet.len().max(2));
        length.min(self.0) as usize
    }
}

/// Every word of up to `longest` letters, shortest first and then in dictionary order.
pub fn words(alphabet: &Alphabet, longest: impl Length) -> Vec<Vec<Letter>> {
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
        .take(longest.over(alphabet) + 1)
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
    longest: impl Length,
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
pub fn assert_same_weights<S: Semiring>(actual: &Wfa<S>, expected: &Wfa<S>, longest: impl Length) {
    let (actual, expected) = widened(actual, expected);
    assert_weights(&actual, longest, |word| expected.weight(word).unwrap());
}

/// Both automata over the letters of either, so that a word means the same to each.
pub fn widened<S: Semiring>(left: &Wfa<S>, right: &Wfa<S>) -> (Wfa<S>, Wfa<S>) {
    (
        left.widen(right.alphabet()).unwrap(),
        right.widen(left.alphabet()).unwrap(),
    )
}

/// The result, unless it is infinite or too large. Any other error fails the test. Count the cases
/// that are left.
#[track_caller]
pub fn if_finite_and_small<T>(result: Result<T, Error>) -> Option<T> {
    match result {
        Err(Error::Infinite { .. } | Error::Limit { .. }) => None,
        result => Some(result.unwrap()),
    }
}
