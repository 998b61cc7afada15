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
