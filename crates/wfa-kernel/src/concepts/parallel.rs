//! Shares one search among threads, by splitting it whenever a thread has nothing to do.
//!
//! A thread works in rounds. Only between rounds does it add to the common count, check the limits
//! and offer a part of its work.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

use crate::bits::BitMatrix;
use crate::{Meter, Stopped};

/// Rounds double in length up to this many steps. The first are short, since a node near the root
/// can be slow.
const LONGEST_ROUND: usize = 1 << 12;
/// Each kept extent is held twice: by the thread that found it, and then in the result.
const COPIES: usize = 2;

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
    ) -> Result<(), Stopped>;

    /// Gives away a part of the remaining work, if there is enough.
    fn split(&mut self) -> Option<Self>;
}

/// Turns a concept, as a search shows it, into its extent.
type Decode<'a, R> = &'a (dyn Fn(&<R as Resumable>::Concept) -> Vec<u64> + Sync);

/// The number of concepts that `search` finds.
pub(super) fn count<R: Resumable>(search: R, meter: &Meter) -> Result<u64, Stopped> {
    let job = Job::run(search, None, 0, meter)?;
    Ok(job.count.into_inner())
}

/// Adds to `extents` each concept that `search` finds.
pub(super) fn collect<R: Resumable>(
    search: R,
    decode: Decode<'_, R>,
    extents: &mut BitMatrix,
    meter: &Meter,
) -> Result<(), Stopped> {
    let bytes_each = COPIES * BitMatrix::bytes_for(1, extents.width());
    let job = Job::run(search, Some(decode), bytes_each, meter)?;
    for piece in job
        .pieces
        .into_inner()
        .unwrap_or_else(PoisonError::into_inner)
    {
        for extent in piece.chunks(extents.words()) {
            extents.push(extent);
        }
    }
    Ok(())
}

/// What the threads of one search have in common.
struct Job<'a, R: Resumable> {
    /// Without this, concepts are only counted.
    decode: Option<Decode<'a, R>>,
    /// The memory that each concept takes.
    bytes_each: usize,
    meter: &'a Meter,
    /// The parts of the search that are running or waiting for a thread.
    open_parts: AtomicUsize,
    count: AtomicU64,
    /// For each part that has ended, its extents one after another.
    pieces: Mutex<Vec<Vec<u64>>>,
    /// The first limit that any thread reached.
    failure: OnceLock<Stopped>,
}

impl<'a, R: Resumable> Job<'a, R> {
    fn run(
        search: R,
        decode: Option<Decode<'a, R>>,
        bytes_each: usize,
        meter: &'a Meter,
    ) -> Result<Self, Stopped> {
        let mut job = Self {
            decode,
            bytes_each,
            meter,
            open_parts: AtomicUsize::new(1),
            count: AtomicU64::new(0),
            pieces: Mutex::default(),
            failure: OnceLock::new(),
        };
        rayon::scope(|scope| job.work(search, scope));
        match job.failure.take() {
            Some(stopped) => Err(stopped),
            None => Ok(job),
        }
    }

    fn work<'scope>(&'scope self, mut search: R, scope: &rayon::Scope<'scope>) {
        let mut meter = self.meter.clone();
        let mut piece = Vec::new();
        let mut steps = 1;
        while !search.is_done() && self.failure.get().is_none() {
            if let Err(stopped) = self.round(&mut search, steps, &mut piece, &mut meter) {
                self.failure.get_or_init(|| stopped);
            }
            if self.open_parts.load(Relaxed) < rayon::current_num_threads()
                && let Some(part) = search.split()
            {
                self.open_parts.fetch_add(1, Relaxed);
                scope.spawn(|scope| self.work(part, scope));
            }
            steps = LONGEST_ROUND.min(2 * steps);
        }
        self.open_parts.fetch_sub(1, Relaxed);
        let mut pieces = self.pieces.lock().unwrap_or_else(PoisonError::into_inner);
        pieces.push(piece);
    }

    fn round(
        &self,
        search: &mut R,
        steps: usize,
        piece: &mut Vec<u64>,
        meter: &mut Meter,
    ) -> Result<(), Stopped> {
        let mut found = 0;
        search.resume(steps, meter, &mut |concept| {
            found += 1;
            if let Some(decode) = self.decode {
                piece.extend(decode(concept));
            }
        })?;
        let count = self.count.fetch_add(found, Relaxed) + found;
        let count = usize::try_from(count).unwrap_or(usize::MAX);
        meter.check_now(count, count.saturating_mul(self.bytes_each))
    }
}
