//! `ProblemLayer`: one error format for a whole service. Every request passes it, so a success allocates nothing here.

use alloc::boxed::Box;
use core::any::TypeId;
use core::convert::Infallible;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};
use core::{fmt, mem};

use bytes::Bytes;
use http::header::{HeaderName, HeaderValue};
use http::{Request, Response};
use pin_project_lite::pin_project;
use tower::load_shed::error::Overloaded;
use tower::timeout::error::Elapsed;
use tower::{BoxError, Layer, Service, ServiceExt};

use super::{Body, BoxFuture, reply};
use crate::serve::{self, Asked, Policy};
use crate::{HttpError, StatusError, codes, record};

static REQUEST_ID: HeaderName = HeaderName::from_static(serve::REQUEST_ID_HEADER);

/// Gives a service one error format. Put it inside compression, CORS, tracing and the request id, and
/// outside timeouts and limits.
///
/// | What the service gives | What the client gets |
/// |---|---|
/// | 400 or more, with an empty or a plain-text body | a problem with the same status and headers; below 500, the text is its `detail` |
/// | a panic, or a final 1xx other than 101 | 500 |
/// | `Err` of one of our errors | that error |
/// | `Err` of tower's timeout, or of its load shedding | 504, or 503 |
/// | any other `Err` | 500 |
/// | a problem under another status than its own | that problem, corrected to the status line |
/// | a success, a 4xx that is a stream, or a body of any other type | the same |
///
/// Each 5xx is logged once, as a `tracing` error with the target `status_core` and the fields
/// `error_id`, `status`, `method`, `path`, `error` and `causes`, and where there are any, `request_id`,
/// `fields`, `extensions`, `url` and `backtrace`. The client sees the id as `error_id` in the problem
/// and in the header `X-Error-Id`. An id that the error or the response already has is kept.
///
/// The service never fails and is always ready: each call waits for the inner one by itself. It never
/// waits for a body.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ProblemLayer {
    policy: Policy,
}

impl ProblemLayer {
    /// Makes the layer.
    pub fn new() -> Self {
        ProblemLayer::default()
    }
}

impl<S> Layer<S> for ProblemLayer {
    type Service = ProblemService<S>;

    fn layer(&self, inner: S) -> ProblemService<S> {
        ProblemService { inner, policy: self.policy }
    }
}

/// The service of [`ProblemLayer`].
#[derive(Clone, Debug)]
pub struct ProblemService<S> {
    inner: S,
    policy: Policy,
}

impl<S, In, Out> Service<Request<In>> for ProblemService<S>
where
    S: Service<Request<In>, Response = Response<Out>, Error: Into<BoxError>, Future: Send>,
    S: Clone + Send + 'static,
    In: Send + 'static,
    Out: http_body::Body<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
{
    type Response = Response<Body>;
    type Error = Infallible;
    type Future = ProblemFuture<S::Future>;

    #[inline]
    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    #[inline]
    fn call(&mut self, request: Request<In>) -> Self::Future {
        let request_id = request.headers().get(&REQUEST_ID).map(HeaderValue::as_bytes);
        let asked = Asked::new(request.method().as_str(), request.uri().path(), request_id);
        // A service that can fail may shed the request and keep its place in a queue, where it would
        // hold a permit that nobody uses. So that one is asked through a clone, which is dropped.
        let call = serve::catching(|| match TypeId::of::<S::Error>() == TypeId::of::<Infallible>() {
            true => start(&mut self.inner, request),
            false => start(&mut self.inner.clone(), request),
        });
        let call = call.unwrap_or_else(|panic| Call::Failed { error: Some(panic) });
        ProblemFuture { call, asked, policy: self.policy }
    }
}

#[inline]
fn start<S, In>(service: &mut S, request: In) -> Call<S::Future>
where
    S: Service<In, Error: Into<BoxError>, Future: Send> + Clone + Send + 'static,
    In: Send + 'static,
{
    match service.poll_ready(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(Ok(())) => Call::Running { future: service.call(request) },
        Poll::Ready(Err(error)) => Call::Failed { error: Some(of_service_error(error.into())) },
        // The one that was asked has the place in the queue, so it goes with the request.
        Poll::Pending => {
            let unasked = service.clone();
            Call::Waiting { future: Box::pin(mem::replace(service, unasked).oneshot(request)) }
        }
    }
}

pin_project! {
    /// The future of [`ProblemService`].
    pub struct ProblemFuture<F: Future> {
        #[pin]
        call: Call<F>,
        asked: Asked,
        policy: Policy,
    }
}

pin_project! {
    #[project = PinnedCall]
    enum Call<F: Future> {
        Running { #[pin] future: F },
        Waiting { future: BoxFuture<F::Output> },
        Failed { error: Option<HttpError> },
    }
}

impl<F, Out, E> Future for ProblemFuture<F>
where
    F: Future<Output = Result<Response<Out>, E>>,
    Out: http_body::Body<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
    E: Into<BoxError>,
{
    type Output = Result<Response<Body>, Infallible>;

    #[inline]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let this = self.project();
        let polled = match this.call.project() {
            PinnedCall::Running { future } => serve::catching(|| future.poll(context)),
            PinnedCall::Waiting { future } => serve::catching(|| future.as_mut().poll(context)),
            PinnedCall::Failed { error } => Err(error.take().expect("a future is not polled after its end")),
        };
        let mut response = match polled {
            Ok(Poll::Pending) => return Poll::Pending,
            Ok(Poll::Ready(Ok(response))) if !serve::is_failure(response.status().as_u16()) => {
                return Poll::Ready(Ok(response.map(Body::new)));
            }
            Ok(Poll::Ready(Ok(response))) => response.map(Body::new),
            Ok(Poll::Ready(Err(error))) => of_service_error(error.into()).into(),
            Err(error) => error.into(),
        };
        reply::settle(*this.policy, &mut response, this.asked);
        Poll::Ready(Ok(response))
    }
}

impl<F: Future> fmt::Debug for ProblemFuture<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ProblemFuture").finish_non_exhaustive()
    }
}

#[cold]
fn of_service_error(error: BoxError) -> HttpError {
    let code = match error.downcast_ref::<HttpError>().cloned().or_else(|| record::recognize(&*error)) {
        Some(ours) => return ours,
        // Not 408 or 503: a client may take those to mean that the request was not acted on.
        None if error.is::<Elapsed>() => codes::GATEWAY_TIMEOUT,
        None if error.is::<Overloaded>() => codes::SERVICE_UNAVAILABLE,
        None => codes::INTERNAL_SERVER_ERROR,
    };
    HttpError::received(code).with_source(error)
}
