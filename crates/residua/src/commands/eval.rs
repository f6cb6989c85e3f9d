use std::io::{BufRead, BufReader, BufWriter, Write};

use clap::Args;
use semiring_core::{Dynamic, Notation, Semiring, Value};
use serde_json::json;
use wfa_io::Format;

use crate::call::Call;
use crate::failure::{Failure, Result};
use crate::input::{Reading, Source};
use crate::terminal;

#[derive(Args)]
#[command(override_usage = "residua eval [OPTIONS] <INPUT | -e EXPRESSION> [WORD]...")]
pub(crate) struct Eval {
    /// The input, and then the words: their characters, or their letters with spaces between if
    /// some letter is longer. '' is the empty word. With no word, each line of standard input is
    /// one
    #[arg(
        value_name = "WORD",
        required_unless_present = "expression",
        allow_negative_numbers = true
    )]
    operands: Vec<String>,
    /// A rational expression in place of a file
    #[arg(
        short = 'e',
        long = "expr",
        value_name = "EXPRESSION",
        allow_hyphen_values = true
    )]
    expression: Option<String>,
    /// Print one JSON object for each word
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

impl Eval {
    pub(super) fn run(mut self, call: &Call<'_>) -> Result {
        let source = match self.expression.take() {
            Some(text) => Source::Expression(text),
            None => Source::File(self.operands.remove(0).into()),
        };
        if source.is_standard_input() && self.operands.is_empty() {
            return Err(Failure::usage(
                "standard input holds the automaton, so give the words as arguments",
            ));
        }
        let input = source.load(&self.reading, &call.bounds.limits())?;
        if input.format == Format::Grammar {
            let grammar = input.grammar()?;
            return self.answer(grammar.semiring(), |word| {
                grammar.eval(word, &call.bounds.limits())
            });
        }
        let document = input.document()?;
        self.answer(document.automaton().semiring(), |word| {
            document.automaton().weight(&document.word(word)?)
        })
    }

    fn answer(
        &self,
        s: &Dynamic,
        weigh: impl Fn(&str) -> std::result::Result<Value, series::Error>,
    ) -> Result {
        let mut noted = std::collections::HashSet::new();
        let mut line = |word: &str| {
            let weight = match weigh(word) {
                Err(series::Error::UnknownLetter(letter)) => {
                    if noted.len() < 10 && noted.insert(letter.clone()) {
                        let hint = if letter.chars().count() > 1 {
                            "; letters need spaces between them"
                        } else {
                            ""
                        };
                        terminal::say(
                            "note",
                            &format!("`{letter}` is not a letter, so its words weigh zero{hint}"),
                        );
                    }
                    s.zero()
                }
                result => result?,
            };
            let weight = s.format(&weight);
            Result::Ok(if self.json {
                json!({"word": word, "weight": weight}).to_string()
            } else {
                weight
            })
        };
        if !self.operands.is_empty() {
            return self
                .operands
                .iter()
                .try_for_each(|word| terminal::print(line(word)?));
        }
        let (mut words, mut out) = (
            BufReader::new(std::io::stdin().lock()),
            BufWriter::new(std::io::stdout().lock()),
        );
        let mut bytes = Vec::new();
        for number in 1_u64.. {
            // Someone may be waiting for the answers before sending the next word.
            if words.buffer().is_empty() {
                out.flush()?;
            }
            bytes.clear();
            if words.read_until(b'\n', &mut bytes)? == 0 {
                break;
            }
            let not_text = || {
                Failure::usage(format!(
                    "stdin:{number}: the word is not in UTF-8; convert the list"
                ))
            };
            let text = str::from_utf8(&bytes)
                .ok()
                .filter(|text| !text.contains('\0'))
                .ok_or_else(not_text)?;
            let word = text
                .trim_start_matches('\u{feff}')
                .trim_end_matches(['\r', '\n']);
            writeln!(out, "{}", line(if word == "\"\"" { "" } else { word })?)?;
        }
        Ok(out.flush()?)
    }
}
