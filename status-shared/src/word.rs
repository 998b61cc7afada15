//! Enums whose values are spelt as words in a registry or in a record, such as `retry = "always"`.

use crate::case;

/// Declares an enum that a registry spells as one of a few words.
#[macro_export]
macro_rules! words {
    ($(#[$attribute:meta])* $name:ident { $($variant:ident = $word:literal),+ $(,)? }) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name { $($variant),+ }

        impl $crate::word::Word for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];

            fn word(self) -> &'static str {
                match self { $(Self::$variant => $word),+ }
            }
        }
    };
}

/// An enum that [`words!`](crate::words) declares.
pub trait Word: Copy + 'static {
    const ALL: &'static [Self];

    fn word(self) -> &'static str;

    /// Returns the value that is spelt exactly as `text`.
    fn spelt(text: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|candidate| candidate.word() == text)
    }

    /// Parses a word. Case and separators are ignored, so `Client Error` means `client-error`.
    fn parse(text: &str) -> Option<Self> {
        let key = case::key(text);
        Self::ALL.iter().copied().find(|candidate| case::key(candidate.word()) == key)
    }
}
