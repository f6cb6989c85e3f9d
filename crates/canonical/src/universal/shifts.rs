//! Lists the shifts of a series' weights, unless there are too many to hold.
//!
//! The [shifts](Residuated::shifts) are finitely many scalars that stand for all, as far as the
//! residuals `c → a` of the series' weights go. Over `tropical` they are the costs from 0 to the
//! greatest finite weight, so a single huge weight can give more of them than memory holds.

use semiring_core::{Family, Ordered, Residuated, Scalars};
use series::{Error, Limit, Limits};
use wfa_kernel::Meter;

/// A chain holds a rank and a place for each shift, in 32 bits each.
const CHAIN_BYTES_PER_SHIFT: usize = 2 * size_of::<u32>();
/// A growing list takes up to this many times its length.
const ROOM_FOR_GROWTH: usize = 2;

/// The shifts other than zero, if a table in either form could have that many within the memory
/// limit.
///
/// `most_dense` is the most that a dense table could have.
pub(super) fn list_shifts<S: Residuated>(
    s: &S,
    shifts: Scalars<'_, S::Elem>,
    image: &[S::Elem],
    most_dense: usize,
    limits: &Limits,
    meter: &mut Meter,
) -> Result<Vec<S::Elem>, Error> {
    let are_costs = s.family() == Family::Costs;
    let most_sparse = if are_costs {
        let bytes_each = ROOM_FOR_GROWTH * (size_of::<S::Elem>() + CHAIN_BYTES_PER_SHIFT);
        (limits.memory() / bytes_each).min(u32::MAX as usize)
    } else {
        // The other chains, whose product is the meet, need only the image and one.
        image.len() + 1
    };
    let most = most_dense.max(most_sparse);
    let mut listed = Vec::new();
    for shift in shifts.filter(|shift| !s.is_zero(shift)) {
        meter.tick()?;
        // Listing a huge cost's shifts would fill the memory, only to find that they do not fit.
        // The second shift is the step whose powers are the others, so it tells their number.
        let is_hopeless =
            are_costs && listed.len() == 1 && has_more_residuals(s, image, &shift, most);
        if is_hopeless || listed.len() == most {
            return Err(meter.stopped(Limit::Memory(limits.memory())).into());
        }
        listed.push(shift);
    }
    Ok(listed)
}

/// Whether some cost `a` of the image is at most `step^count`, for a `step` below one. Then the
/// residuals `stepⁱ → a` differ for `i` from 0 to `count`, and each of them is a shift.
fn has_more_residuals<S: Residuated>(
    s: &S,
    image: &[S::Elem],
    step: &S::Elem,
    count: usize,
) -> bool {
    // The power is built by repeated squaring, from the highest bit of `count` down.
    let mut power = s.one();
    for bit in (0..usize::BITS).rev() {
        power = s.mul(&power, &power);
        if count >> bit & 1 == 1 {
            power = s.mul(&power, step);
        }
        // Stopping here keeps the power from growing far past the image.
        if !image.iter().any(|a| !s.is_zero(a) && s.le(a, &power)) {
            return false;
        }
    }
    !s.is_one(step)
}
