//! Runs properties on fixed seeds, and shrinks the inputs of a case that fails.
//!
//! A property is a closure that draws its inputs from a [`Source`] and panics to fail. Shrinking is
//! greedy, as in QuickCheck: the case runs again with one input made smaller, and the change stays
//! if the same line panics. quickcheck's own runner takes only `fn` pointers, which could not hold a
//! sample or a counter.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use crate::input::{self, Input};
use crate::{Source, letters};

/// Shrinking stops after this many runs, so that a slow property still reports its failure.
const MOST_SHRINKING_RUNS: usize = 5000;
/// A property that skips more than nineteen cases in twenty tests too little of what is drawn.
const MOST_TRIES_PER_CASE: u64 = 20;

/// Runs `property` on `cases` fixed seeds, over alphabets of one to four letters.
///
/// # Panics
///
/// If the property does. The message has the seed and the shrunk inputs, in the order of drawing.
#[track_caller]
pub fn for_all(cases: u64, mut property: impl FnMut(&mut Source)) {
    for_enough(cases, |source| {
        property(source);
        Some(())
    });
}

/// As [`for_all`], but the property skips a case by returning `None`, and another is drawn instead.
///
/// # Panics
///
/// If the property does, or if it skips so many that `cases` cases cannot be checked.
#[track_caller]
pub fn for_enough(cases: u64, mut property: impl FnMut(&mut Source) -> Option<()>) {
    let mut checked = 0;

    let mut seed = 0;
    while checked < cases {
        assert!(
            seed < cases * MOST_TRIES_PER_CASE,
            "only {checked} of {seed} cases were checked, and {cases} are needed"
        );
        // A skipped case keeps its size, or else large alphabets would be the ones left out.
        let size = letters::SIZES[checked as usize % letters::SIZES.len()];
        let outcome = run_case(seed, &mut |source| {
            source.draw_alphabet(size);
            property(source)
        });
        checked += u64::from(outcome.is_some());
        seed += 1;
    }
}

/// As [`for_all`], for a property that needs the letters `a` and `b`, or draws no automaton.
#[track_caller]
pub fn check(cases: u64, mut property: impl FnMut(&mut Source)) {
    for seed in 0..cases {
        run_case(seed, &mut property);
    }
}

/// A run that panicked.
struct Failure {
    /// The line that panicked. It is unknown if another thread did.
    place: Option<String>,
    message: String,
    inputs: Vec<Input>,
    descriptions: Vec<String>,
}

#[track_caller]
fn run_case<T>(seed: u64, property: &mut dyn FnMut(&mut Source) -> T) -> T {
    let first = match attempt(Source::new(seed), property) {
        Ok(outcome) => return outcome,
        Err(failure) => failure,
    };
    let smallest = shrink(seed, first, property);
    let mut report = format!("the property failed on seed {seed}");
    for line in &smallest.descriptions {
        report += &format!("\n  {line}");
    }
    let place = smallest.place.as_deref().unwrap_or("another thread");
    panic!("{report}\nat {place}: {}", smallest.message);
}

fn shrink<T>(seed: u64, first: Failure, property: &mut dyn FnMut(&mut Source) -> T) -> Failure {
    let place = first.place.clone();
    let mut fails_alike = |inputs: Vec<Input>| {
        let failure = attempt(Source::replaying(seed, inputs.clone()), property).err()?;
        // A run that drew other inputs than those offered need not be smaller.
        (failure.place == place && inputs.starts_with(&failure.inputs)).then_some(failure)
    };
    // The first run described nothing, so it is repeated even if no input can shrink.
    let mut smallest = fails_alike(first.inputs.clone()).unwrap_or(first);
    let mut candidates = input::shrink(&smallest.inputs).into_iter();
    for _ in 0..MOST_SHRINKING_RUNS {
        let Some(candidate) = candidates.next() else {
            break;
        };
        if let Some(failure) = fails_alike(candidate) {
            smallest = failure;
            candidates = input::shrink(&smallest.inputs).into_iter();
        }
    }
    smallest
}

thread_local! {
    static IS_IN_PROPERTY: Cell<bool> = const { Cell::new(false) };
    static PANIC_PLACE: RefCell<Option<String>> = const { RefCell::new(None) };
}

fn attempt<T>(
    mut source: Source,
    property: &mut dyn FnMut(&mut Source) -> T,
) -> Result<T, Failure> {
    silence_properties();
    let was_in_property = IS_IN_PROPERTY.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(|| property(&mut source)));
    IS_IN_PROPERTY.set(was_in_property);
    let place = PANIC_PLACE.take();
    result.map_err(|payload| {
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let message = formatted.or(payload.downcast_ref::<&str>().copied());
        Failure {
            place,
            message: message.unwrap_or("a panic with no text").to_owned(),
            inputs: source.inputs,
            descriptions: source.descriptions,
        }
    })
}

/// Makes a panic in a property note its place and print nothing, since shrinking panics many times.
fn silence_properties() {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if IS_IN_PROPERTY.get() {
                PANIC_PLACE.set(info.location().map(ToString::to_string));
            } else {
                usual(info);
            }
        }));
    });
}
