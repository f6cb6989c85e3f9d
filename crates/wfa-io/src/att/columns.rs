//! Deciding whether the fourth field of an arc is a weight or an output label.

use hashbrown::HashMap;
use semiring_core::Boolean;

use super::lines;
use super::weights::could_be_weight;
use crate::error::Result;
use crate::text::numeral;
use crate::{Columns, Error, Note, ReadOptions, Remedy};

/// Checks that an output label that differs from its input label is only the key of that name, as
/// `fstprint` writes when it has an input table and no output table.
#[derive(Default)]
pub(super) struct Keys<'a> {
    by_name: HashMap<&'a str, u32>,
    by_key: HashMap<u32, &'a str>,
    first: Option<(&'a str, &'a str)>,
    /// Whether a name stands in the second column too, as it cannot among keys.
    repeats_name: bool,
}

impl<'a> Keys<'a> {
    #[inline]
    pub(super) fn check(
        &mut self,
        input: &'a str,
        output: &'a str,
        options: &ReadOptions,
    ) -> Result<()> {
        // Labels are too short to be worth a call to `memcmp`.
        if input.bytes().eq(output.bytes()) {
            self.repeats_name = self.repeats_name || numeral(input).is_none();
            return Ok(());
        }
        self.first.get_or_insert((input, output));
        if self.agree(input, output, options) {
            Ok(())
        } else {
            Err(Error::transducer(input, output))
        }
    }

    /// Without a table, only the whole file shows that the numbers are keys.
    pub(super) fn finish(&self, options: &ReadOptions) -> Result<()> {
        let are_keys =
            !self.repeats_name && self.by_name.keys().any(|name| numeral(name).is_none());
        let doubtful = self
            .first
            .filter(|_| options.symbols.is_none() && !are_keys);
        doubtful.map_or(Ok(()), |(input, output)| {
            Err(Error::transducer(input, output))
        })
    }

    fn agree(&mut self, name: &'a str, output: &str, options: &ReadOptions) -> bool {
        let Some(key) = numeral(output) else {
            return false;
        };
        if let Some(symbols) = &options.symbols {
            return symbols.key(name) == Some(key.into());
        }
        (key == 0) == (name == "<eps>")
            && *self.by_name.entry(name).or_insert(key) == key
            && *self.by_key.entry(key).or_insert(name) == name
    }
}

/// The layout, with a note if the evidence is short of proof.
pub(super) fn decide(text: &str, options: &ReadOptions) -> Result<(Columns, Option<Note>)> {
    if let Some(columns) = options.columns {
        return Ok((columns, None));
    }
    let (mut proven, mut differing, mut keys) = (None, None, Keys::default());
    let (mut arcs, mut numeric, mut keyed) = (0, true, true);
    let mut weighted = options
        .semiring
        .as_ref()
        .is_some_and(|semiring| *semiring != Boolean.into());
    lines::for_each(text, |fields| {
        match *fields {
            [_, weight] => weighted |= weight != "Infinity",
            [_, _, _] => proven = Some(Columns::Acceptor),
            [_, _, label, fourth] => {
                arcs += 1;
                numeric &= numeral(label).is_some();
                if label == fourth {
                    keyed = false;
                    // A repeated name that is no weight can only be a label.
                    proven = (!numeric && !could_be_weight(fourth, options))
                        .then_some(Columns::Transducer);
                } else {
                    keyed = keyed && keys.agree(label, fourth, options);
                    differing.get_or_insert(fourth);
                    if numeral(fourth).is_none() {
                        // A field that starts with a digit was meant as a weight, even if it is
                        // mistyped.
                        let is_weight = could_be_weight(fourth, options)
                            || fourth.starts_with(|c: char| c.is_ascii_digit());
                        proven = Some(if is_weight {
                            Columns::Acceptor
                        } else {
                            Columns::Transducer
                        });
                    }
                }
            }
            [_, _, _, _, _] => proven = Some(Columns::Transducer),
            _ => {}
        }
        Ok(proven.is_none())
    })?;
    // `fstprint` separates with tabs, so a file without them was typed, and its numbers are no
    // keys.
    let keyed = keyed && text.contains('\t');
    match (proven, differing) {
        (Some(columns), _) => Ok((columns, None)),
        (None, None) => {
            let text = "the fourth column repeats the label, so it is not taken as a weight; if it is one, \
                        choose the acceptor layout";
            let note = Note::advising(text, Remedy::Columns(Some(Columns::Acceptor)));
            let is_doubtful = arcs > 0 && (weighted || arcs < 3);
            Ok((Columns::Transducer, is_doubtful.then_some(note)))
        }
        _ if keyed && options.symbols.is_some() => Ok((Columns::Transducer, None)),
        _ if !numeric && !keyed => Ok((Columns::Acceptor, None)),
        _ if weighted => {
            let text = "the fourth column is taken as a weight; if it is a label, choose the transducer layout";
            let note = Note::advising(text, Remedy::Columns(Some(Columns::Transducer)));
            Ok((Columns::Acceptor, Some(note)))
        }
        (None, Some(place)) => {
            let cause = "every arc has four columns, so this may be a weight or a transducer's output label";
            let advice = "choose the acceptor layout for a weight, or the transducer layout";
            Err(Error::ambiguous(cause)
                .advise(advice, Remedy::Columns(None))
                .at(place))
        }
    }
}
