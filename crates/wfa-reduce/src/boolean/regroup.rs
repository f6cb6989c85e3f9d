//! New states, made by regrouping the transitions of the old ones.
//!
//! A future is a union of *pieces*: the empty word, or a letter followed by a future. Saturation
//! tells which pieces each state may have. A new state is a group of pieces, and each old state
//! becomes groups that it may have whole. So the fewest states are a smallest cover of a table by
//! rectangles: the Boolean counterpart of a step of Schützenberger's reduction. Any cover gives an
//! equivalent automaton, with no check.

use fastrand::Rng;
use itertools::Itertools;
use semiring_core::Boolean;
use series::Error;
use wfa_kernel::bits::{BitMatrix, BitRow};
use wfa_kernel::{ClassId, Lists, Palette, StateId};

use super::cover::Cover;
use super::futures::{Futures, Pruned};
use super::nfa::{BYTES_PER_TRANSITION, Nfa};
use super::simulation::look_ahead;
use super::table::Table;
use super::tidy;
use crate::budget::Budget;
use crate::incumbent::Incumbent;
use crate::portfolio::{Method, Status};

/// A class and a target. Number 0 has none, and stands for the empty word.
type Piece = Option<(ClassId, StateId)>;

/// Regroups forwards and backwards in turn. Even a step that saves no state changes what the next
/// can do.
pub(crate) struct Regroup {
    current: Option<Nfa>,
    /// What each direction has learnt about the cost of knowing the futures.
    finders: [FutureFinder; 2],
    /// The steps since it last saved a state.
    stalled: usize,
    random: Rng,
}

impl Regroup {
    pub(crate) fn new() -> Self {
        Self {
            current: None,
            finders: Default::default(),
            stalled: 0,
            random: Rng::with_seed(0),
        }
    }
}

impl Method<Boolean> for Regroup {
    fn step(
        &mut self,
        incumbent: &mut Incumbent<Boolean>,
        budget: &mut Budget,
    ) -> Result<Status, Error> {
        let current = self
            .current
            .take()
            .filter(|nfa| nfa.len() <= incumbent.states());
        let mut nfa = current.unwrap_or_else(|| Nfa::from_wfa(&incumbent.best));
        for finder in &mut self.finders {
            let futures = finder.futures(&nfa, budget)?;
            // Stretching gives later steps more choice, but costs transitions, so plain steps go
            // first.
            let stretched = self
                .random
                .choice([None, Some(0), Some(1)])
                .flatten()
                .filter(|_| self.stalled > 1);
            nfa = regroup(&nfa, &futures, stretched, &mut self.random, budget)?.reversed();
        }
        self.stalled += 1;
        if nfa.len() < incumbent.states() {
            self.stalled = 0;
            tidy(nfa.clone(), incumbent, budget)?;
        }
        self.current = Some(nfa);
        Ok(Status::Open)
    }
}

/// Picks the sharpest knowledge of futures that is affordable: exact, else by look-ahead, else by
/// simulation.
#[derive(Default)]
struct FutureFinder {
    /// The work to reach before each of the first two is tried again, so that neither takes most of
    /// the time.
    due: [usize; 2],
    is_exact_in_reach: bool,
    /// The look-ahead beyond two transitions.
    extra: usize,
}

impl FutureFinder {
    const MOST_EXTRA: usize = 10;
    /// Work that needs no waiting for.
    const CHEAP: usize = 1 << 24;

    fn futures(&mut self, nfa: &Nfa, budget: &mut Budget) -> Result<Futures, Error> {
        let due = |start: usize, end: usize| end + (end - start).saturating_sub(Self::CHEAP);
        let (allowance, start) = (4 * budget.allowance(), budget.spent());
        if start >= self.due[0] {
            let futures = Futures::exact(nfa, allowance, budget)?;
            (self.due[0], self.is_exact_in_reach) = (due(start, budget.spent()), futures.is_some());
            if let Some(futures) = futures {
                return Ok(futures);
            }
        }
        let start = budget.spent();
        if start >= self.due[1] && !self.is_exact_in_reach {
            let above = look_ahead(nfa, 2 + self.extra, allowance / 16, budget)?;
            self.due[1] = due(
                start,
                budget.spent() + Self::CHEAP * usize::from(above.is_none()),
            );
            let Some(above) = above else {
                self.extra = self.extra.saturating_sub(1);
                return Futures::simulated(nfa, budget);
            };
            let was_cheap = 64 * (budget.spent() - start) < allowance;
            self.extra = Self::MOST_EXTRA.min(self.extra + usize::from(was_cheap));
            return Ok(Futures::from_order(above));
        }
        Futures::simulated(nfa, budget)
    }
}

