//! Each construction against its definition on short words, and the laws of quotients and
//! residuals.

/// Runs a generic property on seeded cases over every named semiring and over super-operators.
macro_rules! over_all_semirings {
    ($cases:expr, $property:ident) => {
        for sample in testkit::named_semirings() {
            testkit::check($cases, |source| $property(&sample, source));
        }
        testkit::check($cases / 4, |source| $property(&testkit::qubit(), source));
    };
}

mod alphabets;
mod automata;
mod determinization;
mod expressions;
mod grammars;
mod limits;
mod linear;
mod operations;
mod polynomials;
mod quotient_laws;
mod quotients;
mod residuals;

fn limits() -> series::Limits {
    series::Limits::default().with_states(20_000)
}
