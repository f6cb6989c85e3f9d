use quickcheck::Gen;
use semiring_core::Semiring;
use series::{Alphabet, Builder, Dwa, Polynomial, Wfa};

use crate::Sample;

/// Runs `property` on `cases` fixed seeds, and names the seed on which it panics.
pub fn check(cases: u64, mut property: impl FnMut(&mut Source)) {
    struct Case(u64);
    impl Drop for Case {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("the property failed on seed {}", self.0);
            }
        }
    }
    (0..cases)
        .map(Case)
        .for_each(|case| property(&mut Source::new(case.0)));
}

/// Seeded random values. Automata and polynomials are over the letters `a` and `b`.
pub struct Source(Gen);

impl Source {
    /// The source with this seed.
    pub fn new(seed: u64) -> Self {
        Self(Gen::from_size_and_seed(8, seed))
    }

    /// An arbitrary value.
    pub fn any<T: quickcheck::Arbitrary>(&mut self) -> T {
        T::arbitrary(&mut self.0)
    }

    /// A number from 0 to `bound - 1`.
    pub fn below(&mut self, bound: usize) -> usize {
        // Arbitrary integers favour extreme values, so build an even one from coins.
        let bits =
            (0..usize::BITS - bound.leading_zeros() + 8).map(|_| usize::from(self.any::<bool>()));
        bits.fold(0, |number, bit| number << 1 | bit) % bound
    }

    /// True `percent` times in a hundred.
    pub fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    /// One of `options`.
    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    /// One of the sample's weights, which may be zero.
    pub fn weight<S: Semiring>(&mut self, sample: &Sample<S>) -> S::Elem {
        self.pick(&sample.weights)
    }

    /// An automaton with from 1 to `most` states.
    pub fn wfa<S: Semiring>(&mut self, sample: &Sample<S>, most: usize) -> Wfa<S> {
        self.automaton(sample, most, |_, _| true)
    }

    /// An automaton with from 1 to `most` states and no cycle.
    pub fn acyclic<S: Semiring>(&mut self, sample: &Sample<S>, most: usize) -> Wfa<S> {
        self.automaton(sample, most, |source, target| source < target)
    }

    fn automaton<S: Semiring>(
        &mut self,
        sample: &Sample<S>,
        most: usize,
        allowed: fn(u32, u32) -> bool,
    ) -> Wfa<S> {
        let states = 1 + self.below(most).max(self.below(most)) as u32;
        let density = if allowed(0, 0) {
            170 / (states as usize + 1)
        } else {
            70
        };
        let mut builder = Builder::new(sample.semiring.clone(), two_letters());
        for source in 0..states {
            let [initial, accepting] =
                [0, states - 1].map(|end| self.end_weight(sample, source == end));
            builder
                .add_initial(source, initial)
                .unwrap()
                .add_final(source, accepting)
                .unwrap();
            for (letter, target) in itertools::iproduct!(two_letters().letters(), 0..states) {
                if allowed(source, target) && self.chance(density) {
                    let weight = if self.chance(40) {
                        sample.semiring.one()
                    } else {
                        self.weight(sample)
                    };
                    builder
                        .add_transition(source, letter, target, weight)
                        .unwrap();
                }
            }
        }
        builder.build()
    }

    fn end_weight<S: Semiring>(&mut self, sample: &Sample<S>, needed: bool) -> S::Elem {
        if needed || self.chance(25) {
            self.pick(&sample.weights[1..])
        } else {
            sample.semiring.zero()
        }
    }

    /// A DWA with from 1 to `most` states. Some transitions may be missing, and some states
    /// unreachable.
    pub fn dwa<S: Semiring>(&mut self, sample: &Sample<S>, most: usize) -> Dwa<S> {
        let states = 1 + self.below(most).max(self.below(most));
        let mut builder = Builder::new(sample.semiring.clone(), two_letters());
        builder.add_initial(0, sample.semiring.one()).unwrap();
        for source in 0..states as u32 {
            builder.add_final(source, self.weight(sample)).unwrap();
            for letter in two_letters().letters() {
                if self.chance(90) {
                    builder
                        .add_transition(
                            source,
                            letter,
                            self.below(states) as u32,
                            sample.semiring.one(),
                        )
                        .unwrap();
                }
            }
        }
        builder.build().try_into().unwrap()
    }

    /// A polynomial with up to four words of up to `longest` letters.
    pub fn polynomial<S: Semiring>(&mut self, sample: &Sample<S>, longest: usize) -> Polynomial<S> {
        let words = crate::words(&two_letters(), longest);
        let terms: Vec<_> = (0..=self.below(4))
            .map(|_| (self.pick(&words), self.weight(sample)))
            .collect();
        Polynomial::new(sample.semiring.clone(), two_letters(), terms).unwrap()
    }
}

fn two_letters() -> Alphabet {
    Alphabet::new(["a", "b"])
}
