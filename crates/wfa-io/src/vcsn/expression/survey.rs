//! The first pass over an expression, for what no part of it can be built without: its semiring
//! and its alphabet.

use hashbrown::HashSet;
use series::Alphabet;
use wfa_kernel::Meter;

use super::SEMIRING_MARK;
use super::lex::{Lexer, Token};
use crate::assembly::Weights;
use crate::error::Result;
use crate::names::Names;
use crate::vcsn::context::{self, Context};
use crate::vcsn::letters::Class;
use crate::{Error, ReadOptions};

/// About what an occurrence of letters costs at the peak, as an operand, a position and a state.
/// Counting it in this pass stops a text that cannot fit before anything is built.
const POSITION_BYTES: usize = 256;
/// About what any other token costs, as a node.
const TOKEN_BYTES: usize = 64;
/// What a class or a weight costs besides, where it first occurs.
const SPELLING_BYTES: usize = 256;

pub(super) struct Survey<'a> {
    pub(super) weights: Weights,
    /// The code of each weight's text.
    pub(super) weight_texts: Names<'a>,
    pub(super) alphabet: Alphabet,
    /// The memory that the expression is expected to take.
    pub(super) bytes: usize,
}

impl<'a> Survey<'a> {
    pub(super) fn of(text: &'a str, options: &ReadOptions, meter: &mut Meter) -> Result<Self> {
        let mut weight_texts = Names::default();
        let mut spellings = HashSet::new();
        let mut classes = Vec::new();
        let mut context_text = None;
        let mut token_bytes = 0;
        let mut bytes = 0;
        let mut lexer = Lexer::new(text);
        while let Some((token, spelling)) = lexer.next_token()? {
            token_bytes += match token {
                Token::Letters(_) => POSITION_BYTES,
                _ => TOKEN_BYTES,
            };
            match token {
                Token::Weight(weight) => {
                    weight_texts.plain(weight);
                }
                Token::Letters(class) if spellings.insert(spelling) => classes.push(class),
                Token::Context(named) if *context_text.get_or_insert(named) != named => {
                    let message =
                        "an expression that changes its context is not supported; keep one";
                    return Err(Error::unsupported(message).at(spelling));
                }
                _ => {}
            }
            bytes = token_bytes + (classes.len() + weight_texts.len()) * SPELLING_BYTES;
            meter.check(0, bytes)?;
        }

        let given = options.semiring.as_ref();
        let context = context_text
            .map(|text| Context::parse(text.trim(), given))
            .transpose()?;
        let weights = match &context {
            Some(context) => context.weights(&weight_texts, given)?,
            None => weights_without_context(text, &weight_texts, options)?,
        };
        let alphabet = match context.and_then(|context| context.alphabet) {
            Some(listed) => listed,
            None => with_given_letters(Class::alphabet(classes.iter()), options)?,
        };
        Ok(Self {
            weights,
            weight_texts,
            alphabet,
            bytes,
        })
    }
}

/// An expression's own wildcard stands for the given letters, and would lose them if they were
/// listed.
fn with_given_letters(own: Alphabet, options: &ReadOptions) -> Result<Alphabet> {
    match &options.alphabet {
        Some(given) if own.wildcard().is_none() => Ok(given.union(&own)?),
        _ => Ok(own),
    }
}

fn weights_without_context(
    text: &str,
    texts: &Names<'_>,
    options: &ReadOptions,
) -> Result<Weights> {
    let given = options.semiring.as_ref();
    let named = text
        .trim_start()
        .strip_prefix(SEMIRING_MARK)
        .and_then(|rest| rest.split(')').next());
    let own = named
        .map(|name| context::semiring(name, given))
        .transpose()?;
    let mut weights = Weights::infer(own.as_ref().or(given), texts.iter())?;
    weights.note_if_ignored(given);
    Ok(weights)
}
