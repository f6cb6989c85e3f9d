//! Walks the tree of [`Node`]s depth first, and so meets each concept once, with no record of those
//! seen.
//!
//! The stack has a frame for each ancestor that has a child left to visit. The child that raises
//! the same column again is visited last, when its parent's frame is gone, so the stack does not
//! grow with the chain's length.

use std::ops::Range;
use std::sync::Arc;

use super::block::Block;
use super::matrix::{Entry, Matrix};
use super::node::{Expander, Node, Subtree};
use crate::concepts::parallel::Resumable;
use crate::concepts::shard::Share;
use crate::{Meter, Stopped, pack};

/// A node, with those of its children that this search has yet to visit.
#[derive(Clone, Debug)]
struct Frame {
    node: Arc<Node>,
    waiting: Range<u32>,
    /// Whether every shard comes to these children.
    shared: bool,
}

/// The state of a search, which can pause and be split.
#[derive(Debug)]
pub(super) struct Search<'a> {
    expander: Expander<'a>,
    /// The extent of the least concept, which is not reported.
    least: &'a [Entry],
    share: Share,
    stack: Vec<Frame>,
    /// The subtree that is being searched as bits. It is finished before the stack is touched
    /// again.
    block: Option<Block>,
    /// The memory of the nodes on the stack.
    bytes: usize,
}

impl<'a> Search<'a> {
    /// A search for the concepts other than the greatest and the `least`.
    pub(super) fn new(
        matrix: &'a Matrix,
        least: &'a [Entry],
        share: Share,
        meter: &mut Meter,
    ) -> Result<Self, Stopped> {
        let mut search = Self::idle(matrix, least, share);
        let root = search.expander.root(meter)?;
        search.enter(root, !share.is_all());
        Ok(search)
    }

    fn idle(matrix: &'a Matrix, least: &'a [Entry], share: Share) -> Self {
        Self {
            expander: Expander::new(matrix),
            least,
            share,
            stack: Vec::new(),
            block: None,
            bytes: 0,
        }
    }

    /// Visits the last waiting child of a frame that has been taken off the stack.
    fn visit_child(
        &mut self,
        mut frame: Frame,
        meter: &mut Meter,
        found: &mut impl FnMut(&[Entry]),
    ) -> Result<(), Stopped> {
        self.bytes -= frame.node.bytes();
        frame.waiting.end -= 1;
        if !frame.waiting.is_empty() {
            self.push(frame.clone());
        }
        let child = frame.waiting.end;
        let extent = &frame.node.children[child];
        if !frame.shared {
            found(extent);
            match self.expander.subtree(&frame.node, child, meter)? {
                Subtree::Sparse(node) => self.enter(node, false),
                Subtree::Dense(block) => self.block = Some(block),
            }
            return Ok(());
        }
        let node = self.expander.child(&frame.node, child, meter)?;
        let shared = self.share.is_in_top(node.children.len());
        let owned = self
            .share
            .owns(extent.iter().map(|row| pack(row.index, row.rank.0)));
        if owned {
            found(extent);
        }
        if owned || shared {
            self.enter(node, shared);
        }
        Ok(())
    }

    fn enter(&mut self, node: Node, shared: bool) {
        let waiting = 0..node.children.len() as u32;
        if !waiting.is_empty() {
            self.push(Frame {
                node: Arc::new(node),
                waiting,
                shared,
            });
        }
    }

    fn push(&mut self, frame: Frame) {
        debug_assert!(!frame.waiting.is_empty());
        self.bytes += frame.node.bytes();
        self.stack.push(frame);
    }
}

impl Resumable for Search<'_> {
    type Concept = [Entry];

    fn is_done(&self) -> bool {
        self.stack.is_empty() && self.block.is_none()
    }

    fn resume(
        &mut self,
        steps: usize,
        meter: &mut Meter,
        found: &mut impl FnMut(&[Entry]),
    ) -> Result<(), Stopped> {
        let least = self.least;
        let mut report = |extent: &[Entry]| {
            if extent != least {
                found(extent);
            }
        };
        for _ in 0..steps {
            if let Some(block) = &mut self.block {
                block.step(&mut report);
                self.block.take_if(|block| block.is_done());
            } else if let Some(frame) = self.stack.pop() {
                self.visit_child(frame, meter, &mut report)?;
            } else {
                break;
            }
            meter.check(0, self.bytes + self.block.as_ref().map_or(0, Block::bytes))?;
        }
        Ok(())
    }

    /// Gives away half of the children nearest to the root, whose subtrees are the largest.
    fn split(&mut self) -> Option<Self> {
        let mut other = Self::idle(self.expander.matrix, self.least, self.share);
        if let Some(frame) = self.stack.iter_mut().find(|frame| frame.waiting.len() > 1) {
            let middle = frame.waiting.start.midpoint(frame.waiting.end);
            other.push(Frame {
                waiting: frame.waiting.start..middle,
                ..frame.clone()
            });
            frame.waiting.start = middle;
        } else {
            other.block = Some(self.block.as_mut()?.split()?);
        }
        Some(other)
    }
}
