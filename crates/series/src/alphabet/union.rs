//! Joining two alphabets, and finding which old letter a letter of the result stands for.

use itertools::Itertools;

use super::{Alphabet, Letters};
use crate::{Error, Letter};

impl Alphabet {
    /// The letters of both alphabets. Two alphabets of bits give the assignments to all their
    /// variables.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if that makes too many variables, or if bits are joined with other names
    /// and have more than [`MAX_VARIABLES`](Self::MAX_VARIABLES), which are too many to list.
    ///
    /// ```
    /// # use series::Alphabet;
    /// assert_eq!(Alphabet::new(["b"]).union(&Alphabet::new(["a"]))?, Alphabet::new(["a", "b"]));
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn union(&self, other: &Self) -> Result<Self, Error> {
        if self == other {
            return Ok(self.clone());
        }
        match (self.kind(), other.kind()) {
            (Letters::Named(ours), Letters::Named(theirs)) => {
                Ok(Self::of(Letters::Named(ours.union(theirs))))
            }
            (Letters::Bits(ours), Letters::Bits(theirs)) => {
                Self::bits(ours.variables().iter().chain(theirs.variables()))
            }
            _ if self.has_names_of(other) => Ok(self.clone()),
            _ if other.has_names_of(self) => Ok(other.clone()),
            _ => self.as_names()?.union(&other.as_names()?),
        }
    }

    fn has_names_of(&self, other: &Self) -> bool {
        self.len() >= other.len()
            && other
                .letters()
                .all(|letter| self.letter(&other.name(letter)).is_some())
    }

    /// The same letters, as an alphabet of names.
    fn as_names(&self) -> Result<Self, Error> {
        let Some(variables) = self.variables() else {
            return Ok(self.clone());
        };
        if self.is_wide() {
            return Err(Error::Invalid(format!(
                "one alphabet is of {} bit variables, and the other has letters that are no \
                 assignments to them; write both over bits",
                variables.len()
            )));
        }
        Ok(Self::new(self.letters().map(|letter| self.name(letter))))
    }

    /// The letter of this alphabet that behaves as `letter` of `other` does when the two are
    /// joined: that of the same name, or else the wildcard. Among bits, it is the one that agrees
    /// with `letter` on the variables here.
    pub(crate) fn standing_for(&self, letter: Letter, other: &Self) -> Option<Letter> {
        if let (Letters::Bits(ours), Letters::Bits(theirs)) = (self.kind(), other.kind())
            && let Some(numbers) = ours.numbers_within(theirs)
        {
            let bits = theirs.bits(letter);
            let own_bits = numbers.iter().map(|&number| bits[number]).collect_vec();
            return Some(ours.with_bits(&own_bits));
        }
        self.letter_for(&other.name(letter))
    }
}
