//! The one line that a server's failure is logged as. It has all that the error knows, and a bounded length.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::error::Error;
use core::fmt::{self, Display, Write};
use core::iter;

use super::Asked;
use crate::error::causes::{MAX_CAUSES, bounded_text};
use crate::error::random;
use crate::error::spec::Erased;
use crate::{Code, HttpError, StatusError};

// The limits count bytes as a subscriber writes them, escapes included. A line without a backtrace stays under 16 KiB.
const MAX_LABEL: usize = 512;
const MAX_TEXT: usize = 2 << 10;
const MAX_MEMBERS: usize = 2 << 10;
const MAX_CHAIN: usize = 6 << 10;
const MAX_BACKTRACE: usize = 16 << 10;
const MAX_ITEMS: usize = MAX_CAUSES;

pub(super) fn new_id() -> String {
    format!("{:016x}", random::next())
}

/// Logs an error that no [`Reply`](super::Reply) stands for, and returns it with the id that it was logged under.
pub(crate) fn failure(mut error: HttpError, asked: &Asked) -> HttpError {
    if error.error_id().is_none() {
        error = error.with_error_id(new_id());
    }
    line(&error, error.status(), asked, asked.request_id().as_deref(), Vec::new());
    error
}

/// `notes` follow the error's causes.
pub(super) fn line(
    error: &HttpError,
    status: Code,
    asked: &Asked,
    request_id: Option<&str>,
    notes: Vec<String>,
) {
    let label = |text: &str| cut(text, MAX_LABEL);
    // As strings and lists, not through `%`, so that a subscriber escapes the line breaks in them.
    tracing::error!(
        target: "status_core",
        error_id = error.error_id().map(label),
        status = status.as_u16(),
        method = cut(asked.method(), 32),
        path = label(&asked.path()),
        request_id = request_id.map(label),
        error = bounded(error),
        fields = fields(error).map(tracing::field::debug),
        extensions = members(error.extensions()).map(tracing::field::debug),
        url = error.url().map(|url| label(&without_secrets(url))),
        causes = ?causes(error, notes),
        backtrace = error.backtrace().map(|backtrace| tracing::field::display(cut(backtrace, MAX_BACKTRACE))),
        "request failed",
    );
}

/// A warning, since the status that the text was written for is gone, and may have been a success.
pub(super) fn text_under_406(text: &str, asked: &Asked) {
    tracing::warn!(
        target: "status_core",
        method = cut(asked.method(), 32),
        path = cut(asked.path(), MAX_LABEL),
        text = bounded(text),
        "the text of a 406 was hidden, as it may be a 5xx's: put compression outside this layer",
    );
}

fn causes(error: &HttpError, notes: Vec<String>) -> Vec<String> {
    shared(error.cause_texts().map(bounded).chain(notes), MAX_CHAIN)
}

/// The private ones too.
fn fields(error: &HttpError) -> Option<Vec<String>> {
    let fields = error.__view().stored_fields();
    members(fields.iter().map(|field| (&field.name, field.value.as_ref().unwrap_or_else(|shown| shown))))
}

fn members(members: impl Iterator<Item = (impl Display, impl Display)>) -> Option<Vec<String>> {
    let texts = members.map(|(name, value)| bounded(format_args!("{name}={value}")));
    Some(shared(texts, MAX_MEMBERS)).filter(|texts| !texts.is_empty())
}

/// Each item gets an equal share, so that a long one does not crowd out the last, which may be the root cause.
fn shared(mut items: impl Iterator<Item = impl Display>, limit: usize) -> Vec<String> {
    let shown: Vec<_> = items.by_ref().take(MAX_ITEMS).collect();
    let share = (limit / shown.len().max(1)).min(MAX_TEXT);
    shown.iter().map(|item| cut(item, share)).chain(items.next().map(|_| "…".into())).collect()
}

/// Leaves out the user and the password, the query and the fragment.
fn without_secrets(url: &str) -> String {
    let url = url.split(['?', '#']).next().unwrap_or_default();
    let (scheme, rest) = url.split_at(url.find("//").map_or(0, |slashes| slashes + 2));
    let authority = rest.split('/').next().unwrap_or_default();
    [scheme, &rest[authority.rfind('@').map_or(0, |at| at + 1)..]].concat()
}

pub(super) fn bounded(text: impl Display) -> String {
    cut(text, MAX_TEXT)
}

fn cut(text: impl Display, max_bytes: usize) -> String {
    bounded_text(&text, max_bytes)
}
