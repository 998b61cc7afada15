//! A checked registry. Everything in it is valid, so emitters and exports cannot fail.

mod envelopes;
mod errors;
pub mod field_type;
mod statuses;
pub mod template;
mod words;

use crate::diagnostic::Span;
pub use envelopes::Envelope;
pub use errors::{Error, ErrorField, MemberTarget, Set, SetMember};
pub use status_shared::envelope::{
    Absent, Cast, Constants, Format, List, NameCase, ObjectMember, Rule, SPREAD, Shape, Slot, SlotType,
    Syntax, Text,
};
pub use statuses::{Header, HeaderRule, Redirect, Status};
pub use words::*;

/// The newest format of the registry file that this version reads.
pub const FORMAT: i64 = 1;

#[derive(Clone, Debug, Default)]
pub struct Registry {
    pub type_base: String,
    /// The `domain` that the file sets. [`Registry::domain`] also applies the default.
    pub domain: Option<String>,
    pub common_fields: Vec<ErrorField>,
    /// The file's own envelopes, followed by the presets that the file names.
    pub envelopes: Vec<Envelope>,
    /// The default envelope, which `[registry]` names, as an index into `envelopes`.
    pub envelope: Option<usize>,
    /// Sorted by code.
    pub statuses: Vec<Status>,
    /// The errors of the statuses, followed by the declared errors.
    pub errors: Vec<Error>,
    pub headers: Vec<Header>,
    pub sets: Vec<Set>,
}

impl Registry {
    pub fn envelope_of(&self, error: &Error) -> Option<&Envelope> {
        error.envelope.map(|index| &self.envelopes[index])
    }

    /// Returns a standard error with this registry's envelope applied, which is how a set of this registry sends
    /// it.
    pub fn adopted(&self, standard: &Error) -> Error {
        let mut error = Error { envelope: self.envelope, ..standard.clone() };
        if let Some(envelope) = self.envelope_of(&error) {
            error.app_code = envelope.app_code_for(error.code, &error.name);
            error.constants = envelope.constants_for(error.code, &error.constants);
        }
        error
    }

    /// Returns the domain for gRPC: the `domain` setting, or else the host of `type_base`.
    pub fn domain(&self) -> Option<&str> {
        self.domain.as_deref().or_else(|| status_shared::http::host(&self.type_base))
    }

    pub fn status(&self, code: u16) -> Option<&Status> {
        let index = self.statuses.binary_search_by_key(&code, |status| status.code).ok()?;
        Some(&self.statuses[index])
    }

    /// Returns the status for which `error` is the error struct, if any.
    pub fn status_of(&self, error: &Error) -> Option<&Status> {
        self.status(error.code).filter(|_| error.of_status)
    }

    /// Returns the error's documentation. An error without a summary or description uses the documentation of its
    /// status.
    pub fn docs_of<'a>(&'a self, error: &'a Error) -> &'a EntryDocs {
        let status = self.status_of(error).filter(|_| error.docs.brief().is_none());
        status.map_or(&error.docs, |status| &status.docs)
    }

    /// Returns the text for an error's schema or TypeScript type: its own description, or else a summary of one
    /// line.
    pub fn description_of(&self, error: &Error) -> Option<String> {
        error.docs.description.clone().or_else(|| self.docs_of(error).brief())
    }
}

/// The documentation of a status, error or header, in the Markdown that [`crate::markdown`] reads.
#[derive(Clone, Debug, Default)]
pub struct EntryDocs {
    pub summary: Option<String>,
    pub description: Option<String>,
    pub usage: Option<String>,
    pub causes: Vec<String>,
    pub handling: Vec<String>,
    pub reference: Option<String>,
    pub url: Option<String>,
}

impl EntryDocs {
    /// Returns the summary, or else the first paragraph of the description, on one line.
    pub fn brief(&self) -> Option<String> {
        let text = self.summary.as_deref().or(self.description.as_deref()?.split("\n\n").next())?;
        Some(text.split_whitespace().collect::<Vec<_>>().join(" "))
    }
}

/// A former phrase or name.
#[derive(Clone, Debug)]
pub struct Alias {
    pub text: String,
    /// The name of the generated alias. `None` if it would differ from the entry's name only in case or
    /// punctuation.
    pub name: Option<String>,
    pub span: Span,
}
