//! U_A by the route of Li, Wang and Li: all weighted states, and then their classes.
//!
//! A weighted state's number, written in base `|l_A|`, has the places of its weights in `l_A` as
//! digits.

use itertools::{Itertools, iproduct};
use rayon::prelude::*;
use semiring_core::{Exact, Residuated, ValueSets};
use series::storage::Draft;
use series::{Dwa, Error, Limit, Limits, StateId, Wfa};
use wfa_kernel::{Interner, Meter, Palette, Stopped, explore};

/// The most values in `l_A`, whose operations are tabulated.
const MOST_VALUES: usize = 1 << 11;

/// All weighted states `f: Q → l_A` of a DWA.
///
/// There are `|l_A|^|Q|`, however few factorizations there are, so this serves to study the
/// construction and to check [`universal`](crate::universal), with which it shares no method.
///
/// ```
/// # use {canonical::WeightedStates, semiring_core::Boolean, series::{Limits, Polynomial}};
/// let limits = Limits::default();
/// let states = WeightedStates::new(&Polynomial::from_words(Boolean, [("a", true)])?.to_dwa(), &limits)?;
/// assert_eq!((states.state_count(), states.automaton(&limits)?.eval("a")?), (8, true));
/// let classes = states.equivalence(&limits)?;
/// assert_eq!(states.quotient(&classes, &limits)?.state_count(), 4);
/// # Ok::<(), series::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WeightedStates<S: Exact> {
    dwa: Dwa<S>,
    values: Palette<S::Elem>,
    count: usize,
    /// The vectors `q ↦ F(q·v)` over all words `v`. Words shorter than `|Q|` would not give them
    /// all.
    columns: Interner<StateId>,
}

/// The classes of `f ∼ g` among [`WeightedStates`], numbered in the order of their first members.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Equivalence {
    class_of: Vec<StateId>,
    largest: Vec<StateId>,
}

impl Equivalence {
    /// The class of each weighted state: a strong morphism from A₁ onto the quotient.
    pub fn classes(&self) -> &[StateId] {
        &self.class_of
    }

    /// The largest weighted state of each class.
    pub fn largest(&self) -> &[StateId] {
        &self.largest
    }
}

impl<S: Residuated + Exact> WeightedStates<S> {
    /// The weighted states of `dwa`, after dropping the states that no word reaches and adding a
    /// dead one if it is not complete.
    ///
    /// # Errors
    ///
    /// [`Error::Infinite`] if `l_A` is, and [`Error::Limit`] if it has over 2,048 values or there
    /// are too many weighted states.
    pub fn new(dwa: &Dwa<S>, limits: &Limits) -> Result<Self, Error> {
        let reached = dwa
            .graph()
            .reachable(dwa.initial().iter().map(|entry| entry.0));
        let dwa = Dwa::try_from(dwa.restricted(&reached))?.complete();
        let (s, image, meter) = (
            dwa.semiring(),
            dwa.image(),
            &mut Meter::new(limits, "listing weighted states"),
        );
        if s.shifts(&image).is_none() {
            return Err(Error::infinite(
                "the set of weighted states",
                "the series has a weight with infinitely many residuals",
            ));
        }
        let sets = ValueSets::new(s, &image, MOST_VALUES)
            .ok_or_else(|| meter.stopped(Limit::States(MOST_VALUES)))?;
        let mut values: Palette<S::Elem> = Palette::default();
        sets.lattice()
            .iter()
            .for_each(|value| _ = values.intern(value.clone()));
        let most = limits.states().min(u32::MAX as usize);
        let count = values
            .values()
            .len()
            .checked_pow(dwa.state_count() as u32)
            .filter(|&count| count <= most);
        let count = count.ok_or_else(|| meter.stopped(Limit::States(most)))?;
        meter.check(count, count.saturating_mul(8))?;

        let finals = dwa
            .states()
            .map(|q| u64::from(values.intern(dwa.final_weight(q).clone())))
            .collect_vec();
        let (_, columns) = explore::<Stopped>(&finals, meter, |column, successors| {
            for class in dwa.classes().ids() {
                dwa.states()
                    .for_each(|q| successors.push(column[dwa.graph().next(q, class)]));
                successors.close(class);
            }
            Ok(0)
        })?;
        Ok(Self {
            dwa,
            values,
            count,
            columns,
        })
    }

    /// The DWA whose states are weighted.
    pub fn dwa(&self) -> &Dwa<S> {
        &self.dwa
    }

