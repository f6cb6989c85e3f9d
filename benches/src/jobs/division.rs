//! Quotients, residuals and comparison as library calls, with M_A of the same input for a
//! yardstick.

use itertools::Itertools;
use series::{Dwa, Limits};

use crate::error::Result;
use crate::side::Side;
use crate::table::Table;
use crate::workshop::Workshop;

pub(super) fn beside_minimal(workshop: &Workshop) -> Result<String> {
    let (mut table, limits) = (Table::start(workshop.effort), &Limits::none());
    for words in workshop.words.iter().flat_map(|words| {
        [
            words[..100_000].to_vec(),
            benches::compounds(&words[..100_000]),
        ]
    }) {
        let some = words.iter().step_by(100).cloned().collect_vec();
        let (a, x) = (
            benches::lexicon(&words),
            Dwa::try_from(benches::lexicon(&some))?,
        );
        let operations = [
            (
                "left quotient",
                Side::call("ours", || Ok(a.left_quotient(&x, limits)?.state_count())),
            ),
            (
                "right quotient",
                Side::call("ours", || Ok(a.right_quotient(&x, limits)?.state_count())),
            ),
            (
                "left residual",
                Side::call("ours", || Ok(a.left_residual(&x, limits)?.state_count())),
            ),
            (
                "right residual",
                Side::call("ours", || Ok(a.right_residual(&x, limits)?.state_count())),
            ),
        ];
        for (name, side) in operations {
            let minimal = Side::call("its M_A", || {
                Ok(canonical::minimal_trim(&a, limits)?.state_count())
            });
            table.contrast(
                &format!("{name}, {} words by {}", words.len(), some.len()),
                &[side, minimal],
            )?;
        }
    }
    for states in [100_000, 1_000_000] {
        let a = benches::random_nfa(states, 4, states);
        let renumbered = canonical::minimal(&a, limits)?;
        let compare = Side::call("ours", || {
            Ok(wfa::compare(&a, &renumbered, limits)?.relation())
        });
        let minimal = Side::call("its M_A", || {
            Ok(canonical::minimal_trim(&a, limits)?.state_count())
        });
        let measures = table.contrast(
            &format!("comparison of equal DWAs, {states} states"),
            &[compare, minimal],
        )?;
        if measures[0].answer.as_deref() != Some("equal") {
            return Err("a DWA differs from its M_A".into());
        }
    }
    Ok(format!(
        "Dividing or comparing an automaton: {}.",
        table.speeds()
    ))
}
