//! Handles a failed gRPC call that passes the HTTP middleware, as it does where one port serves both.
//!
//! A gRPC client reads a body as a stream of messages, and takes its code from the HTTP status only if the
//! body is empty. So the middleware adds no body, and the client gets the code that it would get without the
//! middleware.

use alloc::format;
use alloc::string::{String, ToString};
use core::error::Error;

use super::content::{Content, ResponseHead};
use super::reply::Reply;
use super::rewrite;
use crate::error::causes::bounded_text;
use crate::error::spec::Erased;
use crate::server::panic::Panic;
use crate::{HttpError, StatusError, codes};

/// Clients refuse a response whose headers are too long.
const MAX_MESSAGE_BYTES: usize = 1024;

/// Sends a panic as `INTERNAL`, and hides the text of a 5xx. Any other response stays as it is.
pub(super) fn finish(reply: &mut dyn Reply, head: &ResponseHead, content: &Content, media_type: &str) {
    let replacement = match content {
        Content::Rendered(error) if error.source().is_some_and(|cause| cause.is::<Panic>()) => {
            return write_status(reply, media_type);
        }
        Content::Message(text) if head.is_secret && !text.is_empty() => {
            HttpError::received(head.status).title().into()
        }
        Content::Unreadable(_) if head.is_secret => String::new(),
        _ => return,
    };
    rewrite::remove_text_headers(reply);
    rewrite::set_body(reply, Some(replacement));
}

/// Turns an error's response into the gRPC status of that error, in the form that gRPC calls Trailers-Only.
///
/// A response that is a gRPC status already only gets `media_type`.
pub(crate) fn write_status(reply: &mut dyn Reply, media_type: &str) {
    rewrite::set_header(reply, "content-type", media_type);
    let Some(error) = reply.state().error.clone().filter(|_| reply.header("grpc-status").is_none()) else {
        return;
    };
    let code = status_shared::http::grpc_error_number(error.__view().grpc());
    let message = percent_encoded(&bounded_text(&error.sent().message(), MAX_MESSAGE_BYTES));

    reply.set_status(codes::OK, None);
    rewrite::set_body(reply, Some(String::new()));
    rewrite::set_header(reply, "grpc-status", &code.to_string());
    rewrite::set_header(reply, "grpc-message", &message);
}

fn percent_encoded(message: &str) -> String {
    let mut encoded = String::new();
    for byte in message.bytes() {
        if byte.is_ascii_graphic() && byte != b'%' {
            encoded.push(byte.into());
        } else {
            encoded += &format!("%{byte:02X}");
        }
    }
    encoded
}
