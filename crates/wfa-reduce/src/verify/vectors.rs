//! The vectors of an automaton after the words of a certificate.
//!
//! The words form a tree, so each vector is one step from that of its parent. Letters are looked up
//! by name, since a certificate comes from outside.

use semiring_core::Semiring;
use series::storage::Vector;
use series::{Error, Wfa};
use wfa_kernel::{ClassId, Meter, StateId};

use crate::certificate::WordList;

/// For each node of a tree, the weight with which its word leads to each state.
pub(super) struct Vectors<'a, E> {
    words: &'a WordList,
    /// A word with a letter that the automaton lacks has the number of that letter instead.
    vectors: Vec<Result<Vector<E>, u32>>,
    pub(super) bytes: usize,
}

impl<'a, E: Clone> Vectors<'a, E> {
    /// Takes one step for each node, so what words share is read once.
    pub(super) fn new<S: Semiring<Elem = E>>(
        automaton: &Wfa<S>,
        words: &'a WordList,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let class_of = |name: &String| {
            let letter = automaton.alphabet().letter_for(name)?;
            Some(automaton.classes().class_of(letter))
        };
        let classes: Vec<Option<ClassId>> = words.letters.iter().map(class_of).collect();
        let mut vectors = vec![Ok(automaton.initial().to_vec())];
        let mut bytes = 0;
        for &(parent, letter) in words.tree.steps() {
            let next = match (&vectors[parent as usize], classes[letter as usize]) {
                (Ok(vector), Some(class)) => {
                    let mut next = automaton.step(vector, class);
                    next.shrink_to_fit();
                    bytes += size_of_val(&next[..]);
                    Ok(next)
                }
                (Ok(_), None) => Err(letter),
                (Err(unknown), _) => Err(*unknown),
            };
            vectors.push(next);
            meter.check(0, bytes)?;
        }
        Ok(Self {
            words,
            vectors,
            bytes,
        })
    }

    /// The vector of a word of the list, or the name of a letter in it that the automaton lacks.
    pub(super) fn get(&self, word: usize) -> Result<&[(StateId, E)], &str> {
        match &self.vectors[self.words.nodes[word] as usize] {
            Ok(vector) => Ok(vector),
            Err(letter) => Err(&self.words.letters[*letter as usize]),
        }
    }
}

/// The scalar product, in time that depends mostly on the shorter vector. The semiring must be
/// commutative.
pub(super) fn product<S: Semiring>(
    semiring: &S,
    a: &[(StateId, S::Elem)],
    b: &[(StateId, S::Elem)],
) -> S::Elem {
    let [short, long] = if a.len() <= b.len() { [a, b] } else { [b, a] };
    semiring.sum(short.iter().filter_map(|(state, weight)| {
        let at = long.binary_search_by_key(state, |&(other, _)| other).ok()?;
        let (_, other_weight) = &long[at];
        Some(semiring.mul(weight, other_weight))
    }))
}
