//! Filter rules with priorities, from the rules to M_A and on to the smallest weighted automaton.
//!
//! A connection is a word of events, and its weight is the highest priority among the rules that it
//! matches. Run it with `cargo run -p wfa-reduce --example filter_rules`.

use std::error::Error;
use std::time::Duration;

use wfa_reduce::semiring_core::{Bottleneck, Number, Semiring};
use wfa_reduce::series::{Alphabet, Builder, Limits, Wfa};
use wfa_reduce::{Verdict, canonical, reduce, verify};

/// The events: a failed login, a successful one, and a download.
const EVENTS: [&str; 3] = ["f", "s", "d"];

/// A rule matches a connection that ends in its pattern, where a dot is any event.
const RULES: [(&str, u32); 6] = [
    ("ff", 1),
    ("f.f", 1),
    ("fs.d", 2),
    ("f..d", 1),
    ("ffs.d", 3),
    ("fff..", 2),
];

/// One chain of states for each rule, after a state that skips any events.
fn automaton_of_rules() -> Result<Wfa<Bottleneck>, Box<dyn Error>> {
    let (alphabet, free) = (Alphabet::new(EVENTS), Bottleneck.one());
    let mut builder = Builder::new(Bottleneck, alphabet.clone());
    builder.add_initial(0, free.clone())?;
    for event in alphabet.letters() {
        builder.add_transition(0, event, 0, free.clone())?;
    }
    let mut last = 0;
    for (pattern, priority) in RULES {
        let mut state = 0;
        for symbol in pattern.chars() {
            last += 1;
            for event in alphabet
                .letters()
                .filter(|&event| symbol == '.' || alphabet.name(event).starts_with(symbol))
            {
                builder.add_transition(state, event, last, free.clone())?;
            }
            state = last;
        }
        builder.add_final(state, Number::from(priority))?;
    }
    Ok(builder.build())
}

fn main() -> Result<(), Box<dyn Error>> {
    let limits = Limits::default().with_time(Duration::from_secs(10));
    let rules = automaton_of_rules()?;
    println!("{} rules: {} states", RULES.len(), rules.state_count());

    let minimal = canonical::minimal(&rules, &limits)?;
    println!("M_A: {} states", minimal.state_count());

    let reduction = reduce(&minimal, &limits);
    let smallest = reduction.automaton();
    println!(
        "smallest found: {} states; none has fewer than {}",
        smallest.state_count(),
        reduction.lower_bound()
    );

    match verify(&rules, smallest, Some(&reduction.certificate()), &limits)? {
        Verdict::Verified { lower_bound, .. } => {
            println!("verified: same priorities, and {lower_bound} states needed")
        }
        failure => return Err(format!("{failure:?}").into()),
    }
    for connection in ["sdd", "sff", "fsdd", "ffsdd"] {
        println!("{connection}: priority {}", smallest.eval(connection)?);
    }
    Ok(())
}
