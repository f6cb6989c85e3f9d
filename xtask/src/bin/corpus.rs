//! Checks the library against a corpus' known figures. No check depends on time.

use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

use canonical::semiring_core::Dynamic;
use canonical::{Factorizations, Route};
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
    let (mut figures, mut failures) = (0, 0);
    for entry in &entries {
        match check_entry(entry) {
            Ok(checked) => figures += checked,
            Err(error) => {
                eprintln!("{}: {error}", entry.path.display());
                failures += 1;
            }
        }
    }
    println!(
        "{} files pass, with {figures} figures; {failures} fail",
        entries.len() - failures
    );
    if failures == 0 {
        Ok(())
    } else {
        Err("the corpus does not match".into())
    }
}

/// The number of figures that were checked.
fn check_entry(entry: &Entry) -> Result<usize> {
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
    check_routes(entry, &automaton)?;
    Ok(checked + check_reduction(entry, &automaton)?)
}

/// Each route that ends within [`ROUTE_STATES`] must give the M_A that they give together.
fn check_routes(entry: &Entry, automaton: &Wfa<Dynamic>) -> Result<()> {
    if entry.number("minimal_trim").is_none() {
        return Ok(());
    }
    let expected = canonical::minimal(automaton, &Limits::default())?;
    let limits = Limits::default().with_states(ROUTE_STATES);
    for route in Route::ALL {
        match canonical::minimal_by(automaton, route, &limits) {
            Ok(found) if found != expected => {
                return Err(format!("{route:?} gives another M_A").into());
            }
            Ok(_) | Err(Error::Limit { .. }) => {}
            Err(error) => return Err(error.into()),
        }
    }
    Ok(())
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
