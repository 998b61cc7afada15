//! Gives a decoded error what came with it.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::super::response::{self, Response};
use super::reading::Reading;
use crate::error::field::is_shallow;
use crate::error::spec::Erased;
use crate::wire::format::Slot;
use crate::wire::headers;
use crate::wire::problem::has_message;

/// Leaves out what the error's declaration gives anyway, so that a usual one needs no context at all.
///
/// `is_by_type` says that the server has the same declaration.
#[inline]
pub(super) fn add(error: &mut dyn Erased, reading: &Reading<'_>, is_by_type: bool, response: &Response) {
    let view = error.__view();
    let is_declared = view.spec().is_some_and(|spec| !spec.message.is_empty());
    // An envelope's `{message}` is the title where the error has no message.
    let is_only_title = |text: &str| {
        !is_declared
            && text == view.title()
            && reading.format.is_some_and(|format| format.sends(&Slot::Message))
    };
    let message = match reading.message.as_deref() {
        Some(text) if has_message(view, text) || is_only_title(text) => None,
        Some(text) => Some(text.into()),
        // The declared one would show what the server never said, or defaults as if they were values.
        None if is_declared && (!is_by_type || reading.may_lack_fields || view.message_is_private()) => {
            Some(view.title().into())
        }
        None => None,
    };
    let app_code = reading.code.as_deref().filter(|&code| Some(code) != view.app_code());
    let lacks_app_code = reading.code.is_none() && view.app_code().is_some() && !is_by_type;
    let fields = view.spec().map_or(&[][..], |spec| spec.fields);
    let is_extension = |key: &Cow<'_, str>| !fields.iter().any(|field| field.name == key);

    let context = error.__context();
    if message.is_some() {
        context.notes().message = message;
    }
    if app_code.is_some() || lacks_app_code {
        let notes = context.notes();
        (notes.app_code, notes.lacks_app_code) = (app_code.map(Into::into), lacks_app_code);
    }
    if reading.error_id.is_some() || reading.instance.is_some() || !reading.issues.is_empty() {
        let notes = context.notes();
        notes.error_id = reading.error_id.as_deref().map(Into::into);
        notes.instance = reading.instance.as_deref().map(Into::into);
        notes.issues.clone_from(&reading.issues);
    }
    if let Some(wait) = response.retry_after().max(reading.wait) {
        context.notes().retry_after = Some(wait);
    }
    if reading.members.iter().any(|member| is_extension(&member.key)) {
        let mut extensions =
            response::values(reading.members.iter().filter(|member| is_extension(&member.key)));
        extensions.retain(|_, value| is_shallow(value));
        context.notes().extensions = extensions;
    }
    for (key, text) in reading.texts.iter().filter(|(key, _)| is_extension(key)) {
        context.notes().extensions.insert((**key).into(), (**text).into());
    }
    // What a foreign server adds to its 5xx may be a stack trace, which must not go on to our client.
    if let Some(data) = context.0.as_mut().filter(|_| response.status.as_u16() >= 500 && !is_by_type) {
        data.notes.withhold();
    }
    keep_required_header(error, response);
}

/// So that an error which is forwarded is still a valid response of its status.
#[inline]
fn keep_required_header(error: &mut dyn Erased, response: &Response) {
    let name = match response.status.as_u16() {
        300..=399 => "Location",
        401 => "WWW-Authenticate",
        405 => "Allow",
        407 => "Proxy-Authenticate",
        416 => "Content-Range",
        426 => "Upgrade",
        449 => "Ms-Echo-Request",
        _ => return,
    };
    let values: Vec<&str> = response.values(name).collect();
    if headers::value(error.__view(), name) != Some(values.join(", ")) {
        values.into_iter().for_each(|value| headers::add(error.__context().notes(), name, value.into()));
    }
}
