//! The names that the server and the client share: gRPC codes, an error's reason, and trailers.

use alloc::string::String;

use status_shared::http::{GRPC_CODES, grpc_error_number};
use tonic::Code as Grpc;

use crate::envelope::format::NameCase;
use crate::error::view::View;
use crate::{Code, codes};

/// The trailer with the error's declared name. It is sent if `ErrorInfo.reason` is not that name, because several
/// errors may share an app code.
pub(super) const NAME_TRAILER: &str = "x-error-name";

/// The trailer that lists the parts that were cut to fit the size limit: `fields`, `message`, `issues`.
pub(super) const CUT_TRAILER: &str = "x-error-cut";

/// The trailer with the milliseconds to wait before a retry. A negative number means "do not retry" (gRFC A6).
pub(super) const PUSHBACK_TRAILER: &str = "grpc-retry-pushback-ms";

/// Marks a failure that `FailureLayer` has not seen yet. `origin.rs` explains what the marker is for.
pub(super) const MARKER_TRAILER: &str = "x-error-unlogged";
pub(super) const MARKER_VALUE: &str = "true";

/// The longest reason that `ErrorInfo` allows.
const MAX_REASON: usize = 63;

/// Returns the error's gRPC code. The result is never `OK`, even if a record says so.
pub(super) fn code_of(view: View<'_>) -> Grpc {
    Grpc::from_i32(grpc_error_number(view.grpc()))
}

/// Returns the name of a gRPC code, and the HTTP status that the code stands for.
pub(super) fn name_and_status(code: Grpc) -> (&'static str, Code) {
    let (name, status) = GRPC_CODES.get(code as usize).unwrap_or(&GRPC_CODES[Grpc::Unknown as usize]);
    (name, Code::new(*status).unwrap_or(codes::INTERNAL_SERVER_ERROR))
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
