//! The ways to make a partition: from letters, from ranges of characters and from decisions on bits.

use std::hash::Hash;
use std::ops::RangeInclusive;

use itertools::Itertools;
use wfa_kernel::{ClassId, Lists};

use super::diagram::{Decision, Diagram};
use super::runs::Runs;
use super::{Classes, View};
use crate::alphabet::Letters;
use crate::alphabet::bits::Bits;
use crate::alphabet::names::character;
use crate::{Alphabet, Error, Letter};

impl Classes {
    /// Each letter in a class of its own, numbered as the letter is. It takes time for each letter.
    pub fn discrete(alphabet: Alphabet) -> Self {
        Self::by_key(alphabet, |letter| letter)
    }

    /// Letters with equal keys in one class. It takes time for each letter.
    pub fn by_key<K: Eq + Hash>(alphabet: Alphabet, mut key: impl FnMut(Letter) -> K) -> Self {
        let (classes, _) = Self::by_letters(&alphabet, alphabet.letters(), &mut key);
        classes
    }

    /// Classes in which each of `letters` is alone. If the alphabet [is listed](Alphabet::is_listed)
    /// they are [discrete](Self::discrete), and otherwise the other letters make one class.
    pub fn separating(alphabet: Alphabet, letters: impl IntoIterator<Item = Letter>) -> Self {
        if alphabet.is_listed() {
            return Self::discrete(alphabet);
        }
        let (classes, _) = Self::by_letters(&alphabet, letters, |letter| letter);
        classes
    }

    /// Some `letters` in classes by their keys, and the others in one class. Returns the key of each
    /// class too, which for the others is `None`.
    pub(super) fn by_letters<K: Eq + Hash>(
        alphabet: &Alphabet,
        letters: impl IntoIterator<Item = Letter>,
        mut key: impl FnMut(Letter) -> K,
    ) -> (Self, Vec<Option<K>>) {
        let letters = letters.into_iter().sorted().dedup().collect_vec();
        match alphabet.kind() {
            Letters::Named(names) => {
                let cuts = letters
                    .iter()
                    .flat_map(|letter| [letter.place, letter.place + 1]);
                let mut remaining = letters.iter().peekable();
                let key_at = |place| {
                    let letter = remaining.next_if(|letter| letter.place == place)?;
                    Some(key(*letter))
                };
                Self::of_runs(alphabet.clone(), Runs::new(names.len(), cuts, key_at))
            }
            Letters::Bits(bits) => {
                Self::of_diagram(alphabet.clone(), diagram_of_letters(bits, &letters, key))
            }
        }
    }

    /// The fewest classes of which each of some sets of characters is a union, and the classes that
    /// make up each set. A set's characters outside the alphabet are left out. A letter whose name
    /// is not one character is alone in its class. The cost follows the number of ranges.
    ///
    /// [`ranges`](Self::ranges) has an example.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for an alphabet of bits.
    pub fn by_ranges(
        alphabet: Alphabet,
        sets: &[Vec<RangeInclusive<char>>],
    ) -> Result<(Self, Lists<ClassId>), Error> {
        let Letters::Named(names) = alphabet.kind() else {
            return Err(Error::Invalid(
                "an alphabet of bits has no characters".into(),
            ));
        };
        let segments = Segments::new(sets);
        let starting_characters = segments
            .starts
            .iter()
            .filter_map(|&code| char::from_u32(code));
        let cuts = starting_characters
            .filter_map(|first| names.place(&first.to_string()))
            .chain(names.starts().iter().copied());
        let key_at = |place| match character(&names.name(place)) {
            Some(single) => Membership::Sets(segments.sets_with(single)),
            None => Membership::Alone(place),
        };
        let runs = Runs::new(names.len(), cuts.sorted(), key_at);
        let (classes, keys) = Self::of_runs(alphabet.clone(), runs);

        let mut inclusions = Vec::new();
        for (class, key) in classes.ids().zip(keys) {
            if let Membership::Sets(sets) = key {
                inclusions.extend(sets.iter().map(|&set| (set, class)));
            }
        }
        Ok((classes, Lists::group(sets.len(), inclusions.into_iter())))
    }

