//! Residuals of DWA-regular series. The dead state counts here, since `c → 0` need not be zero.

use std::collections::VecDeque;

use itertools::Itertools;
use semiring_core::{Exact, Residuated};
use wfa_kernel::{Algebra, Code, Interner, Lists, Meter, NONE, StateId, explore, pack, unpack};

use super::Operand;
use super::sums::Cycles;
use crate::pairs::{Missing, Pairs};
use crate::storage::{Outputs, Vector, collect_vector};
use crate::{Codes, Dwa, Error, Letter, Limits, Polynomial, Wfa};

const TASK: &str = "the residual";

impl<S: Residuated + Exact> Wfa<S> {
    /// The left residual `X\A`: the greatest `Y` with `XY ≤ A`, which is `v ↦ ⋀ X(u) → A(uv)`.
    ///
    /// `A` must be DWA-regular. The result's states are weighted states of its DWA, so there can be
    /// exponentially many. [`Operand`] says what `by` can be.
    ///
    /// # Errors
    ///
    /// Those of [`determinize`](Self::determinize), [`Error::UnknownLetter`] and
    /// [`Error::SemiringMismatch`].
    ///
    /// ```
    /// # use {semiring_core::Tropical, series::{Limits, Wfa}};
    /// let a = Wfa::from_words(Tropical, [("aa", 10), ("ba", 0)])?;
    /// let x = Wfa::from_words(Tropical, [("a", 4), ("b", 2)])?;
    /// assert_eq!(a.left_residual(&x, &Limits::default())?.eval("a")?, 6.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    ///
    /// A semiring without residuals is refused when the program is compiled:
    ///
    /// ```compile_fail,E0599
    /// # use {semiring_core::Natural, series::{Limits, Wfa}};
    /// Wfa::from_words(Natural, [("a", 1)]).unwrap().left_residual("a", &Limits::default());
    /// ```
    pub fn left_residual(
        &self,
        by: &(impl Operand<S> + ?Sized),
        limits: &Limits,
    ) -> Result<Dwa<S>, Error> {
        let (s, limits) = (&self.semiring, &limits.started());
        let ((a, x), meter) = (
            self.determinize(limits)?.aligned(&by.automaton(self)?)?,
            &mut Meter::new(limits, TASK),
        );
        let (mut weights, mut codes) = (Codes::new(s), Vec::new());
        let start = weighted_state(&a, &x, meter)?
            .iter()
            .map(|(state, weight)| pack(*state, weights.code(weight)))
            .collect_vec();
        let (graph, _) = explore::<Error>(&start, meter, |key, successors| {
            let entries = key.iter().map(|&word| unpack::<StateId, Code>(word));
            let output = s.inclusion_degree(
                entries
                    .clone()
                    .map(|(state, code)| (&weights[code], &a.outputs[state])),
            );
            codes.push(weights.code(&output));
            'classes: for class in a.classes.ids() {
                let mut terms = Vec::new();
                for (state, code) in entries.clone() {
                    let next = a.graph.next(state, class);
                    if next == StateId::NONE && s.is_zero(&s.implies(&weights[code], &s.zero())) {
                        continue 'classes;
                    }
                    terms.push((next, weights[code].clone()));
                }
                collect_vector(s, terms)
                    .iter()
                    .for_each(|(state, sum)| successors.push(pack(*state, weights.code(sum))));
                successors.close(class);
            }
            Ok(weights.bytes())
        })?;
        Ok(Dwa::from_table(
            s.clone(),
            a.classes.clone(),
            graph,
            weights.outputs(codes),
        ))
    }

    /// The right residual `A/Y`: the greatest `X` with `XY ≤ A`, which is `u ↦ ⋀ Y(v) → A(uv)`.
    ///
    /// `A` must be DWA-regular. The result is its DWA with other final weights, found on pairs of
    /// states.
    ///
    /// # Errors
    ///
    /// Those of [`left_residual`](Self::left_residual).
    ///
    /// ```
    /// # use {semiring_core::Boolean, series::{Limits, Wfa}};
    /// let a = Wfa::from_words(Boolean, [("aa", true), ("ab", true), ("ba", true)])?;
    /// let y = Wfa::from_words(Boolean, [("a", true), ("b", true)])?;
    /// let x = a.right_residual(&y, &Limits::default())?;
    /// assert!(x.eval("a")? && !x.eval("b")?);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn right_residual(
        &self,
        by: &(impl Operand<S> + ?Sized),
        limits: &Limits,
    ) -> Result<Dwa<S>, Error> {
        let (s, limits) = (&self.semiring, &limits.started());
        let (a, y) = self.determinize(limits)?.aligned(&by.automaton(self)?)?;
        let mut finals = future_degrees(&a, &y, &mut Meter::new(limits, TASK))?;
        let table = if finals.last().is_some_and(|dead| s.is_zero(dead)) {
            Dwa(a)
        } else {
            Dwa(a).complete()
        };
        finals.truncate(table.state_count());
        Ok(Dwa::from_table(
            s.clone(),
            table.classes.clone(),
            table.graph.clone(),
            Outputs::new(s, finals),
        ))
    }
}

