//! Gathers what the log must say about a failed response, and gives the response its error id.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Arguments;

use super::content::{Content, ResponseHead, error_with_text};
use super::head::RequestHead;
use super::problem::ProblemText;
use super::reply::Reply;
use super::rewrite;
use crate::error::causes::bounded_text;
use crate::server::ERROR_ID_HEADER;
use crate::server::log::{self, MAX_LABEL, MAX_METHOD, MAX_TEXT};
use crate::server::repeats::Said;
use crate::server::request::REQUEST_ID_HEADER;
use crate::{Code, HttpError, StatusError};

/// Logs the failure if the server is at fault and no inner middleware has logged it. Returns the error's id.
pub(super) fn log_once(
    reply: &mut dyn Reply,
    head: &ResponseHead,
    content: &Content,
    carried: Option<&HttpError>,
    request: &RequestHead,
) -> Option<String> {
    let id = carried.and_then(|error| error.error_id()).map(String::from);
    // An inner layer may have put another status over a 5xx. The server has failed all the same.
    let is_server_fault =
        head.status.as_u16() >= 500 || carried.is_some_and(|error| error.status().as_u16() >= 500);
    if is_server_fault && !reply.state().is_logged {
        let id = id.or_else(|| relayed_id(reply, content)).unwrap_or_else(log::new_id);
        let (error, notes) = describe(reply, content, carried);
        let error = error.with_error_id(&id);
        write_line(&error, head.status, notes, reply, request);
        reply.state().error = Some(error);
        return Some(id);
    }
    match content {
        Content::Message(text) if head.is_secret && !is_server_fault && !text.is_empty() => {
            warn_of_hidden_406(text, request);
        }
        _ => {}
    }
    id
}

/// Logs the panic of a hook under a new id, and returns the 500 to send.
pub(super) fn log_hook_panic(
    panic: HttpError,
    original: &HttpError,
    reply: &mut dyn Reply,
    request: &RequestHead,
) -> HttpError {
    let error = panic.with_error_id(log::new_id());
    let notes = [note(format_args!("in map_errors, with the error {original}"))];
    write_line(&error, error.status(), notes.into(), reply, request);
    error
}

/// Logs `original`, which a hook has turned into the 5xx `mapped`. Returns `mapped` with the id.
pub(super) fn log_new_5xx(
    mapped: HttpError,
    original: &HttpError,
    reply: &mut dyn Reply,
    request: &RequestHead,
) -> HttpError {
    let id = mapped.error_id().map_or_else(log::new_id, String::from);
    let mut notes = Vec::from([note(format_args!("map_errors replaced it with {mapped}"))]);
    notes.extend(mapped.cause_texts());
    write_line(&original.clone().with_error_id(&id), mapped.status(), notes, reply, request);
    mapped.with_error_id(id)
}

/// Returns the id that another service gave the failure, so that both logs have the same id.
fn relayed_id(reply: &dyn Reply, content: &Content) -> Option<String> {
    let problem = if let Content::Problem(text) = content { ProblemText::parse(text) } else { None };
    let in_header = || reply.header(ERROR_ID_HEADER).filter(|id| !id.is_empty());
    problem.as_ref().and_then(ProblemText::error_id).or_else(in_header).map(Into::into)
}

/// Returns the error to log, and notes on what else is known about the failure.
fn describe(reply: &dyn Reply, content: &Content, carried: Option<&HttpError>) -> (HttpError, Vec<String>) {
    let mut notes = Vec::new();
    if let Some(error) = reply.framework_error().filter(|_| carried.is_none()) {
        let (text, mut said) = (note(format_args!("{error}")), Said::default());
        said.add(&text);
        let debug = said.cut_from(note(format_args!("{error:?}")));
        notes.push(text);
        notes.extend(Some(debug).filter(|debug| debug.contains(char::is_alphanumeric)));
    }
    match content {
        Content::Message(text) if carried.is_none() => return (error_with_text(reply.status(), text), notes),
        Content::Message(text) | Content::Problem(text) if !text.is_empty() => {
            notes.push(note(format_args!("its body: {text}")));
        }
        Content::Unreadable(reason) => notes.push(reason.clone()),
        _ => {}
    }
    (carried.cloned().unwrap_or_else(|| HttpError::received(reply.status())), notes)
}

fn note(text: Arguments<'_>) -> String {
    bounded_text(&text, MAX_TEXT)
}

fn write_line(
    error: &HttpError,
    status: Code,
    notes: Vec<String>,
    reply: &mut dyn Reply,
    request: &RequestHead,
) {
    // An inner layer may have given the request its id, and copied the id to the response.
    let request_id = request.saved.request_id().or_else(|| reply.header(REQUEST_ID_HEADER));
    log::write_line(error, status, &request.saved, request_id.as_deref(), notes);
    rewrite::set_error_id(reply, error.error_id().unwrap_or_default());
    reply.state().is_logged = true;
}

/// This is only a warning, because the status that the 406 replaced is unknown and may have been a success.
fn warn_of_hidden_406(text: &str, request: &RequestHead) {
    tracing::warn!(
        target: "status_core",
        method = bounded_text(&request.method(), MAX_METHOD),
        path = bounded_text(&request.path(), MAX_LABEL),
        text = bounded_text(&text, MAX_TEXT),
        "the text of a 406 was hidden, as it may be a 5xx's: put compression outside this layer",
    );
}
