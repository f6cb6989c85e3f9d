//! Checks the library against a corpus' known figures. No check depends on time.

use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

use canonical::semiring_core::Dynamic;
use canonical::{Factorizations, Route};
use rayon::{ThreadPool, ThreadPoolBuilder};
use series::{Error, Limits, Wfa};
use testkit::corpus::{self, Entry};
use wfa_reduce::Verdict;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

const SEARCH_TIME: Duration = Duration::from_millis(500);

/// A route alone may explode where the others do not, so it gets this many states.
const ROUTE_STATES: usize = 100_000;

type Figure = fn(&Wfa<Dynamic>, &Limits) -> Result<u64>;

/// How to compute each column that is a count.
const FIGURES: [(&str, Figure); 6] = [
    ("states", |a, _| Ok(a.state_count() as u64)),
    ("minimal", |a, limits| {
        Ok(canonical::minimal(a, limits)?.state_count() as u64)
    }),
    ("minimal_trim", |a, limits| {
        Ok(canonical::minimal_trim(a, limits)?.state_count() as u64)
    }),
    ("all_quotients", |a, limits| {
        Ok(canonical::all_quotients(a, limits)?.state_count() as u64)
    }),
    ("universal", |a, limits| {
        Ok(
            Factorizations::new(&a.with_semiring(a.semiring().residuated()?)?, limits)?
                .count(limits)?,
        )
    }),
    ("universal_trim", |a, limits| {
        Ok(
            Factorizations::new(&a.with_semiring(a.semiring().residuated()?)?, limits)?
                .trim()
                .count(limits)?,
        )
    }),
];

fn main() -> ExitCode {
    let result = match std::env::args_os().nth(1) {
        Some(folder) => check(Path::new(&folder)),
        None => Err("usage: cargo xtask corpus DIR".into()),
    };
    result
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn check(folder: &Path) -> Result<()> {
    let entries = corpus::entries(folder)?;
    let pool = |threads| ThreadPoolBuilder::new().num_threads(threads).build();
    let pools = [pool(1)?, pool(2)?];
    let (mut figures, mut routes, mut failures) = (0, 0, 0);
    for entry in &entries {
        match check_entry(entry, &pools) {
            Ok(checked) => {
                figures += checked.figures;
                routes += checked.routes;
            }
            Err(error) => {
                eprintln!("{}: {error}", entry.path.display());
                failures += 1;
            }
        }
    }
    println!(
        "{} files pass, with {figures} figures and {routes} runs of one route; {failures} fail",
        entries.len() - failures
    );
    if failures == 0 {
        Ok(())
    } else {
        Err("the corpus does not match".into())
    }
}

/// How much of a file was checked.
struct Checked {
    figures: usize,
    routes: usize,
}

fn check_entry(entry: &Entry, pools: &[ThreadPool]) -> Result<Checked> {
    let automaton = wfa_io::read_file(&entry.path, &Default::default())?.into_automaton();
    let mut checked = 0;
    for (column, figure) in FIGURES {
        let Some(expected) = entry.figure(column) else {
            continue;
        };
        let found = match figure(&automaton, &Limits::default()) {
            Ok(count) => count.to_string(),
            Err(error) if matches!(error.downcast_ref(), Some(Error::Infinite { .. })) => {
                "infinite".to_owned()
            }
            Err(error) => return Err(format!("{column}: {error}").into()),
        };
        if found != expected {
            return Err(format!("{column} is {found}, and should be {expected}").into());
        }
        checked += 1;
    }
    Ok(Checked {
        routes: check_routes(entry, &automaton, pools)?,
        figures: checked + check_reduction(entry, &automaton)?,
    })
}

/// Each route that ends within [`ROUTE_STATES`] must give the M_A that they give together, in each
/// of the `pools`. Returns how many runs ended.
fn check_routes(entry: &Entry, automaton: &Wfa<Dynamic>, pools: &[ThreadPool]) -> Result<usize> {
    if entry.number("minimal_trim").is_none() {
        return Ok(0);
    }
    let expected = canonical::minimal(automaton, &Limits::default())?;
    let limits = Limits::default().with_states(ROUTE_STATES);
    let mut ended = 0;
    for pool in pools {
        for route in Route::ALL {
            match pool.install(|| canonical::minimal_by(automaton, route, &limits)) {
                Ok(found) if found == expected => ended += 1,
                Ok(_) => return Err(format!("{route:?} gives another M_A").into()),
                Err(Error::Limit { .. }) => {}
                Err(error) => return Err(error.into()),
            }
        }
    }
    Ok(ended)
}

/// A short search must give an equivalent automaton, and bounds that leave room for the true
/// minimum.
fn check_reduction(entry: &Entry, automaton: &Wfa<Dynamic>) -> Result<usize> {
    let reduction =
        wfa_reduce::reduce_dynamic(automaton, &Limits::default().with_time(SEARCH_TIME));
    let (states, bound) = (reduction.automaton().state_count(), reduction.lower_bound());
    let verdict = wfa_reduce::verify_dynamic(
        automaton,
        reduction.automaton(),
        Some(&reduction.certificate()),
        &Limits::default(),
    )?;
    if !matches!(verdict, Verdict::Verified { .. }) {
        return Err(format!("the reduction is rejected: {verdict:?}").into());
    }
    let known = |column: &str| entry.number(column).or(entry.number("fewest_states"));
    let (least, most) = (known("lower_bound"), known("best_known"));
    if states < bound.max(least.unwrap_or(0))
        || states > automaton.state_count()
        || most.is_some_and(|most| bound > most)
    {
        return Err(format!(
            "the reduction has {states} states and the bound {bound}, against {least:?} to {most:?}"
        )
        .into());
    }
    Ok(least.iter().chain(&most).count())
}
