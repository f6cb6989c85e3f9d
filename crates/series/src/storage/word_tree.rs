use super::NONE;

/// Words that share their beginnings. Each node but the root stands for its parent's word and one
/// more letter.
///
/// A search that notes here how it reached each result holds all its words in linear space, however
/// long they are. A node comes after its parent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WordTree {
    /// The parent and the last letter of each node.
    nodes: Vec<(u32, u32)>,
}

impl Default for WordTree {
    fn default() -> Self {
        Self {
            nodes: vec![(NONE, NONE)],
        }
    }
}

impl WordTree {
    /// The node of the empty word.
    pub const ROOT: u32 = 0;

    /// Adds the word of `parent` followed by `letter`, and returns its node.
    pub fn push(&mut self, parent: u32, letter: u32) -> u32 {
        debug_assert!(
            (parent as usize) < self.nodes.len(),
            "a node comes after its parent"
        );
        self.nodes.push((parent, letter));
        self.nodes.len() as u32 - 1
    }

    /// The number of nodes, with the root.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The parent and the last letter of a node other than the root.
    pub fn last_step(&self, node: u32) -> Option<(u32, u32)> {
        (node != Self::ROOT).then(|| self.nodes[node as usize])
    }

    /// The parent and the last letter of each node after the root, in order.
    pub fn steps(&self) -> &[(u32, u32)] {
        &self.nodes[1..]
    }

    /// The letters of a node's word, from the last to the first.
    pub fn letters_backwards(&self, node: u32) -> impl Iterator<Item = u32> {
        let steps =
            std::iter::successors(self.last_step(node), |&(parent, _)| self.last_step(parent));
        steps.map(|(_, letter)| letter)
    }

    /// The word of a node.
    pub fn word(&self, node: u32) -> Vec<u32> {
        let mut word: Vec<u32> = self.letters_backwards(node).collect();
        word.reverse();
        word
    }
}
