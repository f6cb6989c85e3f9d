//! Taking a word and a weight from each record of a list, and leaving out what is no word.

use wfa_kernel::Meter;

use super::cells::{Cell, Record, Records, Separator, filled};
use super::columns::{Columns, Table};
use super::numbers::{Hint, approximations, is_number};
use super::spreadsheet::{self, ESCAPED};
use super::vocabulary::{self, Role, TOKENS, is_total};
use super::{heading, hunspell, separator, spaced};
use crate::error::{Result, shown};
use crate::{Error, Note, ReadOptions};

/// A total may differ from the sum by this share, since the sum is taken in floating point.
const SUM_TOLERANCE: f64 = 1e-9;
/// A total stands within this many rows of the end, above other figures and a line on the source.
const LAST_ROWS: usize = 8;
/// In a Hunspell dictionary, at least one entry in this many has flags.
const ENTRIES_PER_FLAGGED: usize = 4;

pub(super) struct Row<'a> {
    pub(super) word: Cell<'a>,
    pub(super) weight: Option<Cell<'a>>,
}

pub(super) struct List<'a> {
    pub(super) rows: Vec<Row<'a>>,
    /// Whether a word has spaces between its letters.
    pub(super) has_tokens: bool,
    pub(super) hint: Hint,
}

/// How a list is laid out.
struct Layout<'a> {
    separator: Separator,
    /// The number of records down to the heading.
    skipped: usize,
    /// It is empty if the list has none.
    heading: Record<'a>,
    columns: Columns,
}

pub(super) fn read<'a>(
    text: &'a str,
    options: &ReadOptions,
    meter: &mut Meter,
    notes: &mut Vec<Note>,
) -> Result<List<'a>> {
    let mut rows = Vec::new();
    if let Some(stems) = hunspell::stems(text, options, notes) {
        for row in stems {
            rows.push(row);
            meter.check(0, size_of_val(&rows[..]))?;
        }
        return Ok(List {
            rows,
            has_tokens: false,
            hint: Hint::None,
        });
    }
    let (text, separator) = match separator::declared(text) {
        Some((rest, separator)) => (rest, Some(separator)),
        None => (text, separator::find(text, options)),
    };
    let layout = Layout::of(text, separator, options, notes)?;
    let mut records = Records::new(text, layout.separator);
    let mut record = Vec::new();
    for _ in 0..layout.skipped {
        // A title need not keep to the rules for quotes.
        _ = records.read(&mut record);
    }
    while records.read(&mut record)? {
        rows.extend(layout.row(&mut record)?);
        meter.check(0, size_of_val(&rows[..]))?;
    }
    if let Some(comment) = records.comment {
        notes.push(Note::new(format!(
            "lines such as {} are taken as comments; put a word like that in double quotes",
            shown(comment.trim())
        )));
    }

    let word_heading = layout.heading.get(layout.columns.word);
    let word_heading = word_heading.map_or("", |cell| &cell.text);
    if !heading::is_ours(&layout.heading) {
        let is_table = !layout.heading.is_empty() || layout.is_spaced();
        remove_total(&mut rows, is_table, notes);
        notes.extend(doubtful_word(&rows));
    }
    let unescaped_heading = word_heading.strip_prefix(ESCAPED);
    if unescaped_heading.is_some() {
        for row in &mut rows {
            spreadsheet::unescape(&mut row.word.text);
            if let Some(weight) = &mut row.weight {
                spreadsheet::unescape(&mut weight.text);
            }
        }
    }
    Ok(List {
        rows,
        has_tokens: TOKENS.eq_ignore_ascii_case(unescaped_heading.unwrap_or(word_heading)),
        hint: layout.hint(),
    })
}

