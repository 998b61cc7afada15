//! The enums whose values a registry spells as words, such as `retry = "always"`.

use status_shared::http::{GRPC_CODES, grpc_of_status};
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

/// The name of a gRPC code other than `OK`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Grpc(&'static str);

impl Word for Grpc {
    const ALL: &'static [Self] = &{
        let (mut all, mut index) = ([Grpc(""); GRPC_CODES.len() - 1], 0);
        while index < all.len() {
            all[index] = Grpc(GRPC_CODES[index + 1].0);
            index += 1;
        }
        all
    };

    fn word(self) -> &'static str {
        self.0
    }
}

impl Grpc {
    pub fn of_status(code: u16) -> Self {
        Grpc(grpc_of_status(code))
    }
}
