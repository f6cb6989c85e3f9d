//! Library calls that count factorizations.

use std::cmp::Reverse;
use std::time::{Duration, Instant};

use canonical::{Factorizations, WeightedStates};
use itertools::Itertools;
use semiring_core::{Boolean, Exact, Residuated};
use series::{Dwa, Error, Limits, Wfa};
use testkit::families::ladybird;
use wfa_kernel::Meter;
use wfa_kernel::bits::BitMatrix;
use wfa_kernel::concepts::{Concepts, Instructions, Shard};

use super::NO_INPUTS;
use crate::error::Result;
use crate::figures::{memory, time};
use crate::peers;
use crate::process::with_peak;
use crate::side::Side;
use crate::table::Table;
use crate::workshop::{Workshop, name_of, read};

/// The least cap that gives over a million factorizations.
const CAP: u32 = 15;

fn table_of<S: Residuated + Exact>(series: &Wfa<S>) -> Result<BitMatrix> {
    Ok(Factorizations::new(series, &Limits::none())?
        .binary_table()
        .clone())
}

/// The binary tables, each with its name and the file of its series.
pub(super) fn tables(workshop: &Workshop) -> Result<Vec<(String, BitMatrix, String)>> {
    let (ladybird, capped) = (ladybird(6), benches::capped_example(CAP));
    let mut tables = vec![
        (
            "ladybird 6".to_owned(),
            table_of(&ladybird)?,
            workshop.write("ladybird.wfa", &ladybird)?,
        ),
        (
            format!("Example 2 capped at {CAP}"),
            table_of(&capped)?,
            workshop.write("capped.wfa", &capped)?,
        ),
    ];
    for entry in workshop
        .corpus
        .iter()
        .sorted_by_key(|entry| Reverse(entry.number("universal_trim")))
        .take(5)
    {
        let series = read(&entry.path)?;
        let table = table_of(&series.with_semiring(series.semiring().residuated()?)?)?;
        tables.push((
            name_of(entry).to_owned(),
            table,
            entry.path.display().to_string(),
        ));
    }
    Ok(tables
        .into_iter()
        .map(|(name, table, file)| {
            (
                format!("{name} ({} × {})", table.height(), table.width()),
                table,
                file,
            )
        })
        .collect())
}

/// The time includes reducing the table.
fn count(table: &BitMatrix, instructions: Instructions) -> Result<u64> {
    let mut meter = Meter::new(&Limits::none(), "counting");
    let concepts = Concepts::of_bits(table, &mut meter)?;
    Ok(concepts.count_inner(Shard::WHOLE, instructions, &meter)? + concepts.ends().len() as u64)
}

pub(super) fn beside_fcars(workshop: &Workshop) -> Result<String> {
    let (mut results, mut peak) = (Table::start(workshop.effort), None);
    for (name, table, file) in tables(workshop)? {
        results.race(
            &name,
            &[
                Side::call("ours", || count(&table, Instructions::best())),
                peers::fcars(&table),
            ],
        )?;
        peak = peak.max(with_peak(&[&workshop.residua, "universal", "--count", &file])?.bytes);
    }
    if peak.is_some() {
        println!(
            "\nAs a whole process, `residua universal --count` takes at most {} on these.",
            memory(peak)
        );
    }
    let speed = results.mean_speed("fcars").ok_or("fcars did not run")?;
    Ok(format!("Counting factorizations: {speed}."))
}

pub(super) fn vectors(workshop: &Workshop) -> Result<String> {
    let mut results = Table::start(workshop.effort);
    for (name, table, _) in &tables(workshop)? {
        let sides = [Instructions::best(), Instructions::PORTABLE]
            .map(|kind| Side::call("portable code", move || count(table, kind)));
        results.race(name, &sides)?;
    }
    Ok(format!(
        "Counting with vector instructions: {}.",
        results.speeds()
    ))
}

