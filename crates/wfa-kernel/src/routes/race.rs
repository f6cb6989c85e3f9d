//! Shares the threads and the memory among the routes, until one of them has a table.
//!
//! A worker takes the route that has had the least time, and runs it for one turn. The first route
//! has a head start, so an easy automaton costs the others nothing. Within it only the reversal gets
//! a *trial*, whose length follows the size of the input. It goes on if it has made the input smaller.
//!
//! The first route may use all the memory, as it could alone. The others share it equally once the
//! first has failed, and until then each pauses at a small part. So no route's success depends on
//! another, and together they hold at most a quarter more than the limit.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::attempt::Attempt;
use super::nfa::{Nfa, Sum};
use super::{Route, Table};
use crate::subsets::Threads;
use crate::{Limit, Limits, Stopped};

/// A turn is long enough for a route to make use of the caches.
const TURN: Duration = Duration::from_millis(20);
/// The first route runs alone for this long.
const ALONE: Duration = Duration::from_millis(200);
/// After that it has a thread of its own for this long, if there are two.
const HEAD_START: Duration = Duration::from_millis(500);

/// The trial of the reversal takes this many lookups for each edge of the input. It comes when the
/// first route has made as many.
const TRIAL_PER_EDGE: usize = 16;
/// It never comes before this many, which take a few milliseconds.
const LEAST_BEFORE_TRIAL: usize = 1 << 16;

/// While the first route runs, another pauses at one part in this many of the memory.
const PARTS_BESIDE_FIRST: usize = 8;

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
    let mut field = Field {
        first: routes[0],
        room_beside_first: limits.memory() / PARTS_BESIDE_FIRST,
        waiting: vec![(ALONE, Attempt::new(routes[0], nfa, limits.clone()))],
        failure_of_first: None,
        has_new_failure: false,
        result: None,
    };
    let start = Instant::now();
    let is_early = || start.elapsed() < ALONE;
    let trial = TRIAL_PER_EDGE * nfa.graph.items().len();
    field.run_alone(routes[0], sum, |first| {
        is_early() && first.work() < trial.max(LEAST_BEFORE_TRIAL)
    });
    if let Some(result) = field.result {
        return result;
    }

    // The subsets of such an automaton are the states of the minimal one.
    let has_no_waste = routes[0] == Route::Subsets && nfa.is_codeterministic();
    if !has_no_waste {
        for &route in &routes[1..] {
            let share = limits
                .clone()
                .with_memory(limits.memory() / (routes.len() - 1));
            field
                .waiting
                .push((ALONE + HEAD_START, Attempt::new(route, nfa, share)));
        }
    }
    // A large automaton with no cycle is usually a list of words, which has few subsets.
    if nfa.graph.topological_order().is_some() {
        field.room_beside_first = 0;
    }
    let room = field.room_beside_first;
    field.run_alone(Route::Reversal, sum, |reversal| {
        let is_promising = match reversal.edges_of_second_pass() {
            None => reversal.work() < trial,
            Some(edges) => edges < nfa.graph.items().len(),
        };
        is_promising && is_early() && reversal.bytes() < room
    });
    field.run_alone(routes[0], sum, |_| is_early());

    // A worker leaves when it finds every route taken or paused. The routes that were paused go on
    // once the first has failed, so the workers are then called again.
    while field.result.is_none() && !field.waiting.is_empty() {
        field = share_among_workers(field, sum, &is_over);
    }
    // The error is that of the first route, whichever failed last.
    let failure = field.failure_of_first.map(Err);
    field
        .result
        .or(failure)
        .expect("the first route runs until some route has ended")
}

