//! The table in sparse form: the cells of the Hankel table that are not zero, found without looking
//! at the others.
//!
//! The column of `ε` holds the final weights of M_A. The column of `σv` has in row `q` what the
//! column of `v` has in row `q·σ`. So each column comes from an earlier one by the transitions that
//! enter that one's rows, along a spanning tree of the reversal's M_A.

use semiring_core::{Exact, Residuated};
use series::Error;
use wfa_kernel::concepts::{Concepts, Entry};
use wfa_kernel::{ClassId, Edge, Graph, Lists, Meter, StateId};

use super::chain::{chain_of, rank_of};
use crate::hankel::{Hankel, spanning_tree};

/// The memory of the sparse form, in lists of its cells. They are held as they are found, by row,
/// by column and in a hash table that is worth about four lists, and three more times at the root
/// of the search.
const COPIES: usize = 10;

/// The table in sparse form, unless its weights lie in no chain or more than `most_cells` are
/// not zero.
pub(super) fn sparse_concepts<S: Residuated + Exact>(
    hankel: &Hankel<S>,
    shifts: &[S::Elem],
    most_cells: usize,
    meter: &mut Meter,
) -> Result<Option<Concepts>, Error> {
    let s = hankel.rows().semiring();
    let Some(chain) = chain_of(s, shifts) else {
        return Ok(None);
    };
    let mut columns = Lists::default();
    for (state, weight) in hankel.rows().final_states() {
        let Some(rank) = rank_of(s, &chain, shifts, weight) else {
            return Ok(None);
        };
        columns.push(Entry {
            index: state.into(),
            rank,
        });
    }
    columns.close();

    let entering = entering_by_class(hankel.rows().graph());
    let mut tree = spanning_tree(hankel.columns());
    while columns.items().len() <= most_cells {
        meter.check(0, COPIES * columns.bytes())?;
        let Some((origin, class)) = tree.next() else {
            let height = hankel.rows().state_count();
            return Ok(Some(Concepts::of_sparse(chain, height, &columns)));
        };
        push_column(&mut columns, origin, class, &entering);
    }
    Ok(None)
}

/// Adds the column of `σv`, given the column `origin` of `v` and the class of `σ`.
fn push_column(columns: &mut Lists<Entry>, origin: StateId, class: ClassId, entering: &Graph) {
    for place in columns.range(origin.into()) {
        let Entry { index: row, rank } = columns.items()[place];
        for edge in &entering.items()[entering.range_on(row.into(), class)] {
            let index = edge.target.into();
            columns.push(Entry { index, rank });
        }
    }
    columns.close();
}

/// The reversal of a complete deterministic graph, with each state's edges sorted by class.
fn entering_by_class(graph: &Graph) -> Graph {
    let classes = ClassId::up_to(graph[StateId::START].len());
    // Grouping keeps the order of the edges, so they are listed class by class.
    let reversed = classes.flat_map(|class| {
        graph.ids().map(move |source| {
            let back = Edge {
                class,
                target: source,
            };
            (graph.next(source, class), back)
        })
    });
    Graph::group(graph.len(), reversed)
}
