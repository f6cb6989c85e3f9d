//! A partition of the assignments to some bits, as a decision diagram with a leaf for each class.
//!
//! It is a multi-terminal binary decision diagram (Fujita, McGeer and Yang, 1997). It is ordered and
//! reduced: each path tests the variables in order, no node has equal branches, and no two nodes are
//! equal. Every operation describes its result by its decisions, and [`Diagram::build`] does the
//! rest.

use std::convert::Infallible;
use std::hash::Hash;

use dashu_int::UBig;
use hashbrown::{HashMap, HashSet};
use wfa_kernel::{ClassId, Lists, NONE, Palette};

/// One step of a function on bits, whose other steps are known by keys of the type `K`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Decision<K, V> {
    /// The value is known, whatever the remaining variables are.
    Leaf(V),
    /// The value depends on a variable. Both branches test only later variables.
    Test {
        /// The variable's place among [those of the alphabet](crate::Alphabet::variables).
        variable: usize,
        /// What follows if the variable is false.
        low: K,
        /// What follows if it is true.
        high: K,
    },
}

pub(super) type Node = Decision<usize, ClassId>;

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Diagram {
    variable_count: usize,
    /// A node comes after its branches, so the root is last.
    nodes: Vec<Node>,
    /// The nodes that branch to each node.
    parents: Lists<u32>,
    /// The node of each class.
    leaves: Vec<usize>,
    /// For each node but the root, the one before it on the path of its first letter.
    first_parents: Vec<u32>,
}

/// What remains to be done for a key.
enum Task<K> {
    Decide(K),
    /// Both branches are done, and wait on the stack of results.
    Combine(K, usize),
}

/// The reduced nodes of the function that `decide` describes, and the value of each leaf. The search
/// takes the low branch first, so the leaves are numbered in the order of their first letters.
fn reduced_nodes<K: Eq + Hash, V: Eq + Hash, E>(
    root: K,
    mut decide: impl FnMut(&K) -> Result<Decision<K, V>, E>,
) -> Result<(Vec<Node>, Vec<V>), E> {
    let mut nodes: Palette<Node> = Palette::default();
    let mut values: Palette<V, ClassId> = Palette::default();
    let mut known: HashMap<K, usize> = HashMap::new();
    let mut tasks = vec![Task::Decide(root)];
    let mut results = Vec::new();
    while let Some(task) = tasks.pop() {
        match task {
            Task::Decide(key) if known.contains_key(&key) => results.push(known[&key]),
            Task::Decide(key) => match decide(&key)? {
                Decision::Leaf(value) => {
                    let leaf = Node::Leaf(values.intern(value));
                    results.push(nodes.intern(leaf) as usize);
                }
                Decision::Test {
                    variable,
                    low,
                    high,
                } => {
                    tasks.push(Task::Combine(key, variable));
                    tasks.push(Task::Decide(high));
                    tasks.push(Task::Decide(low));
                }
            },
            Task::Combine(key, variable) => {
                let high = results.pop().expect("the high branch is done");
                let low = results.pop().expect("the low branch is done");
                let node = if low == high {
                    low
                } else {
                    nodes.intern(Node::Test {
                        variable,
                        low,
                        high,
                    }) as usize
                };
                known.insert(key, node);
                results.push(node);
            }
        }
    }
    Ok((nodes.into_values(), values.into_values()))
}

impl Diagram {
    /// The partition by the values of the function that `decide` describes, and each class's value.
    pub(super) fn try_build<K: Eq + Hash, V: Eq + Hash, E>(
        variable_count: usize,
        root: K,
        decide: impl FnMut(&K) -> Result<Decision<K, V>, E>,
    ) -> Result<(Self, Vec<V>), E> {
        let (nodes, values) = reduced_nodes(root, decide)?;
        let mut branches = Vec::new();
        let mut leaves = Vec::new();
        for (at, node) in nodes.iter().enumerate() {
            match *node {
                Node::Leaf(_) => leaves.push(at),
                Node::Test { low, high, .. } => {
                    branches.extend([(low as u32, at as u32), (high as u32, at as u32)]);
                }
            }
        }
        let diagram = Self {
            variable_count,
            parents: Lists::group(nodes.len(), branches.into_iter()),
            leaves,
            first_parents: first_parents(&nodes),
            nodes,
        };
        Ok((diagram, values))
    }

    /// [`try_build`](Self::try_build), for decisions that cannot fail.
    pub(super) fn build<K: Eq + Hash, V: Eq + Hash>(
        variable_count: usize,
        root: K,
        mut decide: impl FnMut(&K) -> Decision<K, V>,
    ) -> (Self, Vec<V>) {
        let Ok(built) =
            Self::try_build(variable_count, root, |key| Ok::<_, Infallible>(decide(key)));
        built
    }

    fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    /// The variable that a node tests. For a leaf it is the number of variables.
    fn level(&self, node: usize) -> usize {
        match self.nodes[node] {
            Node::Leaf(_) => self.variable_count,
            Node::Test { variable, .. } => variable,
        }
    }

    /// The class of the letter with these bits.
    pub(super) fn class_of(&self, bits: &[bool]) -> ClassId {
        let mut node = self.root();
        loop {
            match self.nodes[node] {
                Node::Leaf(class) => return class,
                Node::Test {
                    variable,
                    low,
                    high,
                } => node = if bits[variable] { high } else { low },
            }
        }
    }

    /// The bits of the first letter of a class.
    pub(super) fn first(&self, class: ClassId) -> Vec<bool> {
        let mut bits = vec![false; self.variable_count];
        let mut node = self.leaves[class];
        while node != self.root() {
            let parent = self.first_parents[node] as usize;
            if let Node::Test { variable, high, .. } = self.nodes[parent] {
                bits[variable] = node == high;
            }
            node = parent;
        }
        bits
    }

