//! One number for a class and a weight together, so that weighted transitions can be compared as
//! unweighted ones are.

use wfa_kernel::{ClassId, Code, Edge, NONE, Palette, pack, unpack};

/// The way back from each label to its class and its weight.
pub(super) enum Labels {
    /// The label is `class · n + i` for weight `i` of these `n`, which takes no hashing.
    Grid(Vec<Code>),
    /// Where a grid would have more labels than there are edges, the pairs are numbered as they
    /// come.
    Listed(Palette<u64, ClassId>),
}

impl Labels {
    /// Replaces the class of each edge with its label. There are so many `classes` and `codes`.
    pub(super) fn put_on(
        edges: &mut [Edge],
        weights: &[Code],
        classes: usize,
        codes: usize,
    ) -> Self {
        let mut places = vec![NONE; codes];
        let mut used = Vec::new();
        for &weight in weights {
            if places[weight] == NONE {
                places[weight] = used.len() as u32;
                used.push(weight);
            }
        }
        if classes.saturating_mul(used.len()) <= edges.len() {
            for (edge, &weight) in edges.iter_mut().zip(weights) {
                edge.class =
                    ClassId::new(edge.class.index() * used.len() + places[weight] as usize);
            }
            return Self::Grid(used);
        }
        let mut pairs = Palette::default();
        for (edge, &weight) in edges.iter_mut().zip(weights) {
            edge.class = pairs.intern(pack(edge.class, weight));
        }
        Self::Listed(pairs)
    }

    #[inline]
    pub(super) fn class_and_weight(&self, label: ClassId) -> (ClassId, Code) {
        match self {
            Self::Grid(weights) => {
                let (label, width) = (u32::from(label), weights.len() as u32);
                ((label / width).into(), weights[(label % width) as usize])
            }
            Self::Listed(pairs) => unpack(pairs[label]),
        }
    }
}
