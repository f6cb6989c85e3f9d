//! What all text formats share: encodings, fields and buffered output.

mod encoding;
mod escapes;
mod fields;
mod sink;

pub(crate) use encoding::{is_binary, parse, preview};
pub(crate) use escapes::{escape, unescape};
pub(crate) use fields::{Fields, end_of, force_quote, numeral, quote, span, unquote};
pub(crate) use sink::{Rows, Sink, Spellings, bundles, check_reads_back, class_bundles};
