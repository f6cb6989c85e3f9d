//! Splits a count among machines that never talk to each other.
//!
//! The *top* of the search tree is the root, and each child of a node in the top that has many
//! candidates. Every shard walks all of it. Each node there, and each subtree that hangs from it,
//! is counted by the one shard that its hash names.

use super::parallel::Resumable;
use crate::{Meter, Stopped, mix};

/// The top is made large enough to leave each shard about this many subtrees. Their sizes vary
/// widely, and only many of them even out.
const SUBTREES_EACH: usize = 2048;

/// One of several disjoint, roughly even parts of a count.
///
/// The parts add up to the whole when all come from the same release of this crate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    part: u32,
    parts: u32,
}

impl Shard {
    /// The one part of one.
    pub const WHOLE: Self = Self { part: 1, parts: 1 };

    /// Part number `part` of `parts`, or `None` unless `1 ≤ part ≤ parts`.
    pub fn new(part: u32, parts: u32) -> Option<Self> {
        (1..=parts).contains(&part).then_some(Self { part, parts })
    }

    /// Whether this is part number 1.
    pub fn is_first(self) -> bool {
        self.part == 1
    }

    /// Finds by bisection the smallest top of the tree that leaves each shard many subtrees. Every
    /// shard finds the same one.
    ///
    /// `start` begins a search, in which no node has more than `most_candidates`.
    pub(super) fn share<R: Resumable>(
        self,
        most_candidates: usize,
        start: impl Fn(Share, &mut Meter) -> Result<R, Stopped>,
        meter: &mut Meter,
    ) -> Result<Share, Stopped> {
        if self == Self::WHOLE {
            return Ok(Share::ALL);
        }
        // The higher the threshold, the smaller the top.
        let mut low_enough = 0;
        let mut too_high = most_candidates + 1;
        while low_enough + 1 < too_high {
            let threshold = low_enough.midpoint(too_high);
            let mut top = start(
                Share {
                    owner: None,
                    threshold,
                },
                meter,
            )?;
            for _ in 0..self.parts {
                top.resume(SUBTREES_EACH, meter, &mut |_| ())?;
                meter.tick()?;
                if top.is_done() {
                    break;
                }
            }
            if top.is_done() {
                too_high = threshold;
            } else {
                low_enough = threshold;
            }
        }
        Ok(Share {
            owner: Some(self),
            threshold: low_enough,
        })
    }
}

/// The rule by which a search keeps to its shard.
#[derive(Clone, Copy, Debug)]
pub(super) struct Share {
    /// A search with no shard owns no node, and so walks only the top of the tree.
    owner: Option<Shard>,
    /// The fewest candidates that a node in the top has.
    threshold: usize,
}

impl Share {
    /// The whole tree.
    pub(super) const ALL: Self = Self {
        owner: Some(Shard::WHOLE),
        threshold: usize::MAX,
    };

    pub(super) fn is_all(self) -> bool {
        self.owner == Some(Shard::WHOLE)
    }

    /// Whether a node with this many candidates is in the top, given that its parent is.
    #[inline]
    pub(super) fn is_in_top(self, candidates: usize) -> bool {
        candidates >= self.threshold
    }

    /// Whether the concept with these words is counted by this search, if every shard comes to it.
    pub(super) fn owns(self, concept: impl Iterator<Item = u64>) -> bool {
        let Some(shard) = self.owner else {
            return false;
        };
        let hash = mix(concept.fold(0, mix), 0);
        hash % u64::from(shard.parts) == u64::from(shard.part - 1)
    }
}
