//! Whole processes on large inputs.

use testkit::families::letter_from_end;

use crate::error::Result;
use crate::figures::{memory, range, time};
use crate::measure::measure;
use crate::peers;
use crate::side::Side;
use crate::table::Table;
use crate::workshop::Workshop;

/// `residua` with these words and `--json`, whose answer is one field.
fn reporting(
    workshop: &Workshop,
    name: &str,
    words: &str,
    input: &str,
    field: &'static str,
) -> Side<'static> {
    let command: Vec<&str> = [&*workshop.residua]
        .into_iter()
        .chain(words.split(' '))
        .chain([input, "--json"])
        .collect();
    Side::processes(name, &[&command], move |printed| {
        Ok(serde_json::from_str::<serde_json::Value>(printed)?[field].to_string())
    })
}

pub(super) fn reading(workshop: &Workshop) -> Result<String> {
    let (automaton, mut table) = (
        benches::random_nfa(500_000, 10, 560_000),
        Table::start(workshop.effort),
    );
    let text = workshop.write("large.att", &automaton)?;
    for (format, input) in [
        ("AT&T text", text.clone()),
        (
            "the native format",
            workshop.write("large.wfa", &automaton)?,
        ),
    ] {
        let mut sides = vec![reporting(
            workshop,
            "ours",
            "convert",
            &input,
            "transitions",
        )];
        sides.extend(peers::fstcompile(workshop, &text));
        table.race(
            &format!(
                "{} MB of {format}",
                std::fs::metadata(&input)?.len() / 1_000_000
            ),
            &sides,
        )?;
    }
    Ok(format!("Reading large files: {}.", table.speeds()))
}

pub(super) fn growth(workshop: &Workshop) -> Result<String> {
    println!(
        "| M_A of | States | Time | Time a state | Memory | Memory a state |\n|---|--:|--:|--:|--:|--:|"
    );
    let mut nanoseconds = Vec::new();
    let mut row = |case: String, input: String, states: usize| {
        let ours = workshop.command("ours", "minimal --trim", &input);
        let measured = &measure(&[ours], workshop.effort)?[0];
        let (each, bytes) = (
            measured.seconds * 1e9 / states as f64,
            measured.bytes.unwrap_or(0) as usize / states,
        );
        println!(
            "| {case} | {states} | {} | {each:.0} ns | {} | {bytes} B |",
            time(measured.seconds),
            memory(measured.bytes)
        );
        nanoseconds.push(each);
        Result::Ok(())
    };
    for n in [18, 22] {
        row(
            format!("letter {n} from the end"),
            workshop.write("input.att", &letter_from_end(n))?,
            1 << n,
        )?;
    }
    for words in workshop
        .words
        .iter()
        .flat_map(|words| [words.clone(), benches::compounds(words)])
    {
        let trie = benches::lexicon(&words);
        row(
            format!("the trie of {} words", words.len()),
            workshop.write("input.att", &trie)?,
            trie.state_count(),
        )?;
    }
    println!();
    let mut table = Table::start(workshop.effort);
    for letters in [256, 65_536] {
        let input = workshop.write("input.wfa", &benches::half_from_end(18, letters))?;
        let sides = ["minimal", "convert"]
            .map(|command| reporting(workshop, "only reading", command, &input, "states"));
        table.contrast(&format!("M_A on {letters} letters in two classes"), &sides)?;
    }
    Ok(format!(
        "M_A of small inputs beside large ones: {} ns a state.",
        range(&nanoseconds, |each| format!("{each:.0}"))
    ))
}
