//! The `Display`, `Debug` and `source` that all errors share.

use core::error::Error;
use core::fmt;

use super::spec::Erased;
use super::view::View;

/// Writes the status, the title and the message, as in `404 Not Found: no such page`.
pub(crate) fn summary(view: View<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    write!(f, "{} {}", view.code().as_u16(), view.title())?;
    match view.message().filter(|message| !message.is_empty() && message != view.title()) {
        Some(message) => write!(f, ": {message}"),
        None => Ok(()),
    }
}

pub fn debug(error: &dyn Erased, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let view = error.__view();
    let mut shown = f.debug_struct(view.name());
    shown.field("status", &view.code());
    for field in view.fields() {
        shown.field(field.name, &field.value);
    }
    for name in view.missing_fields() {
        shown.field(name, &format_args!("<missing>"));
    }
    let Some(data) = view.data else { return shown.finish() };
    let notes = &data.notes;
    let texts = [
        ("title", &notes.title),
        ("message", &notes.message),
        ("method", &notes.method),
        ("url", &notes.url),
        ("app_code", &notes.app_code),
        ("error_id", &notes.error_id),
        ("instance", &notes.instance),
    ];
    for (name, text) in texts {
        text.as_ref().map(|text| shown.field(name, text));
    }
    let source = data.shown_source();
    let others: [(&str, bool, &dyn fmt::Debug); 6] = [
        ("issues", !notes.issues.is_empty(), &notes.issues),
        ("extensions", !notes.extensions.is_empty(), &notes.extensions),
        ("headers", !notes.headers.is_empty(), &notes.headers),
        ("retry_after", notes.retry_after.is_some(), &notes.retry_after.unwrap_or_default()),
        ("exposed", notes.exposed.is_some(), &view.is_exposed()),
        ("source", data.source.is_some(), source.as_ref().map_or(&(), |source| source)),
    ];
    for (name, _, value) in others.into_iter().filter(|&(_, is_set, _)| is_set) {
        shown.field(name, value);
    }
    shown.finish()
}

pub fn source(error: &dyn Erased) -> Option<&(dyn Error + 'static)> {
    Some(&**error.__view().data?.source.as_ref()?)
}
