//! A hash table that numbers values of any type.

use std::hash::{BuildHasher, Hash};
use std::ops::Index;

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};

use crate::Id;

/// The table takes 5 bytes a slot, and is about half full on average.
const TABLE_BYTES_PER_VALUE: usize = 10;

/// Numbers distinct values in the order in which they first come.
///
/// ```
/// # use wfa_kernel::Palette;
/// let mut names: Palette<&str> = Palette::default();
/// assert_eq!(["b", "a", "b"].map(|name| names.intern(name)), [0, 1, 0]);
/// assert_eq!(names[1], "a");
/// ```
#[derive(Clone, Debug)]
pub struct Palette<E, I = u32> {
    values: Vec<E>,
    numbers: HashTable<I>,
    hasher: DefaultHashBuilder,
}

impl<E, I> Default for Palette<E, I> {
    fn default() -> Self {
        Self {
            values: Vec::new(),
            numbers: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
        }
    }
}

impl<E: Eq + Hash, I: Id> Palette<E, I> {
    /// The number of `value`, which is the old count of [`values`](Self::values) if it is new.
    #[inline]
    pub fn intern(&mut self, value: E) -> I {
        let Self {
            values,
            numbers,
            hasher,
        } = self;
        let is_value = |number: &I| values[number.to_index()] == value;
        let rehash = |number: &I| hasher.hash_one(&values[number.to_index()]);
        match numbers.entry(hasher.hash_one(&value), is_value, rehash) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(slot) => {
                let number = I::from_index(values.len());
                slot.insert(number);
                values.push(value);
                number
            }
        }
    }

    /// The number of `value`, if it has one.
    pub fn get(&self, value: &E) -> Option<I> {
        let hash = self.hasher.hash_one(value);
        self.numbers
            .find(hash, |&number| self[number] == *value)
            .copied()
    }

    /// The values, by number.
    pub fn values(&self) -> &[E] {
        &self.values
    }

    /// The values, by number.
    pub fn into_values(self) -> Vec<E> {
        self.values
    }

    /// The memory in use, without what the values hold on the heap.
    pub fn bytes(&self) -> usize {
        self.values.len() * (size_of::<E>() + TABLE_BYTES_PER_VALUE)
    }
}

/// Numbers the values in order.
impl<E: Eq + Hash, I: Id> FromIterator<E> for Palette<E, I> {
    fn from_iter<T: IntoIterator<Item = E>>(values: T) -> Self {
        let mut palette = Self::default();
        for value in values {
            palette.intern(value);
        }
        palette
    }
}

impl<E, I: Id> Index<I> for Palette<E, I> {
    type Output = E;
    #[inline]
    fn index(&self, number: I) -> &E {
        &self.values[number.to_index()]
    }
}
