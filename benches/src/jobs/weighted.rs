//! `residua reduce` with its default limits on large weighted inputs: word lists, rule lists and
//! long chains.

use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::NO_INPUTS;
use crate::error::Result;
use crate::figures::{greatest, memory, time};
use crate::process::output;
use crate::reduction::{Reduced, field};
use crate::workshop::Workshop;

const COLUMNS: &str = "Ours | Transitions | Bound | Time | Memory | `verify` |";
const ALIGNMENT: &str = "--:|--:|--:|--:|--:|--:|";

/// Word lists, beside their minimal sequential automata, which are the smallest deterministic ones.
pub(super) fn lexicons(workshop: &Workshop) -> Result<String> {
    let mut lists = files(workshop, "lexicons", ".words")?;
    if let Some(words) = &workshop.words {
        let path = workshop.path("wamerican.words");
        std::fs::write(&path, words.join("\n"))?;
        lists.push(path.into());
    }
    if lists.is_empty() {
        return Ok(NO_INPUTS.to_owned());
    }
    println!("| List | Sequential | Its transitions | {COLUMNS}\n|---|--:|--:|{ALIGNMENT}");
    let mut runs = Vec::new();
    let mut sequential_states = 0;
    for list in lists {
        let input = [&*list.display().to_string()];
        let command = [
            &workshop.residua,
            "minimal",
            "--sequential",
            "--json",
            "-s",
            "min-sum",
        ];
        let sequential = serde_json::from_str(&output(&[&command[..], &input].concat())?)?;
        let [states, transitions] = [
            field(&sequential, "states")?,
            field(&sequential, "transitions")?,
        ];
        let (reduced, cells) = run(workshop, &input, &[])?;
        println!(
            "| `{}` | {states} | {transitions} | {cells}",
            name(&list, ".words")
        );
        sequential_states += states;
        runs.push(reduced);
    }
    Ok(format!(
        "Reduction of word lists, whose minimal sequential automata have {sequential_states} states: {}.",
        totals(&runs)
    ))
}

/// Automata of rule lists, with weights anywhere and with final weights only.
pub(super) fn rules(workshop: &Workshop) -> Result<String> {
    let lists = files(workshop, "rules", ".wfa.gz")?;
    if lists.is_empty() {
        return Ok(NO_INPUTS.to_owned());
    }
    println!("| Rules | Weights | Input | {COLUMNS}\n|---|---|--:|{ALIGNMENT}");
    let mut runs = Vec::new();
    for list in lists {
        let path = workshop.path("rules.wfa");
        std::fs::write(
            &path,
            output(&["gzip", "-dc", &list.display().to_string()])?,
        )?;
        for (shape, options) in [("anywhere", &[][..]), ("final", &["--final-weights"])] {
            let (reduced, cells) = run(workshop, &[&path], options)?;
            println!(
                "| `{}` | {shape} | {} | {cells}",
                name(&list, ".wfa.gz"),
                reduced.input_states
            );
            runs.push(reduced);
        }
    }
    let inputs: usize = runs.iter().map(|run| run.input_states).sum();
    Ok(format!(
        "Reduction of rule lists with {inputs} states: {}.",
        totals(&runs)
    ))
}

/// Generated inputs whose proofs need long words or a large rank.
pub(super) fn proofs(workshop: &Workshop) -> Result<String> {
    let mut random = fastrand::Rng::with_seed(0);
    let word = workshop.path("long.words");
    std::fs::write(
        &word,
        std::iter::repeat_with(|| random.lowercase())
            .take(24_000)
            .collect::<String>(),
    )?;
    let single = workshop.path("single.wfa");
    std::fs::write(&single, random_rational(300, 1))?;
    let double = workshop.path("double.wfa");
    std::fs::write(&double, random_rational(150, 2))?;
    let cases: [(&str, &[&str]); 4] = [
        ("`(<1>a){3000}`", &["-s", "tropical", "-e", "(<1>a){3000}"]),
        ("a word of 24,000 letters", &[&word]),
        ("random, `rational`", &[&single]),
        ("random, `rational`, each state twice", &[&double]),
    ];
    println!("| Case | Input | {COLUMNS}\n|---|--:|{ALIGNMENT}");
    let mut runs = Vec::new();
    for (case, input) in cases {
        let (reduced, cells) = run(workshop, input, &[])?;
        println!("| {case} | {} | {cells}", reduced.input_states);
        runs.push(reduced);
    }
    Ok(format!("Reductions with long proofs: {}.", totals(&runs)))
}

