//! Checks a fooling set against the definition, without trying all pairs of its members.
//!
//! One state can serve two members only if their weights multiply to zero, or if both crossed words
//! have a weight. For the first, it is enough to try the least weights. For the second, the prefix
//! of each member must lead to a state that accepts the suffix of the other, so the members are
//! listed under their states.

use semiring_core::{Notation, Semiring};
use series::{Error, Wfa};
use wfa_kernel::{Meter, StateId};

use super::require;
use super::vectors::{Vectors, product};
use crate::{Certificate, Shape};

const PREFIX: usize = 0;
const SUFFIX: usize = 1;

/// A member whose words have been read: `A(uv′)` is the product of one's prefix and another's
/// suffix.
struct Evaluated<'a, E> {
    vectors: [&'a [(StateId, E)]; 2],
    weight: E,
}

/// `is_prime` may hold only where the semiring is commutative and idempotent.
pub(super) fn check_fooling_set<S: Notation>(
    certificate: &Certificate,
    input: &Wfa<S>,
    is_prime: &dyn Fn(&S::Elem) -> bool,
    meter: &mut Meter,
) -> Result<(), Error> {
    if certificate.weights.is_empty() {
        return Ok(());
    }
    let s = input.semiring();
    let prefixes = Vectors::new(input, &certificate.prefixes, meter)?;
    let suffixes = Vectors::new(&input.reverse(), &certificate.suffixes, meter)?;
    let mut earlier = Earlier::new(input, certificate.shape);
    for (at, text) in certificate.weights.iter().enumerate() {
        let weight = s
            .parse(text)
            .map_err(|error| Error::Invalid(format!("in fooling_set[{at}], {error}")))?;
        require(is_prime(&weight), || {
            format!("in fooling_set[{at}], the weight {text} is not join-prime")
        })?;
        let unknown = |name| {
            Error::Invalid(format!(
                "in fooling_set[{at}], the letter `{name}` is not in the alphabet"
            ))
        };
        let prefix = prefixes.get(at).map_err(unknown)?;
        let suffix = suffixes.get(at).map_err(unknown)?;
        let actual = product(s, prefix, suffix);
        require(is_at_most(s, &weight, &actual), || {
            format!(
                "the word of fooling_set[{at}] weighs {}, which does not reach {text}",
                s.format(&actual)
            )
        })?;

        let member = Evaluated {
            vectors: [prefix, suffix],
            weight,
        };
        for other in earlier.possible_rivals(&member) {
            meter.tick()?;
            require(!earlier.can_share_a_state(other, &member), || {
                format!("one state could serve both fooling_set[{other}] and fooling_set[{at}]")
            })?;
        }
        earlier.push(member);
        meter.check(0, prefixes.bytes + suffixes.bytes + earlier.bytes)?;
    }
    Ok(())
}

fn is_at_most<S: Semiring>(s: &S, a: &S::Elem, b: &S::Elem) -> bool {
    s.add(a, b) == *b
}

/// The members that have been checked.
struct Earlier<'a, S: Semiring> {
    semiring: &'a S,
    shape: Shape,
    members: Vec<Evaluated<'a, S::Elem>>,
    /// For prefixes and for suffixes, the members whose vector has each state.
    through: [Vec<Vec<u32>>; 2],
    /// Members such that every member's weight is at least that of one of them.
    least: Vec<usize>,
    /// For each member, the last later one for which it was listed.
    listed_for: Vec<usize>,
    bytes: usize,
}

impl<'a, S: Semiring> Earlier<'a, S> {
    fn new(input: &'a Wfa<S>, shape: Shape) -> Self {
        Self {
            semiring: input.semiring(),
            shape,
            members: Vec::new(),
            through: [PREFIX, SUFFIX].map(|_| vec![Vec::new(); input.state_count()]),
            least: Vec::new(),
            listed_for: Vec::new(),
            bytes: 0,
        }
    }

    fn push(&mut self, member: Evaluated<'a, S::Elem>) {
        let number = self.members.len();
        for side in [PREFIX, SUFFIX] {
            for (state, _) in member.vectors[side] {
                self.through[side][*state].push(number as u32);
            }
            self.bytes += 2 * size_of::<u32>() * member.vectors[side].len();
        }
        let s = self.semiring;
        if !self
            .least
            .iter()
            .any(|&other| is_at_most(s, &self.members[other].weight, &member.weight))
        {
            self.least
                .retain(|&other| !is_at_most(s, &member.weight, &self.members[other].weight));
            self.least.push(number);
        }
        self.members.push(member);
        self.listed_for.push(number);
    }

    /// Some members, in order. If any can share a state with `member`, one of these can.
    fn possible_rivals(&mut self, member: &Evaluated<'_, S::Elem>) -> Vec<usize> {
        // Both crossed words are needed, so it is enough to follow the side that meets fewer
        // members.
        let meeting = |side: usize| {
            let through = &self.through[1 - side];
            member.vectors[side]
                .iter()
                .map(move |(state, _)| &through[*state])
        };
        let count = |side: usize| meeting(side).map(Vec::len).sum::<usize>();
        let side = if count(PREFIX) <= count(SUFFIX) {
            PREFIX
        } else {
            SUFFIX
        };

        let mut rivals = Vec::new();
        for other in meeting(side)
            .flatten()
            .map(|&other| other as usize)
            .chain(self.least.iter().copied())
        {
            if self.listed_for[other] != self.members.len() {
                self.listed_for[other] = self.members.len();
                rivals.push(other);
            }
        }
        rivals.sort_unstable();
        rivals
    }

    fn can_share_a_state(&self, other: usize, member: &Evaluated<'_, S::Elem>) -> bool {
        let s = self.semiring;
        let other = &self.members[other];
        let with_suffix_of_other = product(s, member.vectors[PREFIX], other.vectors[SUFFIX]);
        let with_own_suffix = product(s, other.vectors[PREFIX], member.vectors[SUFFIX]);
        match self.shape {
            Shape::Any => {
                let crossed = s.mul(&with_suffix_of_other, &with_own_suffix);
                is_at_most(s, &s.mul(&member.weight, &other.weight), &crossed)
            }
            // With final weights only, a path has the weight of its suffix, whichever prefix it
            // begins with.
            Shape::FinalWeights => {
                is_at_most(s, &other.weight, &with_suffix_of_other)
                    && is_at_most(s, &member.weight, &with_own_suffix)
            }
        }
    }
}
