//! `residua minimal` with its default limits on automata whose subsets explode.

use testkit::corpus;

use super::NO_INPUTS;
use crate::error::Result;
use crate::figures::{memory, time};
use crate::process::with_peak;
use crate::workshop::{Workshop, name_of};

/// The files that take fewer seconds than this are counted.
const QUICK: f64 = 10.0;

pub(super) fn beside_published(workshop: &Workshop) -> Result<String> {
    let Some(folder) = workshop.workload("walnut") else {
        return Ok(NO_INPUTS.to_owned());
    };
    let entries = corpus::entries(&folder)?;
    println!("| File | States | M_A | Ours | Memory | Published |\n|---|--:|--:|--:|--:|--:|");
    let mut times = Vec::new();
    let mut published_total = 0.0;
    for entry in &entries {
        let name = name_of(entry).trim_end_matches(".ba.gz");
        let figure = |column| {
            entry
                .figure(column)
                .ok_or(format!("{name} has no `{column}`"))
        };
        let path = entry.path.display().to_string();
        let run = with_peak(&[&workshop.residua, "minimal", "--count", &path])?;
        let size = run.printed.trim();
        if size != figure("minimal")? {
            return Err(format!(
                "{name} has an M_A of {} states, not {size}",
                figure("minimal")?
            )
            .into());
        }
        let published: f64 = figure("best_seconds")?.parse()?;
        println!(
            "| {name} | {} | {size} | {} | {} | {published} s |",
            figure("states")?,
            time(run.seconds),
            memory(run.bytes)
        );
        times.push((run.seconds, name));
        published_total += published;
    }
    let total = time(times.iter().map(|timed| timed.0).sum());
    println!("| all | | | {total} | | {published_total:.0} s |");

    let quick = times.iter().filter(|timed| timed.0 < QUICK).count();
    let (longest, slowest) = times
        .iter()
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .ok_or("there is no file")?;
    Ok(format!(
        "M_A of Walnut's automata: {total} in all, beside {published_total:.0} s as published; \
         {quick} of {} take under {QUICK} s, and the slowest is {slowest} with {}.",
        times.len(),
        time(*longest)
    ))
}
