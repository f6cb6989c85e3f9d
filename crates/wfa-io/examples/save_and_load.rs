//! An automaton over a semiring of one's own goes to files, and comes back.

use semiring_core::{Error, Notation, Semiring};
use series::Wfa;

/// The longest path: the sum is the maximum, and the product is the sum.
#[derive(Clone, Debug, PartialEq)]
struct Longest;

impl Semiring for Longest {
    /// A length, or `None` if there is no path.
    type Elem = Option<u64>;

    fn zero(&self) -> Self::Elem {
        None
    }

    fn one(&self) -> Self::Elem {
        Some(0)
    }

    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        *a.max(b)
    }

    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        a.zip(*b).map(|(a, b)| a + b)
    }
}

impl Notation for Longest {
    fn name(&self) -> String {
        "longest".into()
    }

    fn parse(&self, text: &str) -> Result<Self::Elem, Error> {
        match text {
            "none" => Ok(None),
            _ => text
                .parse()
                .map(Some)
                .map_err(|_| Error::weight(text, "a length, or `none`")),
        }
    }

    fn format(&self, a: &Self::Elem) -> String {
        a.map_or("none".into(), |length| length.to_string())
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    let walks = Wfa::from_words(Longest, [("ab", Some(3)), ("b", Some(1))])?;
    for name in ["walks.wfa", "walks.att", "walks.csv"] {
        let path = folder.path().join(name);
        wfa_io::save(&path, &walks)?;
        let back = wfa_io::load(&path, Longest)?;
        assert_eq!(back.eval("ab")?, Some(3));
        println!("{name}:\n{}", std::fs::read_to_string(&path)?);
    }
    Ok(())
}