    /// The classes of bits on which a function has equal values, and the value on each class.
    ///
    /// `decide` describes the function, from the key `root`. It is called once for each key that
    /// tests a variable, so equal keys must stand for equal functions.
    ///
    /// # Errors
    ///
    /// Those of `decide`, and [`Error::Invalid`] unless the alphabet is of bits.
    ///
    /// ```
    /// # use series::{Alphabet, storage::{Classes, Decision}};
    /// // The parity of 100 bits. A key is the next variable, and the parity of those before it.
    /// let alphabet = Alphabet::bits((0..100).map(|number| format!("a{number}")))?;
    /// let (classes, parities) = Classes::by_decisions(alphabet, (0, false), |&(variable, odd)| {
    ///     Ok(match variable {
    ///         100 => Decision::Leaf(odd),
    ///         _ => Decision::Test { variable, low: (variable + 1, odd), high: (variable + 1, !odd) },
    ///     })
    /// })?;
    /// assert_eq!((classes.len(), parities), (2, vec![false, true]));
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn by_decisions<K: Eq + Hash, V: Eq + Hash>(
        alphabet: Alphabet,
        root: K,
        decide: impl FnMut(&K) -> Result<Decision<K, V>, Error>,
    ) -> Result<(Self, Vec<V>), Error> {
        let Some(variables) = alphabet.variables() else {
            return Err(Error::Invalid(
                "the alphabet has no bits to decide on".into(),
            ));
        };
        let diagram = Diagram::try_build(variables.len(), root, decide)?;
        Ok(Self::of_diagram(alphabet, diagram))
    }

    /// Makes the classes with equal keys one. Returns the key of each new class too.
    pub fn merged<K: Eq + Hash>(&self, mut key: impl FnMut(ClassId) -> K) -> (Self, Vec<K>) {
        let alphabet = self.alphabet().clone();
        match self.view() {
            View::Named(names, runs) => {
                let cuts = runs.starts().iter().copied();
                let key_at = |place| key(runs.class_at(place));
                Self::of_runs(alphabet, Runs::new(names.len(), cuts, key_at))
            }
            View::Bits(bits, diagram) => {
                let count = bits.variables().len();
                Self::of_diagram(alphabet, diagram.renamed(count, |variable| variable, key))
            }
        }
    }
}

/// The trie of some letters, reduced. A letter leads to its key, and any other to `None`.
fn diagram_of_letters<K: Eq + Hash>(
    bits: &Bits,
    letters: &[Letter],
    mut key: impl FnMut(Letter) -> K,
) -> (Diagram, Vec<Option<K>>) {
    let count = bits.variables().len();
    let spelled = letters.iter().map(|&letter| (bits.bits(letter), letter));
    let sorted = spelled.sorted().collect_vec();
    // A node is a variable, and the range of the letters that agree on those before it.
    Diagram::build(count, (0, 0..sorted.len()), |(variable, range)| {
        let variable = *variable;
        let agreeing = &sorted[range.clone()];
        let Some((_, first)) = agreeing.first() else {
            return Decision::Leaf(None);
        };
        if variable == count {
            return Decision::Leaf(Some(key(*first)));
        }
        let middle = range.start + agreeing.partition_point(|(bits, _)| !bits[variable]);
        Decision::Test {
            variable,
            low: (variable + 1, range.start..middle),
            high: (variable + 1, middle..range.end),
        }
    })
}

/// What decides the class of a letter, among sets of characters.
#[derive(PartialEq, Eq, Hash)]
enum Membership<'a> {
    /// The sets that hold a character.
    Sets(&'a [u32]),
    /// The place of a letter that is no character.
    Alone(u32),
}

/// The code points, cut wherever a range of some set starts or ends.
struct Segments {
    /// The first code point of each segment.
    starts: Vec<u32>,
    /// The sets that hold each segment, in order.
    sets: Vec<Vec<u32>>,
}

impl Segments {
    fn new(sets: &[Vec<RangeInclusive<char>>]) -> Self {
        let ends = |range: &RangeInclusive<char>| [*range.start() as u32, *range.end() as u32 + 1];
        let all_ends = sets.iter().flatten().flat_map(ends);
        let starts = all_ends.chain([0]).sorted().dedup().collect_vec();
        let mut holders = vec![Vec::new(); starts.len()];
        for (set, ranges) in (0_u32..).zip(sets) {
            for range in ranges.iter().filter(|range| !range.is_empty()) {
                let [from, to] =
                    ends(range).map(|end| starts.partition_point(|&start| start < end));
                for holder in &mut holders[from..to] {
                    // The ranges of one set may overlap.
                    if holder.last() != Some(&set) {
                        holder.push(set);
                    }
                }
            }
        }
        Self {
            starts,
            sets: holders,
        }
    }

    fn sets_with(&self, single: char) -> &[u32] {
        &self.sets[self.starts.partition_point(|&start| start <= single.into()) - 1]
    }
}
