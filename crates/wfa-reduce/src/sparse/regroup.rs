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
use crate::budget::{Budget, SPARE_ROOM};
use crate::coded::automaton::{ARC_STEPS, Arc, Automaton, WEIGHED_ARC_STEPS};
use crate::coded::vector::{Entry, combination, normalize, scaled, weight_at};
use crate::coded::weights::Weights;

/// The new arcs are held beside the old ones, which are about as many.
const COPIES_OF_AN_ARC: usize = 2;

/// A column of the table.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Piece {
    EmptyWord,
    /// A letter of the class, followed by the future of the state.
    Step(ClassId, StateId),
}

/// The empty word is the first piece to get a number.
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
    pieces.intern(Piece::EmptyWord);
    let mut rectangles = rectangle_of_each_state(thin, &mut pieces, budget)?;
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

/// The cover that the search starts from. Each piece that a state has gets a number in `pieces`.
fn rectangle_of_each_state(
    automaton: &Automaton,
    pieces: &mut Palette<Piece>,
    budget: &mut Budget,
) -> Result<Vec<Rectangle>, Error> {
    let mut rectangles = Vec::new();
    for (arcs, state) in automaton.arcs.iter().zip(StateId::all()) {
        let row = u32::from(state);
        let mut cells = Vec::with_capacity(arcs.len());
        for &Arc {
            class,
            target,
            weight,
        } in arcs
        {
            let column = pieces.intern(Piece::Step(class, target));
            cells.push(Cell {
                row,
                column,
                weight,
            });
        }
        let weight = weight_at(&automaton.finals, state);
        if weight != Code::ZERO {
            cells.push(Cell {
                row,
                column: EMPTY_WORD_NUMBER,
                weight,
            });
        }
        budget.spend(WEIGHED_ARC_STEPS * cells.len())?;
        rectangles.push(Rectangle::of_row(cells));
    }
    Ok(rectangles)
}

/// The greatest weight with which each state may have each of `pieces`.
fn table_of_pieces(
    residual: &Residual,
    pieces: &Palette<Piece>,
    budget: &mut Budget,
) -> Result<Table, Error> {
    let mut rows = Lists::default();
    for (arcs, state) in residual.saturated.iter().zip(StateId::all()) {
        let entry = |arc: &Arc| {
            let column = pieces.get(&Piece::Step(arc.class, arc.target))?;
            Some(Entry::new(column, arc.weight))
        };
        let mut row = arcs.iter().filter_map(entry).collect_vec();
        let weight = weight_at(&residual.thin.finals, state);
        if weight != Code::ZERO {
            row.push(Entry::new(EMPTY_WORD_NUMBER, weight));
        }
        row.sort_unstable();
        rows.push_list(row);
        budget.spend(ARC_STEPS * (1 + arcs.len()))?;
    }
    Ok(Table::new(rows, pieces.values().len()))
}

/// The automaton with one state for each rectangle.
fn from_rectangles(
    mut rectangles: Vec<Rectangle>,
    old: &Automaton,
    pieces: &[Piece],
    weights: &mut Weights,
    budget: &mut Budget,
) -> Result<Automaton, Error> {
    let mut shares = Vec::new();
    for (rectangle, state) in rectangles.iter_mut().zip(StateId::all()) {
        // Without this, costs would drift from step to step, and ever more of them would need a
        // code.
        let scale = normalize(&mut rectangle.columns, weights);
        for row in scaled(&rectangle.rows, scale, weights) {
            shares.push((StateId::from(row.index), Entry::new(state, row.weight)));
        }
    }
    // This writes each old state as a combination of the new ones.
    let parts = Lists::group(old.state_count(), shares.into_iter());

    let mut arcs = Lists::default();
    let mut finals = Vec::new();
    for (rectangle, state) in rectangles.iter().zip(StateId::all()) {
        let mut leaving = Vec::new();
        for column in &rectangle.columns {
            match pieces[column.index as usize] {
                Piece::EmptyWord => finals.push(Entry::new(state, column.weight)),
                Piece::Step(class, target) => leaving.push(Arc {
                    class,
                    target,
                    weight: column.weight,
                }),
            }
        }
        leaving.sort_unstable();
        for on_class in leaving.chunk_by(|a, b| a.class == b.class) {
            let old_targets = on_class.iter().map(Arc::entry).collect_vec();
            for target in combination(&old_targets, &parts, weights) {
                arcs.push(Arc::to(on_class[0].class, target));
            }
        }
        arcs.close();
        budget.spend(WEIGHED_ARC_STEPS * (1 + arcs[state].len()))?;
        budget.reserve(COPIES_OF_AN_ARC * SPARE_ROOM * arcs.bytes())?;
    }
    let initial = combination(&old.initial, &parts, weights);
    Ok(Automaton {
        arcs,
        initial,
        finals,
    })
}
