//! Lists of lists, in compressed sparse rows.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut, Range};

use crate::Id;

/// A sequence of lists in one allocation, indexed by `I`.
///
/// ```
/// # use wfa_kernel::Lists;
/// let mut lists: Lists<char> = Lists::default();
/// lists.push_list(['a', 'b']);
/// lists.push('c');
/// lists.close();
/// assert_eq!(lists[1], ['c']);
/// assert_eq!(lists, Lists::group(2, [(1, 'c'), (0, 'a'), (0, 'b')].into_iter()));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lists<T, I = u32> {
    /// Where each list starts among the items, and then where the last one ends.
    starts: Vec<usize>,
    items: Vec<T>,
    index: PhantomData<I>,
}

impl<T, I: Id> Default for Lists<T, I> {
    fn default() -> Self {
        Self::with_capacity(0, 0)
    }
}

impl<T, I: Id> Lists<T, I> {
    /// Sorts `(key, item)` pairs into `count` lists by key, keeping their order, in linear time.
    pub fn group(count: usize, pairs: impl Iterator<Item = (I, T)> + Clone) -> Self
    where
        T: Copy + Default,
    {
        // This is a counting sort. The counts are kept two places late, so that their running sums
        // leave the start of each list one place late. Filling a list moves that start to its end,
        // which is the start of the next list in its proper place.
        let mut starts = vec![0; count + 2];
        // On nested iterators, `for_each` compiles to nested loops and `for` does not.
        pairs
            .clone()
            .for_each(|(key, _)| starts[key.to_index() + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut items = vec![T::default(); starts[count + 1]];
        pairs.for_each(|(key, item)| {
            let next = &mut starts[key.to_index() + 1];
            items[*next] = item;
            *next += 1;
        });
        starts.pop();
        Self {
            starts,
            items,
            index: PhantomData,
        }
    }

    /// No list, with room for this many lists and items in all.
    pub fn with_capacity(lists: usize, items: usize) -> Self {
        let mut starts = Vec::with_capacity(lists + 1);
        starts.push(0);
        Self {
            starts,
            items: Vec::with_capacity(items),
            index: PhantomData,
        }
    }

    /// Adds to the open list, which is not counted until it is closed.
    #[inline]
    pub fn push(&mut self, item: T) {
        self.items.push(item);
    }

    /// Adds `items` to the open list.
    #[inline]
    pub(crate) fn push_all(&mut self, items: impl Iterator<Item = T>) {
        self.items.extend(items);
    }

    /// Closes the open list.
    #[inline]
    pub fn close(&mut self) {
        self.starts.push(self.items.len());
    }

    /// Adds `items` to the open list, and closes it.
    #[inline]
    pub fn push_list(&mut self, items: impl IntoIterator<Item = T>) {
        self.items.extend(items);
        self.close();
    }

    /// Removes every list, and keeps the memory.
    pub fn clear(&mut self) {
        self.starts.truncate(1);
        self.items.clear();
    }

    /// The number of lists.
    #[inline]
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Whether there is no list.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The index of each list, in order.
    #[inline]
    pub fn ids(
        &self,
    ) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone + use<T, I> {
        (0..self.len() as u32).map(I::from)
    }

    /// Where a list lies among [`items`](Self::items).
    #[inline]
    pub fn range(&self, list: I) -> Range<usize> {
        self.starts[list.to_index()]..self.starts[list.to_index() + 1]
    }

    /// The items of all lists.
    #[inline]
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// The items of all lists.
    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }

    pub(crate) fn into_items(self) -> Vec<T> {
        self.items
    }

    /// The lists, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        self.starts
            .windows(2)
            .map(|bounds| &self.items[bounds[0]..bounds[1]])
    }

    /// The memory in use.
    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.starts[..]) + size_of_val(&self.items[..])
    }
}

impl<T, I: Id> Index<I> for Lists<T, I> {
    type Output = [T];
    #[inline]
    fn index(&self, list: I) -> &[T] {
        &self.items[self.range(list)]
    }
}

impl<T, I: Id> IndexMut<I> for Lists<T, I> {
    #[inline]
    fn index_mut(&mut self, list: I) -> &mut [T] {
        let range = self.range(list);
        &mut self.items[range]
    }
}
