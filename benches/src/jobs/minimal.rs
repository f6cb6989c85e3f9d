//! Whole processes that read an automaton, minimize it and write the result.

use itertools::Itertools;
use semiring_core::Notation;
use series::Wfa;
use testkit::corpus::Entry;
use testkit::families::{ladybird, letter_from_end};

use crate::error::Result;
use crate::installed::is_installed;
use crate::measure::Effort;
use crate::peers;
use crate::table::Table;
use crate::workshop::{Workshop, name_of, read};

/// foma 0.10 crashes on the corpus files with 65,536 letters.
const FOMA_LETTERS: usize = 65_535;

pub(super) fn boolean(workshop: &Workshop) -> Result<String> {
    let slowest = slowest(workshop)?;
    // The ratio to foma is the main figure, so a brief run has as many rounds as a full one.
    let mut table = Table::start(Effort {
        patience: Effort::FULL.patience,
        ..workshop.effort
    });
    let mut cases = vec![
        ("18th letter from the end", letter_from_end(18)),
        ("ladybird 18", ladybird(18)),
    ];
    cases.extend(
        workshop
            .words
            .as_deref()
            .map(|words| ("`wamerican` trie", benches::lexicon(words))),
    );
    cases.push((
        "random, 50 states, 2 letters",
        benches::random_nfa(50, 2, 62),
    ));
    cases.push((
        "random, 18 states, 20 letters",
        benches::random_nfa(18, 20, 27),
    ));
    let count = cases.len() + slowest.len();
    for (case, automaton) in cases {
        race(workshop, &mut table, case, &automaton, "minimal --trim")?;
    }
    for entry in slowest {
        race(
            workshop,
            &mut table,
            name_of(entry),
            &read(&entry.path)?,
            "minimal --trim",
        )?;
    }
    let result = match table.mean_speed("foma") {
        Some(speed) => format!("{speed}; {}", table.memory_beside("foma")),
        None => table.speeds(),
    };
    Ok(format!("M_A of {count} languages: {result}."))
}

pub(super) fn weighted(workshop: &Workshop) -> Result<String> {
    let mut table = Table::start(workshop.effort);
    race(
        workshop,
        &mut table,
        "lattice of a million arcs",
        &benches::lattice(1_000_000),
        "minimal --sequential",
    )?;
    let headline = |table: &Table| format!("Minimal sequential automata: {}.", table.speeds());
    let Some(words) = &workshop.words else {
        return Ok(headline(&table));
    };
    let costs = benches::lexicon_with_costs(&words[..100_000]);
    race(
        workshop,
        &mut table,
        "100,000 words with costs",
        &costs,
        "minimal --sequential",
    )?;
    // The last row has a yardstick and no peer, so it is not in the summary.
    let headline = headline(&table);
    let inputs = [
        workshop.write("costs.att", &costs)?,
        workshop.write("words.att", &costs.support())?,
    ];
    table.contrast(
        "M_A of those",
        &inputs.map(|input| workshop.command("without costs", "minimal --trim", &input)),
    )?;
    Ok(headline)
}

fn race<S: Notation + 'static>(
    workshop: &Workshop,
    table: &mut Table,
    case: &str,
    automaton: &Wfa<S>,
    command: &str,
) -> Result {
    let input = workshop.write("input.att", automaton)?;
    let mut sides = vec![workshop.command("ours", command, &input)];
    sides
        .extend(peers::foma(workshop, &input).filter(|_| automaton.semiring().name() == "boolean"));
    sides.extend(peers::on_binaries(
        workshop,
        &input,
        automaton.is_deterministic(),
    )?);
    table.race(case, &sides).map(drop)
}

/// The five files with a known M_A on which foma, the fastest peer, is slowest.
fn slowest(workshop: &Workshop) -> Result<Vec<&Entry>> {
    if !is_installed("foma") {
        return Ok(Vec::new());
    }
    let mut times = Vec::new();
    let mut left_out = 0;
    for entry in workshop
        .corpus
        .iter()
        .filter(|entry| entry.number("minimal_trim").is_some())
    {
        let automaton = read(&entry.path)?;
        if automaton.alphabet().len() > FOMA_LETTERS {
            left_out += 1;
        } else if let Some(foma) = peers::foma(workshop, &workshop.write("input.att", &automaton)?)
        {
            times.push((foma.seconds()?, entry));
        }
    }
    if left_out > 0 {
        println!("{left_out} files are left out, since they have too many letters for foma.\n");
    }
    Ok(times
        .into_iter()
        .sorted_by(|a, b| b.0.total_cmp(&a.0))
        .take(5)
        .map(|timed| timed.1)
        .collect())
}
