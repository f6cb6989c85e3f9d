//! Hopcroft's refinement for tables with missing edges, in `O(m log n)`.

use series::Error;
use series::support::{Graph, Lists, Meter, NONE, Palette};

/// The coarsest stable partition that keeps apart what `guess` and `outputs` do.
pub(super) fn refine(
    graph: &Graph,
    outputs: &[u32],
    guess: &[u32],
    meter: &mut Meter,
) -> Result<Vec<u32>, Error> {
    let entering = graph.reversed();
    let live = entering.reachable(
        (0..)
            .zip(outputs)
            .filter(|(_, code)| **code != 0)
            .map(|(state, _)| state),
    );
    let mut keys = Palette::default();
    let first = |state: usize| {
        if live[state] {
            keys.intern((guess[state], outputs[state]))
        } else {
            NONE
        }
    };
    let block_of = (0..graph.len()).map(first).collect();
    let mut blocks = Blocks::new(block_of, keys.values().len());

    let labels = graph
        .items()
        .iter()
        .map(|edge| edge.class as usize + 1)
        .max()
        .unwrap_or(0);
    let (mut sources, mut used) = (vec![Vec::new(); labels], Vec::new());
    // Each block splits the others once. A split adds its smaller half at the end, so that gets a
    // turn too.
    let mut splitter = 0;
    while let Some(&Span { start, end, .. }) = blocks.spans.get(splitter) {
        meter.tick()?;
        for edge in blocks.states[start as usize..end as usize]
            .iter()
            .flat_map(|&state| &entering[state])
        {
            let list: &mut Vec<u32> = &mut sources[edge.class as usize];
            used.extend(list.is_empty().then_some(edge.class));
            list.push(edge.target);
        }
        for label in used.drain(..) {
            sources[label as usize]
                .drain(..)
                .for_each(|state| blocks.mark(state));
            blocks.split();
        }
        splitter += 1;
    }
    Ok(blocks.block_of)
}

/// A block's place among the states. Its marked states come first, up to `marked`.
#[derive(Clone, Copy)]
struct Span {
    start: u32,
    marked: u32,
    end: u32,
}

struct Blocks {
    states: Vec<u32>,
    places: Vec<u32>,
    block_of: Vec<u32>,
    spans: Vec<Span>,
    touched: Vec<u32>,
}

impl Blocks {
    fn new(block_of: Vec<u32>, count: usize) -> Self {
        let members = Lists::group(
            count,
            block_of
                .iter()
                .copied()
                .zip(0_u32..)
                .filter(|entry| entry.0 != NONE),
        );
        let mut places = vec![NONE; block_of.len()];
        members
            .items()
            .iter()
            .zip(0..)
            .for_each(|(&state, place)| places[state as usize] = place);
        let ranges = (0..count as u32).map(|block| members.range(block));
        let spans = ranges
            .map(|r| Span {
                start: r.start as u32,
                marked: r.start as u32,
                end: r.end as u32,
            })
            .collect();
        Self {
            states: members.items().to_vec(),
            places,
            block_of,
            spans,
            touched: Vec::new(),
        }
    }

    fn mark(&mut self, state: u32) {
        let block = self.block_of[state as usize];
        let span = &mut self.spans[block as usize];
        if span.marked == span.start {
            self.touched.push(block);
        }
        let (place, other) = (
            self.places[state as usize],
            self.states[span.marked as usize],
        );
        self.states.swap(place as usize, span.marked as usize);
        self.places[other as usize] = place;
        self.places[state as usize] = span.marked;
        span.marked += 1;
    }

    /// Parts the marked states of each block from the others.
    fn split(&mut self) {
        for block in self.touched.drain(..) {
            let Span { start, marked, end } = self.spans[block as usize];
            let [front, back] = [(start, marked), (marked, end)].map(|(start, end)| Span {
                start,
                marked: start,
                end,
            });
            let (smaller, larger) = if marked - start <= end - marked {
                (front, back)
            } else {
                (back, front)
            };
            self.spans[block as usize] = larger;
            if smaller.start < smaller.end {
                let moved = &self.states[smaller.start as usize..smaller.end as usize];
                moved
                    .iter()
                    .for_each(|&state| self.block_of[state as usize] = self.spans.len() as u32);
                self.spans.push(smaller);
            }
        }
    }
}
