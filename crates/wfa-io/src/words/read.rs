use std::borrow::Cow;

use itertools::Itertools;
use semiring_core::Notation;
use series::{Alphabet, Polynomial};

use super::rows::{Row, rows, use_decimal_points};
use super::{TOKENS, WORD_HEADINGS, is_among};
use crate::assembly::{ONE, Weights};
use crate::carrier::Carrier;
use crate::error::{Result, shown};
use crate::names::Names;
use crate::text::unescape;
use crate::{Contents, Error, Format, Note, ReadOptions};

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Contents> {
    let is_csv = options.name().is_some_and(super::is_csv);
    let mut rows = rows(text, is_csv)?;
    let mut notes = Vec::new();
    let heading = take_heading(&mut rows, is_csv, options, &mut notes);
    // In a notation of the caller's, `2,3` may be a pair.
    if !options.semiring.as_ref().is_some_and(Carrier::is_own) {
        use_decimal_points(&mut rows)?;
    }
    check_for_untabbed_weights(&rows, options)?;

    let spaced = heading.is_some_and(|heading| heading.eq_ignore_ascii_case(TOKENS));
    let (mut names, mut texts, mut codes, mut words) =
        (Names::default(), Names::default(), Vec::new(), Vec::new());
    for Row { word, weight } in &rows {
        let start = codes.len();
        if spaced {
            for token in word.text.split(' ').filter(|token| !token.is_empty()) {
                codes.push(names.plain(token));
            }
        } else {
            for (at, character) in word.text.char_indices() {
                codes.push(names.plain(&word.text[at..at + character.len_utf8()]));
            }
        }
        let weight = weight.as_ref().map_or(ONE, |cell| {
            texts.code(Cow::Borrowed(&cell.text), cell.place)
        });
        words.push((start..codes.len(), weight));
    }
    let names = names.iter().map(|(name, _)| unescape(name)).collect_vec();
    let alphabet = Alphabet::new(names.iter().map(|name| &**name));
    let letters = names
        .iter()
        .filter_map(|name| alphabet.letter(name))
        .collect_vec();
    let mut weights = Weights::infer(options.semiring.as_ref(), texts.iter())?;
    weights.notes.extend(notes);
    if let Some(bare) = rows
        .iter()
        .find(|row| row.weight.is_none())
        .filter(|_| texts.len() > 0)
    {
        weights.notes.push(Note::new(format!(
            "words with no weight, such as {}, have the semiring's one",
            shown(&bare.word.text)
        )));
    }
    if names
        .iter()
        .any(|name| name.starts_with(|c| ('\u{300}'..='\u{36f}').contains(&c)))
    {
        weights.notes.push(Note::new(
            "each combining accent is a letter of its own; if that is wrong, save the list in NFC",
        ));
    }
    let terms = words.into_iter().map(|(range, weight)| {
        (
            codes[range]
                .iter()
                .map(|&code| letters[code as usize])
                .collect(),
            weights.value(weight),
        )
    });
    let trie = Polynomial::new(weights.semiring.clone(), alphabet, terms)?.to_dwa();
    Ok(weights.document(Format::Words, trie.into()))
}

/// Removes a row of column names, with any title above it, and returns the first name.
fn take_heading(
    rows: &mut Vec<Row<'_>>,
    is_csv: bool,
    options: &ReadOptions,
    notes: &mut Vec<Note>,
) -> Option<String> {
    let is_name = |text: &str| {
        let is_weight = options
            .semiring
            .as_ref()
            .is_some_and(|s| s.parse(text).is_ok());
        text.starts_with(char::is_alphabetic)
            && !is_weight
            && text.parse::<semiring_core::Number>().is_err()
    };
    let at = match rows.iter().take(5).position(|row| row.weight.is_some()) {
        Some(at) => rows[at]
            .weight
            .as_ref()
            .is_some_and(|cell| is_name(&cell.text))
            .then_some(at)?,
        None => (is_csv && is_among(rows.first()?.word.place, &WORD_HEADINGS)).then_some(0)?,
    };
    // A word whose weight is mistyped looks like a heading, so say what was skipped unless it is
    // plain.
    let name = rows[at].word.text.to_string();
    if at > 0 || !is_among(&name, &WORD_HEADINGS) {
        notes.push(Note::new(format!(
            "the list is taken to start after the heading {}",
            shown(&name)
        )));
    }
    rows.drain(..=at);
    Some(name)
}

/// A list whose every line ends in a space and a number was meant to have weights.
fn check_for_untabbed_weights<'a>(rows: &[Row<'a>], options: &ReadOptions) -> Result<()> {
    let number = |row: &Row<'a>| {
        let Row { word, weight: None } = row else {
            return None;
        };
        let last = word.place.rsplit_once(' ')?.1;
        let fits = options
            .semiring
            .as_ref()
            .is_some_and(|s| s.parse(last).is_ok());
        (fits || last.parse::<semiring_core::Number>().is_ok()).then_some(last)
    };
    let ends: Option<Vec<&str>> = rows.iter().map(number).collect();
    ends.iter().flatten().next().map_or(Ok(()), |first| {
        let message = "every line ends in a number; put a tab before it if it is a weight, or the line in double \
                       quotes if it is a part of the word";
        Err(Error::ambiguous(message).at(first))
    })
}
