//! M_A and its prime columns, on which sets of states stand for left factors.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use series::Error;
use wfa_kernel::bits::{BitMatrix, BitRow};
use wfa_kernel::{ClassId, Lists, StateId};

use super::nfa::{BYTES_PER_TRANSITION, Nfa};
use crate::budget::Budget;

pub(crate) struct Ground {
    pub(crate) dfa: Nfa,
    /// For each prime column its states, and for each state its prime columns.
    pub(crate) columns: BitMatrix,
    pub(crate) rows: BitMatrix,
}

/// A set of states, given by the columns that all of them have, and one of those columns. A
/// rectangle around them would mend a loss.
pub(crate) type Loss = (Vec<u64>, usize);

impl Ground {
    /// One state for each set of `family`, with every transition that U_A allows. It accepts no
    /// word too many.
    pub(crate) fn induced(&self, family: &BitMatrix, budget: &mut Budget) -> Result<Nfa, Error> {
        let members = 0..family.height();
        let firsts = members
            .clone()
            .filter_map(|at| Some((family[at].members().next()? as u32, at)));
        let filed = Lists::group(self.dfa.len(), firsts);
        let (mut preimages, mut arcs) = (self.dfa.preimages(), Vec::new());
        for target in members.clone() {
            let mut work = preimages.load(&family[target]);
            for (class, set) in preimages
                .classes()
                .map(|class| (class, preimages.on(class)))
            {
                let sources = set
                    .members()
                    .flat_map(|state| &filed[state as u32])
                    .inspect(|_| work += 16);
                arcs.extend(
                    sources
                        .filter(|&&at| family[at].is_within(set))
                        .map(|&at| (StateId::new(at), class, StateId::new(target))),
                );
            }
            budget.spend(work)?;
            budget.reserve(BYTES_PER_TRANSITION * arcs.len())?;
        }
        budget.spend(64 * arcs.len())?;
        let initial = members
            .clone()
            .filter(|&at| family[at].meets(&self.dfa.initial));
        let finals = members.filter(|&at| family[at].is_within(&self.dfa.finals));
        Ok(Nfa::new(family.height(), arcs, initial, finals))
    }

    /// Where the automaton that `family` induces first loses words. With no loss, it accepts the
    /// language.
    ///
    /// It runs beside M_A, for the least sets of members that come with each state. Together the
    /// members of a set must have every column of that state.
    pub(crate) fn losses(
        &self,
        family: &BitMatrix,
        induced: &Nfa,
        budget: &mut Budget,
    ) -> Result<Vec<Loss>, Error> {
        let (size, classes) = (family.height(), self.dfa.forward.class_count());
        let mut held = BitMatrix::bytes_for(size * classes, size);
        budget.reserve(2 * held)?;
        let mut targets = BitMatrix::blank(size * classes, size);
        induced.arcs().for_each(|(source, class, target)| {
            targets[class.index() * size + source.index()].put(target.index())
        });
        let intents = family
            .rows()
            .map(|extent| self.rows.intersection_of(extent.members()));
        let intents = BitMatrix::from_rows(self.rows.width(), intents);
        budget.spend(family.rows().map(BitRow::size).sum::<usize>() * intents.words())?;

        let (mut least, mut losses) = (vec![Vec::<Vec<u64>>::new(); self.dfa.len()], Vec::new());
        let mut queue = BinaryHeap::from([(
            Reverse(0),
            StateId::START,
            induced.initial.clone(),
            None::<(StateId, usize, ClassId)>,
        )]);
        while let Some((_, state, set, from)) = queue.pop() {
            budget.spend(128 + 8 * least[state].len())?;
            if least[state].iter().any(|known| known.is_within(&set)) {
                continue;
            }
            let (edges, mut lacking) =
                (&self.dfa.forward[state], self.rows[state.index()].to_vec());
            budget.spend(set.size() * (intents.words() + (4 + set.len()) * edges.len()))?;
            lacking.subtract(&intents.union_of(set.members()));
            if lacking.size() > 0 {
                let images = from.iter().flat_map(|&(source, place, class)| {
                    least[source][place]
                        .members()
                        .filter_map(move |member| self.image(&family[member], class))
                });
                let images = images.collect::<Vec<_>>();
                budget.spend(32 * images.len() * intents.words())?;
                self.mend(state, lacking, &images, &mut losses);
                continue;
            }
            for edge in edges {
                let next = targets.union_of(
                    set.members()
                        .map(|member| edge.class.index() * size + member),
                );
                held += 96 + size_of_val(&next[..]);
                let from = Some((state, least[state].len(), edge.class));
                queue.push((Reverse(next.size()), edge.target, next, from));
            }
            budget.reserve(2 * held)?;
            least[state].push(set);
        }
        Ok(losses)
    }

    /// The columns common to all states that `extent` leads to, unless one of its states has no
    /// transition.
    fn image(&self, extent: &[u64], class: ClassId) -> Option<Vec<u64>> {
        let targets = extent
            .members()
            .map(|state| self.dfa.forward.next(StateId::new(state), class));
        targets
            .clone()
            .all(|state| state != StateId::NONE)
            .then(|| self.rows.intersection_of(targets.map(StateId::index)))
    }

    /// One letter back, some member still had each lacking column. Its image needs a rectangle.
    fn mend(
        &self,
        state: StateId,
        mut lacking: Vec<u64>,
        images: &[Vec<u64>],
        losses: &mut Vec<Loss>,
    ) {
        while let Some(column) = { lacking.members().next() } {
            let widest = images
                .iter()
                .filter(|image| image.has(column))
                .max_by_key(|image| image.size());
            let row = widest.map_or(&self.rows[state.index()], |image| image);
            lacking.subtract(row);
            losses.push((row.to_vec(), column));
        }
    }
}
