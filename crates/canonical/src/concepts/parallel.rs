//! Shares one search among threads, splitting it whenever one has nothing to do.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

use series::Error;
use series::support::Meter;

/// A search for concepts that can pause and be split.
pub(super) trait Resumable: Sized + Send {
    /// The form in which it shows a concept.
    type Concept: ?Sized;

    fn is_done(&self) -> bool;

    /// Takes up to `steps` steps, each of which shows `found` at most one concept. A search whose
    /// steps can be long, or can take much memory, checks the meter between them.
    fn resume(
        &mut self,
        steps: usize,
        meter: &mut Meter,
        found: &mut impl FnMut(&Self::Concept),
    ) -> Result<(), Error>;

    /// Gives away a part of the remaining work, if there is enough.
    fn split(&mut self) -> Option<Self>;
}

/// How to keep each set that is found.
pub(super) struct Keep<'a, C: ?Sized> {
    /// The length of what `decode` returns.
    pub(super) words: usize,
    pub(super) decode: &'a (dyn Fn(&C) -> Vec<u64> + Sync),
}

struct Job<'a, R: Resumable> {
    keep: Option<Keep<'a, R::Concept>>,
    meter: &'a Meter,
    searches: AtomicUsize,
    count: AtomicU64,
    kept: Mutex<Vec<Vec<u64>>>,
    failure: OnceLock<Error>,
}

/// The number of sets found, and what was kept of them, in pieces.
pub(super) fn run<R: Resumable>(
    search: R,
    keep: Option<Keep<'_, R::Concept>>,
    meter: &Meter,
) -> Result<(u64, Vec<Vec<u64>>), Error> {
    let (searches, count, kept, failure) = (1.into(), 0.into(), Mutex::default(), OnceLock::new());
    let job = Job {
        keep,
        meter,
        searches,
        count,
        kept,
        failure,
    };
    rayon::scope(|scope| job.work(search, scope));
    let kept = job
        .kept
        .into_inner()
        .unwrap_or_else(PoisonError::into_inner);
    job.failure
        .into_inner()
        .map_or(Ok((job.count.into_inner(), kept)), Err)
}

impl<R: Resumable> Job<'_, R> {
    fn work<'scope>(&'scope self, mut search: R, scope: &rayon::Scope<'scope>) {
        /// Threads meet only between rounds. The first are short, since a node near the root can be
        /// slow.
        const LONGEST_ROUND: usize = 1 << 12;
        let (mut meter, mut kept, mut steps) = (self.meter.clone(), Vec::new(), 1);
        while !search.is_done() && self.failure.get().is_none() {
            let mut found = 0;
            let outcome = search.resume(steps, &mut meter, &mut |set| {
                found += 1;
                if let Some(keep) = &self.keep {
                    kept.extend((keep.decode)(set));
                }
            });
            let count =
                usize::try_from(self.count.fetch_add(found, Relaxed) + found).unwrap_or(usize::MAX);
            // The pieces are copied once, and then sorted into a second copy.
            let bytes = self
                .keep
                .as_ref()
                .map_or(0, |keep| count.saturating_mul(2 * 8 * keep.words));
            if let Err(error) = outcome.and_then(|()| meter.check_now(count, bytes)) {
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
        self.kept
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .push(kept);
    }
}
