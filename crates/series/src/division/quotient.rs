//! Quotients: only the initial or the final weights change.

use itertools::{Itertools, iproduct};
use semiring_core::{Exact, Semiring};
use wfa_kernel::{Code, Meter, StateId};

use super::Divisor;
use super::sums::Cycles;
use crate::pairs::{Missing, Pairs, initial_pairs};
use crate::storage::{Outputs, Vector, collect_vector};
use crate::{Dwa, Error, Limits, Wfa};

const TASK: &str = "the quotient";

impl<S: Semiring> Wfa<S> {
    /// The left quotient `X⁻¹A`, which is `v ↦ Σ X(u) ⊗ A(uv)` over all words `u`.
    ///
    /// It sums the paths of the product of the two automata: in linear time if that has no cycle,
    /// and in cubic time at worst. [`Divisor`] says what `by` can be.
    ///
    /// # Errors
    ///
    /// [`Error::Diverges`] if the product has a cycle that the semiring cannot sum, as ℕ, ℤ, ℚ and
    /// ℚ(i) never can. Also [`Error::UnknownLetter`], [`Error::SemiringMismatch`] and
    /// [`Error::Limit`].
    ///
    /// ```
    /// # use {semiring_core::Tropical, series::{Limits, Polynomial, Wfa}};
    /// let a = Wfa::from_words(Tropical, [("ab", 3), ("bb", 0)])?;
    /// assert_eq!(a.left_quotient("a", &Limits::default())?.eval("b")?, 3.into());
    /// let x = Polynomial::from_words(Tropical, [("a", 4), ("b", 2)])?;
    /// assert_eq!(a.left_quotient(&x, &Limits::default())?.eval("b")?, 2.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn left_quotient<X: Divisor<S, Self> + ?Sized>(
        &self,
        by: &X,
        limits: &Limits,
    ) -> Result<Self, Error> {
        left(
            self,
            &by.automaton(self)?,
            &X::cycles(&self.semiring),
            limits,
        )
    }

    /// The right quotient `AY⁻¹`, which is `u ↦ Σ A(uv) ⊗ Y(v)` over all words `v`.
    ///
    /// # Errors
    ///
    /// Those of [`left_quotient`](Self::left_quotient). Here the product starts from every state of
    /// `A`.
    ///
    /// ```
    /// # use {semiring_core::Natural, series::{Limits, Wfa}};
    /// let a = Wfa::from_words(Natural, [("ab", 3)])?;
    /// assert_eq!(a.right_quotient("b", &Limits::default())?.eval("a")?, 3.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn right_quotient<Y: Divisor<S, Self> + ?Sized>(
        &self,
        by: &Y,
        limits: &Limits,
    ) -> Result<Self, Error> {
        right(
            self,
            &by.automaton(self)?,
            &Y::cycles(&self.semiring),
            false,
            limits,
        )
    }
}

impl<S: Exact> Dwa<S> {
    /// As [`Wfa::left_quotient`], but the semiring need not commute, and the result is a DWA, whose
    /// states are weighted states `Q → S` of this one.
    ///
    /// # Errors
    ///
    /// Those of [`Wfa::left_quotient`].
    ///
    /// ```
    /// # use {semiring_core::Natural, series::{Limits, Polynomial, Wfa}};
    /// let a = Polynomial::from_words(Natural, [("ab", 2), ("bb", 3)])?.to_dwa();
    /// let x = Wfa::from_words(Natural, [("a", 1), ("b", 10)])?;
    /// assert_eq!(a.left_quotient(&x, &Limits::default())?.eval("b")?, 32.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn left_quotient<X: Divisor<S, Self> + ?Sized>(
        &self,
        by: &X,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let limits = &limits.started();
        let quotient = left(
            self,
            &by.automaton(self)?,
            &X::cycles(&self.semiring),
            limits,
        )?;
        crate::determinize::explore_vectors(&quotient, &mut Meter::new(limits, TASK))
    }

    /// As [`Wfa::right_quotient`], but the semiring need not commute, and the result is a DWA.
    ///
    /// # Errors
    ///
    /// Those of [`Wfa::left_quotient`].
    ///
    /// ```
    /// # use {semiring_core::Natural, series::{Limits, Polynomial, Wfa}};
    /// let a = Polynomial::from_words(Natural, [("ab", 2), ("bb", 3)])?.to_dwa();
    /// assert_eq!(a.right_quotient("b", &Limits::default())?.eval("a")?, 2.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn right_quotient<Y: Divisor<S, Self> + ?Sized>(
        &self,
        by: &Y,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let by = by.automaton(self)?;
        let distinct = Wfa {
            outputs: self.outputs.distinct().into(),
            ..self.0.clone()
        };
        right(
            &distinct,
            &by,
            &Y::cycles(&self.semiring),
            !by.has_only_final_weights(),
            limits,
        )
        .map(Dwa)
    }
}

impl<S: Semiring> Wfa<S> {
    /// Whether each state is reached by just one word, as in the automaton of a polynomial.
    fn is_trie(&self) -> bool {
        let mut entered = self
            .graph
            .items()
            .iter()
            .map(|edge| edge.target)
            .chain(self.initial.iter().map(|entry| entry.0));
        self.has_only_final_weights()
            && self.is_deterministic()
            && entered.all_unique()
            && self
                .graph
                .items()
                .iter()
                .all(|edge| self.classes.letters(edge.class).len() == 1)
    }