impl<'a> Layout<'a> {
    fn of(
        text: &'a str,
        found: Option<Separator>,
        options: &ReadOptions,
        notes: &mut Vec<Note>,
    ) -> Result<Self> {
        let mut titles = 0;
        let separator = if let Some(separator) = found {
            separator
        } else if let Some(spaced) = spaced::find(text, options, notes) {
            titles = spaced.titles;
            spaced.separator
        } else if options.inner_name().is_some_and(super::is_csv) {
            Separator::Csv(b',')
        } else {
            Separator::Tab
        };
        let sample = Records::new(text, separator).sample();
        let mut heading = Vec::new();
        let mut skipped = titles;
        if titles > 0 {
            let line = text.lines().find(|line| !line.trim().is_empty());
            notes.push(Note::new(format!(
                "the list is taken to start below the title {}",
                shown(line.unwrap_or_default().trim())
            )));
        }
        if let Some(at) = heading::find(&sample[titles..], options, notes) {
            heading.clone_from(&sample[titles + at]);
            skipped += at + 1;
        } else if sample.iter().all(|record| record.len() == 1) {
            notes.extend(heading::possible_title(text));
        }
        let table = Table {
            heading: &heading,
            body: &sample[skipped..],
            options,
        };
        let columns = match separator {
            _ if heading::is_ours(&heading) => Columns::USUAL,
            Separator::Spaces {
                before: 1,
                after: 0,
            } if heading.is_empty() && spaced::is_from_uniq(text) => Columns {
                word: 1,
                weight: Some(0),
                width: 2,
            },
            Separator::Spaces { before, .. } => table.columns(Some(before), notes)?,
            _ => table.columns(None, notes)?,
        };
        Ok(Self {
            separator,
            skipped,
            heading,
            columns,
        })
    }

    fn is_spaced(&self) -> bool {
        matches!(self.separator, Separator::Spaces { .. })
    }

    fn hint(&self) -> Hint {
        let heading = self.columns.weight.and_then(|at| self.heading.get(at));
        if let Some((Role::Count, _)) = heading.and_then(|cell| vocabulary::role(&cell.text)) {
            Hint::Counts
        } else if self.separator == Separator::Csv(b';') {
            Hint::Foreign
        } else {
            Hint::None
        }
    }

