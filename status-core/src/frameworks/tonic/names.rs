//! The names that the server and the client share: gRPC codes, an error's reason, and trailers.

use alloc::string::String;

use tonic::Code as Grpc;

use crate::envelope::format::NameCase;
use crate::error::view::View;
use crate::{Code, codes};

/// Holds the declared name, if the reason differs from it. Several errors may share an app code.
pub(super) const NAME_TRAILER: &str = "x-error-name";

/// Lists the parts that were cut to fit the trailers: `fields`, `message`, `issues`.
pub(super) const CUT_TRAILER: &str = "x-error-cut";

/// Holds the milliseconds to wait before a retry. A negative number means "do not retry" (gRFC A6).
pub(super) const PUSHBACK_TRAILER: &str = "grpc-retry-pushback-ms";

/// Marks a failure that `FailureLayer` has not seen yet. `origin.rs` explains what the marker is for.
pub(super) const MARKER_TRAILER: &str = "x-error-unlogged";
pub(super) const MARKER_VALUE: &str = "true";

/// The longest reason that `ErrorInfo` allows.
const MAX_REASON: usize = 63;

/// Each code with its name and its HTTP status, as google/rpc/code.proto has them.
const CODES: [(Grpc, &str, u16); 17] = [
    (Grpc::Ok, "OK", 200),
    (Grpc::Cancelled, "CANCELLED", 499),
    (Grpc::Unknown, "UNKNOWN", 500),
    (Grpc::InvalidArgument, "INVALID_ARGUMENT", 400),
    (Grpc::DeadlineExceeded, "DEADLINE_EXCEEDED", 504),
    (Grpc::NotFound, "NOT_FOUND", 404),
    (Grpc::AlreadyExists, "ALREADY_EXISTS", 409),
    (Grpc::PermissionDenied, "PERMISSION_DENIED", 403),
    (Grpc::ResourceExhausted, "RESOURCE_EXHAUSTED", 429),
    (Grpc::FailedPrecondition, "FAILED_PRECONDITION", 400),
    (Grpc::Aborted, "ABORTED", 409),
    (Grpc::OutOfRange, "OUT_OF_RANGE", 400),
    (Grpc::Unimplemented, "UNIMPLEMENTED", 501),
    (Grpc::Internal, "INTERNAL", 500),
    (Grpc::Unavailable, "UNAVAILABLE", 503),
    (Grpc::DataLoss, "DATA_LOSS", 500),
    (Grpc::Unauthenticated, "UNAUTHENTICATED", 401),
];

/// Returns the error's gRPC code. That is never `OK`, even if a record says so, because a client would
/// take the call for a success.
pub(super) fn code_of(view: View<'_>) -> Grpc {
    let row = CODES.iter().find(|&&(code, name, _)| name == view.grpc() && code != Grpc::Ok);
    row.map_or(Grpc::Unknown, |&(code, ..)| code)
}

/// Returns the name of a gRPC code, and the HTTP status that the code stands for.
pub(super) fn name_and_status(wanted: Grpc) -> (&'static str, Code) {
    let row = CODES.iter().find(|&&(code, ..)| code == wanted);
    row.and_then(|&(_, name, status)| Some((name, Code::new(status)?)))
        .unwrap_or(("UNKNOWN", codes::INTERNAL_SERVER_ERROR))
}

/// Returns true if the code stands for a 5xx. `UNIMPLEMENTED` does not count: it is gRPC's 404 for a method.
pub(super) fn is_server_failure(code: Grpc) -> bool {
    name_and_status(code).1.as_u16() >= 500 && code != Grpc::Unimplemented
}

/// Returns the app code, or else the name, in the case and the length that `ErrorInfo` allows.
pub(super) fn reason(view: View<'_>) -> String {
    let of_code =
        view.app_code().map(|code| NameCase::UpperSnake.apply(code)).filter(|code| !code.is_empty());
    let whole = of_code.as_deref().or(view.name_in(NameCase::UpperSnake)).unwrap_or(view.grpc());
    start_of(whole, MAX_REASON).trim_end_matches('_').into()
}

/// Returns at most `max_bytes` of `text`, without splitting a character.
pub(super) fn start_of(text: &str, max_bytes: usize) -> &str {
    (0..=max_bytes.min(text.len())).rev().find_map(|end| text.get(..end)).unwrap_or_default()
}
