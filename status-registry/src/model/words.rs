//! The enums whose values a registry spells as words, such as `retry = "always"`.

use status_shared::http::grpc_of_status;

use super::NameCase;
use crate::case;

/// Declares an enum that a registry spells as one of a few words.
macro_rules! words {
    ($(#[$attribute:meta])* $name:ident { $($variant:ident = $word:literal),+ $(,)? }) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name { $($variant),+ }

        impl Word for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];

            fn word(self) -> &'static str {
                match self { $(Self::$variant => $word),+ }
            }
        }
    };
}

pub trait Word: Copy + 'static {
    const ALL: &'static [Self];

    fn word(self) -> &'static str;

    /// Parses a word. Case and separators are ignored, so `Client Error` means `client-error`.
    fn parse(text: &str) -> Option<Self> {
        let key = case::key(text);
        Self::ALL.iter().copied().find(|candidate| case::key(candidate.word()) == key)
    }
}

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

impl Word for NameCase {
    const ALL: &'static [Self] = &NameCase::ALL;

    fn word(self) -> &'static str {
        NameCase::word(self)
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
        Self::ALL.iter().copied().find(|grpc| grpc.word() == grpc_of_status(code)).unwrap_or(Self::Unknown)
    }
}
