//! The status, headers and body of a received response, as they were sent.

mod charset;
pub(super) mod header_syntax;
pub(super) mod html;
pub(super) mod signals;
pub(super) mod wait;
#[cfg(feature = "xml")]
pub(super) mod xml;

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use serde_json::{Map, Value};

use crate::Code;
use crate::client::apis::document::Document;
use crate::envelope::format::Format;
use crate::json::Member;
use crate::status::header_syntax::is_problem_json;

pub(crate) const MAX_BODY_BYTES: usize = 1 << 20;

#[derive(Clone)]
pub(crate) struct Response {
    pub status: Code,
    /// The body, and then each header's name and value as UTF-8 after its length. Allocating is
    /// most of the cost of decoding, so they share one allocation.
    bytes: Vec<u8>,
    body_length: usize,
    pub is_cut: bool,
    /// That of the caller's errors, if the body is in it.
    pub envelope: Option<&'static Format>,
    /// A caller who only matches on the typed error never needs it.
    #[cfg(feature = "std")]
    document: std::sync::OnceLock<alloc::boxed::Box<Document>>,
    #[cfg(not(feature = "std"))]
    document: Document,
}

impl Response {
    pub fn new(
        status: Code,
        headers: impl Iterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>,
        body: &[u8],
    ) -> Self {
        const USUAL_HEADER_BYTES: usize = 80;
        let body_length = body.len().min(MAX_BODY_BYTES);
        let mut bytes = Vec::with_capacity(body_length + headers.size_hint().0 * USUAL_HEADER_BYTES);
        bytes.extend_from_slice(&body[..body_length]);
        for (name, value) in headers {
            push_piece(name.as_ref().as_bytes(), &mut bytes);
            match value.as_ref() {
                ascii if ascii.is_ascii() => push_piece(ascii, &mut bytes),
                other => push_piece(String::from_utf8_lossy(other).as_bytes(), &mut bytes),
            }
        }
        let is_cut = body.len() > MAX_BODY_BYTES;
        let response =
            Response { status, bytes, body_length, is_cut, envelope: None, document: Default::default() };
        #[cfg(not(feature = "std"))]
        let response = Response { document: Document::read(&response), ..response };
        response
    }

    pub fn body(&self) -> &[u8] {
        &self.bytes[..self.body_length]
    }

    pub fn raw_headers(&self) -> RawHeaders<'_> {
        RawHeaders(&self.bytes[self.body_length..])
    }

    pub fn headers(&self) -> impl Iterator<Item = (&str, &str)> {
        self.raw_headers().map(|(name, value)| (as_text(name), as_text(value)))
    }

    /// Every value of a header.
    pub fn values<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a str> {
        let mut headers = self.raw_headers();
        core::iter::from_fn(move || headers.next_value(name))
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.raw_headers().next_value(name)
    }

    pub fn content_type(&self) -> &str {
        self.header("content-type").unwrap_or_default()
    }

    pub fn text(&self) -> Cow<'_, str> {
        charset::text(self)
    }

    /// Many servers send problems as plain JSON, so one is also known by its members.
    pub fn is_problem(&self, problem_type: Option<&str>, has_title_or_detail: bool) -> bool {
        // Other formats have a `type` too, but not one that looks like a URI.
        has_title_or_detail
            || problem_type.is_some_and(|text| text.contains(['/', ':']))
            || is_problem_json(self.content_type())
    }

    /// From now on, what this envelope reads comes before what the table of APIs does.
    pub fn prefer(&mut self, envelope: &'static Format) {
        self.envelope = Some(envelope);
        #[cfg(feature = "std")]
        self.document.take();
        #[cfg(not(feature = "std"))]
        self.set_document(Document::read(self));
    }

    #[cfg(any(feature = "tonic", not(feature = "std")))]
    pub fn set_document(&mut self, document: Document) {
        #[cfg(feature = "std")]
        let document = alloc::boxed::Box::new(document).into();
        self.document = document;
    }

    pub fn document(&self) -> &Document {
        #[cfg(feature = "std")]
        return self.document.get_or_init(|| Document::read(self).into());
        #[cfg(not(feature = "std"))]
        return &self.document;
    }
}

fn push_piece(piece: &[u8], bytes: &mut Vec<u8>) {
    bytes.extend_from_slice(&piece.len().to_ne_bytes());
    bytes.extend_from_slice(piece);
}

/// What was stored as text.
fn as_text(piece: &[u8]) -> &str {
    core::str::from_utf8(piece).unwrap_or_default()
}

pub(crate) struct RawHeaders<'a>(&'a [u8]);

impl<'a> RawHeaders<'a> {
    fn piece(&mut self) -> Option<&'a [u8]> {
        let (length, rest) = self.0.split_first_chunk()?;
        let (piece, rest) = rest.split_at_checked(usize::from_ne_bytes(*length))?;
        self.0 = rest;
        Some(piece)
    }

    fn next_value(&mut self, wanted: &str) -> Option<&'a str> {
        loop {
            let (name, value) = self.next()?;
            if name.eq_ignore_ascii_case(wanted.as_bytes()) {
                return Some(as_text(value));
            }
        }
    }
}

impl<'a> Iterator for RawHeaders<'a> {
    type Item = (&'a [u8], &'a [u8]);

    fn next(&mut self) -> Option<Self::Item> {
        Some((self.piece()?, self.piece()?))
    }
}

/// The members, parsed. One that is nested too deep to parse is left out.
pub(crate) fn values<'a>(members: impl Iterator<Item = &'a Member<'a>>) -> Map<String, Value> {
    let mut values = Map::new();
    for member in members {
        if let Ok(value) = serde_json::from_str(member.json) {
            values.insert(member.key.clone().into_owned(), value);
        }
    }
    values
}
