//! Alphabets, and words as text.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use itertools::Itertools;

use crate::Error;
use crate::letter::{Fingerprint, Letter};

/// A finite set of named letters. Cloning is cheap.
///
/// The order depends only on the names, so that equal series give equal files: numerals come first,
/// by value, and then other names, by code point.
///
/// ```
/// # use series::Alphabet;
/// let alphabet = Alphabet::new(["b", "a"]);
/// let word = alphabet.word("ba")?;
/// assert_eq!(word[0].index(), 1);
/// assert_eq!(alphabet.spell(&word), "ba");
/// assert_eq!(Alphabet::new(["if", "then"]).word("if then")?.len(), 2);
/// # Ok::<(), series::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alphabet(Arc<Letters>);

#[derive(Debug, PartialEq, Eq)]
enum Letters {
    Named {
        names: Vec<String>,
        fingerprints: Vec<Fingerprint>,
        /// Whether each name is one character.
        characters: bool,
    },
    Bits {
        variables: Vec<String>,
    },
}

fn name_order(a: &str, b: &str) -> Ordering {
    fn key(name: &str) -> (usize, &str) {
        let numeral =
            name.bytes().all(|c| c.is_ascii_digit()) && (name == "0" || !name.starts_with('0'));
        (if numeral { name.len() } else { usize::MAX }, name)
    }
    key(a).cmp(&key(b))
}

impl Alphabet {
    /// The most variables that [`bits`](Self::bits) accepts.
    pub const MAX_VARIABLES: usize = 24;

    /// The alphabet with these names. Repeats count once.
    pub fn new(names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let mut names: Vec<String> = names.into_iter().map(Into::into).collect();
        names.sort_unstable_by(|a, b| name_order(a, b));
        names.dedup();
        let characters = names.iter().all(|name| name.chars().count() == 1);
        let fingerprints = names
            .iter()
            .map(|name| Fingerprint::of_name(name))
            .collect();
        Self(Arc::new(Letters::Named {
            names,
            fingerprints,
            characters,
        }))
    }

