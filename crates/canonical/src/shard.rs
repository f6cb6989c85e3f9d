//! Splits a count among machines that never talk to each other.

use std::str::FromStr;

use series::Error;
use wfa_kernel::concepts;

/// One of several disjoint, roughly even parts of a count, written `I/N` with `I` from 1 to `N`.
///
/// The parts add up to the whole when all come from the same release of this crate.
///
/// ```
/// # use canonical::Shard;
/// assert_eq!("2/8".parse::<Shard>()?, Shard::new(2, 8)?);
/// assert!(Shard::new(0, 8).is_err());
/// # Ok::<(), series::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard(pub(crate) concepts::Shard);

impl Shard {
    /// The one part of one.
    pub const WHOLE: Self = Self(concepts::Shard::WHOLE);

    /// Part number `part` of `parts`.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] unless `1 ≤ part ≤ parts`.
    pub fn new(part: u32, parts: u32) -> Result<Self, Error> {
        concepts::Shard::new(part, parts)
            .map(Self)
            .ok_or_else(malformed)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (part, parts) = text.split_once('/').ok_or_else(malformed)?;
        let number = |text: &str| text.trim().parse().map_err(|_| malformed());
        Self::new(number(part)?, number(parts)?)
    }
}

fn malformed() -> Error {
    Error::Invalid("a shard is I/N with I from 1 to N, such as 2/8".to_owned())
}
