//! Which error responses become problems, and what they then say. tower's layer and actix-web's share it.

use alloc::string::String;

use crate::wire::headers::{is_plain_text, is_problem_json};
use crate::{Code, HttpError, StatusError};

/// They describe the body that is replaced.
pub(crate) const STALE_HEADERS: [&str; 6] =
    ["content-length", "content-digest", "content-disposition", "content-type", "etag", "repr-digest"];

/// A longer text is a document, not a message.
const MAX_MESSAGE_BYTES: u64 = 64 << 10;

/// What is known of a response of 400 or more before its body is read.
pub(crate) struct Outline<'a> {
    pub code: Code,
    pub content_type: Option<&'a [u8]>,
    pub is_encoded: bool,
    /// None for a stream.
    pub size: Option<u64>,
    /// Its body may have been taken away already.
    pub is_head: bool,
}

impl Outline<'_> {
    fn has_type(&self, is_wanted: fn(&str) -> bool) -> bool {
        self.content_type.is_some_and(|value| core::str::from_utf8(value).is_ok_and(is_wanted))
    }

    pub fn is_server_error(&self) -> bool {
        self.code.as_u16() >= 500
    }

    /// Whether its body is empty or may be plain text, and so is worth reading.
    pub fn is_plain(&self) -> bool {
        let Some(size) = self.size.filter(|_| !self.is_encoded) else { return false };
        let may_be_text = self.content_type.is_none() || self.has_type(is_plain_text);
        (size == 0 && !self.is_head) || (may_be_text && (size <= MAX_MESSAGE_BYTES || self.is_server_error()))
    }

    /// The error for a body that was read. There is none where it has no type and turns out not to be text.
    pub fn error_of(&self, body: &[u8]) -> Option<HttpError> {
        let is_document = || {
            core::str::from_utf8(body).ok().is_none_or(|text| text.trim_start().starts_with(['{', '[', '<']))
        };
        if self.content_type.is_none() && is_document() {
            return None;
        }
        let (error, text) = (HttpError::received(self.code), String::from_utf8_lossy(body));
        Some(match text.trim() {
            text if text.is_empty() || text == error.title() => error,
            text => error.with_message(text),
        })
    }

    /// Whether the body is still what the error rendered, so that it can be rendered again with an id.
    pub fn is_body_of(&self, error: &HttpError) -> bool {
        let is_same_size = |size| size == error.problem_json().len() as u64 || (self.is_head && size == 0);
        error.status() == self.code
            && !self.is_encoded
            && self.has_type(is_problem_json)
            && self.size.is_some_and(is_same_size)
    }
}
