//! The syntax of formulas, read by Dijkstra's shunting yard, and their decision diagrams.

use biodivine_lib_bdd::{Bdd, BddPartialValuation, BddVariable, BddVariableSet, op_function};
use series::{Limit, Limits, Meter};

use crate::Error;
use crate::error::Result;
use crate::text::{Fields, end_of};

pub(crate) const OPERATORS: [char; 5] = ['(', ')', '&', '|', '!'];
const MAX_NESTING: usize = 10_000;

/// The memory of a node while a diagram is built, with its entries in two hash tables.
const BYTES_PER_NEW_NODE: usize = 96;
/// An operation on diagrams cannot be interrupted, so it is first tried with this many nodes, which
/// take some milliseconds. Each further try gets twice as many, and the clock is read in between.
const NODES_AT_FIRST: usize = 1 << 16;

/// A formula in postfix order, so that neither reading nor evaluating it recurses.
pub(crate) struct Formula(pub(super) Vec<Step>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    Constant(bool),
    Variable(u32),
    Not,
    And,
    Or,
}

/// The first token of `text`, and what follows it. The token is empty at the end.
fn next_token(text: &str) -> Result<(&str, &str)> {
    let text = text.trim_start();
    if text.starts_with('"') {
        return Fields::split_quoted(text);
    }
    let end = text.find(|c: char| c.is_whitespace() || OPERATORS.contains(&c));
    Ok(text.split_at(end.map_or(text.len(), |end| end.max(1))))
}

impl Formula {
    /// Reads `text`. `variable` gives the code of each name.
    ///
    /// Older files write the constants without a backslash. So a bare `true` or `false` is a
    /// constant, unless `is_name` says that the file has such a name.
    pub(crate) fn parse<'a>(
        text: &'a str,
        is_name: impl Fn(&str) -> bool,
        mut variable: impl FnMut(&'a str) -> u32,
    ) -> Result<Self> {
        let mut steps = Vec::new();
        let mut pending: Vec<&str> = Vec::new();
        let mut rest = text;
        loop {
            // An operand comes next, after any negations and opening parentheses.
            let token;
            (token, rest) = next_token(rest)?;
            match token {
                // A backslash continues a line.
                "\\" => continue,
                "(" | "!" if pending.len() >= MAX_NESTING => {
                    let message = format!("a formula nests at most {MAX_NESTING} deep");
                    return Err(Error::malformed(token, message));
                }
                "(" | "!" => {
                    pending.push(token);
                    continue;
                }
                "" | ")" | "&" | "|" => {
                    return Err(Error::malformed(
                        token,
                        "expected a variable, `\\true`, `!` or `(`",
                    ));
                }
                _ => steps.push(match token.trim_start_matches('\\') {
                    "true" if !is_name(token) => Step::Constant(true),
                    "false" if !is_name(token) => Step::Constant(false),
                    _ => Step::Variable(variable(token)),
                }),
            }
            // Then come any closing parentheses, and an operator or the end.
            loop {
                let token;
                (token, rest) = next_token(rest)?;
                if token == "\\" {
                    continue;
                }
                apply_tighter_operators(token, &mut pending, &mut steps);
                match (token, pending.last()) {
                    ("&" | "|", _) => {
                        pending.push(token);
                        break;
                    }
                    (")", Some(_)) => _ = pending.pop(),
                    (")", None) => return Err(Error::malformed(token, "this `)` closes nothing")),
                    ("", None) => return Ok(Self(steps)),
                    ("", Some(_)) => return Err(Error::malformed(end_of(text), "expected `)`")),
                    _ => return Err(Error::malformed(token, "expected `&`, `|` or `)`")),
                }
            }
        }
    }

    /// The codes of the variables, as often as they occur.
    pub(super) fn variables(&self) -> impl Iterator<Item = u32> {
        self.0.iter().filter_map(|step| match step {
            Step::Variable(code) => Some(*code),
            _ => None,
        })
    }

    /// Whether there is no `&` and no `!`.
    pub(crate) fn is_disjunction(&self) -> bool {
        !self.0.contains(&Step::And) && !self.0.contains(&Step::Not)
    }

