//! Shrinks an automaton by merging states, and checks each step with a morphism.

use wfa::semiring_core::Tropical;
use wfa::{Limits, StateId, Wfa};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let limits = Limits::default();
    let trie = Wfa::from_words(Tropical, [("cat", 1), ("bat", 1), ("bar", 1), ("car", 1)])?;

    let mut automaton = trie.clone();
    while let Some(&(kept, merged)) = wfa::mergible_pairs(&automaton, &limits)?.first() {
        // The merged state's number is freed, so the later states move down.
        let image = |state: StateId| match state.cmp(&merged) {
            std::cmp::Ordering::Less => state,
            std::cmp::Ordering::Equal => kept,
            std::cmp::Ordering::Greater => (u32::from(state) - 1).into(),
        };
        let map: Vec<StateId> = automaton.states().map(image).collect();
        let smaller = wfa::morphic_image(&automaton, &map)?;
        wfa::check_surjective_morphism(&automaton, &smaller, &map)?;
        println!(
            "{merged} joins {kept}, which leaves {} states",
            smaller.state_count()
        );
        automaton = smaller;
    }
    println!(
        "The series are {}.",
        wfa::compare(&trie, &automaton, &limits)?.relation()
    );

    if let Err(error) = wfa::check_morphism(&trie, &automaton, &vec![0.into(); trie.state_count()])
    {
        println!("Taking every state to q0 is no morphism: {error}.");
    }
    Ok(())
}
