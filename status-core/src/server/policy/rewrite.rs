//! Puts another body into a response, and keeps the headers true.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use status_shared::http::FRAMING_HEADERS;

use super::reply::Reply;
use crate::envelope::format::{Shape, Slot};
use crate::error::spec::{Erased, present};
use crate::render::headers;
use crate::server::ERROR_ID_HEADER;
use crate::status::header_syntax::is_line;
use crate::{Code, HttpError, StatusError, codes};

/// Headers that are false after any change to the body.
pub(crate) const DIGESTS: [&str; 4] = ["content-digest", "content-md5", "digest", "repr-digest"];

/// With these statuses, `ETag` is the resource's current tag, which the client needs for its next attempt.
const VERSION_CONFLICTS: [Code; 4] =
    [codes::CONFLICT, codes::PRECONDITION_FAILED, codes::RANGE_NOT_SATISFIABLE, codes::PRECONDITION_REQUIRED];

/// Proxies refuse a response whose headers are too long.
const MAX_ID_BYTES: usize = 256;

pub(super) fn set_status(reply: &mut dyn Reply, error: &HttpError) {
    reply.set_status(error.status(), error.__view().spec().and_then(|spec| present(spec.phrase)));
}

/// Replaces the body, and removes the headers that framed the old body. `Content-Type` stays.
pub(super) fn set_body(reply: &mut dyn Reply, body: Option<String>) {
    for name in FRAMING_HEADERS.into_iter().filter(|&name| name != "content-type").chain(DIGESTS) {
        reply.remove_header(name);
    }
    reply.set_body(body);
}

/// Removes the headers that describe a plain text which is about to be replaced.
pub(super) fn remove_text_headers(reply: &mut dyn Reply) {
    reply.remove_header("content-disposition");
    if !VERSION_CONFLICTS.contains(&reply.status()) {
        reply.remove_header("etag");
    }
}

pub(super) fn set_header(reply: &mut dyn Reply, name: &str, value: &str) {
    if reply.header(name).as_deref() != Some(value) {
        reply.remove_header(name);
        reply.append_header(name, value);
    }
}

pub(super) fn set_error_id(reply: &mut dyn Reply, id: &str) {
    reply.remove_header(ERROR_ID_HEADER);
    if is_line(id) && id.len() <= MAX_ID_BYTES {
        reply.append_header(ERROR_ID_HEADER, id);
    }
}

/// Adds each of the comma-separated `names` to `Vary`, unless `Vary` covers that name already.
pub(super) fn add_to_vary(reply: &mut dyn Reply, names: &str) {
    for name in names.split(',').map(str::trim) {
        let is_covering = |listed: &str| listed == "*" || listed.eq_ignore_ascii_case(name);
        match reply.header("vary") {
            Some(vary) if vary.split(',').map(str::trim).any(is_covering) => {}
            Some(vary) => {
                let joined = [&*vary, ", ", name].concat();
                set_header(reply, "vary", &joined);
            }
            None => reply.append_header("vary", name),
        }
    }
}

/// Replaces `old_headers`, which the response has from its error, with the headers of `error`.
///
/// A header that a handler or an inner layer has set stays as it is. The exceptions are a header that shows the
/// error id, and a header that a hook sets. `Vary` and `Set-Cookie` get both values.
pub(super) fn set_headers(
    reply: &mut dyn Reply,
    old_headers: &Headers,
    error: &HttpError,
    set_by_hooks: &Headers,
) {
    if old_headers.is_empty() && !headers::may_have_any(error.__view()) {
        return;
    }
    let mut new_headers = headers_of(error);
    for name in old_headers.keys() {
        new_headers.entry(name.clone()).or_default();
    }
    let of_envelope = error.__view().envelope().map_or(&[][..], |format| &format.headers);
    for (name, new) in &new_headers {
        let old = old_headers.get(name).map_or(&[][..], Vec::as_slice);
        let is_untouched = reply.header(name).unwrap_or_default() == old.join(", ");
        let has_id_slot = |shape: &Shape| shape.has(&|slot| *slot == Slot::ErrorId);
        let shows_id = error.error_id().is_some()
            && of_envelope.iter().any(|(own, shape)| own.eq_ignore_ascii_case(name) && has_id_slot(shape));
        let added = new.iter().filter(|value| !old.contains(value));
        match name.as_str() {
            "vary" => added.for_each(|names| add_to_vary(reply, names)),
            "set-cookie" if !is_untouched => added.for_each(|cookie| reply.append_header(name, cookie)),
            _ if shows_id || set_by_hooks.contains_key(name) || (is_untouched && old != new) => {
                reply.remove_header(name);
                new.iter().for_each(|value| reply.append_header(name, value));
            }
            _ => {}
        }
    }
}

/// The values of each header, by its name in lower case.
pub(super) type Headers = BTreeMap<String, Vec<String>>;

/// Returns the headers of the error's response, except `Content-Type`.
pub(super) fn headers_of(error: &HttpError) -> Headers {
    let mut headers = Headers::new();
    for (mut name, value) in headers::sendable(error.__view()) {
        name.make_ascii_lowercase();
        headers.entry(name).or_default().push(value);
    }
    headers
}
