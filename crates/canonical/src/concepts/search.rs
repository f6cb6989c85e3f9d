//! Close-by-One: each intersection of a family of sets is met once, with no record of those seen.
//!
//! A node of the search is an intersection. Its *candidates* are the later sets of the family, cut
//! down to it. A candidate is a child unless it lies within an *excluded* set: an earlier sibling
//! of itself or of an ancestor, under which it is met instead. One that lies within an ancestor's
//! sibling is dropped for the whole subtree, so the lists shrink quickly.

use super::shard::Share;
use crate::bits::BitMatrix;

/// Words that one step of a scan tests at once.
const LANES: usize = 8;

/// A node that waits for its visit. All places count sets, not words.
#[derive(Clone, Copy, Debug)]
struct Node {
    /// Its set among the candidates. Its own candidates are cut from those after it, up to `end`.
    at: u32,
    end: u32,
    /// How many of the excluded sets apply to it.
    excluded: u32,
    /// Whether every shard comes to this node.
    shared: bool,
}

/// The state of a depth-first search, which can pause and be split.
#[derive(Clone, Debug)]
pub(super) struct Search {
    /// One, or a multiple of four.
    words: usize,
    candidates: Vec<u64>,
    excluded: Vec<u64>,
    waiting: Vec<Node>,
    share: Share,
}

impl Search {
    /// A search for the intersections other than the full set and the empty one.
    pub(super) fn new(family: &BitMatrix, share: Share) -> Self {
        Self::excluding(family, &BitMatrix::new(family.width()), share)
    }

    /// The same search, but only for the intersections that lie within none of the sets of
    /// `outside`.
    pub(super) fn excluding(family: &BitMatrix, outside: &BitMatrix, share: Share) -> Self {
        let words = if family.words() == 1 {
            1
        } else {
            family.words().next_multiple_of(4)
        };
        let append = |set: &[u64], sets: &mut Vec<u64>| {
            sets.extend_from_slice(set);
            sets.resize(sets.len() + words - set.len(), 0);
        };
        let mut candidates = Vec::new();
        append(&family.full_row(), &mut candidates);
        for set in family.rows() {
            append(set, &mut candidates);
        }
        // Empty sets pad the excluded ones, so that scans need no remainder.
        let mut excluded = vec![0; words * LANES];
        for set in outside.rows() {
            append(set, &mut excluded);
        }
        let inherited = LANES + outside.height();
        excluded.resize(words * (inherited + family.height() + 1), 0);
        let root = Node {
            at: 0,
            end: family.height() as u32 + 1,
            excluded: inherited as u32,
            shared: true,
        };
        let mut search = Self {
            words,
            candidates,
            excluded,
            waiting: vec![root],
            share: Share::EVERYWHERE,
        };
        search.advance(1, &mut |_| ());
        Self { share, ..search }
    }

    pub(super) fn is_done(&self) -> bool {
        self.waiting.is_empty()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.candidates[..])
            + size_of_val(&self.excluded[..])
            + size_of_val(&self.waiting[..])
    }

    /// Gives away every other waiting node, from the oldest, whose subtree is the largest.
    pub(super) fn split(&mut self) -> Option<Self> {
        let given: Vec<Node> = self.waiting.iter().copied().step_by(2).collect();
        let kept: Vec<Node> = self.waiting.iter().copied().skip(1).step_by(2).collect();
        (!kept.is_empty()).then(|| {
            self.waiting = kept;
            Self {
                waiting: given,
                ..self.clone()
            }
        })
    }

    /// Visits up to `steps` nodes, and shows `found` those of its share.
    #[inline(always)]
    pub(super) fn advance(&mut self, steps: usize, found: &mut impl FnMut(&[u64])) {
        // With the width a constant, the loops over words vanish.
        match self.words {
            1 => self.advance_at(1, steps, found),
            4 => self.advance_at(4, steps, found),
            words => self.advance_at(words, steps, found),
        }
    }

    #[inline(always)]
    fn advance_at(&mut self, words: usize, steps: usize, found: &mut impl FnMut(&[u64])) {
        for _ in 0..steps {
            let Some(node) = self.waiting.pop() else {
                return;
            };
            let (at, end, inherited) =
                (node.at as usize, node.end as usize, node.excluded as usize);
            if self.candidates.len() < (2 * end - at) * words {
                self.candidates.resize((2 * end - at) * words, 0);
            }
            let (known, free) = self.candidates.split_at_mut(end * words);
            let (set, later) = known[at * words..].split_at(words);
            let shared = node.shared && self.share.is_large(end - at - 1);
            if !node.shared || self.share.owns(set.iter().copied()) {
                found(set);
            } else if !shared {
                continue;
            }
            let (first_child, mut kept, mut excluded) = (self.waiting.len(), 0, inherited);
            for candidate in later.chunks_exact(words) {
                let cut = &mut free[kept * words..][..words];
                let mut lost = 0;
                for ((cut, set), candidate) in cut.iter_mut().zip(set).zip(candidate) {
                    *cut = set & candidate;
                    lost |= set & !candidate;
                }
                if lost == 0 {
                    continue;
                }
                match last_superset(cut, &self.excluded[..excluded * words]) {
                    None => {
                        self.waiting.push(Node {
                            at: (end + kept) as u32,
                            end: 0,
                            excluded: excluded as u32,
                            shared,
                        });
                        self.excluded[excluded * words..][..words].copy_from_slice(cut);
                        excluded += 1;
                        kept += 1;
                    }
                    // A candidate within a sibling is no child. Unless the two are equal, it stays
                    // a candidate for the earlier siblings, to which that sibling is not excluded.
                    Some(other) => {
                        kept += usize::from(
                            other >= inherited && self.excluded[other * words..][..words] != *cut,
                        )
                    }
                }
            }
            self.waiting[first_child..]
                .iter_mut()
                .for_each(|child| child.end = (end + kept) as u32);
        }
    }
}

/// The place of the last of `sets` that has all of `set`.
#[inline(always)]
fn last_superset(set: &[u64], sets: &[u64]) -> Option<usize> {
    if let &[set] = set {
        let mut start = sets.len();
        for lanes in sets.as_rchunks::<LANES>().1.iter().rev() {
            start -= LANES;
            let hits = (0..LANES).fold(0_u32, |hits, lane| {
                hits | u32::from(set & !lanes[lane] == 0) << lane
            });
            if hits != 0 {
                return Some(start + hits.ilog2() as usize);
            }
        }
        return None;
    }
    let within = |(part, whole): (&[u64; 4], &[u64; 4])| {
        (0..4).fold(0, |lost, at| lost | part[at] & !whole[at]) == 0
    };
    sets.chunks_exact(set.len()).rposition(|other| {
        set.as_chunks()
            .0
            .iter()
            .zip(other.as_chunks().0)
            .all(within)
    })
}
