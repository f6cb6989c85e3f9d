//! Telling when a rational expression was probably meant as an everyday regex.
//!
//! The two syntaxes share much and differ silently: `\d`, `^`, `.` and `+` are valid in both. This
//! looks for the first such construct. It reads characters and not tokens, since it must also work
//! on text that is no expression at all.

use crate::error::shown;
use crate::vcsn::letters::Cursor;
use crate::{Error, ErrorKind, Note, Remedy};

/// What no regex has, so that the author of a text with one of these knows the syntax.
const OWN_SYNTAX: [&str; 15] = [
    "\\e", "\\z", "ε", "∅", "⟨", "∗", "¬", "{+}", "{c}", "{T}", "{/}", "{\\}", "<+", "(?#", "(?@",
];

/// A space between runs of this many letters separates words, and is not mere layout.
const WORD_LENGTH: usize = 3;

const PLUS: &str = "`+` is a sum, not one or more";
const ADVICE: &str = "a regex needs a reader of its own";

/// A note on an expression that was read. `has_alphabet` says whether letters were given for it.
pub(super) fn note(text: &str, has_alphabet: bool) -> Option<Note> {
    let signs = Signs::find(text);
    let negation = signs.negation.filter(|_| !has_alphabet && !signs.has_sum);
    let weak = signs.weak.or(negation).filter(|_| !signs.has_own_syntax);
    let meaning = signs.strong.or(weak)?;
    Some(Note::advising(
        format!("this looks like a regex, but in a rational expression {meaning}; {ADVICE}"),
        Remedy::Regex,
    ))
}

/// Adds a hint to a syntax error, if the text looks like a regex.
pub(super) fn hinted(error: Error, text: &str) -> Error {
    if error.kind() != ErrorKind::Malformed || error.remedy().is_some() {
        return error;
    }
    let signs = Signs::find(text);
    let is_hinted = signs.weak.is_some() || signs.negation.is_some() || signs.has_regex_syntax;
    if signs.strong.is_none() && (!is_hinted || signs.has_own_syntax) {
        return error;
    }
    let advice = format!("this looks like a regex and not a rational expression, and {ADVICE}");
    error.advise(&advice, Remedy::Regex)
}

/// Each sign is what the construct means here, in words.
#[derive(Default)]
struct Signs {
    /// A construct that nobody would write in a rational expression.
    strong: Option<String>,
    /// One that somebody might.
    weak: Option<String>,
    /// A negated class, which is ordinary once the expression has an alphabet.
    negation: Option<String>,
    has_sum: bool,
    /// Whether `+` directly follows a group. That is odd only where `|` is the sum.
    has_plus_after_group: bool,
    has_bar: bool,
    has_own_syntax: bool,
    /// Whether a construct occurs that is valid only in a regex.
    has_regex_syntax: bool,
}

fn keep_first(sign: &mut Option<String>, meaning: impl ToString) {
    sign.get_or_insert_with(|| meaning.to_string());
}

impl Signs {
    fn find(text: &str) -> Self {
        let mut signs = Self::default();
        let text = text.trim();
        let mut cursor = Cursor(text);
        // Where the last class with a range or a negation ends, as the length of the text after it.
        let mut after_range = None;
        loop {
            cursor.take_while(|c| c.is_ascii_alphanumeric());
            let Some(next) = cursor.0.chars().next() else {
                return signs;
            };
            let before = cursor.since(Cursor(text));
            let follows_range = after_range == Some(cursor.0.len());
            signs.has_own_syntax |= OWN_SYNTAX.iter().any(|own| cursor.0.starts_with(own));
            match next {
                '\\' => signs.escape(&mut cursor, false),
                '\'' => skip_letter(&mut cursor),
                '<' => signs.weight(&mut cursor),
                '[' => {
                    if signs.class(&mut cursor) {
                        after_range = Some(cursor.0.len());
                    }
                }
                '{' => {
                    cursor.take_while(|c| c != '}');
                    cursor.eat("}");
                    if follows_range {
                        after_range = Some(cursor.0.len());
                    }
                }
                _ if cursor.eat("(?#") => {
                    cursor.take_while(|c| c != ')');
                }
                _ => {
                    cursor.take(next.len_utf8());
                    signs.operator(before, next, cursor.0, follows_range);
                }
            }
        }
    }

