use std::borrow::Cow;
use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use wfa_kernel::NONE;

use crate::text::unquote;

/// Numbers distinct names as they first come, and remembers where that was.
pub(crate) struct Names<'a> {
    entries: Vec<(Cow<'a, str>, &'a str)>,
    /// The codes of short names, by a cheap hash. Most labels and weights are found here.
    recent: Vec<(u64, u32)>,
    codes: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

impl Default for Names<'_> {
    fn default() -> Self {
        let recent = vec![(0, NONE); 1 << Self::RECENT_BITS];
        Self {
            entries: Vec::new(),
            recent,
            codes: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
        }
    }
}

impl<'a> Names<'a> {
    const RECENT_BITS: u32 = 11;
    /// Beside its entry, a name takes a slot in the table, and later a copy or a value of its own.
    const BYTES_PER_NAME: usize = 96;

    /// The memory that the names will take by the time that they are interpreted.
    pub(crate) fn bytes(&self) -> usize {
        self.entries.len() * Self::BYTES_PER_NAME
    }

    /// The code of a field that is taken as it stands.
    #[inline(always)]
    pub(crate) fn plain(&mut self, field: &'a str) -> u32 {
        if field.len() > 7 {
            return self.code(field.into(), field);
        }
        let packed = field
            .bytes()
            .fold(1, |packed: u64, byte| packed << 8 | u64::from(byte));
        let slot =
            (packed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - Self::RECENT_BITS)) as usize;
        if self.recent[slot].0 != packed {
            self.recent[slot] = (packed, self.code(field.into(), field));
        }
        self.recent[slot].1
    }

    /// The code of a field that may be in quotes.
    #[inline]
    pub(crate) fn quoted(&mut self, field: &'a str) -> u32 {
        if field.starts_with('"') {
            self.code(unquote(field), field)
        } else {
            self.plain(field)
        }
    }

    pub(crate) fn code(&mut self, name: Cow<'a, str>, place: &'a str) -> u32 {
        let Self {
            entries,
            codes,
            hasher,
            ..
        } = self;
        let known = |&code: &u32| &*entries[code as usize].0;
        let entry = codes.entry(
            hasher.hash_one(&*name),
            |c| known(c) == name,
            |c| hasher.hash_one(known(c)),
        );
        let code = *entry.or_insert(entries.len() as u32).get();
        if code as usize == entries.len() {
            entries.push((name, place));
        }
        code
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        let is_name = |&code: &u32| self.entries[code as usize].0 == name;
        self.codes
            .find(self.hasher.hash_one(name), is_name)
            .is_some()
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    /// Each name with its first place, by code.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, &'a str)> + Clone {
        self.entries.iter().map(|(name, place)| (&**name, *place))
    }
}
