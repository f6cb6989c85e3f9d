//! The names that people give to the columns of a list and to a row of totals, and the tags of
//! parts of speech.

use itertools::Itertools;

/// The heading of a column whose words have spaces between their letters.
pub(super) const TOKENS: &str = "tokens";
/// The heading that the writer gives to the weights.
pub(super) const WEIGHT: &str = "weight";
/// The headings that no written list has ever had as a word without quotes.
const RESERVED: &str = "word|words|tokens";

// Where several columns could serve, a name wins over those after it, in its list or a later one.
const WORDS: &str = "word|words|wordform|word form|form|token|tokens|term|terms|string|ngram|\
    n gram|unigram|bigram|trigram|phrase|keyword|headword|spelling|lemma|text|entry|item|name|\
    wort|wörter|wortform|mot|mots|palabra|palabras|parola|palavra|woord|ord|słowo|slovo|слово|\
    単語|词|词语|單詞|단어";
const WEIGHTS: &str = "weight|weights|cost|costs";
const COUNTS: &str = "count|counts|cnt|occurrences|freqcount|anzahl|nombre|aantal|количество";
const MEASURES: &str = "probability|prob|frequency|frequencies|freq|\
    score|value|price|gewicht|kosten|häufigkeit|frequenz|poids|coût|fréquence|peso|frecuencia|\
    frequenza|frequência|frequentie|вес|частота|頻度|频率|词频|빈도";
const SERIALS: &str = "#|id|ids|rank|index|idx|no|nr|row|line|rang|rango|ранг|№";
/// The serials that are never a count, as `no` or `#` may be.
const IDENTIFIERS: &str = "id|ids|rank|index|idx|rang|rango|ранг";
const OTHERS: &str = "pos|part of speech|tag|upos|category|class|length|year|note|notes|comment|\
    language|lang|wortart";
const TOTALS: &str = "total|totals|grand total|sum|summe|gesamt|gesamtsumme|insgesamt|somme|\
    totale|totaal|suma|summa|razem|итого|всего|合計|合计|总计|합계";
const STATISTICS: &str = "average|avg|mean|median|min|minimum|max|maximum|count|mittelwert|\
    durchschnitt|moyenne|promedio|media|среднее|平均";
const TAGS: &str = "n|v|a|adj|adv|det|noun|verb|adjective|adverb|prep|pron|conj|adp|num|art|aux|\
    part|propn|intj|interjection|modal|cconj|sconj|dt|nn|nns|nnp|vb|vbd|vbz|jj|rb|cc|prp";

/// What a heading says that its column holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Word,
    /// Weights that are whole numbers.
    Count,
    Weight,
    /// Ranks or identifiers.
    Serial,
    Other,
}

/// The role of the column with this heading, and how far down its name stands among all names.
pub(super) fn role(heading: &str) -> Option<(Role, usize)> {
    let name = normalized(heading);
    let lists = [
        (Role::Word, WORDS),
        (Role::Serial, SERIALS),
        (Role::Weight, WEIGHTS),
        (Role::Count, COUNTS),
        (Role::Weight, MEASURES),
        (Role::Other, OTHERS),
    ];
    let mut names = lists
        .into_iter()
        .flat_map(|(role, list)| list.split('|').map(move |known| (role, known)));
    if let Some((place, (role, _))) = names.clone().find_position(|entry| entry.1 == name) {
        return Some((role, place));
    }
    // A longer name, such as `word id` or `raw count`, may still say what its numbers are.
    let is_part = |known: &str| name.split(' ').any(|part| part == known);
    let (role, _) =
        names.find(|&(role, known)| !matches!(role, Role::Word | Role::Other) && is_part(known))?;
    Some((role, usize::MAX))
}

pub(super) fn is_word_heading(text: &str) -> bool {
    is_among(&normalized(text), WORDS)
}

pub(super) fn is_identifier(heading: &str) -> bool {
    normalized(heading)
        .split(' ')
        .any(|part| is_among(part, IDENTIFIERS))
}

/// Whether a cell labels a figure that often follows a total, as `Average` does.
pub(super) fn is_statistic(text: &str) -> bool {
    is_among(&normalized(text), STATISTICS)
}

pub(super) fn is_reserved(text: &str) -> bool {
    RESERVED
        .split('|')
        .any(|name| name.eq_ignore_ascii_case(text))
}

/// Whether a cell labels a total, as `Sum:` and `Total words` do.
pub(super) fn is_total(text: &str) -> bool {
    let label = text.trim_end_matches(':').to_lowercase();
    is_among(&label, TOTALS) || label.starts_with("total ")
}

/// Whether a column holds parts of speech: most of it is known tags, or short codes in capitals.
pub(super) fn are_tags<'a>(column: impl Iterator<Item = &'a str>) -> bool {
    const LONGEST_CODE: usize = 5;
    let mut balance = 0;
    for text in column {
        let is_code = text.len() <= LONGEST_CODE
            && text.starts_with(|c: char| c.is_ascii_uppercase())
            && !text.contains(char::is_lowercase);
        let is_tag = is_code || is_among(&normalized(text), TAGS);
        balance += if is_tag { 1 } else { -1 };
    }
    balance > 0
}

fn is_among(name: &str, list: &str) -> bool {
    list.split('|').any(|known| known == name)
}

/// A name in lower case, without a unit in brackets or punctuation at its ends.
fn normalized(heading: &str) -> String {
    let name = heading.split(['(', '[']).next().unwrap_or(heading);
    let trimmed = name.trim_matches(|c: char| !c.is_alphanumeric());
    let kept = if trimmed.is_empty() { name } else { trimmed };
    kept.to_lowercase().replace(['_', '-', '.'], " ")
}