pub(super) fn threads(workshop: &Workshop) -> Result<String> {
    let pools = [
        rayon::ThreadPoolBuilder::new().num_threads(2).build()?,
        rayon::ThreadPoolBuilder::new().num_threads(1).build()?,
    ];
    let mut results = Table::start(workshop.effort);
    let mut race = |case: &str, work: &(dyn Fn() -> Result<u64> + Sync)| {
        results
            .race(
                case,
                &pools
                    .each_ref()
                    .map(|pool| Side::call("one thread", move || pool.install(work))),
            )
            .map(drop)
    };
    let (table, limits) = (table_of(&ladybird(6))?, &Limits::none());
    race("the kernel on ladybird 6", &|| {
        count(&table, Instructions::best())
    })?;
    let states = WeightedStates::new(&prefixes(20)?, limits)?;
    race(
        &format!("∼ on {} weighted states", states.state_count()),
        &|| Ok(states.equivalence(limits)?.largest().len() as u64),
    )?;
    Ok(format!(
        "The parallel loops on two threads: {}.",
        results.speeds()
    ))
}

/// A complete DWA with this many states: that of some prefixes of one random word.
fn prefixes(states: usize) -> Result<Dwa<Boolean>> {
    let mut dice = benches::Dice::default();
    let word: String = (2..states)
        .map(|_| if dice.below(2) == 0 { 'a' } else { 'b' })
        .collect();
    let words = (0..=word.len())
        .rev()
        .step_by(3)
        .map(|cut| (&word[..cut], true));
    Ok(canonical::minimal(
        &Wfa::from_words(Boolean, words)?,
        &Limits::none(),
    )?)
}

pub(super) fn beside_the_paper(workshop: &Workshop) -> Result<String> {
    let route = |dwa: &Dwa<Boolean>, limits: &Limits| {
        let states = WeightedStates::new(dwa, limits)?;
        Ok::<_, Error>(
            states
                .quotient(&states.equivalence(limits)?, limits)?
                .transition_count(),
        )
    };
    let finishes = |dwa: &Dwa<Boolean>| {
        route(
            dwa,
            &Limits::none().with_time(Duration::from_secs(10)).started(),
        )
        .is_ok()
    };
    let dwa = (16..)
        .map_while(|states| prefixes(states).ok().filter(finishes))
        .last()
        .ok_or("no input is small enough")?;
    let limits = &Limits::none();
    let kernel = Side::call("ours", || {
        Ok(canonical::universal(&dwa, limits)?
            .to_wfa(limits)?
            .transition_count())
    });
    let sides = [
        kernel,
        Side::call("the paper's route", || Ok(route(&dwa, limits)?)),
    ];
    let case = format!("U_A of a DWA with {} states", dwa.state_count());
    let mut results = Table::start(workshop.effort);
    results.race(&case, &sides)?;
    Ok(format!("{case}: {}.", results.speeds()))
}

/// Tries for a minute each count that the corpus does not know.
pub(super) fn unknown(workshop: &Workshop) -> Result<String> {
    if workshop.corpus.is_empty() {
        return Ok(NO_INPUTS.to_owned());
    }
    println!("| File | Trim U_A | Time |\n|---|--:|--:|");
    let (unknown, mut found) = (
        workshop
            .corpus
            .iter()
            .filter(|entry| entry.figure("universal_trim").is_none())
            .collect_vec(),
        0,
    );
    for entry in &unknown {
        let (start, limits) = (
            Instant::now(),
            Limits::default()
                .with_time(Duration::from_secs(60))
                .started(),
        );
        let series = read(&entry.path)?;
        let all = Factorizations::new(
            &series.with_semiring(series.semiring().residuated()?)?,
            &limits,
        );
        match all.and_then(|all| all.trim().count(&limits.with_states(usize::MAX))) {
            Ok(count) => {
                println!(
                    "| {} | {count} | {} |",
                    name_of(entry),
                    time(start.elapsed().as_secs_f64())
                );
                found += 1;
            }
            Err(error) => eprintln!("{}: {error}", name_of(entry)),
        }
    }
    Ok(format!(
        "Sizes of the trim U_A that the corpus lacks: {found} of {} are found within a minute each.",
        unknown.len()
    ))
}
