//! The middleware that gives a poem application one error format.

use alloc::format;
use alloc::string::String;
use core::fmt;
use core::mem;
use std::io;

use bytes::Bytes;
use http_body_util::combinators::BoxBody;
use poem::error::{MethodNotAllowedError, NotFoundError};
use poem::{Endpoint, IntoResponse, Middleware, Request, Response};

use super::extensions::SavedExtensions;
use super::{error_response, to_poem};
use crate::frameworks::http_reply::{self, ReplyBody};
use crate::server::Customized;
use crate::server::policy::Policy;
use crate::server::policy::customized::middleware_methods;
use crate::server::policy::reply::{BodyStart, FrameworkError};
use crate::{Envelope, HttpError, StatusError};

/// A poem middleware that sends every failure of an application in one format, and logs each 5xx.
///
/// ```
/// use poem::{Endpoint, EndpointExt, Request, Route};
/// use status_core::{envelopes, frameworks::poem::ProblemMiddleware};
///
/// # #[tokio::main(flavor = "current_thread")] async fn main() {
/// let app = Route::new().with(ProblemMiddleware::new().with_envelope(envelopes::MATRIX));
///
/// let body = app.get_response(Request::default()).await.into_body().into_string().await.unwrap();
/// assert_eq!(body, r#"{"errcode":"M_NOT_FOUND","error":"Not Found"}"#);
/// # }
/// ```
///
/// An error response with an empty or a plain-text body becomes a problem, and keeps its status and its
/// headers. That covers the errors of extractors and of routing. A panic becomes a 500. The text of a 5xx
/// is hidden. Each 5xx is logged once through `tracing`, with an id that the client sees too.
///
/// The middleware turns every `Err` into a response. So add it after `catch_error`, and before compression
/// and CORS.
#[derive(Clone, Copy, Debug, Default)]
pub struct ProblemMiddleware {
    envelope: Option<Envelope>,
}

middleware_methods!(ProblemMiddleware);

impl<E: Endpoint> Middleware<E> for ProblemMiddleware {
    type Output = ProblemEndpoint<E>;

    fn transform(&self, inner: E) -> ProblemEndpoint<E> {
        ProblemEndpoint { inner, policy: self.policy() }
    }
}

impl<E: Endpoint> Middleware<E> for Customized<ProblemMiddleware> {
    type Output = ProblemEndpoint<E>;

    fn transform(&self, inner: E) -> ProblemEndpoint<E> {
        ProblemEndpoint { inner, policy: self.policy().clone() }
    }
}

/// The endpoint that [`ProblemMiddleware`] wraps around another endpoint.
///
/// [`ProblemMiddleware`] has an example.
#[derive(Clone, Debug)]
pub struct ProblemEndpoint<E> {
    inner: E,
    policy: Policy,
}

impl<E: Endpoint> Endpoint for ProblemEndpoint<E> {
    type Output = Response;

    async fn call(&self, request: Request) -> poem::Result<Response> {
        // `nest` strips its prefix from `uri`. In a request that a test builds, `original_uri` is always `/`.
        let uri = Some(request.original_uri()).filter(|uri| uri.path() != "/").unwrap_or(request.uri());
        let (method, headers) = (request.method().as_str(), request.headers());
        let head = self.policy.save_request(method, uri.path(), |name| headers.get(name), headers);

        let mut saved = SavedExtensions::default();
        let call =
            async { self.inner.call(request).await.map_or_else(respond, |ok| (ok.into_response(), None)) };
        let outcome = saved.collect_during(call).await;
        let (mut response, texts) = outcome.unwrap_or_else(|panic| (error_response(&panic), None));
        saved.restore(&mut response);

        let carried = || response.extensions().get().map(HttpError::status);
        if !self.policy.applies_to(response.status().as_u16(), carried) {
            return Ok(response);
        }
        let mut response = http::Response::<InnerBody>::from(response);
        let framework_error = texts.as_ref().map(|texts| texts as &dyn FrameworkError);
        http_reply::apply(&self.policy, &mut response, framework_error, &head);
        Ok(to_poem(response.map(Into::into)))
    }
}

fn respond(error: poem::Error) -> (Response, Option<ErrorTexts>) {
    let is_from_router = error.is::<NotFoundError>() || error.is::<MethodNotAllowedError>();
    // Asking for the status first would run the `map` of a derived error twice.
    let texts =
        error.has_source().then(|| ErrorTexts { display: format!("{error}"), debug: format!("{error:?}") });
    let mut response = error.into_response();
    if is_from_router {
        // The router's text only repeats the title in lower case.
        response.set_body(());
        response.headers_mut().remove(http::header::CONTENT_TYPE);
    }
    (response, texts)
}

/// The texts of a `poem::Error`, saved for the log because making the response consumes the error.
struct ErrorTexts {
    display: String,
    debug: String,
}

impl fmt::Display for ErrorTexts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.display)
    }
}

impl fmt::Debug for ErrorTexts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.debug)
    }
}

/// The type inside a `poem::Body`.
type InnerBody = BoxBody<Bytes, io::Error>;

impl ReplyBody for InnerBody {
    fn from_text(text: String) -> Self {
        poem::Body::from(text).into()
    }

    fn withheld() -> Self {
        Self::default()
    }

    fn peek(&mut self) -> BodyStart {
        let (body, start) = http_reply::peek(mem::take(self));
        *self = BoxBody::new(body);
        start
    }
}
