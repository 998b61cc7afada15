//! Encodes an error as a `Status` with Google's standard details. Only what an HTTP client may see is sent.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use std::collections::HashMap;

use tonic::Status;
use tonic::metadata::MetadataMap;
use tonic_types::{ErrorDetails, FieldViolation, StatusExt};

use super::fit;
use super::names::{
    self, CUT_TRAILER, MARKER_TRAILER, MARKER_VALUE, NAME_TRAILER, PUSHBACK_TRAILER, start_of,
};
use super::origin::StatusOrigin;
use crate::envelope::format::NameCase;
use crate::error::field;
use crate::error::spec::Erased;
use crate::error::view::View;
use crate::json::string_of;
use crate::render::Sent;
use crate::server::ERROR_ID_HEADER;
use crate::{HttpError, Issue, Retry, StatusError};

/// The longest domain, error name or error id that is sent, in bytes. `fit` never drops these three, so they must
/// leave room for the rest.
pub(super) const MAX_LABEL: usize = 256;

/// Returns the gRPC status that is sent for an error.
pub fn status_of(error: HttpError) -> Status {
    // The marker lets `FailureLayer` find the original error (see `origin.rs`). Without the original, the layer
    // would log a 5xx without its causes, and would take a 4xx with a code such as `UNAVAILABLE` for a server
    // failure.
    let is_marked =
        error.status().as_u16() >= 500 || names::is_server_failure(names::code_of(error.__view()));
    let mut status = encode(&error, is_marked);
    StatusOrigin::attach(&mut status, error);
    status
}

/// Returns a status with as much of the error as fits into trailers.
pub(super) fn encode(error: &HttpError, is_marked: bool) -> Status {
    let view = error.__view();
    let (reason, message, [fields, extensions]) = (names::reason(view), Sent(view).message(), metadata(view));
    let (wait, pushback) = (error.retry_after(), pushback_ms(error).map(|ms| ms.to_string()));
    let id = view.note(|notes| &notes.error_id).map(|id| start_of(id, MAX_LABEL));
    let domain = start_of(view.domain().unwrap_or_default(), MAX_LABEL);
    let is_named = view.name_in(NameCase::UpperSnake) == Some(&reason);
    let name = Some(start_of(view.name(), MAX_LABEL)).filter(|_| !is_named);

    let all = [fields.len(), extensions.len(), message.len(), view.issues().len()];
    fit::largest(all, &|amounts| {
        let [field_count, extension_count, message_bytes, issue_count] = amounts;
        let members = fields[..field_count].iter().chain(&extensions[..extension_count]);
        let mut details = ErrorDetails::new();
        details.set_error_info(&reason, domain, members.cloned().collect::<HashMap<_, _>>());
        if issue_count > 0 {
            details.set_bad_request(view.issues()[..issue_count].iter().map(violation).collect::<Vec<_>>());
        }
        if wait.is_some() {
            details.set_retry_info(wait);
        }
        if let Some(id) = id {
            details.set_request_info(id, "");
        }

        let mut trailers = MetadataMap::new();
        for (key, text) in [
            (ERROR_ID_HEADER, id),
            (NAME_TRAILER, name),
            (CUT_TRAILER, Some(&fit::cut_parts(amounts, all))),
            (PUSHBACK_TRAILER, pushback.as_deref()),
            (MARKER_TRAILER, is_marked.then_some(MARKER_VALUE)),
        ] {
            set_trailer(&mut trailers, key, text.unwrap_or_default());
        }
        let ending = if message_bytes < message.len() { "…" } else { "" };
        let message = [start_of(&message, message_bytes), ending].concat();
        Status::with_error_details_and_metadata(names::code_of(view), message, details, trailers)
    })
}

/// Returns the public fields and the extensions. Each list is sorted by length, so that the longest are cut first.
fn metadata(view: View<'_>) -> [Vec<(String, String)>; 2] {
    let declared = view.fields();
    let public = declared.iter().filter(|field| !field.private).filter_map(|declared| {
        let json = field::json(declared.value).filter(|json| !(declared.optional && json == "null"))?;
        Some((declared.name, json))
    });
    let added = view.notes().into_iter().flat_map(|notes| &notes.extensions);
    let added = added.filter(|(key, _)| !declared.iter().any(|field| field.name == *key));
    [as_metadata(public), as_metadata(added.map(|(key, value)| (&**key, value.to_string())))]
}

/// Returns the error's wait, or -1 if the error is declared `retry = "never"` against its status's advice.
///
/// A plain 404 gets no -1. Clients count each -1 as a server's failure when they throttle their retries.
fn pushback_ms(error: &HttpError) -> Option<i32> {
    if error.retry() == Retry::Never && HttpError::received(error.status()).retry() != Retry::Never {
        return Some(-1);
    }
    let ms = error.retry_after()?.as_nanos().div_ceil(1_000_000);
    Some(i32::try_from(ms).unwrap_or(i32::MAX))
}

/// Sets a trailer, unless `text` is empty or invalid. gRPC allows only printable ASCII in a trailer, and
/// HTTP/2 allows no space at either end.
pub(super) fn set_trailer(trailers: &mut MetadataMap, key: &'static str, text: &str) {
    let is_plain =
        !text.is_empty() && text.trim() == text && text.bytes().all(|byte| matches!(byte, b' '..=b'~'));
    if let Some(Ok(value)) = is_plain.then(|| text.parse()) {
        trailers.insert(key, value);
    }
}

/// Converts JSON values for `ErrorInfo.metadata`: a string loses its quotes, and any other value stays JSON.
fn as_metadata<'a>(members: impl Iterator<Item = (&'a str, String)>) -> Vec<(String, String)> {
    let text_of = |json: String| string_of(&json).map(String::from).unwrap_or(json);
    let mut texts: Vec<(String, String)> = members.map(|(name, json)| (name.into(), text_of(json))).collect();
    texts.sort_by_key(|(name, text)| name.len() + text.len());
    texts
}

fn violation(issue: &Issue) -> FieldViolation {
    FieldViolation {
        reason: issue.code().unwrap_or_default().into(),
        ..FieldViolation::new(issue.dotted_path().unwrap_or_default(), issue.detail())
    }
}
