use itertools::iproduct;

use std::fmt;

use itertools::Itertools;

use crate::{Complex, Error, Field, Gaussian, Number, Semiring, Star};

type Matrix = Vec<Vec<Gaussian>>;

/// Completely positive super-operators on a Hilbert space of fixed dimension, with + and
/// composition.
///
/// The product is not commutative: `a ⊗ b` is `a ∘ b`, which applies `b` first.
///
/// ```
/// # use semiring_core::{Semiring, SuperOperators};
/// let qubit = SuperOperators::new(2)?;
/// let flip = qubit.from_kraus(&[[0, 1, 1, 0].map(Into::into).to_vec()])?;
/// let keep_zero = qubit.from_kraus(&[[1, 0, 0, 0].map(Into::into).to_vec()])?;
/// assert_eq!(qubit.mul(&flip, &flip), qubit.one());
/// assert_ne!(qubit.mul(&flip, &keep_zero), qubit.mul(&keep_zero, &flip));
/// # Ok::<(), semiring_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SuperOperators {
    dimension: usize,
}

/// An element of [`SuperOperators`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SuperOperator(Matrix);

impl SuperOperator {
    /// The image of the operator `rho`. Both are square matrices, listed row by row.
    pub fn apply(&self, rho: &[Gaussian]) -> Vec<Gaussian> {
        self.0
            .iter()
            .map(|row| Complex.sum(row.iter().zip(rho).map(|(a, b)| Complex.mul(a, b))))
            .collect()
    }
}

/// The rows of the matrix that [`apply`](SuperOperator::apply) multiplies by.
///
/// ```
/// # use semiring_core::SuperOperators;
/// let flip = SuperOperators::new(2)?.from_kraus(&[[0, 1, 1, 0].map(Into::into).to_vec()])?;
/// assert_eq!(flip.to_string(), "[[0, 0, 0, 1], [0, 0, 1, 0], [0, 1, 0, 0], [1, 0, 0, 0]]");
/// # Ok::<(), semiring_core::Error>(())
/// ```
impl fmt::Display for SuperOperator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rows = self
            .0
            .iter()
            .map(|row| format!("[{}]", row.iter().join(", ")));
        f.pad(&format!("[{}]", rows.join(", ")))
    }
}

impl SuperOperators {
    /// The super-operators on a space of this dimension. A product takes `dimension⁶` steps.
    ///
    /// # Errors
    ///
    /// [`Error::Definition`] unless the dimension is from 1 to 32.
    pub fn new(dimension: usize) -> Result<Self, Error> {
        if !(1..=32).contains(&dimension) {
            return Err(Error::Definition(
                "super-operators need a dimension from 1 to 32".to_owned(),
            ));
        }
        Ok(Self { dimension })
    }

    /// The map `ρ ↦ Σ K ρ K†` for the given Kraus operators, each listed row by row.
    ///
    /// # Errors
    ///
    /// [`Error::Definition`] if an operator does not have `dimension²` entries.
    pub fn from_kraus(&self, operators: &[Vec<Gaussian>]) -> Result<SuperOperator, Error> {
        let d = self.dimension;
        if operators.iter().any(|k| k.len() != d * d) {
            return Err(Error::Definition(format!(
                "a Kraus operator needs {} entries",
                d * d
            )));
        }
        Ok(self.tabulate(|row, column| {
            let (left, right) = (row / d * d + column / d, row % d * d + column % d);
            Complex.sum(
                operators
                    .iter()
                    .map(|k| Complex.mul(&k[left], &k[right].conjugate())),
            )
        }))
    }

    fn tabulate(&self, entry: impl Fn(usize, usize) -> Gaussian) -> SuperOperator {
        let size = self.dimension.pow(2);
        SuperOperator(
            (0..size)
                .map(|row| (0..size).map(|column| entry(row, column)).collect())
                .collect(),
        )
    }
}

impl Semiring for SuperOperators {
    type Elem = SuperOperator;
    fn zero(&self) -> SuperOperator {
        self.tabulate(|_, _| Complex.zero())
    }
    fn one(&self) -> SuperOperator {
        self.tabulate(|row, column| i32::from(row == column).into())
    }
    fn add(&self, a: &SuperOperator, b: &SuperOperator) -> SuperOperator {
        self.tabulate(|row, column| Complex.add(&a.0[row][column], &b.0[row][column]))
    }
    fn mul(&self, a: &SuperOperator, b: &SuperOperator) -> SuperOperator {
        self.tabulate(|row, column| {
            let terms = a.0[row]
                .iter()
                .zip(&b.0)
                .filter(|(x, _)| !Complex.is_zero(x));
            Complex.sum(terms.map(|(x, ys)| Complex.mul(x, &ys[column])))
        })
    }
    fn contains(&self, a: &SuperOperator) -> bool {
        a.0.len() == self.dimension.pow(2)
    }
    fn heap_bytes(&self, a: &SuperOperator) -> usize {
        a.0.iter()
            .flatten()
            .map(|entry| size_of::<Gaussian>() + Complex.heap_bytes(entry))
            .sum()
    }
}

impl Star for SuperOperators {
    /// The powers of a positive map have a sum exactly if `(1 − a)⁻¹` exists and takes the identity
    /// operator to a positive definite one.
    fn star(&self, a: &SuperOperator) -> Option<SuperOperator> {
        let (d, size, one) = (self.dimension, self.dimension.pow(2), self.one());
        let difference = self.tabulate(|r, c| Complex.add(&one.0[r][c], &Complex.neg(&a.0[r][c])));
        let mut rows: Matrix = difference
            .0
            .into_iter()
            .zip(one.0)
            .map(|(l, r)| [l, r].concat())
            .collect();
        for column in 0..size {
            let pivot = (column..size).find(|&row| !Complex.is_zero(&rows[row][column]))?;
            rows.swap(column, pivot);
            eliminate(&mut rows, column)?;
        }
        let inverse = self.tabulate(|row, column| rows[row][size + column].clone());
        let identity: Vec<Gaussian> = iproduct!(0..d, 0..d)
            .map(|(i, j)| i32::from(i == j).into())
            .collect();
        let mut image: Matrix = inverse
            .apply(&identity)
            .chunks(d)
            .map(<[_]>::to_vec)
            .collect();
        let definite =
            (0..d).all(|i| image[i][i].re > Number::ZERO && eliminate(&mut image, i).is_some());
        definite.then_some(inverse)
    }
}

/// One step of Gauss–Jordan elimination, on the diagonal entry `at`.
fn eliminate(rows: &mut Matrix, at: usize) -> Option<()> {
    let pivot: Vec<Gaussian> = rows[at]
        .iter()
        .map(|x| Complex.divide(x, &rows[at][at]))
        .collect::<Option<_>>()?;
    for row in rows.iter_mut() {
        let factor = Complex.neg(&row[at]);
        row.iter_mut()
            .zip(&pivot)
            .for_each(|(x, p)| *x = Complex.add(x, &Complex.mul(&factor, p)));
    }
    rows[at] = pivot;
    Some(())
}
