//! The one place with `unsafe`: the search compiled a second time, for vector instructions.

#![allow(unsafe_code, reason = "calling code for a processor feature is unsafe")]

use super::parallel::Resumable;
use super::search::Search;
use crate::{Meter, Stopped};

/// Which compilation of the search runs. Both give the same results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instructions {
    /// Set only where the processor has AVX2.
    vector: bool,
}

impl Instructions {
    /// Those that every processor of the target has.
    pub const PORTABLE: Self = Self { vector: false };

    /// The fastest that this processor has.
    pub fn best() -> Self {
        #[cfg(target_arch = "x86_64")]
        return Self {
            vector: is_x86_feature_detected!("avx2"),
        };
        #[cfg(not(target_arch = "x86_64"))]
        Self::PORTABLE
    }

    pub(super) fn advance(self, search: &mut Search, steps: usize, found: &mut impl FnMut(&[u64])) {
        #[cfg(target_arch = "x86_64")]
        if self.vector {
            #[target_feature(enable = "avx2")]
            fn advance(search: &mut Search, steps: usize, found: &mut impl FnMut(&[u64])) {
                search.advance(steps, found);
            }
            // SAFETY: `vector` is set only by `best`, after it has detected AVX2.
            return unsafe { advance(search, steps, found) };
        }
        search.advance(steps, found);
    }
}

/// A search, with the compilation that runs it.
pub(super) struct Compiled {
    search: Search,
    instructions: Instructions,
}

impl Compiled {
    pub(super) fn new(search: Search, instructions: Instructions) -> Self {
        Self {
            search,
            instructions,
        }
    }
}

impl Resumable for Compiled {
    type Concept = [u64];

    fn is_done(&self) -> bool {
        self.search.is_done()
    }

    fn resume(
        &mut self,
        steps: usize,
        _: &mut Meter,
        found: &mut impl FnMut(&[u64]),
    ) -> Result<(), Stopped> {
        self.instructions.advance(&mut self.search, steps, found);
        Ok(())
    }

    fn split(&mut self) -> Option<Self> {
        Some(Self {
            search: self.search.split()?,
            instructions: self.instructions,
        })
    }
}