    /// Whether the formula is `!x & !y & …`.
    pub(crate) fn is_conjunction_of_negations(&self) -> bool {
        let mut steps = &self.0[..];
        while let [Step::Variable(_), Step::Not, rest @ ..] | [Step::And, rest @ ..] = steps {
            steps = rest;
        }
        steps.is_empty()
    }

    /// The decision diagram. `places` has the variable of `space` for each code.
    pub(super) fn to_bdd(
        &self,
        space: &BddVariableSet,
        places: &[BddVariable],
        limits: &Limits,
    ) -> Result<Bdd> {
        let mut builder = Builder {
            space,
            meter: Meter::new(limits, "reading a bit formula"),
            memory: limits.memory(),
        };
        let mut stack = Vec::new();
        for &step in &self.0 {
            let mut pop = || {
                stack
                    .pop()
                    .expect("the parser gives each operator its operands")
            };
            let operand = match step {
                Step::Constant(true) => Operand::Conjunction(Vec::new()),
                Step::Constant(false) => Operand::Diagram(space.mk_false()),
                Step::Variable(code) => Operand::Conjunction(vec![(places[code as usize], true)]),
                Step::Not => builder.not(pop()),
                Step::And => builder.and(pop(), pop())?,
                Step::Or => builder.or(pop(), pop())?,
            };
            stack.push(operand);
        }
        Ok(builder.diagram(stack.pop().expect("a formula is not empty")))
    }
}

/// Moves the pending operators that bind at least as tightly as `next` to the steps.
fn apply_tighter_operators(next: &str, pending: &mut Vec<&str>, steps: &mut Vec<Step>) {
    while let Some(&top) = pending.last() {
        match top {
            "!" => steps.push(Step::Not),
            "&" => steps.push(Step::And),
            "|" if next != "&" => steps.push(Step::Or),
            _ => return,
        }
        pending.pop();
    }
}

/// Most formulas are sums of conjunctions of literals. The diagram of such a conjunction can be made
/// at once, which is far quicker than an operation for each literal.
enum Operand {
    Conjunction(Vec<(BddVariable, bool)>),
    Diagram(Bdd),
}

struct Builder<'a> {
    space: &'a BddVariableSet,
    meter: Meter,
    memory: usize,
}

impl Builder<'_> {
    fn diagram(&self, operand: Operand) -> Bdd {
        let literals = match operand {
            Operand::Diagram(diagram) => return diagram,
            Operand::Conjunction(literals) => literals,
        };
        let mut clause = BddPartialValuation::empty();
        for (variable, value) in literals {
            if clause.get_value(variable) == Some(!value) {
                return self.space.mk_false();
            }
            clause.set_value(variable, value);
        }
        self.space.mk_conjunctive_clause(&clause)
    }

    fn not(&self, operand: Operand) -> Operand {
        if let Operand::Conjunction(literals) = &operand
            && let [(variable, value)] = literals[..]
        {
            return Operand::Conjunction(vec![(variable, !value)]);
        }
        Operand::Diagram(self.diagram(operand).into_not())
    }

    fn and(&mut self, right: Operand, left: Operand) -> Result<Operand> {
        match (left, right) {
            (Operand::Conjunction(mut literals), Operand::Conjunction(more)) => {
                literals.extend(more);
                Ok(Operand::Conjunction(literals))
            }
            (left, right) => self.apply(left, right, op_function::and),
        }
    }

    fn or(&mut self, right: Operand, left: Operand) -> Result<Operand> {
        self.apply(left, right, op_function::or)
    }

    fn apply(
        &mut self,
        left: Operand,
        right: Operand,
        operation: fn(Option<bool>, Option<bool>) -> Option<bool>,
    ) -> Result<Operand> {
        let left = self.diagram(left);
        let right = self.diagram(right);
        let most_nodes = self.memory / BYTES_PER_NEW_NODE;
        let mut nodes = NODES_AT_FIRST.max(left.size() + right.size());
        loop {
            self.meter.check_now(0, 0)?;
            nodes = nodes.min(most_nodes);
            if let Some(result) = Bdd::binary_op_with_limit(nodes, &left, &right, operation) {
                return Ok(Operand::Diagram(result));
            }
            if nodes == most_nodes {
                return Err(self.meter.stopped(Limit::Memory(self.memory)).into());
            }
            nodes *= 2;
        }
    }
}
