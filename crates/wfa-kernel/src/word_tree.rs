//! The words of a search, as a tree.

use crate::{ClassId, NONE};

/// Words that share their beginnings. Each node but the root stands for its parent's word and one
/// more letter, of type `L`.
///
/// A search that notes here how it reached each result holds all its words in linear space, however
/// long they are. Nodes are numbered as they are added, so a node comes after its parent.
///
/// ```
/// # use wfa_kernel::WordTree;
/// let mut words = WordTree::default();
/// let a = words.push(WordTree::ROOT, 'a');
/// let ab = words.push(a, 'b');
/// assert_eq!(words.word(ab), ['a', 'b']);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WordTree<L = ClassId> {
    /// The parent and the last letter of each node after the root.
    steps: Vec<(u32, L)>,
}

impl<L> Default for WordTree<L> {
    fn default() -> Self {
        Self { steps: Vec::new() }
    }
}

impl WordTree {
    /// The node of the empty word, whatever the type of the letters.
    pub const ROOT: u32 = 0;
}

impl<L: Copy> WordTree<L> {
    /// Adds the word of `parent` followed by `letter`, and returns its node.
    pub fn push(&mut self, parent: u32, letter: L) -> u32 {
        debug_assert!(
            (parent as usize) < self.node_count(),
            "a node comes after its parent"
        );
        debug_assert!(
            self.node_count() < NONE as usize,
            "a node's number has 32 bits"
        );
        self.steps.push((parent, letter));
        self.steps.len() as u32
    }

    /// The number of nodes, with the root.
    pub fn node_count(&self) -> usize {
        self.steps.len() + 1
    }

    /// The parent and the last letter of a node other than the root.
    pub fn last_step(&self, node: u32) -> Option<(u32, L)> {
        let place = node.checked_sub(1)?;
        Some(self.steps[place as usize])
    }

    /// The parent and the last letter of each node after the root, in order.
    pub fn steps(&self) -> &[(u32, L)] {
        &self.steps
    }

    /// The letters of a node's word, from the last to the first.
    pub fn letters_backwards(&self, node: u32) -> impl Iterator<Item = L> {
        let steps =
            std::iter::successors(self.last_step(node), |&(parent, _)| self.last_step(parent));
        steps.map(|(_, letter)| letter)
    }

    /// The word of a node.
    pub fn word(&self, node: u32) -> Vec<L> {
        let mut word: Vec<L> = self.letters_backwards(node).collect();
        word.reverse();
        word
    }

    /// The same tree with other letters.
    pub fn map<M>(&self, mut map: impl FnMut(L) -> M) -> WordTree<M> {
        let steps = self
            .steps
            .iter()
            .map(|&(parent, letter)| (parent, map(letter)));
        WordTree {
            steps: steps.collect(),
        }
    }
}
