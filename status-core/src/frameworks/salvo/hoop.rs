//! The hoop that gives a salvo service one error format.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::mem;

use http::StatusCode;
use http::header::{CONTENT_TYPE, HeaderValue};
use http_body_util::BodyExt;
use salvo_core::http::{ParseError, ResBody, StatusError};
use salvo_core::{Depot, FlowCtrl, Handler, Request, Response, Writer, async_trait};

use crate::frameworks::http_reply::{self, ReplyBody};
use crate::server::policy::Policy;
use crate::server::policy::customized::middleware_methods;
use crate::server::policy::head::RequestHead;
use crate::server::policy::reply::{BodyStart, FrameworkError};
use crate::server::{Customized, panic::catch_panic};
use crate::{Envelope, HttpError, StatusError as _};

/// A salvo hoop that sends every failure of a service in one format, and logs each 5xx.
///
/// ```
/// use salvo_core::{Router, Service};
/// use status_core::{envelopes, frameworks::salvo::ProblemHoop};
///
/// let service = Service::new(Router::new()).hoop(ProblemHoop::new().with_envelope(envelopes::OPENAI));
/// assert_eq!(service.hoops.len(), 1);
/// ```
///
/// salvo's `StatusError` becomes a problem, and so does an error response with an empty or a plain-text
/// body. Both keep their status and their headers. A panic becomes a 500. The text of a 5xx is hidden.
/// Each 5xx is logged once through `tracing`, with an id that the client sees too.
///
/// Add the hoop to the `Service`, after compression. The hoops of a `Router` never see the 404 or the 405
/// of routing. The service's `Catcher` has nothing left to do.
///
/// If the service has `allowed_media_types`, that list must contain the media type of each envelope, or
/// `application/problem+json`. salvo checks the list after all hoops, and replaces any other response with a 415.
#[derive(Clone, Copy, Debug, Default)]
pub struct ProblemHoop {
    envelope: Option<Envelope>,
}

middleware_methods!(ProblemHoop);

macro_rules! impl_handler {
    ($($middleware:ty),*) => {$(
        #[async_trait]
        impl Handler for $middleware {
            async fn handle(
                &self,
                request: &mut Request,
                depot: &mut Depot,
                response: &mut Response,
                flow: &mut FlowCtrl,
            ) {
                run(&self.policy(), request, depot, response, flow).await;
            }
        }
    )*};
}

impl_handler!(ProblemHoop, Customized<ProblemHoop>);

async fn run(
    policy: &Policy,
    request: &mut Request,
    depot: &mut Depot,
    response: &mut Response,
    flow: &mut FlowCtrl,
) {
    let (method, headers) = (request.method().as_str(), request.headers());
    let head = policy.save_request(method, request.uri().path(), |name| headers.get(name), headers);
    if let Err(panic) = catch_panic(flow.call_next(request, depot, response)).await {
        flow.skip_rest();
        super::render(panic, response);
    }
    let carried = || response.extensions.get().map(HttpError::status);
    let Some(status) = response.status_code.filter(|status| policy.applies_to(status.as_u16(), carried))
    else {
        return;
    };
    let (body, error) = match response.body.take() {
        ResBody::Error(error) => {
            // salvo's error has replaced the body of any earlier error, but not the extensions.
            super::forget_earlier_error(response);
            response.headers.insert(CONTENT_TYPE, HeaderValue::from_static("text/plain"));
            (message_of(&error, request, depot).await.into(), Some(error))
        }
        body => (body, None),
    };
    response.body = body;
    apply(policy, status, response, error.as_ref().map(|error| error as &dyn FrameworkError), &head);
}

fn apply(
    policy: &Policy,
    status: StatusCode,
    response: &mut Response,
    framework_error: Option<&dyn FrameworkError>,
    request: &RequestHead,
) {
    let mut converted = http::Response::new(response.body.take());
    *converted.status_mut() = status;
    *converted.headers_mut() = mem::take(&mut response.headers);
    *converted.extensions_mut() = mem::take(&mut response.extensions);

    http_reply::apply(policy, &mut converted, framework_error, request);

    let (head, body) = converted.into_parts();
    (response.status_code, response.headers) = (Some(head.status), head.headers);
    (response.extensions, response.body) = (head.extensions, body);
}

/// Returns the error's `brief`, or nothing if that is only salvo's default sentence for the status.
///
/// Like salvo, this keeps `detail` and `cause` from the client. The exception is the error that salvo
/// itself makes when a handler returns a `ParseError`. There, the cause says what is wrong with the request.
async fn message_of(error: &StatusError, request: &mut Request, depot: &mut Depot) -> String {
    let reason = match error.cause.as_ref().and_then(|cause| cause.downcast_ref()) {
        Some(ParseError::SerdeJson(reason)) => Some(reason.to_string()),
        Some(ParseError::Deserialize(reason)) => Some(reason.to_string()),
        Some(reason @ (ParseError::InvalidContentType | ParseError::EmptyBody)) => Some(reason.to_string()),
        _ => None,
    };
    let is_like = |other: &StatusError| other.code == error.code && other.brief == error.brief;
    if let Some(reason) = reason {
        let mut sample = Response::new();
        ParseError::EmptyBody.write(request, depot, &mut sample).await;
        if matches!(&sample.body, ResBody::Error(made_by_salvo) if is_like(made_by_salvo)) {
            return reason;
        }
    }
    let is_default = StatusError::from_code(error.code).is_some_and(|default| is_like(&default));
    if is_default { String::new() } else { error.brief.clone() }
}

impl ReplyBody for ResBody {
    fn from_text(text: String) -> Self {
        text.into()
    }

    fn withheld() -> Self {
        ResBody::None
    }

    fn peek(&mut self) -> BodyStart {
        if let ResBody::Once(bytes) = self {
            return BodyStart { bytes: bytes.to_vec(), is_whole: true };
        }
        let (body, start) = http_reply::peek(self.take());
        *self = ResBody::Boxed(Box::pin(body.map_err(Into::into)));
        start
    }
}
