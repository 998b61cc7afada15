//! Decides which error a failed response stands for.

use alloc::string::String;

use super::content::{Content, ResponseHead, error_with_text};
use super::problem::{self, ProblemText};
use super::reply::Reply;
use super::rewrite::{self, Headers};
use crate::error::spec::Erased;
use crate::error::type_names::without_type_names;
use crate::server::recast;
use crate::status::header_syntax::{is_problem_json, parse_seconds};
use crate::{HttpError, StatusError};

/// An error that is about to be sent, before the hooks and the service's envelope.
pub(super) struct Draft {
    pub error: HttpError,
    /// The headers that the response has from its error.
    pub written_headers: Headers,
    /// The present body, unless it must be replaced even if nothing changes `error`.
    pub body: Option<String>,
    /// False for a response to `HEAD` if the body that `GET` would have is unknown.
    pub is_length_known: bool,
}

/// What to do with a problem document that the carried error did not write.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum RelayedProblem {
    /// Correct only its status and its id.
    Keep,
    /// Decode it for the hooks and the alternatives, and keep its bytes if they change nothing.
    Decode,
    /// Decode it, and send it in the service's envelope.
    Replace,
}

impl Draft {
    /// Returns `None` if the response is final as it is. `id` is the id of the error, if it has one.
    pub fn new(
        reply: &mut dyn Reply,
        head: &ResponseHead,
        content: Content,
        carried: &mut Option<HttpError>,
        id: Option<String>,
        relayed: RelayedProblem,
    ) -> Option<Draft> {
        let may_change_problem = relayed != RelayedProblem::Keep;
        let mut draft = match content {
            Content::Rendered(body) => {
                Draft::from_carried(reply, carried.take()?, id.is_none().then_some(body))
            }
            Content::Message(text) => Draft::from_text(reply, head, &text, carried.clone()),
            Content::Unreadable(_) => Draft::from_text(reply, head, "", carried.clone()),
            Content::Problem(text) => {
                // The id of a relayed problem is the other service's to set.
                let text = correct_problem(reply, &text, id.as_deref().filter(|_| carried.is_some()))?;
                let error = may_change_problem.then(|| problem::decode(head.status, &text))??;
                Draft {
                    body: (relayed == RelayedProblem::Decode).then_some(text),
                    ..Draft::from_body(reply, error, carried.clone())
                }
            }
            // `HEAD` must get the media type that `GET` would get.
            Content::Document if head.is_withheld && head.has_type(is_problem_json) && may_change_problem => {
                Draft { is_length_known: false, ..Draft::from_text(reply, head, "", carried.clone()) }
            }
            Content::Document => return None,
        };
        if let Some(id) = id {
            draft.error = draft.error.with_error_id(id);
        }
        Some(draft)
    }

    pub fn of_grpc_status(error: HttpError) -> Draft {
        Draft { written_headers: rewrite::headers_of(&error), error, body: None, is_length_known: true }
    }

    fn from_carried(reply: &mut dyn Reply, mut error: HttpError, mut body: Option<String>) -> Draft {
        let (status, written_headers) = (reply.status(), rewrite::headers_of(&error));
        if error.status() != status {
            reply.set_status(status, None);
            (error, body) = (recast::with_status(&error, status), None);
        }
        let is_length_known = !reply.state().is_body_withheld || reply.header("content-length").is_some();
        Draft { error, written_headers, body, is_length_known }
    }

    fn from_text(
        reply: &mut dyn Reply,
        head: &ResponseHead,
        text: &str,
        carried: Option<HttpError>,
    ) -> Draft {
        let error = match head.status.as_u16() {
            500.. => error_with_text(head.status, text),
            _ if head.is_secret => HttpError::received(head.status),
            _ => error_with_text(head.status, &without_type_names(text)),
        };
        rewrite::remove_text_headers(reply);
        let is_length_known = head.is_secret || !head.is_withheld;
        Draft { is_length_known, ..Draft::from_body(reply, error, carried) }
    }

    /// Completes an error that was made from the body with what the rest of the response says.
    fn from_body(reply: &dyn Reply, mut error: HttpError, carried: Option<HttpError>) -> Draft {
        if let Some(wait) = reply.header("retry-after").as_deref().and_then(parse_seconds) {
            error = error.with_retry_after(wait);
        }
        let written_headers = rewrite::headers_of(&error);
        if let Some(carried) = carried {
            error.__context().data().envelope = recast::envelope_of(&carried);
            error = error.with_source(carried);
        }
        Draft { error, written_headers, body: None, is_length_known: true }
    }
}

/// Gives a problem document the response's status and `id`. Returns the document, unless it is malformed.
fn correct_problem(reply: &mut dyn Reply, text: &str, id: Option<&str>) -> Option<String> {
    let (mut problem, status) = (ProblemText::parse(text)?, reply.status());
    if problem.set_status(status) {
        reply.set_status(status, None);
    }
    if let Some(id) = id {
        problem.set_error_id(id);
    }
    let corrected = problem.to_json();
    if problem.is_changed {
        rewrite::set_body(reply, Some(corrected.clone()));
    }
    Some(corrected)
}
