//! Finds an isomorphism by individualization and refinement.
//!
//! The two automata stand side by side, and each state has a *colour*. Colour refinement parts two
//! states of one colour if their neighbours differ in colour. Where that stalls, the search guesses
//! the image of one state, gives the two a colour of their own, and refines again.
//!
//! Every isomorphism that agrees with the guesses keeps the colours. So if the two sides differ in
//! how many states have some colour, a guess was wrong, and the search backtracks.

use itertools::Itertools;
use semiring_core::Exact;
use series::{Error, Limits, StateId, Wfa};
use wfa_kernel::{Interner, Lists, Meter, Palette, pack};

use super::check::check_isomorphism;

type Colour = u32;

/// The colour of a state and its guessed image. Refinement numbers colours from 0, so no other
/// state has this one.
const GUESSED: Colour = Colour::MAX;

/// About the memory of a guess, for each state: its colour, and its place in the list of images.
const GUESS_BYTES_PER_STATE: usize = size_of::<Colour>() + size_of::<StateId>();

/// A bijection of states that keeps every weight, if there is one.
///
/// It takes at most `n` passes over deterministic automata whose states can all be reached, and
/// exponential time on rare, very regular ones.
///
/// # Errors
///
/// [`Error::SemiringMismatch`] and [`Error::Limit`].
///
/// ```
/// # use {semiring_core::Boolean, wfa::{Limits, Wfa}};
/// let a = Wfa::from_words(Boolean, [("a", true)])?;
/// assert_eq!(wfa::find_isomorphism(&a, &a.reverse(), &Limits::default())?, Some(vec![1.into(), 0.into()]));
/// # Ok::<(), wfa::Error>(())
/// ```
pub fn find_isomorphism<S: Exact>(
    source: &Wfa<S>,
    target: &Wfa<S>,
    limits: &Limits,
) -> Result<Option<Vec<StateId>>, Error> {
    // In the sum, the states of `target` come after those of `source`.
    let both = source.sum(target)?;
    let offset = source.state_count();
    let meter = &mut Meter::new(limits, "the search for an isomorphism");
    let neighbours = neighbours(&both);
    let mut colours = first_colours(&both);
    let mut guesses = Vec::new();
    loop {
        refine(&mut colours, &neighbours, meter)?;
        let sources = sorted_by_colour(both.states().take(offset), &colours);
        let targets = sorted_by_colour(both.states().skip(offset), &colours);
        let colour = |&state: &StateId| colours[state];
        if sources.iter().map(colour).eq(targets.iter().map(colour)) {
            // Pairing the states of each colour in order often works before all colours are parted.
            let mut map = vec![StateId::NONE; offset];
            for (&state, image) in sources.iter().zip(&targets) {
                map[state] = StateId::new(image.index() - offset);
            }
            if check_isomorphism(source, target, &map).is_ok() {
                return Ok(Some(map));
            }
            if let Some(guess) = Guess::new(colours, &sources, &targets) {
                guesses.push(guess);
            }
        }
        meter.check(
            0,
            guesses.len() * both.state_count() * GUESS_BYTES_PER_STATE,
        )?;
        match try_next_image(&mut guesses) {
            Some(guessed) => colours = guessed,
            None => return Ok(None),
        }
    }
}

/// A point to which the search can backtrack.
struct Guess {
    colours_before: Vec<Colour>,
    /// The state of the source whose image is guessed.
    state: StateId,
    untried_images: Vec<StateId>,
}

impl Guess {
    /// The guess for the first of `sources` that shares its colour with another, if any does. The
    /// states are sorted by colour.
    fn new(colours: Vec<Colour>, sources: &[StateId], targets: &[StateId]) -> Option<Self> {
        let mut pairs = sources.iter().copied().tuple_windows();
        let (state, _) = pairs.find(|&(state, next)| colours[state] == colours[next])?;
        let images = targets
            .iter()
            .copied()
            .filter(|&image| colours[image] == colours[state]);
        Some(Self {
            untried_images: images.collect(),
            colours_before: colours,
            state,
        })
    }
}

/// Backtracks to the last guess that has an image left, and returns the colours with that image.
fn try_next_image(guesses: &mut Vec<Guess>) -> Option<Vec<Colour>> {
    while let Some(guess) = guesses.last_mut() {
        if let Some(image) = guess.untried_images.pop() {
            let mut colours = guess.colours_before.clone();
            colours[guess.state] = GUESSED;
            colours[image] = GUESSED;
            return Some(colours);
        }
        guesses.pop();
    }
    None
}

#[derive(PartialEq, Eq, Hash)]
enum Direction {
    Leaving,
    Entering,
}

/// An arc, as one of its two ends sees it.
#[derive(Clone, Copy, Default)]
struct Neighbour {
    /// A number for the arc's direction, class and weight together.
    label: u32,
    /// The other end.
    state: StateId,
}

fn neighbours<S: Exact>(automaton: &Wfa<S>) -> Lists<Neighbour, StateId> {
    let mut labels = Palette::default();
    let mut ends = Vec::new();
    for (from, class, to, weight) in automaton.all_arcs() {
        let label = labels.intern((Direction::Leaving, class, weight));
        ends.push((from, Neighbour { label, state: to }));
        let label = labels.intern((Direction::Entering, class, weight));
        ends.push((to, Neighbour { label, state: from }));
    }
    Lists::group(automaton.state_count(), ends.iter().copied())
}

/// One colour for each pair of an initial and a final weight.
fn first_colours<S: Exact>(automaton: &Wfa<S>) -> Vec<Colour> {
    let mut pairs = Palette::default();
    automaton
        .states()
        .map(|state| {
            pairs.intern((
                automaton.initial_weight(state),
                automaton.final_weight(state),
            ))
        })
        .collect()
}

fn sorted_by_colour(states: impl Iterator<Item = StateId>, colours: &[Colour]) -> Vec<StateId> {
    let coloured = states.map(|state| (colours[state], state));
    coloured.sorted().map(|(_, state)| state).collect()
}

/// Parts the states of a colour by the labels and colours of their neighbours, until nothing
/// changes.
fn refine(
    colours: &mut Vec<Colour>,
    neighbours: &Lists<Neighbour, StateId>,
    meter: &mut Meter,
) -> Result<(), Error> {
    let mut colour_count = 0;
    let mut signature = Vec::new();
    loop {
        meter.check_now(0, 0)?;
        let mut signatures = Interner::default();
        let mut refined = Vec::with_capacity(colours.len());
        for state in neighbours.ids() {
            signature.clear();
            for neighbour in &neighbours[state] {
                signature.push(pack(neighbour.label, colours[neighbour.state]));
            }
            signature.sort_unstable();
            signature.push(colours[state].into());
            refined.push(signatures.intern(&signature));
        }
        *colours = refined;
        // A signature holds the old colour, so colours only split, and their number tells if any
        // did.
        if signatures.len() == colour_count {
            return Ok(());
        }
        colour_count = signatures.len();
    }
}
