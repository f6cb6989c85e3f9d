//! Alphabets: the letters, and their names.
//!
//! Letters have [names], or are assignments to [bits]. Either way there can be too many to list, so
//! an alphabet computes a letter when it is asked for one.

pub(crate) mod bits;
pub(crate) mod names;
mod union;
mod words;

use std::borrow::Cow;
use std::ops::RangeInclusive;
use std::sync::Arc;

use dashu_int::UBig;
use semiring_core::Number;

use self::bits::Bits;
use self::names::Names;
use crate::{Error, Letter};

/// A finite set of named letters, one of which may stand for [all others](Self::WILDCARD). Cloning
/// is cheap.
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
pub(crate) enum Letters {
    Named(Names),
    Bits(Bits),
}

impl Alphabet {
    /// The most variables for which a letter of [`bits`](Self::bits) has its name, read in binary,
    /// for its index. There may be more variables.
    pub const MAX_VARIABLES: usize = 24;

    /// The name of the letter that stands for any other: for each letter that the alphabet does not
    /// list. It is the name that foma and HFST use.
    ///
    /// When an alphabet gains a letter, as it does in an operation on two series, the new letter
    /// gets the transitions of the wildcard. So the series stays the same.
    ///
    /// ```
    /// # use {semiring_core::Boolean, series::{Alphabet, Wfa}};
    /// let any = Alphabet::WILDCARD;
    /// let pairs = Wfa::from_transitions(Boolean, [(0, true)], [(0, any, 1, true), (1, any, 2, true)], [(2, true)])?;
    /// assert!(pairs.eval("hi")?);
    /// assert!(pairs.widen(&Alphabet::new(["h"]))?.eval("hi")?);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub const WILDCARD: &str = "@_IDENTITY_SYMBOL_@";

    /// The alphabet with these names. Repeats count once.
    pub fn new(names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self::with_ranges(names, [])
    }

    /// The alphabet with these names, and with each character of these ranges as a letter. Its cost
    /// follows the number of ranges, however long they are.
    ///
    /// ```
    /// # use series::Alphabet;
    /// let unicode = Alphabet::with_ranges(["<unk>"], ['\0'..=char::MAX]);
    /// assert_eq!(unicode.len(), 1 + 1_112_064);
    /// assert!(unicode.letter("猫").is_some());
    /// ```
    pub fn with_ranges(
        names: impl IntoIterator<Item = impl Into<String>>,
        ranges: impl IntoIterator<Item = RangeInclusive<char>>,
    ) -> Self {
        let names = names.into_iter().map(Into::into).collect();
        Self::of(Letters::Named(Names::new(
            names,
            ranges.into_iter().collect(),
        )))
    }

