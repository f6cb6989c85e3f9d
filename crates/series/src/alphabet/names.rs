//! Letters with names, among which a long range of characters is held by its ends.
//!
//! The names are sorted, and cut into *spans*. A span is one name, or a range of characters with no
//! other name between them in that order. Only ranges longer than [`LONGEST_LISTED`] become spans,
//! and they are as long as they can be. So equal sets have equal spans, and in an everyday alphabet
//! a letter's place is just the number of its span.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::{Range, RangeInclusive};

use itertools::Itertools;

use super::Alphabet;
use crate::letter::{Fingerprint, Letter};

/// Up to the size of the bytes, a range is cheaper to list than to search.
const LONGEST_LISTED: u32 = 256;

/// The code points that are no characters.
const SURROGATES: Range<u32> = 0xd800..0xe000;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Names {
    /// The first name of each span.
    firsts: Vec<String>,
    /// The fingerprint of each letter, if the letters are listed. Otherwise it is empty.
    fingerprints: Vec<Fingerprint>,
    /// The place of the first letter of each span, and then the number of letters.
    starts: Vec<u32>,
    /// Whether each name is one character, but for that of the wildcard.
    are_characters: bool,
    /// The most bytes in a name.
    longest: usize,
}

/// Numerals come first, by value, and then other names, by code point.
fn name_order(a: &str, b: &str) -> Ordering {
    fn key(name: &str) -> (usize, &str) {
        let numeral =
            name.bytes().all(|c| c.is_ascii_digit()) && (name == "0" || !name.starts_with('0'));
        (if numeral { name.len() } else { usize::MAX }, name)
    }
    key(a).cmp(&key(b))
}

/// The character that `name` consists of, if it has just one.
pub(crate) fn character(name: &str) -> Option<char> {
    name.chars().exactly_one().ok()
}

/// The character `offset` places after `first`, within one span.
fn later(first: char, offset: u32) -> char {
    char::from_u32(u32::from(first) + offset).expect("a span holds only characters")
}

/// The same characters, as ranges in order that neither overlap nor touch.
pub(crate) fn merged_ranges(mut ranges: Vec<RangeInclusive<char>>) -> Vec<RangeInclusive<char>> {
    ranges.retain(|range| !range.is_empty());
    ranges.sort_unstable_by_key(|range| *range.start());
    let mut merged: Vec<RangeInclusive<char>> = Vec::new();
    for range in ranges {
        match merged.last_mut() {
            Some(last) if (*last.end()..*range.start()).nth(1).is_none() => {
                *last = *last.start()..=*last.end().max(range.end());
            }
            _ => merged.push(range),
        }
    }
    merged
}

/// Cuts `ranges` wherever their characters are not neighbours in the order of names, and returns
/// the first character and the length of each piece.
fn pieces(ranges: &[RangeInclusive<char>], longer_names: &[String]) -> Vec<(char, u32)> {
    // The digits go among the numerals, and a longer name comes just after its first character.
    let mut cuts = vec!['0'.into(), ':'.into(), SURROGATES.start, SURROGATES.end];
    let initials = longer_names.iter().filter_map(|name| name.chars().next());
    cuts.extend(initials.map(|initial| u32::from(initial) + 1));
    cuts.sort_unstable();
    cuts.dedup();

    let mut pieces = Vec::new();
    for range in ranges {
        let start = u32::from(*range.start());
        let end = u32::from(*range.end()) + 1;
        let inner = &cuts[cuts.partition_point(|&cut| cut <= start)..];
        let inner = inner.iter().copied().take_while(|&cut| cut < end);
        for (from, to) in [start]
            .into_iter()
            .chain(inner)
            .chain([end])
            .tuple_windows()
        {
            if let Some(first) = char::from_u32(from) {
                pieces.push((first, to - from));
            }
        }
    }
    pieces
}

impl Names {
    pub(super) fn new(names: Vec<String>, mut ranges: Vec<RangeInclusive<char>>) -> Self {
        let mut longer_names = Vec::new();
        for name in names {
            match character(&name) {
                Some(single) => ranges.push(single..=single),
                None => longer_names.push(name),
            }
        }
        let are_characters = longer_names.iter().all(|name| name == Alphabet::WILDCARD);
        let longest = longer_names
            .iter()
            .map(String::len)
            .fold(char::MAX.len_utf8(), usize::max);
        let pieces = pieces(&merged_ranges(ranges), &longer_names);

        let mut spans = longer_names.into_iter().map(|name| (name, 1)).collect_vec();
        for (first, length) in pieces {
            if length > LONGEST_LISTED {
                spans.push((first.to_string(), length));
            } else {
                spans.extend((0..length).map(|offset| (later(first, offset).to_string(), 1)));
            }
        }
        spans.sort_unstable_by(|a, b| name_order(&a.0, &b.0));
        spans.dedup();

        let mut names = Self {
            firsts: Vec::with_capacity(spans.len()),
            fingerprints: Vec::new(),
            starts: vec![0],
            are_characters,
            longest,
        };
        for (first, length) in spans {
            names.starts.push(names.len() + length);
            names.firsts.push(first);
        }
        if names.is_listed() {
            let firsts = names.firsts.iter();
            names.fingerprints = firsts.map(|name| Fingerprint::of_name(name)).collect();
        }
        names
    }

