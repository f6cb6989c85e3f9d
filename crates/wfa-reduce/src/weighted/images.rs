//! Bounds from the images of a series in the Boolean semiring.
//!
//! A homomorphism takes each automaton of a series to an automaton of the image, with the same
//! states. So a bound for the image is a bound for the series, and a fooling set of the image is
//! one of the series once its members have weights.

use std::cmp::Ordering;

use itertools::Itertools;
use semiring_core::{Boolean, Exact, Family};
use series::storage::Vector;
use series::{Error, Wfa};
use wfa_kernel::WordTree;

use crate::boolean::LanguageSearch;
use crate::budget::Budget;
use crate::fooling::Splits;
use crate::incumbent::Incumbent;
use crate::portfolio::{Method, Status};
use crate::residuation::Residuation;

/// For each arc of an image, enough work for its first fooling sets.
const STEPS_PER_ARC: usize = 1 << 13;

/// A homomorphism to the Boolean semiring.
pub(crate) enum Image<E> {
    /// Whether a weight is not zero. No sum or product of other weights may be zero.
    Support,
    /// Whether a weight is at least this one, which is join-prime and its own square.
    Threshold(E),
}

/// The thresholds that tell the weights of an automaton over a c-semiring apart, the lowest first.
/// In a lattice that is a chain, the lowest gives the support.
pub(crate) fn thresholds<S: Exact>(
    automaton: &Wfa<S>,
    order: &Residuation<S>,
) -> Vec<Image<S::Elem>> {
    let s = automaton.semiring();
    let primes = automaton
        .used_weights()
        .unique()
        .flat_map(|weight| order.greatest_primes(weight));
    let mut levels = primes
        .unique()
        .filter(|prime| s.mul(prime, prime) == *prime)
        .collect_vec();
    // The order need not be total, so sorting by it could fail. Bringing a least level to the front
    // is enough.
    let by_order = |a: &&S::Elem, b: &&S::Elem| {
        if order.is_at_most(a, b) {
            Ordering::Less
        } else {
            Ordering::Greater
        }
    };
    if let Some(lowest) = levels.iter().position_min_by(by_order) {
        levels[..=lowest].rotate_right(1);
    }
    levels.into_iter().map(Image::Threshold).collect()
}

/// Searches some images in turn. Each but the last gets only a share of work that follows its size.
pub(crate) struct Images<S: Exact> {
    waiting: std::vec::IntoIter<Image<S::Elem>>,
    current: Option<(Image<S::Elem>, LanguageSearch)>,
    /// The work before the current image, and the work that it may take.
    begun_at: usize,
    share: usize,
}

impl<S: Exact> Images<S> {
    pub(crate) fn new(images: Vec<Image<S::Elem>>) -> Self {
        Self {
            waiting: images.into_iter(),
            current: None,
            begun_at: 0,
            share: 0,
        }
    }
}

impl<S: Exact> Method<S> for Images<S> {
    fn step(&mut self, incumbent: &mut Incumbent<S>, budget: &mut Budget) -> Result<Status, Error> {
        let Some((image, mut search)) = self.current.take() else {
            let Some(image) = self.waiting.next() else {
                return Ok(Status::Exhausted);
            };
            budget.spend(Budget::OPERATION * incumbent.best.graph().items().len())?;
            let search = LanguageSearch::new(image.of(&incumbent.best));
            self.begun_at = budget.spent();
            self.share = STEPS_PER_ARC * search.incumbent.best.graph().items().len();
            self.current = Some((image, search));
            return Ok(Status::Open);
        };
        // An image cannot need more states than it has.
        if search.incumbent.states() <= incumbent.bound {
            return Ok(Status::Open);
        }
        let status = search.step(budget);
        let language = &search.incumbent;
        if language.fooling.len() > incumbent.checkable_bound() {
            incumbent.offer_fooling(image.lift(&language.fooling, &incumbent.best, budget)?);
        }
        if language.bound > language.fooling.len() {
            incumbent.offer_bound(language.bound, language.proof);
        }
        let has_had_its_share =
            self.waiting.len() > 0 && budget.spent() - self.begun_at > self.share;
        if status? == Status::Open && !has_had_its_share {
            self.current = Some((image, search));
        }
        Ok(Status::Open)
    }
}

impl<E: Clone + PartialEq> Image<E> {
    fn of<S: Exact<Elem = E>>(&self, automaton: &Wfa<S>) -> Wfa<Boolean> {
        let s = automaton.semiring();
        let map = |weight: &E| match self {
            Self::Support => true,
            Self::Threshold(level) => s.add(level, weight) == *weight,
        };
        automaton.map_weights(Boolean, map).trim()
    }

    /// The fooling set of `automaton` with the words of one of its image.
    fn lift<S: Exact<Elem = E>>(
        &self,
        fooling: &Splits<bool>,
        automaton: &Wfa<S>,
        budget: &mut Budget,
    ) -> Result<Splits<E>, Error> {
        let s = automaton.semiring();
        match self {
            Self::Threshold(level) => Ok(fooling.map(|_| level.clone())),
            // Numbers have no join-prime weights, so there the set is checked on the support
            // itself.
            Self::Support if s.family() != Family::Costs => Ok(fooling.map(|_| s.one())),
            Self::Support => {
                let rows = vectors(automaton, &fooling.prefixes, budget)?;
                let columns = vectors(&automaton.reverse(), &fooling.suffixes, budget)?;
                Ok(fooling.map(|split| {
                    super::scalar_product(
                        s,
                        &rows[split.prefix as usize],
                        &columns[split.suffix as usize],
                    )
                }))
            }
        }
    }
}

/// The vector after each word of a tree.
fn vectors<S: Exact>(
    automaton: &Wfa<S>,
    words: &WordTree,
    budget: &mut Budget,
) -> Result<Vec<Vector<S::Elem>>, Error> {
    let mut vectors = vec![automaton.initial().to_vec()];
    let mut bytes = 0;
    for &(parent, class) in words.steps() {
        let next = automaton.step(&vectors[parent as usize], class);
        bytes += size_of_val(&next[..]);
        budget.spend(Budget::OPERATION * (1 + next.len()))?;
        budget.reserve(2 * bytes)?;
        vectors.push(next);
    }
    Ok(vectors)
}
