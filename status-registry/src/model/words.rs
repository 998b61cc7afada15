//! The values that a registry spells as one of a few words.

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

    /// Ignores case and separators, so that `Client Error` is `client-error`.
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
    /// What a foreign Rust type is on the wire.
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
    /// How an error's name becomes its app code.
    NameCase { Snake = "snake_case", UpperSnake = "UPPER_SNAKE", Kebab = "kebab-case", Pascal = "PascalCase" }
);

impl NameCase {
    pub fn apply(self, name: &str) -> String {
        match self {
            Self::Snake => case::snake(name),
            Self::UpperSnake => case::screaming(name),
            Self::Kebab => case::kebab(name),
            Self::Pascal => case::type_name(name),
        }
    }
}

words!(
    /// gRPC's codes of failure, in the order of their numbers, which start at 1.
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
    /// The code of each range of statuses. The first row that fits counts.
    pub const BY_STATUS: [(u16, u16, Grpc); 15] = [
        (400, 400, Self::InvalidArgument),
        (401, 401, Self::Unauthenticated),
        (403, 403, Self::PermissionDenied),
        (404, 404, Self::NotFound),
        (409, 409, Self::Aborted),
        (416, 416, Self::OutOfRange),
        (422, 422, Self::InvalidArgument),
        (429, 429, Self::ResourceExhausted),
        (499, 499, Self::Cancelled),
        (400, 499, Self::FailedPrecondition),
        (501, 501, Self::Unimplemented),
        (503, 503, Self::Unavailable),
        (504, 504, Self::DeadlineExceeded),
        (500, 599, Self::Internal),
        (100, 999, Self::Unknown),
    ];

    pub fn of_status(code: u16) -> Self {
        let row = Self::BY_STATUS.iter().find(|(first, last, _)| (first..=last).contains(&&code));
        row.map_or(Self::Unknown, |&(_, _, grpc)| grpc)
    }
}
