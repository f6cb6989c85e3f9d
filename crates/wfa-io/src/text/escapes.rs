//! The names with which foma and HFST spell what a field cannot hold.

use std::borrow::Cow;

const ESCAPES: [(&str, &str); 3] = [(" ", "@_SPACE_@"), ("\t", "@_TAB_@"), (":", "@_COLON_@")];

/// A name as one field, with HFST's escapes.
pub(crate) fn escape(name: &str) -> String {
    ESCAPES[..2]
        .iter()
        .fold(name.to_owned(), |name, (plain, escaped)| {
            name.replace(plain, escaped)
        })
}

pub(crate) fn unescape(field: &str) -> Cow<'_, str> {
    if !field.contains('@') {
        return field.into();
    }
    ESCAPES
        .iter()
        .fold(field.to_owned(), |name, (plain, escaped)| {
            name.replace(escaped, plain)
        })
        .into()
}
