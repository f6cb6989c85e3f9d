//! Lists the intersections of a family of sets, each once, with no record of those seen.
//!
//! The method is Kuznetsov's Close-by-One (1993), in which failed tests are inherited down the tree
//! as in Andrews's In-Close. The search is depth first, and each node is an intersection. The root
//! is the full set.
//!
//! - The *candidates* of a node are the sets that it may yet be intersected with. The root has the
//!   whole family. Intersecting a node with each of its candidates gives its *cuts*. A cut that
//!   equals the node is dropped, so sets shrink along a path and the search ends. A cut that is a
//!   child has the later cuts of the same node as its own candidates.
//! - The *excluded* sets of a node are its earlier siblings and those of its ancestors. A cut that
//!   lies within an excluded set, or within an earlier child of the same node, is not a child.
//!
//! The invariant is that a node's subtree has every intersection that lies within the node and
//! within none of its excluded sets, and no other. So an intersection strictly within a node is met
//! under the first child that contains it, and under no other child.
//!
//! For example, the family `{1,2}`, `{2,3}`, `{2,4}` gives the root three children. The first has
//! the cut `{2}` as its child. The second has the cut `{2}` too, but that lies within the excluded
//! set `{1,2}`, so it is not met again.
//!
//! The work can be divided into *shards*. All shards walk the top of the tree, and one of them
//! reports each node there. Each subtree below the top belongs to one shard.

use super::shard::Share;
use crate::bits::BitMatrix;

/// The words that a vector instruction takes. Sets of more than one word are padded to a multiple
/// of this.
const VECTOR_WORDS: usize = 4;
/// The number of one-word sets that a scan tests at once.
const LANES: usize = 8;

/// A node that waits for its visit. Its places count sets, not words.
#[derive(Clone, Copy, Debug)]
struct Node {
    /// The place of its own set in [`Search::cuts`]. Its candidates follow, up to `end`.
    place: u32,
    end: u32,
    /// Its excluded sets are the first this many of [`Search::excluded`].
    excluded_count: u32,
    /// Whether the node is in the top of the tree, which every shard walks.
    is_shared: bool,
}

/// The state of the search, which can pause and be split.
///
/// Both lists of sets are stacks. A visit overwrites `cuts` from the node's `end`, and `excluded`
/// from its `excluded_count`. Later siblings are visited first, so no waiting node reads that far.
#[derive(Clone, Debug)]
pub(super) struct Search {
    /// The words in a set: one, or a multiple of [`VECTOR_WORDS`].
    words: usize,
    /// The root and the family, and then the cuts that each node on the current path has kept.
    cuts: Vec<u64>,
    /// The excluded sets, after [`LANES`] empty ones. The empty ones exclude an empty cut, and let
    /// a scan from the end take whole chunks and ignore what remains at the start.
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
        let words = match family.words() {
            1 => 1,
            words => words.next_multiple_of(VECTOR_WORDS),
        };
        let push_padded = |sets: &mut Vec<u64>, set: &[u64]| {
            sets.extend_from_slice(set);
            sets.resize(sets.len() + words - set.len(), 0);
        };
        let mut cuts = Vec::new();
        push_padded(&mut cuts, &family.full_row());
        for set in family.rows() {
            push_padded(&mut cuts, set);
        }
        let mut excluded = vec![0; words * LANES];
        for set in outside.rows() {
            push_padded(&mut excluded, set);
        }
        // Along one path, each set of the family gives at most one excluded set.
        let excluded_count = LANES + outside.height();
        excluded.resize(words * (excluded_count + family.height() + 1), 0);

