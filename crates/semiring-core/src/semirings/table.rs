use std::sync::Arc;

use itertools::{Itertools, iproduct};

use crate::{Error, Family, Finite, Notation, Scalable, Scalars, Semiring, Star, laws};

/// `table`: a finite semiring of up to 256 named elements, given by its two tables.
///
/// An element is the index of its name. Whether the semiring is commutative, ordered or residuated
/// is known only at run time: ask [`Dynamic`](crate::Dynamic), which a table converts into.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table(Arc<Tables>);

#[derive(Debug, PartialEq, Eq)]
struct Tables {
    names: Vec<String>,
    sums: Vec<Vec<u8>>,
    products: Vec<Vec<u8>>,
    zero: u8,
    one: u8,
}

impl Table {
    /// The semiring with `a ⊕ b = sums[a][b]` and `a ⊗ b = products[a][b]`, checked in cubic time.
    ///
    /// # Errors
    ///
    /// [`Error::Definition`] unless there are 2 to 256 distinct names, square tables and two
    /// different identities; [`Error::Law`] if a law fails.
    ///
    /// ```
    /// # use semiring_core::{Semiring, Table};
    /// let parity = Table::new(["even", "odd"], vec![vec![0, 1], vec![1, 0]], vec![vec![0, 0], vec![0, 1]])?;
    /// assert_eq!(parity.add(&1, &1), parity.zero());
    /// # Ok::<(), semiring_core::Error>(())
    /// ```
    pub fn new(
        names: impl IntoIterator<Item = impl Into<String>>,
        sums: Vec<Vec<u8>>,
        products: Vec<Vec<u8>>,
    ) -> Result<Self, Error> {
        let refuse = |why: &str| Error::Definition(format!("a table semiring needs {why}"));
        let names: Vec<String> = names.into_iter().map(Into::into).collect();
        let size = names.len();
        if !(2..=256).contains(&size) || !names.iter().all_unique() {
            return Err(refuse("2 to 256 elements with distinct names"));
        }
        let full =
            |row: &Vec<u8>| row.len() == size && row.iter().all(|&entry| usize::from(entry) < size);
        if [&sums, &products]
            .iter()
            .any(|table| table.len() != size || !table.iter().all(full))
        {
            return Err(refuse(
                "two tables with an element for each pair of elements",
            ));
        }
        let identity = |table: &[Vec<u8>]| {
            table
                .iter()
                .position(|row| row.iter().map(|&a| usize::from(a)).eq(0..size))
                .map(|at| at as u8)
        };
        let zero =
            identity(&sums).ok_or_else(|| refuse("a zero: an element that changes no sum"))?;
        let one = identity(&products)
            .ok_or_else(|| refuse("a one: an element that changes no product"))?;
        let table = Self(Arc::new(Tables {
            names,
            sums,
            products,
            zero,
            one,
        }));
        laws::semiring_with(&table, &table.elements().collect_vec(), |a| table.format(a))?;
        Ok(table)
    }

    fn pairs(&self) -> impl Iterator<Item = (u8, u8)> {
        iproduct!(self.indices(), self.indices())
    }

    fn indices(&self) -> std::ops::RangeInclusive<u8> {
        0..=(self.0.names.len() - 1) as u8
    }

    pub(crate) fn le(&self, a: &u8, b: &u8) -> bool {
        self.0.sums[usize::from(*a)].contains(b)
    }

    pub(crate) fn is_commutative(&self) -> bool {
        self.pairs()
            .all(|(a, b)| self.mul(&a, &b) == self.mul(&b, &a))
    }

    pub(crate) fn is_ordered(&self) -> bool {
        self.pairs()
            .all(|(a, b)| a == b || !(self.le(&a, &b) && self.le(&b, &a)))
    }

    pub(crate) fn is_c_semiring(&self) -> bool {
        self.is_commutative()
            && self
                .indices()
                .all(|a| self.add(&a, &self.one()) == self.one())
    }

    pub(crate) fn is_join_prime(&self, c: &u8) -> bool {
        !self.le(c, &self.sum(self.indices().filter(|a| !self.le(c, a))))
    }
}

impl Semiring for Table {
    type Elem = u8;
    fn zero(&self) -> u8 {
        self.0.zero
    }
    fn one(&self) -> u8 {
        self.0.one
    }
    fn add(&self, a: &u8, b: &u8) -> u8 {
        self.0.sums[usize::from(*a)][usize::from(*b)]
    }
    fn mul(&self, a: &u8, b: &u8) -> u8 {
        self.0.products[usize::from(*a)][usize::from(*b)]
    }
    fn contains(&self, a: &u8) -> bool {
        self.indices().contains(a)
    }
    fn family(&self) -> Family {
        Family::LocallyFinite
    }
}

impl Star for Table {
    /// The partial sums follow `s ↦ 1 ⊕ a ⊗ s`, so they settle within one step an element, or
    /// never.
    fn star(&self, a: &u8) -> Option<u8> {
        let next = |sum: &u8| self.add(&self.one(), &self.mul(a, sum));
        let last = self.indices().fold(self.one(), |sum, _| next(&sum));
        (next(&last) == last).then_some(last)
    }
}

impl Finite for Table {
    fn elements(&self) -> Scalars<'_, u8> {
        Box::new(self.indices())
    }
}

impl Scalable for Table {
    fn multipliers(&self, _: &[u8]) -> Option<Scalars<'_, u8>> {
        Some(self.elements())
    }
}

impl Notation for Table {
    fn name(&self) -> String {
        "table".to_owned()
    }
    fn parse(&self, text: &str) -> Result<u8, Error> {
        let index = self.0.names.iter().position(|name| name == text);
        index
            .map(|at| at as u8)
            .ok_or_else(|| Error::weight(text, format!("one of {}", self.0.names.join(", "))))
    }
    fn format(&self, a: &u8) -> String {
        self.0.names[usize::from(*a)].clone()
    }
}
