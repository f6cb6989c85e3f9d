//! Checks of a semiring's laws on every combination of some sample elements.
//!
//! Each takes time cubic in the number of samples, or less. Pass zero and one among them.
//!
//! ```
//! use semiring_core::{Natural, Number, Tropical, laws};
//!
//! let samples = [0, 1, 2, 7].map(Number::from);
//! laws::semiring(&Natural, &samples)?;
//! laws::residuated(&Tropical, &samples)?;
//! # Ok::<(), semiring_core::Error>(())
//! ```

use itertools::{Itertools, iproduct};

use crate::{
    Commutative, Error, Field, Homomorphism, Idempotent, Ordered, Residuated, Semiring, Star,
};

fn require<E>(
    holds: bool,
    law: &'static str,
    at: &[&E],
    show: impl Fn(&E) -> String,
) -> Result<(), Error> {
    if holds {
        Ok(())
    } else {
        Err(Error::Law {
            law,
            elements: at.iter().map(|a| show(a)).join(", "),
        })
    }
}

fn debug<E: std::fmt::Debug>(a: &E) -> String {
    format!("{a:?}")
}

/// Checks the semiring axioms, and that [`Semiring::divide`] undoes products.
///
/// # Errors
///
/// [`Error::Law`] with the first law that fails.
pub fn semiring<S: Semiring>(s: &S, samples: &[S::Elem]) -> Result<(), Error> {
    semiring_with(s, samples, debug)
}

pub(crate) fn semiring_with<S: Semiring>(
    s: &S,
    samples: &[S::Elem],
    show: impl Fn(&S::Elem) -> String + Copy,
) -> Result<(), Error> {
    let (zero, one) = (s.zero(), s.one());
    require(zero != one, "zero and one differ", &[&zero], show)?;
    for a in samples {
        require(
            s.add(a, &zero) == *a,
            "adding zero changes nothing",
            &[a],
            show,
        )?;
        require(
            s.mul(a, &one) == *a && s.mul(&one, a) == *a,
            "one changes no product",
            &[a],
            show,
        )?;
        require(
            s.mul(a, &zero) == zero && s.mul(&zero, a) == zero,
            "zero absorbs products",
            &[a],
            show,
        )?;
    }
    for (a, b) in iproduct!(samples, samples) {
        let (sum, product) = (s.add(a, b), s.mul(a, b));
        require(
            s.contains(&sum) && s.contains(&product),
            "results are elements",
            &[a, b],
            show,
        )?;
        require(sum == s.add(b, a), "the sum commutes", &[a, b], show)?;
        require(
            s.divide(&product, a).is_none_or(|x| x == *b),
            "division undoes a product",
            &[a, b],
            show,
        )?;
        for c in samples {
            let at = [a, b, c];
            require(
                s.add(&sum, c) == s.add(a, &s.add(b, c)),
                "the sum associates",
                &at,
                show,
            )?;
            require(
                s.mul(&product, c) == s.mul(a, &s.mul(b, c)),
                "the product associates",
                &at,
                show,
            )?;
            let left = s.mul(c, &sum) == s.add(&s.mul(c, a), &s.mul(c, b));
            require(left, "the product distributes from the left", &at, show)?;
            let right = s.mul(&sum, c) == s.add(&s.mul(a, c), &s.mul(b, c));
            require(right, "the product distributes from the right", &at, show)?;
        }
    }
    Ok(())
}

/// Checks that the product commutes.
///
/// # Errors
///
/// [`Error::Law`] if it does not.
pub fn commutative<S: Commutative>(s: &S, samples: &[S::Elem]) -> Result<(), Error> {
    iproduct!(samples, samples).try_for_each(|(a, b)| {
        require(
            s.mul(a, b) == s.mul(b, a),
            "the product commutes",
            &[a, b],
            debug,
        )
    })
}

/// Checks that the sum is idempotent.
///
/// # Errors
///
/// [`Error::Law`] if it is not.
pub fn idempotent<S: Idempotent>(s: &S, samples: &[S::Elem]) -> Result<(), Error> {
    samples
        .iter()
        .try_for_each(|a| require(s.add(a, a) == *a, "the sum is idempotent", &[a], debug))
}