    /// The number of weighted states.
    pub fn state_count(&self) -> usize {
        self.count
    }

    /// The weight that a state of A₁ gives each state of the DWA, if there is such a state.
    pub fn weighted_state(&self, state: StateId) -> Option<Vec<S::Elem>> {
        (state.index() < self.count).then(|| {
            self.digits(state.index())
                .map(|digit| self.values[digit as u32].clone())
                .collect()
        })
    }

    /// Whether `f ∼ g`: whether both have the right factor `v ↦ ⋀ f(q) → F(q·v)`. The columns are
    /// checked in parallel.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] unless each has one weight of the semiring for each state of the DWA.
    ///
    /// ```
    /// # use {canonical::*, semiring_core::Boolean, series::{Limits, Polynomial, Wfa}};
    /// # let limits = Limits::default();
    /// # let states = WeightedStates::new(&Polynomial::from_words(Boolean, [("a", true)])?.to_dwa(), &limits)?;
    /// // The DWA reads `a` from state 0 to state 1, and state 2 is dead.
    /// assert!(states.are_equivalent(&[true, true, false], &[false, false, true])?);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn are_equivalent(&self, f: &[S::Elem], g: &[S::Elem]) -> Result<bool, Error> {
        let (s, states) = (self.dwa.semiring(), self.dwa.state_count());
        if [f, g]
            .iter()
            .any(|h| h.len() != states || !h.iter().all(|weight| s.contains(weight)))
        {
            return Err(Error::Invalid(format!(
                "a weighted state needs {states} weights of the semiring"
            )));
        }
        let degree = |h: &[S::Elem], column: StateId| {
            s.inclusion_degree(
                h.iter().zip(
                    self.columns.keys()[column]
                        .iter()
                        .map(|&value| &self.values[value as u32]),
                ),
            )
        };
        Ok((0..self.columns.len() as u32)
            .into_par_iter()
            .all(|column| degree(f, column.into()) == degree(g, column.into())))
    }

    /// The classes of `∼`, in parallel, in time `|Q|` for each weighted state and column.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`].
    ///
    /// ```
    /// # use {canonical::*, semiring_core::Boolean, series::{Limits, Polynomial, Wfa}};
    /// # let limits = Limits::default();
    /// # let states = WeightedStates::new(&Polynomial::from_words(Boolean, [("a", true)])?.to_dwa(), &limits)?;
    /// assert_eq!(states.equivalence(&limits)?.largest().len(), 4);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn equivalence(&self, limits: &Limits) -> Result<Equivalence, Error> {
        const CHUNK: usize = 1 << 14;
        let (s, meter) = (
            self.dwa.semiring(),
            Meter::new(limits, "comparing weighted states"),
        );
        let tables =
            [S::implies, S::meet, S::add].map(|operation| self.tabulate(|a, b| operation(s, a, b)));
        let (top, [implies, meet, join]) =
            (self.values.get(&s.one()).unwrap_or(0) as usize, &tables);
        let mut class_of = vec![0_u32; self.count];
        let classify = |(chunk, classes): (usize, &mut [u32])| {
            let (mut local, mut meter, mut factor) =
                (Classes::default(), meter.clone(), Vec::new());
            let mut f = self.digits(chunk * CHUNK).collect_vec();
            for (class, number) in classes.iter_mut().zip(chunk * CHUNK..) {
                meter.check(number, 0)?;
                let degree = |column: &[u64]| {
                    f.iter()
                        .zip(column)
                        .fold(top, |degree, (&f, &a)| meet[degree][implies[f][a as usize]])
                };
                factor.clear();
                factor.extend(
                    self.columns
                        .keys()
                        .iter()
                        .map(|column| degree(column) as u64),
                );
                *class = local.add(&factor, &f, join);
                // Counts on, so that the loop allocates nothing.
                for digit in &mut f {
                    *digit = (*digit + 1) % join.len();
                    if *digit != 0 {
                        break;
                    }
                }
            }
            Ok(local)
        };
        let locals: Vec<Classes> = class_of
            .par_chunks_mut(CHUNK)
            .enumerate()
            .map(classify)
            .collect::<Result<_, Error>>()?;
        let mut all = Classes::default();
        let renumber = |local: Classes| {
            let found = local.factors.keys().iter().zip(&local.largest);
            found
                .map(|(factor, f)| StateId::from(all.add(factor, f, join)))
                .collect_vec()
        };
        let numbers = locals.into_iter().map(renumber).collect_vec();
        let number = |f: &Vec<usize>| {
            f.iter().rfold(0, |number, digit| {
                number * self.values.values().len() + digit
            }) as u32
        };
        Ok(Equivalence {
            class_of: class_of
                .into_par_iter()
                .enumerate()
                .map(|(at, class)| numbers[at / CHUNK][class as usize])
                .collect(),
            largest: all.largest.iter().map(|f| number(f).into()).collect(),
        })
    }

    /// The automaton A₁ on all weighted states, with up to their number squared of transitions a
    /// letter.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`].
    ///
    /// ```
    /// # use {canonical::*, semiring_core::Boolean, series::{Limits, Polynomial, Wfa}};
    /// # let limits = Limits::default();
    /// # let states = WeightedStates::new(&Polynomial::from_words(Boolean, [("a", true)])?.to_dwa(), &limits)?;
    /// assert_eq!(states.automaton(&limits)?.state_count(), 8);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn automaton(&self, limits: &Limits) -> Result<Wfa<S>, Error> {
        self.induced((0..self.count as u32).map(StateId::from), limits)
    }

    /// The quotient of A₁ by `∼`, which is isomorphic to U_A: the automaton on each class's largest
    /// state.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`].
    ///
    /// ```
    /// # use {canonical::*, semiring_core::Boolean, series::{Limits, Polynomial, Wfa}};
    /// # let limits = Limits::default();
    /// # let states = WeightedStates::new(&Polynomial::from_words(Boolean, [("a", true)])?.to_dwa(), &limits)?;
    /// assert!(states.quotient(&states.equivalence(&limits)?, &limits)?.eval("a")?);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn quotient(&self, equivalence: &Equivalence, limits: &Limits) -> Result<Wfa<S>, Error> {
        self.induced(equivalence.largest.iter().copied(), limits)
    }

    fn induced(
        &self,
        states: impl Iterator<Item = StateId>,
        limits: &Limits,
    ) -> Result<Wfa<S>, Error> {
        let (dwa, s, mut meter) = (
            &self.dwa,
            self.dwa.semiring(),
            Meter::new(limits, "listing transitions"),
        );
        let states = states
            .filter_map(|state| self.weighted_state(state))
            .collect_vec();
        let mut draft = Draft::new(s.clone(), states.len());
        for (f, source) in states.iter().zip(StateId::all()) {
            draft.initial(source, f[0].clone());
            draft.accept(
                source,
                s.inclusion_degree(f.iter().zip(dwa.states().map(|q| dwa.final_weight(q)))),
            );
            for (class, (g, target)) in
                iproduct!(dwa.classes().ids(), states.iter().zip(StateId::all()))
            {
                let after = dwa.states().map(|q| &g[dwa.graph().next(q, class)]);
                draft.arc(
                    source,
                    class,
                    target,
                    s.inclusion_degree(f.iter().zip(after)),
                );
                meter.check(states.len(), 2 * draft.bytes())?;
            }
        }
        Ok(draft.build(dwa.classes().clone()))
    }

    fn digits(&self, number: usize) -> impl Iterator<Item = usize> {
        let base = self.values.values().len();
        std::iter::successors(Some(number), move |rest| Some(rest / base))
            .map(move |rest| rest % base)
            .take(self.dwa.state_count())
    }

    /// An operation on places in `l_A`. The entries that are looked up all lie in `l_A`.
    fn tabulate(&self, operation: impl Fn(&S::Elem, &S::Elem) -> S::Elem) -> Vec<Vec<usize>> {
        let place =
            |a: &S::Elem, b: &S::Elem| self.values.get(&operation(a, b)).unwrap_or(0) as usize;
        self.values
            .values()
            .iter()
            .map(|a| self.values.values().iter().map(|b| place(a, b)).collect())
            .collect()
    }
}

/// The right factors met so far, each with the join of its weighted states.
#[derive(Default)]
struct Classes {
    factors: Interner,
    largest: Vec<Vec<usize>>,
}

impl Classes {
    fn add(&mut self, factor: &[u64], f: &[usize], join: &[Vec<usize>]) -> u32 {
        let class = self.factors.intern(factor);
        match self.largest.get_mut(class as usize) {
            Some(largest) => largest
                .iter_mut()
                .zip(f)
                .for_each(|(known, &digit)| *known = join[*known][digit]),
            None => self.largest.push(f.to_vec()),
        }
        class
    }
}
