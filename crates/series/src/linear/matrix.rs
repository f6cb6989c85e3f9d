//! Exact products of a vector and a sparse matrix over ℚ(i), in integer arithmetic.
//!
//! A sum of fractions takes a greatest common divisor for each term. Here the vector and each
//! column of the matrix are put over a common denominator, so that only each entry of the product
//! takes one.

use dashu_int::ops::{BitTest, Gcd};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use itertools::Itertools;
use semiring_core::{Complex, Gaussian, Number};
use wfa_kernel::{ClassId, Meter, StateId};

use crate::storage::Vector;
use crate::{Error, Wfa};

/// The numerator and the denominator of a part of a complex rational.
pub(super) fn fraction(part: &Number) -> (IBig, UBig) {
    match part.to_small_ratio() {
        Some((numerator, denominator)) => (numerator.into(), denominator.into()),
        None => part
            .to_ratio()
            .expect("a complex rational is finite")
            .into_owned()
            .into_parts(),
    }
}

/// The complex rational with these finite parts.
pub(super) fn gaussian(re: Number, im: Number) -> Gaussian {
    Gaussian::new(re, im).expect("both parts are finite")
}

/// Makes `common` a multiple of the denominators of `number`, and no larger than that needs.
pub(super) fn include_denominators(common: &mut UBig, number: &Gaussian) {
    for part in [number.re(), number.im()] {
        if part.is_integer() {
            continue;
        }
        let (_, denominator) = fraction(part);
        let remainder = &*common % &denominator;
        if !remainder.is_zero() {
            *common *= &denominator / remainder.gcd(&denominator);
        }
    }
}

#[derive(Clone, Default)]
struct GaussianInteger {
    re: IBig,
    im: IBig,
}

impl GaussianInteger {
    /// The numerator of `number` over `common`, which is a multiple of its denominators.
    fn numerator(number: &Gaussian, common: &UBig) -> Self {
        let [re, im] = [number.re(), number.im()].map(|part| {
            let (numerator, denominator) = fraction(part);
            if numerator.is_zero() {
                numerator
            } else {
                numerator * (common / denominator)
            }
        });
        Self { re, im }
    }

    fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    fn add_product(&mut self, a: &Self, b: &Self) {
        self.re += &a.re * &b.re;
        if !a.im.is_zero() || !b.im.is_zero() {
            self.re -= &a.im * &b.im;
            self.im += &a.re * &b.im + &a.im * &b.re;
        }
    }

    fn over(self, denominator: &UBig) -> Gaussian {
        let divided = |part| Number::from_ratio(RBig::from_parts(part, denominator.clone()));
        gaussian(divided(self.re), divided(self.im))
    }
}

/// A sparse matrix over ℚ(i), held by rows.
pub(super) struct Matrix {
    numerators: Vec<Vector<GaussianInteger>>,
    /// The common denominator of each column.
    denominators: Vec<UBig>,
    /// Scratch space for a product, with a zero for each column between calls.
    sums: Vec<GaussianInteger>,
    bytes: usize,
}

impl Matrix {
    /// The matrix with these entries, each given with its row and its column.
    pub(super) fn new<'a>(
        [height, width]: [usize; 2],
        entries: impl Iterator<Item = (StateId, StateId, &'a Gaussian)> + Clone,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let mut denominators = vec![UBig::ONE; width];
        for (_, column, entry) in entries.clone() {
            meter.tick()?;
            include_denominators(&mut denominators[column], entry);
        }
        let mut numerators = vec![Vec::new(); height];
        let mut bytes = width * (size_of::<UBig>() + size_of::<GaussianInteger>());
        for (row, column, entry) in entries {
            let numerator = GaussianInteger::numerator(entry, &denominators[column]);
            bytes += size_of::<(StateId, GaussianInteger)>()
                + (numerator.re.bit_len() + numerator.im.bit_len()) / 8;
            meter.check(0, bytes)?;
            numerators[row].push((column, numerator));
        }
        Ok(Self {
            numerators,
            denominators,
            sums: vec![GaussianInteger::default(); width],
            bytes,
        })
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    /// `vector · self`.
    pub(super) fn product(
        &mut self,
        vector: &[(StateId, Gaussian)],
        meter: &mut Meter,
    ) -> Result<Vector<Gaussian>, Error> {
        let mut common = UBig::ONE;
        for (_, entry) in vector {
            meter.tick()?;
            include_denominators(&mut common, entry);
        }
        let mut columns = Vec::new();
        for (row, entry) in vector {
            meter.tick()?;
            let factor = GaussianInteger::numerator(entry, &common);
            for (column, numerator) in &self.numerators[*row] {
                let sum = &mut self.sums[*column];
                if sum.is_zero() {
                    columns.push(*column);
                }
                sum.add_product(&factor, numerator);
            }
        }
        columns.sort_unstable();
        let mut product = Vec::new();
        for column in columns {
            meter.tick()?;
            // A column is listed again if its sum passed through zero, but it is taken only once.
            let sum = std::mem::take(&mut self.sums[column]);
            if !sum.is_zero() {
                product.push((column, sum.over(&(&common * &self.denominators[column]))));
            }
        }
        Ok(product)
    }
}

/// The matrices `μ(class)` of an automaton, side by side.
pub(super) struct Transitions {
    matrix: Matrix,
    /// The class and the target of each column, in order.
    columns: Vec<(ClassId, StateId)>,
}

impl Transitions {
    pub(super) fn new(automaton: &Wfa<Complex>, meter: &mut Meter) -> Result<Self, Error> {
        let edges = automaton
            .graph
            .items()
            .iter()
            .map(|edge| (edge.class, edge.target));
        let columns = edges.sorted_unstable().dedup().collect_vec();
        let entries = automaton.all_arcs().map(|(source, class, target, weight)| {
            (
                source,
                StateId::new(columns.partition_point(|&column| column < (class, target))),
                weight,
            )
        });
        let matrix = Matrix::new([automaton.state_count(), columns.len()], entries, meter)?;
        Ok(Self { matrix, columns })
    }

    pub(super) fn bytes(&self) -> usize {
        self.matrix.bytes() + size_of_val(&self.columns[..])
    }

    /// Each class for which `vector · μ(class)` is not zero, in order, with that vector.
    pub(super) fn successors(
        &mut self,
        vector: &[(StateId, Gaussian)],
        meter: &mut Meter,
    ) -> Result<Vec<(ClassId, Vector<Gaussian>)>, Error> {
        let mut successors: Vec<(ClassId, Vector<Gaussian>)> = Vec::new();
        for (column, entry) in self.matrix.product(vector, meter)? {
            let (class, target) = self.columns[column];
            match successors.last_mut() {
                Some((last, successor)) if *last == class => successor.push((target, entry)),
                _ => successors.push((class, vec![(target, entry)])),
            }
        }
        Ok(successors)
    }
}
