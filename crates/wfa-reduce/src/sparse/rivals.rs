//! The graph of which two cells of a sparse table cannot both be in a fooling set.
//!
//! Two cells `(u, v, c)` and `(u′, v′, c′)` are *rivals* if `c ⊗ c′ ≤ A(uv′) ⊗ A(u′v)`, for then
//! one state could serve both. Unless `c ⊗ c′` is zero, both *crossed words* `uv′` and `u′v` must
//! have a weight, and few pairs pass that test. So the cells are split in two. No two *ordinary*
//! cells have weights that multiply to zero, and their rivals are found through their
//! [`Crossings`]. Each of the remaining, *vanishing* cells is compared with all the cells before
//! it.
//!
//! The graph may have an edge too many, but it never lacks one. So every independent set of it is a
//! fooling set.

use series::Error;
use wfa_kernel::{Code, Lists};

use super::cells::{Cell, Vectors};
use super::crossings::Crossings;
use crate::budget::Budget;
use crate::coded::vector::{ENTRY_STEPS, product};
use crate::coded::weights::Weights;
use crate::fooling::{Rivalry, Rivals};

/// The steps for changing a member, besides those for its rivals.
const STEPS_PER_SWAP: usize = 4 * ENTRY_STEPS;
/// Updating this many rivals takes about as long as one entry of a vector, since no weight is read.
const RIVALS_PER_ENTRY: usize = 2;

/// How much is spent on a graph of rivals.
pub(super) struct Effort {
    /// The cells that are left after this many steps are dropped.
    pub(super) work: usize,
    /// Two cells whose crossed words both have a weight count as rivals, if it would take more
    /// entries than this to evaluate those words. A rival too many can only make the fooling set
    /// smaller.
    pub(super) longest_compared: usize,
}

/// The rivals of each cell, and which of them are members of the fooling set.
pub(super) struct RivalGraph {
    pub(super) cells: Vec<Cell>,
    /// Whether it has every cell that it was offered.
    pub(super) is_whole: bool,
    /// A cell is its own rival too.
    rivals: Lists<u32>,
    /// For each cell, its rivals among the members.
    member_rivals: Vec<MemberRivals>,
}

/// The members of the fooling set that are rivals of one cell.
#[derive(Clone, Copy, Default)]
struct MemberRivals {
    count: u32,
    /// The exclusive or of their places in the set. When there is one such member, this is its
    /// place.
    places: u32,
}

impl RivalGraph {
    /// The pairs to try one by one, for the cells whose weights can multiply to zero.
    const MOST_PAIRS: usize = 1 << 22;
    /// A pair of rivals is held three times over while the graph is built, and may take half of the
    /// memory.
    const BYTES_PER_PAIR: usize = 2 * 3 * size_of::<u32>();
    /// The steps that reading one run of lines counts for.
    const RUN_STEPS: usize = 2;

    /// The steps that each cell, and each pair that is compared, count for apart from their
    /// entries.
    const CELL_STEPS: usize = 8 * ENTRY_STEPS;
    const PAIR_STEPS: usize = 4 * ENTRY_STEPS;

    /// The graph on the first of `cells`: as many as the effort and the memory are enough for.
    pub(super) fn new(
        vectors: Vectors<'_>,
        states: usize,
        cells: Vec<Cell>,
        effort: Effort,
        weights: &mut Weights,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let offered = cells.len();
        let (mut cells, mut vanishing) = split_off_vanishing(cells, weights);
        let ordinary = cells.len();
        vanishing.truncate((Self::MOST_PAIRS / (ordinary + 1)).min(Self::MOST_PAIRS.isqrt()));
        cells.append(&mut vanishing);

        let earlier_rivals =
            Self::earlier_rivals(vectors, states, &cells, ordinary, effort, weights, budget)?;
        cells.truncate(earlier_rivals.len());
        Ok(Self {
            rivals: reflexive_and_symmetric(&earlier_rivals),
            member_rivals: vec![MemberRivals::default(); cells.len()],
            is_whole: cells.len() == offered,
            cells,
        })
    }

