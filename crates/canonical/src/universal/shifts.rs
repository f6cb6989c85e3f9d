//! Lists the shifts of a series' weights, unless there are too many to hold.

use semiring_core::{Family, Ordered, Residuated, Scalars};
use series::{Error, Limit, Limits};
use wfa_kernel::Meter;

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
        // A shift has a rank and a place in 32 bits each, and a growing list takes up to twice its
        // length.
        let bytes_each = 2 * (size_of::<S::Elem>() + 2 * size_of::<u32>());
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
