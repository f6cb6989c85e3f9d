//! What all text formats share: encodings, fields and buffered output.

mod encoding;
mod escapes;
mod fields;
mod piece;
mod rows;
mod sink;
mod spellings;

pub(crate) use encoding::{is_binary, parse, preview};
pub(crate) use escapes::{escape, unescape};
pub(crate) use fields::{
    BYTES, Fields, bytes_below, end_of, force_quote, numeral, quote, span, unquote,
};
pub(crate) use piece::Piece;
pub(crate) use rows::{Rows, bundles, class_bundles};
pub(crate) use sink::Sink;
pub(crate) use spellings::{Spellings, check_reads_back};
