//! The `.ba` format of RABIT and Walnut, for automata on finite words.
//!
//! A file has initial states, one a line, then transitions `letter,source->target`, and then final
//! states. With no initial line the first source is initial, and with no final line all are final.

use itertools::Itertools;
use semiring_core::Boolean;
use series::StateId;

use crate::assembly::{Arc, Assembly, Labels, LineMeter, ONE, Weights};
use crate::error::{Result, shown};
use crate::listing::{check_unweighted, excluded_letters};
use crate::names::Names;
use crate::text::{Rows, Sink};
use crate::{Contents, Error, Format, ReadOptions, WriteOptions};

const ARROW: &str = "->";

/// The letter, the source and the target of a line. A state's name may have commas.
fn transition(line: &str) -> Option<[&str; 3]> {
    let (letter, states) = line.split_once(',')?;
    let (source, target) = states.split_once(ARROW)?;
    let fields = [letter, source, target].map(str::trim);
    (!fields.contains(&"") && !target.contains(ARROW)).then_some(fields)
}

/// Whether a line is surely a state, and not a damaged transition.
fn is_state(line: &str) -> bool {
    line.starts_with('[') || !line.contains([',', ' ', '\t'])
}

/// Whether each of these lines is a transition or a state, and some are transitions.
pub(crate) fn has_lines_of_ba(lines: &[&str]) -> bool {
    let is_transition = |line: &&str| transition(line).is_some() && !line.contains(['"', '\t']);
    lines.iter().any(is_transition)
        && lines
            .iter()
            .all(|line| is_transition(line) || is_state(line))
}

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Contents> {
    let mut parts = Assembly::default();
    let mut labels = Names::default();
    let mut meter = LineMeter::new(text.len(), &options.limits);
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        meter.line(|| parts.bytes() + labels.bytes())?;
        if !line.contains(ARROW) && (is_state(line) || parts.states.has(line)) {
            let state = (parts.states.plain(line), ONE);
            if parts.arcs.is_empty() {
                parts.initial.push(state);
            } else {
                parts.finals.push(state);
            }
            continue;
        }
        let Some([letter, source, target]) = transition(line) else {
            return Err(Error::malformed(
                line,
                "expected `letter,source->target`, or a state",
            ));
        };
        if !parts.finals.is_empty() {
            return Err(Error::malformed(
                line,
                "a transition follows a final state; put the final states last",
            ));
        }
        let source = parts.states.plain(source);
        let target = parts.states.plain(target);
        parts.arcs.push(Arc {
            source,
            label: labels.plain(letter),
            target,
            weight: ONE,
        });
    }
    supply_missing_ends(&mut parts);

    let labels = labels
        .iter()
        .map(|(name, place)| (Some(name), place))
        .collect_vec();
    let weights = Weights::of(Boolean.into(), Vec::new()).inferred();
    let language = parts.build(
        Format::Ba,
        Labels::named(None, &labels)?,
        weights,
        &options.limits,
    )?;
    Ok(language.with_ones_of(options))
}

fn supply_missing_ends(parts: &mut Assembly<'_>) {
    match parts.arcs.first() {
        // No transition parts the two lists, so the first line is the initial state.
        None => parts.finals = parts.initial.split_off(parts.initial.len().min(1)),
        Some(first) if parts.initial.is_empty() => parts.initial.push((first.source, ONE)),
        Some(_) => {}
    }
    if parts.finals.is_empty() {
        parts.finals = parts.states.codes().map(|state| (state, ONE)).collect();
    }
}

pub(crate) fn write(document: &Contents, _: &WriteOptions, sink: &mut Sink<'_>) -> Result<()> {
    let automaton = &document.automaton;
    check_unweighted(automaton, "the `.ba` format", sink)?;
    let alphabet = automaton.alphabet();
    let names = alphabet
        .letters()
        .map(|letter| alphabet.name(letter))
        .collect_vec();
    let is_lost = |name: &str| {
        name.trim() != name
            || name.contains(ARROW)
            || name.contains(|c: char| c == ',' || c.is_control())
    };
    if let Some(name) = names.iter().find(|name| is_lost(name)) {
        let message = format!(
            "the `.ba` format cannot spell the letter {}; write `wfa`",
            shown(name)
        );
        return Err(Error::unsupported(message));
    }

    // An empty list would mean something else, so it gets a state that nothing else mentions.
    let spare = StateId::new(automaton.state_count());
    let mut initial = automaton
        .initial_states()
        .map(|(state, _)| state)
        .collect_vec();
    let mut finals = automaton
        .final_states()
        .map(|(state, _)| state)
        .collect_vec();
    if automaton.graph().items().is_empty() {
        let accepts = initial.iter().any(|state| finals.contains(state));
        initial = vec![StateId::START];
        finals = vec![StateId::new(usize::from(!accepts))];
    }
    if initial.is_empty() {
        initial.push(spare);
    }
    if finals.is_empty() {
        finals.push(spare + 1);
    }

    put_states(&initial, sink)?;
    let mut rows = Rows::new(automaton);
    for source in automaton.states().map(u32::from) {
        for (letter, target, _) in rows.of(source) {
            put_transition(&names[letter], source, target, sink)?;
        }
    }
    // The file has no alphabet, so these letters go on loops of a state that nothing reaches.
    let unreached = u32::from(spare + 2);
    let mut unread = excluded_letters(automaton);
    if automaton.graph().items().is_empty() {
        // A file with no transition would not be recognized.
        unread.extend(alphabet.letters().next());
    }
    for letter in unread {
        put_transition(&names[letter.index()], unreached, unreached, sink)?;
    }
    put_states(&finals, sink)
}

fn put_states(states: &[StateId], sink: &mut Sink<'_>) -> Result<()> {
    for &state in states {
        sink.put("[").number(state.into()).put("]").end()?;
    }
    Ok(())
}

fn put_transition(letter: &str, source: u32, target: u32, sink: &mut Sink<'_>) -> Result<()> {
    sink.put(letter)
        .put(",[")
        .number(source)
        .put("]->[")
        .number(target)
        .put("]")
        .end()
}