    /// Both operands aligned. If their product can have cycles they are trimmed, since a cycle that
    /// no word uses must not make a sum diverge.
    fn operands(&self, by: &Self) -> Result<(Self, Self, bool), Error> {
        let (a, by) = self.aligned(by)?;
        let cyclic = !by.is_acyclic() && !a.is_acyclic();
        Ok(if cyclic {
            (a.trim(), by.trim(), true)
        } else {
            (a, by, false)
        })
    }
}

fn left<S: Semiring>(
    a: &Wfa<S>,
    x: &Wfa<S>,
    cycles: &Cycles<S>,
    limits: &Limits,
) -> Result<Wfa<S>, Error> {
    let ((a, x, cyclic), meter) = (a.operands(x)?, &mut Meter::new(limits, TASK));
    let (starts, sources): (Vec<_>, Vector<_>) = initial_pairs(&a, &x)
        .zip(StateId::all())
        .map(|((pair, w), at)| (pair, (at, w)))
        .unzip();
    let pairs = Pairs::explore((&a, &x), starts, Missing::Ends, meter)?.counting_letters(&a);
    let states = pairs.states().collect_vec();
    let ends = cyclic.then(|| {
        StateId::all()
            .zip(&states)
            .filter(|(_, pair)| x.outputs.codes[pair.1] != Code::ZERO)
            .map(|end| end.0)
            .collect()
    });
    // X(u) stands left of A's weights. Either the path's weight is all A's, or it commutes with
    // them.
    let (s, path_is_ours) = (a.semiring(), x.has_only_final_weights());
    let terms = cycles
        .forward(&pairs, &sources, ends, meter)?
        .into_iter()
        .map(|(pair, path)| {
            let (state, last) = (states[pair].0, &x.outputs[states[pair].1]);
            (
                state,
                if path_is_ours {
                    s.mul(last, &path)
                } else {
                    s.mul(&path, last)
                },
            )
        });
    Ok(a.with_initial(collect_vector(s, terms.collect())))
}

/// With `by_output`, `a` is a DWA, and the paths to each of its final weights are summed apart, so
/// that the weight can stand left of `Y(v)`.
fn right<S: Semiring>(
    a: &Wfa<S>,
    y: &Wfa<S>,
    cycles: &Cycles<S>,
    by_output: bool,
    limits: &Limits,
) -> Result<Wfa<S>, Error> {
    let ((a, y, _), meter) = (a.operands(y)?, &mut Meter::new(limits, TASK));
    let (s, states) = (a.semiring(), a.state_count());
    if a.is_crisp() && a.is_deterministic() && y.is_trie() {
        return right_by_trie(&a, &y, meter);
    }
    let starts = iproduct!(&y.initial, a.states()).map(|(start, state)| (state, start.0));
    let pairs = Pairs::explore((&a, &y), starts, Missing::Ends, meter)?.counting_letters(&a);
    let mut ends = vec![Vec::new(); a.outputs.values.len()];
    for ((p, q), pair) in pairs.states().zip(StateId::all()) {
        match (a.outputs.codes[p], y.outputs.codes[q]) {
            (Code::ZERO, _) | (_, Code::ZERO) => {}
            (code, _) if by_output => ends[code].push((pair, y.outputs[q].clone())),
            _ => ends[1].push((pair, s.mul(&a.outputs[p], &y.outputs[q]))),
        }
    }
    let mut finals = vec![s.zero(); a.state_count()];
    for (output, sums) in a
        .outputs
        .values
        .iter()
        .zip(cycles.backward(&pairs, &ends, meter)?)
    {
        for (pair, sum) in sums {
            let Some((_, first)) = y.initial.get(pair.index() / states) else {
                break;
            };
            let known = &mut finals[pair.index() % states];
            *known = s.add(known, &s.mul(output, &s.mul(first, &sum)));
        }
    }
    Ok(Wfa {
        outputs: Outputs::new(s, finals).into(),
        ..a
    })
}

/// A walk from each state meets no pair twice, so the product, many times the size of `a`, is not
/// stored.
fn right_by_trie<S: Semiring>(a: &Wfa<S>, y: &Wfa<S>, meter: &mut Meter) -> Result<Wfa<S>, Error> {
    let (s, mut pending) = (a.semiring(), Vec::new());
    let mut outputs = Outputs::new(s, []);
    for state in a.states() {
        let mut sum = s.zero();
        pending.extend(y.initial.iter().map(|root| (state, root.0)));
        while let Some((p, q)) = pending.pop() {
            meter.tick()?;
            if y.outputs.codes[q] != Code::ZERO {
                sum = s.add(&sum, &s.mul(&a.outputs[p], &y.outputs[q]));
            }
            let steps = a.graph[p]
                .iter()
                .map(|edge| (edge.target, y.graph.next(q, edge.class)));
            pending.extend(steps.filter(|step| step.1 != StateId::NONE));
        }
        let code = outputs.code(s, sum);
        outputs.codes.push(code);
    }
    Ok(Wfa {
        outputs: outputs.into(),
        ..a.clone()
    })
}
