//! Letters, and classes such as `[^a-z]`.

use hashbrown::HashSet;
use itertools::Itertools;
use series::{Alphabet, Letter};

use crate::Error;
use crate::error::{Result, shown};

/// The most letters that a class with a range or a `^` is looked for among.
const MOST_SEARCHED: usize = 1 << Alphabet::MAX_VARIABLES;

/// The part of a text that is still to be read.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a>(pub(super) &'a str);

impl<'a> Cursor<'a> {
    pub(super) fn skip_space(&mut self) -> &mut Self {
        self.0 = self.0.trim_start();
        self
    }

    pub(super) fn eat(&mut self, prefix: &str) -> bool {
        self.0
            .strip_prefix(prefix)
            .map(|rest| self.0 = rest)
            .is_some()
    }

    pub(super) fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.0) = self.0.split_at(length);
        taken
    }

    pub(super) fn take_while(&mut self, goes_on: impl Fn(char) -> bool) -> &'a str {
        self.take(self.0.find(|c| !goes_on(c)).unwrap_or(self.0.len()))
    }

    /// What has been read since the cursor was at `start`.
    pub(super) fn since(self, start: Self) -> &'a str {
        &start.0[..start.0.len() - self.0.len()]
    }

    pub(super) fn expected(self, what: &str) -> Error {
        Error::malformed(self.0, format!("expected {what}"))
    }

    /// The text of a `<weight>`, if one comes next.
    pub(super) fn weight(&mut self) -> Result<Option<&'a str>> {
        let start = *self;
        if !(self.eat("<") || self.eat("⟨")) {
            return Ok(None);
        }
        let text = self.take_while(|c| c != '>' && c != '⟩').trim();
        let closed = self.eat(">") || self.eat("⟩");
        closed
            .then_some(Some(text))
            .ok_or_else(|| start.expected("`>` to close this weight; the letter is `\\<`"))
    }

    /// One character, perhaps escaped.
    pub(super) fn character(&mut self) -> Result<char> {
        let escaped = self.eat("\\");
        for (mark, digits, radix) in [("x", 2, 16), ("", 3, 8)].into_iter().filter(|_| escaped) {
            let code = self
                .0
                .strip_prefix(mark)
                .and_then(|rest| rest.get(..digits))
                .filter(|c| !c.starts_with('+'));
            if let Some(byte) = code.and_then(|code| u8::from_str_radix(code, radix).ok()) {
                self.take(mark.len() + digits);
                return Ok(byte.into());
            }
        }
        let c = self
            .0
            .chars()
            .next()
            .ok_or_else(|| self.expected("a letter"))?;
        self.take(c.len_utf8());
        Ok([('n', '\n'), ('r', '\r'), ('t', '\t')]
            .iter()
            .find(|e| escaped && e.0 == c)
            .map_or(c, |e| e.1))
    }

    /// The characters up to `close`, which is read too.
    pub(super) fn quoted(&mut self, close: &str) -> Result<String> {
        let (start, mut name) = (*self, String::new());
        while !self.eat(close) {
            name.push(
                self.character()
                    .map_err(|_| start.expected(&format!("a closing {close} for this name")))?,
            );
        }
        Ok(name)
    }

    /// A character or a quoted name. With `words`, a name of letters and digits needs no quotes.
    pub(super) fn letter(&mut self, words: bool) -> Result<String> {
        let start = *self;
        if self.eat("'") {
            let name = self.quoted("'")?;
            return if name.is_empty() {
                Err(start.expected("a letter; the empty word is `\\e`"))
            } else {
                Ok(name)
            };
        }
        match self.take_while(|c| words && (c.is_alphanumeric() || c == '_')) {
            "" => self.character().map(String::from),
            word => Ok(word.to_owned()),
        }
    }

    /// A letter, or a class in brackets.
    pub(super) fn class(&mut self, words: bool) -> Result<Class<'a>> {
        let place = self.0;
        if !self.eat("[") {
            return Ok(Class {
                place,
                negated: false,
                names: vec![self.letter(words)?],
                ranges: Vec::new(),
            });
        }
        let negated = self.eat("^");
        Ok(Class {
            place,
            negated,
            ..self.members("]", words)?
        })
    }

    /// Letters and ranges, up to `close`.
    pub(super) fn members(&mut self, close: &str, words: bool) -> Result<Class<'a>> {
        let mut class = Class {
            place: self.0,
            negated: false,
            names: Vec::new(),
            ranges: Vec::new(),
        };
        // A class keeps each name once, so that its size is bounded by the alphabet.
        let mut seen = HashSet::new();
        while !self.skip_space().eat(close) {
            let start = *self;
            if self.0.is_empty() {
                return Err(self.expected(&format!("`{close}`")));
            } else if words && self.eat(",") {
                continue;
            }
            let first = self.letter(words)?;
            if self
                .0
                .strip_prefix('-')
                .is_none_or(|rest| rest.starts_with(close))
            {
                if seen.insert(self.since(start)) {
                    class.names.push(first);
                }
                continue;
            }
            self.take(1);
            match [first, self.letter(words)?].map(|name| name.chars().exactly_one().ok()) {
                [Some(first), Some(last)] if first <= last => class.ranges.push((first, last)),
                _ => return Err(start.expected("a range from one character up to another")),
            }
        }
        Ok(class)
    }
}

/// A set of letters, as it is written.
pub(super) struct Class<'a> {
    place: &'a str,
    negated: bool,
    names: Vec<String>,
    ranges: Vec<(char, char)>,
}

impl Class<'_> {
    /// The alphabet of the letters that `classes` mention.
    pub(super) fn alphabet<'c>(classes: impl Iterator<Item = &'c Class<'c>> + Clone) -> Alphabet {
        // Overlapping ranges are walked once.
        let mut next = 0;
        let fresh = |&(first, last): &(char, char)| {
            let from = next.max(u32::from(first));
            next = next.max(u32::from(last) + 1);
            (from..=u32::from(last))
                .filter_map(char::from_u32)
                .map(String::from)
        };
        let spanned = classes
            .clone()
            .flat_map(|class| &class.ranges)
            .sorted()
            .flat_map(fresh);
        Alphabet::new(
            classes
                .flat_map(|class| &class.names)
                .unique()
                .cloned()
                .chain(spanned),
        )
    }

    /// The members, in order. A range holds only letters of the alphabet.
    pub(super) fn letters(&self, alphabet: &Alphabet) -> Result<Vec<Letter>> {
        let find = |name: &String| {
            let message = || format!("{} is not in the context's alphabet; add it", shown(name));
            alphabet
                .letter(name)
                .ok_or_else(|| Error::malformed(self.place, message()))
        };
        let mut named: Vec<Letter> = self.names.iter().map(find).collect::<Result<_>>()?;
        named.sort_unstable();
        named.dedup();
        if !self.negated && self.ranges.is_empty() {
            return Ok(named);
        }
        if alphabet.len() > MOST_SEARCHED {
            let message = format!(
                "a class is matched against each of the alphabet's {} letters, which are too many; \
                 list its letters",
                alphabet.size()
            );
            return Err(Error::unsupported(message).at(self.place));
        }
        let spans = |c: char| {
            self.ranges
                .iter()
                .any(|&(first, last)| (first..=last).contains(&c))
        };
        let listed = |letter: &Letter| {
            named.binary_search(letter).is_ok()
                || alphabet
                    .name(*letter)
                    .chars()
                    .exactly_one()
                    .is_ok_and(spans)
        };
        Ok(alphabet
            .letters()
            .filter(|letter| listed(letter) != self.negated)
            .collect())
    }
}
