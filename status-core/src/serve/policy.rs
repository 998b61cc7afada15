//! Decides what a failed response becomes, under which id, and whether it is logged.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::content::{self, Content, Outline};
use super::problem::Problem;
use super::rewrite::{self, ERROR_ID_HEADER};
use super::{Asked, REQUEST_ID_HEADER, Reply, log, without_type_names};
use crate::wire::headers::parse_seconds;
use crate::{Code, HttpError, StatusError, codes};

/// Whether a response needs [`Policy::settle`]. Of the 1xx, only 101 can end an exchange.
#[inline]
pub(crate) fn is_failure(status: u16) -> bool {
    status >= 400 || (status < 200 && status != 101)
}

/// A service's settings for its failures.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Policy {}

impl Policy {
    /// Gives a failed response the service's format, and logs it if the server is at fault. It never waits.
    pub fn settle(self, reply: &mut dyn Reply, asked: &Asked) {
        let code = reply.status();
        if !is_failure(code.as_u16()) {
            return;
        }
        if code.as_u16() < 200 {
            fail_interim(reply, code);
        }
        let (outline, carried) = (Outline::of(reply, asked.is_head()), reply.error());
        let content = content::identify(reply, &outline, carried.as_ref());

        // An inner layer may have put another status over a 5xx of ours, which has failed all the same.
        let is_fault = outline.code.as_u16() >= 500 || carried.as_ref().is_some_and(is_server_error);
        let mut id = carried.as_ref().and_then(|error| error.error_id()).map(String::from);
        if is_fault && !reply.is_logged() {
            let id = id.get_or_insert_with(|| id_of(reply, &content));
            let logged = report(reply, &content, carried.clone(), id, asked);
            rewrite::set_error_id(reply, id);
            reply.set_error(logged);
            reply.set_logged();
        } else if let Content::Message(text) = &content
            && outline.is_secret
            && !(is_fault || text.is_empty())
        {
            log::text_under_406(text, asked);
        }

        let id = id.as_deref();
        match content {
            Content::Rendered(error) => self.render_again(reply, error, id),
            Content::Message(text) => self.replace_text(reply, &outline, &text, carried, id),
            Content::Unreadable(_) => self.replace_text(reply, &outline, "", carried, id),
            // One that is relayed has its own id or none, and is not ours to add to.
            Content::Problem(text) => self.correct(reply, &text, id.filter(|_| carried.is_some())),
            Content::Document => {}
        }
    }

    fn render_again(self, reply: &mut dyn Reply, error: HttpError, id: Option<&str>) {
        if error.status() != reply.status() {
            self.correct(reply, &error.problem_json(), id);
        } else if id.is_some() {
            self.send(reply, error, id, true);
        }
    }

    fn replace_text(
        self,
        reply: &mut dyn Reply,
        outline: &Outline,
        text: &str,
        carried: Option<HttpError>,
        id: Option<&str>,
    ) {
        let mut error = match outline.code.as_u16() {
            500.. => with_text(outline.code, text),
            _ if outline.is_secret => HttpError::received(outline.code),
            _ => with_text(outline.code, &without_type_names(text)),
        };
        if let Some(carried) = carried {
            error = error.with_source(carried);
        }
        if let Some(wait) = reply.header("retry-after").as_deref().and_then(parse_seconds) {
            error = error.with_retry_after(wait);
        }
        rewrite::forget_text(reply);
        self.send(reply, error, id, outline.is_secret || !outline.is_withheld);
    }

    fn correct(self, reply: &mut dyn Reply, text: &str, id: Option<&str>) {
        let Some(mut problem) = Problem::parse(text) else { return };
        let code = reply.status();
        if problem.set_status(code) {
            reply.set_status(code);
        }
        id.inspect(|id| problem.set_error_id(id));
        if problem.is_changed {
            rewrite::set_body(reply, Some(problem.to_string()));
        }
    }

    fn send(self, reply: &mut dyn Reply, before: HttpError, id: Option<&str>, is_length_known: bool) {
        let error = id.into_iter().fold(before.clone(), HttpError::with_error_id);
        rewrite::set_headers(reply, &before, &error);
        rewrite::set_body(reply, is_length_known.then(|| error.response_body().into()));
        reply.set_error(error);
    }
}

fn is_server_error(error: &HttpError) -> bool {
    error.status().as_u16() >= 500
}

/// Sent as it is, it would leave the client waiting for the real response.
fn fail_interim(reply: &mut dyn Reply, code: Code) {
    let cause = format!("the handler answered {code}, which cannot be a final status");
    reply.set_status(codes::INTERNAL_SERVER_ERROR);
    reply.remove_header("content-type");
    rewrite::set_body(reply, Some(String::new()));
    reply.set_error(HttpError::received(codes::INTERNAL_SERVER_ERROR).with_source(cause));
}

fn with_text(code: Code, text: &str) -> HttpError {
    let error = HttpError::received(code);
    if text.is_empty() || text == error.title() { error } else { error.with_message(text) }
}

/// The id that a relayed response has, so that both services log it under one, or else a new one.
fn id_of(reply: &dyn Reply, content: &Content) -> String {
    let in_body = match content {
        Content::Problem(text) => Problem::parse(text).and_then(|problem| Some(problem.error_id()?.into())),
        _ => None,
    };
    in_body.or_else(|| reply.header(ERROR_ID_HEADER).filter(|id| !id.is_empty())).unwrap_or_else(log::new_id)
}

/// Logs all that is known of the failure, and returns the error that it was logged as.
fn report(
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
