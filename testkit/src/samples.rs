use semiring_core::{Dynamic, Notation, Semiring, SuperOperators, Table, known};

/// A semiring with a few of its weights. The first is zero and the second is one.
#[derive(Clone, Debug)]
pub struct Sample<S: Semiring> {
    /// The semiring.
    pub semiring: S,
    /// The weights.
    pub weights: Vec<S::Elem>,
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
        }
    }

    /// The same weights in another view of the semiring.
    pub fn viewed<T: Semiring<Elem = S::Elem>>(&self, semiring: T) -> Sample<T> {
        Sample {
            semiring,
            weights: self.weights.clone(),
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
    Sample::new(
        semiring.clone(),
        weights
            .split_whitespace()
            .map(|text| semiring.parse(text).unwrap()),
    )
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
    named_semirings()
        .iter()
        .filter_map(|sample| Some(sample.viewed(sample.semiring.residuated().ok()?)))
        .collect()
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
