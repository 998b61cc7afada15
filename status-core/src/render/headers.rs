//! The headers of an error's response.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::time::Duration;

use status_shared::envelope::render;

use crate::envelope::format::{Absent, Shape, Slot};
use crate::error::context::Notes;
use crate::error::view::View;
use crate::status::header_syntax::{PROBLEM_JSON, RETRY_AFTER, is_line, is_token, parse_seconds};

pub(crate) fn content_type(view: View<'_>) -> &str {
    view.envelope().map_or(PROBLEM_JSON, |format| &format.content_type)
}

/// Returns whether the error may have a header besides `Content-Type`. Most errors have none, and then building
/// the list is skipped.
pub(crate) fn may_have_any(view: View<'_>) -> bool {
    // Many envelopes send the error id as a header, and most errors have no id. Any other header counts as sent.
    let may_be_sent = |shape: &Shape| {
        !matches!(shape, Shape::Slot(Slot::ErrorId, _, Absent::Nothing))
            || view.note(|notes| &notes.error_id).is_some()
    };
    may_have_own(view)
        || view.envelope().is_some_and(|format| format.headers.iter().any(|(_, shape)| may_be_sent(shape)))
}

fn may_have_own(view: View<'_>) -> bool {
    view.notes().is_some_and(Notes::has_headers)
        || view.spec().is_some_and(|spec| {
            !spec.headers.is_empty() || spec.fields.iter().any(|field| !field.header.is_empty())
        })
}

/// Returns the headers to send, except `Content-Type`.
pub(crate) fn sendable(view: View<'_>) -> Vec<(String, String)> {
    if !may_have_any(view) {
        return Vec::new();
    }
    let mut headers = own(view);
    let Some(format) = view.envelope() else { return headers };
    for (name, shape) in &*format.headers {
        if !headers.iter().any(|(own, _)| own.eq_ignore_ascii_case(name)) {
            let value = render::header(format, &view, shape).filter(|value| is_valid(name, value));
            headers.extend(value.map(|value| (name.to_string(), value)));
        }
    }
    headers
}

/// Returns the valid headers of the error itself, without the envelope's headers.
fn own(view: View<'_>) -> Vec<(String, String)> {
    let mut headers = view.written_headers();
    headers.retain(|(name, value)| is_valid(name, value));
    if let Some(wait) = view.notes().and_then(|notes| notes.retry_after) {
        let seconds = wait.as_secs().saturating_add((wait.subsec_nanos() > 0).into());
        headers.push((RETRY_AFTER.into(), seconds.to_string()));
    }
    headers
}

fn is_valid(name: &str, value: &str) -> bool {
    is_token(name) && is_line(value) && !status_shared::http::is_framing_header(name)
}

pub(crate) fn with_content_type(view: View<'_>) -> Vec<(String, String)> {
    let mut headers = sendable(view);
    headers.insert(0, ("Content-Type".into(), content_type(view).into()));
    headers
}

pub(crate) fn value(view: View<'_>, wanted: &str) -> Option<String> {
    joined(with_content_type(view), wanted)
}

fn joined(mut headers: Vec<(String, String)>, wanted: &str) -> Option<String> {
    headers.retain(|(name, _)| name.eq_ignore_ascii_case(wanted));
    headers.into_iter().map(|(_, value)| value).reduce(|all, next| all + ", " + &next)
}

pub(crate) fn retry_after(view: View<'_>) -> Option<Duration> {
    let written = || parse_seconds(&joined(may_have_own(view).then(|| own(view))?, RETRY_AFTER)?);
    view.notes().and_then(|notes| notes.retry_after).or_else(written)
}
