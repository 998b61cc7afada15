//! Tells what the body of a failed response is: our own error, a message, a problem, or a document.

use alloc::format;
use alloc::string::String;

use serde_core::de::IgnoredAny;

use super::reply::{MAX_MESSAGE_BYTES, Reply, Seen};
use crate::error::spec::Erased;
use crate::status::header_syntax::{is_plain_text, is_problem_json};
use crate::{Code, HttpError, StatusError, codes};

pub(super) enum Content {
    /// What the carried error rendered, so it can be rendered again.
    Rendered(HttpError),
    /// Plain text, or nothing. It becomes an error's message.
    Message(String),
    /// Plain text that cannot be read, with the reason.
    Unreadable(String),
    /// A problem document from anywhere else.
    Problem(String),
    /// Made on purpose, and left alone.
    Document,
}

/// What is known of a response before its body is read.
pub(super) struct Outline {
    pub code: Code,
    pub content_type: Option<String>,
    encoding: Option<String>,
    /// None for a stream.
    size: Option<u64>,
    /// A router has taken the body away, because the request was `HEAD`.
    pub is_withheld: bool,
    /// Its text must not reach the client.
    pub is_secret: bool,
}

impl Outline {
    pub fn of(reply: &dyn Reply, is_head: bool) -> Self {
        let header = |name| reply.header(name).filter(|value| !value.trim().is_empty());
        let (code, content_type, mut size) = (reply.status(), header("content-type"), reply.body_size());
        let encoding = header("content-encoding").filter(|name| !name.eq_ignore_ascii_case("identity"));
        let mut is_withheld = false;
        if is_head && size == Some(0) {
            let announced = header("content-length").and_then(|length| length.parse().ok());
            size = announced.or(content_type.is_none().then_some(0));
            is_withheld = size != Some(0);
        }
        // Where no encoding is acceptable, tower-http puts 406 over any status and keeps the body.
        let may_have_been_5xx = code == codes::NOT_ACCEPTABLE
            && encoding.is_none()
            && header("vary").is_some_and(|names| names.to_ascii_lowercase().contains("accept-encoding"));
        let is_secret = code.as_u16() >= 500 || may_have_been_5xx;
        Outline { code, content_type, encoding, size, is_withheld, is_secret }
    }

    pub fn has_type(&self, is_wanted: impl Fn(&str) -> bool) -> bool {
        self.content_type.as_deref().is_some_and(is_wanted)
    }

    /// Why the body cannot be read, if it cannot.
    fn obstacle(&self) -> Option<String> {
        if self.is_withheld {
            return Some("its text was dropped for HEAD before it got here".into());
        }
        let encoding = self.encoding.as_ref()?;
        Some(format!("its text is encoded as {encoding}: to log it, put compression outside this layer"))
    }

    fn may_be_message(&self) -> bool {
        let is_short = self.size.is_some_and(|size| size <= MAX_MESSAGE_BYTES as u64);
        (self.content_type.is_none() || self.has_type(is_plain_text))
            && (self.is_secret || (is_short && self.encoding.is_none()))
    }
}

pub(super) fn identify(reply: &mut dyn Reply, outline: &Outline, carried: Option<&HttpError>) -> Content {
    let carried = carried.filter(|error| outline.content_type == error.header("content-type"));
    if carried.is_none() && outline.size == Some(0) {
        return Content::Message(String::new());
    }
    if carried.is_none() && !outline.may_be_message() && !outline.has_type(is_problem_json) {
        return Content::Document;
    }
    if let Some(obstacle) = outline.obstacle() {
        return match carried {
            Some(error) => Content::Rendered(error.clone()),
            None if outline.may_be_message() => Content::Unreadable(obstacle),
            None => Content::Document,
        };
    }
    let seen = reply.peek_body();
    match carried {
        Some(error) if !seen.is_whole || is_rendering(error, &seen.bytes) => Content::Rendered(error.clone()),
        _ => of_bytes(seen, outline),
    }
}

fn of_bytes(mut seen: Seen, outline: &Outline) -> Content {
    if seen.is_whole && seen.bytes.is_empty() {
        return Content::Message(String::new());
    }
    if outline.has_type(is_problem_json) {
        let text = String::from_utf8(seen.bytes).ok().filter(|_| seen.is_whole);
        return text.map_or(Content::Document, Content::Problem);
    }
    if !outline.may_be_message() || (outline.content_type.is_none() && is_document(&seen, outline)) {
        return Content::Document;
    }
    if seen.bytes.is_empty() {
        return Content::Unreadable("its text had not arrived".into());
    }
    seen.bytes.truncate(MAX_MESSAGE_BYTES);
    Content::Message(String::from_utf8_lossy(&seen.bytes).trim().into())
}

/// For a body without a type. In doubt, it is hidden if it may be secret, and kept if not.
fn is_document(seen: &Seen, outline: &Outline) -> bool {
    let Some(text) = core::str::from_utf8(&seen.bytes).ok().filter(|_| seen.is_whole) else {
        return !outline.is_secret;
    };
    let text = text.trim();
    let is_json = text.starts_with(['{', '[']) && serde_json::from_str::<IgnoredAny>(text).is_ok();
    let is_markup = text.starts_with('<') && text.ends_with('>') && text.contains("</");
    is_json || is_markup
}

/// Whether the error renders this body, but for its id, which an inner layer may have set since.
fn is_rendering(error: &HttpError, body: &[u8]) -> bool {
    const ANY_ID: &str = "0any0error0id0";
    if error.response_body().as_bytes() == body {
        return true;
    }
    let mut other = error.clone();
    if other.__context().notes().error_id.take().is_none() {
        return false;
    }
    let has_another_id = |rendered: &str| {
        let around = rendered.split_once(ANY_ID).zip(rendered.rsplit_once(ANY_ID));
        around.is_some_and(|((before, _), (_, after))| {
            body.starts_with(before.as_bytes()) && body.ends_with(after.as_bytes())
        })
    };
    other.response_body().as_bytes() == body || has_another_id(&other.with_error_id(ANY_ID).response_body())
}

/// The error of a status and its text, which says nothing where it only repeats the phrase.
pub(super) fn with_text(code: Code, text: &str) -> HttpError {
    let error = HttpError::received(code);
    if text.is_empty() || text == error.title() { error } else { error.with_message(text) }
}
