//! Changes to an automaton's states, letters or semiring.

use std::sync::Arc;

use semiring_core::{Homomorphism, Semiring};

use crate::storage::{Classes, Draft, Edge, Graph, Lists, NONE, Outputs};
use crate::support::Vector;
use crate::{Alphabet, Error, Letter, Wfa};

impl<S: Semiring> Wfa<S> {
    /// The same series without the states that no accepting path uses, in linear time. The rest
    /// keep their order.
    ///
    /// ```
    /// # use {semiring_core::Boolean, series::Wfa};
    /// let language = Wfa::from_transitions(Boolean, [(0, true)], [(0, "a", 1, true)], [(0, true)])?;
    /// assert_eq!(language.trim().state_count(), 1);
    /// # Ok::<(), series::Error>(())
    /// ```
    #[must_use]
    pub fn trim(&self) -> Self {
        self.restricted(&self.useful_states())
    }

    /// The automaton with every transition turned round, and initial and final weights swapped.
    ///
    /// Over a commutative semiring its series is the reversal, `w ↦ A(wᴿ)`. Otherwise the products
    /// are reversed too, unless this is a [`Dwa`](crate::Dwa).
    ///
    /// ```
    /// # use {semiring_core::Natural, series::Wfa};
    /// assert_eq!(Wfa::from_words(Natural, [("ab", 3)])?.reverse().eval("ba")?, 3.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    #[must_use]
    pub fn reverse(&self) -> Self {
        let mut draft = Draft::new(self.semiring.clone(), self.state_count());
        self.all_arcs().for_each(|(source, class, target, weight)| {
            draft.arc(target, class, source, weight.clone())
        });
        self.initial
            .iter()
            .for_each(|(state, weight)| draft.accept(*state, weight.clone()));
        self.outputs
            .states()
            .for_each(|state| draft.initial(state, self.outputs[state].clone()));
        draft.build(self.classes.clone())
    }

    /// The same series over the [union](Alphabet::union) of its alphabet and `other`. Words with a
    /// new letter weigh zero, but a new bit variable is one that the series ignores.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for too many bit variables.
    ///
    /// ```
    /// # use {semiring_core::Boolean, series::{Alphabet, Wfa}};
    /// let wider = Wfa::from_words(Boolean, [("a", true)])?.widen(&Alphabet::new(["b"]))?;
    /// assert!(wider.eval("a")? && !wider.eval("b")?);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn widen(&self, other: &Alphabet) -> Result<Self, Error> {
        let alphabet = self.alphabet().union(other)?;
        let old = self.classes_within(&alphabet);
        Ok(
            self.over_classes(&Classes::by_key(alphabet, |l| old[l.index()]), |l| {
                old[l.index()]
            }),
        )
    }

    /// The abstraction `w ↦ h(A(w))`, on the same states.
    ///
    /// # Errors
    ///
    /// [`Error::SemiringMismatch`] if `h` starts from another semiring.
    ///
    /// ```
    /// # use {semiring_core::{Homomorphism, Tropical}, series::Wfa};
    /// let costs = Wfa::from_words(Tropical, [("a", 3)])?;
    /// assert!(costs.map(&Homomorphism::support(Tropical))?.eval("a")?);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn map<T: Semiring>(&self, h: &Homomorphism<S, T>) -> Result<Wfa<T>, Error> {
        if *h.source() != self.semiring {
            return Err(Error::SemiringMismatch);
        }
        Ok(self.map_weights(h.target().clone(), |weight| h.apply(weight)))
    }

    /// The same states and weights, read in another semiring. This is how a
    /// [`Dynamic`](semiring_core::Dynamic) automaton gains the traits that its semiring was checked
    /// for.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if a weight is not an element of `semiring`.
    ///
    /// ```
    /// # use {semiring_core::{MinSum, Tropical}, series::Wfa};
    /// let costs = Wfa::from_words(Tropical, [("a", 3)])?.with_semiring(MinSum)?;
    /// assert_eq!(costs.eval("a")?, 3.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn with_semiring<T: Semiring<Elem = S::Elem>>(&self, semiring: T) -> Result<Wfa<T>, Error> {
        self.used_weights()
            .try_for_each(|weight| crate::builder::check_weight(&semiring, weight))?;
        if self.outputs.values[..2] != [semiring.zero(), semiring.one()] {
            return Ok(self.map_weights(semiring, Clone::clone));
        }
        let Self {
            classes,
            graph,
            weights,
            initial,
            outputs,
            ..
        } = self.clone();
        Ok(Wfa {
            semiring,
            classes,
            graph,
            weights,
            initial,
            outputs,
        })
    }

    /// The class of each letter of a wider alphabet.
    fn classes_within(&self, wider: &Alphabet) -> Vec<Option<u32>> {
        self.alphabet()
            .projection(wider)
            .into_iter()
            .map(|letter| Some(self.classes.class_of(letter?)))
            .collect()
    }
}

