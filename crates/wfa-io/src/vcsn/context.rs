//! Contexts, such as `lal_char(abc), zmin`.

use itertools::Itertools;
use semiring_core::{Boolean, Dynamic, Notation, Number, Semiring, Table, Value};
use series::{Alphabet, Letter};

use super::letters::{Class, Cursor};
use crate::assembly::Weights;
use crate::carrier::Carrier;
use crate::error::{Result, shown};
use crate::names::Names;
use crate::text::Sink;
use crate::{Automaton, Error, Note, Remedy};

/// Vcsn's weight sets, with the semirings that they stand for. The first entry for either is its
/// usual one.
const WEIGHT_SETS: [(&str, &str); 10] = [
    ("b", "boolean"),
    ("z", "integer"),
    ("z", "natural"),
    ("q", "rational"),
    ("qmp", "rational"),
    ("r", "rational"),
    ("nmin", "tropical"),
    ("rmin", "min-plus"),
    ("rmin", "min-sum"),
    ("zmin", "min-plus"),
];

#[derive(Default)]
pub(super) struct Context {
    pub(super) alphabet: Option<Alphabet>,
    /// Whether letters are strings.
    pub(super) words: bool,
    semiring: Option<Carrier>,
}

impl Context {
    pub(super) fn parse(text: &str, given: Option<&Carrier>) -> Result<Self> {
        let mut cursor = Cursor(text);
        let kind = cursor.take_while(|c| c != '(' && c != ',');
        let name = kind.trim().to_ascii_lowercase();
        if !["lal", "lan", "letterset", "nullableset<letterset"]
            .iter()
            .any(|start| name.starts_with(start))
        {
            let message = format!(
                "{} does not label with letters; use `lal_char` or `lan_char`",
                shown(kind)
            );
            return Err(Error::unsupported(message).at(kind));
        }
        let words = name.contains("string");
        let listed = cursor
            .eat("(")
            .then(|| cursor.members(")", words))
            .transpose()?;
        let alphabet = listed
            .map(|class| Class::alphabet([&class].into_iter()))
            .filter(|a| !a.is_empty());
        cursor.take_while(|c| c == '>' || c.is_whitespace());
        if !cursor.eat(",") {
            return Err(cursor.expected("a comma and a weight set, as in `lal_char(ab), z`"));
        }
        Ok(Self {
            alphabet,
            words,
            semiring: Some(semiring(cursor.0.trim(), given)?),
        })
    }

    /// Vcsn has few weight sets, so `given` may be any semiring with the same zero and one.
    pub(super) fn weights(&self, texts: &Names<'_>, given: Option<&Carrier>) -> Result<Weights> {
        let Some(own) = &self.semiring else {
            let weights = Weights::parse(given.cloned().unwrap_or(Boolean.into()), texts.iter());
            let weights = weights.map_err(|error| {
                error.advise(
                    "add a `context` line, or name the semiring",
                    Remedy::Semiring(None),
                )
            })?;
            return Ok(if given.is_none() {
                weights.inferred()
            } else {
                weights
            });
        };
        let ends = |s: &Carrier| [s.format(&s.zero()), s.format(&s.one())];
        let mut weights = match given.filter(|given| ends(given) == ends(own)) {
            Some(given) => Weights::parse(given.clone(), texts.iter())?,
            None if own.name() == "min-plus" => {
                Weights::parse(own.clone(), texts.iter())?.narrowed()
            }
            None => Weights::parse(own.clone(), texts.iter())?,
        };
        weights.note_if_ignored(given);
        Ok(weights)
    }
}

/// The semiring of a weight set, or with one of Residua's own names.
pub(super) fn semiring(text: &str, given: Option<&Carrier>) -> Result<Carrier> {
    Carrier::called(text, given, || built_in(text)).map_err(|error| error.or_at(text))
}

fn built_in(text: &str) -> Result<Dynamic> {
    if text.eq_ignore_ascii_case("f2") {
        return Ok(Table::new(
            ["0", "1"],
            vec![vec![0, 1], vec![1, 0]],
            vec![vec![0, 0], vec![0, 1]],
        )?
        .into());
    }
    let name = WEIGHT_SETS
        .iter()
        .find(|entry| entry.0.eq_ignore_ascii_case(text))
        .map_or(text, |entry| entry.1);
    name.parse().map_err(|why| Error::malformed(text, why))
}

/// The context of an automaton, with a note if Vcsn cannot read it.
pub(super) fn spell(automaton: &Automaton, sink: &mut Sink<'_>) -> Result<String> {
    let (s, alphabet) = (automaton.semiring(), automaton.alphabet());
    let numbers = || automaton.used_weights().filter_map(Value::as_number);
    let name = s.name();
    let weights = match WEIGHT_SETS
        .iter()
        .find(|entry| entry.1 == name && !s.is_own())
        .map(|entry| entry.0)
    {
        _ if s.as_table().is_some() => {
            return Err(Error::unsupported(
                "Vcsn has no table semirings; write `wfa`",
            ));
        }
        _ if s.is_own() && (name.contains(['"', '\\']) || name.contains("//")) => {
            return Err(Error::unsupported(format!(
                "Vcsn cannot spell the name {}; write `wfa`",
                shown(&name)
            )));
        }
        Some("rmin") if numbers().all(Number::is_integer) => "zmin",
        Some(set) if set != "rmin" || numbers().all(|cost| !cost.to_string().contains('/')) => set,
        _ => {
            sink.note(Note::new(format!(
                "Vcsn has no weight set for these `{name}` weights, so only Residua reads this"
            )));
            &name
        }
    };
    let bytes = alphabet
        .letters()
        .all(|letter| alphabet.name(letter).len() == 1);
    Ok(match bytes {
        true => {
            format!(
                "lal_char({}), {weights}",
                alphabet.spell_class(&alphabet.letters().collect_vec())
            )
        }
        false => format!(
            "lal<string>({}), {weights}",
            alphabet
                .letters()
                .map(|letter| string(letter, alphabet))
                .join("")
        ),
    })
}

/// A letter where letters are strings, and only quotes keep two apart.
fn string(letter: Letter, alphabet: &Alphabet) -> String {
    match alphabet.spell_class(&[letter]) {
        quoted if quoted.starts_with('\'') => quoted,
        single => format!("'{single}'"),
    }
}
