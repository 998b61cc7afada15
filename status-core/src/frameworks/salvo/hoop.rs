//! Gives a salvo service one error format.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::mem;

use http::header::{CONTENT_TYPE, HeaderValue};
use http_body_util::BodyExt;
use salvo_core::http::{ParseError, ResBody, StatusError};
use salvo_core::{Depot, FlowCtrl, Handler, Request, Response, async_trait};

use crate::Envelope;
use crate::frameworks::http_reply::{self, ReplyBody};
use crate::server::{Asked, Foreign, Policy, Replay, Seen, catch_panic, is_failure};

/// A hoop that gives a salvo service one error format.
///
/// ```
/// use salvo_core::{Router, Service};
/// use status_core::{envelopes, frameworks::salvo::ProblemHoop};
///
/// let service = Service::new(Router::new()).hoop(ProblemHoop::new().with_envelope(envelopes::OPENAI));
/// ```
///
/// salvo's `StatusError`, and an error response with an empty or a plain-text body, become a problem,
/// and keep their status and their headers. A panic becomes a 500. Each 5xx has its text hidden, and
/// is logged once through `tracing`, with an id that the client sees too.
///
/// Add it to the `Service`, since the hoops of a `Router` never see a 404 or a 405 of routing, and
/// after compression. It leaves nothing for a `Catcher` to do.
#[derive(Clone, Copy, Debug, Default)]
pub struct ProblemHoop {
    policy: Policy,
}

impl ProblemHoop {
    /// Sends problem documents.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sends in this envelope every error that has none of its own.
    #[must_use]
    pub fn with_envelope(self, envelope: Envelope) -> Self {
        ProblemHoop { policy: self.policy.with_envelope(envelope) }
    }
}

#[async_trait]
impl Handler for ProblemHoop {
    async fn handle(
        &self,
        request: &mut Request,
        depot: &mut Depot,
        response: &mut Response,
        flow: &mut FlowCtrl,
    ) {
        let asked = http_reply::asked(request.method(), request.uri(), request.headers());
        if let Err(panic) = catch_panic(flow.call_next(request, depot, response)).await {
            flow.skip_rest();
            super::render(panic, response);
        }
        if let Some(status) = response.status_code.filter(|status| is_failure(status.as_u16())) {
            settle(self.policy, status, response, &asked);
        }
    }
}

fn settle(policy: Policy, status: http::StatusCode, response: &mut Response, asked: &Asked) {
    let (body, error) = match response.body.take() {
        ResBody::Error(error) => {
            response.headers.insert(CONTENT_TYPE, HeaderValue::from_static("text/plain"));
            (ResBody::from(message_of(&error)), Some(error))
        }
        body => (body, None),
    };
    let mut reply = http::Response::new(body);
    *reply.status_mut() = status;
    *reply.headers_mut() = mem::take(&mut response.headers);
    *reply.extensions_mut() = mem::take(&mut response.extensions);

    http_reply::settle(policy, &mut reply, error.as_ref().map(|error| error as &dyn Foreign), asked);

    let (head, body) = reply.into_parts();
    (response.status_code, response.headers) = (Some(head.status), head.headers);
    (response.extensions, response.body) = (head.extensions, body);
}

/// What salvo would show, unless that is only its stock sentence for the status. It keeps `detail` and
/// `cause` from clients, and so do we, but for what is wrong with the request's own text.
fn message_of(error: &StatusError) -> String {
    match error.cause.as_ref().and_then(|cause| cause.downcast_ref()) {
        Some(ParseError::SerdeJson(mistake)) => mistake.to_string(),
        Some(ParseError::Deserialize(mistake)) => mistake.to_string(),
        Some(mistake @ (ParseError::InvalidContentType | ParseError::EmptyBody)) => mistake.to_string(),
        _ if StatusError::from_code(error.code).is_some_and(|stock| stock.brief == error.brief) => {
            String::new()
        }
        _ => error.brief.clone(),
    }
}

impl ReplyBody for ResBody {
    fn of_text(text: String) -> Self {
        text.into()
    }

    fn peek(&mut self) -> Seen {
        if let ResBody::Once(bytes) = self {
            return Seen { bytes: bytes.to_vec(), is_whole: true };
        }
        let (body, seen) = Replay::peek(self.take());
        *self = ResBody::Boxed(Box::pin(body.map_err(Into::into)));
        seen
    }
}
