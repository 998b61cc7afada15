//! Makes a value of a derived type the cause of the `HttpError` that is sent for the value.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::error::Error;
use core::fmt::{self, Debug, Display};

use crate::HttpError;
use crate::error::causes::{bounded_text, copied_error, text_of};
use crate::error::context::{Cause, Data};
use crate::error::field::StoredField;
use crate::error::sendable::Sendable;
use crate::error::spec::Erased;
use crate::frameworks::secrets::{Secrets, cause_text};
use crate::record::chain;

/// The name under which a record and a log line have the value's `Debug` text.
const DEBUG_FIELD: &str = "(original)";
const MAX_DEBUG_BYTES: usize = 4096;

/// A borrowed value of a derived type.
#[derive(Clone, Copy)]
pub(super) struct Original<'a> {
    pub value: &'a dyn Sendable,
    debug: &'a dyn Debug,
    /// `value` as an `Error`. It is `None` if the type has `error = false`.
    error: Option<&'a (dyn Error + 'static)>,
}

impl<'a> Original<'a> {
    /// Returns the value's source. With `error = false`, that is the first field that is an error.
    pub fn source(self) -> Option<&'a (dyn Error + 'static)> {
        if let Some(error) = self.error {
            return error.source();
        }
        let mut first = None;
        self.value.__held_errors(&mut |error| first = first.or(Some(error)));
        first
    }

    pub fn secrets(self) -> Secrets {
        Secrets::of_derived(self.value, self.source())
    }

    /// Removes the cause that `sent` has from a `map` or from the error inside, and gives `sent` the value's secrets.
    fn clear_cause(self, sent: &mut HttpError) -> &mut Data {
        let data = sent.__context().data();
        data.private_fields.retain(|field| field.name != DEBUG_FIELD);
        (data.redacted_source, data.describe_original) = (None, None);
        data.secrets = self.secrets();
        data
    }

    /// Stores the value's `Debug` text, and returns a copy of the value and its causes. Both lack the secrets.
    fn redact(self, data: &mut Data) -> Cause {
        // The limit comes after the cut, because half of a secret would not be found.
        data.private_fields.push(debug_field(&data.secrets.cut(text_of(&format_args!("{:?}", self.debug)))));
        data.secrets.redacted_copy(&self, self.source()).into()
    }

    /// Prepares `sent` for a cause that is the value itself.
    fn describe_in(self, sent: &mut HttpError) {
        let data = self.clear_cause(sent);
        match data.secrets.is_empty() {
            true => data.describe_original = Some(|source| debug_field(&format_args!("{source:?}"))),
            false => data.redacted_source = Some(self.redact(data)),
        }
    }

    fn copy_into(self, sent: &mut HttpError) {
        let data = self.clear_cause(sent);
        if !data.secrets.is_empty() {
            data.source = Some(self.redact(data));
            return;
        }
        data.private_fields.push(debug_field(&format_args!("{:?}", self.debug)));
        // A record's copy keeps the structure of the causes that are our own errors.
        let copy = |error| chain::copy(error, cause_text);
        let without_error = || Some(copied_error(text_of(&self), self.source().and_then(copy)));
        data.source = self.error.map_or_else(without_error, copy).map(Box::into);
    }
}

impl Display for Original<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.error {
            Some(error) => Display::fmt(error, f),
            None => self.value.__text(f),
        }
    }
}

/// The private fields need not implement any trait, so the `Debug` text of the whole value stands for them.
/// A hand-written `Debug` can therefore keep a field out of the log.
fn debug_field(debug_text: &dyn Display) -> StoredField {
    let text = bounded_text(debug_text, MAX_DEBUG_BYTES);
    StoredField { name: DEBUG_FIELD.into(), private: true, value: Err(text) }
}

/// The conversions that need a derived type to implement `Error`. They are in one value, so that rustc reports a
/// missing impl only once.
pub struct ErrorConversions<T> {
    pub(super) borrow: fn(&T) -> Original<'_>,
    into_cause: fn(T) -> Cause,
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` does not implement `std::error::Error`",
    label = "`IntoHttpError` needs this type to be an error",
    note = "implement `Error`, or add `#[http(error = false)]` if the type is only `Debug + Display`"
)]
pub trait ErrorType: Sized {
    fn conversions() -> ErrorConversions<Self>
    where
        Self: Sendable + Send + Sync + 'static;
}

#[diagnostic::do_not_recommend]
impl<T: Error> ErrorType for T {
    fn conversions() -> ErrorConversions<T>
    where
        T: Sendable + Send + Sync + 'static,
    {
        ErrorConversions {
            borrow: |value| Original { value, debug: value, error: Some(value) },
            into_cause: |value| Arc::new(value),
        }
    }
}

impl<T: Sendable + Debug + Send + Sync + 'static> ErrorConversions<T> {
    pub fn without_error() -> Self {
        ErrorConversions {
            borrow: |value| Original { value, debug: value, error: None },
            into_cause: |value| Arc::new(AsError(value)),
        }
    }
}

impl<T> ErrorConversions<T> {
    pub fn into_cause_of(self, value: T, mut sent: HttpError) -> HttpError {
        (self.borrow)(&value).describe_in(&mut sent);
        sent.__context().data().source = Some((self.into_cause)(value));
        sent
    }

    pub fn copy_into_cause_of(self, value: &T, mut sent: HttpError) -> HttpError {
        (self.borrow)(value).copy_into(&mut sent);
        sent
    }
}

/// Makes an error of a type with `error = false`.
struct AsError<T>(T);

impl<T: Debug> Debug for AsError<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<T: Sendable> Display for AsError<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.__text(f)
    }
}

impl<T: Sendable + Debug> Error for AsError<T> {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Original { value: &self.0, debug: self, error: None }.source()
    }
}
