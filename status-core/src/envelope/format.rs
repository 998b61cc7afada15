//! An envelope at run time. The macros write one as a constant, and a record restores one from its text.

pub use alloc::borrow::Cow::Borrowed;
use core::fmt;

pub use status_shared::envelope::{
    Absent, Cast, Format, List, Member, NameCase, Rule, Shape, Slot, Syntax, Text,
};

/// The shape of an error's response: its media type, its body and its headers.
///
/// [`envelopes`](crate::envelopes) has the presets. A registry file that names an envelope expands to
/// the constant `ENVELOPE`.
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
    /// The name that it was declared with, such as `openai`.
    pub fn name(self) -> &'static str {
        &self.0.name
    }

    /// The `Content-Type` of its responses.
    pub fn content_type(self) -> &'static str {
        &self.0.content_type
    }
}

impl fmt::Debug for Envelope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Envelope").field(&self.name()).finish()
    }
}

#[doc(hidden)]
pub const fn envelope(format: &'static Format) -> Envelope {
    Envelope(format)
}
