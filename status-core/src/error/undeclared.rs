//! Copies an error together with what its declaration says, so that the copy needs no declaration.

use super::context::Notes;
use super::view::{Untyped, View};

impl View<'_> {
    /// Returns the error as plain data that sends the same response. The cause and the envelope are not included.
    pub(crate) fn without_declaration(self) -> (Untyped, Notes) {
        let mut notes = self.notes().cloned().unwrap_or_default();
        notes.title = None;
        notes.app_code = self.own_app_code().map(Into::into);
        notes.exposed = Some(self.is_exposed());
        notes.headers = self.written_headers();

        let message = notes.message.is_none().then(|| self.declared_message()).flatten();
        let mut constants = self.untyped().map(|untyped| untyped.constants.clone()).unwrap_or_default();
        for &(name, json) in self.spec().map_or(&[][..], |spec| spec.constants) {
            constants.push((name.into(), json.into()));
        }
        let untyped = Untyped {
            phrase: self.phrase().map(Into::into),
            retry: self.declared_retry(),
            message_is_private: message.is_some() && self.message_is_private(),
            message: message.map(Into::into),
            fields: self.declared_fields(),
            constants,
            grpc: self.declared_grpc().map(Into::into),
            domain: self.declared_domain().map(Into::into),
            ..Untyped::new(self.code(), self.name(), self.title().into(), self.problem_type().map(Into::into))
        };
        (untyped, notes)
    }
}
