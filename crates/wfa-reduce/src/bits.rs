//! Rows of bits, read as sets of small numbers.

pub(crate) use canonical::support::BitMatrix;
use canonical::support::{contains, insert, intersect, is_subset, members, size};

/// Two sets in an operation have the same width.
pub(crate) trait Set: AsRef<[u64]> + AsMut<[u64]> {
    #[inline]
    fn has(&self, member: usize) -> bool {
        contains(self.as_ref(), member)
    }
    #[inline]
    fn put(&mut self, member: usize) {
        insert(self.as_mut(), member);
    }
    #[inline]
    fn flip(&mut self, member: usize) {
        self.as_mut()[member / 64] ^= 1 << (member % 64);
    }
    #[inline]
    fn members(&self) -> impl Iterator<Item = usize> + Clone {
        members(self.as_ref())
    }
    fn size(&self) -> usize {
        size(self.as_ref())
    }
    #[inline]
    fn is_within(&self, other: &[u64]) -> bool {
        is_subset(self.as_ref(), other)
    }
    #[inline]
    fn meets(&self, other: &[u64]) -> bool {
        self.as_ref().iter().zip(other).any(|(a, b)| a & b != 0)
    }
    #[inline]
    fn unite(&mut self, other: &[u64]) {
        self.as_mut()
            .iter_mut()
            .zip(other)
            .for_each(|(a, b)| *a |= b);
    }
    #[inline]
    fn intersect(&mut self, other: &[u64]) {
        intersect(self.as_mut(), other);
    }
    #[inline]
    fn subtract(&mut self, other: &[u64]) {
        self.as_mut()
            .iter_mut()
            .zip(other)
            .for_each(|(a, b)| *a &= !b);
    }
}

impl Set for [u64] {}

/// The set with these members, each below `width`.
pub(crate) fn set_of(width: usize, members: impl IntoIterator<Item = usize>) -> Vec<u64> {
    let mut set = vec![0; BitMatrix::new(width).words()];
    members.into_iter().for_each(|member| set.put(member));
    set
}

/// The matrix with these rows.
pub(crate) fn matrix_of(
    width: usize,
    rows: impl IntoIterator<Item = impl AsRef<[u64]>>,
) -> BitMatrix {
    let mut matrix = BitMatrix::new(width);
    rows.into_iter().for_each(|row| matrix.push(row.as_ref()));
    matrix
}

/// The memory that a matrix takes.
pub(crate) fn matrix_bytes(height: usize, width: usize) -> usize {
    height.saturating_mul(BitMatrix::new(width).words() * 8)
}

/// The memory to ask for a relation on states. It is copied and transposed whole, with no look at
/// the clock, so it must stay small.
pub(crate) fn square_bytes(states: usize) -> usize {
    matrix_bytes(states, states).saturating_mul(16)
}

/// The union of some rows.
pub(crate) fn union(matrix: &BitMatrix, rows: impl IntoIterator<Item = usize>) -> Vec<u64> {
    let mut union = vec![0; matrix.words()];
    rows.into_iter().for_each(|row| union.unite(&matrix[row]));
    union
}

/// The intersection of some rows, which is everything if there is none.
pub(crate) fn intersection(matrix: &BitMatrix, rows: impl IntoIterator<Item = usize>) -> Vec<u64> {
    let mut common = matrix.full_row();
    rows.into_iter()
        .for_each(|row| common.intersect(&matrix[row]));
    common
}
