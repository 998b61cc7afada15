//! Lists, parameters and quoted strings in a header's value (RFC 9110, 5.6).

use alloc::string::String;

use crate::status::header_syntax::unquote;

pub(super) fn find_ignoring_case(text: &[u8], wanted: &str) -> Option<usize> {
    text.windows(wanted.len()).position(|window| window.eq_ignore_ascii_case(wanted.as_bytes()))
}

/// Splits a value at the commas and semicolons that are outside quotes.
///
/// Any value gives parts, because a client reads what it can. The server's parser of `Accept` is separate: it must
/// tell a comma from a semicolon, and it rejects a malformed header.
///
/// Each item is a name, and its value as it was written. A part without `=` has no value.
pub(super) fn parameters(mut rest: &str) -> impl Iterator<Item = (&str, Option<&str>)> {
    core::iter::from_fn(move || {
        let text = Some(rest).filter(|text| !text.is_empty())?;
        let (mut is_quoted, mut equals, mut end) = (false, None, 0);
        while let Some(&byte) = text.as_bytes().get(end) {
            match byte {
                b'"' => is_quoted = !is_quoted,
                b'\\' if is_quoted => end += 1,
                b'=' if !is_quoted => equals = equals.or(Some(end)),
                b',' | b';' if !is_quoted => break,
                _ => {}
            }
            end += 1;
        }
        rest = text.get(end + 1..).unwrap_or_default();
        let part = text.get(..end).unwrap_or(text);
        Some(match equals {
            Some(at) => (part[..at].trim_ascii(), Some(part[at + 1..].trim_ascii())),
            None => (part.trim_ascii(), None),
        })
    })
}

/// Returns the parameter called `wanted` of any challenge in a `WWW-Authenticate` value.
pub(crate) fn challenge_parameter(challenges: &str, wanted: &str) -> Option<String> {
    // The first parameter of a challenge follows its scheme.
    let is_wanted =
        |name: &str| name.rsplit(' ').next().is_some_and(|name| name.eq_ignore_ascii_case(wanted));
    let value = parameters(challenges).find_map(|(name, value)| value.filter(|_| is_wanted(name)))?;
    Some(value.strip_prefix('"').map_or_else(|| value.into(), |inside| unquote(inside).0))
}
