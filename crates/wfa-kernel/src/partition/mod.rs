//! Which states of a deterministic table have the same future.
//!
//! Without a cycle, one pass from the leaves up settles it (Revuz, 1992). Otherwise the futures are
//! [hashed](fingerprints), which is fast and usually right. That guess is checked, and if it is too
//! coarse, [Hopcroft's method](hopcroft) refines it.

mod fingerprints;
mod hopcroft;

use std::ops::Range;

use crate::{ClassId, Code, Edge, Graph, Interner, Meter, NONE, StateId, Stopped, pack};

/// While a table with cycles is refined, the block of the states that are not known to be live.
const DEAD: u32 = 0;

/// The states of a deterministic table, in blocks of those that give every word the same output.
///
/// The [crate's example](crate) shows its use.
#[derive(Clone, Debug)]
pub struct Partition {
    /// Each state's block, as a number below the number of states. Dead states have [`NONE`].
    blocks: Vec<u32>,
}

impl Partition {
    /// The partition of `graph`, whose states have these `outputs`, in `O(m log n)` time.
    ///
    /// Equal outputs must have equal codes. A missing edge leads to a dead state, from which every
    /// output is zero. Each state's edges must have distinct classes, and all states must list
    /// their classes in the same order.
    ///
    /// # Errors
    ///
    /// [`Stopped`] when time is up.
    pub fn new(graph: &Graph, outputs: &[Code], meter: &mut Meter) -> Result<Self, Stopped> {
        debug_assert_eq!(outputs.len(), graph.len(), "each state has an output");
        if let Some(order) = graph.topological_order() {
            let blocks = acyclic_blocks(graph, outputs, &order, meter)?;
            return Ok(Self { blocks });
        }
        Ok(Self {
            blocks: cyclic_blocks(graph, outputs, meter)?,
        })
    }

    /// Each state's block, as a number below the number of states, or [`NONE`] for a dead state.
    pub(crate) fn blocks(&self) -> &[u32] {
        &self.blocks
    }

    /// The number of live blocks. They are numbered without gaps.
    fn count(&self) -> usize {
        let ends = self.blocks.iter().map(|&block| block.wrapping_add(1));
        ends.max().unwrap_or(0) as usize
    }

    /// Whether the [`quotient`](Self::quotient) would be `graph` itself, which then needs no copy.
    pub fn keeps(&self, graph: &Graph, complete: Option<usize>) -> bool {
        let is_complete = |classes: usize| graph.items().len() == classes * graph.len();
        !graph.is_empty()
            && self.count() == graph.len()
            && complete.is_none_or(is_complete)
            && is_breadth_first(graph)
    }

    /// The table of the blocks that state 0 reaches, numbered breadth first, and a member of each.
    ///
    /// Given a number of classes, the table is `complete` on them: missing edges lead to the dead
    /// block, whose member is [`StateId::NONE`]. Otherwise the dead block is left out.
    ///
    /// # Errors
    ///
    /// [`Stopped`] at any limit.
    pub fn quotient(
        &self,
        graph: &Graph,
        complete: Option<usize>,
        meter: &mut Meter,
    ) -> Result<(Graph, Vec<StateId>), Stopped> {
        let mut found = FoundBlocks::new(&self.blocks);
        if complete.is_some() {
            found.number(StateId::START);
        } else {
            found.number_if_live(StateId::START);
        }
        // A table that grows is copied, so it starts with about the room that it will need.
        let blocks = self.count();
        let degree = graph.items().len().div_ceil(graph.len().max(1));
        let mut table = Graph::with_capacity(blocks, graph.items().len().min(blocks * degree));
        while let Some(&state) = found.members.get(table.len()) {
            let edges = if state == StateId::NONE {
                &[]
            } else {
                &graph[state]
            };
            if let Some(classes) = complete {
                let mut edges = edges.iter().peekable();
                for class in ClassId::up_to(classes) {
                    let edge = edges.next_if(|edge| edge.class == class);
                    let target = found.number(edge.map_or(StateId::NONE, |edge| edge.target));
                    table.push(Edge { class, target });
                }
            } else {
                for edge in edges {
                    if let Some(target) = found.number_if_live(edge.target) {
                        table.push(Edge { target, ..*edge });
                    }
                }
            }
            table.close();
            meter.check(found.members.len(), table.bytes())?;
        }
        Ok((table, found.members))
    }
}

/// Whether a breadth-first search from state 0 meets all states, in the order of their numbers.
fn is_breadth_first(graph: &Graph) -> bool {
    let mut found = 1;
    for (state, edges) in graph.iter().enumerate() {
        if state == found {
            return false;
        }
        for edge in edges {
            if edge.target.index() > found {
                return false;
            }
            found += usize::from(edge.target.index() == found);
        }
    }
    true
}

