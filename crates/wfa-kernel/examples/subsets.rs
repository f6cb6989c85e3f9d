//! Determinizes and minimizes an automaton with the kernel alone, under a limit on states.

use wfa_kernel::{ClassId, Code, Edge, Graph, Limits, Meter, Partition, StateId, Stopped, Subsets};

/// The number of states in the minimal automaton of the words over {a, b} whose `n`th letter from
/// the end is a.
fn minimal_states(n: usize, limits: &Limits) -> Result<usize, Stopped> {
    let [a, b] = [0, 1].map(ClassId::new);
    let edge = |class, target| Edge {
        class,
        target: StateId::new(target),
    };
    let mut nfa = Graph::default();
    nfa.push_list([edge(a, 0), edge(a, 1), edge(b, 0)]);
    for state in 1..n {
        nfa.push_list([edge(a, state + 1), edge(b, state + 1)]);
    }
    nfa.push_list([]);

    let mut meter = Meter::new(limits, "determinization");
    let subsets = Subsets::new(&nfa, [StateId::new(n)]);
    let (dfa, outputs) = subsets.explore([StateId::START], &mut meter, |mut finals| {
        if finals.next().is_some() {
            Code::ONE
        } else {
            Code::ZERO
        }
    })?;
    let (minimal, _) =
        Partition::new(&dfa, &outputs, &mut meter)?.quotient(&dfa, None, &mut meter)?;
    Ok(minimal.len())
}

fn main() {
    let limits = Limits::default().with_states(10_000);
    for n in [4, 12, 20] {
        match minimal_states(n, &limits) {
            Ok(states) => {
                assert_eq!(states, 1 << n);
                println!("n = {n}: {states} states");
            }
            Err(stopped) => println!("n = {n}: {stopped}"),
        }
    }
}
