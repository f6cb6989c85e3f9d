//! The variables that satisfy a formula when they alone are true.
//!
//! That is how a formula names a set of states. There can be far more states than a decision diagram
//! has variables, so the formula is evaluated on sets. Each value is a set of variables or its
//! complement, and only the smaller operand is ever copied.

use hashbrown::HashSet;

use super::formula::{Formula, Step};

/// The `listed` variables, or with `is_complement` all the others.
struct Set {
    listed: HashSet<u32>,
    is_complement: bool,
}

impl Set {
    fn has(&self, variable: u32) -> bool {
        self.listed.contains(&variable) != self.is_complement
    }

    fn complement(self) -> Self {
        Self {
            is_complement: !self.is_complement,
            ..self
        }
    }

    fn union(self, other: Self) -> Self {
        let (mut large, mut small) = if self.listed.len() >= other.listed.len() {
            (self, other)
        } else {
            (other, self)
        };
        if small.is_complement {
            // The union lacks only what both lack.
            small.listed.retain(|&variable| !large.has(variable));
            return small;
        }
        for variable in small.listed {
            if large.is_complement {
                large.listed.remove(&variable);
            } else {
                large.listed.insert(variable);
            }
        }
        large
    }
}

impl Formula {
    /// Those of `variables` that satisfy the formula when only they are true.
    pub(crate) fn singletons(&self, variables: impl Iterator<Item = u32>) -> Vec<u32> {
        let mut stack: Vec<Set> = Vec::new();
        for &step in &self.0 {
            let mut pop = || {
                stack
                    .pop()
                    .expect("the parser gives each operator its operands")
            };
            let set = match step {
                Step::Constant(value) => Set {
                    listed: HashSet::new(),
                    is_complement: value,
                },
                Step::Variable(code) => Set {
                    listed: HashSet::from([code]),
                    is_complement: false,
                },
                Step::Not => pop().complement(),
                Step::And => pop().complement().union(pop().complement()).complement(),
                Step::Or => pop().union(pop()),
            };
            stack.push(set);
        }
        let set = stack.pop().expect("a formula is not empty");
        variables.filter(|&variable| set.has(variable)).collect()
    }
}
