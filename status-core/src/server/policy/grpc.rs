//! Handles a failed gRPC call that passes the HTTP middleware, as it does where one port serves both.
//!
//! A gRPC client reads a body as a stream of messages, and takes its code from the HTTP status only if the body is
//! empty. So an error becomes a gRPC status, and a bare HTTP status gets no body. Anybody can send the
//! `Content-Type` of gRPC, so the hooks run as for any other request.

use alloc::string::String;
use alloc::vec::Vec;

use super::draft::Draft;
use super::head::RequestHead;
use super::reply::Reply;
use super::{Policy, rewrite};
use crate::{HttpError, StatusError, codes};

/// The headers that say which error a gRPC status is. tonic's `names.rs` explains ours.
const STATUS_HEADERS: [&str; 6] = [
    "grpc-status",
    "grpc-message",
    "grpc-status-details-bin",
    "grpc-retry-pushback-ms",
    "x-error-name",
    "x-error-cut",
];

/// Sends the error as a gRPC status, in the form that gRPC calls Trailers-Only.
pub(super) fn send_status(policy: &Policy, reply: &mut dyn Reply, draft: Draft, request: &RequestHead) {
    let (error, set_by_hooks) = policy.run_hooks(&draft.error, reply, request);
    rewrite::set_headers(reply, &draft.written_headers, &error, &set_by_hooks);
    reply.set_status(codes::OK, None);
    rewrite::set_body(reply, Some(String::new()));
    if let Some(media_type) = request.saved.grpc_type {
        rewrite::set_header(reply, "content-type", media_type);
    }
    STATUS_HEADERS.into_iter().for_each(|name| reply.remove_header(name));
    for (name, value) in status_headers(&error) {
        // The log has the id that the response has, even if a hook has given the error another id.
        if reply.header(&name).is_none() {
            reply.append_header(&name, &value);
        }
    }
    reply.state().error = Some(error);
}

/// Keeps a response with an empty or a plain-text body in that form.
pub(super) fn send_text(
    policy: &Policy,
    reply: &mut dyn Reply,
    draft: Draft,
    has_text: bool,
    is_secret: bool,
    request: &RequestHead,
) {
    let (error, set_by_hooks) = policy.run_hooks(&draft.error, reply, request);
    rewrite::set_headers(reply, &draft.written_headers, &error, &set_by_hooks);
    let message = error.sent().message();
    if is_secret || error.status() != reply.status() || message != draft.error.sent().message() {
        rewrite::set_status(reply, &error);
        rewrite::set_body(reply, Some(if has_text { message.into() } else { String::new() }));
    }
}

#[cfg(feature = "tonic")]
fn status_headers(error: &HttpError) -> Vec<(String, String)> {
    crate::frameworks::tonic::status_headers(error)
}

/// Only tonic's types can write the details of an error.
#[cfg(not(feature = "tonic"))]
fn status_headers(error: &HttpError) -> Vec<(String, String)> {
    use alloc::format;

    use crate::error::spec::Erased;

    /// Clients refuse a response whose headers are too long.
    const MAX_MESSAGE_BYTES: usize = 1024;

    let code = status_shared::http::grpc_error_number(error.__view().grpc());
    let message = crate::error::causes::bounded_text(&error.sent().message(), MAX_MESSAGE_BYTES);
    let encode = |byte: u8| match byte.is_ascii_graphic() && byte != b'%' {
        true => char::from(byte).into(),
        false => format!("%{byte:02X}"),
    };
    [
        ("grpc-status".into(), format!("{code}")),
        ("grpc-message".into(), message.bytes().map(encode).collect()),
    ]
    .into()
}
