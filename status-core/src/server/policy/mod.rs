//! The rules that the middleware of every HTTP framework follows.
//!
//! An adapter saves the request as a [`RequestHead`], runs the handler, wraps the response in a [`Reply`],
//! and calls [`Policy::apply`]. That function works in four steps:
//!
//! 1. `content` finds out what the body is.
//! 2. `report` logs a 5xx and gives it an id.
//! 3. `draft` decides which error the response stands for.
//! 4. `hooks` runs the user's hooks and picks the envelope, and `rewrite` writes the result.

mod accept;
mod content;
pub(crate) mod customized;
mod draft;
pub(crate) mod grpc;
pub(crate) mod head;
mod hooks;
mod problem;
mod recast;
pub(crate) mod reply;
mod report;
pub(crate) mod rewrite;

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;

use content::{Content, Outline};
use draft::{Draft, RelayedProblem};
use head::{RequestHead, SavedHeaders};
use hooks::Customization;
use reply::Reply;

use crate::error::spec::Erased;
use crate::{Envelope, HttpError, StatusError, codes, envelopes};

/// Returns whether a status means that the request failed. Of the 1xx, only 101 can be a final status.
pub(crate) fn is_failure(status: u16) -> bool {
    status >= 400 || (status < 200 && status != 101)
}

/// Returns `None` for the preset `problem`. A relayed problem then stays as it was written.
pub(crate) fn unless_problem(envelope: Envelope) -> Option<Envelope> {
    Some(envelope).filter(|envelope| envelope.0.source != envelopes::PROBLEM.0.source)
}

/// The settings of a middleware.
#[derive(Clone, Debug, Default)]
pub(crate) struct Policy {
    /// The envelope for errors that have none. `None` means the problem document.
    envelope: Option<Envelope>,
    customization: Option<Arc<Customization>>,
}

impl Policy {
    pub fn new(envelope: Option<Envelope>) -> Self {
        Policy { envelope, customization: None }
    }

    /// Copies the request headers that [`apply`](Self::apply) will need. Without a customization, it allocates nothing.
    pub fn save_headers(
        &self,
        method: &str,
        headers: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>,
    ) -> SavedHeaders {
        let mut saved = SavedHeaders::default();
        let may_be_grpc = method == "POST";
        if !may_be_grpc && self.customization.is_none() {
            return saved;
        }
        for (name, value) in headers {
            let (name, value) = (name.as_ref(), value.as_ref());
            if may_be_grpc && name.eq_ignore_ascii_case("content-type") {
                saved.grpc_type = super::grpc::media_type(value);
            }
            if self.customization.as_ref().is_some_and(|custom| custom.reads_header(name)) {
                saved.push(name, value);
            }
        }
        saved
    }

    /// Returns whether a response needs [`apply`](Self::apply). A declared error may have a 2xx or a 3xx.
    pub fn applies_to(&self, status: u16, carries_error: impl FnOnce() -> bool) -> bool {
        is_failure(status) || (self.customization.is_some() && carries_error())
    }

    /// Gives a failed response the service's format, and logs it if the server is at fault. It never waits.
    pub fn apply(&self, reply: &mut dyn Reply, request: &RequestHead) {
        let status = reply.status();
        if !self.applies_to(status.as_u16(), || reply.error().is_some_and(|error| error.status() == status)) {
            return;
        }
        if status.as_u16() < 200 && is_failure(status.as_u16()) {
            replace_interim(reply);
        }
        let (outline, carried) = (Outline::of(reply, request.is_head()), reply.error());
        let content = content::identify(reply, &outline, carried.as_ref());
        if !is_failure(status.as_u16()) && !matches!(content, Content::Rendered(_)) {
            return;
        }
        let id = report::log_once(reply, &outline, &content, carried.as_ref(), request);
        if let Some(media_type) = request.grpc_type() {
            return grpc::finish(reply, &outline, &content, media_type);
        }
        let relayed = match (self.adds_envelope(carried.as_ref()), &self.customization) {
            (true, _) => RelayedProblem::Replace,
            (false, Some(_)) => RelayedProblem::Decode,
            (false, None) => RelayedProblem::Keep,
        };
        if let Some(draft) = Draft::new(reply, &outline, content, carried, id, relayed) {
            self.send(reply, draft, request);
        }
    }

    fn send(&self, reply: &mut dyn Reply, draft: Draft, request: &RequestHead) {
        let must_rewrite = draft.is_body_stale || self.adds_envelope(Some(&draft.error));
        let (error, set_by_hooks) = match &self.customization {
            None if !must_rewrite => return,
            None => (self.in_envelope(draft.error), BTreeSet::new()),
            Some(custom) => {
                let mapped = custom.run_hooks(&draft.error, reply, request);
                let set_by_hooks = rewrite::changed_headers(&draft.error, &mapped);
                let error = custom.negotiate(self.in_envelope(mapped), reply, request);
                if !must_rewrite && sends_the_same(&error, &draft.error) {
                    return;
                }
                (error, set_by_hooks)
            }
        };
        if error.status() != reply.status() {
            rewrite::set_status(reply, &error);
        }
        rewrite::set_headers(reply, &draft.written, &error, &set_by_hooks);
        rewrite::set_body(reply, draft.is_length_known.then(|| error.response_body().into()));
        reply.set_error(error);
    }

    /// Returns whether the service's envelope applies to `error`, or to a response that carries no error.
    fn adds_envelope(&self, error: Option<&HttpError>) -> bool {
        let needs_envelope =
            |error: &HttpError| error.__view().envelope().is_none() && error.status().as_u16() >= 400;
        self.envelope.is_some() && error.is_none_or(needs_envelope)
    }

    fn in_envelope(&self, error: HttpError) -> HttpError {
        match self.envelope {
            Some(envelope) if self.adds_envelope(Some(&error)) => error.in_envelope(envelope),
            _ => error,
        }
    }
}

fn sends_the_same(a: &HttpError, b: &HttpError) -> bool {
    a.status() == b.status()
        && a.response_body() == b.response_body()
        && a.response_headers() == b.response_headers()
}

/// Replaces a final 1xx with a 500. The client would otherwise keep waiting for the real response.
fn replace_interim(reply: &mut dyn Reply) {
    let cause = format!("the handler answered {}, which cannot be a final status", reply.status());
    let error = HttpError::received(codes::INTERNAL_SERVER_ERROR).with_source(cause);
    rewrite::set_status(reply, &error);
    reply.remove_header("content-type");
    rewrite::set_body(reply, Some(String::new()));
    reply.set_error(error);
}
