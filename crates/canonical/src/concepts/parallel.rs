//! Shares one search among threads, splitting it whenever one has nothing to do.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

use series::Error;
use series::support::Meter;

use super::Instructions;
use super::search::Search;

/// How to keep each set that is found.
#[derive(Clone, Copy)]
pub(super) struct Keep<'a> {
    /// The length of what `decode` returns.
    pub(super) words: usize,
    pub(super) decode: &'a (dyn Fn(&[u64]) -> Vec<u64> + Sync),
}

struct Job<'a> {
    instructions: Instructions,
    keep: Option<Keep<'a>>,
    meter: &'a Meter,
    searches: AtomicUsize,
    count: AtomicU64,
    kept: Mutex<Vec<Vec<u64>>>,
    failure: OnceLock<Error>,
}

/// The number of sets found, and what was kept of them, in pieces.
pub(super) fn run(
    search: Search,
    instructions: Instructions,
    keep: Option<Keep<'_>>,
    meter: &Meter,
) -> Result<(u64, Vec<Vec<u64>>), Error> {
    let (searches, count, kept, failure) = (1.into(), 0.into(), Mutex::default(), OnceLock::new());
    let job = Job { instructions, keep, meter, searches, count, kept, failure };
    rayon::scope(|scope| job.work(search, scope));
    let kept = job.kept.into_inner().unwrap_or_else(PoisonError::into_inner);
    job.failure.into_inner().map_or(Ok((job.count.into_inner(), kept)), Err)
}

impl Job<'_> {
    fn work<'scope>(&'scope self, mut search: Search, scope: &rayon::Scope<'scope>) {
        /// Threads meet only between rounds. The first are short, since a node near the root can be slow.
        const LONGEST_ROUND: usize = 1 << 12;
        let (mut meter, mut kept, mut steps) = (self.meter.clone(), Vec::new(), 1);
        while !search.is_done() && self.failure.get().is_none() {
            let mut found = 0;
            self.instructions.advance(&mut search, steps, &mut |set| {
                found += 1;
                if let Some(keep) = self.keep {
                    kept.extend((keep.decode)(set));
                }
            });
            let count = usize::try_from(self.count.fetch_add(found, Relaxed) + found).unwrap_or(usize::MAX);
            // The pieces are copied once, and then sorted into a second copy.
            let bytes = self.keep.map_or(0, |keep| count.saturating_mul(2 * 8 * keep.words));
            if let Err(error) = meter.check_now(count, bytes) {
                _ = self.failure.set(error);
            }
            if self.searches.load(Relaxed) < rayon::current_num_threads()
                && let Some(half) = search.split()
            {
                self.searches.fetch_add(1, Relaxed);
                scope.spawn(|scope| self.work(half, scope));
            }
            steps = LONGEST_ROUND.min(2 * steps);
        }
        self.searches.fetch_sub(1, Relaxed);
        self.kept.lock().unwrap_or_else(PoisonError::into_inner).push(kept);
    }
}
