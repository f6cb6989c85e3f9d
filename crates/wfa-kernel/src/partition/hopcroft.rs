//! Hopcroft's refinement (1971), in the form for tables with missing edges by Valmari and Lehtinen
//! (2008). It takes `O(m log n)` time.
//!
//! Each block in turn is the *splitter*: on each class, the states that lead into it are parted
//! from the other states of their blocks. When a block splits, the larger part keeps its number and
//! the smaller gets a new one, and so a turn of its own. If the old block has had its turn, then
//! splitting by it and by one part implies splitting by the other. So a state is in at most `log n`
//! splitters.

use crate::{ClassId, Code, Graph, Lists, Meter, NONE, Palette, StateId, Stopped};

/// The blocks of the coarsest stable partition that keeps apart what `guess` and `outputs` do.
/// Dead states get [`NONE`].
pub(super) fn refine(
    graph: &Graph,
    outputs: &[Code],
    guess: &[u32],
    meter: &mut Meter,
) -> Result<Vec<u32>, Stopped> {
    let entering = graph.reversed();
    let is_live = entering.reachable(graph.ids().filter(|&state| outputs[state] != Code::ZERO));
    let mut keys = Palette::default();
    let mut block_of = vec![NONE; graph.len()];
    for state in graph.ids().filter(|&state| is_live[state]) {
        block_of[state] = keys.intern((guess[state], outputs[state]));
    }
    let mut blocks = Blocks::new(block_of, keys.values().len());

    // For each class, the states from which it leads into the splitter.
    let mut sources: Vec<Vec<StateId>> = vec![Vec::new(); graph.class_count()];
    let mut used_classes: Vec<ClassId> = Vec::new();
    let mut splitter = 0;
    while splitter < blocks.spans.len() {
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
        splitter += 1;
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
    /// The live states, with those of each block side by side.
    states: Vec<StateId>,
    /// The place of each state among `states`.
    places: Vec<u32>,
    block_of: Vec<u32>,
    spans: Vec<Span>,
    /// The blocks that have a marked state.
    touched: Vec<u32>,
}

impl Blocks {
    fn new(block_of: Vec<u32>, count: usize) -> Self {
        let pairs = block_of.iter().copied().zip(StateId::all());
        let members = Lists::group(count, pairs.filter(|&(block, _)| block != NONE));
        let mut places = vec![NONE; block_of.len()];
        for (&state, place) in members.items().iter().zip(0..) {
            places[state] = place;
        }
        let ranges = members.ids().map(|block| members.range(block));
        let spans = ranges.map(|range| Span::unmarked(range.start as u32, range.end as u32));
        Self {
            states: members.items().to_vec(),
            places,
            block_of,
            spans: spans.collect(),
            touched: Vec::new(),
        }
    }

    fn members(&self, block: usize) -> &[StateId] {
        let span = self.spans[block];
        &self.states[span.start as usize..span.end as usize]
    }

    /// Swaps `state` into the marked part of its block.
    fn mark(&mut self, state: StateId) {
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
            let mut smaller = Span::unmarked(span.start, span.first_unmarked);
            let mut larger = Span::unmarked(span.first_unmarked, span.end);
            if smaller.len() > larger.len() {
                std::mem::swap(&mut smaller, &mut larger);
            }
            self.spans[block as usize] = larger;
            if smaller.len() > 0 {
                for &state in &self.states[smaller.start as usize..smaller.end as usize] {
                    self.block_of[state] = self.spans.len() as u32;
                }
                self.spans.push(smaller);
            }
        }
    }
}
