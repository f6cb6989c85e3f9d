//! Hopcroft's refinement (1971), in the form for tables with missing edges by Valmari and Lehtinen
//! (2008). It takes `O(m log n)` time.
//!
//! A block that waits for its turn becomes the *splitter*: on each class, the states that lead into
//! it are parted from the other states of their blocks. When a block splits, the larger part keeps
//! its number and the smaller gets a new one, and so a turn of its own. If the old block has had
//! its turn, then splitting by it and by one part implies splitting by the other. So a state is in
//! at most `log n` splitters.
//!
//! The block [`DEAD`] also stands for the targets of missing edges, which cannot be listed. So it
//! is never a splitter, and whatever leaves it gets a turn, however large. A state leaves it once.

use std::ops::Range;

use super::DEAD;
use crate::{ClassId, Edge, Graph, Lists, Meter, StateId, Stopped};

/// Refines `block_of` until the states of each block lead into the same blocks.
///
/// The blocks in `waiting` are the last ones. They must have been cut from the others, and the
/// states of each block must lead into the same blocks if that cut is ignored.
pub(super) fn refine(
    graph: &Graph,
    block_of: Vec<u32>,
    waiting: Range<u32>,
    meter: &mut Meter,
) -> Result<Vec<u32>, Stopped> {
    let mut blocks = Blocks::new(block_of, waiting);
    // A state that is alone in its block cannot be parted from any, so its edges are left out.
    let crowded = graph.ids().filter(|&state| blocks.may_split(state));
    let turned = crowded.flat_map(|source| {
        graph[source].iter().map(move |edge| {
            let turned = Edge {
                class: edge.class,
                target: source,
            };
            (edge.target, turned)
        })
    });
    let entering = Graph::group(graph.len(), turned);

    // For each class, the states from which it leads into the splitter.
    let mut sources: Vec<Vec<StateId>> = vec![Vec::new(); graph.class_count()];
    let mut used_classes: Vec<ClassId> = Vec::new();
    // The newest splitter goes first. It is small, and cuts the large ones before their turn.
    while let Some(splitter) = blocks.waiting.pop() {
        meter.tick()?;
        for &state in blocks.members(splitter) {
            for edge in &entering[state] {
                let on_class = &mut sources[edge.class];
                if on_class.is_empty() {
                    used_classes.push(edge.class);
                }
                on_class.push(edge.target);
            }
        }
        for class in used_classes.drain(..) {
            for state in sources[class].drain(..) {
                blocks.mark(state);
            }
            blocks.split_marked();
        }
    }
    Ok(blocks.block_of)
}

/// Where a block lies in [`Blocks::states`]. Its marked states come first.
#[derive(Clone, Copy)]
struct Span {
    start: u32,
    first_unmarked: u32,
    end: u32,
}

impl Span {
    fn unmarked(start: u32, end: u32) -> Self {
        Self {
            start,
            first_unmarked: start,
            end,
        }
    }

    fn len(self) -> u32 {
        self.end - self.start
    }
}

/// A partition that can be refined in time linear in the marked states.
struct Blocks {
    /// The states, with those of each block side by side.
    states: Vec<StateId>,
    /// The place of each state among `states`.
    places: Vec<u32>,
    block_of: Vec<u32>,
    spans: Vec<Span>,
    /// The blocks that have a marked state.
    touched: Vec<u32>,
    /// The blocks that are yet to be splitters.
    waiting: Vec<u32>,
}

impl Blocks {
    fn new(block_of: Vec<u32>, waiting: Range<u32>) -> Self {
        let pairs = block_of.iter().copied().zip(StateId::all());
        let members = Lists::group(waiting.end as usize, pairs);
        let mut places = vec![0; block_of.len()];
        for (&state, place) in members.items().iter().zip(0..) {
            places[state] = place;
        }
        let ranges = members.ids().map(|block| members.range(block));
        let spans = ranges.map(|range| Span::unmarked(range.start as u32, range.end as u32));
        Self {
            spans: spans.collect(),
            states: members.into_items(),
            places,
            block_of,
            touched: Vec::new(),
            waiting: waiting.collect(),
        }
    }

    fn members(&self, block: u32) -> &[StateId] {
        let span = self.spans[block as usize];
        &self.states[span.start as usize..span.end as usize]
    }

    /// Whether the block of `state` has another member, as the dead block always has.
    #[inline]
    fn may_split(&self, state: StateId) -> bool {
        let block = self.block_of[state];
        block == DEAD || self.spans[block as usize].len() > 1
    }

    /// Swaps `state` into the marked part of its block.
    #[inline]
    fn mark(&mut self, state: StateId) {
        if !self.may_split(state) {
            return;
        }
        let block = self.block_of[state];
        let span = &mut self.spans[block as usize];
        if span.first_unmarked == span.start {
            self.touched.push(block);
        }
        let place = self.places[state];
        debug_assert!(
            place >= span.first_unmarked,
            "a state has one edge on each class"
        );
        let displaced = self.states[span.first_unmarked as usize];
        self.states
            .swap(place as usize, span.first_unmarked as usize);
        self.places[displaced] = place;
        self.places[state] = span.first_unmarked;
        span.first_unmarked += 1;
    }

    /// Parts the marked states of each block from the others, and clears the marks.
    fn split_marked(&mut self) {
        for block in self.touched.drain(..) {
            let span = self.spans[block as usize];
            let mut leaving = Span::unmarked(span.start, span.first_unmarked);
            let mut staying = Span::unmarked(span.first_unmarked, span.end);
            if block != DEAD && leaving.len() > staying.len() {
                std::mem::swap(&mut leaving, &mut staying);
            }
            self.spans[block as usize] = staying;
            if leaving.len() > 0 {
                let new_block = self.spans.len() as u32;
                for &state in &self.states[leaving.start as usize..leaving.end as usize] {
                    self.block_of[state] = new_block;
                }
                self.spans.push(leaving);
                self.waiting.push(new_block);
            }
        }
    }
}
