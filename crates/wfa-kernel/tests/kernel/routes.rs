//! What a route can do within its limits.

use wfa_kernel::routes::{self, Nfa, Route};
use wfa_kernel::{ClassId, Code, Edge, Graph, Limits, StateId};

/// The words with an even letter among their last 22, which take millions of subsets, and few once
/// they are closed under simulation. A long chain on a ninth letter puts that simulation off until
/// the search has taken to several threads.
fn late_simulation() -> Nfa {
    const WINDOW: usize = 22;
    const STATES: usize = 450;
    let mut arcs = vec![(0, 8, WINDOW + 1)];
    for class in 0..8 {
        arcs.push((0, class, 0));
        if class % 2 == 0 {
            arcs.push((0, class, 1));
        }
        arcs.extend((1..WINDOW).map(|state| (state, class, state + 1)));
    }
    arcs.extend((WINDOW + 1..STATES - 1).map(|state| (state, 8, state + 1)));
    arcs.sort_unstable();
    let edges = arcs.into_iter().map(|(source, class, target)| {
        let (class, target) = (ClassId::new(class), StateId::new(target));
        (StateId::new(source), Edge { class, target })
    });
    let mut finals = vec![Code::ZERO; STATES];
    finals[1..=WINDOW].fill(Code::ONE);
    finals[STATES - 1] = Code::ONE;
    Nfa::new(Graph::group(STATES, edges), vec![StateId::START], finals)
}

#[test]
fn the_subsets_need_as_many_states_on_two_threads_as_on_one() {
    let nfa = late_simulation();
    let sum = |terms: &mut dyn Iterator<Item = Code>| terms.next().unwrap_or(Code::ZERO);
    let is_enough = |states: usize, threads: usize| {
        let limits = Limits::default().with_states(states);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
        let run = || routes::determinize(&nfa, &sum, &[Route::Subsets], &limits).is_ok();
        pool.build().unwrap().install(run)
    };
    let limits: Vec<usize> = (0..1 << 15).collect();
    let least = limits.partition_point(|&states| !is_enough(states, 1));
    assert!(is_enough(least, 2) && !is_enough(least - 1, 2), "{least}");
}
