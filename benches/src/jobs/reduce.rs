//! `residua reduce` with its default time limit on each file of the corpus.

use std::time::Instant;

use itertools::Itertools;
use testkit::corpus::Entry;

use crate::Result;
use crate::measure::{median, memory, output, time, with_peak};
use crate::workshop::{Workshop, name_of};

struct Run<'a> {
    entry: &'a Entry,
    states: usize,
    bound: usize,
    seconds: f64,
    bytes: Option<u64>,
}

pub(super) fn by_family(workshop: &Workshop) -> Result {
    let runs: Vec<Run<'_>> = workshop.corpus.iter().map(|entry| run(workshop, entry)).try_collect()?;
    println!(
        "| Family | Files | Input | Mata's best | Best known | Ours | Our bound | Proven | Median | Longest | Memory |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
    let family = |run: &Run<'_>| name_of(run.entry).split('/').next().unwrap_or_default().to_owned();
    for name in runs.iter().map(family).unique() {
        print_row(&name, &runs.iter().filter(|run| family(run) == name).collect_vec());
    }
    if !runs.is_empty() {
        print_row("all", &runs.iter().collect_vec());
    }
    let behind = runs.iter().filter(|run| Some(run.states) > run.entry.number("best_known"));
    println!("\nLarger than the best known: {:?}.", behind.map(|run| name_of(run.entry)).collect_vec());
    Ok(())
}

/// Reduces one file, and checks the result and its bound.
fn run<'a>(workshop: &Workshop, entry: &'a Entry) -> Result<Run<'a>> {
    let (input, reduced, certificate) =
        (entry.path.display().to_string(), workshop.path("reduced.mata"), workshop.path("bound.json"));
    let start = Instant::now();
    let (printed, bytes) = with_peak(&[
        &workshop.residua,
        "reduce",
        &input,
        "--json",
        "-o",
        &reduced,
        "--certificate",
        &certificate,
    ])?;
    let (seconds, report): (f64, serde_json::Value) =
        (start.elapsed().as_secs_f64(), serde_json::from_str(&printed)?);
    output(&[&workshop.residua, "verify", &input, &reduced, "--certificate", &certificate])?;
    let field = |name: &str| report[name].as_u64().map(|number| number as usize).ok_or("a field is missing");
    let (states, bound) = (field("states")?, field("lower_bound")?);
    if Some(states) < entry.number("lower_bound") || Some(bound) > entry.number("best_known") {
        return Err(format!("{input}: {states} states and the bound {bound} contradict the corpus").into());
    }
    Ok(Run { entry, states, bound, seconds, bytes })
}

fn print_row(name: &str, runs: &[&Run<'_>]) {
    let total = |figure: &dyn Fn(&Run<'_>) -> usize| runs.iter().map(|run| figure(run)).sum::<usize>();
    let known = ["states", "mata_best", "best_known"]
        .map(|column| total(&|run| run.entry.number(column).unwrap_or(0)));
    let ours = [
        total(&|run| run.states),
        total(&|run| run.bound),
        total(&|run| usize::from(run.states == run.bound)),
    ];
    let seconds = runs.iter().map(|run| run.seconds).collect_vec();
    let times = [median(seconds.clone()), seconds.into_iter().fold(0.0, f64::max)].map(time).join(" | ");
    let peak = memory(runs.iter().filter_map(|run| run.bytes).max());
    println!("| {name} | {} | {} | {times} | {peak} |", runs.len(), known.iter().chain(&ours).join(" | "));
}