/// One step. Each rectangle may be `stretched` to all the states (side 0) or pieces (side 1) that
/// fit it.
fn regroup(
    nfa: &Nfa,
    futures: &Futures,
    stretched: Option<usize>,
    random: &mut Rng,
    budget: &mut Budget,
) -> Result<Nfa, Error> {
    let pruned = futures.prune(nfa, random, budget)?;
    let mut pieces = Palette::default();
    pieces.intern(None);
    let mut needs = pruned
        .arcs
        .iter()
        .map(|&(p, class, q)| [p.into(), pieces.intern(Some((class, q)))])
        .collect_vec();
    needs.extend(
        nfa.finals
            .members()
            .filter(|&state| pruned.kept.has(state))
            .map(|state| [state as u32, 0]),
    );
    let table = saturated(nfa, futures, &pruned, pieces.values(), budget)?;
    let mut cover = Cover::by_rows(needs);
    (0..=random.usize(..3)).try_for_each(|_| cover.refill(&table, random, budget))?;

    let lines = |group: usize, side: usize| match Some(side) == stretched {
        true => table.lines[1 - side]
            .intersection_of(cover.lines(group, 1 - side))
            .members()
            .collect_vec(),
        false => cover.lines(group, side).collect_vec(),
    };
    let mut parts = vec![Vec::new(); nfa.len()];
    for group in 0..cover.len() {
        lines(group, 0)
            .into_iter()
            .for_each(|state| parts[state].push(group));
    }
    let (mut arcs, mut finals) = (Vec::new(), Vec::new());
    for group in 0..cover.len() {
        for piece in lines(group, 1)
            .into_iter()
            .map(|piece| pieces[piece as u32])
        {
            if let Some((class, target)) = piece {
                let arc = |&part: &usize| (StateId::new(group), class, StateId::new(part));
                arcs.extend(parts[target].iter().map(arc));
            } else {
                finals.push(group);
            }
        }
        budget.reserve(BYTES_PER_TRANSITION * arcs.len())?;
    }
    budget.spend(96 * arcs.len())?;
    let initial = pruned
        .initial
        .iter()
        .flat_map(|&state| &parts[state])
        .copied();
    Ok(Nfa::new(cover.len(), arcs, initial, finals).trim())
}

/// Which states have which pieces within their futures.
fn saturated(
    nfa: &Nfa,
    futures: &Futures,
    pruned: &Pruned,
    pieces: &[Piece],
    budget: &mut Budget,
) -> Result<Table, Error> {
    budget.reserve(BitMatrix::bytes_for(
        6 * (pieces.len() + nfa.len()),
        nfa.len(),
    ))?;
    let mut holders = BitMatrix::from_rows(nfa.len(), pieces.iter().map(|_| &pruned.kept));
    holders[0].intersect(&nfa.finals);
    let entering = pieces
        .iter()
        .enumerate()
        .filter_map(|(at, piece)| piece.map(|(class, target)| (target, (at, class))));
    let into = Lists::group(nfa.len(), entering);
    let owners = StateId::up_to(nfa.len())
        .flat_map(|state| futures.least[state].iter().map(move |&set| (set, state)));
    let mut preimages = nfa.preimages();
    for (set, owners) in futures
        .sets
        .rows()
        .zip(Lists::group(futures.sets.height(), owners).iter())
    {
        let mut work = preimages.load(set);
        for &(piece, class) in owners.iter().flat_map(|&state| &into[state]) {
            holders[piece].intersect(preimages.on(class));
            work += 4 + set.len();
        }
        budget.spend(work)?;
    }
    Ok(Table {
        lines: [holders.transposed(), holders],
    })
}
