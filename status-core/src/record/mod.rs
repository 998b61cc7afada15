//! `ErrorRecord`: a whole error as data, including what a response hides.

pub(crate) mod chain;
pub(crate) mod probe;
mod read;
mod write;

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::error::Error;

use status_shared::http::{PROBLEM_MEMBERS, host};

use crate::error::causes::CauseText;
use crate::error::context::{Context, Data, HeldFormat, Notes};
use crate::error::spec::Erased;
use crate::error::view::{Untyped, View};
use crate::{HttpError, StatusError};

/// The newest format. A record that fits format 1 is written as format 1, so that older programs can read it.
const FORMAT: u64 = 2;

/// The private field that repeats, as JSON text, the extensions that contain a long float.
///
/// The reader's JSON parser may get the last bit of such a float wrong. An older version reads this as
/// an ordinary private field, so the record needs no newer format.
const EXACT_EXTENSIONS: &str = "(extensions)";

/// A whole error as data, for logs and queues: its context, its private fields and its causes.
///
/// A record holds what a response hides, so never send it to a client. It works with serde in any
/// self-describing format. Deserializing a damaged record, or a record of a newer format, fails with a clear error.
///
/// ```
/// use status_core::{ErrorRecord, HttpError, errors::BadGateway, prelude::*};
///
/// let error = BadGateway::new().with_url("https://billing.internal/charge").with_source("reset by peer");
/// let json = serde_json::to_string(&error.to_record())?;
///
/// let restored = HttpError::from(serde_json::from_str::<ErrorRecord>(&json)?);
/// assert!(restored.is::<BadGateway>());
/// assert_eq!(restored.url(), Some("https://billing.internal/charge"));
/// # Ok::<(), serde_json::Error>(())
/// ```
///
/// A cause that is an error of this library is restored as an [`HttpError`]. Any other cause keeps only its text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ErrorRecord {
    error: Box<Snapshot>,
    /// Nearest first.
    causes: Vec<RecordedCause>,
    causes_cut: bool,
}

/// One error, without its causes.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Snapshot {
    untyped: Untyped,
    notes: Notes,
    backtrace: Option<String>,
    /// The envelope as JSON.
    envelope: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum RecordedCause {
    Ours(Box<Snapshot>),
    Foreign(String),
}

impl ErrorRecord {
    /// Returns whether the error had more than the 64 causes that a record keeps.
    pub fn causes_cut(&self) -> bool {
        self.causes_cut
    }
}

pub(crate) fn of<E: Erased + Error>(error: &E, with_backtrace: bool, text_of: CauseText) -> ErrorRecord {
    let (causes, causes_cut) =
        chain::record(error.__view().data.and_then(Data::shown_source), with_backtrace, text_of);
    ErrorRecord { error: Snapshot::of(error.__view(), with_backtrace), causes, causes_cut }
}

impl Snapshot {
    /// Copies the declaration's values too, so that the record can be read without the declaration.
    fn of(view: View<'_>, with_backtrace: bool) -> Box<Self> {
        let (mut untyped, mut notes) = view.without_declaration();
        (notes.retry, notes.lacks_app_code) = (None, false);
        untyped.fields = view.stored_fields();
        let is_absent = |name: &str| untyped.fields.iter().all(|stored| stored.name != name);
        // A field that is `None` hides an extension of the same name. The field is not recorded, so the
        // extension has to be marked as unsendable here.
        for absent in view.fields().iter().filter(|field| is_absent(field.name)) {
            let held_back = notes.extensions.remove_entry(absent.name);
            notes
                .unserializable
                .extend(held_back.map(|(key, value)| (key, format!("named like a field: {value}"))));
        }
        Box::new(Snapshot {
            untyped,
            notes,
            envelope: view.envelope().map(|format| String::from(&*format.source)),
            backtrace: view.data.filter(|_| with_backtrace).and_then(Data::backtrace_text),
        })
    }

    /// Returns the record's member `domain`. An absent member means the host of the problem type, which is
    /// the usual domain and fits format 1. An empty string means that the error has no domain.
    fn written_domain(&self) -> Option<&str> {
        let domain = self.untyped.domain.as_deref();
        let is_default = domain == self.untyped.problem_type.as_deref().and_then(host);
        if is_default && self.envelope.is_none() {
            return None;
        }
        domain.or((!is_default).then_some(""))
    }

    /// Returns the oldest format that can hold this error.
    fn format(&self) -> u64 {
        let Snapshot { untyped, notes, envelope, .. } = self;
        let is_first = envelope.is_none()
            && untyped.grpc.is_none()
            && self.written_domain().is_none()
            && untyped.constants.is_empty()
            && notes.withheld_extensions.is_empty()
            && notes.withheld_issues.is_empty()
            && !untyped.fields.iter().any(|field| PROBLEM_MEMBERS.contains(&&*field.name));
        if is_first { 1 } else { FORMAT }
    }

    fn restore(self, source: Option<Box<dyn Error + Send + Sync>>) -> HttpError {
        let mut context = Context::empty();
        let data = context.data();
        (data.notes, data.recorded_backtrace) = (self.notes, self.backtrace);
        data.envelope = self
            .envelope
            .and_then(|text| crate::envelope::parse::parse(&text).ok())
            .map(|format| HeldFormat::Restored(format.into()));
        let error = HttpError::untyped(self.untyped, context);
        match source {
            Some(source) => error.with_source(source),
            None => error,
        }
    }
}

impl From<ErrorRecord> for HttpError {
    fn from(record: ErrorRecord) -> Self {
        record.error.restore(chain::restore(record.causes, record.causes_cut))
    }
}
