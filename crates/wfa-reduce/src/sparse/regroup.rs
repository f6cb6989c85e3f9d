//! New states, made by regrouping the arcs of the prime states.
//!
//! A future is a sum of multiples of *pieces*: the empty word, or a letter followed by a future.
//! The saturated arcs say with what weight each state may have each piece, and that is a table. A
//! rectangle of this table is a new state, whose future is its columns. Each old state is the sum
//! of the rectangles that have its row. So any cover of the thin arcs gives an equivalent
//! automaton, with no check. This is the counterpart, for an idempotent sum, of one half of
//! Schützenberger's reduction.

use fastrand::Rng;
use itertools::Itertools;
use series::Error;
use wfa_kernel::{ClassId, Code, Lists, Palette, StateId};

use super::cover::{Cell, Order, Rectangle, Table, refill};
use super::residual::Residual;
use crate::budget::Budget;
use crate::coded::automaton::{ARC_STEPS, Arc, Automaton};
use crate::coded::vector::{Entry, combination, normalize, scaled, sum, weight_at};
use crate::coded::weights::Weights;

/// A class and a target, or none for the empty word.
type Piece = Option<(ClassId, StateId)>;

/// The piece that stands for the empty word, and its number.
const EMPTY_WORD: Piece = None;
const EMPTY_WORD_NUMBER: u32 = 0;

/// An automaton of the same series with no more states.
pub(super) fn regroup(
    residual: &Residual,
    random: &mut Rng,
    weights: &mut Weights,
    budget: &mut Budget,
) -> Result<Automaton, Error> {
    let thin = &residual.thin;
    let mut pieces = Palette::default();
    pieces.intern(EMPTY_WORD);
    let mut rectangles = Vec::new();
    for (arcs, state) in thin.arcs.iter().zip(StateId::all()) {
        let row = u32::from(state);
        let cell = |arc: &Arc| Cell {
            row,
            column: pieces.intern(Some((arc.class, arc.target))),
            weight: arc.weight,
        };
        let mut cells = arcs.iter().map(cell).collect_vec();
        let weight = weight_at(&thin.finals, state);
        if weight != Code::ZERO {
            cells.push(Cell {
                row,
                column: EMPTY_WORD_NUMBER,
                weight,
            });
        }
        budget.spend(2 * ARC_STEPS * cells.len())?;
        rectangles.push(Rectangle::of_row(cells));
    }
    let table = table_of_pieces(residual, &pieces, budget)?;
    // The first two orders save the most states, and the others keep the search from going round in
    // circles.
    let last = if random.bool() {
        Order::Reversed
    } else {
        Order::Shuffled
    };
    let mut orders = [Order::FewestColumnsFirst, Order::MostRowsFirst, last];
    random.shuffle(&mut orders);
    for order in orders {
        rectangles = refill(rectangles, order, &table, random, weights, budget)?;
    }
    from_rectangles(rectangles, thin, pieces.values(), weights, budget)
}

fn table_of_pieces(
    residual: &Residual,
    pieces: &Palette<Piece>,
    budget: &mut Budget,
) -> Result<Table, Error> {
    let mut rows = Lists::default();
    for (arcs, state) in residual.saturated.iter().zip(StateId::all()) {
        let entry = |arc: &Arc| {
            Some(Entry {
                index: pieces.get(&Some((arc.class, arc.target)))?,
                weight: arc.weight,
            })
        };
        let mut row = arcs.iter().filter_map(entry).collect_vec();
        let weight = weight_at(&residual.thin.finals, state);
        if weight != Code::ZERO {
            row.push(Entry {
                index: EMPTY_WORD_NUMBER,
                weight,
            });
        }
        row.sort_unstable();
        rows.push_list(row);
        budget.spend(ARC_STEPS * (1 + arcs.len()))?;
    }
    Ok(Table::new(rows, pieces.values().len()))
}

fn from_rectangles(
    mut rectangles: Vec<Rectangle>,
    old: &Automaton,
    pieces: &[Piece],
    weights: &mut Weights,
    budget: &mut Budget,
) -> Result<Automaton, Error> {
    let mut shares = Vec::new();
    for (rectangle, index) in rectangles.iter_mut().zip(StateId::all()) {
        // Without this, costs would drift from step to step, and ever more of them would need a
        // code.
        let scale = normalize(&mut rectangle.columns, weights);
        shares.extend(scaled(&rectangle.rows, scale, weights).map(|row| {
            (
                StateId::from(row.index),
                Entry {
                    index,
                    weight: row.weight,
                },
            )
        }));
    }
    // Each old state, as a combination of the new ones.
    let parts = Lists::group(old.state_count(), shares.into_iter());

    let mut arcs = Lists::default();
    let mut finals = Vec::new();
    for (rectangle, index) in rectangles.iter().zip(StateId::all()) {
        let mut leaving = Vec::new();
        for column in &rectangle.columns {
            match pieces[column.index as usize] {
                EMPTY_WORD => finals.push(Entry {
                    index,
                    weight: column.weight,
                }),
                Some((class, target)) => leaving.push((
                    class,
                    Entry {
                        index: target,
                        weight: column.weight,
                    },
                )),
            }
        }
        leaving.sort_unstable();
        for on_class in leaving.chunk_by(|a, b| a.0 == b.0) {
            let old_targets = on_class.iter().map(|&(_, target)| target).collect_vec();
            for target in combination(&old_targets, &parts, weights) {
                arcs.push(Arc {
                    class: on_class[0].0,
                    target: target.index,
                    weight: target.weight,
                });
            }
        }
        arcs.close();
        budget.spend(2 * ARC_STEPS * (1 + arcs[index].len()))?;
        budget.reserve(4 * arcs.bytes())?;
    }
    let initial = combination(&old.initial, &parts, weights);
    Ok(Automaton {
        arcs,
        initial,
        finals: sum(finals, weights),
    })
}
