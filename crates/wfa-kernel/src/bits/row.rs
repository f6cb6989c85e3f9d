//! One row of bits.

/// The bits in a word of a row.
pub const WORD_BITS: usize = u64::BITS as usize;

/// The words in a row of `width` bits.
#[inline]
pub(super) fn words_for(width: usize) -> usize {
    width.div_ceil(WORD_BITS).max(1)
}

/// The places of the ones in `word`, from the lowest.
#[inline]
pub fn ones(mut word: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        if word == 0 {
            return None;
        }
        let place = word.trailing_zeros() as usize;
        word &= word - 1;
        Some(place)
    })
}

/// The row with these members, each below `width`.
pub fn set_of(width: usize, members: impl IntoIterator<Item = usize>) -> Vec<u64> {
    let mut set = vec![0; words_for(width)];
    for member in members {
        set.put(member);
    }
    set
}

/// The operations of a set, on a row of bits. Two rows in an operation must have the same width.
pub trait BitRow: AsRef<[u64]> + AsMut<[u64]> {
    /// Whether `member` is in the set.
    #[inline]
    fn has(&self, member: usize) -> bool {
        self.as_ref()[member / WORD_BITS] >> (member % WORD_BITS) & 1 == 1
    }

    /// Adds `member`.
    #[inline]
    fn put(&mut self, member: usize) {
        self.as_mut()[member / WORD_BITS] |= 1 << (member % WORD_BITS);
    }

    /// Removes `member` if it is in the set, and adds it if not.
    #[inline]
    fn flip(&mut self, member: usize) {
        self.as_mut()[member / WORD_BITS] ^= 1 << (member % WORD_BITS);
    }

    /// The members, in order.
    #[inline]
    fn members(&self) -> impl Iterator<Item = usize> + Clone {
        let words = self.as_ref().iter().enumerate();
        words.flat_map(|(word, &bits)| ones(bits).map(move |bit| word * WORD_BITS + bit))
    }

    /// The number of members.
    #[inline]
    fn size(&self) -> usize {
        self.as_ref()
            .iter()
            .map(|bits| bits.count_ones() as usize)
            .sum()
    }

    /// Whether every member is in `other`.
    #[inline]
    fn is_within(&self, other: &[u64]) -> bool {
        self.as_ref()
            .iter()
            .zip(other)
            .all(|(ours, theirs)| ours & !theirs == 0)
    }

    /// Whether some member is in `other`.
    #[inline]
    fn meets(&self, other: &[u64]) -> bool {
        self.as_ref()
            .iter()
            .zip(other)
            .any(|(ours, theirs)| ours & theirs != 0)
    }

    /// Adds the members of `other`.
    #[inline]
    fn unite(&mut self, other: &[u64]) {
        for (ours, theirs) in self.as_mut().iter_mut().zip(other) {
            *ours |= theirs;
        }
    }

    /// Keeps only the members of `other`.
    #[inline]
    fn intersect(&mut self, other: &[u64]) {
        for (ours, theirs) in self.as_mut().iter_mut().zip(other) {
            *ours &= theirs;
        }
    }

    /// Removes the members of `other`.
    #[inline]
    fn subtract(&mut self, other: &[u64]) {
        for (ours, theirs) in self.as_mut().iter_mut().zip(other) {
            *ours &= !theirs;
        }
    }
}

impl BitRow for [u64] {}