/// Checks that `a* = 1 ⊕ a ⊗ a* = 1 ⊕ a* ⊗ a` wherever the star exists.
///
/// # Errors
///
/// [`Error::Law`] if it does not unfold so.
pub fn star<S: Star>(s: &S, samples: &[S::Elem]) -> Result<(), Error> {
    samples.iter().try_for_each(|a| {
        let unfolds = |x: S::Elem| {
            [s.mul(a, &x), s.mul(&x, a)]
                .iter()
                .all(|rest| s.add(&s.one(), rest) == x)
        };
        require(
            s.star(a).is_none_or(unfolds),
            "the star unfolds",
            &[a],
            debug,
        )
    })
}

/// Checks every law of a c-semiring: those of a commutative idempotent semiring, the adjunction,
/// the meet, join-primes and the contract of [`Residuated::shifts`]. Keep the samples small: it
/// lists shifts.
///
/// # Errors
///
/// [`Error::Law`] with the first law that fails.
pub fn residuated<S: Residuated>(s: &S, samples: &[S::Elem]) -> Result<(), Error> {
    semiring(s, samples)?;
    commutative(s, samples)?;
    idempotent(s, samples)?;
    for (a, b) in iproduct!(samples, samples) {
        require(
            s.le(a, &s.one()),
            "one is the greatest element",
            &[a],
            debug,
        )?;
        let (residual, meet) = (s.implies(a, b), s.meet(a, b));
        let solves = s.contains(&residual) && s.le(&s.mul(a, &residual), b);
        require(solves, "a ⊗ (a → b) ≤ b", &[a, b], debug)?;
        require(
            s.le(&meet, a) && s.le(&meet, b),
            "the meet is a lower bound",
            &[a, b],
            debug,
        )?;
        for c in samples {
            let at = [a, b, c];
            require(
                s.le(&s.mul(a, c), b) == s.le(c, &residual),
                "the residual is adjoint",
                &at,
                debug,
            )?;
            require(
                (s.le(c, a) && s.le(c, b)) == s.le(c, &meet),
                "the meet is greatest",
                &at,
                debug,
            )?;
            let splits = !s.is_zero(c) && s.le(c, &s.add(a, b)) == (s.le(c, a) || s.le(c, b));
            require(
                splits || !s.is_join_prime(c),
                "a join-prime is below a term of a sum",
                &at,
                debug,
            )?;
        }
        if let Some(shifts) = s.shifts(std::slice::from_ref(b)) {
            let shifts = shifts.collect_vec();
            let join =
                |keep: &dyn Fn(&S::Elem) -> bool| s.sum(shifts.iter().filter(|c| keep(c)).cloned());
            let spanned = join(&|c| s.le(c, &residual)) == residual;
            let acts_alike =
                s.implies(&join(&|c| s.le(&residual, &s.implies(c, b))), b) == residual;
            require(
                spanned && acts_alike,
                "shifts stand for every scalar",
                &[a, b],
                debug,
            )?;
        }
    }
    Ok(())
}

/// Checks negatives and quotients, after the laws of a commutative semiring.
///
/// # Errors
///
/// [`Error::Law`] with the first law that fails.
pub fn field<S: Field>(s: &S, samples: &[S::Elem]) -> Result<(), Error> {
    semiring(s, samples)?;
    commutative(s, samples)?;
    samples.iter().try_for_each(|a| {
        require(
            s.is_zero(&s.add(a, &s.neg(a))),
            "the negative cancels",
            &[a],
            debug,
        )?;
        let inverts = s
            .divide(&s.one(), a)
            .is_some_and(|inverse| s.is_one(&s.mul(a, &inverse)));
        require(
            inverts != s.is_zero(a),
            "all but zero have an inverse",
            &[a],
            debug,
        )
    })
}

/// Checks that `h` keeps zero, one, sums and products.
///
/// # Errors
///
/// [`Error::Law`] with the first law that fails.
pub fn homomorphism<S: Semiring, T: Semiring>(
    h: &Homomorphism<S, T>,
    samples: &[S::Elem],
) -> Result<(), Error> {
    let (s, t) = (h.source(), h.target());
    let keeps = t.is_zero(&h.apply(&s.zero())) && t.is_one(&h.apply(&s.one()));
    require(
        keeps,
        "the map keeps zero and one",
        &[&s.zero(), &s.one()],
        debug,
    )?;
    iproduct!(samples, samples).try_for_each(|(a, b)| {
        let (x, y) = (h.apply(a), h.apply(b));
        require(
            h.apply(&s.add(a, b)) == t.add(&x, &y),
            "the map keeps sums",
            &[a, b],
            debug,
        )?;
        require(
            h.apply(&s.mul(a, b)) == t.mul(&x, &y),
            "the map keeps products",
            &[a, b],
            debug,
        )
    })
}
