//! Gives a poem application one error format.

use alloc::format;
use alloc::string::String;
use core::fmt;
use core::mem;
use std::io;

use bytes::Bytes;
use http_body_util::combinators::BoxBody;
use poem::error::{MethodNotAllowedError, NotFoundError};
use poem::{Endpoint, IntoResponse, Middleware, Request, Response};

use super::{error_response, extensions, response_of};
use crate::Envelope;
use crate::frameworks::http_reply::{self, ReplyBody};
use crate::server::{Foreign, Policy, Replay, Seen, is_failure};

/// Middleware that gives a poem application one error format.
///
/// ```
/// use poem::{EndpointExt, Route};
/// use status_core::{envelopes, frameworks::poem::ProblemMiddleware};
///
/// let app = Route::new().with(ProblemMiddleware::new().with_envelope(envelopes::OPENAI));
/// ```
///
/// An error response with an empty or a plain-text body becomes a problem, and keeps its status and
/// its headers. That covers the errors of extractors and of routing. A panic becomes a 500. Each 5xx
/// has its text hidden, and is logged once through `tracing`, with an id that the client sees too.
///
/// It turns every `Err` into a response. So add it after `catch_error`, and before compression and CORS.
#[derive(Clone, Copy, Debug, Default)]
pub struct ProblemMiddleware {
    policy: Policy,
}

impl ProblemMiddleware {
    /// Sends problem documents.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sends in this envelope every error that has none of its own.
    #[must_use]
    pub fn with_envelope(self, envelope: Envelope) -> Self {
        ProblemMiddleware { policy: self.policy.with_envelope(envelope) }
    }
}

impl<E: Endpoint> Middleware<E> for ProblemMiddleware {
    type Output = ProblemEndpoint<E>;

    fn transform(&self, inner: E) -> ProblemEndpoint<E> {
        ProblemEndpoint { inner, policy: self.policy }
    }
}

/// An endpoint behind [`ProblemMiddleware`].
#[derive(Clone, Debug)]
pub struct ProblemEndpoint<E> {
    inner: E,
    policy: Policy,
}

impl<E: Endpoint> Endpoint for ProblemEndpoint<E> {
    type Output = Response;

    async fn call(&self, request: Request) -> poem::Result<Response> {
        // `nest` strips its prefix from `uri`. A request that a test builds has no other.
        let original = Some(request.original_uri()).filter(|uri| uri.path() != "/");
        let asked = http_reply::asked(request.method(), original.unwrap_or(request.uri()), request.headers());
        let (outcome, kept) = extensions::keeping(async {
            self.inner.call(request).await.map_or_else(respond, |output| (output.into_response(), None))
        })
        .await;
        let (response, failure) = outcome.unwrap_or_else(|panic| (error_response(&panic), None));
        if !is_failure(response.status().as_u16()) {
            return Ok(response);
        }
        let mut response = http::Response::<Content>::from(response);
        extensions::restore(kept, &mut response);
        let foreign = failure.as_ref().map(|failure| failure as &dyn Foreign);
        http_reply::settle(self.policy, &mut response, foreign, &asked);
        Ok(response_of(response.map(Into::into)))
    }
}

fn respond(error: poem::Error) -> (Response, Option<Failure>) {
    let is_of_router = error.is::<NotFoundError>() || error.is::<MethodNotAllowedError>();
    let is_logged = error.status().as_u16() >= 500 && error.has_source();
    let failure = is_logged.then(|| Failure { display: format!("{error}"), debug: format!("{error:?}") });
    let mut response = error.into_response();
    if is_of_router {
        // Its text is only the title again, in lower case.
        response.set_body(());
        response.headers_mut().remove(http::header::CONTENT_TYPE);
    }
    (response, failure)
}

/// The texts of a `poem::Error`, which is used up in making its response.
struct Failure {
    display: String,
    debug: String,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.display)
    }
}

impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.debug)
    }
}

/// What is inside a `poem::Body`.
type Content = BoxBody<Bytes, io::Error>;

impl ReplyBody for Content {
    fn of_text(text: String) -> Self {
        poem::Body::from(text).into()
    }

    fn peek(&mut self) -> Seen {
        let (body, seen) = Replay::peek(mem::take(self));
        *self = BoxBody::new(body);
        seen
    }
}
