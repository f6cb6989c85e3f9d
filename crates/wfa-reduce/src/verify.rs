//! Checks a result without trusting the search, and without any of its code.

use semiring_core::{Dynamic, Exact, Family, Notation, Residuated, Semiring, Value};
use series::support::{Meter, Vector};
use series::{Error, Limits, Wfa};
use wfa::Witness;

use crate::certificate::Member;
use crate::{Certificate, Proof};

/// What [`verify`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict<E> {
    /// The automata have the same series, and the certificate's fooling set is one.
    #[non_exhaustive]
    Verified {
        /// The size of the fooling set, or 0 without a certificate. A higher bound from the solver or the
        /// rank is not confirmed.
        lower_bound: usize,
    },
    /// The automata differ on this word.
    Different(Witness<E>),
    /// The automata have the same series, but the certificate is wrong, for this reason.
    Refuted(String),
}

/// Checks that `reduced` has the series of `input`, and that the certificate's fooling set is one.
///
/// The fooling set is checked on `input`, by evaluating words and nothing else. Each member `(u, v, c)` needs
/// `c` join-prime and `c ≤ A(uv)`, and each two need `c ⊗ c′ ≰ A(uv′) ⊗ A(u′v)`.
///
/// # Errors
///
/// Those of [`wfa::distinguish`]. A limit means that nothing was shown either way.
///
/// # Complexity
///
/// That of [`wfa::distinguish`], and `O(k²·n)` for `k` members and `n` states, once their words are read.
///
/// # Examples
///
/// ```
/// # use {semiring_core::Boolean, series::{Limits, Wfa}, wfa_reduce::{Verdict, reduce, verify}};
/// # let limits = Limits::default();
/// let input = Wfa::from_words(Boolean, [("ab", true), ("bb", true)])?;
/// let reduction = reduce(&input, &limits);
/// let verdict = verify(&input, reduction.automaton(), Some(&reduction.certificate()), &limits)?;
/// assert!(matches!(verdict, Verdict::Verified { lower_bound: 3, .. }));
/// # Ok::<(), series::Error>(())
/// ```
pub fn verify<S: Residuated + Exact + Notation>(
    input: &Wfa<S>,
    reduced: &Wfa<S>,
    certificate: Option<&Certificate>,
    limits: &Limits,
) -> Result<Verdict<S::Elem>, Error> {
    verify_with(input, reduced, certificate, &|weight| input.semiring().is_join_prime(weight), limits)
}

/// [`verify`] over any semiring that is chosen at run time. Only c-semirings and `min-plus` have fooling sets.
///
/// # Errors
///
/// As for [`verify`].
///
/// ```
/// # use {semiring_core::{Dynamic, Number}, series::{Limits, Wfa}, wfa_reduce::{Verdict, verify_dynamic}};
/// let series = |weight| Wfa::from_words("natural".parse::<Dynamic>().unwrap(), [("a", Number::from(weight))]);
/// let verdict = verify_dynamic(&series(1)?, &series(2)?, None, &Limits::default())?;
/// assert!(matches!(verdict, Verdict::Different(witness) if witness.text() == "a"));
/// # Ok::<(), series::Error>(())
/// ```
pub fn verify_dynamic(
    input: &Wfa<Dynamic>,
    reduced: &Wfa<Dynamic>,
    certificate: Option<&Certificate>,
    limits: &Limits,
) -> Result<Verdict<Value>, Error> {
    let (s, residuated) = (input.semiring(), input.semiring().residuated());
    let is_prime = |weight: &Value| match &residuated {
        Ok(residuated) => residuated.is_join_prime(weight),
        Err(_) => s.family() == Family::Costs && !s.is_zero(weight),
    };
    verify_with(input, reduced, certificate, &is_prime, limits)
}

/// `is_prime` may hold only where the semiring is commutative and idempotent.
fn verify_with<S: Exact + Notation>(
    input: &Wfa<S>,
    reduced: &Wfa<S>,
    certificate: Option<&Certificate>,
    is_prime: &dyn Fn(&S::Elem) -> bool,
    limits: &Limits,
) -> Result<Verdict<S::Elem>, Error> {
    let limits = &limits.started();
    if let Some(witness) = wfa::distinguish(input, reduced, limits)? {
        return Ok(Verdict::Different(witness));
    }
    let Some(certificate) = certificate else { return Ok(Verdict::Verified { lower_bound: 0 }) };
    let checked = check_claims(certificate, reduced).and_then(|()| {
        check_fooling_set(&certificate.members, input, is_prime, &mut Meter::new(limits, "the verification"))
    });
    match checked {
        Ok(()) => Ok(Verdict::Verified { lower_bound: certificate.members.len() }),
        Err(Error::Invalid(reason)) => Ok(Verdict::Refuted(reason)),
        Err(error) => Err(error),
    }
}

