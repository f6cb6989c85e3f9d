//! What the searches of a comparison have in common.

use series::{Error, Limit};
use wfa_kernel::{Algebra, Arithmetic, ClassId};

/// The name of the work, in errors and reports of progress.
pub(super) const TASK: &str = "the comparison";

/// A word, as the class of each letter.
pub(super) type Word = Vec<ClassId>;

/// The arithmetic of any semiring on codes, so that the searches are compiled only once. Its
/// `is_at_most` is the relation that must hold between the two weights of each word.
pub(super) type Weights<'a> = Arithmetic<dyn Algebra + 'a>;

/// A search's answer to whether the left series is at most the right one.
pub(super) enum Outcome {
    /// The relation holds on every word that was asked about.
    Holds,
    /// It fails on this word, and on no shorter one.
    Fails(Word),
    /// The work that was allowed is used up.
    Undecided,
}

/// The depth that a breadth-first search has reached, for a search whose nodes are numbered in the
/// order in which they are found.
pub(super) struct Depth {
    depth: usize,
    /// The number of the first node that is deeper.
    level_end: usize,
}

impl Depth {
    /// The depth of a search that starts from this many nodes.
    pub(super) fn new(roots: usize) -> Self {
        Self {
            depth: 0,
            level_end: roots,
        }
    }

    /// The depth of `node`, when `found` nodes are known. It must be called for each node in turn,
    /// before that node's successors are added.
    pub(super) fn of(&mut self, node: usize, found: usize) -> usize {
        if node == self.level_end {
            self.depth += 1;
            self.level_end = found;
        }
        self.depth
    }
}

/// Turns running out of room into `None`, since another way may need less.
pub(super) fn if_it_fits<T>(result: Result<T, Error>) -> Result<Option<T>, Error> {
    match result {
        Err(error) if is_out_of_room(&error) => Ok(None),
        other => other.map(Some),
    }
}

pub(super) fn is_out_of_room(error: &Error) -> bool {
    matches!(
        error,
        Error::Limit {
            limit: Limit::States(_) | Limit::Memory(_),
            ..
        }
    )
}
