//! The seeded inputs of the benchmarks, and criterion's benchmarks of the library.

#[cfg(feature = "peers")]
mod library;

use itertools::Itertools;
use semiring_core::{Boolean, Capped, Homomorphism, Number, Semiring, Tropical};
use series::storage::{Classes, Draft};
use series::{Alphabet, Wfa};
use wfa_kernel::{StateId, mix};

#[cfg(feature = "peers")]
pub use crate::library::time_library;

/// Where Debian's `wamerican` puts its words.
pub const WORD_LIST: &str = "/usr/share/dict/american-english";

/// A fast stream of random numbers, since inputs have millions of parts.
#[derive(Debug, Default)]
pub struct Dice(u64);

impl Dice {
    /// A number from 0 to `bound - 1`.
    pub fn below(&mut self, bound: u32) -> u32 {
        self.0 += 1;
        (mix(mix(self.0, 1), 2) % u64::from(bound)) as u32
    }
}

/// The letters 1 to `count`, which every peer reads.
pub fn numerals(count: usize) -> Alphabet {
    Alphabet::new((1..=count).map(|number| number.to_string()))
}

/// The words of `wamerican`, if it is installed.
pub fn words() -> Option<Vec<String>> {
    Some(
        std::fs::read_to_string(WORD_LIST)
            .ok()?
            .lines()
            .map(str::to_owned)
            .collect(),
    )
}

/// Ten times as many words: each, and nine random compounds of it with a short word.
pub fn compounds(words: &[String]) -> Vec<String> {
    let (short, mut dice) = (
        words.iter().filter(|word| word.len() <= 3).collect_vec(),
        Dice::default(),
    );
    let compounds = words
        .iter()
        .cycle()
        .take(9 * words.len())
        .map(|word| short[dice.below(short.len() as u32) as usize].clone() + word);
    compounds.chain(words.iter().cloned()).collect()
}

/// The trie of `words`.
pub fn lexicon(words: &[String]) -> Wfa<Boolean> {
    Wfa::from_words(Boolean, words.iter().map(|word| (word.as_str(), true))).unwrap()
}

/// The trie of `words`, with a random cost below 100 on each.
pub fn lexicon_with_costs(words: &[String]) -> Wfa<Tropical> {
    let mut dice = Dice::default();
    Wfa::from_words(
        Tropical,
        words.iter().map(|word| (word.as_str(), dice.below(100))),
    )
    .unwrap()
}

/// An automaton with `per_letter` random transitions on each letter, in which every fourth state is
/// final.
pub fn random_nfa(states: u32, letters: u32, per_letter: u32) -> Wfa<Boolean> {
    let mut dice = Dice::default();
    let arcs = (0..letters * per_letter).map(|at| {
        (
            at / letters % states,
            at % letters,
            dice.below(states),
            true,
        )
    });
    assemble(Boolean, letters, arcs, (0..states).step_by(4))
}

/// A recognizer's lattice: 20 states at each step, with a word each and five arcs onward. Of 60
/// words that fit a step, several states can have the same, so it is not deterministic.
pub fn lattice(arcs: u32) -> Wfa<Tropical> {
    const WIDTH: u32 = 20;
    let (steps, mut dice) = (arcs / (5 * WIDTH), Dice::default());
    let word = (0..=WIDTH * (steps + 1))
        .map(|state| (state / WIDTH * 60 + dice.below(60)) % 6000)
        .collect_vec();
    let arc = |at: u32| {
        let target = (at / 5 / WIDTH + 1) * WIDTH + dice.below(WIDTH);
        (
            at / 5,
            word[target as usize],
            target,
            Number::from(dice.below(10)),
        )
    };
    assemble(
        Tropical,
        6000,
        (0..arcs).map(arc),
        steps * WIDTH..(steps + 1) * WIDTH,
    )
    .trim()
}

/// The language whose `n`th letter from the end is in the first half of an alphabet of this size.
pub fn half_from_end(n: u32, letters: u32) -> Wfa<Boolean> {
    let steps =
        (0..letters).flat_map(|letter| (1..n).map(move |state| (state, letter, state + 1, true)));
    let first = (0..letters)
        .map(|letter| (0, letter, 0, true))
        .chain((0..letters / 2).map(|letter| (0, letter, 1, true)));
    assemble(Boolean, letters, first.chain(steps), n..=n)
}

/// The paper's Example 2 with costs above `cap` taken to infinity. It has `(cap + 2)·2^(cap + 1)`
/// factorizations.
pub fn capped_example(cap: u32) -> Wfa<Capped> {
    testkit::families::example_two()
        .map(&Homomorphism::cap(cap))
        .unwrap()
}

fn assemble<S: Semiring>(
    s: S,
    letters: u32,
    arcs: impl Iterator<Item = (u32, u32, u32, S::Elem)>,
    finals: impl Iterator<Item = u32>,
) -> Wfa<S> {
    let mut draft = Draft::new(s.clone(), 0);
    draft.initial(StateId::START, s.one());
    for (source, letter, target, weight) in arcs {
        draft.arc(source.into(), letter.into(), target.into(), weight);
    }
    for state in finals {
        draft.accept(state.into(), s.one());
    }
    draft.build_merged(Classes::discrete(numerals(letters as usize)))
}