fn require(holds: bool, reason: impl FnOnce() -> String) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::Invalid(reason())) }
}

fn check_claims<S: Notation>(certificate: &Certificate, reduced: &Wfa<S>) -> Result<(), Error> {
    let Certificate { semiring, lower_bound, proof, members } = certificate;
    let (name, states, size) = (reduced.semiring().name(), reduced.state_count(), members.len());
    require(*semiring == name, || format!("it is over {semiring}, and the automata are over {name}"))?;
    require(*lower_bound <= states, || {
        format!("it claims {lower_bound} states, and the automaton has {states}")
    })?;
    let agrees = if *proof == Proof::FoolingSet { size == *lower_bound } else { size <= *lower_bound };
    require(agrees, || format!("it claims {lower_bound} states, and its fooling set has {size} members"))
}

/// A member whose words have been read: `A(uv′)` is the product of one's `prefix` and another's `suffix`.
struct Evaluated<E> {
    prefix: Vector<E>,
    suffix: Vector<E>,
    weight: E,
}

fn check_fooling_set<S: Notation>(
    members: &[Member],
    input: &Wfa<S>,
    is_prime: &dyn Fn(&S::Elem) -> bool,
    meter: &mut Meter,
) -> Result<(), Error> {
    let (s, reverse) = (input.semiring(), input.reverse());
    let at_most = |a: &S::Elem, b: &S::Elem| s.add(a, b) == *b;
    let (mut earlier, mut bytes) = (Vec::<Evaluated<S::Elem>>::new(), 0);
    for (at, Member { prefix, suffix, weight: text }) in members.iter().enumerate() {
        let weight =
            s.parse(text).map_err(|error| Error::Invalid(format!("in fooling_set[{at}], {error}")))?;
        require(is_prime(&weight), || format!("in fooling_set[{at}], the weight {text} is not join-prime"))?;
        let prefix = read(input, prefix.iter(), at, meter)?;
        let suffix = read(&reverse, suffix.iter().rev(), at, meter)?;
        let actual = product(s, &prefix, &suffix);
        require(at_most(&weight, &actual), || {
            format!("the word of fooling_set[{at}] weighs {}, which does not reach {text}", s.format(&actual))
        })?;
        bytes += size_of_val(&prefix[..]) + size_of_val(&suffix[..]);
        for (other_at, other) in earlier.iter().enumerate() {
            meter.check(0, bytes)?;
            let crossed = s.mul(&product(s, &prefix, &other.suffix), &product(s, &other.prefix, &suffix));
            require(!at_most(&s.mul(&weight, &other.weight), &crossed), || {
                format!("one state could serve both fooling_set[{other_at}] and fooling_set[{at}]")
            })?;
        }
        earlier.push(Evaluated { prefix, suffix, weight });
    }
    Ok(())
}

/// The weight with which a word of member `at` leads to each state.
fn read<'a, S: Semiring>(
    automaton: &Wfa<S>,
    mut names: impl Iterator<Item = &'a String>,
    at: usize,
    meter: &mut Meter,
) -> Result<Vector<S::Elem>, Error> {
    names.try_fold(automaton.initial().to_vec(), |vector, name| {
        let unknown =
            || Error::Invalid(format!("in fooling_set[{at}], the letter `{name}` is not in the alphabet"));
        let letter = automaton.alphabet().letter(name).ok_or_else(unknown)?;
        meter.tick().map(|()| automaton.step(&vector, automaton.classes().class_of(letter)))
    })
}

/// The scalar product, in time that depends mostly on the shorter vector.
fn product<S: Semiring>(s: &S, a: &Vector<S::Elem>, b: &Vector<S::Elem>) -> S::Elem {
    let [short, long] = if a.len() <= b.len() { [a, b] } else { [b, a] };
    s.sum(short.iter().filter_map(|(state, weight)| {
        long.binary_search_by_key(state, |entry| entry.0).ok().map(|at| s.mul(weight, &long[at].1))
    }))
}
