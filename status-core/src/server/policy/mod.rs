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
mod grpc;
pub(crate) mod head;
pub(crate) mod hooks;
mod problem;
pub(crate) mod reply;
mod report;
pub(crate) mod rewrite;

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;

use content::{Content, ResponseHead};
use draft::{Draft, RelayedProblem};
use head::{RequestHead, SavedHeaders};
use hooks::Customization;
use reply::Reply;
use rewrite::Headers;

use crate::error::spec::Erased;
use crate::render::headers::{content_type, may_have_any};
use crate::server::SavedRequest;
use crate::{Code, Envelope, HttpError, StatusError, codes, envelopes};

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

    /// Returns whether a response needs [`apply`](Self::apply). `carried` returns the status of the error that the
    /// response carries. A declared error may have a 2xx or a 3xx, and a handler may put a success over a 5xx.
    pub fn applies_to(&self, status: u16, carried: impl FnOnce() -> Option<Code>) -> bool {
        is_failure(status) || carried().is_some_and(|own| own.as_u16() >= 500 || self.customization.is_some())
    }

    /// Returns whether a response is the 4xx of `error`, and [`apply`](Self::apply) has nothing to add to it.
    #[allow(dead_code, reason = "actix-web and Rocket do not take this shortcut")]
    pub fn leaves_alone(
        &self,
        error: &HttpError,
        status: Code,
        media_type: &[u8],
        request: &RequestHead,
    ) -> bool {
        let view = error.__view();
        self.customization.is_none()
            && request.saved.grpc_type.is_none()
            && (400..500).contains(&status.as_u16())
            && (view.code(), content_type(view).as_bytes()) == (status, media_type)
            && error.error_id().is_none()
            && !self.adds_envelope(Some(error))
    }

    /// Gives a failed response the service's format, and logs it if the server is at fault. It never waits.
    pub fn apply(&self, reply: &mut dyn Reply, request: &RequestHead) {
        let status = reply.status().as_u16();
        if status < 200 && is_failure(status) {
            replace_interim(reply);
        }
        let mut carried = reply.state().error.take();
        // An outer middleware must not take the error that this one stores for an error that the user attached.
        reply.state().is_own_error |= carried.is_none();
        self.finish(reply, &mut carried, request);
        let state = reply.state();
        state.error = state.error.take().or(carried);
    }

    /// Leaves the error in `carried`, or puts the error that was finally sent into the state of `reply`.
    fn finish(&self, reply: &mut dyn Reply, carried: &mut Option<HttpError>, request: &RequestHead) {
        let head = ResponseHead::of(reply, request.is_head());
        let status = head.status;
        let is_grpc = request.saved.grpc_type.is_some();
        if is_grpc && status == codes::OK && reply.header("grpc-status").is_some() {
            // An inner layer has made a gRPC status of the error, and has logged that status.
            let draft = carried.take_if(|_| self.customization.is_some()).map(Draft::of_grpc_status);
            return draft.into_iter().for_each(|draft| grpc::send_status(self, reply, draft, request));
        }
        let content = content::identify(reply, &head, carried.as_ref());
        let is_failure = is_failure(status.as_u16());
        // Under a success, another body means that an inner layer has recovered from the error.
        if !is_failure && !matches!(content, Content::Rendered(_)) && reply.state().is_own_error {
            return;
        }
        let id = report::log_once(reply, &head, &content, carried.as_ref(), request);
        let is_own_success = matches!(content, Content::Rendered(_))
            && carried.as_ref().is_some_and(|error| error.status() == status);
        if !is_failure && !is_own_success {
            return;
        }
        let relayed = match (is_grpc || self.adds_envelope(carried.as_ref()), &self.customization) {
            (true, _) => RelayedProblem::Replace,
            (false, Some(_)) => RelayedProblem::Decode,
            (false, None) => RelayedProblem::Keep,
        };
        let has_text = match &content {
            Content::Message(text) => Some(!text.is_empty()),
            Content::Unreadable(_) => Some(false),
            Content::Rendered(_) | Content::Problem(_) | Content::Document => None,
        };
        let Some(draft) = Draft::new(reply, &head, content, carried, id, relayed) else { return };
        match has_text {
            _ if !is_grpc => self.send(reply, draft, request),
            Some(has_text) => grpc::send_text(self, reply, draft, has_text, head.is_secret, request),
            None => grpc::send_status(self, reply, draft, request),
        }
    }

    /// Returns the error that the hooks make of `error`, and the headers that the hooks set.
    fn run_hooks(
        &self,
        error: &HttpError,
        reply: &mut dyn Reply,
        request: &RequestHead,
    ) -> (HttpError, Headers) {
        let Some(custom) = &self.customization else { return (error.clone(), Headers::new()) };
        let mapped = custom.run_hooks(error, reply, request);
        if !may_have_any(mapped.__view()) {
            return (mapped, Headers::new());
        }
        let (before, mut set_by_hooks) = (rewrite::headers_of(error), rewrite::headers_of(&mapped));
        set_by_hooks.retain(|name, values| before.get(name) != Some(values));
        (mapped, set_by_hooks)
    }

    fn send(&self, reply: &mut dyn Reply, draft: Draft, request: &RequestHead) {
        if self.customization.is_none() && draft.body.is_some() && !self.adds_envelope(Some(&draft.error)) {
            reply.state().error.get_or_insert(draft.error);
            return;
        }
        let (mapped, set_by_hooks) = self.run_hooks(&draft.error, reply, request);
        if mapped.status() != reply.status() {
            rewrite::set_status(reply, &mapped);
        }
        let mut error = self.in_envelope(mapped);
        if let Some(custom) = &self.customization {
            error = custom.negotiate(error, reply, request);
        }
        rewrite::set_headers(reply, &draft.written_headers, &error, &set_by_hooks);

        let changed_in_place =
            draft.body.as_ref().and_then(|text| problem::with_changes(text, &draft.error, &error));
        let (body, media_type) =
            (changed_in_place.unwrap_or_else(|| error.response_body().into()), content_type(error.__view()));
        if draft.body.as_ref() != Some(&body) || media_type != content_type(draft.error.__view()) {
            rewrite::set_header(reply, "content-type", media_type);
            rewrite::set_body(reply, draft.is_length_known.then_some(body));
        }
        reply.state().error = Some(error);
        reply.state().is_own_error = true;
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

/// Replaces a final 1xx with a 500. The client would otherwise keep waiting for the real response.
fn replace_interim(reply: &mut dyn Reply) {
    let cause = format!("the handler answered {}, which cannot be a final status", reply.status());
    let error = HttpError::received(codes::INTERNAL_SERVER_ERROR).with_source(cause);
    rewrite::set_status(reply, &error);
    reply.remove_header("content-type");
    rewrite::set_body(reply, Some(String::new()));
    reply.state().error = Some(error);
}
