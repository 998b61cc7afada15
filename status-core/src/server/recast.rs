//! Makes a copy of an error that differs from its declaration: in the status, the name or the envelope.

use crate::envelope::format::NameCase;
use crate::error::context::{Context, Data, HeldFormat};
use crate::error::spec::Erased;
use crate::{Code, HttpError, StatusError};

/// Returns `error` with another status. The result never shows more than `error` did.
pub(crate) fn with_status(error: &HttpError, status: Code) -> HttpError {
    // An error without a problem type is named after its status.
    let standard = HttpError::received(status);
    let named = if error.problem_type().is_some() { error } else { &standard };
    let becomes_5xx = error.status().as_u16() < 500 && status.as_u16() >= 500;
    let is_exposed = error.__view().is_exposed() && !becomes_5xx;
    undeclared_copy(error, status, named.name(), named.title()).exposed(is_exposed)
}

/// Returns `error` in `envelope`, even if the error has an envelope of its own.
#[cfg(feature = "__middleware")]
pub(crate) fn with_envelope(mut error: HttpError, envelope: crate::Envelope) -> HttpError {
    let view = error.__view();
    if view.spec().is_some_and(|spec| spec.envelope.is_some()) {
        error = undeclared_copy(&error, view.code(), view.name(), view.title());
    }
    error.__context().data().envelope = Some(HeldFormat::Declared(envelope.0));
    error
}

pub(crate) fn envelope_of(error: &HttpError) -> Option<HeldFormat> {
    let view = error.__view();
    let declared = view.spec().and_then(|spec| spec.envelope);
    declared.map(HeldFormat::Declared).or_else(|| view.data?.envelope.clone())
}

/// Returns a copy that has no declaration, with this status, name and title.
pub(crate) fn undeclared_copy(error: &HttpError, status: Code, name: &str, title: &str) -> HttpError {
    let view = error.__view();
    let (mut untyped, notes) = view.without_declaration();
    if status != view.code() {
        (untyped.code, untyped.phrase, untyped.grpc) = (status, None, None);
    }
    (untyped.name, untyped.title) = (name.into(), title.into());
    untyped.cased = NameCase::apply_all(name);
    let data = Data { notes, envelope: envelope_of(error), ..view.data.cloned().unwrap_or_default() };
    HttpError::untyped(untyped, Context(Some(data.into())))
}