/// For any regular series, even one with no DWA, a residual by finitely many words can be
/// evaluated. Each call evaluates `A` once for each term.
impl<S: Residuated> Wfa<S> {
    /// `(X\A)(word)`, for a word in this series' alphabet.
    ///
    /// # Errors
    ///
    /// [`Error::UnknownLetter`] and [`Error::SemiringMismatch`].
    ///
    /// ```
    /// # use {semiring_core::Tropical, series::{Polynomial, Wfa}};
    /// let length = Wfa::from_transitions(Tropical, [(0, 0)], [(0, "a", 0, 1)], [(0, 0)])?;
    /// let by = Polynomial::from_words(Tropical, [("a", 0), ("aaa", 1)])?;
    /// assert_eq!(length.left_residual_weight(&by, &length.alphabet().word("a")?)?, 3.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn left_residual_weight(
        &self,
        by: &Polynomial<S>,
        word: &[Letter],
    ) -> Result<S::Elem, Error> {
        self.residual_weight(by, word, |term| [term, word].concat())
    }

    /// `(A/Y)(word)`, for a word in this series' alphabet.
    ///
    /// # Errors
    ///
    /// [`Error::UnknownLetter`] and [`Error::SemiringMismatch`].
    ///
    /// ```
    /// # use {semiring_core::Tropical, series::{Polynomial, Wfa}};
    /// let length = Wfa::from_transitions(Tropical, [(0, 0)], [(0, "a", 0, 1)], [(0, 0)])?;
    /// let by = Polynomial::from_words(Tropical, [("a", 0), ("aaa", 1)])?;
    /// assert_eq!(length.right_residual_weight(&by, &length.alphabet().word("a")?)?, 3.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn right_residual_weight(
        &self,
        by: &Polynomial<S>,
        word: &[Letter],
    ) -> Result<S::Elem, Error> {
        self.residual_weight(by, word, |term| [word, term].concat())
    }

    fn residual_weight(
        &self,
        by: &Polynomial<S>,
        word: &[Letter],
        join: impl Fn(&[Letter]) -> Vec<Letter>,
    ) -> Result<S::Elem, Error> {
        let s = &self.semiring;
        if by.semiring() != s {
            return Err(Error::SemiringMismatch);
        }
        self.alphabet().check(word)?;
        let ours = self.alphabet().projection(by.alphabet());
        by.terms().try_fold(s.one(), |degree, (term, weight)| {
            let term: Option<Vec<Letter>> =
                term.iter().map(|letter| ours[letter.index()]).collect();
            let bound = term.map_or_else(|| Ok(s.zero()), |term| self.weight(&join(&term)))?;
            Ok(s.meet(&degree, &s.implies(weight, &bound)))
        })
    }
}

/// For each state `p` of `x`, the weighted state `q ↦ Σ {Past(p)(u) : u leads dwa to q}`. The dead
/// state is [`StateId::NONE`]. The automata must be aligned.
///
/// # Errors
///
/// [`Error::Limit`].
pub fn weighted_pasts<S: Residuated>(
    dwa: &Wfa<S>,
    x: &Wfa<S>,
    meter: &mut Meter,
) -> Result<Vec<Vector<S::Elem>>, Error> {
    let pairs = Pairs::explore(
        (dwa, x),
        x.initial.iter().map(|entry| (dwa.start(), entry.0)),
        Missing::Dies,
        meter,
    )?;
    let sources = StateId::all()
        .zip(x.initial.iter().map(|entry| entry.1.clone()))
        .collect_vec();
    let (states, mut pasts) = (
        pairs.states().collect_vec(),
        vec![Vec::new(); x.state_count()],
    );
    for (pair, weight) in Cycles::absorbed(&x.semiring).forward(&pairs, &sources, None, meter)? {
        let (q, p) = states[pair];
        pasts[p].push((q, weight));
    }
    pasts
        .iter_mut()
        .for_each(|past| past.sort_unstable_by_key(|entry| entry.0));
    Ok(pasts)
}

