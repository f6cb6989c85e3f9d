//! Letters, which know enough of their names to be refused by the wrong alphabet.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use wfa_kernel::mix;

/// A letter, as its place in an [`Alphabet`](crate::Alphabet). Letters compare by their places.
///
/// An operation on two series joins their alphabets, so the same place can stand for another letter
/// in the result. A letter therefore carries a fingerprint of its name, and an alphabet that has
/// another name in its place does not [contain](crate::Alphabet::contains) it. Read each word with
/// the alphabet of the series that it is for, or carry it over with
/// [`Alphabet::translate`](crate::Alphabet::translate).
///
/// ```
/// # use {semiring_core::Natural, series::{Error, Wfa}};
/// let first = Wfa::from_words(Natural, [("b", 5)])?;
/// let sum = first.sum(&Wfa::from_words(Natural, [("a", 7)])?)?;
/// // The letter b has place 0 in the first alphabet, where the sum's alphabet has a.
/// let b = first.alphabet().word("b")?;
/// assert!(matches!(sum.weight(&b), Err(Error::ForeignLetter { .. })));
/// assert_eq!(sum.weight(&first.alphabet().translate(&b, sum.alphabet())?)?, 5.into());
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Letter {
    pub(crate) place: u32,
    pub(crate) fingerprint: Fingerprint,
}

impl Letter {
    /// The place in the alphabet, from 0.
    #[inline]
    pub fn index(self) -> usize {
        self.place as usize
    }
}

impl PartialEq for Letter {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.place == other.place
    }
}

impl Eq for Letter {}

impl Ord for Letter {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.place.cmp(&other.place)
    }
}

impl PartialOrd for Letter {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Letter {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.place.hash(state);
    }
}

impl fmt::Debug for Letter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Letter").field(&self.place).finish()
    }
}

/// A hash of a letter's name. Equal names have equal ones, so no right use of a letter is refused.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Fingerprint(u32);

impl Fingerprint {
    /// This bit is set in just the fingerprints of names that are not short strings of bits.
    const HASHED: u32 = 1 << 31;

    pub(crate) fn of_name(name: &str) -> Self {
        let is_bits = name.len() < Self::HASHED.ilog2() as usize
            && name.bytes().all(|digit| matches!(digit, b'0' | b'1'));
        if is_bits && let Ok(value) = u32::from_str_radix(name, 2) {
            return Self::of_bits(value, name.len());
        }
        let hash = name.bytes().fold(0, |hash, byte| mix(hash, byte.into()));
        Self(hash as u32 | Self::HASHED)
    }

    /// That of the name that writes `value` with this many binary `digits`. An alphabet of bits has
    /// too many names to store, or to spell each time.
    #[inline]
    pub(crate) fn of_bits(value: u32, digits: usize) -> Self {
        Self(1 << digits | value)
    }
}
