//! Dijkstra's shunting yard, so that no input can exhaust the stack.

use series::{Expression, Limits};
use wfa_kernel::Meter;

use super::SEMIRING_MARK;
use super::lex::{Operator, Token, tokens};
use super::operand::Operand;
use crate::assembly::Weights;
use crate::carrier::Carrier;
use crate::error::Result;
use crate::names::Names;
use crate::text::end_of;
use crate::vcsn::context;
use crate::vcsn::letters::Class;
use crate::{Contents, Error, Format, ReadOptions};

const MAX_NESTING: usize = 10_000;
const OPERAND: &str = "expected a letter, `\\e` or `(`; `+` is a sum, and \"one or more\" is `{+}`";

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Contents> {
    let (tokens, mut texts) = (tokens(text)?, Names::default());
    tokens.iter().for_each(|(token, _)| {
        if let Token::Weight(text) = token {
            texts.plain(text);
        }
    });
    let named = text
        .trim_start()
        .strip_prefix(SEMIRING_MARK)
        .and_then(|rest| rest.split(')').next());
    let own = named
        .map(|name| context::semiring(name, options.semiring.as_ref()))
        .transpose()?;
    let mut weights = Weights::infer(own.as_ref().or(options.semiring.as_ref()), texts.iter())?;
    weights.note_if_ignored(options.semiring.as_ref());
    let classes = tokens.iter().filter_map(|(token, _)| {
        if let Token::Letters(class) = token {
            Some(class)
        } else {
            None
        }
    });
    let mut alphabet = Class::alphabet(classes);
    // An expression's own wildcard stands for the given letters, and would lose them if they were
    // listed.
    if let Some(given) = &options.alphabet
        && alphabet.wildcard().is_none()
    {
        alphabet = given.union(&alphabet)?;
    }

    let one = Expression::one(weights.semiring.clone(), alphabet);
    let mut yard = Yard {
        limits: options.limits.started(),
        operands: Vec::new(),
        pending: Vec::new(),
        open: 0,
    };
    let (mut meter, mut wants_operand, mut letters) =
        (Meter::new(&yard.limits, "reading the expression"), true, 0);
    for (at, (token, place)) in tokens.iter().enumerate() {
        meter.check(0, letters * size_of::<u32>())?;
        let atom = match token {
            Token::Letters(class) => {
                let members = class.letters(one.alphabet())?;
                letters += members.len();
                Some(one.letters(members)?)
            }
            Token::Zero => Some(one.letters([])?),
            Token::One => Some(one.clone()),
            Token::Weight(text) => Some(one.scaled(weights.value(texts.plain(text)))?),
            _ => None,
        };
        // In `a<2>*`, the weight belongs to what stands before it.
        let trails = matches!(
            (token, tokens.get(at + 1)),
            (Token::Weight(_), Some((Token::Postfix(_), _)))
        );
        wants_operand = yard
            .take(token, atom, wants_operand, trails)
            .map_err(|error| error.at(place))?;
    }
    let end = end_of(text.trim_end());
    if wants_operand || yard.open > 0 {
        return Err(Error::malformed(
            end,
            if wants_operand {
                OPERAND
            } else {
                "expected `)`"
            },
        ));
    }
    yard.reduce(|_| true).map_err(|error| error.at(end))?;
    Ok(weights.document(Format::Expr, yard.operands[0].build(&yard.limits)?))
}

struct Yard {
    limits: Limits,
    operands: Vec<Operand>,
    /// Operators with the number of operands that each has, and `None` for an open parenthesis.
    pending: Vec<Option<(Operator, usize)>>,
    open: usize,
}

impl Yard {
    /// Takes one token, and says whether an operand must follow.
    fn take(
        &mut self,
        token: &Token<'_>,
        atom: Option<Expression<Carrier>>,
        wants_operand: bool,
        trails: bool,
    ) -> Result<bool> {
        let starts =
            atom.is_some() || matches!(token, Token::Open | Token::Operator(Operator::Not));
        match (starts, wants_operand) {
            (false, true) => return Err(Error::malformed("", OPERAND)),
            (true, false) if trails => self.pending.push(Some((Operator::Product, 2))),
            (true, false) => self.infix(Operator::Product)?,
            _ => {}
        }
        self.operands.extend(atom.map(Operand::Rational));
        match *token {
            Token::Weight(_) if trails && !wants_operand => self.reduce_top()?,
            Token::Open if self.open == MAX_NESTING => {
                return Err(Error::malformed(
                    "",
                    format!("parentheses nest at most {MAX_NESTING} deep"),
                ));
            }
            Token::Open => {
                self.open += 1;
                self.pending.push(None);
            }
            Token::Close => {
                self.open = self
                    .open
                    .checked_sub(1)
                    .ok_or_else(|| Error::malformed("", "this `)` closes nothing"))?;
                self.reduce(|_| true)?;
                self.pending.pop();
            }
            Token::Operator(Operator::Not) => self.pending.push(Some((Operator::Not, 1))),
            Token::Operator(operator) => self.infix(operator)?,
            Token::Postfix(postfix) => {
                let repeated = self
                    .operands
                    .pop()
                    .map(|operand| operand.postfix(postfix, &self.limits));
                self.operands.extend(repeated.transpose()?);
            }
            _ => {}
        }
        Ok(matches!(token, Token::Open | Token::Operator(_)))
    }

    /// A run of one operator is joined at once, so that a long sum takes linear time.
    fn infix(&mut self, operator: Operator) -> Result<()> {
        self.reduce(|top| top != operator && strength(top) >= strength(operator))?;
        match self.pending.last_mut() {
            Some(Some((top, count))) if *top == operator && operator != Operator::LeftQuotient => {
                *count += 1
            }
            _ => self.pending.push(Some((operator, 2))),
        }
        Ok(())
    }

    fn reduce(&mut self, binds: impl Fn(Operator) -> bool) -> Result<()> {
        while self
            .pending
            .last()
            .is_some_and(|top| top.is_some_and(|(operator, _)| binds(operator)))
        {
            self.reduce_top()?;
        }
        Ok(())
    }

    fn reduce_top(&mut self) -> Result<()> {
        if let Some(Some((operator, count))) = self.pending.pop() {
            let operands = self.operands.split_off(self.operands.len() - count);
            self.operands
                .push(Operand::join(operator, &operands, &self.limits)?);
        }
        Ok(())
    }
}

/// Operators are declared from the loosest to the tightest, and three bind alike.
fn strength(operator: Operator) -> u8 {
    match operator {
        Operator::Shuffle | Operator::Infiltration => Operator::Conjunction as u8,
        other => other as u8,
    }
}
