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

use super::scalar_product;
use crate::boolean::LanguageSearch;
use crate::budget::{Budget, SPARE_ROOM};
use crate::fooling::Splits;
use crate::incumbent::Incumbent;
use crate::portfolio::{Method, Status};
use crate::residuation::Residuation;

/// The work that an image gets for each of its arcs. This is enough for its first fooling sets.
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
    let semiring = automaton.semiring();
    let primes = automaton
        .used_weights()
        .unique()
        .flat_map(|weight| order.greatest_primes(weight));
    let mut levels = primes
        .unique()
        .filter(|prime| semiring.mul(prime, prime) == *prime)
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
    current: Option<Current<S::Elem>>,
}

/// The image that is being searched.
struct Current<E> {
    image: Image<E>,
    search: LanguageSearch,
    /// Once the budget has spent more than this, the image has had its share.
    end_of_share: usize,
}

impl<S: Exact> Images<S> {
    pub(crate) fn new(images: Vec<Image<S::Elem>>) -> Self {
        Self {
            waiting: images.into_iter(),
            current: None,
        }
    }

    fn start_next(&mut self, automaton: &Wfa<S>, budget: &mut Budget) -> Result<Status, Error> {
        let Some(image) = self.waiting.next() else {
            return Ok(Status::Exhausted);
        };
        budget.spend(Budget::OPERATION * automaton.graph().items().len())?;
        let search = LanguageSearch::new(image.of(automaton));
        let share = STEPS_PER_ARC * search.incumbent.best.graph().items().len();
        let end_of_share = budget.spent().saturating_add(share);
        self.current = Some(Current {
            image,
            search,
            end_of_share,
        });
        Ok(Status::Open)
    }
}

impl<S: Exact> Method<S> for Images<S> {
    fn step(&mut self, incumbent: &mut Incumbent<S>, budget: &mut Budget) -> Result<Status, Error> {
        let Some(mut current) = self.current.take() else {
            return self.start_next(&incumbent.best, budget);
        };
        // An image cannot need more states than it has, so one this small is dropped.
        if current.search.incumbent.states() <= incumbent.bound {
            return Ok(Status::Open);
        }
        let status = current.search.step(budget);
        let language = &current.search.incumbent;
        if language.fooling.len() > incumbent.checkable_bound() {
            let lifted = current
                .image
                .lift(&language.fooling, &incumbent.best, budget)?;
            incumbent.offer_fooling(lifted);
        }
        if language.bound > language.fooling.len() {
            incumbent.offer_bound(language.bound, language.proof);
        }
        let must_give_way = self.waiting.len() > 0 && budget.spent() > current.end_of_share;
        if status? == Status::Open && !must_give_way {
            self.current = Some(current);
        }
        Ok(Status::Open)
    }
}

impl<E: Clone + PartialEq> Image<E> {
    fn of<S: Exact<Elem = E>>(&self, automaton: &Wfa<S>) -> Wfa<Boolean> {
        let semiring = automaton.semiring();
        let map = |weight: &E| match self {
            Self::Support => true,
            Self::Threshold(level) => semiring.add(level, weight) == *weight,
        };
        automaton.map_weights(Boolean, map).trim()
    }

    /// Gives weights to the members of a fooling set of the image, which makes it one of
    /// `automaton`.
    fn lift<S: Exact<Elem = E>>(
        &self,
        fooling: &Splits<bool>,
        automaton: &Wfa<S>,
        budget: &mut Budget,
    ) -> Result<Splits<E>, Error> {
        let semiring = automaton.semiring();
        match self {
            Self::Threshold(level) => Ok(fooling.map(|_| level.clone())),
            // Numbers have no join-prime weights, so there the set is checked on the support
            // itself.
            Self::Support if semiring.family() != Family::Costs => {
                Ok(fooling.map(|_| semiring.one()))
            }
            Self::Support => {
                let rows = vectors(automaton, &fooling.prefixes, budget)?;
                let columns = vectors(&automaton.reverse(), &fooling.suffixes, budget)?;
                Ok(fooling.map(|split| {
                    let row = &rows[split.prefix as usize];
                    let column = &columns[split.suffix as usize];
                    scalar_product(semiring, row, column)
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
        budget.reserve(SPARE_ROOM * bytes)?;
        vectors.push(next);
    }
    Ok(vectors)
}
