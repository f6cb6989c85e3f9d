//! A list of words, held as a tree over named letters.

use std::borrow::Cow;

use hashbrown::HashMap;
use wfa_kernel::{NONE, Palette, WordTree};

/// Which end of its words a tree grows from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Affix {
    /// From their beginnings.
    Prefix,
    /// From their ends.
    Suffix,
}

/// Nodes and letters are numbered in the order in which the list first uses them, and no word has
/// two nodes. So equal lists have equal trees.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct WordList {
    affix: Affix,
    pub(crate) tree: WordTree<u32>,
    /// The name of each letter of the tree.
    pub(crate) letters: Vec<String>,
    /// The node of each word.
    pub(crate) nodes: Vec<u32>,
}

impl WordList {
    /// The words of some `nodes` of a tree, in time that follows the tree and not their lengths.
    pub(super) fn from_tree<'a, L: Copy>(
        affix: Affix,
        tree: &WordTree<L>,
        nodes: impl IntoIterator<Item = u32>,
        name: impl Fn(L) -> Cow<'a, str>,
    ) -> Self {
        let mut builder = WordListBuilder::new(affix);
        let mut copies = vec![NONE; tree.node_count()];
        copies[WordTree::ROOT as usize] = WordTree::ROOT;
        for node in nodes {
            // The ancestors that have no copy yet are found upwards, and then copied downwards.
            let mut missing = Vec::new();
            let mut ancestor = node;
            while copies[ancestor as usize] == NONE
                && let Some((parent, letter)) = tree.last_step(ancestor)
            {
                missing.push((ancestor, parent, letter));
                ancestor = parent;
            }
            for (child, parent, letter) in missing.into_iter().rev() {
                copies[child as usize] = builder.child(copies[parent as usize], &name(letter));
            }
            builder.nodes.push(copies[node as usize]);
        }
        builder.build()
    }

    /// The letters of all its words together.
    pub(super) fn total_length(&self) -> usize {
        let mut lengths = vec![0];
        for &(parent, _) in self.tree.steps() {
            lengths.push(lengths[parent as usize] + 1);
        }
        self.nodes.iter().map(|&node| lengths[node as usize]).sum()
    }

    /// The names of the letters of a node's word, from the first to the last.
    pub(super) fn spelled(&self, node: u32) -> Vec<&str> {
        let name = |letter: u32| self.letters[letter as usize].as_str();
        let mut names: Vec<&str> = self.tree.letters_backwards(node).map(name).collect();
        if self.affix == Affix::Prefix {
            names.reverse();
        }
        names
    }
}

pub(super) struct WordListBuilder {
    affix: Affix,
    tree: WordTree<u32>,
    letters: Palette<String>,
    nodes: Vec<u32>,
    children: HashMap<(u32, u32), u32>,
}

impl WordListBuilder {
    pub(super) fn new(affix: Affix) -> Self {
        Self {
            affix,
            tree: WordTree::default(),
            letters: Palette::default(),
            nodes: Vec::new(),
            children: HashMap::new(),
        }
    }

    /// Adds a word that is spelled from its first letter to its last.
    pub(super) fn push(&mut self, mut names: Vec<&str>) {
        if self.affix == Affix::Suffix {
            names.reverse();
        }
        let mut node = WordTree::ROOT;
        for name in names {
            node = self.child(node, name);
        }
        self.nodes.push(node);
    }

    /// The node of the word of `parent` with one more letter. It is added if it is new.
    fn child(&mut self, parent: u32, name: &str) -> u32 {
        let letter = self.letters.intern(name.to_owned());
        *self
            .children
            .entry((parent, letter))
            .or_insert_with(|| self.tree.push(parent, letter))
    }

    pub(super) fn build(self) -> WordList {
        WordList {
            affix: self.affix,
            tree: self.tree,
            letters: self.letters.into_values(),
            nodes: self.nodes,
        }
    }
}
