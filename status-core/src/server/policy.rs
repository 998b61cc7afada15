//! Decides what a failed response becomes, under which id, and whether it is logged.

use alloc::format;
use alloc::string::{String, ToString};

use super::content::{self, Content, Outline, with_text};
use super::problem::Problem;
use super::report::{id_of, report};
use super::{Asked, Reply, log, recast, rewrite, without_type_names};
use crate::error::spec::Erased;
use crate::status::header_syntax::{is_problem_json, parse_seconds};
use crate::{Code, Envelope, HttpError, StatusError, codes, envelopes};

/// Whether a response needs [`Policy::settle`]. Of the 1xx, only 101 can end an exchange.
pub(crate) fn is_failure(status: u16) -> bool {
    status >= 400 || (status < 200 && status != 101)
}

/// A service's settings for its failures.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Policy {
    /// For all that has none of its own. None is the problem document.
    envelope: Option<Envelope>,
}

impl Policy {
    pub fn with_envelope(self, envelope: Envelope) -> Self {
        // Problems are then left as they were written, and not read and rendered for nothing.
        Policy { envelope: Some(envelope).filter(|given| given.0.source != envelopes::PROBLEM.0.source) }
    }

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
            Content::Problem(text) => self.correct(reply, &text, carried, id),
            // `HEAD` must have the type that `GET` would.
            Content::Document
                if outline.is_withheld && outline.has_type(is_problem_json) && self.envelope.is_some() =>
            {
                self.replace_text(reply, &outline, "", carried, id);
            }
            Content::Document => {}
        }
    }

    fn render_again(self, reply: &mut dyn Reply, error: HttpError, id: Option<&str>) {
        let code = reply.status();
        if error.status() != code {
            reply.set_status(code);
            self.send(reply, &error, recast::with_status(&error, code), id, true);
        } else if id.is_some() || self.would_envelop(Some(&error)) {
            self.send(reply, &error, error.clone(), id, true);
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
        error = standing_for(error, reply, carried);
        rewrite::forget_text(reply);
        let is_length_known = outline.is_secret || !outline.is_withheld;
        self.send(reply, &HttpError::received(outline.code), error, id, is_length_known);
    }

    fn correct(self, reply: &mut dyn Reply, text: &str, carried: Option<HttpError>, id: Option<&str>) {
        let Some(mut problem) = Problem::parse(text) else { return };
        let code = reply.status();
        if problem.set_status(code) {
            reply.set_status(code);
        }
        // One that is relayed has its own id or none, and is not ours to add to.
        if let Some(id) = id.filter(|_| carried.is_some()) {
            problem.set_error_id(id);
        }
        if self.would_envelop(carried.as_ref())
            && let Some(error) = recast::of_problem(code, &problem.to_string())
        {
            let error = standing_for(error, reply, carried);
            self.send(reply, &HttpError::received(code), error, id, true);
        } else if problem.is_changed {
            rewrite::set_body(reply, Some(problem.to_string()));
        }
    }

    fn would_envelop(self, error: Option<&HttpError>) -> bool {
        self.envelope.is_some() && error.is_none_or(|error| error.__view().envelope().is_none())
    }

    /// `before` is the error whose headers the response has.
    fn send(
        self,
        reply: &mut dyn Reply,
        before: &HttpError,
        error: HttpError,
        id: Option<&str>,
        is_length_known: bool,
    ) {
        let error = id.into_iter().fold(error, HttpError::with_error_id);
        let error = self.envelope.into_iter().fold(error, HttpError::in_envelope);
        rewrite::set_headers(reply, before, &error);
        rewrite::set_body(reply, is_length_known.then(|| error.response_body().into()));
        reply.set_error(error);
    }
}

/// Gives an error that was made from a body what the rest of the response says.
fn standing_for(mut error: HttpError, reply: &dyn Reply, carried: Option<HttpError>) -> HttpError {
    if let Some(wait) = reply.header("retry-after").as_deref().and_then(parse_seconds) {
        error = error.with_retry_after(wait);
    }
    let Some(carried) = carried else { return error };
    error.__context().data().envelope = recast::envelope_of(&carried);
    error.with_source(carried)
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
