//! The enums whose values a registry spells as words, such as `retry = "always"`.

use status_shared::http::grpc_of_status;
pub use status_shared::word::Word;
use status_shared::words;

words!(Class {
    Informational = "informational",
    Success = "success",
    Redirection = "redirection",
    ClientError = "client-error",
    ServerError = "server-error",
});
words!(State {
    Current = "current",
    Temporary = "temporary",
    Deprecated = "deprecated",
    Unused = "unused",
    Obsoleted = "obsoleted",
});
words!(Frequency { VeryCommon = "very-common", Common = "common", Rare = "rare" });
words!(Caching { Default = "default", Explicit = "explicit", Never = "never" });
words!(Retry { Never = "never", Always = "always", IfIdempotent = "if-idempotent" });
words!(Direction { Request = "request", Response = "response", Both = "both" });
words!(HeaderState {
    Permanent = "permanent",
    Provisional = "provisional",
    Deprecated = "deprecated",
    Obsoleted = "obsoleted",
    Unregistered = "unregistered",
});
words!(
    /// The JSON type of a field whose Rust type is the user's own.
    JsonKind {
        String = "string",
        Integer = "integer",
        Number = "number",
        Boolean = "boolean",
        Array = "array",
        Object = "object",
    }
);

impl Class {
    pub fn of(code: u16) -> Option<Self> {
        Self::ALL.get(usize::from(code / 100).checked_sub(1)?).copied()
    }
}

words!(
    /// The error codes of gRPC, in the order of their numbers, which start at 1.
    Grpc {
        Cancelled = "CANCELLED",
        Unknown = "UNKNOWN",
        InvalidArgument = "INVALID_ARGUMENT",
        DeadlineExceeded = "DEADLINE_EXCEEDED",
        NotFound = "NOT_FOUND",
        AlreadyExists = "ALREADY_EXISTS",
        PermissionDenied = "PERMISSION_DENIED",
        ResourceExhausted = "RESOURCE_EXHAUSTED",
        FailedPrecondition = "FAILED_PRECONDITION",
        Aborted = "ABORTED",
        OutOfRange = "OUT_OF_RANGE",
        Unimplemented = "UNIMPLEMENTED",
        Internal = "INTERNAL",
        Unavailable = "UNAVAILABLE",
        DataLoss = "DATA_LOSS",
        Unauthenticated = "UNAUTHENTICATED",
    }
);

impl Grpc {
    pub fn of_status(code: u16) -> Self {
        Self::spelt(grpc_of_status(code)).unwrap_or(Self::Unknown)
    }
}
