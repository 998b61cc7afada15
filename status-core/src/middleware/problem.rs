//! `ProblemLayer`: one error format for a whole service.

use alloc::boxed::Box;
use alloc::string::String;
use core::convert::Infallible;
use core::task::{Context, Poll};

use bytes::Bytes;
use http::header::{CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE, HeaderValue};
use http::response::Parts;
use http::{Method, Request, Response};
use tower::load_shed::error::Overloaded;
use tower::timeout::error::Elapsed;
use tower::{BoxError, Layer, Service, ServiceExt};

use super::{Body, BoxFuture};
use crate::frameworks::http::PROBLEM_JSON;
use crate::serve::failure::{self, ERROR_ID_HEADER, Logged};
use crate::serve::normalize::{Outline, STALE_HEADERS};
use crate::{Code, HttpError, StatusError, codes, record};

/// Gives a service one error format. Add it last, so that it is outermost.
///
/// | What the service gives | What the client gets |
/// |---|---|
/// | 400 or more, with an empty or a plain-text body | a problem with the same status and headers; below 500, the text is its `detail` |
/// | a panic | 500 |
/// | `Err` of one of our errors | that error |
/// | `Err` of tower's timeout, or of its load shedding | 504, or 503 |
/// | any other `Err` | 500 |
/// | a success, a stream, or a body of any other type | the same |
///
/// Each 5xx is logged once, as a `tracing` error with the target `status_core` and the fields
/// `error_id`, `status`, `method`, `path`, `error` and `causes`. The client sees the id as `error_id`
/// in the problem and in the header `X-Error-Id`. An id that the error already has is kept.
///
/// The service never fails and is always ready: each call waits for its own clone of the inner one.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ProblemLayer {}

impl ProblemLayer {
    /// Makes the layer.
    pub fn new() -> Self {
        ProblemLayer {}
    }
}

impl<S> Layer<S> for ProblemLayer {
    type Service = ProblemService<S>;

    fn layer(&self, inner: S) -> ProblemService<S> {
        ProblemService(inner)
    }
}

/// The service of [`ProblemLayer`].
#[derive(Clone, Debug)]
pub struct ProblemService<S>(S);

impl<S, In, Out> Service<Request<In>> for ProblemService<S>
where
    S: Service<Request<In>, Response = Response<Out>, Error: Into<BoxError>, Future: Send>,
    S: Clone + Send + 'static,
    In: Send + 'static,
    Out: http_body::Body<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
{
    type Response = Response<Body>;
    type Error = Infallible;
    type Future = BoxFuture<Result<Response<Body>, Infallible>>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, request: Request<In>) -> Self::Future {
        let (method, uri) = (request.method().clone(), request.uri().clone());
        let call = self.0.clone().oneshot(request);
        Box::pin(async move {
            let response = match failure::catch_panic(call).await {
                Ok(Ok(response)) => response.map(Body::new),
                Ok(Err(error)) => of_service_error(error.into()).into(),
                Err(panic) => panic.into(),
            };
            Ok(normalize(response, &method, uri.path()).await)
        })
    }
}

fn of_service_error(error: BoxError) -> HttpError {
    let code = match error.downcast_ref::<HttpError>().cloned().or_else(|| record::recognize(&*error)) {
        Some(ours) => return ours,
        // Not 408 or 503: those tell a client that the request was not acted on.
        None if error.is::<Elapsed>() => codes::GATEWAY_TIMEOUT,
        None if error.is::<Overloaded>() => codes::SERVICE_UNAVAILABLE,
        None => codes::INTERNAL_SERVER_ERROR,
    };
    HttpError::received(code).with_source(error)
}

async fn normalize(response: Response<Body>, method: &Method, path: &str) -> Response<Body> {
    let code = Code::from(response.status());
    if code.as_u16() < 400 || response.extensions().get::<Logged>().is_some() {
        return response;
    }
    let (mut head, mut body) = response.into_parts();
    let content_type = head.headers.get(CONTENT_TYPE).cloned();
    let outline = Outline {
        code,
        content_type: content_type.as_ref().map(HeaderValue::as_bytes),
        is_encoded: head.headers.contains_key(CONTENT_ENCODING),
        size: body.size(),
        is_head: method == Method::HEAD,
    };
    let mut plain = None;
    if outline.is_plain() {
        let text = body.read().await.unwrap_or_default();
        plain = outline.error_of(&text);
        body = Body::full(text);
    }
    let settled = failure::settle(&outline, plain, head.extensions.get().cloned(), method.as_str(), path);
    if let Some(problem) = settled.problem {
        body = replace_body(&mut head, problem, &outline);
    }
    if let Some(error) = settled.logged {
        if let Some(id) = error.error_id().and_then(|id| HeaderValue::from_str(id).ok()) {
            _ = head.headers.try_insert(ERROR_ID_HEADER, id);
        }
        head.extensions.insert(Logged);
        head.extensions.insert(error);
    }
    if outline.is_head {
        if let Some(size) = body.size().filter(|&size| size > 0) {
            _ = head.headers.try_insert(CONTENT_LENGTH, size.into());
        }
        body = Body::default();
    }
    Response::from_parts(head, body)
}

fn replace_body(head: &mut Parts, problem: String, outline: &Outline<'_>) -> Body {
    let had_text = head.headers.get(CONTENT_LENGTH).is_some_and(|length| length != "0");
    for stale in STALE_HEADERS {
        head.headers.remove(stale);
    }
    _ = head.headers.try_insert(CONTENT_TYPE, PROBLEM_JSON);
    // Where a router has taken the text away for HEAD, the length that GET would have is unknown.
    if outline.is_head && had_text && outline.size == Some(0) { Body::default() } else { problem.into() }
}
