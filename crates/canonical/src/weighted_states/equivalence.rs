//! The classes of `f ∼ g`, which holds if two weighted states have one right factor.
//!
//! The right factor of `f` is `v ↦ ⋀ f(q) → F(q·v)`. It depends on `v` only through the column
//! `q ↦ F(q·v)`, so its values on the finitely many columns stand for it. A class is closed under
//! joins, so the join of its members is its largest one.
//!
//! Chunks of weighted states are classified in parallel. Their classes are then merged in the order
//! of the chunks, so the numbers do not depend on the threads.

use itertools::Itertools;
use rayon::prelude::*;
use semiring_core::{Exact, Residuated};
use series::{Error, Limits, StateId};
use wfa_kernel::{Interner, Meter, Stopped};

use super::states::{Digit, WeightedStates};

/// The weighted states in one parallel task. They are enough that merging the tasks' classes is a
/// small part of the work.
const CHUNK: usize = 1 << 14;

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
        let s = self.dwa().semiring();
        let states = self.dwa().state_count();
        for weights in [f, g] {
            if weights.len() != states || !weights.iter().all(|weight| s.contains(weight)) {
                return Err(Error::Invalid(format!(
                    "a weighted state needs {states} weights of the semiring"
                )));
            }
        }
        let columns = self.columns().keys();
        Ok((0..columns.len()).into_par_iter().all(|number| {
            let digits = columns[StateId::new(number)].iter();
            let column = digits.map(|&digit| &self.values()[digit as Digit]);
            s.inclusion_degree(f.iter().zip(column.clone()))
                == s.inclusion_degree(g.iter().zip(column))
        }))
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
        let meter = Meter::new(limits, "comparing weighted states");
        let tables = Tables::new(self);
        let mut class_in_chunk = vec![StateId::NONE; self.state_count()];
        let chunks: Vec<Classes> = class_in_chunk
            .par_chunks_mut(CHUNK)
            .enumerate()
            .map(|(chunk, class_of)| {
                let first = StateId::new(chunk * CHUNK);
                self.classify(first, class_of, &tables, &mut meter.clone())
            })
            .collect::<Result<_, _>>()?;

        let mut all = Classes::default();
        let mut renumberings = Vec::new();
        for classes in chunks {
            renumberings.push(all.merge(&classes, &tables));
        }
        let class_of = class_in_chunk
            .into_par_iter()
            .enumerate()
            .map(|(state, class)| renumberings[state / CHUNK][class]);
        let largest = all.largest.iter().map(|digits| self.state_with(digits));
        Ok(Equivalence {
            class_of: class_of.collect(),
            largest: largest.collect(),
        })
    }

    /// The classes among the weighted states from `first` on, as many as fill `class_of`.
    fn classify(
        &self,
        first: StateId,
        class_of: &mut [StateId],
        tables: &Tables,
        meter: &mut Meter,
    ) -> Result<Classes, Stopped> {
        let mut classes = Classes::default();
        let mut digits = self.digits(first).collect_vec();
        let mut right_factor = Vec::new();
        for (class, number) in class_of.iter_mut().zip(first.index()..) {
            meter.check(number, 0)?;
            let columns = self.columns().keys().iter();
            right_factor.clear();
            right_factor
                .extend(columns.map(|column| tables.inclusion_degree(&digits, column) as u64));
            *class = classes.add(&right_factor, &digits, tables);
            self.advance(&mut digits);
        }
        Ok(classes)
    }
}

/// The operations of `l_A` on digits. They are tabulated in full, so that threads can share them.
struct Tables {
    one: Digit,
    implies: Vec<Vec<Digit>>,
    meet: Vec<Vec<Digit>>,
    join: Vec<Vec<Digit>>,
}

impl Tables {
    fn new<S: Residuated + Exact>(states: &WeightedStates<S>) -> Self {
        let s = states.dwa().semiring();
        let values = states.values();
        // A result can lie outside `l_A`, but is then never looked up: `l_A` holds the residuals of
        // the image, their meets, and all joins of those.
        let digit_of = |weight: S::Elem| states.digit_of(&weight).unwrap_or(0);
        let tabulate = |operation: fn(&S, &S::Elem, &S::Elem) -> S::Elem| {
            let row = |a| {
                values
                    .iter()
                    .map(|b| digit_of(operation(s, a, b)))
                    .collect()
            };
            values.iter().map(row).collect()
        };
        Self {
            one: digit_of(s.one()),
            implies: tabulate(S::implies),
            meet: tabulate(S::meet),
            join: tabulate(S::add),
        }
    }

    /// `⋀ f(q) → column(q)`, for the weighted state `f` with these digits.
    #[inline]
    fn inclusion_degree(&self, digits: &[Digit], column: &[u64]) -> Digit {
        let mut degree = self.one;
        for (&digit, &bound) in digits.iter().zip(column) {
            degree = self.meet[degree][self.implies[digit][bound as Digit]];
        }
        degree
    }
}

/// The classes met so far. Each is numbered as the state of the quotient that it becomes.
#[derive(Default)]
struct Classes {
    /// The right factor of each class, as its digit at each column.
    right_factors: Interner<StateId>,
    /// The join of each class's members so far.
    largest: Vec<Vec<Digit>>,
}

impl Classes {
    /// Adds the weighted state with these digits to the class of its right factor, and returns that
    /// class.
    fn add(&mut self, right_factor: &[u64], digits: &[Digit], tables: &Tables) -> StateId {
        let class = self.right_factors.intern(right_factor);
        if class.index() == self.largest.len() {
            self.largest.push(digits.to_vec());
        } else {
            for (largest, &digit) in self.largest[class].iter_mut().zip(digits) {
                *largest = tables.join[*largest][digit];
            }
        }
        class
    }

    /// Adds the classes of `other`, and returns the number that each of them has here.
    fn merge(&mut self, other: &Self, tables: &Tables) -> Vec<StateId> {
        let mut numbers = Vec::with_capacity(other.largest.len());
        for (right_factor, largest) in other.right_factors.keys().iter().zip(&other.largest) {
            numbers.push(self.add(right_factor, largest, tables));
        }
        numbers
    }
}
