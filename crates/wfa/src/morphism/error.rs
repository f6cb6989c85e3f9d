//! Why a map is not a morphism.

use series::{Error, StateId};

/// Where a map fails to be the kind of morphism that was asked for.
///
/// An `image` lies in the target automaton. An `origin` is what the map takes there, if anything.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MorphismError {
    /// An initial weight of the target is wrong.
    #[error(
        "the initial weight of {image} does not fit{}",
        origin_clause(origin.map(|state| state.to_string()))
    )]
    #[non_exhaustive]
    Initial {
        /// The state of the target.
        image: StateId,
        /// A state of the source.
        origin: Option<StateId>,
    },
    /// A final weight of the target is wrong.
    #[error(
        "the final weight of {image} does not fit{}",
        origin_clause(origin.map(|state| state.to_string()))
    )]
    #[non_exhaustive]
    Final {
        /// The state of the target.
        image: StateId,
        /// A state of the source.
        origin: Option<StateId>,
    },
    /// A transition of the target has the wrong weight, or is missing.
    #[error(
        "the transition {} {letter} {} does not fit{}",
        image.0, image.1,
        origin_clause(origin.map(|(source, target)| format!("{source} {letter} {target}")))
    )]
    #[non_exhaustive]
    Transition {
        /// Its source and target.
        image: (StateId, StateId),
        /// The name of its letter.
        letter: String,
        /// The source and target of a transition of the source automaton.
        origin: Option<(StateId, StateId)>,
    },
    /// No state is taken to this one.
    #[error("no state is taken to {0}")]
    NotOnto(StateId),
    /// These states have one image.
    #[error("{0} and {1} have the same image")]
    NotOneToOne(StateId, StateId),
    /// The map does not lead from the states of one automaton to those of the other, or their
    /// semirings differ.
    #[error(transparent)]
    Arguments(#[from] Error),
}

/// The end of a message, which names the origin if there is one.
fn origin_clause(origin: Option<String>) -> String {
    match origin {
        Some(origin) => format!(", as the image of {origin}"),
        None => String::new(),
    }
}
