//! The examples of Li, Wang and Li, *On Quotients of Formal Power Series*.

use canonical::semiring_core::{Bottleneck, Homomorphism, Number, Tropical};
use canonical::series::{Error, Limits, Wfa};
use canonical::{WeightedStates, all_quotients, minimal, universal};

fn main() -> Result<(), Error> {
    let limits = &Limits::default();

    println!("Example 1: 2 if the word contains ab, else 1.");
    let table = [
        (0, "a", 1),
        (0, "b", 0),
        (1, "a", 1),
        (1, "b", 2),
        (2, "a", 2),
        (2, "b", 2),
    ];
    let transitions =
        table.map(|(source, letter, target)| (source, letter, target, Number::INFINITY));
    let finals = [(0, 1.into()), (1, 1.into()), (2, 2.into())];
    let one = Wfa::from_transitions(Bottleneck, [(0, Number::INFINITY)], transitions, finals)?;
    let dwa = minimal(&one, limits)?;
    println!(
        "  M_A has {} states, and B_A has {}.",
        dwa.state_count(),
        all_quotients(&one, limits)?.state_count()
    );
    for factorization in universal(&one, limits)?.iter() {
        println!("  U_A has the state {:?}.", factorization.weighted_state());
    }

    println!("Example 2: k letters cost k − 1.");
    let two = Wfa::from_transitions(
        Tropical,
        [(0, 0)],
        [(0, "a", 1, 0), (1, "a", 1, 1)],
        [(0, 0), (1, 0)],
    )?;
    if let Err(error) = universal(&two, limits) {
        println!("  Here {error}.");
    }
    for cap in [1, 2, 4] {
        let capped = two.map(&Homomorphism::cap(cap))?;
        println!(
            "  With costs capped at {cap}, U_A has {} states.",
            universal(&capped, limits)?.state_count()
        );
    }

    println!("Example 3: Example 1 by way of all weighted states.");
    let states = WeightedStates::new(&dwa, limits)?;
    println!(
        "  {} of them fall into {} classes.",
        states.state_count(),
        states.equivalence(limits)?.largest().len()
    );
    Ok(())
}