/// Runs the routes on the threads of the pool, until one has ended or the first has failed.
fn share_among_workers<'a>(mut field: Field<'a>, sum: Sum<'_>, is_over: &AtomicBool) -> Field<'a> {
    field.has_new_failure = false;
    let ready = field
        .waiting
        .iter()
        .filter(|(_, attempt)| field.may_run(attempt));
    let workers = ready.count().min(rayon::current_num_threads());
    let threads = if workers == 1 {
        Threads::All
    } else {
        Threads::One
    };
    let field = Mutex::new(field);
    rayon::in_place_scope(|scope| {
        for _ in 1..workers {
            scope.spawn(|_| work(&field, threads, sum, is_over));
        }
        work(&field, threads, sum, is_over);
    });
    field.into_inner().unwrap_or_else(PoisonError::into_inner)
}

type Outcome = Result<Option<Table>, Stopped>;

/// Advances a route until it ends, or for as long as it `goes_on`.
fn run(
    attempt: &mut Attempt<'_>,
    threads: Threads,
    sum: Sum<'_>,
    is_over: &AtomicBool,
    goes_on: impl Fn(&Attempt<'_>) -> bool,
) -> Outcome {
    while goes_on(attempt) && !is_over.load(Ordering::Relaxed) {
        if let Some(table) = attempt.advance(threads, sum, is_over)? {
            return Ok(Some(table));
        }
    }
    Ok(None)
}

/// Gives turns to the routes, until none can take one.
fn work(field: &Mutex<Field<'_>>, threads: Threads, sum: Sum<'_>, is_over: &AtomicBool) {
    loop {
        let Some((used, mut attempt)) = lock(field).next() else {
            return;
        };
        let start = Instant::now();
        let outcome = run(&mut attempt, threads, sum, is_over, |_| {
            start.elapsed() < TURN
        });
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
struct Field<'a> {
    first: Route,
    /// Another route runs beside the first only while it holds less memory than this.
    room_beside_first: usize,
    /// The routes that wait for a turn, each after the time that it has had.
    waiting: Vec<(Duration, Attempt<'a>)>,
    failure_of_first: Option<Stopped>,
    /// Whether the first route has failed since the workers were called.
    has_new_failure: bool,
    result: Option<Result<Table, Stopped>>,
}

impl<'a> Field<'a> {
    /// Gives `route` all the threads for as long as it `goes_on`, unless it is out of the race.
    fn run_alone(&mut self, route: Route, sum: Sum<'_>, goes_on: impl Fn(&Attempt<'_>) -> bool) {
        let place = self
            .waiting
            .iter()
            .position(|(_, attempt)| attempt.route == route);
        if let Some(place) = place
            && self.result.is_none()
        {
            let (used, mut attempt) = self.waiting.remove(place);
            let is_over = &AtomicBool::new(false);
            let outcome = run(&mut attempt, Threads::All, sum, is_over, goes_on);
            self.record(attempt, used, outcome);
        }
    }

    fn may_run(&self, attempt: &Attempt<'_>) -> bool {
        attempt.route == self.first
            || self.failure_of_first.is_some()
            || attempt.bytes() < self.room_beside_first
    }

    fn next(&mut self) -> Option<(Duration, Attempt<'a>)> {
        if self.result.is_some() || self.has_new_failure {
            return None;
        }
        let ready = (0..self.waiting.len()).filter(|&place| self.may_run(&self.waiting[place].1));
        let place = ready.min_by_key(|&place| self.waiting[place].0)?;
        Some(self.waiting.remove(place))
    }

    /// Takes a route back after a turn, when it has `used` so much time in all.
    fn record(&mut self, attempt: Attempt<'a>, used: Duration, outcome: Outcome) {
        if self.result.is_some() {
            return;
        }
        match outcome {
            Ok(Some(table)) => self.result = Some(Ok(table)),
            Ok(None) => self.waiting.push((used, attempt)),
            Err(stopped) => {
                let stops_all = match stopped.limit {
                    Limit::States(_) => attempt.has_no_waste(),
                    Limit::Memory(_) => false,
                    Limit::Time(_) | Limit::Cancelled => true,
                };
                if stops_all {
                    self.result = Some(Err(stopped));
                } else if attempt.route == self.first {
                    self.failure_of_first = Some(stopped);
                    self.has_new_failure = true;
                }
            }
        }
    }
}
