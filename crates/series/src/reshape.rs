//! Changes to an automaton's states, letters or semiring.
//!
//! Trimming, reversing, widening and mapping each copy the arcs once, and none searches or can grow
//! beyond its input. Where a change leaves a table as it is, the result shares it.

use std::sync::Arc;

use hashbrown::HashMap;
use semiring_core::{Dynamic, Homomorphism, Semiring, known};
use wfa_kernel::{ClassId, Edge, Graph, Lists, Meter, StateId};

use crate::storage::{Classes, Draft, Outputs, Vector};
use crate::{Alphabet, Error, Limits, Wfa};

/// The memory of a letter that is listed, besides its bits: its name twice, and its table entries.
const BYTES_PER_LISTED_LETTER: usize = 160;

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
        for (source, class, target, weight) in self.all_arcs() {
            draft.arc(target, class, source, weight.clone());
        }
        for (state, weight) in self.initial_states() {
            draft.accept(state, weight.clone());
        }
        for (state, weight) in self.final_states() {
            draft.initial(state, weight.clone());
        }
        draft.build(self.classes.clone())
    }

    /// The same series over the [union](Alphabet::union) of its alphabet and `other`. A new letter
    /// gets the transitions of the [wildcard](Alphabet::WILDCARD), and if there is none, its words
    /// weigh zero. A new bit variable is one that the series ignores.
    ///
    /// # Errors
    ///
    /// Those of [`Alphabet::union`].
    ///
    /// ```
    /// # use {semiring_core::Boolean, series::{Alphabet, Wfa}};
    /// let wider = Wfa::from_words(Boolean, [("a", true)])?.widen(&Alphabet::new(["b"]))?;
    /// assert!(wider.eval("a")? && !wider.eval("b")?);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn widen(&self, other: &Alphabet) -> Result<Self, Error> {
        let alphabet = self.alphabet().union(other)?;
        let (classes, origins) = self.classes.widened(&alphabet);
        Ok(self.over_classes(&classes, |class| origins[class]))
    }

    /// The same series over an alphabet of names, which has just the letters that some transition
    /// reads. If the wildcard is among them, it has every letter.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`], at once if the names would take too much memory.
    ///
    /// ```
    /// # use {semiring_core::Boolean, series::{Alphabet, Limits, Wfa}};
    /// let unicode = Alphabet::with_ranges([""; 0], ['\0'..=char::MAX]);
    /// let cat = Wfa::from_words(Boolean, [("cat", true)])?.widen(&unicode)?;
    /// assert_eq!(cat.over_used_letters(&Limits::default())?.alphabet().len(), 3);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn over_used_letters(&self, limits: &Limits) -> Result<Self, Error> {
        let mut is_used = vec![false; self.classes.len()];
        for edge in self.graph.items() {
            is_used[edge.class] = true;
        }
        // A letter that left the alphabet would be one that the wildcard stands for.
        if self
            .classes
            .of_wildcard()
            .is_some_and(|class| is_used[class])
        {
            is_used.fill(true);
        }
        let used = self.classes.ids().filter(|&class| is_used[class]);

        let own = self.alphabet();
        let meter = &mut Meter::new(limits, "listing the letters");
        let count = used
            .clone()
            .map(|class| self.classes.size(class))
            .fold(0, u64::saturating_add);
        let bytes_each = BYTES_PER_LISTED_LETTER + own.variables().map_or(0, <[String]>::len);
        let bytes = count.saturating_mul(bytes_each as u64);
        meter.check_now(0, usize::try_from(bytes).unwrap_or(usize::MAX))?;
        let mut class_of_name = HashMap::new();
        for class in used {
            for letter in self.classes.letters(class) {
                meter.tick()?;
                class_of_name.insert(own.name(letter), class);
            }
        }
        let alphabet = Alphabet::new(class_of_name.keys().map(|name| &**name));
        let origin = |letter| class_of_name[&alphabet.name(letter)];
        let classes = Classes::by_key(alphabet.clone(), origin);
        Ok(self.over_classes(&classes, |class| Some(origin(classes.first(class)))))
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
        for weight in self.used_weights() {
            crate::builder::check_weight(&semiring, weight)?;
        }
        // The tables can be shared unless they rely on the old zero and one.
        if self.outputs.values[..2] != [semiring.zero(), semiring.one()] {
            return Ok(self.map_weights(semiring, Clone::clone));
        }
        Ok(self.sharing_tables(semiring))
    }

    fn sharing_tables<T: Semiring<Elem = S::Elem>>(&self, semiring: T) -> Wfa<T> {
        let Self {
            classes,
            graph,
            weights,
            initial,
            outputs,
            ..
        } = self.clone();
        Wfa {
            semiring,
            classes,
            graph,
            weights,
            initial,
            outputs,
        }
    }
}

