//! `residua reduce` with its default time limit on each file of the corpus.

use itertools::Itertools;
use testkit::corpus::Entry;

use super::NO_INPUTS;
use crate::error::Result;
use crate::figures::{greatest, median, memory, time};
use crate::reduction::Reduced;
use crate::workshop::{Workshop, name_of};

struct Run<'a> {
    entry: &'a Entry,
    reduced: Reduced,
}

pub(super) fn by_family(workshop: &Workshop) -> Result<String> {
    if workshop.corpus.is_empty() {
        return Ok(NO_INPUTS.to_owned());
    }
    let runs: Vec<Run<'_>> = workshop
        .corpus
        .iter()
        .map(|entry| run(workshop, entry))
        .try_collect()?;
    println!(
        "| Family | Files | Input | Mata's best | Best known | Ours | Our bound | Proven | Transitions | Median | Longest | Memory |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
    let family = |run: &Run<'_>| {
        name_of(run.entry)
            .split('/')
            .next()
            .unwrap_or_default()
            .to_owned()
    };
    for name in runs.iter().map(family).unique() {
        print_row(
            &name,
            &runs.iter().filter(|run| family(run) == name).collect_vec(),
        );
    }
    print_row("all", &runs.iter().collect_vec());
    if let Some(program) = &workshop.baseline {
        let run = |entry| {
            Ok(Run {
                entry,
                reduced: reduce(workshop, program, entry)?,
            })
        };
        let runs: Vec<Run<'_>> = workshop.corpus.iter().map(run).collect::<Result<_>>()?;
        print_row("all, by the baseline", &runs.iter().collect_vec());
    }
    let behind = runs
        .iter()
        .filter(|run| Some(run.reduced.states) > run.entry.number("best_known"));
    let behind = behind.map(|run| name_of(run.entry)).collect_vec();
    if !behind.is_empty() {
        println!("\nLarger than the best known: {}.", behind.join(", "));
    }
    let ours: usize = runs.iter().map(|run| run.reduced.states).sum();
    let matas: usize = runs
        .iter()
        .filter_map(|run| run.entry.number("mata_best"))
        .sum();
    let proven = runs.iter().filter(|run| run.reduced.is_proven()).count();
    Ok(format!(
        "Reduction of {} real automata: {ours} states, beside {matas} by Mata's best methods; \
         {proven} are proven smallest, and {} are larger than the best known.",
        runs.len(),
        behind.len()
    ))
}

fn reduce(workshop: &Workshop, program: &str, entry: &Entry) -> Result<Reduced> {
    Reduced::new(
        workshop,
        program,
        &[&entry.path.display().to_string()],
        "reduced.mata",
    )
}

/// Reduces one file, and checks the result and its bound.
fn run<'a>(workshop: &Workshop, entry: &'a Entry) -> Result<Run<'a>> {
    let input = entry.path.display().to_string();
    let reduced = reduce(workshop, &workshop.residua, entry)?;
    reduced
        .verify(workshop, &[&input])?
        .ok_or_else(|| format!("{input}: `verify` was cut off"))?;
    let Reduced { states, bound, .. } = reduced;
    if Some(states) < entry.number("lower_bound") || Some(bound) > entry.number("best_known") {
        return Err(format!(
            "{input}: {states} states and the bound {bound} contradict the corpus"
        )
        .into());
    }
    Ok(Run { entry, reduced })
}

fn print_row(name: &str, runs: &[&Run<'_>]) {
    let total =
        |figure: &dyn Fn(&Run<'_>) -> usize| runs.iter().map(|run| figure(run)).sum::<usize>();
    let known = ["states", "mata_best", "best_known"]
        .map(|column| total(&|run| run.entry.number(column).unwrap_or(0)));
    let ours = [
        total(&|run| run.reduced.states),
        total(&|run| run.reduced.bound),
        total(&|run| usize::from(run.reduced.is_proven())),
        total(&|run| run.reduced.transitions),
    ];
    let seconds = runs.iter().map(|run| run.reduced.seconds).collect_vec();
    let times = [median(seconds.clone()), greatest(seconds)]
        .map(time)
        .join(" | ");
    let peak = memory(runs.iter().filter_map(|run| run.reduced.bytes).max());
    println!(
        "| {name} | {} | {} | {times} | {peak} |",
        runs.len(),
        known.iter().chain(&ours).join(" | ")
    );
}