/// The results of some runs beside their lower bounds, in words.
fn totals(runs: &[Reduced]) -> String {
    format!(
        "{} states, beside a lower bound of {}; {} of {} are proven smallest, and the slowest takes {}",
        runs.iter().map(|run| run.states).sum::<usize>(),
        runs.iter().map(|run| run.bound).sum::<usize>(),
        runs.iter().filter(|run| run.is_proven()).count(),
        runs.len(),
        time(greatest(runs.iter().map(|run| run.seconds)))
    )
}

/// The text of an automaton with three random arcs for each state and each of two letters. Each
/// state is there `copies` times, and an arc leads to any copy of its target.
fn random_rational(states: usize, copies: usize) -> String {
    let mut random = fastrand::Rng::with_seed(0);
    let weight = |random: &mut fastrand::Rng| format!("{}/{}", random.i8(1..10), random.i8(1..10));
    let mut finals = Vec::new();
    let mut arcs = Vec::new();
    for state in 0..states {
        let sources = (0..copies).map(|copy| state + copy * states);
        let final_weight = weight(&mut random);
        finals.extend(
            sources
                .clone()
                .map(|source| format!("{source}={final_weight}")),
        );
        for letter in ["a", "b"] {
            // A cycle through all states keeps each of them useful.
            for target in [
                (state + 1) % states,
                random.usize(..states),
                random.usize(..states),
            ] {
                let arc_weight = weight(&mut random);
                for source in sources.clone() {
                    arcs.push(format!(
                        "{source} {letter} {} {arc_weight}",
                        target + random.usize(..copies) * states
                    ));
                }
            }
        }
    }
    format!(
        "@WFA\n%Semiring rational\n%Initial 0\n%Final {}\n{}\n",
        finals.join(" "),
        arcs.join("\n")
    )
}

/// Reduces and verifies, and returns the run and the cells under [`COLUMNS`].
fn run(workshop: &Workshop, input: &[&str], options: &[&str]) -> Result<(Reduced, String)> {
    let reduced = Reduced::new(
        workshop,
        &workshop.residua,
        &[input, options].concat(),
        "reduced.wfa",
    )?;
    let verified = match reduced.verify(workshop, input)? {
        Some((bound, seconds)) if bound == reduced.bound => time(seconds),
        Some((bound, seconds)) => format!("{bound} in {}", time(seconds)),
        None => "cut off".to_owned(),
    };
    let Reduced {
        states,
        transitions,
        bound,
        seconds,
        bytes,
        ..
    } = reduced;
    let cells = format!(
        "{states} | {transitions} | {bound} | {} | {} | {verified} |",
        time(seconds),
        memory(bytes)
    );
    Ok((reduced, cells))
}

/// The files of a workload whose names end so, the smallest first.
fn files(workshop: &Workshop, workload: &str, ending: &str) -> Result<Vec<PathBuf>> {
    let Some(folder) = workshop.workload(workload) else {
        return Ok(Vec::new());
    };
    let paths = std::fs::read_dir(folder)?
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| path.to_string_lossy().ends_with(ending));
    Ok(paths
        .sorted_by_key(|path| (path.metadata().map_or(0, |file| file.len()), path.clone()))
        .collect())
}

fn name(path: &Path, ending: &str) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .trim_end_matches(ending)
        .to_owned()
}