    /// The names of both.
    pub(super) fn union(&self, other: &Self) -> Self {
        let firsts = self.firsts.iter().chain(&other.firsts).cloned().collect();
        let ranges = [self, other].map(|names| names.characters(0..names.len()).collect_vec());
        Self::new(firsts, ranges.concat())
    }

    #[inline]
    pub(crate) fn len(&self) -> u32 {
        self.starts[self.starts.len() - 1]
    }

    /// Whether each span is one letter.
    #[inline]
    pub(crate) fn is_listed(&self) -> bool {
        self.len() as usize == self.firsts.len()
    }

    pub(super) fn are_characters(&self) -> bool {
        self.are_characters
    }

    /// The place of the first letter of each span, and then the number of letters.
    pub(crate) fn starts(&self) -> &[u32] {
        &self.starts
    }

    /// The letter at a place that exists.
    #[inline]
    pub(crate) fn at(&self, place: u32) -> Letter {
        let fingerprint = match self.fingerprints.get(place as usize) {
            Some(&listed) => listed,
            None => self.fingerprint_in_span(place),
        };
        Letter { place, fingerprint }
    }

    #[cold]
    fn fingerprint_in_span(&self, place: u32) -> Fingerprint {
        Fingerprint::of_name(&self.name(place))
    }

    #[inline]
    pub(super) fn contains(&self, letter: Letter) -> bool {
        match self.fingerprints.get(letter.index()) {
            Some(&listed) => listed == letter.fingerprint,
            None => {
                letter.place < self.len()
                    && self.fingerprint_in_span(letter.place) == letter.fingerprint
            }
        }
    }

    /// The number of the span that holds a place.
    fn span_of(&self, place: u32) -> usize {
        if self.is_listed() {
            return place as usize;
        }
        self.starts.partition_point(|&start| start <= place) - 1
    }

    /// The name at a place that exists.
    pub(crate) fn name(&self, place: u32) -> Cow<'_, str> {
        let span = self.span_of(place);
        let first = &self.firsts[span];
        let offset = place - self.starts[span];
        if offset == 0 {
            return first.into();
        }
        let first = character(first).expect("only characters share a span");
        later(first, offset).to_string().into()
    }

    /// The place of the letter with this name.
    pub(crate) fn place(&self, name: &str) -> Option<u32> {
        let span = match self
            .firsts
            .binary_search_by(|known| name_order(known, name))
        {
            Ok(span) => return Some(self.starts[span]),
            Err(next) => next.checked_sub(1)?,
        };
        let first = character(&self.firsts[span])?;
        let offset = u32::from(character(name)?).checked_sub(first.into())?;
        let place = self.starts[span] + offset;
        (place < self.starts[span + 1]).then_some(place)
    }

    /// The longest name that `text` starts with, or else its first character.
    pub(super) fn first_name<'t>(&self, text: &'t str) -> &'t str {
        let prefixes = (1..=text.len().min(self.longest)).filter_map(|end| text.get(..end));
        let longest = prefixes.clone().rfind(|name| self.place(name).is_some());
        longest
            .or(prefixes.min_by_key(|name| name.len()))
            .unwrap_or(text)
    }

    /// The parts into which the spans cut a range of places.
    pub(crate) fn parts(&self, places: Range<u32>) -> impl Iterator<Item = Range<u32>> {
        let mut start = places.start;
        std::iter::from_fn(move || {
            if start >= places.end {
                return None;
            }
            let end = self.starts[self.span_of(start) + 1].min(places.end);
            Some(std::mem::replace(&mut start, end)..end)
        })
    }

    /// The letters of one character among a range of places, as ranges in no particular order.
    pub(crate) fn characters(
        &self,
        places: Range<u32>,
    ) -> impl Iterator<Item = RangeInclusive<char>> {
        self.parts(places).filter_map(|part| {
            let first = character(&self.name(part.start))?;
            Some(first..=later(first, part.end - part.start - 1))
        })
    }
}
