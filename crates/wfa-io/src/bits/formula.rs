use crate::Error;
use crate::error::Result;
use crate::text::{Fields, end_of};

pub(crate) const OPERATORS: [char; 5] = ['(', ')', '&', '|', '!'];
const MAX_NESTING: usize = 10_000;

/// The truth values under 1,024 assignments at once.
pub(super) type Block = [u64; 16];
pub(super) const BLOCK_BITS: usize = 1024;

/// A formula in postfix order, so that neither reading nor evaluating it recurses.
pub(crate) struct Formula(Vec<Step>);

#[derive(Clone, Copy)]
enum Step {
    Constant(bool),
    Variable(u32),
    Not,
    And,
    Or,
}

impl Formula {
    /// `variable` gives the code of each name.
    pub(crate) fn parse<'a>(
        text: &'a str,
        mut variable: impl FnMut(&'a str) -> u32,
    ) -> Result<Self> {
        let (mut steps, mut pending) = (Vec::new(), Vec::<&str>::new());
        let (mut rest, mut wants_operand) = (text, true);
        loop {
            rest = rest.trim_start();
            let length = match rest.find(|c: char| c.is_whitespace() || OPERATORS.contains(&c)) {
                _ if rest.starts_with('"') => Fields::split_quoted(rest)?.0.len(),
                end => end.map_or(rest.len(), |end| end.max(1)),
            };
            let token;
            (token, rest) = rest.split_at(length);
            match (token, wants_operand) {
                ("\\", _) => {}
                ("(" | "!", true) if pending.len() >= MAX_NESTING => {
                    return Err(Error::malformed(
                        token,
                        format!("a formula nests at most {MAX_NESTING} deep"),
                    ));
                }
                ("(" | "!", true) => pending.push(token),
                ("" | ")" | "&" | "|", true) => {
                    return Err(Error::malformed(
                        token,
                        "expected a variable, `\\true`, `!` or `(`",
                    ));
                }
                (_, true) => {
                    steps.push(match token.trim_start_matches('\\') {
                        "true" => Step::Constant(true),
                        "false" => Step::Constant(false),
                        _ => Step::Variable(variable(token)),
                    });
                    wants_operand = false;
                }
                ("" | ")" | "&" | "|", false) => {
                    let binds = |top: &mut &str| *top != "(" && (token, *top) != ("&", "|");
                    while let Some(top) = pending.pop_if(binds) {
                        steps.push(match top {
                            "!" => Step::Not,
                            "&" => Step::And,
                            _ => Step::Or,
                        });
                    }
                    match (token, pending.last()) {
                        ("", None) => return Ok(Self(steps)),
                        ("", Some(_)) => {
                            return Err(Error::malformed(end_of(text), "expected `)`"));
                        }
                        (")", None) => {
                            return Err(Error::malformed(token, "this `)` closes nothing"));
                        }
                        (")", Some(_)) => drop(pending.pop()),
                        _ => {
                            pending.push(token);
                            wants_operand = true;
                        }
                    }
                }
                (_, false) => return Err(Error::malformed(token, "expected `&`, `|` or `)`")),
            }
        }
    }

    /// Calls `found` with each of `count` assignments that satisfies the formula, in order.
    /// `values` gives a variable's values in a block of assignments.
    pub(super) fn for_each_model(
        &self,
        count: usize,
        values: impl Fn(u32, usize) -> Block,
        mut found: impl FnMut(usize),
    ) {
        let mut stack: Vec<Block> = Vec::new();
        for block in 0..count.div_ceil(BLOCK_BITS) {
            for &step in &self.0 {
                match (step, &mut stack[..]) {
                    (Step::Constant(value), _) => stack.push([if value { !0 } else { 0 }; _]),
                    (Step::Variable(code), _) => stack.push(values(code, block)),
                    (Step::Not, [.., a]) => a.iter_mut().for_each(|a| *a = !*a),
                    (Step::And, [.., a, b]) => a.iter_mut().zip(b).for_each(|(a, b)| *a &= *b),
                    (Step::Or, [.., a, b]) => a.iter_mut().zip(b).for_each(|(a, b)| *a |= *b),
                    _ => unreachable!("the parser gives each operator its operands"),
                }
                stack.truncate(stack.len() - usize::from(matches!(step, Step::And | Step::Or)));
            }
            for (at, mut word) in stack.drain(..).flatten().enumerate() {
                while word != 0 {
                    let model = block * BLOCK_BITS + at * 64 + word.trailing_zeros() as usize;
                    if model < count {
                        found(model);
                    }
                    word &= word - 1;
                }
            }
        }
    }

    /// The `variables`, which are sorted, that satisfy the formula when only they are true.
    pub(crate) fn singletons(&self, variables: &[u32]) -> Vec<u32> {
        let values = |code: u32, block: usize| {
            let mut bits = Block::default();
            if let Some(at) = variables
                .binary_search(&code)
                .ok()
                .filter(|at| at / BLOCK_BITS == block)
            {
                bits[at % BLOCK_BITS / 64] = 1 << (at % 64);
            }
            bits
        };
        let mut found = Vec::new();
        self.for_each_model(variables.len(), values, |at| found.push(variables[at]));
        found
    }
}
