//! `Envelope`, and the types of its data. The data types live in status-shared, because the macros use them
//! too.

pub use alloc::borrow::Cow::Borrowed;
use core::fmt;

pub use status_shared::envelope::{
    Absent, Cast, Format, List, NameCase, ObjectMember, Rule, Shape, Slot, SlotType, Syntax, Text,
};

/// The format of an error's response: its media type, the layout of its body and its headers.
///
/// The module [`envelopes`](crate::envelopes) has the presets. For a format of your own, name an envelope in
/// a registry file. [`status_registry!`](crate::status_registry) then generates the constant `ENVELOPE`.
///
/// ```
/// use status_core::{envelopes, errors::NotFound, prelude::*};
///
/// let error = NotFound::new().in_envelope(envelopes::MATRIX);
/// assert_eq!(error.response_body(), r#"{"errcode":"M_NOT_FOUND","error":"Not Found"}"#);
/// ```
#[derive(Clone, Copy)]
pub struct Envelope(pub(crate) &'static Format);

impl Envelope {
    /// Returns the name that the envelope was declared with, such as `openai`.
    pub fn name(self) -> &'static str {
        &self.0.name
    }

    /// Returns the `Content-Type` of the envelope's responses.
    pub fn content_type(self) -> &'static str {
        &self.0.content_type
    }
}

impl fmt::Debug for Envelope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Envelope").field(&self.name()).finish()
    }
}

/// Creates an envelope from a format that the macros have already checked.
pub const fn envelope(format: &'static Format) -> Envelope {
    Envelope(format)
}
