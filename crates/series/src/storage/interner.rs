use std::hash::{BuildHasher, Hash};
use std::ops::Index;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::{Lists, NONE};

/// Folds `word` into `hash`.
#[inline]
pub fn mix(hash: u64, word: u64) -> u64 {
    let product = u128::from(hash ^ word ^ 0x2545_f491_4f6c_dd1d) * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ product as u64
}

/// Numbers distinct lists of words in the order in which they first come.
///
/// The table is its own because a search spends its time waiting for it, and a general one cannot
/// be asked to fetch the places of a batch ahead.
#[derive(Clone, Debug)]
pub struct Interner {
    keys: Lists<u64>,
    /// Open addressing. Each place has a key's hash and number, or [`NONE`] for the number.
    table: Vec<(u32, u32)>,
}

impl Default for Interner {
    fn default() -> Self {
        Self {
            keys: Lists::default(),
            table: vec![(0, NONE); 16],
        }
    }
}

impl Interner {
    #[inline]
    fn hash(key: &[u64]) -> u32 {
        (mix(
            key.iter()
                .fold(key.len() as u64, |hash, &word| mix(hash, word)),
            0,
        ) >> 32) as u32
    }

    /// The number of `key`, which is the old [`len`](Self::len) if it is new.
    #[inline]
    pub fn intern(&mut self, key: &[u64]) -> u32 {
        self.intern_hashed(key, Self::hash(key))
    }

    /// Replaces `numbers` with the number of each key, overlapping the waits for memory.
    pub fn intern_all(&mut self, keys: &Lists<u64>, numbers: &mut Vec<u32>) {
        numbers.clear();
        numbers.extend(keys.iter().map(Self::hash));
        let mask = self.table.len() - 1;
        std::hint::black_box(
            numbers
                .iter()
                .fold(0, |sum, &hash| sum ^ self.table[hash as usize & mask].1),
        );
        for (key, number) in keys.iter().zip(numbers) {
            *number = self.intern_hashed(key, *number);
        }
    }

    /// The number of `key`, if it has one.
    #[inline]
    pub fn get(&self, key: &[u64]) -> Option<u32> {
        self.find(key, Self::hash(key)).ok()
    }

    /// The key's number, or else the free place for it.
    #[inline]
    fn find(&self, key: &[u64], hash: u32) -> Result<u32, usize> {
        let mut place = hash as usize;
        loop {
            place &= self.table.len() - 1;
            match self.table[place] {
                (_, NONE) => return Err(place),
                (known, number) if known == hash && self.keys[number].iter().eq(key) => {
                    return Ok(number);
                }
                _ => place += 1,
            }
        }
    }

    #[inline]
    fn intern_hashed(&mut self, key: &[u64], hash: u32) -> u32 {
        self.find(key, hash).unwrap_or_else(|place| {
            let number = self.keys.len() as u32;
            self.table[place] = (hash, number);
            self.keys.push_list(key.iter().copied());
            if self.keys.len() * 8 > self.table.len() * 5 {
                self.grow();
            }
            number
        })
    }

    #[cold]
    fn grow(&mut self) {
        let mut table = vec![(0, NONE); self.table.len() * 2];
        let mask = table.len() - 1;
        for &entry in self.table.iter().filter(|entry| entry.1 != NONE) {
            let mut place = entry.0 as usize & mask;
            while table[place].1 != NONE {
                place = (place + 1) & mask;
            }
            table[place] = entry;
        }
        self.table = table;
    }

    /// The number of keys.
    #[inline]
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// Whether there is no key.
    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    /// The keys, by number.
    #[inline]
    pub fn keys(&self) -> &Lists<u64> {
        &self.keys
    }

    /// The memory in use.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.keys.bytes() + size_of_val(&self.table[..])
    }
}

/// Numbers distinct values in the order in which they first come.
#[derive(Clone, Debug)]
pub struct Palette<E> {
    values: Vec<E>,
    numbers: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

impl<E> Default for Palette<E> {
    fn default() -> Self {
        Self {
            values: Vec::new(),
            numbers: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
        }
    }
}

impl<E: Eq + Hash> Palette<E> {
    /// The number of `value`, which is the old count of [`values`](Self::values) if it is new.
    #[inline]
    pub fn intern(&mut self, value: E) -> u32 {
        let Self {
            values,
            numbers,
            hasher,
        } = self;
        let is_it = |&number: &u32| values[number as usize] == value;
        let entry = numbers.entry(hasher.hash_one(&value), is_it, |&n| {
            hasher.hash_one(&values[n as usize])
        });
        let number = *entry.or_insert(values.len() as u32).get();
        if number as usize == values.len() {
            values.push(value);
        }
        number
    }

    /// The number of `value`, if it has one.
    pub fn get(&self, value: &E) -> Option<u32> {
        self.numbers
            .find(self.hasher.hash_one(value), |&number| {
                self[number] == *value
            })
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
        self.values.len() * (size_of::<E>() + 10)
    }
}

impl<E> Index<u32> for Palette<E> {
    type Output = E;
    #[inline]
    fn index(&self, number: u32) -> &E {
        &self.values[number as usize]
    }
}