    /// The number of letters in each class.
    pub(super) fn sizes(&self) -> Vec<UBig> {
        // For each node, count the assignments to the variables before its own that lead to it.
        let mut counts = vec![UBig::ZERO; self.nodes.len()];
        counts[self.root()] = UBig::ONE << self.level(self.root());
        for node in (0..self.nodes.len()).rev() {
            if let Node::Test {
                variable,
                low,
                high,
            } = self.nodes[node]
            {
                let count = std::mem::take(&mut counts[node]);
                for branch in [low, high] {
                    let untested = self.level(branch) - variable - 1;
                    counts[branch] += &count << untested;
                }
            }
        }
        self.leaves
            .iter()
            .map(|&leaf| counts[leaf].clone())
            .collect()
    }

    /// The same decisions over `variable_count` variables, with each variable and each class
    /// renamed. The variables must keep their order.
    pub(super) fn renamed<V: Eq + Hash>(
        &self,
        variable_count: usize,
        new_variable: impl Fn(usize) -> usize,
        mut key: impl FnMut(ClassId) -> V,
    ) -> (Self, Vec<V>) {
        Self::build(variable_count, self.root(), |&node| {
            match self.nodes[node] {
                Node::Leaf(class) => Decision::Leaf(key(class)),
                Node::Test {
                    variable,
                    low,
                    high,
                } => Decision::Test {
                    variable: new_variable(variable),
                    low,
                    high,
                },
            }
        })
    }

    /// The coarsest partition that refines both, and the two classes that each of its own lies in.
    pub(super) fn product(&self, other: &Self) -> (Self, Vec<(ClassId, ClassId)>) {
        let roots = (self.root(), other.root());
        Self::build(self.variable_count, roots, |&(ours, theirs)| {
            if let (Node::Leaf(a), Node::Leaf(b)) = (self.nodes[ours], other.nodes[theirs]) {
                return Decision::Leaf((a, b));
            }
            let variable = self.level(ours).min(other.level(theirs));
            let [our_low, our_high] = branches(&self.nodes, ours, variable);
            let [their_low, their_high] = branches(&other.nodes, theirs, variable);
            Decision::Test {
                variable,
                low: (our_low, their_low),
                high: (our_high, their_high),
            }
        })
    }

    /// The reduced diagram that tells whether a letter is in one of `classes`. Its root is last.
    ///
    /// It visits only the nodes that lead to those classes, so a small class is cheap however many
    /// others there are.
    pub(super) fn indicator(&self, classes: &[ClassId]) -> Vec<Decision<usize, bool>> {
        let mut pending: Vec<usize> = classes.iter().map(|&class| self.leaves[class]).collect();
        let mut ancestors = HashSet::new();
        while let Some(node) = pending.pop() {
            if ancestors.insert(node) {
                pending.extend(
                    self.parents[node as u32]
                        .iter()
                        .map(|&parent| parent as usize),
                );
            }
        }
        let Ok((nodes, values)) = reduced_nodes::<_, _, Infallible>(self.root(), |&node| {
            Ok(match self.nodes[node] {
                _ if !ancestors.contains(&node) => Decision::Leaf(false),
                Node::Leaf(_) => Decision::Leaf(true),
                Node::Test {
                    variable,
                    low,
                    high,
                } => Decision::Test {
                    variable,
                    low,
                    high,
                },
            })
        });
        let with_value = |node: Node| match node {
            Node::Leaf(leaf) => Decision::Leaf(values[leaf]),
            Node::Test {
                variable,
                low,
                high,
            } => Decision::Test {
                variable,
                low,
                high,
            },
        };
        nodes.into_iter().map(with_value).collect()
    }

    /// The bits of each letter of a class, in order.
    pub(super) fn members(
        &self,
        class: ClassId,
    ) -> impl Iterator<Item = Vec<bool>> + Clone + use<> {
        let nodes = self.indicator(&[class]);
        let variable_count = self.variable_count;
        // Each entry is the start of a letter, and the node that it leads to.
        let mut pending = vec![(Vec::new(), nodes.len() - 1)];
        std::iter::from_fn(move || {
            loop {
                let (bits, node) = pending.pop()?;
                if nodes[node] == Decision::Leaf(false) {
                    continue;
                }
                if bits.len() == variable_count {
                    return Some(bits);
                }
                let [low, high] = branches(&nodes, node, bits.len());
                pending.push(([&bits[..], &[true]].concat(), high));
                pending.push(([&bits[..], &[false]].concat(), low));
            }
        })
    }
}

/// Where `node` leads if `variable` is false, and if it is true. No earlier variable may remain.
fn branches<V>(nodes: &[Decision<usize, V>], node: usize, variable: usize) -> [usize; 2] {
    match nodes[node] {
        Decision::Test {
            variable: tested,
            low,
            high,
        } if tested == variable => [low, high],
        _ => [node, node],
    }
}

/// For each node, the parent from which a search that takes low branches first comes to it.
fn first_parents(nodes: &[Node]) -> Vec<u32> {
    let root = nodes.len() - 1;
    let mut parents = vec![NONE; nodes.len()];
    let mut pending = vec![(root, root)];
    while let Some((node, parent)) = pending.pop() {
        if parents[node] != NONE {
            continue;
        }
        parents[node] = parent as u32;
        if let Node::Test { low, high, .. } = nodes[node] {
            pending.push((high, node));
            pending.push((low, node));
        }
    }
    parents
}
