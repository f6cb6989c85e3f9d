//! Splits the assignments to some variables into *minterms*: the classes that no formula tells apart.
//!
//! A decision diagram is an automaton that reads the variables in order, and this is the subset
//! construction on all the diagrams together. A subset has a node for each formula that can still be
//! true. Once no variable remains, those are the formulas that hold, and they name the class.

use biodivine_lib_bdd::{Bdd, BddPointer};
use hashbrown::HashSet;
use series::storage::{Classes, Decision};
use series::{Alphabet, Limits, Meter};
use wfa_kernel::Lists;

use crate::assembly::Labels;
use crate::error::Result;

/// The memory of a subset besides its members: its entries in hash tables, and its node.
const BYTES_PER_SUBSET: usize = 256;

/// The number of a formula, and a node of its diagram other than false.
type Member = (u32, BddPointer);

/// The minterms, and those of each formula. `variable_of` gives the alphabet's number for each
/// variable of the diagrams, and keeps their order.
pub(super) fn split(
    alphabet: Alphabet,
    formulas: &[Bdd],
    variable_of: impl Fn(usize) -> usize,
    limits: &Limits,
) -> Result<Labels> {
    let mut meter = Meter::new(limits, "splitting the letters by the bit formulas");
    meter.check_now(0, least_bytes(formulas))?;

    let roots = (0..).zip(formulas.iter().map(Bdd::root_pointer));
    let start: Vec<Member> = roots.filter(|(_, root)| !root.is_zero()).collect();
    let mut bytes = 0;
    let (classes, holding) = Classes::by_decisions(alphabet, start, |subset| {
        bytes += BYTES_PER_SUBSET + size_of_val(&subset[..]);
        meter.check(0, bytes)?;
        let undecided = subset.iter().filter(|(_, node)| !node.is_terminal());
        let tested = undecided.map(|&(formula, node)| formulas[formula as usize].var_of(node));
        let Some(variable) = tested.min() else {
            return Ok(Decision::Leaf(subset.clone()));
        };
        let follow = |link_of: fn(&Bdd, BddPointer) -> BddPointer| {
            let next = subset.iter().map(|&(formula, node)| {
                let diagram = &formulas[formula as usize];
                let is_tested = !node.is_terminal() && diagram.var_of(node) == variable;
                (
                    formula,
                    if is_tested {
                        link_of(diagram, node)
                    } else {
                        node
                    },
                )
            });
            next.filter(|(_, node)| !node.is_zero()).collect()
        };
        Ok(Decision::Test {
            variable: variable_of(variable.to_index()),
            low: follow(Bdd::low_link_of),
            high: follow(Bdd::high_link_of),
        })
    })?;

    let inclusions = (0..)
        .zip(&holding)
        .flat_map(|(class, members)| members.iter().map(move |&(formula, _)| (formula, class)));
    let members = Lists::group(formulas.len(), inclusions);
    Ok(Labels { classes, members })
}

/// A lower bound on the memory of the split, so that a hopeless one is refused at once.
///
/// Formulas that are not constant and share no variable can hold in every combination. So `k` of
/// them make at least `2ᵏ` classes, and the search meets twice as many subsets.
fn least_bytes(formulas: &[Bdd]) -> usize {
    let mut taken = HashSet::new();
    let mut bytes = 2 * BYTES_PER_SUBSET;
    for formula in formulas {
        let variables = formula.support_set();
        if !variables.is_empty() && !variables.iter().any(|variable| taken.contains(variable)) {
            taken.extend(variables);
            bytes = bytes.saturating_mul(2);
        }
    }
    bytes
}
