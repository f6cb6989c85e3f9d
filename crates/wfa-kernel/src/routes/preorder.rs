//! The greatest simulation of an automaton on itself, as the routes use it.
//!
//! If `q` simulates `p`, then the future of `p` is at most that of `q`. So a set with `q` has the
//! same future with `p` and without it. A set is *pruned* of all such states, and *saturated* with
//! all of them.
//!
//! Refinement takes time for each pair that it starts with. So the pairs are first sifted by some
//! hundreds of words: `q` can simulate `p` only if it accepts each of them that `p` accepts.

use itertools::Itertools;

use super::nfa::{Nfa, Sum};
use super::sets::{Dense, members};
use crate::bits::{BitMatrix, BitRow, set_of};
use crate::simulation::{Preimages, Refinement};
use crate::subsets::key_of;
use crate::{Code, Edge, Graph, Lists, Palette, StateId, mix};

/// The words of the sample. More would take longer to sift by than they save.
const SAMPLE_WORDS: usize = 256;
/// Each word of the sample extends the one before it, up to about this length.
const LONGEST_WORD: usize = 24;

/// A simulation in which no two states simulate each other.
#[derive(Debug)]
pub(super) struct Preorder {
    /// The states that each state simulates, other than itself, as a key.
    below: Lists<u64>,
    /// The states that simulate no other.
    least: Dense,
}

