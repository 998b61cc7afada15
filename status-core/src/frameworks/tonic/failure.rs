//! Decides whether a status is the server's failure. If so, logs it and makes the status to send instead.

use alloc::vec::Vec;
use core::error::Error;
use core::fmt;

use http::HeaderMap;
use tonic::metadata::MetadataMap;
use tonic::{Code, Status};
use tonic_types::{ErrorDetails, StatusExt};

use super::names::{is_server_failure, name_and_status, start_of};
use super::origin::StatusOrigin;
use super::send::{MAX_LABEL, encode, set_trailer};
use crate::server::{ERROR_ID_HEADER, SavedRequest, log};
use crate::{HttpError, StatusError};

/// Reads the status from trailers, or from the headers of a trailers-only response. `OK` gives `None`.
///
/// A proxy may pass on anything, so a message or details that cannot be decoded are left out.
/// `Status::from_header_map` would panic on such details, and change the code for such a message.
pub(super) fn read_status(headers: &HeaderMap) -> Option<Status> {
    let raw_code = headers.get("grpc-status")?;
    let code = Some(Code::from_bytes(raw_code.as_bytes())).filter(|&code| code != Code::Ok)?;
    let mut metadata = MetadataMap::from_headers(headers.clone());
    let details = metadata.remove_bin("grpc-status-details-bin").and_then(|value| value.to_bytes().ok());
    let decoded = Status::from_header_map(metadata.as_ref())?;
    let (message, metadata) = (decoded.message(), decoded.metadata().clone());
    Some(Status::with_details_and_metadata(code, message, details.unwrap_or_default(), metadata))
}

/// Logs `status` if it is the server's failure, and returns its replacement, which has the error id.
///
/// The replacement has only our own trailers, and is meant to be written over those of `status`.
pub(super) fn log_failure(
    status: &Status,
    origin: Option<&StatusOrigin>,
    request: &SavedRequest,
) -> Option<Status> {
    let (mut replacement, error) = match origin.filter(|origin| origin.matches(status)) {
        Some(origin) if origin.error.status().as_u16() < 500 => return None,
        Some(origin) => {
            let error = log_with_id(origin.error.clone(), request);
            (encode(&error, false), error)
        }
        None if is_server_failure(status.code()) => log_foreign(status, request),
        None => return None,
    };
    StatusOrigin::attach(&mut replacement, error);
    Some(replacement)
}

/// Handles a status that was not made from one of our errors. As over HTTP, a bare message is hidden.
/// A status with details was written for clients on purpose, and only gains the id.
fn log_foreign(status: &Status, request: &SavedRequest) -> (Status, HttpError) {
    let (_, code) = name_and_status(status.code());
    let mut error = HttpError::received(code).with_source(ForeignStatus(status.clone()));
    // A relayed status keeps its id, so that both services log the failure under the same id.
    let relayed_id = status.metadata().get(ERROR_ID_HEADER).and_then(|id| id.to_str().ok());
    if let Some(id) = relayed_id.filter(|id| !id.is_empty()) {
        error = error.with_error_id(id);
    }
    let error = log_with_id(error, request);

    let id = start_of(error.error_id().unwrap_or_default(), MAX_LABEL);
    let mut replacement = if status.details().is_empty() {
        Status::with_error_details(status.code(), error.title(), ErrorDetails::with_request_info(id, ""))
    } else {
        Status::with_details(status.code(), status.message(), status.details().to_vec().into())
    };
    set_trailer(replacement.metadata_mut(), ERROR_ID_HEADER, id);
    (replacement, error)
}

/// Logs `error`, and returns it with the id of the log line.
fn log_with_id(mut error: HttpError, request: &SavedRequest) -> HttpError {
    if error.error_id().is_none() {
        error = error.with_error_id(log::new_id());
    }
    log::write_line(&error, error.status(), request, request.request_id().as_deref(), Vec::new());
    error
}

/// Shows a status in the log without its metadata, which may hold a token.
struct ForeignStatus(Status);

impl fmt::Display for ForeignStatus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", name_and_status(self.0.code()).0, self.0.message())
    }
}

impl fmt::Debug for ForeignStatus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Error for ForeignStatus {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.0.source()
    }
}
