//! Carries classes into a wider alphabet, and finds the common refinement of two partitions.

use itertools::Itertools;
use wfa_kernel::ClassId;

use super::runs::Runs;
use super::{Classes, View};
use crate::alphabet::Letters;
use crate::alphabet::names::Names;
use crate::{Alphabet, Error, Letter};

/// For each of some new classes, the old one whose transitions it gets, if any.
pub(crate) type Origins = Vec<Option<ClassId>>;

impl Classes {
    /// The same classes over `wider`, which is a [union](Alphabet::union) with their alphabet. The
    /// new letters join the class of the wildcard, or else make a class that has no origin.
    pub(crate) fn widened(&self, wider: &Alphabet) -> (Self, Origins) {
        if self.alphabet() == wider {
            return (self.clone(), self.ids().map(Some).collect());
        }
        let origin = |letter: Letter| {
            let own = self.alphabet().standing_for(letter, wider)?;
            Some(self.class_of(own))
        };
        match (self.view(), wider.kind()) {
            (_, Letters::Named(names)) => {
                let origin_at = |place| origin(names.at(place));
                let runs = Runs::new(names.len(), self.cuts_within(names), origin_at);
                Self::of_runs(wider.clone(), runs)
            }
            (View::Bits(bits, diagram), Letters::Bits(wider_bits)) => {
                let numbers = bits
                    .numbers_within(wider_bits)
                    .expect("a union has the variables of both alphabets");
                let count = wider_bits.variables().len();
                let diagram = diagram.renamed(count, |variable| numbers[variable], Some);
                Self::of_diagram(wider.clone(), diagram)
            }
            (View::Named(..), Letters::Bits(_)) => {
                let own = self.alphabet();
                let letters = own
                    .letters()
                    .filter_map(|letter| wider.letter(&own.name(letter)));
                let (classes, origins) = Self::by_letters(wider, letters, origin);
                (classes, origins.into_iter().map(Option::flatten).collect())
            }
        }
    }

    /// Places of `wider`, in order, such that the letters from each to the next have one origin.
    fn cuts_within(&self, wider: &Names) -> Vec<u32> {
        let mut cuts = wider.starts().to_vec();
        // The names of bits are never inside a range of characters, so they need no more cuts.
        if let View::Named(names, runs) = self.view()
            && !wider.is_listed()
        {
            let own_runs = runs.starts().iter().tuple_windows();
            for part in own_runs.flat_map(|(&start, &end)| names.parts(start..end)) {
                let first = wider.place(&names.name(part.start));
                let last = wider.place(&names.name(part.end - 1));
                cuts.extend(first);
                cuts.extend(last.map(|last| last + 1));
            }
            cuts.sort_unstable();
        }
        cuts
    }

    /// The coarsest classes of both alphabets' letters that refine both partitions, and their
    /// origins in each.
    pub(crate) fn joined(&self, other: &Self) -> Result<(Self, [Origins; 2]), Error> {
        let alphabet = self.alphabet().union(other.alphabet())?;
        let (ours, our_origins) = self.widened(&alphabet);
        let (theirs, their_origins) = other.widened(&alphabet);
        let (classes, pairs) = match (ours.view(), theirs.view()) {
            (View::Named(names, a), View::Named(_, b)) => {
                let cuts = a.starts().iter().merge(b.starts()).copied();
                let pair_at = |place| (a.class_at(place), b.class_at(place));
                Self::of_runs(alphabet, Runs::new(names.len(), cuts, pair_at))
            }
            (View::Bits(_, a), View::Bits(_, b)) => Self::of_diagram(alphabet, a.product(b)),
            _ => unreachable!("both partitions are of one alphabet"),
        };
        let origins = pairs
            .into_iter()
            .map(|(a, b)| (our_origins[a], their_origins[b]));
        let (our_origins, their_origins) = origins.unzip();
        Ok((classes, [our_origins, their_origins]))
    }
}
