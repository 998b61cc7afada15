//! Takes the names of a service's Rust types out of serde's messages, which rejections pass on to clients.

use alloc::borrow::Cow;

/// How serde's derives end a message, just before the name of a type, and the same in a client's words.
const ENDINGS: [(&str, &str); 13] = [
    ("expected struct ", "expected an object"),
    ("expected struct variant ", "expected an object"),
    ("expected internally tagged enum ", "expected an object"),
    ("expected adjacently tagged enum ", "expected an object"),
    ("expected tuple struct ", "expected an array"),
    ("expected tuple variant ", "expected an array"),
    ("expected unit struct ", "expected null"),
    ("expected unit variant ", "expected no content"),
    ("expected newtype struct ", "expected another kind of value"),
    ("expected enum ", "expected one of the allowed values"),
    ("expected variant of enum ", "expected one of the allowed values"),
    ("data did not match any variant of untagged enum ", "the value has none of the allowed forms"),
    ("no variant of enum ", "none of the allowed members was"),
];

/// What may follow the name.
const SEQUELS: [&str; 3] = [" at line ", " with ", " found in flattened data"];

/// Numbers such as `u32` stay: they give the range, and tell nothing of the service.
pub(crate) fn without_type_names(message: &str) -> Cow<'_, str> {
    // The last match counts, since the client's own value is quoted earlier in the message.
    let matches = ENDINGS.iter().filter_map(|&(ending, plain)| {
        let (before, named) = message.rsplit_once(ending)?;
        let is_of_name = |character: char| character.is_alphanumeric() || "_:#-".contains(character);
        let after = named.trim_start_matches(is_of_name);
        let is_end =
            matches!(after, "" | "." | ")") || SEQUELS.iter().any(|sequel| after.starts_with(sequel));
        (is_end && after.len() < named.len()).then_some((before, plain, after))
    });
    match matches.max_by_key(|(before, ..)| before.len()) {
        Some((before, plain, after)) => [before, plain, after].concat().into(),
        None => message.into(),
    }
}