    /// The alphabet of all assignments to some Boolean variables.
    ///
    /// The variables are sorted, shorter names first. A letter's name is its bits in that order.
    /// With no variable, the one letter is `0`. Up to [`MAX_VARIABLES`](Self::MAX_VARIABLES), its
    /// index is that name read in binary. With more variables, letters are numbered as they are
    /// first asked for, and each keeps the memory of its name until the program ends.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for more than 65,000 variables.
    ///
    /// ```
    /// # use series::Alphabet;
    /// assert_eq!(Alphabet::bits(["a1", "a2", "a3"])?.letter("110").unwrap().index(), 6);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn bits(variables: impl IntoIterator<Item = impl Into<String>>) -> Result<Self, Error> {
        // Packages of decision diagrams number their variables in 16 bits.
        const MOST: usize = 65_000;
        let bits = Bits::new(variables.into_iter().map(Into::into).collect());
        let count = bits.variables().len();
        if count > MOST {
            return Err(Error::Invalid(format!(
                "there are {count} bit variables, and the limit is {MOST}"
            )));
        }
        Ok(Self::of(Letters::Bits(bits)))
    }

    fn of(letters: Letters) -> Self {
        Self(Arc::new(letters))
    }

    #[inline]
    pub(crate) fn kind(&self) -> &Letters {
        &self.0
    }

    /// The variables, if the alphabet came from [`bits`](Self::bits).
    pub fn variables(&self) -> Option<&[String]> {
        match self.kind() {
            Letters::Named(_) => None,
            Letters::Bits(bits) => Some(bits.variables()),
        }
    }

    /// The number of letters, or `usize::MAX` if bits make more than that. [`size`](Self::size) is
    /// always exact. The wildcard counts as one letter.
    #[inline]
    pub fn len(&self) -> usize {
        match self.kind() {
            Letters::Named(names) => names.len() as usize,
            Letters::Bits(bits) => bits.len(),
        }
    }

    /// The number of letters, however great.
    pub fn size(&self) -> Number {
        let size = match self.kind() {
            Letters::Named(names) => UBig::from(names.len()),
            Letters::Bits(bits) => UBig::ONE << bits.variables().len(),
        };
        Number::from_ratio(size.into())
    }

    /// Whether there is no letter.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether each letter is stored. If not, there are bits or long ranges, and going through all
    /// [`letters`](Self::letters) can take far longer than anything else.
    pub fn is_listed(&self) -> bool {
        matches!(self.kind(), Letters::Named(names) if names.is_listed())
    }

    /// Whether there are so many bits that a letter's index is not its place in the order.
    pub(crate) fn is_wide(&self) -> bool {
        matches!(self.kind(), Letters::Bits(bits) if bits.is_wide())
    }

    /// The letters, in order.
    pub fn letters(
        &self,
    ) -> impl ExactSizeIterator<Item = Letter> + DoubleEndedIterator + Clone + use<> {
        let alphabet = self.clone();
        (0..self.len()).map(move |place| alphabet.at(place))
    }

    /// The letter at a place that exists.
    #[inline]
    pub(crate) fn at(&self, place: usize) -> Letter {
        match self.kind() {
            Letters::Named(names) => names.at(place as u32),
            Letters::Bits(bits) => bits.with_value(place),
        }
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
        match self.kind() {
            Letters::Named(names) => names.contains(letter),
            Letters::Bits(bits) => bits.contains(letter),
        }
    }

    /// The letter with this name.
    pub fn letter(&self, name: &str) -> Option<Letter> {
        match self.kind() {
            Letters::Named(names) => Some(names.at(names.place(name)?)),
            Letters::Bits(bits) => bits.letter(name),
        }
    }

    /// The letter that stands for [any other](Self::WILDCARD), if the alphabet has it.
    pub fn wildcard(&self) -> Option<Letter> {
        self.letter(Self::WILDCARD)
    }

    /// The letter with this name, or else the [wildcard](Self::wildcard).
    pub fn letter_for(&self, name: &str) -> Option<Letter> {
        self.letter(name).or_else(|| self.wildcard())
    }

    /// The name of a letter. One that this alphabet does not [contain](Self::contains) is shown as
    /// `#` and its index.
    pub fn name(&self, letter: Letter) -> Cow<'_, str> {
        if !self.contains(letter) {
            return format!("#{}", letter.place).into();
        }
        match self.kind() {
            Letters::Named(names) => names.name(letter.place),
            Letters::Bits(bits) => bits.name(letter).into(),
        }
    }

    /// Fails unless this alphabet [contains](Self::contains) each letter of `word`.
    pub(crate) fn check(&self, word: &[Letter]) -> Result<(), Error> {
        let Some(&letter) = word.iter().find(|&&letter| !self.contains(letter)) else {
            return Ok(());
        };
        if letter.index() >= self.len() || self.is_wide() {
            return Err(Error::UnknownLetter(self.name(letter).into_owned()));
        }
        let in_its_place = self.name(self.at(letter.index())).into_owned();
        Err(Error::ForeignLetter { in_its_place })
    }
}
