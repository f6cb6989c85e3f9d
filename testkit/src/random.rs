//! The source from which a property draws its inputs.

use itertools::Itertools;
use quickcheck::{Arbitrary, Gen};
use semiring_core::Semiring;
use series::{Alphabet, Dwa, Letter, Polynomial, Wfa};

use crate::blueprint::weight_at;
use crate::input::Input;
use crate::{Blueprint, Sample, Shape, chance, letters};

/// The size that quickcheck gives to arbitrary lists and strings.
const SIZE: usize = 8;
const MOST_TERMS: usize = 4;

/// Seeded random values.
///
/// Alphabets, automata, polynomials, words and scalars are *inputs*: when a property fails, they
/// are shrunk and printed. The other values only follow from the seed.
pub struct Source {
    random: Gen,
    /// The alphabet as it was drawn. Drawing always uses it, so that a run with smaller inputs
    /// takes the same random numbers as the first.
    drawn_letters: Vec<char>,
    /// The alphabet that the property sees.
    letters: Vec<char>,
    /// Whether the alphabet is random, and not just `a` and `b`.
    is_varied: bool,
    /// The inputs to hand out in place of those that are drawn.
    replacements: Vec<Input>,
    /// The inputs that were handed out.
    pub(crate) inputs: Vec<Input>,
    /// A line for each input, kept only in a run with replacements.
    pub(crate) descriptions: Vec<String>,
    /// The last semiring that the descriptions named.
    described_semiring: String,
}

impl Source {
    /// The source with this seed, over the letters `a` and `b`.
    pub fn new(seed: u64) -> Self {
        Self::replaying(seed, Vec::new())
    }

    pub(crate) fn replaying(seed: u64, replacements: Vec<Input>) -> Self {
        Self {
            random: Gen::from_size_and_seed(SIZE, seed),
            drawn_letters: vec!['a', 'b'],
            letters: vec!['a', 'b'],
            is_varied: false,
            replacements,
            inputs: Vec::new(),
            descriptions: Vec::new(),
            described_semiring: String::new(),
        }
    }

    /// An arbitrary value.
    pub fn any<T: Arbitrary>(&mut self) -> T {
        T::arbitrary(&mut self.random)
    }

    /// A number from 0 to `bound - 1`.
    pub fn below(&mut self, bound: usize) -> usize {
        chance::below(&mut self.random, bound)
    }

    /// True `percent` times in a hundred.
    pub fn chance(&mut self, percent: usize) -> bool {
        chance::chance(&mut self.random, percent)
    }

