use std::borrow::Cow;

use wfa_kernel::bits::{BitRow, WORD_BITS};

use super::Names;
use crate::text::{Sink, numeral, quote, unquote};

/// Codes below this are the numbers in names such as `q17`. The others count the remaining names.
const NAMED: u32 = 1 << 26;

/// Gives each state name a code. A numbered name costs one bit and no hashing.
#[derive(Default)]
pub(crate) struct StateTable<'a> {
    /// What stands before the number in the first numbered name.
    prefix: Option<&'a str>,
    numbers: Vec<u64>,
    others: Names<'a>,
}

impl<'a> StateTable<'a> {
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.numbers[..]) + self.others.bytes()
    }

    #[inline]
    pub(crate) fn quoted(&mut self, field: &'a str) -> u32 {
        if field.starts_with('"') {
            self.code(unquote(field))
        } else {
            self.plain(field)
        }
    }

    pub(crate) fn code(&mut self, name: Cow<'a, str>) -> u32 {
        match name {
            Cow::Borrowed(name) => self.plain(name),
            escaped => NAMED + self.others.code(escaped, ""),
        }
    }

    #[inline]
    pub(crate) fn plain(&mut self, name: &'a str) -> u32 {
        if self.prefix.is_none() {
            let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
            let usable =
                stem.len() < name.len() && stem.bytes().all(|byte| byte.is_ascii_alphabetic());
            self.prefix = usable.then_some(stem);
        }
        // Prefixes are too short to be worth a call to `memcmp`.
        let shares =
            |p: &&str| p.len() < name.len() && p.bytes().zip(name.bytes()).all(|(a, b)| a == b);
        match self
            .prefix
            .filter(shares)
            .and_then(|prefix| numeral(&name[prefix.len()..]))
        {
            Some(number) if number < NAMED => self.mark(number),
            _ => NAMED + self.others.plain(name),
        }
    }

    /// Whether a state has this name.
    pub(crate) fn has(&self, name: &str) -> bool {
        let digits = self.prefix.and_then(|prefix| name.strip_prefix(prefix));
        match digits.and_then(numeral) {
            Some(number) if number < NAMED => {
                let number = number as usize;
                number < self.numbers.len() * WORD_BITS && self.numbers.has(number)
            }
            _ => self.others.has(name),
        }
    }

    /// The code of a state in a format whose states are bare numbers.
    #[inline(always)]
    pub(crate) fn numbered(&mut self, number: u64) -> u32 {
        self.prefix = Some("");
        if number < NAMED.into() {
            self.mark(number as u32)
        } else {
            self.far(number)
        }
    }

    #[cold]
    fn far(&mut self, number: u64) -> u32 {
        self.code(number.to_string().into())
    }

    #[inline(always)]
    fn mark(&mut self, number: u32) -> u32 {
        let word = number as usize / 64;
        if word >= self.numbers.len() {
            self.numbers.resize(word + 1, 0);
        }
        self.numbers[word] |= 1 << (number % 64);
        number
    }

    /// The code of every state, in the final order.
    pub(crate) fn codes(&self) -> impl Iterator<Item = u32> {
        let words = self.numbers.iter().zip(0..).filter(|&(&word, _)| word != 0);
        let set = |(&word, at): (&u64, u32)| {
            (0..64)
                .filter(move |b| word >> b & 1 == 1)
                .map(move |b| at * 64 + b)
        };
        words
            .flat_map(set)
            .chain(NAMED..NAMED + self.others.len() as u32)
    }

    pub(crate) fn finish(self) -> (Numbering, StateNames) {
        let mut numbered = 0;
        let mut ranks = Vec::with_capacity(self.numbers.len());
        for &word in &self.numbers {
            ranks.push((word, numbered));
            numbered += word.count_ones();
        }
        let end = ranks
            .last()
            .map_or(0, |last| 64 * ranks.len() as u32 - last.0.leading_zeros());
        let gaps = end != numbered;
        let names = StateNames {
            prefix: self.prefix.unwrap_or("q").to_owned(),
            numbered,
            numbers: if gaps {
                self.codes().take(numbered as usize).collect()
            } else {
                Vec::new()
            },
            others: self
                .others
                .iter()
                .map(|(name, _)| name.to_owned())
                .collect(),
        };
        (
            Numbering {
                ranks,
                gaps,
                numbered,
                named: self.others.len(),
            },
            names,
        )
    }
}

/// Takes codes to states, closing the gaps between numbers.
pub(crate) struct Numbering {
    /// Which of 64 numbers occur, and how many smaller ones do.
    ranks: Vec<(u64, u32)>,
    gaps: bool,
    numbered: u32,
    named: usize,
}

impl Numbering {
    pub(crate) fn len(&self) -> usize {
        self.numbered as usize + self.named
    }

    #[inline]
    pub(crate) fn of(&self, code: u32) -> u32 {
        if code >= NAMED {
            self.numbered + (code - NAMED)
        } else if self.gaps {
            let (word, before) = self.ranks[code as usize / 64];
            before + (word & ((1 << (code % 64)) - 1)).count_ones()
        } else {
            code
        }
    }
}

/// The names of an automaton's states.
#[derive(Clone, Debug)]
pub(crate) struct StateNames {
    prefix: String,
    numbered: u32,
    /// The number in the name of each numbered state, or none if it is the state's own.
    numbers: Vec<u32>,
    others: Vec<String>,
}

impl Default for StateNames {
    fn default() -> Self {
        Self {
            prefix: "q".to_owned(),
            numbered: u32::MAX,
            numbers: Vec::new(),
            others: Vec::new(),
        }
    }
}

impl StateNames {
    pub(crate) fn listed(others: Vec<String>) -> Self {
        Self {
            numbered: 0,
            others,
            ..Self::default()
        }
    }

    #[inline]
    fn other(&self, state: u32) -> Option<&str> {
        self.others
            .get(state.checked_sub(self.numbered)? as usize)
            .map(String::as_str)
    }

    #[inline]
    fn number(&self, state: u32) -> u32 {
        self.numbers
            .get(state as usize)
            .map_or(state, |&number| number)
    }

    pub(crate) fn name(&self, state: u32) -> Cow<'_, str> {
        self.other(state).map_or_else(
            || format!("{}{}", self.prefix, self.number(state)).into(),
            Cow::from,
        )
    }

    /// Writes a name as a field of the native format.
    #[inline]
    pub(crate) fn put(&self, state: u32, sink: &mut Sink<'_>) {
        match self.other(state) {
            Some(name) => sink.put(&*quote(name)),
            None => sink.put(&self.prefix).number(self.number(state)),
        };
    }
}