/// Makes the blocks into states, in the order in which a search meets them.
struct FoundBlocks<'a> {
    blocks: &'a [u32],
    /// The new state of each block, with the dead block last.
    numbers: Vec<StateId>,
    /// For each new state, the first old one that was met in its block.
    members: Vec<StateId>,
}

impl<'a> FoundBlocks<'a> {
    fn new(blocks: &'a [u32]) -> Self {
        Self {
            blocks,
            numbers: vec![StateId::NONE; blocks.len() + 1],
            members: Vec::new(),
        }
    }

    /// The new state of the block of `state`. A state that does not exist is dead.
    #[inline]
    fn number(&mut self, state: StateId) -> StateId {
        self.number_if_live(state)
            .unwrap_or_else(|| self.number_at(self.blocks.len(), StateId::NONE))
    }

    #[inline]
    fn number_if_live(&mut self, state: StateId) -> Option<StateId> {
        let block = self.blocks.get(state.index()).copied().unwrap_or(NONE);
        (block != NONE).then(|| self.number_at(block as usize, state))
    }

    #[inline]
    fn number_at(&mut self, place: usize, member: StateId) -> StateId {
        let number = &mut self.numbers[place];
        if *number == StateId::NONE {
            *number = StateId::new(self.members.len());
            self.members.push(member);
        }
        *number
    }
}

/// From the leaves up, a state's block is settled by its output and its successors' blocks.
fn acyclic_blocks(
    graph: &Graph,
    outputs: &[Code],
    order: &[StateId],
    meter: &mut Meter,
) -> Result<Vec<u32>, Stopped> {
    let mut blocks = vec![NONE; graph.len()];
    let mut signatures = Interner::default();
    let mut signature = Vec::new();
    for &state in order.iter().rev() {
        meter.tick()?;
        signature.clear();
        signature.push(outputs[state].index() as u64);
        for edge in &graph[state] {
            if blocks[edge.target] != NONE {
                signature.push(pack(edge.class, blocks[edge.target]));
            }
        }
        let is_dead = outputs[state] == Code::ZERO && signature.len() == 1;
        if !is_dead {
            blocks[state] = signatures.intern(&signature);
        }
    }
    Ok(blocks)
}

fn cyclic_blocks(graph: &Graph, outputs: &[Code], meter: &mut Meter) -> Result<Vec<u32>, Stopped> {
    let (guess, firsts) = fingerprints::guess_blocks(graph, outputs, meter)?;
    let (mut blocks, new_blocks) = exact_round(graph, outputs, &guess, &firsts, meter)?;
    if !new_blocks.is_empty() {
        blocks = hopcroft::refine(graph, blocks, new_blocks, meter)?;
    }
    for block in &mut blocks {
        *block = if *block == DEAD { NONE } else { *block - 1 };
    }
    Ok(blocks)
}

/// One round of Moore's method without hashes. A state stays in its block of the `guess` if it has
/// the output of the first state there, and leads into the same blocks. Returns the block of each
/// state, and the blocks that are new. If there is none, the guess was right.
fn exact_round(
    graph: &Graph,
    outputs: &[Code],
    guess: &[u32],
    firsts: &[StateId],
    meter: &mut Meter,
) -> Result<(Vec<u32>, Range<u32>), Stopped> {
    let live_successors = |state: StateId| {
        let live = graph[state]
            .iter()
            .filter(|edge| guess[edge.target] != DEAD);
        live.map(|edge| pack(edge.class, guess[edge.target]))
    };
    let agree = |a: &Edge, b: &Edge| a.class == b.class && guess[a.target] == guess[b.target];
    // Edges to dead states are rare, so the edges are first compared place by place.
    let lead_alike = |a: StateId, b: StateId| {
        let (ours, theirs) = (&graph[a], &graph[b]);
        ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| agree(a, b))
            || live_successors(a).eq(live_successors(b))
    };
    let stays = |state: StateId| match firsts[guess[state] as usize] {
        StateId::NONE => outputs[state] == Code::ZERO && live_successors(state).next().is_none(),
        first if first == state => true,
        first => outputs[state] == outputs[first] && lead_alike(state, first),
    };
    let old_blocks = firsts.len() as u32;
    let mut blocks = guess.to_vec();
    let mut signatures: Interner = Interner::default();
    let mut signature = Vec::new();
    for state in graph.ids().filter(|&state| !stays(state)) {
        meter.tick()?;
        signature.clear();
        signature.push(pack(guess[state], outputs[state]));
        signature.extend(live_successors(state));
        blocks[state] = old_blocks + signatures.intern(&signature);
    }
    Ok((blocks, old_blocks..old_blocks + signatures.len() as u32))
}
