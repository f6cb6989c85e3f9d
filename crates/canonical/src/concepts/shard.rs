//! Splits a count among machines that never talk to each other.
//!
//! Every shard walks the top of the search tree. Each node there, and each subtree that hangs from
//! it, belongs to the shard that its hash names.

use std::str::FromStr;

use series::Error;
use series::support::{Meter, mix};

use super::parallel::Resumable;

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
pub struct Shard {
    part: u32,
    parts: u32,
}

impl Shard {
    /// The one part of one.
    pub const WHOLE: Self = Self { part: 1, parts: 1 };

    /// Part number `part` of `parts`.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] unless `1 ≤ part ≤ parts`.
    pub fn new(part: u32, parts: u32) -> Result<Self, Error> {
        (1..=parts)
            .contains(&part)
            .then_some(Self { part, parts })
            .ok_or_else(malformed)
    }

    pub(crate) fn is_first(self) -> bool {
        self.part == 1
    }

    /// Finds by bisection the smallest top of the tree that leaves each shard many subtrees.
    ///
    /// `start` begins a search, in which no node has more than `most_candidates`.
    pub(super) fn share<R: Resumable>(
        self,
        most_candidates: usize,
        start: impl Fn(Share, &mut Meter) -> Result<R, Error>,
        meter: &mut Meter,
    ) -> Result<Share, Error> {
        const SUBTREES_EACH: usize = 2048;
        if self == Self::WHOLE {
            return Ok(Share::ALL);
        }
        let (mut enough, mut too_few) = (0, most_candidates + 1);
        while enough + 1 < too_few {
            let large = enough.midpoint(too_few);
            let mut top = start(Share { owner: None, large }, meter)?;
            for _ in 0..self.parts {
                top.resume(SUBTREES_EACH, meter, &mut |_| ())?;
                meter.tick()?;
                if top.is_done() {
                    break;
                }
            }
            *(if top.is_done() {
                &mut too_few
            } else {
                &mut enough
            }) = large;
        }
        Ok(Share {
            owner: Some(self),
            large: enough,
        })
    }
}

fn malformed() -> Error {
    Error::Invalid("a shard is I/N with I from 1 to N, such as 2/8".to_owned())
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let numbers = text
            .split_once('/')
            .and_then(|(i, n)| i.trim().parse().ok().zip(n.trim().parse().ok()));
        numbers
            .ok_or_else(malformed)
            .and_then(|(part, parts)| Self::new(part, parts))
    }
}

/// The rule by which a search keeps to its shard.
#[derive(Clone, Copy, Debug)]
pub(super) struct Share {
    /// With none, the search walks only the top of the tree.
    owner: Option<Shard>,
    /// A node with this many candidates belongs to the top.
    large: usize,
}

impl Share {
    /// Takes the whole tree for its top.
    pub(super) const EVERYWHERE: Self = Self {
        owner: None,
        large: 0,
    };
    pub(super) const ALL: Self = Self {
        owner: Some(Shard::WHOLE),
        large: usize::MAX,
    };

    pub(super) fn is_all(self) -> bool {
        self.owner == Some(Shard::WHOLE)
    }

    #[inline]
    pub(super) fn is_large(self, later: usize) -> bool {
        later >= self.large
    }

    pub(super) fn owns(self, concept: impl Iterator<Item = u64>) -> bool {
        let hash = mix(concept.fold(0, mix), 0);
        self.owner
            .is_some_and(|shard| hash % u64::from(shard.parts) == u64::from(shard.part - 1))
    }
}