impl<K: known::Knowledge> Wfa<Dynamic<K>> {
    /// [`with_semiring`](Self::with_semiring) for the same semiring with more or less known of it.
    /// It looks at no weight, since none can have become wrong.
    ///
    /// # Errors
    ///
    /// [`Error::SemiringMismatch`] for another semiring.
    ///
    /// ```
    /// # use {semiring_core::{Dynamic, Notation, Tropical}, series::Wfa};
    /// let s = Dynamic::from(Tropical);
    /// let costs = Wfa::from_words(s.clone(), [("a", s.parse("3")?)])?;
    /// assert_eq!(costs.known_as(s.divisible()?)?.eval("a")?, s.parse("3")?);
    /// assert!(costs.known_as("min-sum".parse::<Dynamic>()?).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn known_as<L: known::Knowledge>(
        &self,
        semiring: Dynamic<L>,
    ) -> Result<Wfa<Dynamic<L>>, Error> {
        if semiring.plain() != self.semiring.plain() {
            return Err(Error::SemiringMismatch);
        }
        Ok(self.sharing_tables(semiring))
    }
}

/// # Changing one part
///
/// These serve algorithms, and do not check that a weight belongs to its semiring.
impl<S: Semiring> Wfa<S> {
    /// The same states over `semiring`, with `map` applied to every weight other than zero.
    ///
    /// Unlike with [`map`](Self::map), the function need not be a homomorphism, so the new series
    /// can depend on the automaton and not only on its series.
    ///
    /// ```
    /// # use {semiring_core::{Natural, Tropical}, series::Wfa};
    /// let transitions = [(0, "a", 0, 4), (0, "a", 1, 7)];
    /// let costs = Wfa::from_transitions(Tropical, [(0, 0)], transitions, [(0, 0), (1, 0)])?;
    /// let paths = costs.map_weights(Natural, |_| 1.into());
    /// assert_eq!(paths.eval("a")?, 2.into());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn map_weights<T: Semiring>(
        &self,
        semiring: T,
        mut map: impl FnMut(&S::Elem) -> T::Elem,
    ) -> Wfa<T> {
        let mut draft = Draft::new(semiring, self.state_count());
        for (source, class, target, weight) in self.all_arcs() {
            draft.arc(source, class, target, map(weight));
        }
        for (state, weight) in self.initial_states() {
            draft.initial(state, map(weight));
        }
        for (state, weight) in self.final_states() {
            draft.accept(state, map(weight));
        }
        draft.build(self.classes.clone())
    }

    /// The same automaton with another initial vector, on states that it has.
    #[must_use]
    pub fn with_initial(&self, initial: Vector<S::Elem>) -> Self {
        debug_assert!(
            initial.is_sorted_by(|a, b| a.0 < b.0),
            "a vector is sorted by state"
        );
        Self {
            initial,
            ..self.clone()
        }
    }

    /// The same automaton with other final weights.
    ///
    /// # Panics
    ///
    /// Unless there is one weight for each state.
    #[must_use]
    pub fn with_finals(&self, weights: impl IntoIterator<Item = S::Elem>) -> Self {
        let outputs = Outputs::new(&self.semiring, weights);
        assert_eq!(
            outputs.codes.len(),
            self.state_count(),
            "each state has a final weight"
        );
        Self {
            outputs: Arc::new(outputs),
            ..self.clone()
        }
    }

    /// The automaton on the states that `keep` marks, in their order.
    ///
    /// # Panics
    ///
    /// Unless there is one mark for each state.
    #[must_use]
    pub fn restricted(&self, keep: &[bool]) -> Self {
        assert_eq!(keep.len(), self.state_count(), "each state has a mark");
        if !keep.contains(&false) {
            return self.clone();
        }
        let kept: Vec<StateId> = self.states().filter(|&state| keep[state]).collect();
        let mut numbers = vec![StateId::NONE; keep.len()];
        for (&old, new) in kept.iter().zip(StateId::all()) {
            numbers[old] = new;
        }
        let mut graph = Graph::default();
        let mut weights = Vec::new();
        for &state in &kept {
            for (class, target, weight) in self.arcs(state) {
                if !keep[target] {
                    continue;
                }
                graph.push(Edge {
                    class,
                    target: numbers[target],
                });
                if !self.is_crisp() {
                    weights.push(weight.clone());
                }
            }
            graph.close();
        }
        let initial = self.initial_states().filter(|&(state, _)| keep[state]);
        let initial = initial
            .map(|(state, weight)| (numbers[state], weight.clone()))
            .collect();
        let outputs = self.outputs.select(kept);
        Self::from_parts(
            self.semiring.clone(),
            self.classes.clone(),
            graph,
            weights,
            initial,
            outputs,
        )
    }

    /// The automaton over other `classes`, perhaps of another alphabet. Each of them gets the
    /// transitions of the class that `old` names for it, or none.
    #[must_use]
    pub fn over_classes(
        &self,
        classes: &Classes,
        old: impl Fn(ClassId) -> Option<ClassId>,
    ) -> Self {
        let origins = classes.ids().filter_map(|new| Some((old(new)?, new)));
        let new_classes = Lists::group(self.classes.len(), origins);
        if self
            .classes
            .ids()
            .all(|class| new_classes[class] == [class])
        {
            return Self {
                classes: classes.clone(),
                ..self.clone()
            };
        }
        let mut graph = Graph::default();
        let mut weights = Vec::new();
        let mut arcs = Vec::new();
        for state in self.states() {
            arcs.clear();
            for (class, target, weight) in self.arcs(state) {
                arcs.extend(
                    new_classes[class]
                        .iter()
                        .map(|&class| (Edge { class, target }, weight)),
                );
            }
            arcs.sort_unstable_by_key(|&(edge, _)| edge);
            graph.push_list(arcs.iter().map(|&(edge, _)| edge));
            if !self.is_crisp() {
                weights.extend(arcs.iter().map(|&(_, weight)| weight.clone()));
            }
        }
        Self {
            classes: classes.clone(),
            graph: graph.into(),
            weights: weights.into(),
            ..self.clone()
        }
    }

    /// Both automata over the [union](Alphabet::union) of their alphabets, and over the same
    /// classes, so that a [`ClassId`] means the same in both. Their states stay as they are.
    ///
    /// # Errors
    ///
    /// [`Error::SemiringMismatch`], and those of [`Alphabet::union`].
    ///
    /// ```
    /// # use {semiring_core::Boolean, series::Wfa};
    /// let a = Wfa::from_words(Boolean, [("a", true)])?;
    /// let (a, b) = a.aligned(&Wfa::from_words(Boolean, [("b", true)])?)?;
    /// assert_eq!(a.classes(), b.classes());
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn aligned(&self, other: &Self) -> Result<(Self, Self), Error> {
        if self.semiring != other.semiring {
            return Err(Error::SemiringMismatch);
        }
        if self.classes == other.classes {
            return Ok((self.clone(), other.clone()));
        }
        let (classes, [ours, theirs]) = self.classes.joined(&other.classes)?;
        Ok((
            self.over_classes(&classes, |class| ours[class]),
            other.over_classes(&classes, |class| theirs[class]),
        ))
    }
}
