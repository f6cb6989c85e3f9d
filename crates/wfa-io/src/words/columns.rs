//! Choosing the column of the words and that of the weights.
//!
//! A heading decides where its names are known. Otherwise the words are the first column of text,
//! and the weights the one column of numbers that does not just number the rows.

use std::cmp::Reverse;

use itertools::Itertools;

use super::cells::{Cell, Record};
use super::numbers::{is_digits, is_weight};
use super::vocabulary::{self, Role};
use crate::error::{Result, shown};
use crate::{Error, Note, ReadOptions};

const ADVICE: &str = "head two columns `word` and `weight`";

pub(super) struct Columns {
    pub(super) word: usize,
    pub(super) weight: Option<usize>,
    /// How many columns a record may fill.
    pub(super) width: usize,
}

impl Columns {
    /// A word, and perhaps a weight after it.
    pub(super) const USUAL: Self = Self {
        word: 0,
        weight: Some(1),
        width: 2,
    };
}

/// The first records of a list, seen by columns.
pub(super) struct Table<'r, 'a> {
    /// It is empty if the list has none.
    pub(super) heading: &'r [Cell<'a>],
    pub(super) body: &'r [Record<'a>],
    pub(super) options: &'r ReadOptions,
}

impl<'r, 'a> Table<'r, 'a> {
    /// Chooses the columns. `word` is the column of the words, if the separator has settled it.
    pub(super) fn columns(&self, word: Option<usize>, notes: &mut Vec<Note>) -> Result<Columns> {
        let width = self.width();
        let word = word
            .or_else(|| self.headed(&[Role::Word]).first().copied())
            .unwrap_or_else(|| self.first_text_column(width));
        let others = (0..width)
            .filter(|&at| at != word && self.cells(at).next().is_some())
            .collect_vec();
        let mut named = self.headed(&[Role::Weight, Role::Count]);
        named.retain(|&at| at != word);
        let weight = if let Some(&first) = named.first() {
            if named.len() > 1 {
                notes.push(self.note(word, Some(first)));
            }
            Some(first)
        } else if others.is_empty() {
            // Weights may begin further down.
            let weight = (self.heading.len() <= word + 1).then_some(word + 1);
            let width = width.max(word + 2);
            return Ok(Columns {
                word,
                weight,
                width,
            });
        } else {
            self.unnamed_weight(word, &others, notes)?
        };
        Ok(Columns {
            word,
            weight,
            width,
        })
    }

    /// The column of the weights among `others`, where no heading names it.
    fn unnamed_weight(
        &self,
        word: usize,
        others: &[usize],
        notes: &mut Vec<Note>,
    ) -> Result<Option<usize>> {
        let is_open = |&at: &usize| {
            let is_only_number = others.len() == 1 && self.is_numeric(at);
            match self.role(at) {
                None | Some((Role::Word, _)) => true,
                Some((Role::Serial, _)) => {
                    is_only_number
                        && at > word
                        && !vocabulary::is_identifier(&self.heading[at].text)
                }
                Some(_) => is_only_number,
            }
        };
        let open = others.iter().copied().filter(is_open).collect_vec();
        let mut numeric = open.clone();
        numeric.retain(|&at| self.is_numeric(at));
        // A number just after the word is a weight, however it runs.
        let has_rival = numeric.len() > 1;
        numeric.retain(|&at| at == word + 1 || !self.numbers_the_rows(at, has_rival));
        // Counts often stand beside their shares of the whole.
        let is_whole = |at: &usize| self.cells(*at).all(|cell| is_digits(&cell.text));
        let whole = numeric.iter().copied().filter(is_whole).collect_vec();
        if whole.len() == 1 {
            numeric = whole;
        }
        let weight = match (&numeric[..], &open[..]) {
            ([only], _) => Some(*only),
            ([], &[only]) if self.heading.is_empty() && self.holds_bad_weights(only, word) => {
                Some(only)
            }
            ([], _) => None,
            ([_, second, ..], _) => {
                let message = format!(
                    "several columns could hold the weights; {ADVICE}, and put a field that holds \
                     the separator in double quotes"
                );
                let place = self.cells(*second).next().map_or("", |cell| cell.place);
                return Err(Error::ambiguous(message).at(place));
            }
        };
        let is_certain = match weight {
            Some(weight) => open.len() == 1 && weight > word && self.heading.is_empty(),
            // Ranks after the words may be meant as costs.
            None => open.is_empty() && !others.iter().any(|&at| at > word && self.is_numeric(at)),
        };
        if !is_certain {
            notes.push(self.note(word, weight));
        }
        Ok(weight)
    }