impl Preorder {
    /// The relation in which a state simulates only itself.
    pub(super) fn trivial() -> Self {
        Self {
            below: Lists::default(),
            least: Dense::default(),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.below.bytes()
    }

    /// The memory that finding the simulation of this many states takes.
    pub(super) fn bytes_to_find(states: usize) -> usize {
        2 * BitMatrix::bytes_for(states, states)
    }

    /// The automaton with the states that simulate each other made one, and its simulation. It is
    /// `None` if no state simulates another. `tick` is called often, and can end the search.
    pub(super) fn find<E>(
        nfa: &Nfa,
        sum: Sum<'_>,
        mut tick: impl FnMut() -> Result<(), E>,
    ) -> Result<Option<(Nfa, Self)>, E> {
        let entering = nfa.graph.reversed();
        let mut above = sifted_pairs(nfa, &entering, sum, &mut tick)?;
        Refinement::new(&nfa.graph, &entering, &entering).run(&mut above, |_| tick())?;
        if above.rows().all(|row| row.size() == 1) {
            return Ok(None);
        }

        let first_equivalent = |state: usize| {
            let mut simulating = above[state].members();
            simulating
                .find(|&other| above[other].has(state))
                .expect("a state simulates itself")
        };
        let mut leaders: Palette<usize, StateId> = Palette::default();
        let numbers = (0..nfa.len())
            .map(|state| leaders.intern(first_equivalent(state)))
            .collect_vec();
        let leaders = leaders.into_values();

        let mut below = BitMatrix::blank(leaders.len(), leaders.len());
        for (number, &leader) in leaders.iter().enumerate() {
            tick()?;
            for other in above[leader].members().map(|other| numbers[other].index()) {
                if other != number {
                    below[other].put(number);
                }
            }
        }
        let mut keys = Lists::default();
        for row in below.rows() {
            keys.push_list(key_of(row.members().map(StateId::new)));
        }
        let mut least = Dense::new(leaders.len());
        least.add(&key_of(
            keys.iter().positions(<[u64]>::is_empty).map(StateId::new),
        ));
        Ok(Some((
            quotient(nfa, &leaders, &numbers),
            Self { below: keys, least },
        )))
    }

    /// `nfa` with each edge also leading to the states that its target simulates, and likewise for
    /// the initial states. The series is the same, and each subset is saturated. It is `None` if
    /// that takes more than `most_edges`.
    pub(super) fn saturate(&self, nfa: &Nfa, most_edges: usize) -> Option<Nfa> {
        let with_below = |states: &mut dyn Iterator<Item = StateId>| {
            let mut set = Dense::new(nfa.len());
            for state in states {
                set.add(&key_of([state]));
                set.add(&self.below[state.into()]);
            }
            members(&set.to_key()).map(StateId::new).collect_vec()
        };
        let mut graph = Graph::default();
        for edges in nfa.graph.iter() {
            for on_class in edges.chunk_by(|a, b| a.class == b.class) {
                let class = on_class[0].class;
                let targets = with_below(&mut on_class.iter().map(|edge| edge.target));
                graph.push_all(targets.into_iter().map(|target| Edge { class, target }));
                if graph.items().len() > most_edges {
                    return None;
                }
            }
            graph.close();
        }
        let initial = with_below(&mut nfa.initial.iter().copied());
        Some(Nfa::new(graph, initial, nfa.finals.clone()))
    }

    /// Makes `saturated` the set with all that its states simulate, and `pruned` the set without it.
    #[inline]
    pub(super) fn spread(&self, set: &[u64], saturated: &mut Dense, pruned: &mut Vec<u64>) {
        saturated.clear();
        pruned.clear();
        if !self.below.is_empty() {
            for word in set.iter().filter_map(|&word| self.least.lacking(word)) {
                // The relation is transitive, so a state that is simulated adds nothing.
                for state in members(saturated.lacking(word).as_slice()) {
                    saturated.add(&self.below[state as u32]);
                }
            }
        }
        pruned.extend(set.iter().filter_map(|&word| saturated.lacking(word)));
        saturated.add(pruned);
    }
}

/// The automaton on the `leaders`, in which each old state has the new number `numbers[state]`.
fn quotient(nfa: &Nfa, leaders: &[usize], numbers: &[StateId]) -> Nfa {
    let mut graph = Graph::default();
    for &leader in leaders {
        let edges = nfa.graph[StateId::new(leader)].iter();
        let renumbered = edges.map(|&edge| Edge {
            target: numbers[edge.target],
            ..edge
        });
        graph.push_list(renumbered.sorted_unstable().dedup());
    }
    let initial = nfa
        .initial
        .iter()
        .map(|&state| numbers[state])
        .sorted()
        .dedup();
    Nfa::new(
        graph,
        initial.collect(),
        leaders.iter().map(|&leader| nfa.finals[leader]).collect(),
    )
}

/// For each state, those whose final weight and whose words of the sample are at least its own.
fn sifted_pairs<E>(
    nfa: &Nfa,
    entering: &Graph,
    sum: Sum<'_>,
    tick: &mut impl FnMut() -> Result<(), E>,
) -> Result<BitMatrix, E> {
    let accepting = sample_words(nfa, entering);
    let accepted = accepting.transposed();
    let mut above = BitMatrix::new(nfa.len());
    for (words, &own) in accepted.rows().zip(&nfa.finals) {
        tick()?;
        let mut row = accepting.intersection_of(words.members());
        // The sample has the empty word, which settles the final weights zero and one.
        if nfa.is_weighted && own != Code::ZERO {
            for other in row.members().collect_vec() {
                let weight = nfa.finals[other];
                if weight != own && sum(&mut [own, weight].into_iter()) != weight {
                    row.flip(other);
                }
            }
        }
        above.push(&row);
    }
    Ok(above)
}

/// For each of some words, the states that accept it. The words are random walks back from the final
/// states, and the first is the empty word.
fn sample_words(nfa: &Nfa, entering: &Graph) -> BitMatrix {
    let finals = set_of(nfa.len(), nfa.final_states().map(StateId::index));
    let mut preimages = Preimages::new(entering, entering.class_count());
    let mut sample = BitMatrix::new(nfa.len());
    let mut accepting = finals.clone();
    for step in 0..SAMPLE_WORDS {
        sample.push(&accepting);
        preimages.load(&accepting);
        let classes = preimages.classes().collect_vec();
        let random = mix(1, step as u64) as usize;
        if classes.is_empty() || (random / classes.len()).is_multiple_of(LONGEST_WORD) {
            accepting.clone_from(&finals);
        } else {
            accepting.copy_from_slice(preimages.on(classes[random % classes.len()]));
        }
    }
    sample
}