#[doc(hidden)]
#[allow(
    clippy::missing_errors_doc,
    reason = "not part of the stable interface"
)]
impl<S: Semiring> Wfa<S> {
    /// Every initial, transition and final weight other than zero, with repeats.
    pub fn used_weights(&self) -> impl Iterator<Item = &S::Elem> {
        let crisp =
            (self.is_crisp() && !self.graph.items().is_empty()).then(|| self.edge_weight(0));
        let ends = self
            .initial_states()
            .chain(self.final_states())
            .map(|(_, weight)| weight);
        ends.chain(self.weights.iter()).chain(crisp)
    }

    /// Applies `map` to every weight other than zero.
    pub fn map_weights<T: Semiring>(
        &self,
        semiring: T,
        mut map: impl FnMut(&S::Elem) -> T::Elem,
    ) -> Wfa<T> {
        let mut draft = Draft::new(semiring, self.state_count());
        self.all_arcs().for_each(|(source, class, target, weight)| {
            draft.arc(source, class, target, map(weight))
        });
        self.initial
            .iter()
            .for_each(|(state, weight)| draft.initial(*state, map(weight)));
        self.outputs
            .states()
            .for_each(|state| draft.accept(state, map(&self.outputs[state])));
        draft.build(self.classes.clone())
    }

    /// The same automaton with other initial weights.
    #[must_use]
    pub fn with_initial(&self, initial: Vector<S::Elem>) -> Self {
        Self {
            initial,
            ..self.clone()
        }
    }

    /// The same automaton with other final weights, one for each state.
    #[must_use]
    pub fn with_finals(&self, weights: impl IntoIterator<Item = S::Elem>) -> Self {
        Self {
            outputs: Arc::new(Outputs::new(&self.semiring, weights)),
            ..self.clone()
        }
    }

    /// The automaton on the states that `keep` marks, in their order.
    #[must_use]
    pub fn restricted(&self, keep: &[bool]) -> Self {
        if !keep.contains(&false) {
            return self.clone();
        }
        let kept: Vec<u32> = (0..keep.len() as u32)
            .filter(|&state| keep[state as usize])
            .collect();
        let mut number = vec![NONE; keep.len()];
        kept.iter()
            .zip(0..)
            .for_each(|(&old, new)| number[old as usize] = new);
        let (mut graph, mut weights) = (Graph::default(), Vec::new());
        for &state in &kept {
            for (class, target, weight) in self.arcs(state).filter(|arc| keep[arc.1 as usize]) {
                graph.push(Edge {
                    class,
                    target: number[target as usize],
                });
                weights.extend((!self.is_crisp()).then(|| weight.clone()));
            }
            graph.close();
        }
        let initial = self.initial.iter().filter(|entry| keep[entry.0 as usize]);
        let initial = initial
            .map(|(state, weight)| (number[*state as usize], weight.clone()))
            .collect();
        Self::from_parts(
            self.semiring.clone(),
            self.classes.clone(),
            graph,
            weights,
            initial,
            self.outputs.select(kept),
        )
    }

    /// The automaton in which each of `classes` has the transitions of the `old` class of its
    /// letters.
    #[must_use]
    pub fn over_classes(&self, classes: &Classes, old: impl Fn(Letter) -> Option<u32>) -> Self {
        let origins =
            (0..classes.len() as u32).filter_map(|new| Some((old(classes.first(new))?, new)));
        let heirs = Lists::group(self.classes.len(), origins);
        if heirs.iter().zip(0..).all(|(new, old)| new == [old]) {
            return Self {
                classes: classes.clone(),
                ..self.clone()
            };
        }
        let (mut graph, mut weights, mut row) = (Graph::default(), Vec::new(), Vec::new());
        for state in 0..self.state_count() as u32 {
            row.clear();
            for (class, target, weight) in self.arcs(state) {
                row.extend(
                    heirs[class]
                        .iter()
                        .map(|&class| (Edge { class, target }, weight)),
                );
            }
            row.sort_unstable_by_key(|arc| arc.0);
            graph.push_list(row.iter().map(|arc| arc.0));
            weights.extend(
                row.iter()
                    .filter(|_| !self.is_crisp())
                    .map(|arc| arc.1.clone()),
            );
        }
        Self {
            classes: classes.clone(),
            graph: graph.into(),
            weights: weights.into(),
            ..self.clone()
        }
    }

    /// Both automata over one alphabet and the same classes.
    pub fn aligned(&self, other: &Self) -> Result<(Self, Self), Error> {
        if self.semiring != other.semiring {
            return Err(Error::SemiringMismatch);
        }
        if self.classes == other.classes {
            return Ok((self.clone(), other.clone()));
        }
        let alphabet = self.alphabet().union(other.alphabet())?;
        let (ours, theirs) = (
            self.classes_within(&alphabet),
            other.classes_within(&alphabet),
        );
        let classes = Classes::by_key(alphabet, |l| (ours[l.index()], theirs[l.index()]));
        Ok((
            self.over_classes(&classes, |l| ours[l.index()]),
            other.over_classes(&classes, |l| theirs[l.index()]),
        ))
    }
}
