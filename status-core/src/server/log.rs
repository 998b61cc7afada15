//! Writes the one log line of a failed request. The line has all that the error knows, and a bounded length.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::LazyCell;
use core::fmt::Display;

use super::SavedRequest;
use super::repeats::Said;
use crate::error::causes::{MAX_CAUSES, bounded_text};
use crate::error::context::Data;
use crate::error::random;
use crate::error::spec::Erased;
use crate::{Code, HttpError, StatusError};

/// Shows the error id where the body cannot: with a stream, a page or the response to `HEAD`.
pub(crate) const ERROR_ID_HEADER: &str = "x-error-id";

// The limits count bytes as a subscriber writes them, with escapes. Without a backtrace, a line stays under 16 KiB.
pub(super) const MAX_METHOD: usize = 32;
pub(super) const MAX_LABEL: usize = 512;
pub(super) const MAX_TEXT: usize = 2 << 10;
const MAX_MEMBERS: usize = 2 << 10;
const MAX_CHAIN: usize = 6 << 10;
const MAX_BACKTRACE: usize = 16 << 10;

pub(crate) fn new_id() -> String {
    format!("{:016x}", random::next())
}

/// Logs `error` under the status that the response has. `notes` are listed after the error's causes.
pub(crate) fn write_line(
    error: &HttpError,
    status: Code,
    request: &SavedRequest,
    request_id: Option<&str>,
    notes: Vec<String>,
) {
    let label = |text: &str| bounded_text(&text, MAX_LABEL);
    // Only the first field that a subscriber asks for formats the texts.
    let texts = LazyCell::new(|| Texts::of(error, notes));
    // The values are strings and lists, not `%` fields, so that a subscriber escapes their line breaks.
    tracing::error!(
        target: "status_core",
        error_id = error.error_id().map(label),
        status = status.as_u16(),
        method = bounded_text(&request.method(), MAX_METHOD),
        path = label(request.path()),
        request_id = request_id.map(label),
        error = texts.error,
        fields = texts.fields.as_ref().map(tracing::field::debug),
        extensions = members(error.extensions()).map(tracing::field::debug),
        url = error.url().map(|url| label(&crate::error::uri::without_secrets(url))),
        causes = ?texts.causes,
        backtrace = texts.backtrace.as_ref().map(tracing::field::display),
        "request failed",
    );
}

/// The parts of a line that may quote each other. Each has only what the parts before it do not say.
struct Texts {
    error: String,
    causes: Vec<String>,
    backtrace: Option<String>,
    /// The error's fields, including the private fields.
    fields: Option<Vec<String>>,
}

impl Texts {
    fn of(error: &HttpError, notes: Vec<String>) -> Self {
        let (view, summary, mut said) = (error.__view(), bounded_text(error, MAX_TEXT), Said::default());
        said.add(&summary);
        let mut causes = bounded_list(error.cause_texts().chain(notes), MAX_CHAIN);
        causes.retain(|cause| said.add(cause));
        let backtrace =
            view.data.and_then(Data::backtrace_text).map(|text| bounded_text(&text, MAX_BACKTRACE));
        let without_repeats = |mut debug: String| {
            // The `Debug` text of an `anyhow::Error` has as much of the backtrace as fits.
            let start = backtrace.as_ref().and_then(|backtrace| debug.find(backtrace.lines().next()?));
            debug.truncate(start.unwrap_or(debug.len()));
            said.cut_from(debug)
        };
        let fields = view.stored_fields().into_iter();
        let fields = members(fields.map(|field| (field.name, field.value.unwrap_or_else(without_repeats))));
        Texts { error: summary, causes, backtrace, fields }
    }
}

fn members(members: impl Iterator<Item = (impl Display, impl Display)>) -> Option<Vec<String>> {
    let texts = members.map(|(name, value)| bounded_text(&format_args!("{name}={value}"), MAX_TEXT));
    Some(bounded_list(texts, MAX_MEMBERS)).filter(|texts| !texts.is_empty())
}

/// Gives each item an equal share of `max_bytes`. So a long item cannot push out the last, which may be the root cause.
fn bounded_list(mut items: impl Iterator<Item = String>, max_bytes: usize) -> Vec<String> {
    let shown: Vec<_> = items.by_ref().take(MAX_CAUSES).collect();
    let share = (max_bytes / shown.len().max(1)).min(MAX_TEXT);
    shown.iter().map(|item| bounded_text(item, share)).chain(items.next().map(|_| "…".into())).collect()
}