        let root = Node {
            place: 0,
            end: family.height() as u32 + 1,
            excluded_count: excluded_count as u32,
            is_shared: !share.is_all(),
        };
        let mut search = Self {
            words,
            cuts,
            excluded,
            waiting: Vec::new(),
            share,
        };
        search.push_children(root, root.is_shared, words);
        search
    }

    pub(super) fn is_done(&self) -> bool {
        self.waiting.is_empty()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.cuts[..])
            + size_of_val(&self.excluded[..])
            + size_of_val(&self.waiting[..])
    }

    /// Gives away every other waiting node, starting with the oldest, whose subtree is the largest.
    pub(super) fn split(&mut self) -> Option<Self> {
        if self.waiting.len() < 2 {
            return None;
        }
        let given = self.waiting.iter().copied().step_by(2).collect();
        self.waiting = self.waiting.iter().copied().skip(1).step_by(2).collect();
        Some(Self {
            waiting: given,
            ..self.clone()
        })
    }

    /// Visits up to `steps` nodes, and shows `found` those that belong to this search's shard.
    ///
    /// This and all that it calls are inlined, so that they are compiled anew for each choice of
    /// [instructions](super::instructions).
    #[inline(always)]
    pub(super) fn advance(&mut self, steps: usize, found: &mut impl FnMut(&[u64])) {
        // The commonest widths are passed as constants, so that their loops over words vanish.
        match self.words {
            1 => self.visit_nodes(steps, found, 1),
            VECTOR_WORDS => self.visit_nodes(steps, found, VECTOR_WORDS),
            words => self.visit_nodes(steps, found, words),
        }
    }

    #[inline(always)]
    fn visit_nodes(&mut self, steps: usize, found: &mut impl FnMut(&[u64]), words: usize) {
        for _ in 0..steps {
            let Some(node) = self.waiting.pop() else {
                return;
            };
            let set = &self.cuts[node.place as usize * words..][..words];
            let candidate_count = (node.end - node.place - 1) as usize;
            let is_owned = !node.is_shared || self.share.owns(set.iter().copied());
            let shares_children = node.is_shared && self.share.is_in_top(candidate_count);
            if is_owned {
                found(set);
            }
            if is_owned || shares_children {
                self.push_children(node, shares_children, words);
            }
        }
    }

    /// Puts the cuts of `node` after its candidates, and makes those that are children wait.
    #[inline(always)]
    fn push_children(&mut self, node: Node, is_shared: bool, words: usize) {
        let place = node.place as usize;
        let end = node.end as usize;
        let room = (end + (end - place)) * words;
        if self.cuts.len() < room {
            self.cuts.resize(room, 0);
        }
        let (known, free) = self.cuts.split_at_mut(end * words);
        let (set, candidates) = known[place * words..].split_at(words);

        // The children join the excluded sets as they are found, after the inherited ones.
        let inherited_count = node.excluded_count as usize;
        let mut excluded_count = inherited_count;
        let first_child = self.waiting.len();
        // A cut is kept by counting it. Otherwise the next one overwrites it.
        let mut kept = 0;
        for candidate in candidates.chunks_exact(words) {
            let cut = &mut free[kept * words..][..words];
            let is_smaller = intersect_into(cut, set, candidate);
            if !is_smaller {
                continue;
            }
            match last_superset(cut, &self.excluded[..excluded_count * words]) {
                None => {
                    self.waiting.push(Node {
                        place: (end + kept) as u32,
                        end: 0,
                        excluded_count: excluded_count as u32,
                        is_shared,
                    });
                    self.excluded[excluded_count * words..][..words].copy_from_slice(cut);
                    excluded_count += 1;
                    kept += 1;
                }
                // A cut within an inherited set is of no use to any descendant. A cut strictly
                // within a child is still a candidate for that child and for the earlier ones. A
                // cut that equals a child is dropped, since the child is already a candidate.
                Some(superset) => {
                    let is_within_child = superset >= inherited_count;
                    if is_within_child && self.excluded[superset * words..][..words] != *cut {
                        kept += 1;
                    }
                }
            }
        }
        // Only now is it known where the candidates of the children end.
        for child in &mut self.waiting[first_child..] {
            child.end = (end + kept) as u32;
        }
    }
}

/// Writes `set ∩ candidate` into `cut`, and returns whether that is smaller than `set`.
#[inline(always)]
fn intersect_into(cut: &mut [u64], set: &[u64], candidate: &[u64]) -> bool {
    let mut lost = 0;
    for ((cut, set), candidate) in cut.iter_mut().zip(set).zip(candidate) {
        *cut = set & candidate;
        lost |= set & !candidate;
    }
    lost != 0
}

/// The place of the last of `sets` that contains `set`. Each chunk is tested without a branch, so
/// that the compiler can use vector instructions.
#[inline(always)]
fn last_superset(set: &[u64], sets: &[u64]) -> Option<usize> {
    if let &[word] = set {
        return last_superset_of_word(word, sets);
    }
    let is_within = |(part, whole): (&[u64; VECTOR_WORDS], &[u64; VECTOR_WORDS])| {
        (0..VECTOR_WORDS).fold(0, |lost, at| lost | part[at] & !whole[at]) == 0
    };
    let (chunks, _) = set.as_chunks();
    sets.chunks_exact(set.len()).rposition(|other| {
        let (other_chunks, _) = other.as_chunks();
        chunks.iter().zip(other_chunks).all(is_within)
    })
}

#[inline(always)]
fn last_superset_of_word(set: u64, sets: &[u64]) -> Option<usize> {
    let (_padding, chunks) = sets.as_rchunks::<LANES>();
    let mut start = sets.len();
    for chunk in chunks.iter().rev() {
        start -= LANES;
        let mut hits = 0_u32;
        for (lane, other) in chunk.iter().enumerate() {
            hits |= u32::from(set & !other == 0) << lane;
        }
        if hits != 0 {
            return Some(start + hits.ilog2() as usize);
        }
    }
    None
}
