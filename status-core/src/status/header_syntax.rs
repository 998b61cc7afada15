//! The syntax of header names and values.

use alloc::string::String;
use core::time::Duration;

pub(crate) use status_shared::http::{is_token, media_type};

pub(crate) const PROBLEM_JSON: &str = "application/problem+json";
pub(crate) const RETRY_AFTER: &str = "Retry-After";

pub(crate) fn is_problem_json(content_type: &str) -> bool {
    media_type(content_type).eq_ignore_ascii_case(PROBLEM_JSON)
}

pub(crate) fn is_plain_text(content_type: &str) -> bool {
    media_type(content_type).eq_ignore_ascii_case("text/plain")
}

/// Parses a `Retry-After` that is a number of seconds. HTTP allows no fraction, but servers send one, so it is
/// rounded up.
pub(crate) fn parse_seconds(text: &str) -> Option<Duration> {
    let (whole, fraction) = text.trim().split_once('.').unwrap_or((text.trim(), "0"));
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let rounding = u64::from(fraction.bytes().any(|digit| digit != b'0'));
    (is_digits(whole) && is_digits(fraction))
        .then(|| Duration::from_secs(whole.parse().unwrap_or(u64::MAX).saturating_add(rounding)))
}

/// Returns whether the string can be a header's value or a reason phrase.
pub(crate) fn is_line(value: &str) -> bool {
    value.bytes().all(|byte| !byte.is_ascii_control() || byte == b'\t')
}

/// Reads a quoted string whose opening quote is already removed, and resolves its escapes.
///
/// Also returns what follows the closing quote, or `None` if there is no closing quote.
pub(crate) fn unquote(inside: &str) -> (String, Option<&str>) {
    let (mut value, mut characters) = (String::new(), inside.chars());
    while let Some(character) = characters.next() {
        match character {
            '"' => return (value, Some(characters.as_str())),
            '\\' => value.push(characters.next().unwrap_or(character)),
            _ => value.push(character),
        }
    }
    (value, None)
}
