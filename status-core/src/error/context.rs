//! What is added to an error after it is made. It takes one word until something is.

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
    #[cfg(feature = "std")]
    pub backtrace: Option<Arc<Backtrace>>,
    /// The backtrace of an error that was restored from a record.
    pub recorded_backtrace: Option<String>,
    /// Those that the error had before a downcast to a type without them.
    pub private_fields: Vec<StoredField>,
    /// Set if `source` is the derived error that this error was made from. The function describes that
    /// error for a record or a log, in place of its private fields.
    pub describe_original: Option<fn(&(dyn Error + 'static)) -> StoredField>,
    /// The public fields of a decoded error that did not arrive as a value of their own.
    pub missing_fields: Vec<MissingField>,
    /// For an error whose declaration has none.
    pub envelope: Option<HeldFormat>,
}

/// A field that holds a stand-in, such as its type's default, because the server did not send a value.
#[derive(Clone, PartialEq)]
pub(crate) struct MissingField {
    /// The position in `Spec::fields`.
    pub index: usize,
    /// The stand-in as JSON. If the user assigns another value, the field is no longer missing.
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

/// The context that is plain data.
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
    /// The extensions that would not serialize, each with the reason.
    pub unserializable: Vec<(String, String)>,
    pub headers: Vec<(String, String)>,
    pub retry_after: Option<Duration>,
    pub exposed: Option<bool>,
    /// What a response advised, in place of the declaration.
    pub retry: Option<Retry>,
    /// It was received without a code, so it must not show the declared one as if that had come.
    pub lacks_app_code: bool,
    /// What came with another server's 5xx. It can be read, and is not sent on.
    pub withheld_extensions: Map<String, Value>,
    pub withheld_issues: Vec<Issue>,
}

impl Context {
    pub const fn empty() -> Self {
        Context(None)
    }

    /// The context of a new 5xx, which has a backtrace where the environment asks for one.
    pub fn traced() -> Self {
        #[cfg(feature = "std")]
        {
            let backtrace = Backtrace::capture();
            if backtrace.status() == BacktraceStatus::Captured {
                return Context(Some(Box::new(Data {
                    backtrace: Some(Arc::new(backtrace)),
                    ..Data::default()
                })));
            }
        }
        Context::empty()
    }

    pub(crate) fn data(&mut self) -> &mut Data {
        self.0.get_or_insert_default()
    }

    pub(crate) fn notes(&mut self) -> &mut Notes {
        &mut self.data().notes
    }
}

impl Data {
    /// Returns the cause as a record, a log or `Debug` may show it.
    pub fn shown_source(&self) -> Option<&(dyn Error + 'static)> {
        Some(&**self.redacted_source.as_ref().or(self.source.as_ref())?)
    }

    pub fn backtrace_text(&self) -> Option<String> {
        #[cfg(feature = "std")]
        if let Some(backtrace) = &self.backtrace {
            return Some(backtrace.to_string());
        }
        self.recorded_backtrace.clone()
    }
}

impl Notes {
    pub fn has_headers(&self) -> bool {
        !self.headers.is_empty() || self.retry_after.is_some()
    }

    pub fn withhold(&mut self) {
        if !self.extensions.is_empty() {
            self.withheld_extensions = core::mem::take(&mut self.extensions);
        }
        self.withheld_issues.append(&mut self.issues);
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

/// So that `#[derive(PartialEq, Eq, Hash)]` works on a declared error. Causes are compared by their
/// text, and backtraces not at all.
impl PartialEq for Context {
    fn eq(&self, other: &Self) -> bool {
        let blank = Data::default();
        let [a, b] = [self, other].map(|context| context.0.as_deref().unwrap_or(&blank));
        let cause = |data: &Data| data.source.as_ref().map(|source| text_of(&**source));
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