/// `q ↦ Σ {X(u) : u leads dwa to q}`.
pub(crate) fn weighted_state<S: Residuated>(
    dwa: &Wfa<S>,
    x: &Wfa<S>,
    meter: &mut Meter,
) -> Result<Vector<S::Elem>, Error> {
    let (s, pasts) = (&x.semiring, weighted_pasts(dwa, x, meter)?);
    let ending = |p: StateId| {
        pasts[p]
            .iter()
            .map(move |(q, weight)| (*q, s.mul(weight, &x.outputs[p])))
    };
    Ok(collect_vector(
        s,
        x.outputs.states().flat_map(ending).collect(),
    ))
}

/// `⋀ Y(v) → F(q·v)` for each state `q` of `dwa`, and last for the dead state.
///
/// This is the greatest solution of `g(q, p) = (γ(p) → F(q)) ∧ ⋀ μ(p, σ, p′) → g(q·σ, p′)`.
fn future_degrees<S: Residuated>(
    dwa: &Wfa<S>,
    y: &Wfa<S>,
    meter: &mut Meter,
) -> Result<Vec<S::Elem>, Error> {
    let s = &dwa.semiring;
    // Against a DWA with no state, a past is the sum over all words. That settles g(dead, p).
    let totals = weighted_pasts(
        &dwa.restricted(&vec![false; dwa.state_count()]),
        &y.reverse(),
        meter,
    )?;
    let dead = totals
        .iter()
        .map(|total| {
            total
                .first()
                .map_or_else(|| s.one(), |sum| s.implies(&sum.1, &s.zero()))
        })
        .collect_vec();
    // Most pairs come to zero on their own output or a missing transition, and then need no number.
    let alone = |q: StateId, p: StateId| {
        if q == StateId::NONE {
            return dead[p].clone();
        }
        let dying = y
            .arcs(p)
            .filter(|arc| dwa.graph.next(q, arc.0) == StateId::NONE)
            .map(|(_, next, w)| (w, &dead[next]));
        s.inclusion_degree([(&y.outputs[p], &dwa.outputs[q])].into_iter().chain(dying))
    };
    // Number 0 stands for every such pair.
    let (mut numbers, mut degrees) = (Interner::default(), vec![s.zero()]);
    numbers.intern(&[pack(NONE, NONE)]);
    let number = |numbers: &mut Interner, degrees: &mut Vec<S::Elem>, q: StateId, p: StateId| {
        let degree = alone(q, p);
        let pair = if s.is_zero(&degree) {
            0
        } else {
            numbers.intern(&[pack(q, p)])
        };
        degrees.extend((pair as usize == degrees.len()).then_some(degree));
        pair
    };
    let mut starts: Lists<u32> = Lists::default();
    for q in dwa.states().chain([StateId::NONE]) {
        starts.push_list(
            y.initial
                .iter()
                .map(|entry| number(&mut numbers, &mut degrees, q, entry.0)),
        );
        meter.check(0, starts.bytes() + numbers.bytes())?;
    }
    let (mut edges, mut pair) = (Vec::new(), 1_u32);
    while let Some((q, p)) = numbers
        .keys()
        .items()
        .get(pair as usize)
        .map(|&word| unpack(word))
    {
        for ((class, target, _), at) in y.arcs(p).zip(y.graph.range(p)) {
            let next = Some(dwa.graph.next(q, class)).filter(|&next| next != StateId::NONE);
            edges.extend(
                next.map(|next| (number(&mut numbers, &mut degrees, next, target), (pair, at))),
            );
        }
        meter.check(numbers.len(), numbers.bytes() + size_of_val(&edges[..]))?;
        pair += 1;
    }
    let entering = Lists::group(degrees.len(), edges.iter().copied());
    let (mut queued, mut changed) = (
        vec![true; degrees.len()],
        (0..degrees.len() as u32).rev().collect::<VecDeque<_>>(),
    );
    while let Some(pair) = changed.pop_front() {
        meter.tick()?;
        queued[pair as usize] = false;
        for &(source, at) in &entering[pair] {
            let lowered = s.meet(
                &degrees[source as usize],
                &s.implies(y.edge_weight(at), &degrees[pair as usize]),
            );
            if lowered != degrees[source as usize] {
                degrees[source as usize] = lowered;
                changed.extend(
                    (!std::mem::replace(&mut queued[source as usize], true)).then_some(source),
                );
            }
        }
    }
    let degree = |pairs: &[u32]| {
        s.inclusion_degree(
            y.initial
                .iter()
                .zip(pairs)
                .map(|(start, &pair)| (&start.1, &degrees[pair as usize])),
        )
    };
    Ok(starts.iter().map(degree).collect())
}