    /// Whether a column of text stands where weights belong, so that it should be refused as such.
    fn holds_bad_weights(&self, at: usize, word: usize) -> bool {
        at > word && !vocabulary::are_tags(self.cells(at).map(|cell| &*cell.text))
    }

    fn note(&self, word: usize, weight: Option<usize>) -> Note {
        let column = |at: usize| match self
            .heading
            .get(at)
            .filter(|cell| !cell.text.is_empty())
            .or_else(|| self.cells(at).next())
        {
            Some(cell) => format!("column {} ({})", at + 1, shown(&cell.text)),
            None => format!("column {}", at + 1),
        };
        let weights = match weight {
            Some(at) => format!("the weights from {}", column(at)),
            None => "no weights".to_owned(),
        };
        Note::new(format!(
            "the words are taken from {}, with {weights}; if that is wrong, {ADVICE}",
            column(word)
        ))
    }

    /// The number of columns: that of the heading, or else that which most records fill.
    fn width(&self) -> usize {
        if !self.heading.is_empty() {
            return self.heading.len();
        }
        let ends = self
            .body
            .iter()
            .filter_map(|record| record.iter().rposition(|cell| !cell.place.is_empty()));
        let commonest = ends
            .counts()
            .into_iter()
            .max_by_key(|&(end, count)| (count, Reverse(end)));
        commonest.map_or(1, |(end, _)| end + 1)
    }

    fn role(&self, at: usize) -> Option<(Role, usize)> {
        vocabulary::role(&self.heading.get(at)?.text)
    }

    /// The columns whose headings have one of these roles, the likeliest first.
    fn headed(&self, roles: &[Role]) -> Vec<usize> {
        let mut found = Vec::new();
        for (at, cell) in self.heading.iter().enumerate() {
            if let Some((role, place)) = vocabulary::role(&cell.text)
                && roles.contains(&role)
            {
                found.push((place, at));
            }
        }
        found.into_iter().sorted().map(|entry| entry.1).collect()
    }

    /// The first column with text. Failing that, the words are numbers, and come first.
    fn first_text_column(&self, width: usize) -> usize {
        let mut used = (0..width).filter(|&at| self.cells(at).next().is_some());
        let Some(first) = used.next() else {
            return 0;
        };
        if !self.is_numeric(first) {
            return first;
        }
        let has_words = |&at: &usize| {
            !self.is_numeric(at) && self.is_mostly(at, |text| text.starts_with(char::is_alphabetic))
        };
        used.find(has_words).unwrap_or(first)
    }

    /// Whether a column counts up one by one. Beside a rival for the weights, it is enough that it
    /// starts at the beginning and never falls, as ranks with ties do.
    fn numbers_the_rows(&self, at: usize, has_rival: bool) -> bool {
        let numbers = self
            .cells(at)
            .filter_map(|cell| cell.text.trim_end_matches('.').parse::<u64>().ok())
            .collect_vec();
        let is_consecutive = numbers
            .windows(2)
            .all(|pair| pair[1].checked_sub(pair[0]) == Some(1));
        let starts_low = numbers.first().is_some_and(|&first| first <= 1);
        if has_rival {
            (starts_low && numbers.is_sorted()) || (numbers.len() > 1 && is_consecutive)
        } else {
            starts_low && numbers.len() > 1 && is_consecutive
        }
    }

    fn is_numeric(&self, at: usize) -> bool {
        self.is_mostly(at, |text| is_weight(text, self.options))
    }

    /// Whether at least half of a column passes `test`. A mistyped cell is then refused in its place.
    fn is_mostly(&self, at: usize, test: impl Fn(&str) -> bool) -> bool {
        let passing = self.cells(at).filter(|cell| test(&cell.text)).count();
        2 * passing >= self.cells(at).count()
    }

    /// The cells of a column that hold something.
    fn cells(&self, at: usize) -> impl Iterator<Item = &'r Cell<'a>> {
        let cells = self.body.iter().filter_map(move |record| record.get(at));
        cells.filter(|cell| !cell.place.is_empty())
    }
}
