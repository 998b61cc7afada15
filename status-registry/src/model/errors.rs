//! Errors, their fields and their sets.

use super::{Alias, Constants, EntryDocs, Envelope, Grpc, Retry};
use crate::diagnostic::Span;
use crate::field_type::FieldType;
use crate::template::Template;

/// The `with_` methods of `StatusError`, which a field's setter must not hide.
#[rustfmt::skip]
const TAKEN_SETTERS: [&str; 15] = [
    "message", "source", "url", "method", "app_code", "error_id", "instance", "issue", "issues", "extension",
    "header", "retry_after", "allow", "challenge", "backtrace",
];

#[derive(Clone, Debug, Default)]
pub struct Error {
    pub name: String,
    pub code: u16,
    pub title: String,
    /// The reason phrase for the status line, if the code is not standard.
    pub phrase: Option<String>,
    /// `None` for the error of a standard status.
    pub problem_type: Option<String>,
    /// Whether a response with this status decodes as this error when no other error matches better.
    pub stands_for_status: bool,
    /// Whether this is the error struct of the registry's `[[status]]` with the same code.
    pub of_status: bool,
    /// Whether the user declared this error. Otherwise it was generated from a status.
    pub declared: bool,
    pub aliases: Vec<Alias>,
    pub docs: EntryDocs,
    pub message: Option<Template>,
    /// Whether this is a derived variant that sends a message which is formatted at run time.
    pub has_display: bool,
    /// The error's own app code, or else the app code that it inherits from its envelope.
    pub app_code: Option<String>,
    pub has_own_app_code: bool,
    /// Whether the file has `app_code = true`: the server may send any app code.
    pub has_any_app_code: bool,
    /// An index into `Registry::envelopes`. With `None`, the error is sent as a problem document, unless a set or a
    /// layer chooses an envelope.
    pub envelope: Option<usize>,
    /// The error's own constants, followed by the constants that it inherits from its envelope.
    pub constants: Constants,
    pub grpc: Option<Grpc>,
    pub fields: Vec<ErrorField>,
    pub headers: Vec<(String, String)>,
    pub expose: bool,
    pub retry: Option<Retry>,
    /// The combined predicate of the `cfg` attributes.
    pub condition: Option<String>,
    /// The deprecation note, which may be empty.
    pub deprecated: Option<String>,
    pub span: Span,
    pub code_span: Span,
}

impl Error {
    pub fn public_fields(&self) -> impl Iterator<Item = &ErrorField> {
        self.fields.iter().filter(|field| !field.private)
    }

    /// Returns whether a part of the body is known only at run time.
    pub fn has_holes(&self) -> bool {
        self.has_display || !self.fields.is_empty()
    }

    /// Returns the name of the method that sets an optional field, such as `with_shard` or `with_url_field`.
    pub fn setter_name(&self, field: &ErrorField) -> String {
        let mut name = field.rust_name.clone();
        while TAKEN_SETTERS.contains(&name.as_str())
            || (name != field.rust_name && self.fields.iter().any(|other| other.rust_name == name))
        {
            name += "_field";
        }
        format!("with_{name}")
    }

    /// Returns the names of the fixed headers, of the headers that fields fill, and of the headers of `envelope`.
    pub fn header_names<'a>(&'a self, envelope: Option<&'a Envelope>) -> Vec<&'a str> {
        let fixed = self.headers.iter().map(|(name, _)| name.as_str());
        let of_fields = self.fields.iter().filter_map(|field| field.header.as_deref());
        let of_envelope = envelope.into_iter().flat_map(|envelope| envelope.headers.iter());
        fixed.chain(of_fields).chain(of_envelope.map(|(name, _)| &**name)).collect()
    }

    /// Returns whether the message mentions a private field. Such a message is never sent, even if the error is
    /// exposed at run time.
    pub fn message_is_private(&self) -> bool {
        self.message.iter().flat_map(Template::fields).any(|index| self.fields[index].private)
    }

    /// Returns the retry advice that a client follows: the error's own advice, or else the advice for its code.
    pub fn effective_retry(&self) -> Retry {
        self.retry.unwrap_or_else(|| crate::builtin::retry_of(self.code))
    }

    pub fn effective_grpc(&self) -> Grpc {
        self.grpc.unwrap_or_else(|| Grpc::of_status(self.code))
    }
}

#[derive(Clone, Debug)]
pub struct ErrorField {
    /// The name as it was written, for diagnostics and message templates.
    pub key: String,
    pub rust_name: String,
    pub wire_name: String,
    pub ty: FieldType,
    pub private: bool,
    pub header: Option<String>,
    pub description: Option<String>,
    /// Whether the field comes from `common_fields`.
    pub common: bool,
    pub span: Span,
    /// The span of `wire_name`.
    pub wire_span: Span,
}

#[derive(Clone, Debug)]
pub struct Set {
    pub name: String,
    pub description: Option<String>,
    /// The distinct errors of the set, including the errors of nested sets.
    pub members: Vec<SetMember>,
    /// The sets that are nested in this set, at any depth. Each is an index into `Registry::sets`, with the `cfg`
    /// predicate under which the set was listed.
    pub subsets: Vec<(usize, Option<String>)>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct SetMember {
    /// The name of the member's variant.
    pub name: String,
    pub target: MemberTarget,
    /// The combined predicate of the `cfg` attributes.
    pub condition: Option<String>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MemberTarget {
    /// An index into `Registry::errors`.
    Local(usize),
    /// The error of a standard status that the registry does not include.
    Standard(u16),
    /// A path in macro input.
    Path(String),
}
