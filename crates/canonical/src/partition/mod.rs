//! Which states of a deterministic table have the same future.
//!
//! An edge's class is any label, and each state has an output code, of which 0 stands for zero.

mod fingerprints;
mod hopcroft;

use series::Error;
use series::support::{Edge, Graph, Interner, Meter, NONE, pack};

/// A number for each state, shared by just the equivalent ones. Dead states have [`NONE`].
pub(crate) struct Partition(Vec<u32>);

impl Partition {
    pub(crate) fn new(graph: &Graph, outputs: &[u32], meter: &mut Meter) -> Result<Self, Error> {
        if let Some(order) = graph.topological_order() {
            return acyclic(graph, outputs, &order, meter).map(Self);
        }
        let guess = fingerprints::leaders(graph, outputs, meter)?;
        if fingerprints::is_stable(graph, outputs, &guess) {
            return Ok(Self(guess));
        }
        hopcroft::refine(graph, outputs, &guess, meter).map(Self)
    }

    /// The table of the blocks that state 0 reaches, numbered breadth-first, and a member of each.
    ///
    /// With a count of classes, it is `complete`: missing edges lead to a block whose member is
    /// [`NONE`].
    pub(crate) fn quotient(
        &self,
        graph: &Graph,
        complete: Option<usize>,
        meter: &mut Meter,
    ) -> Result<(Graph, Vec<u32>), Error> {
        let dead = self.0.len();
        let block = |state: u32| {
            self.0
                .get(state as usize)
                .map_or(dead, |&block| dead.min(block as usize))
        };
        let (mut numbers, mut members, mut table) =
            (vec![NONE; dead + 1], Vec::new(), Graph::default());
        let mut number = |members: &mut Vec<u32>, state: u32| {
            let known = &mut numbers[block(state)];
            if *known == NONE {
                *known = members.len() as u32;
                members.push(if block(state) == dead { NONE } else { state });
            }
            *known
        };
        if complete.is_some() || block(0) != dead {
            number(&mut members, 0);
        }
        while let Some(&state) = members.get(table.len()) {
            let mut edges = if state == NONE { &[] } else { &graph[state] }
                .iter()
                .peekable();
            if let Some(classes) = complete {
                for class in 0..classes as u32 {
                    let target = edges
                        .next_if(|edge| edge.class == class)
                        .map_or(NONE, |edge| edge.target);
                    table.push(Edge {
                        class,
                        target: number(&mut members, target),
                    });
                }
            }
            let live = edges.filter(|edge| block(edge.target) != dead);
            table.push_list(live.map(|edge| Edge {
                target: number(&mut members, edge.target),
                ..*edge
            }));
            meter.check(members.len(), table.bytes())?;
        }
        Ok((table, members))
    }
}

/// From the leaves up, a state's block is settled by its output and its successors' blocks.
fn acyclic(
    graph: &Graph,
    outputs: &[u32],
    order: &[u32],
    meter: &mut Meter,
) -> Result<Vec<u32>, Error> {
    let (mut blocks, mut signatures, mut signature) =
        (vec![NONE; graph.len()], Interner::default(), Vec::new());
    for &state in order.iter().rev() {
        meter.tick()?;
        signature.clear();
        signature.push(u64::from(outputs[state as usize]));
        let successors = graph[state]
            .iter()
            .map(|edge| (edge.class, blocks[edge.target as usize]));
        signature.extend(
            successors
                .filter(|next| next.1 != NONE)
                .map(|(class, block)| pack(class, block)),
        );
        if signature != [0] {
            blocks[state as usize] = signatures.intern(&signature);
        }
    }
    Ok(blocks)
}
