//! Puts another body into a response, and keeps its headers true.

use alloc::string::String;

use super::Reply;
use crate::status::header_syntax::is_line;
use crate::{Code, HttpError, StatusError, codes};

/// Shows the id also where the body cannot: in a stream, a page, or the answer to `HEAD`.
pub(crate) const ERROR_ID_HEADER: &str = "x-error-id";

/// They are false after any change to the body.
pub(crate) const DIGESTS: [&str; 4] = ["content-digest", "content-md5", "digest", "repr-digest"];

const FRAMING: [&str; 4] = ["content-encoding", "content-length", "trailer", "transfer-encoding"];

/// Under these, `ETag` is the resource's current one, which the client needs for its next attempt.
const ABOUT_A_VERSION: [Code; 4] =
    [codes::CONFLICT, codes::PRECONDITION_FAILED, codes::RANGE_NOT_SATISFIABLE, codes::PRECONDITION_REQUIRED];

/// Proxies refuse a response whose head is long.
const MAX_ID_BYTES: usize = 256;

pub(super) fn set_body(reply: &mut dyn Reply, body: Option<String>) {
    FRAMING.into_iter().chain(DIGESTS).for_each(|name| reply.remove_header(name));
    reply.set_body(body);
}

/// Removes what described a text that an error takes the place of.
pub(super) fn forget_text(reply: &mut dyn Reply) {
    reply.remove_header("content-disposition");
    if !ABOUT_A_VERSION.contains(&reply.status()) {
        reply.remove_header("etag");
    }
}

/// Sets the type, the id, and the headers that the error has gained or changed since it was `before`.
/// Any other that the response has is the handler's or an inner layer's, and stands.
pub(super) fn set_headers(reply: &mut dyn Reply, before: &HttpError, error: &HttpError) {
    let [had, mut headers] = [before, error].map(|error| {
        let mut headers = error.response_headers();
        headers.iter_mut().for_each(|(name, _)| name.make_ascii_lowercase());
        headers
    });
    let value_of = |name: &str| had.iter().find(|(other, _)| other == name).map(|(_, value)| value);
    headers.retain(|header @ (name, value)| {
        let shows_id = error.error_id().is_some_and(|id| !id.is_empty() && value.contains(id));
        let is_untouched = || reply.header(name).as_ref() == value_of(name);
        name == "content-type" || shows_id || (!had.contains(header) && is_untouched())
    });
    headers.iter().for_each(|(name, _)| reply.remove_header(name));
    headers.iter().for_each(|(name, value)| reply.append_header(name, value));
}

pub(super) fn set_error_id(reply: &mut dyn Reply, id: &str) {
    reply.remove_header(ERROR_ID_HEADER);
    if is_line(id) && id.len() <= MAX_ID_BYTES {
        reply.append_header(ERROR_ID_HEADER, id);
    }
}
