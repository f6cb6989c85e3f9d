//! Quotients, as sums over the paths of the product of the dividend `A` and the divisor.
//!
//! A quotient keeps the arcs of `A`. The left quotient by `X` has the initial vector
//! `Σ X(u) ⊗ λ·μ(u)`, which is a sum over the paths from the pairs of initial states. The right
//! quotient by `Y` has the final weights `Σ μ(v)·γ ⊗ Y(v)`, which is a sum over the paths to the
//! pairs of final states.
//!
//! A path of the product mixes the weights of both automata. That is harmless if they commute, or
//! if one automaton has only final weights, which are then multiplied in on the proper side.
//! [`Divisor`] admits just those cases.

use itertools::{Itertools, iproduct};
use semiring_core::{Exact, Semiring};
use wfa_kernel::{Code, Meter, StateId};

use super::Divisor;
use super::cycles::Cycles;
use super::multiplicity::count_letters;
use crate::determinize::explore_vectors;
use crate::pairs::{MissingArc, Pairs, initial_pairs};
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
    /// [`Error::Diverges`] if the product has a cycle that the semiring cannot sum. ℕ and ℤ
    /// never can, and ℚ and ℚ(i) can if the sum over the paths converges absolutely. Also
    /// [`Error::UnknownLetter`], [`Error::SemiringMismatch`] and [`Error::Limit`].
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
        let divisor = by.automaton(self)?;
        left_quotient(self, &divisor, &X::cycles(&self.semiring), limits)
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
        let divisor = by.automaton(self)?;
        let cycles = Y::cycles(&self.semiring);
        right_quotient(self, &divisor, &cycles, FinalWeights::AfterPath, limits)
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
        let divisor = by.automaton(self)?;
        let quotient = left_quotient(self, &divisor, &X::cycles(&self.semiring), limits)?;
        explore_vectors(&quotient, &mut Meter::new(limits, TASK))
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
        let divisor = by.automaton(self)?;
        let final_weights = if divisor.has_only_final_weights() {
            FinalWeights::AfterPath
        } else {
            FinalWeights::BeforePath
        };
        // There may be a sum for each code, so equal weights should share one.
        let dividend = Wfa {
            outputs: self.outputs.distinct().into(),
            ..self.clone().into()
        };
        let cycles = Y::cycles(&self.semiring);
        right_quotient(&dividend, &divisor, &cycles, final_weights, limits).map(Dwa)
    }
}

/// The two automata of a quotient, over the same classes.
struct Operands<S: Semiring> {
    dividend: Wfa<S>,
    divisor: Wfa<S>,
    /// Whether their product can have cycles. They are then trim, since a cycle that no word uses
    /// must not make a sum diverge.
    may_have_cycles: bool,
}

impl<S: Semiring> Operands<S> {
    fn new(dividend: &Wfa<S>, divisor: &Wfa<S>) -> Result<Self, Error> {
        let (mut dividend, mut divisor) = dividend.aligned(divisor)?;
        let may_have_cycles = !divisor.is_acyclic() && !dividend.is_acyclic();
        if may_have_cycles {
            dividend = dividend.trim();
            divisor = divisor.trim();
        }
        Ok(Self {
            dividend,
            divisor,
            may_have_cycles,
        })
    }
}

fn left_quotient<S: Semiring>(
    dividend: &Wfa<S>,
    divisor: &Wfa<S>,
    cycles: &Cycles<S>,
    limits: &Limits,
) -> Result<Wfa<S>, Error> {
    let Operands {
        dividend,
        divisor,
        may_have_cycles,
    } = Operands::new(dividend, divisor)?;
    let s = dividend.semiring();
    let meter = &mut Meter::new(limits, TASK);
    let (starts, start_weights): (Vec<_>, Vec<_>) = initial_pairs(&dividend, &divisor).unzip();
    let sources = StateId::all().zip(start_weights).collect_vec();
    let mut pairs = Pairs::explore(&dividend, &divisor, starts, MissingArc::EndsPath, meter)?;
    count_letters(&mut pairs, &divisor, cycles)?;
    let ends = may_have_cycles.then(|| {
        let numbered = StateId::all().zip(pairs.states());
        numbered
            .filter(|&(_, (_, in_divisor))| divisor.outputs.is_final(in_divisor))
            .map(|(pair, _)| pair)
            .collect()
    });

    // `X(u)` stands left of the dividend's weights. So the divisor's final weight comes before a
    // path that has only those. Any other path has the divisor's earlier weights, which come first.
    let is_path_of_dividend = divisor.has_only_final_weights();
    let mut initial = Vec::new();
    for (pair, path) in cycles.forward(&pairs, &sources, ends, meter)? {
        let (state, in_divisor) = pairs.states_of(pair);
        let output = &divisor.outputs[in_divisor];
        let weight = if is_path_of_dividend {
            s.mul(output, &path)
        } else {
            s.mul(&path, output)
        };
        initial.push((state, weight));
    }
    Ok(dividend.with_initial(collect_vector(s, initial)))
}

