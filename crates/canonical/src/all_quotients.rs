//! B_A. A quotient is held as its values on the columns of the Hankel table, as codes of weights.

use hashbrown::HashMap;
use itertools::Itertools;
use semiring_core::{Exact, Scalable};
use series::storage::Outputs;
use series::{Dwa, Error, Limits, Wfa};
use wfa_kernel::{ClassId, Code, Edge, Graph, Interner, Meter, Palette, StateId};

use crate::hankel::{Hankel, minimal_for, some_value};

const OBJECT: &str = "the automaton of all quotients";

/// B_A: the complete DWA whose states are the quotients `X⁻¹A` by all series `X`.
///
/// These are the sums of scalar multiples of the quotients by words. The first states are those of
/// [`minimal`](crate::minimal), and no word reaches the others. There can be exponentially many,
/// and each takes time and memory by the size of M_A of the reversal.
///
/// # Errors
///
/// [`Error::Infinite`] if M_A is, or if the series has infinitely many multiples, as all but zero
/// have over `tropical`, `min-sum`, `godel`, `viterbi` and the numbers. Also [`Error::Limit`].
///
/// ```
/// # use {semiring_core::Boolean, series::{Limits, Wfa}};
/// // The quotients are the unions of {a}, {ε} and the empty language.
/// let a = Wfa::from_words(Boolean, [("a", true)])?;
/// assert_eq!(canonical::all_quotients(&a, &Limits::default())?.state_count(), 4);
/// # Ok::<(), series::Error>(())
/// ```
pub fn all_quotients<S: Scalable + Exact>(
    series: &Wfa<S>,
    limits: &Limits,
) -> Result<Dwa<S>, Error> {
    let (s, limits) = (series.semiring(), &limits.started());
    let multipliers = |image: &[S::Elem]| {
        s.multipliers(image).ok_or_else(|| {
            Error::infinite(OBJECT, "the series has infinitely many scalar multiples")
        })
    };
    some_value(series)
        .map(|value| multipliers(&[value]))
        .transpose()?;
    let rows = minimal_for(OBJECT, series, limits)?;
    if rows.final_states().next().is_none() {
        return Ok(rows);
    }
    let scalars = multipliers(&rows.image())?;
    let (hankel, meter) = (
        Hankel::new(rows, limits)?,
        &mut Meter::new(limits, "listing quotients"),
    );
    let (mut palette, width) = (
        Palette::from_iter([s.zero(), s.one()]),
        hankel.columns().state_count(),
    );
    let after = |row: &[u64], class: ClassId| {
        StateId::up_to(width)
            .map(|column| row[hankel.before(column, class)])
            .collect_vec()
    };

    let mut states: Interner<StateId> = Interner::default();
    let first = hankel
        .columns()
        .states()
        .map(|column| palette.intern(hankel.columns().final_weight(column).clone()));
    states.intern(&first.map(u64::from).collect_vec());
    for (row, class) in hankel.origins() {
        states.intern(&after(&states.keys()[row], class));
        meter.check(states.len(), states.bytes())?;
    }
    let (mut generators, image) = (Interner::default(), palette.values().to_vec());
    for scalar in scalars {
        let scaled = image
            .iter()
            .map(|value| u64::from(palette.intern(s.mul(&scalar, value))))
            .collect_vec();
        for row in states.keys().iter() {
            generators.intern(&row.iter().map(|&code| scaled[code as usize]).collect_vec());
            meter.check(generators.len(), generators.bytes() + palette.bytes())?;
        }
    }
    for sum in span(s, &generators, &mut palette, meter)?.keys().iter() {
        states.intern(sum);
    }
    let mut graph = Graph::default();
    for state in StateId::up_to(states.len()) {
        for class in series.classes().ids() {
            graph.push(Edge {
                class,
                target: states.intern(&after(&states.keys()[state], class)),
            });
        }
        graph.close();
        meter.check(states.len(), states.bytes() + graph.bytes())?;
    }
    let codes = states.keys().iter().map(|row| Code::new(row[0] as usize));
    let outputs = Outputs::from_codes(codes.collect(), palette.into_values());
    Ok(Dwa::from_table(
        s.clone(),
        series.classes().clone(),
        graph,
        outputs,
    ))
}

/// All finite sums of `generators`, of which there is at least one.
fn span<S: Exact>(
    s: &S,
    generators: &Interner,
    palette: &mut Palette<S::Elem>,
    meter: &mut Meter,
) -> Result<Interner, Error> {
    let mut known: HashMap<(u64, u64), u64> = HashMap::new();
    let mut add = |(&a, &b): (&u64, &u64)| match (a, b) {
        (0, other) | (other, 0) => other,
        _ => *known.entry((a, b)).or_insert_with(|| {
            palette
                .intern(s.add(&palette[a as u32], &palette[b as u32]))
                .into()
        }),
    };
    let (mut sums, mut sum) = (Interner::default(), vec![0; generators.keys()[0].len()]);
    sums.intern(&sum);
    // Sparse generators go first, since most others are sums of them and can be skipped.
    for generator in generators
        .keys()
        .iter()
        .sorted_by_cached_key(|row| row.iter().filter(|&&code| code != 0).count())
    {
        let mut done = if sums.get(generator).is_some() {
            sums.len()
        } else {
            0
        };
        while done < sums.len() {
            sum.clear();
            sum.extend(sums.keys()[done as u32].iter().zip(generator).map(&mut add));
            sums.intern(&sum);
            meter.check(sums.len(), 2 * sums.bytes())?;
            done += 1;
        }
    }
    Ok(sums)
}
