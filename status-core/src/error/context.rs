//! The context of an error: everything that is added after `new`. An empty context is one null pointer.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::error::Error;
use core::hash::{Hash, Hasher};
use core::time::Duration;
#[cfg(feature = "std")]
use std::backtrace::{Backtrace, BacktraceStatus};

use serde_json::{Map, Value};

use super::causes::text_of;
use super::field::StoredField;
use crate::envelope::format::Format;
use crate::frameworks::secrets::Secrets;
use crate::json::is_shallow;
use crate::{Issue, Retry};

pub(crate) type Cause = Arc<dyn Error + Send + Sync>;

#[derive(Clone, Default)]
pub struct Context(pub(crate) Option<Box<Data>>);

#[derive(Clone, Default)]
pub(crate) struct Data {
    pub notes: Notes,
    pub source: Option<Cause>,
    /// A copy of `source` and its causes without their secrets. Records, logs and `Debug` show the copy.
    pub redacted_source: Option<Cause>,
    /// What was cut from `source`. A later message, and an error that wraps this error, must lose the same.
    pub secrets: Secrets,
    #[cfg(feature = "std")]
    pub backtrace: Option<Arc<Backtrace>>,
    /// The backtrace from a record or from an `anyhow::Error`. It is older than `backtrace`, and so says more.
    pub recorded_backtrace: Option<String>,
    /// Private fields that `downcast` preserved, because the target type does not have them.
    pub private_fields: Vec<StoredField>,
    /// Set if `source` is the derived error that this error was made from. The function describes that
    /// error for a record or a log, in place of its private fields.
    pub describe_original: Option<fn(&(dyn Error + 'static)) -> StoredField>,
    /// The public fields of a decoded error that did not arrive as a value of their own.
    pub missing_fields: Vec<MissingField>,
    /// The envelope from `in_envelope` or from a record. A declared envelope takes precedence.
    pub envelope: Option<HeldFormat>,
    /// Whether the middleware decoded this error from a problem document, and can change that document in place.
    #[cfg(feature = "__middleware")]
    pub is_relayed: bool,
}

/// A field that holds a stand-in, such as its type's default, because the server did not send a value.
#[derive(Clone, PartialEq)]
pub(crate) struct MissingField {
    /// The position in `Spec::fields`.
    pub index: usize,
    /// The stand-in as JSON. If the field later has another value, the user has assigned that value, and the field
    /// is no longer missing.
    pub stand_in: Option<String>,
}

#[derive(Clone)]
pub(crate) enum HeldFormat {
    Declared(&'static Format),
    Restored(Arc<Format>),
}

impl HeldFormat {
    pub fn get(&self) -> &Format {
        match self {
            Self::Declared(format) => format,
            Self::Restored(format) => format,
        }
    }
}

/// The part of the context that is plain data, and so can be compared and recorded.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Notes {
    pub title: Option<String>,
    pub message: Option<String>,
    pub url: Option<String>,
    pub method: Option<String>,
    pub app_code: Option<String>,
    pub error_id: Option<String>,
    pub instance: Option<String>,
    pub issues: Vec<Issue>,
    pub extensions: Map<String, Value>,
    /// The key of each extension that failed to serialize, and the reason.
    pub unserializable: Vec<(String, String)>,
    pub headers: Vec<(String, String)>,
    pub retry_after: Option<Duration>,
    pub exposed: Option<bool>,
    /// The retry advice that a received response gave. It replaces the declared advice.
    pub retry: Option<Retry>,
    /// The error was received without an app code, so `app_code()` must not return the declared code.
    pub lacks_app_code: bool,
    /// The extensions of another server's 5xx. They can be read, but are not sent on.
    pub withheld_extensions: Map<String, Value>,
    pub withheld_issues: Vec<Issue>,
}

impl Context {
    pub const fn empty() -> Self {
        Context(None)
    }

    /// Returns the context for a new 5xx. It has a backtrace if `RUST_BACKTRACE` asks for one.
    pub fn traced() -> Self {
        #[cfg(feature = "std")]
        if let Some(backtrace) = captured_backtrace() {
            return Context(Some(Box::new(Data { backtrace: Some(backtrace), ..Data::default() })));
        }
        Context::empty()
    }

    /// Keeps the extensions and the issues from being sent.
    pub(crate) fn withhold(&mut self) {
        let Some(Data { notes, .. }) = self.0.as_deref_mut() else { return };
        if !notes.extensions.is_empty() {
            notes.withheld_extensions = core::mem::take(&mut notes.extensions);
        }
        notes.withheld_issues.append(&mut notes.issues);
    }

    pub(crate) fn data(&mut self) -> &mut Data {
        self.0.get_or_insert_default()
    }

    pub(crate) fn notes(&mut self) -> &mut Notes {
        &mut self.data().notes
    }
}

/// Returns a backtrace if `RUST_BACKTRACE` asks for backtraces.
#[cfg(feature = "std")]
pub(super) fn captured_backtrace() -> Option<Arc<Backtrace>> {
    let backtrace = Backtrace::capture();
    (backtrace.status() == BacktraceStatus::Captured).then(|| Arc::new(backtrace))
}

impl Data {
    /// Returns the cause as a record, a log or `Debug` may show it.
    pub fn shown_source(&self) -> Option<&(dyn Error + 'static)> {
        Some(&**self.redacted_source.as_ref().or(self.source.as_ref())?)
    }

    pub fn backtrace_text(&self) -> Option<String> {
        #[cfg(feature = "std")]
        if let (Some(backtrace), None) = (&self.backtrace, &self.recorded_backtrace) {
            return Some(backtrace.to_string());
        }
        self.recorded_backtrace.clone()
    }
}

impl Notes {
    pub fn has_headers(&self) -> bool {
        !self.headers.is_empty() || self.retry_after.is_some()
    }

    pub fn set_extension(&mut self, key: String, value: serde_json::Result<Value>) {
        self.unserializable.retain(|(other, _)| *other != key);
        self.withheld_extensions.remove(&key);
        let too_deep = || serde_core::ser::Error::custom("it is nested too deep");
        match value.and_then(|value| if is_shallow(&value) { Ok(value) } else { Err(too_deep()) }) {
            Ok(value) => drop(self.extensions.insert(key, value)),
            Err(reason) => {
                self.extensions.remove(&key);
                self.unserializable.push((key, reason.to_string()));
            }
        }
    }

    pub fn remove_header(&mut self, name: &str) {
        self.headers.retain(|(other, _)| !other.eq_ignore_ascii_case(name));
    }
}

/// This lets users derive `PartialEq`, `Eq` and `Hash` for a declared error. Causes are compared by their text,
/// and backtraces are ignored.
impl PartialEq for Context {
    fn eq(&self, other: &Self) -> bool {
        let blank = Data::default();
        let [a, b] = [self, other].map(|context| context.0.as_deref().unwrap_or(&blank));
        let cause = |data: &Data| data.source.as_ref().map(|source| text_of(source));
        let [envelope_a, envelope_b] =
            [a, b].map(|data| data.envelope.as_ref().map(|held| &held.get().source));
        a.notes == b.notes
            && a.missing_fields == b.missing_fields
            && cause(a) == cause(b)
            && envelope_a == envelope_b
    }
}

impl Eq for Context {}

impl Hash for Context {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.as_ref().and_then(|data| data.notes.message.as_ref()).hash(state);
    }
}
