//! Writing OpenFst's `vector` files.

use semiring_core::{Notation, Semiring, Value};

use super::start::with_one_start;
use super::weights::{Rounding, is_native};
use super::{MAGIC, TABLE_MAGIC};
use crate::error::{Result, shown};
use crate::text::{Rows, Sink, Spellings, escape, numeral, unescape};
use crate::{Contents, Error, Symbols, WriteOptions};

/// "Expanded" and "mutable". OpenFst works out the other properties when it needs them.
const PROPERTIES: u64 = 3;

pub(crate) fn write(
    document: &Contents,
    options: &WriteOptions,
    sink: &mut Sink<'_>,
) -> Result<()> {
    let automaton = &*with_one_start(&document.automaton);
    let (s, alphabet) = (automaton.semiring(), automaton.alphabet());
    if !is_native(s) {
        let message = format!(
            "OpenFst's weights are costs, and `{}` is not; write `att` or `wfa`",
            s.name()
        );
        return Err(Error::unsupported(message));
    }
    let mut rounding = Rounding::new(s, options);
    let weights = Spellings::new(automaton, |weight| rounding.float(weight))?;
    let float = |weight: &Value| match weights.get(weight) {
        None if s.is_zero(weight) => f32::INFINITY,
        cost => cost.map_or(0.0, |&cost| cost),
    };
    let symbols = document.symbols();
    let names = alphabet.letters().map(|letter| alphabet.name(letter));
    let key = |name: &str| {
        let key = symbols
            .key(name)
            .and_then(|key| i32::try_from(key).ok())
            .filter(|_| unescape(name) == name);
        key.ok_or_else(|| {
            Error::unsupported(format!(
                "OpenFst cannot hold the letter {}; write `wfa`",
                shown(name)
            ))
        })
    };
    let keys: Vec<i32> = names
        .clone()
        .map(|name| key(&name))
        .collect::<Result<_>>()?;
    let tabled = document.symbols.is_some()
        || names
            .clone()
            .any(|name| numeral(&name).is_none_or(|n| n == 0));

    sink.put(MAGIC.to_le_bytes());
    put_string("vector", sink);
    put_string("standard", sink);
    sink.put(2_i32.to_le_bytes())
        .put((3 * i32::from(tabled)).to_le_bytes())
        .put(PROPERTIES.to_le_bytes());
    let states = if document.automaton.state_count() == 0 {
        0
    } else {
        automaton.state_count()
    };
    for number in [if states == 0 { -1 } else { 0 }, states as i64, 0] {
        sink.put(number.to_le_bytes());
    }
    (0..2 * usize::from(tabled)).for_each(|_| put_table(&symbols, sink));
    let mut rows = Rows::new(automaton);
    for state in 0..states as u32 {
        let row = rows.of(state);
        sink.put(float(automaton.final_weight(state)).to_le_bytes())
            .put((row.len() as i64).to_le_bytes());
        for (letter, target, weight) in row {
            let key = keys[letter].to_le_bytes();
            sink.put(key)
                .put(key)
                .put(float(weight).to_le_bytes())
                .put(target.to_le_bytes());
        }
        sink.spill()?;
    }
    rounding.report(sink);
    Ok(())
}

fn put_string(text: &str, sink: &mut Sink<'_>) {
    sink.put((text.len() as i32).to_le_bytes()).put(text);
}

fn put_table(symbols: &Symbols, sink: &mut Sink<'_>) {
    let entries = symbols.entries();
    let next_key = entries
        .iter()
        .map(|entry| entry.1.saturating_add(1))
        .max()
        .unwrap_or(0);
    put_string("letters", sink.put(TABLE_MAGIC.to_le_bytes()));
    sink.put(next_key.to_le_bytes())
        .put((entries.len() as i64).to_le_bytes());
    for (name, key) in entries {
        put_string(&escape(name), sink);
        sink.put(key.to_le_bytes());
    }
}
