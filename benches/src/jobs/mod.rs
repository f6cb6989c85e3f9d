//! Each job prints one table.

mod division;
mod factorizations;
mod limits;
mod minimal;
mod reduce;
mod scale;
mod sparse;
mod walnut;
mod weighted;

use crate::error::Result;
use crate::workshop::Workshop;

type Job = fn(&Workshop) -> Result;

pub(crate) const ALL: [(&str, Job); 17] = [
    ("minimal", minimal::boolean),
    ("walnut", walnut::beside_published),
    ("sequential", minimal::weighted),
    ("factorizations", factorizations::beside_fcars),
    ("sparse", sparse::lexicons),
    ("threads", factorizations::threads),
    ("vectors", factorizations::vectors),
    ("paper", factorizations::beside_the_paper),
    ("reading", scale::reading),
    ("growth", scale::growth),
    ("limits", limits::hard_inputs),
    ("division", division::beside_minimal),
    ("reduce", reduce::by_family),
    ("lexicons", weighted::lexicons),
    ("rules", weighted::rules),
    ("proofs", weighted::proofs),
    ("unknown", factorizations::unknown),
];
