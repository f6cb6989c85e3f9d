//! One concept of a sparse table, with its children in the tree of Close-by-One.
//!
//! The method is Kuznetsov's Close-by-One, with the occurrence deliver and the conditional tables
//! of LCM (Uno, Kiyomi and Arimura), carried over from bits to a chain of weights. A concept is a
//! pair of an *extent*, which weighs the rows, and an *intent*, which weighs the columns. Each is
//! the residual of the table by the other.
//!
//! A *candidate* comes from a concept by raising the intent in one column to the next shift. It is
//! a child of that concept if its own intent has risen in no earlier column. A child raises only
//! the column that led to it, or later ones. So every concept whose extent is not zero has just one
//! path from the greatest: the one that always raises the first column in which the two intents
//! differ.
//!
//! The rarest columns come first. The many columns with a cell or two are thus passed at the root,
//! and deeper concepts read only the short ends of their rows.

use itertools::Itertools;

use super::block::Block;
use super::chain::Rank;
use super::matrix::{Entry, Matrix, before, rank_in, shortest, signature};
use crate::bits::{BitMatrix, BitRow};
use crate::{Lists, Meter, Stopped};

/// The most rows in a [`Block`]. With more, a set takes over 16 words, while most columns have only
/// a few cells.
const MOST_BLOCK_ROWS: usize = 1024;

/// A concept, with what its children need of it.
#[derive(Debug)]
pub(super) struct Node {
    extent: Vec<Entry>,
    intent: Vec<Entry>,
    /// The column that each child raises, in ascending order.
    raised: Vec<u32>,
    /// The extent of each child.
    pub(super) children: Lists<Entry>,
    /// The conditional table: for each row of the extent, its cells in the columns that can rise
    /// further down.
    rows: Lists<Entry>,
}

impl Node {
    pub(super) fn bytes(&self) -> usize {
        let vectors = size_of_val(&self.extent[..]) + size_of_val(&self.intent[..]);
        vectors + size_of_val(&self.raised[..]) + self.children.bytes() + self.rows.bytes()
    }
}

/// The descendants of a concept.
pub(super) enum Subtree {
    Sparse(Node),
    Dense(Block),
}

/// A cell in one of the rows of an extent.
#[derive(Clone, Copy, Debug)]
struct Occurrence {
    /// The place of the row among the entries of the extent.
    place: u32,
    cell: Rank,
}

/// The outcome of the test of a candidate.
enum Verdict {
    /// Its intent has risen in no earlier column.
    Child,
    /// Its intent has risen in earlier columns, but a descendant of its parent may have raised
    /// those already.
    NotHere,
    /// Its intent has risen in a column that no descendant of its parent changes, so it fails under
    /// them all.
    Never,
}

/// Makes the nodes of one table, and keeps its scratch memory from one to the next.
#[derive(Debug)]
pub(super) struct Expander<'a> {
    pub(super) matrix: &'a Matrix,
    /// The occurrences of each column. Only the `delivered` columns have any.
    buckets: Vec<Vec<Occurrence>>,
    delivered: Vec<u32>,
}

impl<'a> Expander<'a> {
    pub(super) fn new(matrix: &'a Matrix) -> Self {
        Self {
            matrix,
            buckets: vec![Vec::new(); matrix.columns.len()],
            delivered: Vec::new(),
        }
    }

    /// The greatest concept.
    pub(super) fn root(&mut self, meter: &mut Meter) -> Result<Node, Stopped> {
        let rows = &self.matrix.rows;
        let extent = (0..rows.len() as u32)
            .map(|index| Entry {
                index,
                rank: Rank::TOP,
            })
            .collect_vec();
        self.deliver(rows.iter(), 0);
        self.expand(&extent, 0, &[], meter)
    }

    /// One of the children of `parent`.
    pub(super) fn child(
        &mut self,
        parent: &Node,
        child: u32,
        meter: &mut Meter,
    ) -> Result<Node, Stopped> {
        let raised = self.deliver_child(parent, child);
        self.expand(&parent.children[child], raised, &parent.intent, meter)
    }

    /// One of the children of `parent`, in the form in which its descendants are likely to be found
    /// sooner.
    pub(super) fn subtree(
        &mut self,
        parent: &Node,
        child: u32,
        meter: &mut Meter,
    ) -> Result<Subtree, Stopped> {
        let extent = &parent.children[child];
        let raised = self.deliver_child(parent, child);
        if !self.are_bits_worthwhile(extent) {
            return self
                .expand(extent, raised, &parent.intent, meter)
                .map(Subtree::Sparse);
        }
        let later = self.delivered_sets(extent.len());
        let rows = &self.matrix.rows;
        self.deliver(extent.iter().map(|row| before(&rows[row.index], raised)), 0);
        let earlier = self.delivered_sets(extent.len());
        Block::new(extent, &later, &earlier, meter).map(Subtree::Dense)
    }

    /// Delivers the rows of a child, and returns the column that it raises.
    fn deliver_child(&mut self, parent: &Node, child: u32) -> u32 {
        let raised = parent.raised[child as usize];
        let place_in_parent = |row: &Entry| {
            parent
                .extent
                .partition_point(|other| other.index < row.index)
        };
        let rows = parent.children[child]
            .iter()
            .map(|row| &parent.rows[place_in_parent(row) as u32]);
        self.deliver(rows, raised);
        raised
    }

    /// Whether the delivered `extent` should become a [`Block`].
    fn are_bits_worthwhile(&self, extent: &[Entry]) -> bool {
        if self.matrix.chain.len() > 1 || extent.len() > MOST_BLOCK_ROWS {
            return false;
        }
        // A block reads its rows whole, once. The sparse search reads only the occurrences, but it
        // does so again under each child, and there can be a child for each column.
        let cells: usize = extent
            .iter()
            .map(|row| self.matrix.rows[row.index].len())
            .sum();
        let occurrences: usize = self
            .delivered
            .iter()
            .map(|&column| self.buckets[column as usize].len())
            .sum();
        cells <= occurrences.saturating_mul(self.delivered.len())
    }

