//! Errors for responses that were not made quite as they must be sent: under another status, or in another envelope.

use alloc::string::{String, ToString};

use crate::error::context::{Context, HeldFormat};
use crate::error::field::StoredField;
use crate::error::spec::Erased;
use crate::error::view::Untyped;
use crate::render::headers::{self};
use crate::status::header_syntax::PROBLEM_JSON;
use crate::{Code, HttpError, RemoteError, StatusError};

/// The error with the status that the response has. It shows no more than it did.
pub(super) fn with_status(error: &HttpError, code: Code) -> HttpError {
    // Without a type of its own, an error is named after its status.
    let standard = HttpError::received(code);
    let named = if error.problem_type().is_some() { error } else { &standard };
    let was_client_error = error.status().as_u16() < 500;
    let is_exposed = error.__view().is_exposed() && !(was_client_error && code.as_u16() >= 500);
    recast(error, code, named.name(), named.title()).exposed(is_exposed)
}

/// The error that a problem document was rendered from, as far as it tells.
pub(super) fn of_problem(code: Code, text: &str) -> Option<HttpError> {
    let remote = RemoteError::<HttpError>::decode(code, [("content-type", PROBLEM_JSON)], text);
    let error = Some(remote).filter(|remote| !remote.is_body_cut())?.into_error().ok()?;
    // An envelope makes its code from the name, which a problem has only as the end of its type.
    let Some(name) = error.problem_type().map(name_in_type).filter(|name| !name.is_empty()) else {
        return Some(error);
    };
    Some(recast(&error, code, &name, error.title()))
}

/// `/problems/user-not-found` is `UserNotFound`.
fn name_in_type(uri: &str) -> String {
    let last = uri.trim_end_matches('/').rsplit(['/', ':', '#']).next().unwrap_or_default();
    let words = last.split(|character: char| !character.is_ascii_alphanumeric());
    words
        .filter_map(|word| word.split_at_checked(1))
        .map(|(first, rest)| first.to_ascii_uppercase() + rest)
        .collect()
}

pub(super) fn envelope_of(error: &HttpError) -> Option<HeldFormat> {
    let view = error.__view();
    view.spec()
        .and_then(|spec| spec.envelope)
        .map(HeldFormat::Declared)
        .or_else(|| view.data?.envelope.clone())
}

/// What the declaration gave is written out, since the new error has none.
fn recast(error: &HttpError, code: Code, name: &str, title: &str) -> HttpError {
    let view = error.__view();
    let declared_constants = view.spec().into_iter().flat_map(|spec| spec.constants);
    let mut constants = view.untyped().map(|untyped| untyped.constants.clone()).unwrap_or_default();
    constants.extend(declared_constants.map(|(name, json)| (name.to_string(), json.to_string())));
    let is_declared = |stored: &StoredField| view.fields().iter().any(|field| field.name == stored.name);
    let untyped = Untyped {
        message: view.declared_message().map(Into::into),
        message_is_private: view.message_is_private(),
        fields: view.stored_fields().into_iter().filter(is_declared).collect(),
        constants,
        domain: view.declared_domain().map(Into::into),
        ..Untyped::new(code, name, title.into(), view.problem_type().map(Into::into))
    };
    let mut data = view.data.cloned().unwrap_or_default();
    data.envelope = envelope_of(error);
    data.notes.app_code = view.own_app_code().map(Into::into);
    data.notes.headers = view.written_headers();
    HttpError::untyped(untyped, Context(Some(data.into())))
}
