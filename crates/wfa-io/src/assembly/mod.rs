//! From the names in a file to an automaton.
//!
//! A file may give its alphabet and its semiring last, or not at all. So a reader only numbers the
//! states, labels and weights that it meets, and each distinct label and weight is interpreted
//! once, at the end.

mod metering;
mod ordered;
mod weights;

use hashbrown::HashMap;
pub(crate) use metering::{LineMeter, check_room};
use ordered::Ordered;
use semiring_core::Semiring;
use series::storage::{Classes, Draft};
use series::{Alphabet, Limits};
pub(crate) use weights::Weights;
use wfa_kernel::{Lists, NONE, StateId};

use crate::error::{Result, shown};
use crate::names::StateTable;
use crate::{Contents, Error, Format};

/// The code of a weight that the file leaves out.
pub(crate) const ONE: u32 = NONE;
/// The class of a label that reads the empty word.
pub(crate) const EPSILON: u32 = NONE;
/// The arcs are still held while a draft of about their size is filled.
const BUILDING_FACTOR: usize = 2;

#[derive(Clone, Copy)]
pub(crate) struct Arc {
    pub(crate) source: u32,
    pub(crate) label: u32,
    pub(crate) target: u32,
    pub(crate) weight: u32,
}

/// An automaton whose states, labels and weights are codes.
#[derive(Default)]
pub(crate) struct Assembly<'a> {
    pub(crate) states: StateTable<'a>,
    pub(crate) arcs: Vec<Arc>,
    pub(crate) initial: Vec<(u32, u32)>,
    pub(crate) finals: Vec<(u32, u32)>,
}

/// The classes of letters that each label stands for.
pub(crate) struct Labels {
    pub(crate) classes: Classes,
    pub(crate) members: Lists<u32>,
}

impl Labels {
    /// Labels that each name one letter, or with `None` the empty word. Each comes with its place.
    pub(crate) fn named(
        alphabet: Option<Alphabet>,
        labels: &[(Option<&str>, &str)],
    ) -> Result<Self> {
        let alphabet =
            alphabet.unwrap_or_else(|| Alphabet::new(labels.iter().filter_map(|label| label.0)));
        let places: HashMap<_, u32> = alphabet
            .letters()
            .map(|letter| alphabet.name(letter))
            .zip(0..)
            .collect();
        let mut members = Lists::default();
        for &(name, place) in labels {
            let class = |name: &str| {
                places.get(name).copied().ok_or_else(|| {
                    Error::malformed(
                        place,
                        format!("{} is not in the declared alphabet; add it", shown(name)),
                    )
                })
            };
            members.push_list([name.map_or(Ok(EPSILON), class)?]);
        }
        Ok(Self {
            classes: Classes::discrete(alphabet.clone()),
            members,
        })
    }
}

impl Assembly<'_> {
    /// The memory that it holds, and that building the automaton will add at least.
    pub(crate) fn bytes(&self) -> usize {
        let ends = size_of_val(&self.initial[..]) + size_of_val(&self.finals[..]);
        BUILDING_FACTOR * (size_of_val(&self.arcs[..]) + ends) + self.states.bytes()
    }

    pub(crate) fn build(
        self,
        format: Format,
        labels: Labels,
        weights: Weights,
        limits: &Limits,
    ) -> Result<Contents> {
        let (numbering, names) = self.states.finish();
        let parts = Ordered {
            arcs: &self.arcs,
            initial: &self.initial,
            finals: &self.finals,
            numbering: &numbering,
        };
        if let Some(automaton) = parts.automaton(&labels, &weights) {
            return Ok(Contents {
                names: names.into(),
                ..weights.document(format, automaton)
            });
        }
        let mut draft = Draft::new(weights.semiring.clone(), numbering.len());
        draft.reserve(self.arcs.len());
        let mut meter = wfa_kernel::Meter::new(limits, "reading");
        // Each use of a long number gets a copy of it, so a short file can make a large draft.
        let mut arc_meter = LineMeter::new(size_of_val(&self.arcs[..]), limits);
        let mut epsilons = Vec::new();
        let mut epsilon_bytes = 0;
        for Arc {
            source,
            label,
            target,
            weight,
        } in self.arcs
        {
            let source = StateId::from(numbering.of(source));
            let target = StateId::from(numbering.of(target));
            let classes = &labels.members[label];
            if classes.len() > 1 {
                meter.check(0, draft.peak_bytes())?;
            }
            arc_meter.line(|| BUILDING_FACTOR * draft.bytes() + epsilon_bytes)?;
            for &class in classes {
                match (class, weight) {
                    (EPSILON, _) => {
                        let value = weights.value(weight);
                        epsilon_bytes += size_of_val(&value) + weights.semiring.heap_bytes(&value);
                        epsilons.push((source, target, value));
                    }
                    (_, ONE) => draft.crisp(source, class.into(), target),
                    _ => draft.arc(source, class.into(), target, weights.value(weight)),
                }
            }
        }
        for &(state, code) in &self.initial {
            draft.initial(numbering.of(state).into(), weights.value(code));
        }
        for &(state, code) in &self.finals {
            arc_meter.line(|| draft.bytes())?;
            draft.accept(numbering.of(state).into(), weights.value(code));
        }
        let automaton = draft
            .build_merged(labels.classes)
            .absorb_epsilons(epsilons, limits)?;
        Ok(Contents {
            names: names.into(),
            ..weights.document(format, automaton)
        })
    }
}