    /// The rivals of each cell among the cells before it, until the effort or the memory runs out.
    /// The first `ordinary` cells are the ordinary ones.
    fn earlier_rivals(
        vectors: Vectors<'_>,
        states: usize,
        cells: &[Cell],
        ordinary: usize,
        effort: Effort,
        weights: &mut Weights,
        budget: &mut Budget,
    ) -> Result<Lists<u32>, Error> {
        let end = budget.spent().saturating_add(effort.work);
        let most_pairs = budget.limits().memory() / Self::BYTES_PER_PAIR;
        let mut crossings = Crossings::new(vectors, states, &cells[..ordinary]);
        let mut rivals = Lists::default();
        for (&cell, number) in cells.iter().zip(0..) {
            if budget.spent() > end || rivals.items().len() > most_pairs {
                break;
            }
            let mut runs_read = 0;
            let is_ordinary = (number as usize) < ordinary;
            let candidates = if is_ordinary {
                crossings.before(number, &mut runs_read)
            } else {
                (0..number).collect()
            };
            let mut steps = Self::CELL_STEPS + Self::RUN_STEPS * runs_read;
            for candidate in candidates {
                let other = cells[candidate as usize];
                let length = crossing_length(cell, other, vectors);
                let is_presumed_rival = is_ordinary && length > effort.longest_compared;
                if is_presumed_rival || are_rivals(cell, other, vectors, weights) {
                    rivals.push(candidate);
                }
                steps += Self::PAIR_STEPS + ENTRY_STEPS * length.min(effort.longest_compared);
            }
            rivals.close();
            budget.spend(steps + weights.take_work())?;
        }
        Ok(rivals)
    }

    pub(super) fn rival_count(&self, cell: u32) -> usize {
        self.rivals[cell].len()
    }
}

impl Rivalry for RivalGraph {
    type Cell = u32;

    fn rivals(&self, cell: u32, _: &[u32]) -> (Rivals, usize) {
        let MemberRivals { count, places } = self.member_rivals[cell as usize];
        let rivals = match count {
            0 => Rivals::None,
            1 => Rivals::One(places as usize),
            _ => Rivals::Many,
        };
        (rivals, 2 * ENTRY_STEPS)
    }

    fn seat(&mut self, cell: u32, place: usize, members: &[u32]) -> usize {
        let leaving = match members.get(place) {
            Some(&old) if old == cell => return 0,
            Some(&old) => &self.rivals[old],
            None => &[],
        };
        for &rival in leaving {
            let of_rival = &mut self.member_rivals[rival as usize];
            of_rival.count -= 1;
            of_rival.places ^= place as u32;
        }
        for &rival in &self.rivals[cell] {
            let of_rival = &mut self.member_rivals[rival as usize];
            of_rival.count += 1;
            of_rival.places ^= place as u32;
        }
        let updated = leaving.len() + self.rivals[cell].len();
        STEPS_PER_SWAP + ENTRY_STEPS * (updated / RIVALS_PER_ENTRY)
    }
}

/// The least reflexive and symmetric relation that holds `relation`.
fn reflexive_and_symmetric(relation: &Lists<u32>) -> Lists<u32> {
    let pairs = relation.iter().zip(0..).flat_map(|(others, number)| {
        let both_ways = others
            .iter()
            .flat_map(move |&other| [(number, other), (other, number)]);
        both_ways.chain([(number, number)])
    });
    Lists::group(relation.len(), pairs)
}

/// The entries that evaluating the crossed words of two cells reads.
fn crossing_length(one: Cell, other: Cell, vectors: Vectors<'_>) -> usize {
    let length = |row: u32, column: u32| vectors.rows[row].len().min(vectors.columns[column].len());
    length(one.row, other.column) + length(other.row, one.column)
}

fn are_rivals(one: Cell, other: Cell, vectors: Vectors<'_>, weights: &mut Weights) -> bool {
    let Vectors { rows, columns } = vectors;
    let one_way = product(&rows[one.row], &columns[other.column], weights);
    let other_way = product(&rows[other.row], &columns[one.column], weights);
    let crossed = weights.mul(one_way, other_way);
    let both = weights.mul(one.weight, other.weight);
    weights.is_at_most(both, crossed)
}

/// Splits the cells into the ordinary and the vanishing ones. A cell is ordinary if the meet of its
/// weight and those of the ordinary cells before it has a square other than zero.
fn split_off_vanishing(cells: Vec<Cell>, weights: &mut Weights) -> (Vec<Cell>, Vec<Cell>) {
    let mut ordinary = Vec::new();
    let mut vanishing = Vec::new();
    let mut meet_so_far = None;
    for cell in cells {
        let meet = meet_so_far.map_or(cell.weight, |so_far| weights.meet(so_far, cell.weight));
        if weights.mul(meet, meet) == Code::ZERO {
            vanishing.push(cell);
        } else {
            meet_so_far = Some(meet);
            ordinary.push(cell);
        }
    }
    (ordinary, vanishing)
}
