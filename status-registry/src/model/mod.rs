//! A checked registry. Everything in it is valid, so emitters and exports cannot fail.

pub mod field_type;
pub mod template;

use crate::case;
use crate::diagnostic::Span;
use crate::field_type::FieldType;
use crate::template::Template;

/// The newest format of the registry file that this version reads.
pub const FORMAT: i64 = 1;

#[derive(Clone, Debug, Default)]
pub struct Registry {
    pub type_base: String,
    /// In the order of their codes.
    pub statuses: Vec<Status>,
    /// The statuses' own errors, then the declared ones.
    pub errors: Vec<Error>,
    pub headers: Vec<Header>,
    pub sets: Vec<Set>,
}

impl Registry {
    pub fn status(&self, code: u16) -> Option<&Status> {
        self.statuses
            .binary_search_by_key(&code, |status| status.code)
            .ok()
            .map(|index| &self.statuses[index])
    }

    /// The status whose own error this is.
    pub fn status_of(&self, error: &Error) -> Option<&Status> {
        self.status(error.code).filter(|_| error.of_status)
    }

    /// The prose of an error: its own or, where it has none, that of its status.
    pub fn about<'a>(&'a self, error: &'a Error) -> &'a About {
        let status = self.status_of(error).filter(|_| error.about.brief().is_none());
        status.map_or(&error.about, |status| &status.about)
    }

    /// What a schema or a type says of an error: its own description or, failing that, one line.
    pub fn description_of(&self, error: &Error) -> Option<String> {
        error.about.description.clone().or_else(|| self.about(error).brief())
    }
}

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

/// The prose of an entry, in the Markdown that [`crate::markdown`] reads.
#[derive(Clone, Debug, Default)]
pub struct About {
    pub summary: Option<String>,
    pub description: Option<String>,
    pub usage: Option<String>,
    pub causes: Vec<String>,
    pub handling: Vec<String>,
    pub reference: Option<String>,
    pub url: Option<String>,
}

impl About {
    /// The summary or, failing that, the first paragraph of the description, on one line.
    pub fn brief(&self) -> Option<String> {
        let text = self.summary.as_deref().or(self.description.as_deref()?.split("\n\n").next())?;
        Some(text.split_whitespace().collect::<Vec<_>>().join(" "))
    }
}

/// A former phrase or name.
#[derive(Clone, Debug)]
pub struct Alias {
    pub text: String,
    /// The item it becomes. None where it differs from the entry's name only in case or punctuation.
    pub name: Option<String>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct HeaderRule {
    pub name: String,
    pub when: Option<String>,
}

#[derive(Clone, Copy, Debug)]
pub struct Redirect {
    pub permanent: bool,
    pub keeps_method: bool,
}

#[derive(Clone, Debug)]
pub struct Status {
    pub code: u16,
    pub name: String,
    pub phrase: String,
    pub aliases: Vec<Alias>,
    pub about: About,
    pub see_also: Vec<u16>,
    pub state: State,
    pub vendor: Option<String>,
    pub caching: Caching,
    pub body: bool,
    pub required_headers: Vec<HeaderRule>,
    pub recommended_headers: Vec<HeaderRule>,
    pub redirect: Option<Redirect>,
    pub retry: Retry,
    /// Whether a client ever sees it as a status, where that is known.
    pub on_wire: Option<bool>,
    pub confirmed: bool,
    /// It came from the built-in registry, and its spans are those of the `include` that named it.
    pub included: bool,
    pub span: Span,
    pub code_span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Error {
    pub name: String,
    pub code: u16,
    pub title: String,
    /// What to write on the status line, for a code that HTTP libraries do not know.
    pub phrase: Option<String>,
    /// None for a standard status's own error.
    pub problem_type: Option<String>,
    /// A response with this status and no better match is this error.
    pub stands_for_status: bool,
    /// It is the error struct of the registry's `[[status]]` with its code.
    pub of_status: bool,
    /// It was written as an error, not derived from a status.
    pub declared: bool,
    pub aliases: Vec<Alias>,
    pub about: About,
    pub message: Option<Template>,
    pub app_code: Option<String>,
    pub fields: Vec<Field>,
    pub headers: Vec<(String, String)>,
    pub expose: bool,
    pub retry: Option<Retry>,
    /// The note, which may be empty.
    pub deprecated: Option<String>,
    pub span: Span,
    pub code_span: Span,
}

impl Error {
    pub fn public_fields(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(|field| !field.private)
    }

    /// The fixed headers, then those that fields fill.
    pub fn header_names(&self) -> Vec<&str> {
        let fixed = self.headers.iter().map(|(name, _)| name.as_str());
        fixed.chain(self.fields.iter().filter_map(|field| field.header.as_deref())).collect()
    }

    /// Such a message stays off the wire even when the error is exposed at run time.
    pub fn message_is_private(&self) -> bool {
        self.message.iter().flat_map(Template::fields).any(|index| self.fields[index].private)
    }

    /// The advice that a client follows: the error's own, or that of its code.
    pub fn effective_retry(&self) -> Retry {
        self.retry.unwrap_or_else(|| crate::builtin::retry_of(self.code))
    }
}

#[derive(Clone, Debug)]
pub struct Field {
    /// As written, for messages and templates.
    pub key: String,
    pub rust_name: String,
    pub wire_name: String,
    pub ty: FieldType,
    pub private: bool,
    pub header: Option<String>,
    pub description: Option<String>,
    /// It came from `common_fields`.
    pub common: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Header {
    pub name: String,
    pub variant: String,
    pub direction: Direction,
    pub state: Option<HeaderState>,
    pub about: About,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Set {
    pub name: String,
    pub description: Option<String>,
    /// Flattened, each once.
    pub members: Vec<Member>,
    /// The sets that were flattened into this one, at any depth, as indices into `Registry::sets`.
    pub subsets: Vec<usize>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Member {
    /// The name of its variant.
    pub name: String,
    pub target: Target,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// An index into `Registry::errors`.
    Local(usize),
    /// The error of a standard status that the registry does not include.
    Standard(u16),
    /// A path in macro input.
    Path(String),
}