    fn operator(&mut self, before: &str, operator: char, after: &str, follows_range: bool) {
        let opens = before.is_empty() || before.ends_with(['(', '|']);
        let closes = after.is_empty() || after.starts_with([')', '|']);
        let is_spaced = before.ends_with(' ') && after.starts_with(' ');
        match operator {
            '^' if opens && !closes => keep_first(&mut self.weak, "`^` is a letter, not an anchor"),
            '$' if closes && !opens => keep_first(&mut self.weak, "`$` is a letter, not an anchor"),
            '.' if !is_spaced => {
                keep_first(&mut self.weak, "`.` is concatenation, not any letter");
            }
            '+' if follows_range => keep_first(&mut self.weak, PLUS),
            '+' if closes || after.starts_with(['?', '@']) => self.has_regex_syntax = true,
            '+' => {
                self.has_sum = true;
                self.has_plus_after_group |= before.ends_with(')') && !before.ends_with("\\)");
            }
            '|' => self.has_bar = true,
            ':' if follows_range || after.starts_with("//") => {
                keep_first(&mut self.weak, "`:` is the shuffle, not a letter");
            }
            ' ' if is_word(before.chars().rev()) && is_word(after.chars()) => {
                keep_first(&mut self.weak, "a space is ignored");
            }
            // A named group is the one such opening that both syntaxes have.
            '(' if after.starts_with('?') => {
                let is_look_behind = after.starts_with("?<=") || after.starts_with("?<!");
                self.has_regex_syntax |= is_look_behind || !after.starts_with("?<");
            }
            _ => {}
        }
        if self.has_plus_after_group && self.has_bar {
            keep_first(&mut self.weak, PLUS);
        }
    }

    /// A backslash before a letter or a digit does nothing here, but for a few escapes.
    fn escape(&mut self, cursor: &mut Cursor<'_>, in_class: bool) {
        let start = *cursor;
        let Ok(letter) = cursor.character() else {
            return;
        };
        let escape = cursor.since(start);
        let is_idle = letter.is_ascii_alphanumeric() && escape.len() == 2;
        if is_idle && (in_class || !OWN_SYNTAX.contains(&escape)) {
            let meaning = format_args!("`{escape}` is just the letter `{letter}`");
            keep_first(&mut self.strong, meaning);
        }
    }

    /// A number or a set in angle brackets is a weight, while `<b>` may be a tag.
    fn weight(&mut self, cursor: &mut Cursor<'_>) {
        cursor.eat("<");
        let is_weight = cursor.0.starts_with(|c: char| c.is_ascii_digit())
            || ["-", "{", ".", "oo", "inf", "∞"]
                .iter()
                .any(|start| cursor.0.starts_with(start));
        if is_weight {
            self.has_own_syntax = true;
            cursor.take_while(|c| c != '>');
        }
    }

    /// Reads a class, and says whether it has a range or is negated.
    fn class(&mut self, cursor: &mut Cursor<'_>) -> bool {
        let start = *cursor;
        cursor.eat("[");
        self.has_regex_syntax |= cursor.0.starts_with("[:");
        let is_negated = cursor.eat("^") && !cursor.0.starts_with(']');
        let mut has_range = false;
        let mut has_punctuation = false;
        while let Some(next) = cursor.0.chars().next().filter(|&next| next != ']') {
            match next {
                '\\' => self.escape(cursor, true),
                '\'' => skip_letter(cursor),
                _ => {
                    cursor.take(next.len_utf8());
                }
            }
            // Names in quotes are easier to read with spaces between.
            if next == ' ' && !cursor.0.starts_with('\'') {
                keep_first(&mut self.weak, "a space in a class is ignored");
            }
            has_range |= next == '-';
            has_punctuation |= next.is_ascii_punctuation() && !"-\\'".contains(next);
        }
        cursor.eat("]");
        if is_negated {
            let sign = if has_punctuation {
                &mut self.weak
            } else {
                &mut self.negation
            };
            sign.get_or_insert_with(|| {
                let class = shown(cursor.since(start));
                format!("{class} holds only the other letters of the alphabet, not every character")
            });
        }
        has_range || is_negated
    }
}

/// Passes a name in single quotes. One that is never closed takes the rest of the text.
fn skip_letter(cursor: &mut Cursor<'_>) {
    let _ = cursor.letter(false);
}

fn is_word(characters: impl Iterator<Item = char>) -> bool {
    let letters = characters.take(WORD_LENGTH);
    letters.filter(|c| c.is_alphabetic()).count() == WORD_LENGTH
}
