//! Moving automata between the caller's semiring and the [`Carrier`].
//!
//! A built-in semiring crosses as its [`Dynamic`] form, and so has the same files under either
//! type. Any other crosses as [codes](crate::coded).

use std::any::Any;
use std::sync::Arc;

use semiring_core::{
    Boolean, Bottleneck, Capped, Complex, Dynamic, Godel, Integer, LargePowerset, Lukasiewicz,
    MinPlus, MinSum, Natural, NaturalInf, Notation, Powerset, Rational, Table, Tropical, Viterbi,
    known,
};
use series::Wfa;

use crate::carrier::Carrier;
use crate::coded::Coded;
use crate::error::{Result, shown};
use crate::widen::embedded;
use crate::{Automaton, Error};

pub(crate) struct Bridge<S: Notation> {
    semiring: S,
    route: Route<S>,
}

enum Route<S: Notation> {
    Named(Dynamic),
    Own(Arc<Coded<S>>),
}

impl<S: Notation + 'static> Bridge<S> {
    pub(crate) fn new(semiring: S) -> Self {
        let route = match built_in(&semiring) {
            Some(named) => Route::Named(named),
            None => Route::Own(Arc::new(Coded::new(semiring.clone()))),
        };
        Self { semiring, route }
    }

    pub(crate) fn carrier(&self) -> Carrier {
        match &self.route {
            Route::Named(named) => Carrier::Named(named.clone()),
            Route::Own(coded) => Carrier::Own(coded.clone()),
        }
    }

    /// The automaton as a writer takes it.
    pub(crate) fn send(&self, automaton: &Wfa<S>) -> Result<Automaton> {
        if let Some(dynamic) = (automaton as &dyn Any).downcast_ref::<Wfa<Dynamic>>() {
            return Ok(dynamic.with_semiring(dynamic.semiring().clone().into())?);
        }
        match &self.route {
            Route::Named(_) => respelled(automaton, self.carrier()),
            Route::Own(coded) => {
                Ok(automaton.map_weights(self.carrier(), |weight| coded.encode(weight)))
            }
        }
    }

    /// What a reader built, having been given the [`carrier`](Self::carrier).
    pub(crate) fn receive(&self, automaton: &Automaton) -> Result<Wfa<S>> {
        match &self.route {
            Route::Named(named) => {
                // A file that names a built-in semiring is read over that one.
                let widened = embedded(&over_dynamic(automaton)?, named)?;
                respelled(&widened, self.semiring.clone())
            }
            Route::Own(coded) => {
                debug_assert_eq!(*automaton.semiring(), self.carrier());
                Ok(automaton.map_weights(self.semiring.clone(), |code| coded.decode(code)))
            }
        }
    }

    /// Refuses a notation of the caller's with which a file would not read back as `automaton`.
    pub(crate) fn check_notation(&self, automaton: &Wfa<S>) -> Result<()> {
        if matches!(self.route, Route::Named(_)) {
            return Ok(());
        }
        let name = self.semiring.name();
        check_spelling(&name)?;
        for weight in automaton.used_weights() {
            let text = self.semiring.format(weight);
            check_spelling(&text)?;
            if self.semiring.parse(&text).ok().as_ref() != Some(weight) {
                return Err(Error::unsupported(format!(
                    "`{name}` writes a weight as {}, and does not read that back as the same weight; make `parse` \
                     undo `format`",
                    shown(&text)
                )));
            }
        }
        Ok(())
    }
}

/// Formats hold a text on one line, and take the spaces around it for padding.
fn check_spelling(text: &str) -> Result<()> {
    if text.is_empty() || text.trim() != text || text.contains(char::is_control) {
        return Err(Error::unsupported(format!(
            "a file cannot hold the spelling {}; a semiring's name and weights need some text, with no control \
             character and no space at either end",
            shown(text)
        )));
    }
    Ok(())
}

/// What a reader built, having been given no semiring of the caller's.
pub(crate) fn over_dynamic(automaton: &Automaton) -> Result<Wfa<Dynamic>> {
    let named = automaton.semiring().named_for("this operation")?;
    Ok(automaton.with_semiring(named.clone())?)
}

/// The automaton over another type for the same semiring, which therefore spells weights alike.
fn respelled<S: Notation, T: Notation>(automaton: &Wfa<S>, semiring: T) -> Result<Wfa<T>> {
    let mut refusal = None;
    let image = automaton.map_weights(semiring.clone(), |weight| {
        let text = automaton.semiring().format(weight);
        semiring.parse(&text).unwrap_or_else(|why| {
            refusal = Some(why);
            semiring.zero()
        })
    });
    match refusal {
        Some(why) => Err(why.into()),
        None => Ok(image),
    }
}

/// The [`Dynamic`] form of a semiring that has one. Its type decides, since a semiring of the
/// caller's may well be called `viterbi` too.
fn built_in(semiring: &dyn Any) -> Option<Dynamic> {
    fn converted<S: Clone + Into<Dynamic> + 'static>(semiring: &dyn Any) -> Option<Dynamic> {
        semiring.downcast_ref::<S>().cloned().map(S::into)
    }
    fn plain<K: 'static>(semiring: &dyn Any) -> Option<Dynamic> {
        semiring.downcast_ref::<Dynamic<K>>().map(Dynamic::plain)
    }
    let conversions = [
        converted::<Dynamic>,
        plain::<known::Commutative>,
        plain::<known::Ordered>,
        plain::<known::Residuated>,
        plain::<known::Divisible>,
        plain::<known::Field>,
        converted::<Boolean>,
        converted::<Tropical>,
        converted::<Capped>,
        converted::<MinSum>,
        converted::<MinPlus>,
        converted::<Bottleneck>,
        converted::<Godel>,
        converted::<Lukasiewicz>,
        converted::<Viterbi>,
        converted::<Powerset>,
        converted::<LargePowerset>,
        converted::<Table>,
        converted::<Natural>,
        converted::<NaturalInf>,
        converted::<Integer>,
        converted::<Rational>,
        converted::<Complex>,
    ];
    let named = conversions.iter().find_map(|convert| convert(semiring))?;
    // A reader goes by the name, which stands for the quicker form of a powerset that has two.
    Some(named.name().parse().unwrap_or(named))
}