/// Where a right quotient puts the dividend's final weights, which belong left of `Y(v)`.
#[derive(Clone, Copy)]
enum FinalWeights {
    /// The path's weight is all the dividend's, or weights commute. One sum serves all paths.
    AfterPath,
    /// The dividend is a DWA, so the path's weight is all the divisor's. The paths to each final
    /// weight are summed apart, and that weight is then put in front.
    BeforePath,
}

fn right_quotient<S: Semiring>(
    dividend: &Wfa<S>,
    divisor: &Wfa<S>,
    cycles: &Cycles<S>,
    final_weights: FinalWeights,
    limits: &Limits,
) -> Result<Wfa<S>, Error> {
    let Operands {
        dividend, divisor, ..
    } = Operands::new(dividend, divisor)?;
    let s = dividend.semiring();
    let meter = &mut Meter::new(limits, TASK);
    if dividend.is_crisp() && dividend.is_deterministic() && is_trie(&divisor) {
        return right_quotient_by_trie(&dividend, &divisor, meter);
    }
    let starts = iproduct!(divisor.initial(), dividend.states())
        .map(|(&(in_divisor, _), state)| (state, in_divisor));
    let mut pairs = Pairs::explore(&dividend, &divisor, starts, MissingArc::EndsPath, meter)?;
    count_letters(&mut pairs, &divisor, cycles)?;
    let ends = final_pairs(&pairs, &dividend, &divisor, final_weights);
    let sums = cycles.backward(&pairs, &ends, meter)?;

    let mut finals = vec![s.zero(); dividend.state_count()];
    for (front, sums) in dividend.outputs.values().iter().zip(sums) {
        for (pair, sum) in sums {
            // The starts have the first numbers: a run of all the dividend's states for each
            // initial state of the divisor.
            let Some((_, initial)) = divisor.initial.get(pair.index() / dividend.state_count())
            else {
                break;
            };
            let (state, _) = pairs.states_of(pair);
            finals[state] = s.add(&finals[state], &s.mul(front, &s.mul(initial, &sum)));
        }
    }
    Ok(dividend.with_finals(finals))
}

/// The pairs of two final states, each with the weight that follows a path to it. They are filed by
/// the dividend's code for the weight that goes in front of the path.
fn final_pairs<S: Semiring>(
    pairs: &Pairs<S::Elem>,
    dividend: &Wfa<S>,
    divisor: &Wfa<S>,
    final_weights: FinalWeights,
) -> Vec<Vector<S::Elem>> {
    let s = dividend.semiring();
    let mut ends = vec![Vec::new(); dividend.outputs.values().len()];
    for (pair, (state, in_divisor)) in StateId::all().zip(pairs.states()) {
        if !dividend.outputs.is_final(state) || !divisor.outputs.is_final(in_divisor) {
            continue;
        }
        let output = &divisor.outputs[in_divisor];
        let (front, weight) = match final_weights {
            FinalWeights::AfterPath => (Code::ONE, s.mul(&dividend.outputs[state], output)),
            FinalWeights::BeforePath => (dividend.outputs.codes()[state], output.clone()),
        };
        ends[front].push((pair, weight));
    }
    ends
}

/// Whether this is a DWA in which no two words lead to one state, like that of a polynomial.
fn is_trie<S: Semiring>(automaton: &Wfa<S>) -> bool {
    let edges = automaton.graph.items();
    let roots = automaton.initial_states().map(|(state, _)| state);
    let wildcard = automaton.classes.of_wildcard();
    let is_one_letter = |class| automaton.classes.size(class) == 1 && Some(class) != wildcard;
    let mut entered = edges.iter().map(|edge| edge.target).chain(roots);
    automaton.has_only_final_weights()
        && automaton.is_deterministic()
        && entered.all_unique()
        && edges.iter().all(|edge| is_one_letter(edge.class))
}

/// The right quotient of a crisp, deterministic automaton, by a walk down the trie from each state.
/// A walk meets no pair twice, so the product, many times the size of the dividend, is not stored.
fn right_quotient_by_trie<S: Semiring>(
    dividend: &Wfa<S>,
    trie: &Wfa<S>,
    meter: &mut Meter,
) -> Result<Wfa<S>, Error> {
    let s = dividend.semiring();
    let mut outputs = Outputs::new(s, []);
    let mut pending = Vec::new();
    for start in dividend.states() {
        let mut sum = s.zero();
        for (root, _) in trie.initial_states() {
            pending.push((start, root));
        }
        while let Some((state, node)) = pending.pop() {
            meter.tick()?;
            if trie.outputs.is_final(node) {
                sum = s.add(&sum, &s.mul(&dividend.outputs[state], &trie.outputs[node]));
            }
            for edge in &dividend.graph[state] {
                let child = trie.graph.next(node, edge.class);
                if child != StateId::NONE {
                    pending.push((edge.target, child));
                }
            }
        }
        let code = outputs.code(s, sum);
        outputs.codes.push(code);
    }
    Ok(Wfa {
        outputs: outputs.into(),
        ..dividend.clone()
    })
}
