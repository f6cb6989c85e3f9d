//! Dijkstra's shunting yard, so that no input can exhaust the stack.

use hashbrown::HashMap;
use series::{Expression, Limits};
use wfa_kernel::Meter;

use super::lex::{Lexer, Operator, Token};
use super::operand::Operand;
use super::regex_signs;
use super::survey::Survey;
use crate::carrier::Carrier;
use crate::error::Result;
use crate::text::end_of;
use crate::{Contents, Error, Format, ReadOptions};

const MAX_NESTING: usize = 10_000;
const OPERAND: &str = "expected a letter, `\\e` or `(`; `+` is a sum, and \"one or more\" is `{+}`";

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Contents> {
    let limits = options.limits.started();
    let mut meter = Meter::new(&limits, "reading the expression");
    let hinted = |error| regex_signs::hinted(error, text);
    let mut survey = Survey::of(text, options, &mut meter).map_err(hinted)?;
    let whole = parse(text, &mut survey, &limits, &mut meter).map_err(hinted)?;
    let automaton = whole.build(&limits)?;

    let mut weights = survey.weights;
    let has_alphabet = options.alphabet.is_some();
    weights.notes.extend(regex_signs::note(text, has_alphabet));
    Ok(weights.document(Format::Expr, automaton))
}

fn parse<'a>(
    text: &'a str,
    survey: &mut Survey<'a>,
    limits: &Limits,
    meter: &mut Meter,
) -> Result<Operand> {
    let one = Expression::one(survey.weights.semiring.clone(), survey.alphabet.clone());
    let mut yard = Yard {
        limits: limits.clone(),
        operands: Vec::new(),
        pending: Vec::new(),
        open: 0,
    };
    // All occurrences of a class share one node.
    let mut classes: HashMap<&str, Expression<Carrier>> = HashMap::new();
    let mut bytes = survey.bytes;
    let mut wants_operand = true;
    let mut lexer = Lexer::new(text);
    while let Some((token, spelling)) = lexer.next_token()? {
        meter.check(0, bytes)?;
        let atom = match &token {
            Token::Context(_) => continue,
            Token::Letters(class) => {
                if !classes.contains_key(spelling) {
                    let members = class.letters(one.alphabet())?;
                    bytes += size_of_val(&members[..]);
                    classes.insert(spelling, one.letters(members)?);
                }
                classes.get(spelling).cloned()
            }
            Token::Zero => Some(one.letters([])?),
            Token::One => Some(one.clone()),
            Token::Weight(text) => {
                let code = survey.weight_texts.plain(text);
                Some(one.scaled(survey.weights.value(code))?)
            }
            // Closing a group may copy all its operands, which is too slow a step to go unchecked.
            Token::Close => {
                meter.check_now(0, bytes)?;
                None
            }
            _ => None,
        };
        // In `a<2>*`, the weight belongs to what stands before it.
        let mut ahead = lexer;
        let trails = matches!(token, Token::Weight(_))
            && matches!(ahead.next_token()?, Some((Token::Postfix(_), _)));
        wants_operand = yard
            .take(&token, atom, wants_operand, trails)
            .map_err(|error| error.at(spelling))?;
    }
    let end = end_of(text.trim_end());
    if text.trim().is_empty() {
        let message = "the expression is empty; the empty word is `\\e`, and zero is `\\z`";
        return Err(Error::malformed(end, message));
    }
    if wants_operand {
        return Err(Error::malformed(end, OPERAND));
    }
    if yard.open > 0 {
        return Err(Error::malformed(end, "expected `)`"));
    }
    yard.reduce(|_| true).map_err(|error| error.at(end))?;
    Ok(yard.operands.swap_remove(0))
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
