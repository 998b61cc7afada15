//! Finds out what the body of a failed response is: our own error, a message, a problem or a document.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;

use serde_core::de::IgnoredAny;

use super::reply::{BodyStart, MAX_MESSAGE_BYTES, Reply};
use crate::error::spec::Erased;
use crate::render::headers::content_type;
use crate::status::header_syntax::{PROBLEM_JSON, is_plain_text, is_problem_json};
use crate::{Code, HttpError, StatusError, codes};

pub(super) enum Content {
    /// The body of the error that the response carries.
    Rendered(String),
    /// Plain text, or an empty body. The text becomes an error's message.
    Message(String),
    /// Plain text that cannot be read. The string says why.
    Unreadable(String),
    /// A problem document from elsewhere, such as another service or another library.
    Problem(String),
    /// Any other body. It is sent unchanged.
    Document,
}

/// What is known about a response before its body is read.
pub(super) struct ResponseHead {
    pub status: Code,
    content_type: Option<Cow<'static, str>>,
    encoding: Option<String>,
    /// `None` for a stream.
    size: Option<u64>,
    /// Whether a router has removed the body, because the request was `HEAD`.
    pub is_withheld: bool,
    /// Whether a plain text in the body must not reach the client.
    pub is_secret: bool,
}

impl ResponseHead {
    pub fn of(reply: &mut dyn Reply, is_head: bool) -> Self {
        let was_withheld = reply.state().is_body_withheld;
        let header = |name| reply.header(name).filter(|value| !value.trim().is_empty());
        let (status, content_type, mut size) = (reply.status(), header("content-type"), reply.body_size());
        let encoding = header("content-encoding").filter(|name| !name.eq_ignore_ascii_case("identity"));
        let mut is_withheld = false;
        if is_head && size.map_or(was_withheld, |size| size == 0) {
            let announced = header("content-length").and_then(|length| length.parse().ok());
            size = announced.or(content_type.is_none().then_some(0));
            is_withheld = size != Some(0);
        }
        // If the client accepts no encoding, tower-http changes any status to 406 and keeps the body.
        let may_have_been_5xx = status == codes::NOT_ACCEPTABLE
            && encoding.is_none()
            && header("vary").is_some_and(|names| names.to_ascii_lowercase().contains("accept-encoding"));
        let is_secret = status.as_u16() >= 500 || may_have_been_5xx;
        let owned = |text: Cow<'_, str>| {
            if text == PROBLEM_JSON { PROBLEM_JSON.into() } else { String::from(text).into() }
        };
        let (content_type, encoding) = (content_type.map(owned), encoding.map(Into::into));
        ResponseHead { status, content_type, encoding, size, is_withheld, is_secret }
    }

    pub fn has_type(&self, is_wanted: impl Fn(&str) -> bool) -> bool {
        self.content_type.as_deref().is_some_and(is_wanted)
    }

    /// Returns the reason why the body cannot be read, if there is one.
    fn why_unreadable(&self) -> Option<String> {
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

pub(super) fn identify(reply: &mut dyn Reply, head: &ResponseHead, carried: Option<&HttpError>) -> Content {
    if carried.is_some() && !reply.state().is_own_error && head.size != Some(0) {
        return identify_users_own(reply, head, carried);
    }
    // An inner layer may have replaced the body and kept the extensions.
    let carried = carried.filter(|error| head.content_type.as_deref() == Some(content_type(error.__view())));
    if carried.is_none() && head.size == Some(0) {
        return Content::Message(String::new());
    }
    if carried.is_none() && !head.may_be_message() && !head.has_type(is_problem_json) {
        return Content::Document;
    }
    if let Some(reason) = head.why_unreadable() {
        return match carried {
            Some(error) => Content::Rendered(error.response_body().into()),
            None if head.may_be_message() => Content::Unreadable(reason),
            None => Content::Document,
        };
    }
    let start = reply.peek_body();
    match carried.map(|error| (error, error.response_body())) {
        Some((error, rendered)) if is_body_of(error, &rendered, &start, head) => {
            Content::Rendered(rendered.into())
        }
        _ => identify_bytes(start, head),
    }
}

/// A body to which the user has attached an error is theirs, unless it is exactly that error's body.
fn identify_users_own(reply: &mut dyn Reply, head: &ResponseHead, carried: Option<&HttpError>) -> Content {
    let carried = carried.filter(|error| head.content_type.as_deref() == Some(content_type(error.__view())));
    let rendered =
        carried.map(|error| error.response_body()).filter(|body| reply.peek_body().bytes == body.as_bytes());
    rendered.map_or(Content::Document, |body| Content::Rendered(body.into()))
}

fn identify_bytes(mut start: BodyStart, head: &ResponseHead) -> Content {
    if start.is_whole && start.bytes.is_empty() {
        return Content::Message(String::new());
    }
    if head.has_type(is_problem_json) {
        let text = String::from_utf8(start.bytes).ok().filter(|_| start.is_whole);
        return text.map_or(Content::Document, Content::Problem);
    }
    // A part of a text can say something else than the whole text. It is good enough only for the log.
    let is_cut = !start.is_whole && !head.is_secret;
    if is_cut || !head.may_be_message() || (head.content_type.is_none() && is_document(&start, head)) {
        return Content::Document;
    }
    if start.bytes.is_empty() {
        return Content::Unreadable("its text had not arrived".into());
    }
    start.bytes.truncate(MAX_MESSAGE_BYTES);
    Content::Message(String::from_utf8_lossy(&start.bytes).trim().into())
}

/// Judges a body without a `Content-Type`. In doubt, a body that may be secret is hidden, and any other is kept.
fn is_document(start: &BodyStart, head: &ResponseHead) -> bool {
    let Some(text) = core::str::from_utf8(&start.bytes).ok().filter(|_| start.is_whole) else {
        return !head.is_secret;
    };
    let text = text.trim();
    let is_json = text.starts_with(['{', '[']) && serde_json::from_str::<IgnoredAny>(text).is_ok();
    let is_markup = text.starts_with('<') && text.ends_with('>') && text.contains("</");
    is_json || is_markup
}

/// Returns whether `error` wrote this body. The id may differ, because an inner layer may have set it since.
fn is_body_of(error: &HttpError, rendered: &str, start: &BodyStart, head: &ResponseHead) -> bool {
    let body = &start.bytes[..];
    if !start.is_whole {
        let may_be_same = rendered.as_bytes().starts_with(body)
            && head.size.is_none_or(|size| size == rendered.len() as u64);
        return may_be_same || head.is_secret;
    }
    if rendered.as_bytes() == body {
        return true;
    }
    let mut without_id = error.clone();
    if without_id.__context().notes().error_id.take().is_none() {
        return false;
    }
    if without_id.response_body().as_bytes() == body {
        return true;
    }
    const PLACEHOLDER: &str = "0any0error0id0";
    let template = without_id.with_error_id(PLACEHOLDER).response_body();
    match (template.split_once(PLACEHOLDER), template.rsplit_once(PLACEHOLDER)) {
        (Some((before, _)), Some((_, after))) => {
            body.starts_with(before.as_bytes()) && body.ends_with(after.as_bytes())
        }
        _ => false,
    }
}

/// Returns the standard error of `status`, with `text` as its message unless that only repeats the title.
pub(super) fn error_with_text(status: Code, text: &str) -> HttpError {
    let error = HttpError::received(status);
    if text.is_empty() || text == error.title() { error } else { error.with_message(text) }
}