    /// One of `options`.
    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        chance::pick(&mut self.random, options)
    }

    /// One of the sample's weights, which may be zero. It is no input, so it suits large tables.
    pub fn weight<S: Semiring>(&mut self, sample: &Sample<S>) -> S::Elem {
        self.pick(&sample.weights)
    }

    /// The alphabet of the next inputs.
    pub fn alphabet(&self) -> Alphabet {
        letters::alphabet(&self.letters)
    }

    pub(crate) fn draw_alphabet(&mut self, size: usize) {
        let drawn = letters::draw(&mut self.random, size);
        self.use_alphabet(drawn);
    }

    /// Gives the next inputs an alphabet that more often than not differs from the present one.
    pub fn change_alphabet(&mut self) {
        let drawn = letters::nearby(&mut self.random, &self.drawn_letters);
        self.use_alphabet(drawn);
    }

    fn use_alphabet(&mut self, drawn: Vec<char>) {
        self.is_varied = true;
        self.drawn_letters = drawn.clone();
        let Input::Alphabet(letters) = self.hand_out(Input::Alphabet(drawn)) else {
            unreachable!("an input is replaced by one of its kind");
        };
        self.describe(|| format!("alphabet: {}", letters.iter().join(" ")));
        self.letters = letters;
    }

    /// An automaton of this shape with from 1 to `most` states.
    pub fn automaton<S: Semiring>(
        &mut self,
        sample: &Sample<S>,
        shape: Shape,
        most: usize,
    ) -> Wfa<S> {
        let weights = sample.weights.len();
        let mut drawn =
            Blueprint::draw(&mut self.random, shape, &self.drawn_letters, most, weights);
        if self.is_varied {
            drawn.make_some_letters_alike(&mut self.random);
        }
        let Input::Automaton(blueprint) = self.hand_out(Input::Automaton(drawn)) else {
            unreachable!("an input is replaced by one of its kind");
        };
        self.describe_semiring(sample);
        self.describe(|| {
            let parts = blueprint.describe(|place| sample.spell(&weight_at(sample, place)));
            format!("automaton: {parts}")
        });
        blueprint.over(sample)
    }

    /// An automaton with from 1 to `most` states.
    pub fn wfa<S: Semiring>(&mut self, sample: &Sample<S>, most: usize) -> Wfa<S> {
        self.automaton(sample, Shape::General, most)
    }

    /// An automaton with from 1 to `most` states and no cycle.
    pub fn acyclic<S: Semiring>(&mut self, sample: &Sample<S>, most: usize) -> Wfa<S> {
        self.automaton(sample, Shape::Acyclic, most)
    }

    /// A DWA with from 1 to `most` states. Some transitions may be missing, and some states
    /// unreachable.
    pub fn dwa<S: Semiring>(&mut self, sample: &Sample<S>, most: usize) -> Dwa<S> {
        self.automaton(sample, Shape::Dwa, most).try_into().unwrap()
    }

    /// A polynomial with up to four words of up to `longest` letters.
    pub fn polynomial<S: Semiring>(&mut self, sample: &Sample<S>, longest: usize) -> Polynomial<S> {
        let drawn = (0..=self.below(MOST_TERMS))
            .map(|_| (self.draw_word(longest), self.below(sample.weights.len())))
            .collect();
        let Input::Polynomial(terms) = self.hand_out(Input::Polynomial(drawn)) else {
            unreachable!("an input is replaced by one of its kind");
        };
        self.describe_semiring(sample);
        self.describe(|| {
            let mut texts = terms.iter().map(|(word, place)| {
                let weight = sample.spell(&weight_at(sample, *place));
                format!("{:?} <{weight}>", String::from_iter(word))
            });
            format!("polynomial: [{}]", texts.join(", "))
        });
        let terms = terms
            .iter()
            .map(|(word, place)| (self.in_alphabet(word), weight_at(sample, *place)));
        Polynomial::new(sample.semiring.clone(), self.alphabet(), terms).unwrap()
    }

    /// A word of up to `longest` letters.
    pub fn word(&mut self, longest: usize) -> Vec<Letter> {
        let drawn = self.draw_word(longest);
        let Input::Word(word) = self.hand_out(Input::Word(drawn)) else {
            unreachable!("an input is replaced by one of its kind");
        };
        self.describe(|| format!("word: {:?}", String::from_iter(&word)));
        self.in_alphabet(&word)
    }

    /// One of the sample's weights, which may be zero, as an input.
    pub fn scalar<S: Semiring>(&mut self, sample: &Sample<S>) -> S::Elem {
        let drawn = self.below(sample.weights.len());
        let Input::Scalar(place) = self.hand_out(Input::Scalar(drawn)) else {
            unreachable!("an input is replaced by one of its kind");
        };
        let scalar = weight_at(sample, place);
        self.describe_semiring(sample);
        self.describe(|| format!("scalar: <{}>", sample.spell(&scalar)));
        scalar
    }

    fn draw_word(&mut self, longest: usize) -> Vec<char> {
        let alphabet = letters::alphabet(&self.drawn_letters);
        let word = self.pick(&crate::words(&alphabet, longest));
        let names = word.iter().map(|letter| self.drawn_letters[letter.index()]);
        names.collect()
    }

    fn in_alphabet(&self, word: &[char]) -> Vec<Letter> {
        self.alphabet().word(&String::from_iter(word)).unwrap()
    }

    /// The input that the property gets: the replacement for `drawn` if there is one of its kind.
    fn hand_out(&mut self, drawn: Input) -> Input {
        let input = match self.replacements.get(self.inputs.len()) {
            Some(replacement) if replacement.can_replace(&drawn) => replacement.clone(),
            _ => drawn,
        };
        self.inputs.push(input.clone());
        input
    }

    fn describe(&mut self, line: impl FnOnce() -> String) {
        if !self.replacements.is_empty() {
            self.descriptions.push(line());
        }
    }

    fn describe_semiring<S: Semiring>(&mut self, sample: &Sample<S>) {
        if !self.replacements.is_empty() && self.described_semiring != sample.name() {
            self.described_semiring = sample.name();
            self.describe(|| format!("semiring: {}", sample.name()));
        }
    }
}
