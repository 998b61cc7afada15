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
pub(crate) mod hooks;
mod problem;
mod recast;
pub(crate) mod reply;
mod report;
pub(crate) mod rewrite;

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;

use content::{Content, ResponseHead};
use draft::{Draft, RelayedProblem};
use head::{RequestHead, SavedHeaders};
use hooks::Customization;
use reply::Reply;

use crate::error::spec::Erased;
use crate::server::SavedRequest;
use crate::{Envelope, HttpError, StatusError, codes, envelopes};

/// Returns whether a status means that the request failed. Of the 1xx, only 101 can be a final status.
pub(crate) fn is_failure(status: u16) -> bool {
    status >= 400 || (status < 200 && status != 101)
}

/// Returns `envelope`, unless it is the preset `problem`. That preset is the default format, and a middleware that
/// treated it as an envelope would rewrite the problem documents of other services.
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

    /// Copies what [`apply`](Self::apply) needs of a request. `headers` lists the request's headers.
    #[allow(dead_code, reason = "tower's layer copies a request only after the request has failed")]
    pub fn save_request<'a, V: AsRef<[u8]> + ?Sized + 'a>(
        &self,
        method: &str,
        path: &str,
        header: impl Fn(&'static str) -> Option<&'a V>,
        headers: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>,
    ) -> RequestHead {
        let saved = SavedRequest::new(method, path, |name| header(name).map(V::as_ref));
        RequestHead::new(saved, self.save_headers(headers))
    }

    /// Copies the headers that the hooks and the alternatives may read. Without those, it allocates nothing.
    pub fn save_headers(
        &self,
        headers: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>,
    ) -> SavedHeaders {
        let mut saved = SavedHeaders::default();
        if let Some(custom) = &self.customization {
            for (name, value) in headers.into_iter().filter(|(name, _)| custom.reads_header(name.as_ref())) {
                saved.push(name.as_ref(), value.as_ref());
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
        let has_own_status = reply.state().error.as_ref().is_some_and(|error| error.status() == status);
        if !self.applies_to(status.as_u16(), || has_own_status) {
            return;
        }
        if status.as_u16() < 200 && is_failure(status.as_u16()) {
            replace_interim(reply);
        }
        let (head, carried) = (ResponseHead::of(reply, request.is_head()), reply.state().error.clone());
        let content = content::identify(reply, &head, carried.as_ref());
        if !is_failure(status.as_u16()) && !matches!(content, Content::Rendered(_)) {
            return;
        }
        let id = report::log_once(reply, &head, &content, carried.as_ref(), request);
        if let Some(media_type) = request.saved.grpc_type {
            return grpc::finish(reply, &head, &content, media_type);
        }
        let relayed = match (self.adds_envelope(carried.as_ref()), &self.customization) {
            (true, _) => RelayedProblem::Replace,
            (false, Some(_)) => RelayedProblem::Decode,
            (false, None) => RelayedProblem::Keep,
        };
        if let Some(draft) = Draft::new(reply, &head, content, carried, id, relayed) {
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
        reply.state().error = Some(error);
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
    reply.state().error = Some(error);
}
