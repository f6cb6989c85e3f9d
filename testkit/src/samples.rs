use semiring_core::{Dynamic, Notation, Semiring, SuperOperators, Table, known};

/// A semiring with a few of its weights. The first is zero and the second is one.
#[derive(Clone, Debug)]
pub struct Sample<S: Semiring> {
    /// The semiring.
    pub semiring: S,
    /// The weights.
    pub weights: Vec<S::Elem>,
    /// The name and the spelling of the weights, where the semiring is a named one.
    name: Option<String>,
    spellings: Vec<(S::Elem, String)>,
}

impl<S: Semiring> Sample<S> {
    /// The sample of zero, one and `others`.
    pub fn new(semiring: S, others: impl IntoIterator<Item = S::Elem>) -> Self {
        Self {
            weights: [semiring.zero(), semiring.one()]
                .into_iter()
                .chain(others)
                .collect(),
            semiring,
            name: None,
            spellings: Vec::new(),
        }
    }

    /// The same weights in another view of the semiring.
    pub fn viewed<T: Semiring<Elem = S::Elem>>(&self, semiring: T) -> Sample<T> {
        Sample {
            semiring,
            weights: self.weights.clone(),
            name: self.name.clone(),
            spellings: self.spellings.clone(),
        }
    }

    /// The semiring, for the message of a failure.
    pub(crate) fn name(&self) -> String {
        self.name
            .clone()
            .unwrap_or_else(|| format!("{:?}", self.semiring))
    }

    /// A weight, for the message of a failure.
    pub(crate) fn spell(&self, weight: &S::Elem) -> String {
        match self.spellings.iter().find(|entry| entry.0 == *weight) {
            Some((_, text)) => text.clone(),
            None => format!("{weight:?}"),
        }
    }
}

const WEIGHTS: [(&str, &str); 16] = [
    ("boolean", ""),
    ("tropical", "1 2 3"),
    ("capped:4", "1 2 4"),
    ("min-sum", "1/2 1 2"),
    ("min-plus", "-1 1/2 2"),
    ("bottleneck", "1 2 5"),
    ("godel", "0.2 1/2 0.9"),
    ("lukasiewicz:4", "1 2 3"),
    ("viterbi", "1/2 1/3 3/4"),
    ("powerset:x,y,z", "{x} {y} {x,z}"),
    ("table", "x y m"),
    ("natural", "2 3"),
    ("natural-inf", "2 inf"),
    ("integer", "-1 2"),
    ("rational", "-1 1/2 3"),
    ("complex", "i -1 1/2+i"),
];

/// A c-semiring that is neither a chain nor a lattice: `0 < x, y < m < 1`, and only products with 1
/// survive.
fn nilpotent_table() -> Table {
    let table = |rows: &str| {
        rows.split(' ')
            .map(|row| row.bytes().map(|c| c - b'0').collect())
            .collect()
    };
    let (sums, products) = (
        table("01234 11334 23234 33334 44444"),
        table("00000 00001 00002 00003 01234"),
    );
    Table::new(["0", "x", "y", "m", "1"], sums, products).unwrap()
}

/// The sample of the semiring with this name, as it stands in [`named_semirings`].
pub fn named(name: &str) -> Sample<Dynamic> {
    let weights = WEIGHTS.iter().find(|entry| entry.0 == name).unwrap().1;
    let semiring: Dynamic = if name == "table" {
        nilpotent_table().into()
    } else {
        name.parse().unwrap()
    };
    let others = weights
        .split_whitespace()
        .map(|text| semiring.parse(text).unwrap());
    let mut sample = Sample::new(semiring.clone(), others);
    sample.name = Some(name.to_owned());
    for weight in &sample.weights {
        sample
            .spellings
            .push((weight.clone(), semiring.format(weight)));
    }
    sample
}

/// A sample of each kind of named semiring.
pub fn named_semirings() -> Vec<Sample<Dynamic>> {
    WEIGHTS.iter().map(|entry| named(entry.0)).collect()
}

/// The sample of the c-semiring with this name.
pub fn residuated(name: &str) -> Sample<Dynamic<known::Residuated>> {
    let sample = named(name);
    sample.viewed(sample.semiring.residuated().unwrap())
}

/// A sample of each kind of named c-semiring.
pub fn residuated_semirings() -> Vec<Sample<Dynamic<known::Residuated>>> {
    all_but(&[
        "min-plus",
        "natural",
        "natural-inf",
        "integer",
        "rational",
        "complex",
    ])
    .map(residuated)
    .collect()
}

/// A sample of each kind of named semiring that has no subtraction.
pub fn ordered_semirings() -> Vec<Sample<Dynamic<known::Ordered>>> {
    all_but(&["integer", "rational", "complex"])
        .map(named)
        .map(|sample| sample.viewed(sample.semiring.ordered().unwrap()))
        .collect()
}

/// The exceptions are listed, so that a semiring that loses an ability fails the tests that need
/// it, and is not just left out of them.
fn all_but(exceptions: &[&str]) -> impl Iterator<Item = &'static str> {
    let names = WEIGHTS.iter().map(|entry| entry.0);
    names.filter(|name| !exceptions.contains(name))
}

/// Super-operators on a qubit. No two of the weights beyond zero and one commute.
pub fn qubit() -> Sample<SuperOperators> {
    let semiring = SuperOperators::new(2).unwrap();
    let operator = |kraus: [i32; 4]| {
        semiring
            .from_kraus(&[kraus.map(Into::into).to_vec()])
            .unwrap()
    };
    Sample::new(
        semiring,
        [[0, 1, 1, 0], [1, 0, 0, 0], [1, 1, 0, 1]].map(operator),
    )
}
