//! Counts in JSON.

use semiring_core::Number;
use serde_json::Value;

/// A count as a JSON number. Bits can make more letters than 64 bits hold, and such a count is a
/// string of its digits, since most readers of JSON would round it.
pub(crate) fn count(number: &Number) -> Value {
    let digits = number.to_string();
    digits.parse::<u64>().map_or(digits.into(), Value::from)
}