    /// Takes the word and the weight out of a record, unless it has neither.
    fn row(&self, record: &mut [Cell<'a>]) -> Result<Option<Row<'a>>> {
        let beyond = record.get(self.columns.width..).unwrap_or_default();
        if let Some(extra) = beyond.iter().find(|cell| !cell.text.is_empty()) {
            let message = "there are too many columns; put a field that holds the separator in \
                           double quotes, or head two columns `word` and `weight`";
            return Err(Error::malformed(extra.place, message));
        }
        let mut take = |at: usize| record.get_mut(at).map(std::mem::take);
        let mut word = take(self.columns.word).unwrap_or_default();
        let weight = self.columns.weight.and_then(take);
        let weight = weight.filter(|cell| !cell.text.is_empty());
        if word.place.is_empty() {
            if weight.is_none() {
                return Ok(None);
            }
            // The label of a total often stands in the first column, whichever has the words.
            if let Some(label) = filled(record).find(|cell| is_total(&cell.text)) {
                word = label.clone();
            }
        }
        if word.is_quoted() && word.text.contains('\n') {
            let message = "a word has no line break; is a closing quote missing?";
            return Err(Error::malformed(word.place, message));
        }
        Ok(Some(Row { word, weight }))
    }
}

/// Removes a row that is labelled as a total and is the sum of the others. It is the first row, or
/// one of the last, and then its footer goes with it. With less evidence, or in a list that
/// `is_table` does not tell from one that was written here, the row stays and gets a note.
fn remove_total(rows: &mut Vec<Row<'_>>, is_table: bool, notes: &mut Vec<Note>) {
    if rows.len() < 2 {
        return;
    }
    let last_rows = rows.len().saturating_sub(LAST_ROWS).max(1)..rows.len();
    for at in last_rows.chain([0]) {
        let Row { word, weight } = &rows[at];
        let is_open = |word: &Cell<'_>| {
            !word.is_quoted() || heading::quotes_all(rows.iter().map(|row| &row.word))
        };
        let is_label = !word.text.starts_with(char::is_lowercase);
        if !is_total(&word.text) || !(is_table || is_label) || !is_open(word) {
            continue;
        }
        let (others, end) = if at == 0 {
            (&rows[1..], 1)
        } else {
            (&rows[..at], rows.len())
        };
        let footer = &rows[at + 1..end];
        let is_footer = footer.iter().all(|Row { word, weight }| {
            let is_figure = is_total(&word.text) || vocabulary::is_statistic(&word.text);
            (weight.is_none() || is_figure) && is_open(word)
        });
        if !is_footer && !is_label {
            continue;
        }
        let mut is_sum = false;
        let mut is_largest = false;
        for convention in 0..2 {
            let value = |row: &Row<'_>| approximations(&row.weight.as_ref()?.text)[convention];
            if let Some(total) = value(&rows[at]) {
                let sum = others.iter().filter_map(value).sum::<f64>();
                is_sum |= (sum - total).abs() <= SUM_TOLERANCE * total.abs();
                is_largest |= others.iter().filter_map(value).all(|other| other <= total);
            }
        }
        let label = shown(&word.text);
        if is_sum && is_table && is_footer && (is_label || others.len() > 1) {
            let rest = if footer.is_empty() {
                ""
            } else {
                " with the rows below it"
            };
            notes.push(Note::new(format!(
                "the row {label} is the sum of the others, and is left out{rest}; put it in \
                 double quotes if it is a word"
            )));
            rows.drain(at..end);
            return;
        }
        if is_sum || (is_label && (is_largest || (is_table && weight.is_none()))) {
            notes.push(Note::new(format!(
                "{label} is taken as a word; remove its row if it is a total, or put it in double \
                 quotes"
            )));
        }
    }
}

/// A note on words that are read as they stand, but may be meant otherwise.
fn doubtful_word(rows: &[Row<'_>]) -> Option<Note> {
    let first = rows.first()?;
    let is_remark = |row: &&Row<'_>| {
        let word = row.word.place;
        row.weight.is_none()
            && !row.word.is_quoted()
            && (word.starts_with('#')
                || word.starts_with("% ")
                || word.starts_with("; ")
                || word.contains(" #"))
    };
    let mut remarks = rows.iter().filter(is_remark);
    // Where most words start with `#`, they are tags.
    if let Some(remark) = remarks.next()
        && 2 * remarks.count() < rows.len()
    {
        return Some(Note::new(format!(
            "{} is taken as a word; a comment is a line that starts with `#` and a space",
            shown(remark.word.place)
        )));
    }
    if rows
        .iter()
        .all(|row| row.weight.is_none() && ends_in_weight(row.word.place))
    {
        return Some(Note::new(format!(
            "each line, such as {}, is taken as one word; if it ends in a weight, put a tab \
             before that",
            shown(first.word.place)
        )));
    }
    // A closing quote ends a word's place, so a word in quotes gets no note.
    if rows
        .iter()
        .all(|row| row.weight.is_some() && row.word.place.ends_with(':'))
    {
        return Some(Note::new(format!(
            "the colon is taken as a letter of each word, such as {}; if it only separates the \
             columns, put a tab in its place",
            shown(first.word.place)
        )));
    }
    let mut entries = rows.iter().filter(|row| {
        row.weight.is_none() && !row.word.is_quoted() && hunspell::is_entry(row.word.place)
    });
    if let Some(entry) = entries.next()
        && ENTRIES_PER_FLAGGED * (1 + entries.count()) >= rows.len()
    {
        return Some(Note::new(format!(
            "{} is taken as a word; for the stems of a Hunspell dictionary, start the file with \
             the number of entries and give it the extension `.dic`",
            shown(entry.word.place)
        )));
    }
    let blank = rows.iter().find(|row| row.word.place.is_empty())?;
    Some(Note::new(format!(
        "the weight {} has no word, and is given to the empty word; write that as `\"\"`, or \
         remove the row",
        shown(&blank.weight.as_ref()?.text)
    )))
}

/// Whether a word looks like `tea:3`, with a weight after a mark that does not separate columns.
pub(super) fn ends_in_weight(word: &str) -> bool {
    word.starts_with(char::is_alphabetic)
        && word
            .rsplit_once([':', '|', '='])
            .is_some_and(|(_, end)| is_number(end.trim_start()))
}
