//! `residua minimal` with its default limits on automata whose subsets explode.

use std::time::Instant;

use testkit::corpus;

use crate::error::Result;
use crate::measure::{memory, time, with_peak};
use crate::workshop::{Workshop, name_of};

pub(super) fn beside_published(workshop: &Workshop) -> Result {
    let entries = match corpus::entries(&workshop.workloads.join("walnut")) {
        Ok(entries) => entries,
        Err(error) => {
            println!("Walnut's automata are left out: {error}");
            return Ok(());
        }
    };
    println!("| File | States | M_A | Ours | Memory | Published |\n|---|--:|--:|--:|--:|--:|");
    let mut total = 0.0;
    let mut published_total = 0.0;
    for entry in &entries {
        let name = name_of(entry).trim_end_matches(".ba.gz");
        let figure = |column| {
            entry
                .figure(column)
                .ok_or(format!("{name} has no `{column}`"))
        };
        let path = entry.path.display().to_string();
        let start = Instant::now();
        let (printed, bytes) = with_peak(&[&workshop.residua, "minimal", "--count", &path])?;
        let seconds = start.elapsed().as_secs_f64();
        let size = printed.trim();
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
            time(seconds),
            memory(bytes)
        );
        total += seconds;
        published_total += published;
    }
    println!("| all | | | {} | | {published_total:.0} s |", time(total));
    Ok(())
}
