//! Colour refinement on the two automata side by side, with a guess wherever it stalls.

use itertools::Itertools;
use semiring_core::Exact;
use series::{Error, Limits, StateId, Wfa};
use wfa_kernel::{Interner, Lists, Meter, Palette, pack};

use super::check_isomorphism;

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
    let (both, half, meter) = (
        source.sum(target)?,
        source.state_count(),
        &mut Meter::new(limits, "the search for an isomorphism"),
    );
    let (mut labels, mut ends) = (Palette::default(), Palette::default());
    let arcs = both.all_arcs().flat_map(|(from, class, to, weight)| {
        [
            (from, (labels.intern((true, class, weight)), to)),
            (to, (labels.intern((false, class, weight)), from)),
        ]
    });
    let neighbours = Lists::group(both.state_count(), arcs.collect_vec().into_iter());
    let mut colours = both
        .states()
        .map(|state| ends.intern((both.initial_weight(state), both.final_weight(state))))
        .collect_vec();
    // For each guess: the colours before it, the state of `source`, and the images not yet tried.
    let mut guesses: Vec<(Vec<u32>, usize, Vec<usize>)> = Vec::new();
    loop {
        refine(&mut colours, &neighbours, meter)?;
        let [ours, theirs] = [0..half, half..colours.len()].map(|side| {
            side.map(|state| (colours[state], state))
                .sorted()
                .collect_vec()
        });
        if ours
            .iter()
            .map(|entry| entry.0)
            .eq(theirs.iter().map(|entry| entry.0))
        {
            let pairs = ours
                .iter()
                .zip(&theirs)
                .map(|(from, to)| (from.1, StateId::from((to.1 - half) as u32)));
            let map = pairs.sorted().map(|pair| pair.1).collect_vec();
            if check_isomorphism(source, target, &map).is_ok() {
                return Ok(Some(map));
            }
            if let Some(((colour, state), _)) =
                ours.iter().tuple_windows().find(|(a, b)| a.0 == b.0)
            {
                let images = theirs
                    .iter()
                    .filter(|entry| entry.0 == *colour)
                    .map(|entry| entry.1)
                    .collect();
                guesses.push((colours, *state, images));
            }
        }
        meter.check(0, guesses.len() * both.state_count() * size_of::<u64>())?;
        colours = loop {
            let Some((before, state, images)) = guesses.last_mut() else {
                return Ok(None);
            };
            if let Some(image) = images.pop() {
                let mut colours = before.clone();
                (colours[*state], colours[image]) = (u32::MAX, u32::MAX);
                break colours;
            }
            guesses.pop();
        };
    }
}

/// Parts the states of a colour by the labels and colours of their neighbours, until nothing
/// changes.
fn refine(
    colours: &mut Vec<u32>,
    neighbours: &Lists<(u32, StateId), StateId>,
    meter: &mut Meter,
) -> Result<(), Error> {
    let mut count = 0;
    loop {
        meter.check_now(0, 0)?;
        let mut signatures = Interner::default();
        let recolour = |(near, &own): (&[(u32, StateId)], &u32)| {
            let seen = near
                .iter()
                .map(|&(label, state)| pack(label, colours[state]))
                .sorted_unstable();
            signatures.intern(&seen.chain([own.into()]).collect_vec())
        };
        *colours = neighbours
            .iter()
            .zip(colours.iter())
            .map(recolour)
            .collect();
        if std::mem::replace(&mut count, signatures.len()) == signatures.len() {
            return Ok(());
        }
    }
}
