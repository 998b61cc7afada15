//! Removes the names of a service's Rust types from serde's messages, which rejections send to clients.
//!
//! serde has no other form of these errors than the message. So a message is changed only if it has exactly
//! the form that serde's derive writes. Any other message is sent as it is, with any name that it has.

use alloc::borrow::Cow;

/// How serde begins a message that ends with `, expected …`.
const MISMATCHES: [&str; 3] = ["invalid type: ", "invalid value: ", "invalid length "];

const EXPECTED: &str = ", expected ";

/// What serde writes between `, expected ` and a type's name, and the replacement for both. `expected struct User`
/// becomes `expected an object`.
const EXPECTATIONS: [(&str, &str); 11] = [
    ("struct variant ", "an object"),
    ("struct ", "an object"),
    ("internally tagged enum ", "an object"),
    ("adjacently tagged enum ", "an object"),
    ("tuple struct ", "an array"),
    ("tuple variant ", "an array"),
    ("unit struct ", "null"),
    ("unit variant ", "no content"),
    ("newtype struct ", "another kind of value"),
    ("enum ", "one of the allowed values"),
    ("variant of enum ", "one of the allowed values"),
];

/// The other words that serde puts before a type's name, and their replacements.
const NO_VARIANT: [(&str, &str); 2] = [
    ("data did not match any variant of untagged enum ", "the value has none of the allowed forms"),
    ("no variant of enum ", "none of the allowed members was"),
];

/// Returns the message with `expected struct User` changed to `expected an object`, and so on.
///
/// Number types such as `u32` stay, because they give the range and reveal nothing about the service.
pub(crate) fn without_type_names(message: &str) -> Cow<'_, str> {
    // serde quotes the client's value before the last `, expected `, so that part is never changed.
    let replaced = match message.rfind(EXPECTED).map(|start| message.split_at(start + EXPECTED.len())) {
        Some((before, expected)) if MISMATCHES.iter().any(|mismatch| before.contains(mismatch)) => {
            EXPECTATIONS
                .iter()
                .find_map(|&(words, plain)| Some([before, plain, after_name(expected.strip_prefix(words)?)?]))
        }
        Some(_) => None,
        None => NO_VARIANT.iter().find_map(|&(words, plain)| {
            let (before, named) = message.rsplit_once(words)?;
            Some([before, plain, after_name(named)?])
        }),
    };
    replaced.map_or(message.into(), |parts| parts.concat().into())
}

/// Returns the text after the type name that `named` starts with. Returns `None` unless that text is a known ending
/// of serde or of a framework, such as ` at line 1`.
fn after_name(named: &str) -> Option<&str> {
    let after = named.trim_start_matches(|next: char| next.is_alphanumeric() || "_:#-".contains(next));
    let has_number_after =
        |words| after.strip_prefix(words).is_some_and(|rest| rest.starts_with(char::is_numeric));
    let is_known = matches!(after, "" | "." | ")")
        || has_number_after(" at line ")
        || has_number_after(" with ")
        || after.starts_with(" found in flattened data");
    (is_known && after.len() < named.len()).then_some(after)
}
