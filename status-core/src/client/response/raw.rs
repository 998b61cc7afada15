//! A response as it was received.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use super::charset;
use crate::Code;

/// How much of a body is kept.
pub(crate) const MAX_BODY_BYTES: usize = 1 << 20;

/// The space that is reserved for each header.
const USUAL_HEADER_BYTES: usize = 80;

#[derive(Clone)]
pub(crate) struct Response {
    pub status: Code,
    /// The body was longer than `MAX_BODY_BYTES`, or it broke off.
    pub is_cut: bool,
    /// The body, then the name and the value of each header. Each name and value is UTF-8, and has its length
    /// before it. One buffer holds everything, because each allocation adds about a tenth to the time of decoding.
    bytes: Vec<u8>,
    body_length: usize,
}

impl Response {
    pub fn new(
        status: Code,
        headers: impl Iterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>,
        body: &[u8],
    ) -> Self {
        let body_length = body.len().min(MAX_BODY_BYTES);
        let mut bytes = Vec::with_capacity(body_length + headers.size_hint().0 * USUAL_HEADER_BYTES);
        bytes.extend_from_slice(&body[..body_length]);
        for (name, value) in headers {
            push_with_length(name.as_ref().as_bytes(), &mut bytes);
            match value.as_ref() {
                ascii if ascii.is_ascii() => push_with_length(ascii, &mut bytes),
                other => push_with_length(String::from_utf8_lossy(other).as_bytes(), &mut bytes),
            }
        }
        Response { status, is_cut: body.len() > MAX_BODY_BYTES, bytes, body_length }
    }

    pub fn body(&self) -> &[u8] {
        &self.bytes[..self.body_length]
    }

    /// Returns the body as a string, whatever its character set.
    #[inline]
    pub fn text(&self) -> Cow<'_, str> {
        match core::str::from_utf8(self.body()) {
            // The usual body is a JSON object in UTF-8, which needs no search for a character set.
            Ok(json) if json.starts_with("{\"") => Cow::Borrowed(json),
            _ => charset::decode(self.body(), self.content_type(), self.is_cut),
        }
    }

    /// Returns the name and the value of each header, without checking again that they are UTF-8.
    pub fn header_bytes(&self) -> impl Iterator<Item = (&[u8], &[u8])> {
        let mut rest = &self.bytes[self.body_length..];
        core::iter::from_fn(move || Some((take_with_length(&mut rest)?, take_with_length(&mut rest)?)))
    }

    pub fn headers(&self) -> impl Iterator<Item = (&str, &str)> {
        self.header_bytes().map(|(name, value)| (as_str(name), as_str(value)))
    }

    /// Returns every value of the header called `name`.
    pub fn values<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a str> {
        let named = self.header_bytes().filter(|(own, _)| own.eq_ignore_ascii_case(name.as_bytes()));
        named.map(|(_, value)| as_str(value))
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.values(name).next()
    }

    pub fn content_type(&self) -> &str {
        self.header("content-type").unwrap_or_default()
    }
}

#[inline]
fn push_with_length(piece: &[u8], bytes: &mut Vec<u8>) {
    bytes.extend_from_slice(&piece.len().to_ne_bytes());
    bytes.extend_from_slice(piece);
}

fn take_with_length<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let (length, rest) = bytes.split_first_chunk()?;
    let (piece, rest) = rest.split_at_checked(usize::from_ne_bytes(*length))?;
    *bytes = rest;
    Some(piece)
}

fn as_str(piece: &[u8]) -> &str {
    core::str::from_utf8(piece).unwrap_or_default()
}
