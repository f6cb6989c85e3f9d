//! The quotient asks what the best prefix allows, and the residual what every prefix allows.

use series::semiring_core::Tropical;
use series::{Error, Limits, Polynomial, Wfa};

fn main() -> Result<(), Error> {
    let limits = Limits::default();
    let a = Wfa::from_words(Tropical, [("ba", 0), ("bb", 0), ("aa", 10), ("ab", 3)])?;
    let x = Polynomial::from_words(Tropical, [("a", 4), ("b", 2)])?;

    let (quotient, residual) = (a.left_quotient(&x, &limits)?, a.left_residual(&x, &limits)?);
    for word in ["a", "b"] {
        println!(
            "On {word}, X⁻¹A costs {} and X\\A costs {}.",
            quotient.eval(word)?,
            residual.eval(word)?
        );
    }
    Ok(())
}