    /// The alphabet of all assignments to some Boolean variables.
    ///
    /// The variables are sorted, shorter names first. A letter's name is its bits in that order,
    /// and its index is that name read in binary. With no variable, the one letter is `0`.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for more than [`MAX_VARIABLES`](Self::MAX_VARIABLES).
    ///
    /// ```
    /// # use series::Alphabet;
    /// assert_eq!(Alphabet::bits(["a1", "a2", "a3"])?.letter("110").unwrap().index(), 6);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn bits(variables: impl IntoIterator<Item = impl Into<String>>) -> Result<Self, Error> {
        let mut variables: Vec<String> = variables.into_iter().map(Into::into).collect();
        variables.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        variables.dedup();
        if variables.len() > Self::MAX_VARIABLES {
            let (count, most) = (variables.len(), Self::MAX_VARIABLES);
            return Err(Error::Invalid(format!(
                "there are {count} bit variables, and the limit is {most}"
            )));
        }
        Ok(Self(Arc::new(Letters::Bits { variables })))
    }

    /// The variables, if the alphabet came from [`bits`](Self::bits).
    pub fn variables(&self) -> Option<&[String]> {
        if let Letters::Bits { variables } = &*self.0 {
            Some(variables)
        } else {
            None
        }
    }

    /// The number of letters.
    #[inline]
    pub fn len(&self) -> usize {
        match &*self.0 {
            Letters::Named { names, .. } => names.len(),
            Letters::Bits { variables } => 1 << variables.len(),
        }
    }

    /// Whether there is no letter.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The letters, in order.
    pub fn letters(
        &self,
    ) -> impl ExactSizeIterator<Item = Letter> + DoubleEndedIterator + Clone + use<> {
        let alphabet = self.clone();
        (0..self.len() as u32).map(move |place| alphabet.at(place))
    }

    /// The letter at a place that exists.
    #[inline]
    pub(crate) fn at(&self, place: u32) -> Letter {
        let fingerprint = match &*self.0 {
            // This cannot panic, so it costs nothing to a caller that wants only the place.
            Letters::Named { fingerprints, .. } => fingerprints
                .get(place as usize)
                .copied()
                .unwrap_or_default(),
            Letters::Bits { variables } => Fingerprint::of_bits(place, variables.len().max(1)),
        };
        Letter { place, fingerprint }
    }

    /// Whether this alphabet has `letter`, in the same place as the alphabet that it came from.
    ///
    /// ```
    /// # use series::Alphabet;
    /// let b = Alphabet::new(["b"]).letter("b").unwrap();
    /// assert!(Alphabet::new(["b", "c"]).contains(b) && !Alphabet::new(["a", "b"]).contains(b));
    /// ```
    #[inline]
    pub fn contains(&self, letter: Letter) -> bool {
        match &*self.0 {
            Letters::Named { fingerprints, .. } => {
                fingerprints.get(letter.index()) == Some(&letter.fingerprint)
            }
            Letters::Bits { .. } => {
                letter.index() < self.len()
                    && self.at(letter.place).fingerprint == letter.fingerprint
            }
        }
    }

    /// The letter with this name.
    pub fn letter(&self, name: &str) -> Option<Letter> {
        let place = match &*self.0 {
            Letters::Named { names, .. } => names
                .binary_search_by(|known| name_order(known, name))
                .ok()? as u32,
            Letters::Bits { variables } => {
                let has_each_bit = name.len() == variables.len().max(1) && !name.starts_with('+');
                let place = u32::from_str_radix(name, 2).ok()?;
                if !has_each_bit || place as usize >= self.len() {
                    return None;
                }
                place
            }
        };
        Some(self.at(place))
    }

    /// The name of a letter. One that this alphabet does not [contain](Self::contains) is shown as `#`
    /// and its index.
    pub fn name(&self, letter: Letter) -> Cow<'_, str> {
        if !self.contains(letter) {
            return format!("#{}", letter.place).into();
        }
        match &*self.0 {
            Letters::Named { names, .. } => names[letter.index()].as_str().into(),
            Letters::Bits { variables } => format!("{:01$b}", letter.place, variables.len()).into(),
        }
    }

    fn is_of_characters(&self) -> bool {
        match &*self.0 {
            Letters::Named { characters, .. } => *characters,
            Letters::Bits { variables } => variables.len() <= 1,
        }
    }

    /// Reads a word: its characters if every letter is one character, else its letters with spaces
    /// between. Spaces between characters are skipped, unless the space is a letter.
    ///
    /// # Errors
    ///
    /// [`Error::UnknownLetter`] with the first letter that is not in the alphabet.
    ///
    /// ```
    /// # use series::Alphabet;
    /// assert_eq!(Alphabet::new(["a", "b"]).word("aba")?.len(), 3);
    /// assert_eq!(Alphabet::new(["a", "ba"]).word("a ba")?.len(), 2);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn word(&self, text: &str) -> Result<Vec<Letter>, Error> {
        let find = |name: &str| {
            self.letter(name)
                .ok_or_else(|| Error::UnknownLetter(name.to_owned()))
        };
        if !self.is_of_characters() {
            return text.split_whitespace().map(find).collect();
        }
        let separates = |name: &&str| *name == " " && self.letter(name).is_none();
        text.split_inclusive(|_| true)
            .filter(|name| !separates(name))
            .map(find)
            .collect()
    }

    /// Writes a word as [`word`](Self::word) reads it.
    pub fn spell(&self, word: &[Letter]) -> String {
        word.iter()
            .map(|&letter| self.name(letter))
            .join(if self.is_of_characters() { "" } else { " " })
    }

    /// The word of `other` whose letters have the same names as those of `word` have here.
    ///
    /// # Errors
    ///
    /// [`Error::UnknownLetter`] for a letter that either alphabet lacks. Joining alphabets of bits
    /// lengthens the names, so their words do not carry over.
    ///
    /// ```
    /// # use {semiring_core::Natural, series::Wfa};
    /// let first = Wfa::from_words(Natural, [("b", 5)])?;
    /// let sum = first.sum(&Wfa::from_words(Natural, [("a", 7)])?)?;
    /// let word = first.alphabet().word("b")?;
    /// assert_eq!(sum.weight(&first.alphabet().translate(&word, sum.alphabet())?)?, 5.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn translate(&self, word: &[Letter], other: &Self) -> Result<Vec<Letter>, Error> {
        self.check(word)?;
        let translate = |&letter: &Letter| {
            let name = self.name(letter);
            other
                .letter(&name)
                .ok_or_else(|| Error::UnknownLetter(name.into_owned()))
        };
        word.iter().map(translate).collect()
    }

    /// The letters of both alphabets. Two alphabets of bits give the assignments to all their
    /// variables.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if that makes too many variables.
    ///
    /// ```
    /// # use series::Alphabet;
    /// assert_eq!(Alphabet::new(["b"]).union(&Alphabet::new(["a"]))?, Alphabet::new(["a", "b"]));
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn union(&self, other: &Self) -> Result<Self, Error> {
        if let (Some(ours), Some(theirs)) = (self.variables(), other.variables()) {
            return Self::bits(ours.iter().chain(theirs));
        }
        let covers = |a: &Self, b: &Self| {
            a == b
                || (a.len() >= b.len()
                    && b.letters()
                        .all(|letter| a.letter(&b.name(letter)).is_some()))
        };
        Ok(match (covers(self, other), covers(other, self)) {
            (true, _) => self.clone(),
            (_, true) => other.clone(),
            _ => Self::new(
                [self, other]
                    .into_iter()
                    .flat_map(|a| a.letters().map(|letter| a.name(letter))),
            ),
        })
    }

    /// For each letter of `wider`, the letter of this alphabet that it stands for.
    pub(crate) fn projection(&self, wider: &Self) -> Vec<Option<Letter>> {
        if self == wider {
            return self.letters().map(Some).collect();
        }
        let Some(shifts) = self.shifts_within(wider) else {
            return wider
                .letters()
                .map(|letter| self.letter(&wider.name(letter)))
                .collect();
        };
        let project = |letter: Letter| {
            let bits = shifts.iter().map(|shift| letter.place >> shift & 1);
            Some(self.at(bits.fold(0, |place, bit| place << 1 | bit)))
        };
        wider.letters().map(project).collect()
    }

    /// Where each variable's bit lies in a letter of `wider`, if both are alphabets of bits and `wider`
    /// has every variable of this one.
    fn shifts_within(&self, wider: &Self) -> Option<Vec<usize>> {
        let theirs = wider.variables()?;
        let shift_of = |variable| theirs.iter().rev().position(|other| other == variable);
        self.variables()?.iter().map(shift_of).collect()
    }

    /// Fails unless this alphabet [contains](Self::contains) each letter of `word`.
    pub(crate) fn check(&self, word: &[Letter]) -> Result<(), Error> {
        let Some(&letter) = word.iter().find(|&&letter| !self.contains(letter)) else {
            return Ok(());
        };
        if letter.index() >= self.len() {
            return Err(Error::UnknownLetter(self.name(letter).into_owned()));
        }
        let in_its_place = self.name(self.at(letter.place)).into_owned();
        Err(Error::ForeignLetter { in_its_place })
    }
}
