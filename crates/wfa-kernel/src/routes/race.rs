//! Shares the threads and the memory among the routes, until one of them has a table.
//!
//! A worker takes the route that has had the least time, and runs it for one turn. The first route
//! has a head start, so an easy automaton costs the others nothing. If the routes together hold too
//! much memory, the largest is set aside, and runs again alone if all others fail.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::attempt::Attempt;
use super::nfa::{Nfa, Sum};
use super::{Route, Table};
use crate::{Limit, Limits, Stopped};

/// A turn is long enough for a route to make use of the caches.
const TURN: Duration = Duration::from_millis(20);
/// The first route runs alone for this long.
const ALONE: Duration = Duration::from_millis(200);
/// After that it has a thread of its own for this long, if there are two.
const HEAD_START: Duration = Duration::from_millis(500);

/// A table of the series of `nfa`, from the first of `routes` to have one. Its states may depend on
/// which that is, and need not have distinct futures.
///
/// # Errors
///
/// [`Stopped`] if no route stays within the limits.
///
/// # Panics
///
/// If there is no route.
pub fn determinize(
    nfa: &Nfa,
    sum: Sum<'_>,
    routes: &[Route],
    limits: &Limits,
) -> Result<Table, Stopped> {
    let limits = &limits.started();
    let is_over = AtomicBool::new(false);
    let mut first = Attempt::new(routes[0], nfa, limits);
    let early = run(&mut first, ALONE, sum, &is_over);
    let mut field = Field {
        memory: limits.memory(),
        ..Field::default()
    };
    field.record(first, ALONE, early);
    // The subsets of such an automaton are the states of the minimal one.
    let has_no_waste = || routes[0] == Route::Subsets && nfa.is_codeterministic();
    if field.result.is_none() && !has_no_waste() {
        let others = routes[1..]
            .iter()
            .map(|&route| Attempt::new(route, nfa, limits));
        field
            .waiting
            .extend(others.map(|attempt| (ALONE + HEAD_START, attempt)));
    }

    let workers = field.waiting.len().min(rayon::current_num_threads());
    let field = Mutex::new(field);
    if workers > 0 {
        rayon::in_place_scope(|scope| {
            for _ in 1..workers {
                scope.spawn(|_| work(&field, sum, &is_over));
            }
            work(&field, sum, &is_over);
        });
    }

    let mut field = field.into_inner().unwrap_or_else(PoisonError::into_inner);
    is_over.store(false, Ordering::Relaxed);
    while field.result.is_none()
        && let Some(route) = field.set_aside.pop()
    {
        let mut attempt = Attempt::new(route, nfa, limits);
        let outcome = run(&mut attempt, Duration::MAX, sum, &is_over);
        field.record(attempt, Duration::ZERO, outcome);
    }
    field.result.unwrap_or_else(|| {
        // The error is that of the first route, whichever failed last.
        let first = field
            .failures
            .into_iter()
            .min_by_key(|(route, _)| *route != routes[0]);
        Err(first.expect("each route has failed").1)
    })
}

type Outcome = Result<Option<Table>, Stopped>;

/// Advances a route until it ends, its `turn` is up, or the race is over.
fn run(attempt: &mut Attempt<'_>, turn: Duration, sum: Sum<'_>, is_over: &AtomicBool) -> Outcome {
    let start = Instant::now();
    while start.elapsed() < turn && !is_over.load(Ordering::Relaxed) {
        if let Some(table) = attempt.advance(sum, is_over)? {
            return Ok(Some(table));
        }
    }
    Ok(None)
}

/// Gives turns to the routes, until none waits.
fn work(field: &Mutex<Field<'_>>, sum: Sum<'_>, is_over: &AtomicBool) {
    loop {
        let Some((used, mut attempt)) = lock(field).next() else {
            return;
        };
        let start = Instant::now();
        let outcome = run(&mut attempt, TURN, sum, is_over);
        let mut field = lock(field);
        field.record(attempt, used + start.elapsed(), outcome);
        is_over.store(field.result.is_some(), Ordering::Relaxed);
    }
}

fn lock<'f, 'a>(field: &'f Mutex<Field<'a>>) -> MutexGuard<'f, Field<'a>> {
    // A panic of another worker ends the whole scope in any case.
    field.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The routes, and what has become of them.
#[derive(Default)]
struct Field<'a> {
    /// The routes that wait for a turn, each after the time that it has had.
    waiting: Vec<(Duration, Attempt<'a>)>,
    /// The memory that each route under way held after its last turn.
    held: Vec<(Route, usize)>,
    memory: usize,
    set_aside: Vec<Route>,
    failures: Vec<(Route, Stopped)>,
    result: Option<Result<Table, Stopped>>,
}

impl<'a> Field<'a> {
    fn next(&mut self) -> Option<(Duration, Attempt<'a>)> {
        if self.result.is_some() {
            return None;
        }
        let place = (0..self.waiting.len()).min_by_key(|&place| self.waiting[place].0)?;
        Some(self.waiting.remove(place))
    }

    /// Takes a route back after a turn, when it has `used` so much time in all.
    fn record(&mut self, attempt: Attempt<'a>, used: Duration, outcome: Outcome) {
        self.held.retain(|&(route, _)| route != attempt.route);
        if self.result.is_some() {
            return;
        }
        match outcome {
            Ok(Some(table)) => self.result = Some(Ok(table)),
            Ok(None) if self.is_crowding(&attempt) => self.set_aside.push(attempt.route),
            Ok(None) => {
                self.held.push((attempt.route, attempt.bytes()));
                self.waiting.push((used, attempt));
            }
            Err(stopped) => {
                let stops_all = match stopped.limit {
                    Limit::States(_) => attempt.has_no_waste(),
                    Limit::Memory(_) => false,
                    Limit::Time(_) | Limit::Cancelled => true,
                };
                if stops_all {
                    self.result = Some(Err(stopped));
                } else {
                    self.failures.push((attempt.route, stopped));
                }
            }
        }
    }

    /// Whether the routes together hold too much memory, and this one holds the most.
    fn is_crowding(&self, attempt: &Attempt<'_>) -> bool {
        let own = attempt.bytes();
        let others = self.held.iter().map(|&(_, bytes)| bytes);
        let total = others.clone().fold(own, usize::saturating_add);
        total > self.memory && others.max().is_some_and(|largest| own >= largest)
    }
}
