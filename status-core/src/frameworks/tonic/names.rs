//! What both ends call things: the gRPC codes, an error's reason, and our trailers.

use alloc::string::String;

use tonic::Code as Grpc;

use crate::envelope::casing::cased;
use crate::envelope::format::NameCase;
use crate::error::view::View;
use crate::{Code, codes};

/// The declared name, where the reason does not give it. Several errors may have one app code.
pub(super) const NAME_TRAILER: &str = "x-error-name";

/// Lists what did not fit whole: `fields`, `message`, `issues`.
pub(super) const CUT_TRAILER: &str = "x-error-cut";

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

/// Never `OK`, whatever a record says: a client would take the call for a success.
pub(super) fn code_of(view: View<'_>) -> Grpc {
    let row = CODES.iter().find(|&&(code, name, _)| name == view.grpc() && code != Grpc::Ok);
    row.map_or(Grpc::Unknown, |&(code, ..)| code)
}

pub(super) fn name_and_status(wanted: Grpc) -> (&'static str, Code) {
    let row = CODES.iter().find(|&&(code, ..)| code == wanted);
    row.and_then(|&(_, name, status)| Some((name, Code::new(status)?)))
        .unwrap_or(("UNKNOWN", codes::INTERNAL_SERVER_ERROR))
}

/// The app code or else the name, in the case and the length that ErrorInfo allows.
pub(super) fn reason(view: View<'_>) -> String {
    let cases = view.app_code().map(cased).unwrap_or_default();
    let of_code = cases.split(' ').nth(NameCase::UpperSnake as usize).filter(|code| !code.is_empty());
    let whole = of_code.or(view.name_in(NameCase::UpperSnake)).unwrap_or(view.grpc());
    start_of(whole, MAX_REASON).trim_end_matches('_').into()
}

/// At most so many bytes, ending with a whole character.
pub(super) fn start_of(text: &str, most: usize) -> &str {
    (0..=most.min(text.len())).rev().find_map(|end| text.get(..end)).unwrap_or_default()
}
