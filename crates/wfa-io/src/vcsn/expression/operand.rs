//! What Vcsn's operators do. Rational ones stay expressions; the others work on automata.

use semiring_core::{Dynamic, Semiring, known};
use series::{Expression, Limits, Wfa};
use wfa_kernel::{Code, Meter};

use super::lex::{Operator, Postfix};
use crate::Automaton;
use crate::carrier::Carrier;
use crate::error::Result;

#[derive(Clone)]
pub(super) enum Operand {
    Rational(Expression<Carrier>),
    Built(Automaton),
}

impl Operand {
    pub(super) fn build(&self, limits: &Limits) -> Result<Automaton> {
        match self {
            Self::Rational(expression) => Ok(expression.to_wfa(limits)?),
            Self::Built(automaton) => Ok(automaton.clone()),
        }
    }

    fn expression(&self) -> Option<Expression<Carrier>> {
        if let Self::Rational(expression) = self {
            Some(expression.clone())
        } else {
            None
        }
    }

    /// Applies `operator` from left to right to operands of which there is at least one.
    pub(super) fn join(operator: Operator, operands: &[Self], limits: &Limits) -> Result<Self> {
        match (
            operator,
            operands
                .iter()
                .map(Self::expression)
                .collect::<Option<Vec<_>>>(),
        ) {
            (Operator::Sum, Some(terms)) => return Ok(Self::Rational(Expression::sum(terms)?)),
            (Operator::Product, Some(factors)) => {
                return Ok(Self::Rational(Expression::product(factors)?));
            }
            (Operator::Not, _) => return operands[0].postfix(Postfix::Complement, limits),
            _ => {}
        }
        let mut meter = Meter::new(limits, "expanding the expression");
        let mut whole = operands[0].build(limits)?;
        for operand in &operands[1..] {
            whole = binary(operator, &whole, &operand.build(limits)?, limits)?.trim();
            meter.check(whole.state_count(), 4 * whole.graph().bytes())?;
        }
        Ok(Self::Built(whole))
    }

    fn times(&self, other: Self, limits: &Limits) -> Result<Self> {
        Self::join(Operator::Product, &[self.clone(), other], limits)
    }

    /// By squaring, since each product copies its automata.
    fn power(&self, exponent: u32, one: &Self, limits: &Limits) -> Result<Self> {
        match exponent {
            0 => Ok(one.clone()),
            _ if exponent % 2 == 1 => self.times(self.power(exponent - 1, one, limits)?, limits),
            _ => self
                .times(self.clone(), limits)?
                .power(exponent / 2, one, limits),
        }
    }

    /// `1 + E + … + E²ᵏ⁺¹ = (1 + E)(1 + E² + … + E²ᵏ)`.
    fn powers_up_to(&self, most: u32, one: &Self, limits: &Limits) -> Result<Self> {
        let or_nothing = |some: Self| Self::join(Operator::Sum, &[one.clone(), some], limits);
        match most {
            0 => Ok(one.clone()),
            _ if most == 1 || most.is_multiple_of(2) => {
                or_nothing(self.times(self.powers_up_to(most - 1, one, limits)?, limits)?)
            }
            _ => {
                let even = self
                    .times(self.clone(), limits)?
                    .powers_up_to(most / 2, one, limits)?;
                or_nothing(self.clone())?.times(even, limits)
            }
        }
    }

    pub(super) fn postfix(&self, postfix: Postfix, limits: &Limits) -> Result<Self> {
        Ok(match (postfix, self) {
            (Postfix::Repeat(0, None), Self::Rational(expression)) => {
                Self::Rational(expression.star()?)
            }
            (Postfix::Repeat(0, None), Self::Built(automaton)) => Self::Built(automaton.star()?),
            (Postfix::Repeat(least, None), _) => {
                let [start, rest] = [
                    Postfix::Repeat(least, Some(least)),
                    Postfix::Repeat(0, None),
                ];
                Self::join(
                    Operator::Product,
                    &[self.postfix(start, limits)?, self.postfix(rest, limits)?],
                    limits,
                )?
            }
            (Postfix::Repeat(least, Some(most)), Self::Rational(expression)) => {
                Self::Rational(expression.repeat(least..=most)?)
            }
            (Postfix::Repeat(least, Some(most)), Self::Built(automaton)) => {
                let one = Self::Rational(Expression::one(
                    automaton.semiring().clone(),
                    automaton.alphabet().clone(),
                ));
                let parts = [
                    self.power(least, &one, limits)?,
                    self.powers_up_to(most - least, &one, limits)?,
                ];
                Self::join(Operator::Product, &parts, limits)?
            }
            (Postfix::Complement, _) => Self::Built(complement(&self.build(limits)?, limits)?),
            (Postfix::Reverse, _) => {
                Self::Built(plain(&commutative(&self.build(limits)?)?.reverse())?)
            }
        })
    }
}

type Commuting = Wfa<Dynamic<known::Commutative>>;

fn commutative(automaton: &Automaton) -> Result<Commuting> {
    let named = automaton.semiring().named_for("this operator")?;
    Ok(automaton.with_semiring(named.commutative()?)?)
}

fn plain(automaton: &Commuting) -> Result<Automaton> {
    Ok(automaton.with_semiring(automaton.semiring().plain().into())?)
}

fn binary(operator: Operator, a: &Automaton, b: &Automaton, limits: &Limits) -> Result<Automaton> {
    let commuting = |operation: fn(
        &Commuting,
        &Commuting,
        &Limits,
    ) -> std::result::Result<Commuting, series::Error>| {
        plain(&operation(&commutative(a)?, &commutative(b)?, limits)?)
    };
    match operator {
        Operator::Sum => Ok(a.sum(b)?),
        Operator::Product | Operator::Not => Ok(a.product(b)?),
        Operator::Prefer => Ok(a.sum(&binary(Operator::Difference, b, a, limits)?)?),
        Operator::Difference => binary(Operator::Conjunction, a, &complement(b, limits)?, limits),
        Operator::Conjunction => commuting(Wfa::hadamard),
        Operator::Shuffle => commuting(Wfa::shuffle),
        Operator::Infiltration => commuting(Wfa::infiltration),
        Operator::RightQuotient => commuting(|a, b, limits| a.right_quotient(b, limits)),
        Operator::LeftQuotient => commuting(|a, b, limits| b.left_quotient(a, limits)),
    }
}

/// One on the words that weigh zero, and zero on the others.
fn complement(automaton: &Automaton, limits: &Limits) -> Result<Automaton> {
    let s = automaton.semiring();
    let named = s.named_for("a complement")?;
    let automaton = automaton.with_semiring(named.clone())?;
    // Where weights cannot cancel they do not matter, and without them determinization always ends.
    let language = named
        .homomorphism("support")
        .map_or_else(|_| Ok(automaton.clone()), |h| automaton.map(&h))?;
    let table = language.determinize(limits)?.complete_within(limits)?;
    let rejects = table.outputs().codes().iter().map(|&code| {
        if code == Code::ZERO {
            s.one()
        } else {
            s.zero()
        }
    });
    Ok(table
        .map_weights(s.clone(), |_| s.one())
        .with_finals(rejects))
}
