//! The names that people give to the columns of a list and to a row of totals, and the tags of
//! parts of speech.

/// The heading of a column whose words have spaces between their letters.
pub(super) const TOKENS: &str = "tokens";
/// The heading that the writer gives to the weights.
pub(super) const WEIGHT: &str = "weight";
/// The headings that no written list has ever had as a word without quotes.
const RESERVED: &str = "word|words|tokens";

// In each list, a name wins over those after it.
const WORDS: &str = "word|words|wordform|word form|form|token|tokens|term|terms|string|ngram|\
    n gram|unigram|bigram|trigram|phrase|keyword|headword|spelling|lemma|text|entry|item|name|\
    wort|wörter|wortform|mot|mots|palabra|palabras|parola|palavra|woord|ord|słowo|slovo|слово|\
    単語|词|词语|單詞|단어";
const COUNTS: &str = "count|counts|cnt|occurrences|freqcount|anzahl|nombre|aantal|количество";
const WEIGHTS: &str = "weight|weights|cost|costs|probability|prob|frequency|frequencies|freq|\
    score|value|price|gewicht|kosten|häufigkeit|frequenz|poids|coût|fréquence|peso|frecuencia|\
    frequenza|frequência|frequentie|вес|частота|頻度|频率|词频|빈도";
const SERIALS: &str = "#|id|ids|rank|index|idx|no|nr|row|line|rang|rango|ранг|№";
const OTHERS: &str = "pos|part of speech|tag|upos|category|class|length|year|note|notes|comment|\
    language|lang|wortart";
const TOTALS: &str = "total|totals|grand total|sum|summe|gesamt|gesamtsumme|insgesamt|somme|\
    totale|totaal|suma|summa|razem|итого|всего|合計|合计|总计|합계";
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

/// The role of the column with this heading, and how far down the name stands among its like.
pub(super) fn role(heading: &str) -> Option<(Role, usize)> {
    let name = normalized(heading);
    let lists = [
        (Role::Word, WORDS),
        (Role::Count, COUNTS),
        (Role::Weight, WEIGHTS),
        (Role::Serial, SERIALS),
        (Role::Other, OTHERS),
    ];
    for (role, list) in lists {
        if let Some(place) = list.split('|').position(|known| known == name) {
            return Some((role, place));
        }
    }
    // In a name such as `word id` or `frequency rank`, a serial number outweighs the rest.
    for (role, list) in [lists[3], lists[1], lists[2]] {
        if name.split(' ').any(|part| is_among(part, list)) {
            return Some((role, usize::MAX));
        }
    }
    None
}

pub(super) fn is_word_heading(text: &str) -> bool {
    is_among(&normalized(text), WORDS)
}

pub(super) fn is_reserved(text: &str) -> bool {
    RESERVED
        .split('|')
        .any(|name| name.eq_ignore_ascii_case(text))
}

pub(super) fn is_total(text: &str) -> bool {
    is_among(&text.trim_end_matches(':').to_lowercase(), TOTALS)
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
