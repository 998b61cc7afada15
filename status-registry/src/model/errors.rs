//! Errors, their fields and their sets.

use super::{About, Alias, Constants, Grpc, Retry};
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
    /// Its own, or the one that its envelope gives it.
    pub app_code: Option<String>,
    pub has_own_app_code: bool,
    /// An index into `Registry::envelopes`. Without one it is a problem, or in the envelope of a set or a layer.
    pub envelope: Option<usize>,
    /// Its own, then those that its envelope gives it.
    pub constants: Constants,
    pub grpc: Option<Grpc>,
    pub fields: Vec<Field>,
    pub headers: Vec<(String, String)>,
    pub expose: bool,
    pub retry: Option<Retry>,
    /// The advice for its code, once the checker has looked that up.
    pub retry_of_code: Option<Retry>,
    /// What its `cfg` attributes ask.
    pub condition: Option<String>,
    /// The note, which may be empty.
    pub deprecated: Option<String>,
    pub span: Span,
    pub code_span: Span,
}

impl Error {
    pub fn public_fields(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(|field| !field.private)
    }

    /// Returns the name of the method that sets an optional field, such as `with_shard` or `with_url_field`.
    pub fn setter_name(&self, field: &Field) -> String {
        let mut name = field.rust_name.clone();
        while TAKEN_SETTERS.contains(&name.as_str())
            || (name != field.rust_name && self.fields.iter().any(|other| other.rust_name == name))
        {
            name += "_field";
        }
        format!("with_{name}")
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
        self.retry.or(self.retry_of_code).unwrap_or(Retry::Never)
    }

    pub fn effective_grpc(&self) -> Grpc {
        self.grpc.unwrap_or_else(|| Grpc::of_status(self.code))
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
    /// Where its name on the wire was written.
    pub wire_span: Span,
}

#[derive(Clone, Debug)]
pub struct Set {
    pub name: String,
    pub description: Option<String>,
    /// Flattened, each once.
    pub members: Vec<Member>,
    /// The sets that were flattened into this one, at any depth, as indices into `Registry::sets`, each
    /// with the condition under which it was listed.
    pub subsets: Vec<(usize, Option<String>)>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Member {
    /// The name of its variant.
    pub name: String,
    pub target: Target,
    /// What its `cfg` attributes ask.
    pub condition: Option<String>,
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