    /// The sets of rows that the delivered columns have, except the set of all `height` rows.
    fn delivered_sets(&self, height: usize) -> BitMatrix {
        let mut sets = BitMatrix::new(height);
        let mut set = vec![0; sets.words()];
        // Most columns have just one of the rows, and one copy of each such set is enough.
        let mut was_alone = vec![false; height];
        for &column in &self.delivered {
            let bucket = &self.buckets[column as usize];
            if let [only] = bucket[..] {
                if was_alone[only.place as usize] {
                    continue;
                }
                was_alone[only.place as usize] = true;
            }
            if bucket.len() < height {
                set.fill(0);
                for at in bucket {
                    set.put(at.place as usize);
                }
                sets.push(&set);
            }
        }
        sets
    }

    /// Sorts the cells of `rows` into the buckets of their columns, from the column `first` on.
    fn deliver<'r>(&mut self, rows: impl Iterator<Item = &'r [Entry]>, first: u32) {
        for column in self.delivered.drain(..) {
            self.buckets[column as usize].clear();
        }
        for (row, place) in rows.zip(0..) {
            for cell in row.iter().rev().take_while(|cell| cell.index >= first) {
                let bucket = &mut self.buckets[cell.index as usize];
                if bucket.is_empty() {
                    self.delivered.push(cell.index);
                }
                bucket.push(Occurrence {
                    place,
                    cell: cell.rank,
                });
            }
        }
    }

    /// The node of `extent`, whose rows have been delivered from the column `first` on.
    fn expand(
        &mut self,
        extent: &[Entry],
        first: u32,
        parent_intent: &[Entry],
        meter: &mut Meter,
    ) -> Result<Node, Stopped> {
        self.delivered.sort_unstable();
        let chain = &self.matrix.chain;
        let intent = self.intent(extent, parent_intent);
        let mut raised = Vec::new();
        let mut children = Lists::default();
        let mut kept = Vec::new();
        let mut candidate = Vec::new();
        for &column in &self.delivered {
            meter.tick()?;
            let Some(next) = chain.raised(rank_in(&intent, column)) else {
                continue;
            };
            candidate.clear();
            candidate.extend(self.buckets[column as usize].iter().map(|at| {
                let row = extent[at.place as usize];
                Entry {
                    index: row.index,
                    rank: row.rank.max(chain.implies(next, at.cell)),
                }
            }));
            match self.judge(&candidate, &intent, first, column) {
                Verdict::Child => {
                    raised.push(column);
                    children.push_list(candidate.iter().copied());
                }
                Verdict::NotHere => {}
                Verdict::Never => continue,
            }
            // No descendant reads the columns before that of the first child.
            if !raised.is_empty() {
                kept.push(column);
            }
        }
        let cells = kept.iter().flat_map(|&index| {
            self.buckets[index as usize].iter().map(move |at| {
                (
                    at.place,
                    Entry {
                        index,
                        rank: at.cell,
                    },
                )
            })
        });
        let rows = Lists::group(extent.len(), cells);
        Ok(Node {
            extent: extent.to_vec(),
            intent,
            raised,
            children,
            rows,
        })
    }

    /// The intent of a child, which differs from its parent's only in delivered columns.
    fn intent(&self, extent: &[Entry], parent_intent: &[Entry]) -> Vec<Entry> {
        let allowed = |at: &Occurrence| {
            self.matrix
                .chain
                .implies(extent[at.place as usize].rank, at.cell)
        };
        let common = self.delivered.iter().filter_map(|&index| {
            let bucket = &self.buckets[index as usize];
            if bucket.len() < extent.len() {
                return None;
            }
            Some(Entry {
                index,
                rank: bucket.iter().map(allowed).max()?,
            })
        });
        let both = common.merge_join_by(parent_intent.iter().copied(), |new, old| {
            new.index.cmp(&old.index)
        });
        both.map(|entries| entries.reduce(|new, _| new)).collect()
    }

    /// Tests the `candidate` that raises `column`, under a parent with this `intent` that raised
    /// `first`.
    fn judge(&self, candidate: &[Entry], intent: &[Entry], first: u32, column: u32) -> Verdict {
        let Matrix {
            chain,
            rows,
            columns,
            signatures,
            ..
        } = self.matrix;
        let possible = candidate.iter().fold(u64::MAX, |common, row| {
            common & signatures[row.index as usize]
        });
        let has_risen = |cell: &Entry| {
            let rank_for =
                |row: &Entry| chain.implies(row.rank, self.matrix.cell(row.index, cell.index));
            // The signatures rule out most columns without a look at their cells.
            if possible & signature(cell.index) == 0 {
                return false;
            }
            let old = rank_in(intent, cell.index);
            old != Rank::TOP && candidate.iter().rev().all(|row| rank_for(row) < old)
        };
        let is_long_enough = |cell: &&Entry| columns[cell.index].len() >= candidate.len();
        // The longer columns are the likelier to be common to all rows, so they are tried first.
        let any_has_risen =
            |cells: &[Entry]| cells.iter().rev().take_while(is_long_enough).any(has_risen);

        let earlier = before(shortest(rows, candidate), column);
        let (fixed, open) = earlier.split_at(before(earlier, first).len());
        if any_has_risen(fixed) {
            Verdict::Never
        } else if any_has_risen(open) {
            Verdict::NotHere
        } else {
            Verdict::Child
        }
    }
}
