//! Classes of letters.

use std::hash::Hash;
use std::sync::Arc;

use wfa_kernel::{ClassId, Lists, Palette};

use crate::{Alphabet, Letter};

/// A partition of an alphabet into letters that behave alike. Cloning is cheap.
///
/// Classes are numbered in the order of their first letters, so a breadth-first search by classes
/// meets states in the same order as one by letters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Classes(Arc<Partition>);

#[derive(Debug, PartialEq, Eq)]
struct Partition {
    alphabet: Alphabet,
    class_of: Vec<ClassId>,
    members: Lists<u32, ClassId>,
}

impl Classes {
    /// Each letter in a class of its own, numbered as the letter is.
    pub fn discrete(alphabet: Alphabet) -> Self {
        let count = alphabet.len();
        Self::numbered(alphabet, ClassId::up_to(count).collect(), count)
    }

    /// Letters with equal keys in one class.
    pub fn by_key<K: Eq + Hash>(alphabet: Alphabet, mut key: impl FnMut(Letter) -> K) -> Self {
        let mut keys = Palette::default();
        let class_of = alphabet
            .letters()
            .map(|letter| keys.intern(key(letter)))
            .collect();
        Self::numbered(alphabet, class_of, keys.values().len())
    }

    fn numbered(alphabet: Alphabet, class_of: Vec<ClassId>, count: usize) -> Self {
        let members = Lists::group(count, class_of.iter().copied().zip(0..));
        Self(Arc::new(Partition {
            alphabet,
            class_of,
            members,
        }))
    }

    /// The alphabet.
    pub fn alphabet(&self) -> &Alphabet {
        &self.0.alphabet
    }

    /// The number of classes.
    pub fn len(&self) -> usize {
        self.0.members.len()
    }

    /// Whether the alphabet is empty.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The classes, in order.
    pub fn ids(
        &self,
    ) -> impl DoubleEndedIterator<Item = ClassId> + ExactSizeIterator + Clone + use<> {
        ClassId::up_to(self.len())
    }

    /// The class of a letter of the alphabet.
    #[inline]
    pub fn class_of(&self, letter: Letter) -> ClassId {
        self.0.class_of[letter.index()]
    }

    /// The letters of a class, in order.
    #[inline]
    pub fn letters(&self, class: ClassId) -> impl ExactSizeIterator<Item = Letter> + Clone {
        self.0.members[class]
            .iter()
            .map(|&place| self.alphabet().at(place))
    }

    /// The first letter of a class.
    #[inline]
    pub fn first(&self, class: ClassId) -> Letter {
        self.alphabet().at(self.0.members[class][0])
    }

    /// The word with the first letter of each class.
    pub fn word(&self, classes: &[ClassId]) -> Vec<Letter> {
        classes.iter().map(|&class| self.first(class)).collect()
    }
}
