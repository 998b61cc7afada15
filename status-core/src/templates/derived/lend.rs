//! Shows the collected [`Parts`] of a derived error as a `View`, which is what every response is made from.

use core::fmt::Display;

use super::parts::Parts;
use crate::error::context::Notes;
use crate::error::sendable::{Sendable, with_view};
use crate::error::spec::{Erased, Spec};
use crate::error::view::{Kind, Variant, View};
use crate::errors::InternalServerError;
use crate::status::header_syntax::RETRY_AFTER;
use crate::{Code, DeclaredError, Envelope, HttpError, StatusError};

type Borrower<'f> = dyn FnMut(View<'_>) + 'f;

impl Parts<'_> {
    /// Calls `then` with the error to send. `own` is the variant's `Spec`, and `envelope` is the type's.
    pub fn lend(&self, own: Option<&'static Spec>, envelope: Option<Envelope>, then: &mut Borrower<'_>) {
        if self.maps().is_empty() {
            return self.lend_unmapped(own, envelope, then);
        }
        self.lend_unmapped(own, envelope, &mut |view| {
            let mut error = HttpError::copy_of(view);
            error.__context().data().secrets = self.secrets();
            for map in self.maps() {
                error = map(error);
                if let Some(envelope) = envelope {
                    error = error.in_envelope(envelope);
                }
            }
            let variant = view.variant.map(|&variant| Variant { message: None, is_mapped: true, ..variant });
            then(View { variant: variant.as_ref(), ..error.__view() });
        });
    }

    fn lend_unmapped(&self, own: Option<&'static Spec>, envelope: Option<Envelope>, then: &mut Borrower<'_>) {
        let (added, has_cause) = (self.context.0.as_deref(), self.original.source().is_some());
        let mut finish = |view: View<'_>, message: Option<&dyn Display>| {
            let has_cause = has_cause || view.variant.is_some_and(|inner| inner.has_cause);
            let is_mapped = view.variant.is_some_and(|inner| inner.is_mapped);
            let variant = Variant { message: view.shown_message().or(message), has_cause, is_mapped };
            then(View { variant: Some(&variant), ..view }.or_in(self.envelope.or(envelope)));
        };
        let with_fields = |spec| View::new(Kind::Declared(spec, Some(self)), added);
        match (own, self.base) {
            (Some(spec), _) if !spec.message.is_empty() => finish(with_fields(spec), None),
            (Some(spec), _) | (_, Some(Kind::Declared(spec, _))) => finish(with_fields(spec), Some(self)),
            (_, Some(unknown_status)) => finish(View::new(unknown_status, added), Some(self)),
            (None, None) => match self.original.value.__inner() {
                Some(inner) => inner.__lend(self.only_status && self.maps().is_empty(), &mut |view| {
                    let Some(added) = added else { return finish(view, None) };
                    let mut data = view.data.cloned().unwrap_or_default();
                    add_notes(&mut data.notes, added.notes.clone());
                    finish(View { data: Some(&data), ..view }, None);
                }),
                None => finish(with_fields(InternalServerError::__SPEC), None),
            },
        }
    }
}

/// Adds what a wrapper sets to the notes of the error inside it.
fn add_notes(notes: &mut Notes, added: Notes) {
    notes.app_code = added.app_code.or(notes.app_code.take());
    notes.issues.extend(added.issues);
    notes.extensions.extend(added.extensions);
    notes.unserializable.extend(added.unserializable);
    for (name, value) in added.headers {
        notes.add_header(&name, value);
    }
    if added.retry_after.is_some() {
        notes.remove_header(RETRY_AFTER);
        notes.retry_after = added.retry_after;
    }
}

/// Returns the status that the error is sent with. This runs `map`, and does not run `inspect`.
pub fn status(error: &impl Sendable) -> Code {
    with_view(error, true, |view| view.code())
}
