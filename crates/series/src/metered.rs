//! Sums and products that keep the limits, for algorithms in which numbers can grow long.

use semiring_core::Semiring;
use wfa_kernel::{Meter, Stopped};

/// `a ⊕ b`, unless the operands are too long for the limits. A sum of fractions costs as much as a
/// product.
#[inline]
pub(crate) fn add<S: Semiring>(
    s: &S,
    a: &S::Elem,
    b: &S::Elem,
    meter: &mut Meter,
) -> Result<S::Elem, Stopped> {
    meter.compute([s.heap_bytes(a), s.heap_bytes(b)], || s.add(a, b))
}

/// `a ⊗ b`, unless the operands are too long for the limits.
#[inline]
pub(crate) fn mul<S: Semiring>(
    s: &S,
    a: &S::Elem,
    b: &S::Elem,
    meter: &mut Meter,
) -> Result<S::Elem, Stopped> {
    meter.compute([s.heap_bytes(a), s.heap_bytes(b)], || s.mul(a, b))
}
