//! Gathers what the log must say of a failed response.

use alloc::string::String;
use alloc::vec::Vec;

use super::content::{Content, with_text};
use super::problem::Problem;
use super::{Asked, ERROR_ID_HEADER, REQUEST_ID_HEADER, Reply, log};
use crate::{HttpError, StatusError};

/// The id that a relayed response has, so that both services log it under one, or else a new one.
pub(super) fn id_of(reply: &dyn Reply, content: &Content) -> String {
    let in_body = match content {
        Content::Problem(text) => Problem::parse(text).and_then(|problem| Some(problem.error_id()?.into())),
        _ => None,
    };
    in_body.or_else(|| reply.header(ERROR_ID_HEADER).filter(|id| !id.is_empty())).unwrap_or_else(log::new_id)
}

/// Logs all that is known of the failure, and returns the error that it was logged as.
pub(super) fn report(
    reply: &dyn Reply,
    content: &Content,
    carried: Option<HttpError>,
    id: &str,
    asked: &Asked,
) -> HttpError {
    let (code, mut notes) = (reply.status(), Vec::new());
    if let Some(foreign) = reply.foreign_error().filter(|_| carried.is_none()) {
        notes.extend([log::bounded(format_args!("{foreign}")), log::bounded(format_args!("{foreign:?}"))]);
        notes.dedup();
    }
    let error = match (content, carried) {
        (Content::Message(text), None) => with_text(code, text),
        (content, carried) => {
            match content {
                Content::Message(text) | Content::Problem(text) if !text.is_empty() => {
                    notes.push(log::bounded(format_args!("its body: {text}")));
                }
                Content::Unreadable(reason) => notes.push(reason.clone()),
                _ => {}
            }
            carried.unwrap_or_else(|| HttpError::received(code))
        }
    };
    let error = error.with_error_id(id);
    // A layer inside this one may have given the request its id, and copied it to the response.
    let request_id = asked.request_id().map(String::from).or_else(|| reply.header(REQUEST_ID_HEADER));
    log::line(&error, code, asked, request_id.as_deref(), notes);
    error
}
