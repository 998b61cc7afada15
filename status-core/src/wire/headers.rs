//! The headers of an error's response, and which of them may be sent.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::time::Duration;

use super::enveloped;
use super::format::{Absent, Shape, Slot};
use crate::error::context::Notes;
use crate::error::field;
use crate::error::spec::present;
use crate::error::view::View;

pub(crate) const PROBLEM_JSON: &str = "application/problem+json";
pub(crate) const RETRY_AFTER: &str = "Retry-After";

/// Headers that describe the body on the wire. A registry may not declare them either.
pub(crate) const FRAMING: [&str; 5] =
    ["content-encoding", "content-length", "content-type", "trailer", "transfer-encoding"];

/// A `Content-Type` without its parameters. Compare it without regard to case.
fn media_type(content_type: &str) -> &str {
    content_type.split(';').next().unwrap_or_default().trim()
}

pub(crate) fn is_problem_json(content_type: &str) -> bool {
    media_type(content_type).eq_ignore_ascii_case(PROBLEM_JSON)
}

pub(crate) fn is_plain_text(content_type: &str) -> bool {
    media_type(content_type).eq_ignore_ascii_case("text/plain")
}

pub(crate) fn add(notes: &mut Notes, name: &str, value: String) {
    if name.eq_ignore_ascii_case(RETRY_AFTER) {
        // It can have only one value.
        notes.retry_after = None;
        notes.remove_header(RETRY_AFTER);
    }
    notes.headers.push((name.into(), value));
}

#[inline]
pub(crate) fn content_type(view: View<'_>) -> &str {
    view.envelope().map_or(PROBLEM_JSON, |format| &format.content_type)
}

/// Whether the error can have a header other than `Content-Type`. Most have none.
#[inline]
pub(crate) fn may_have_any(view: View<'_>) -> bool {
    let may_be_sent = |shape: &Shape| {
        !matches!(shape, Shape::Slot(Slot::ErrorId, _, Absent::Nothing))
            || view.note(|notes| &notes.error_id).is_some()
    };
    may_have_own(view)
        || view.envelope().is_some_and(|format| format.headers.iter().any(|(_, shape)| may_be_sent(shape)))
}

#[inline]
fn may_have_own(view: View<'_>) -> bool {
    view.notes().is_some_and(Notes::has_headers)
        || view.spec().is_some_and(|spec| {
            !spec.headers.is_empty() || spec.fields.iter().any(|field| !field.header.is_empty())
        })
}

/// The declared headers that no given one replaces, then the given ones, valid or not.
/// `Retry-After` is missing where it was given as a duration.
pub(crate) fn written(view: View<'_>) -> Vec<(String, String)> {
    let mut headers: Vec<(String, String)> = Vec::new();
    if let Some(spec) = view.spec() {
        headers.extend(spec.headers.iter().map(|&(name, value)| (name.into(), value.into())));
        headers.extend(spec.fields.iter().enumerate().filter_map(|(index, declared)| {
            let name = present(declared.header)?;
            let json = field::json(view.field(index)?).filter(|json| json != "null")?;
            Some((name.into(), if json == "[]" { String::new() } else { field::text_of_json(json) }))
        }));
    }
    if let Some(notes) = view.notes() {
        let given = || {
            notes.headers.iter().map(|(name, _)| name.as_str()).chain(notes.retry_after.map(|_| RETRY_AFTER))
        };
        headers.retain(|(name, _)| !given().any(|given| given.eq_ignore_ascii_case(name)));
        headers.extend(notes.headers.iter().cloned());
    }
    headers
}

/// The headers to send, besides `Content-Type`.
pub(crate) fn sendable(view: View<'_>) -> Vec<(String, String)> {
    if !may_have_any(view) {
        return Vec::new();
    }
    let mut headers = own(view);
    let Some(format) = view.envelope() else { return headers };
    for (name, shape) in &*format.headers {
        if !headers.iter().any(|(own, _)| own.eq_ignore_ascii_case(name))
            && let Some(value) = enveloped::header(view, format, shape).filter(|value| is_valid(name, value))
        {
            headers.push((name.to_string(), value));
        }
    }
    headers
}

/// Those that do not come from its envelope.
#[inline]
fn own(view: View<'_>) -> Vec<(String, String)> {
    let mut headers = written(view);
    headers.retain(|(name, value)| is_valid(name, value));
    if let Some(wait) = view.notes().and_then(|notes| notes.retry_after) {
        headers.push((
            RETRY_AFTER.into(),
            wait.as_secs().saturating_add((wait.subsec_nanos() > 0).into()).to_string(),
        ));
    }
    headers
}

#[inline]
fn is_valid(name: &str, value: &str) -> bool {
    is_token(name) && is_line(value) && !FRAMING.iter().any(|framing| framing.eq_ignore_ascii_case(name))
}

#[inline]
pub(crate) fn with_content_type(view: View<'_>) -> Vec<(String, String)> {
    let mut headers = sendable(view);
    headers.insert(0, ("Content-Type".into(), content_type(view).into()));
    headers
}

#[inline]
pub(crate) fn value(view: View<'_>, wanted: &str) -> Option<String> {
    joined(with_content_type(view), wanted)
}

#[inline]
fn joined(mut headers: Vec<(String, String)>, wanted: &str) -> Option<String> {
    headers.retain(|(name, _)| name.eq_ignore_ascii_case(wanted));
    headers.into_iter().map(|(_, value)| value).reduce(|all, next| all + ", " + &next)
}

#[inline]
pub(crate) fn retry_after(view: View<'_>) -> Option<Duration> {
    let written = || parse_seconds(&joined(may_have_own(view).then(|| own(view))?, RETRY_AFTER)?);
    view.notes().and_then(|notes| notes.retry_after).or_else(written)
}

/// The form of `Retry-After` that is a number. A fraction, which HTTP does not allow, rounds up.
pub(crate) fn parse_seconds(text: &str) -> Option<Duration> {
    let (whole, fraction) = text.trim().split_once('.').unwrap_or((text.trim(), "0"));
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let rounding = u64::from(fraction.bytes().any(|digit| digit != b'0'));
    (is_digits(whole) && is_digits(fraction))
        .then(|| Duration::from_secs(whole.parse().unwrap_or(u64::MAX).saturating_add(rounding)))
}

fn is_token(name: &str) -> bool {
    !name.is_empty()
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte))
}

/// Whether it can be a header's value or a reason phrase.
pub(crate) fn is_line(value: &str) -> bool {
    value.bytes().all(|byte| !byte.is_ascii_control() || byte == b'\t')
}
