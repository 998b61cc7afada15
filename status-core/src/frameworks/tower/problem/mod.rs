//! `ProblemLayer`: one error format for a whole service. Every request passes it, so a success allocates only its future.

mod future;
mod kept;
mod reply;

use alloc::boxed::Box;
use core::any::TypeId;
use core::convert::Infallible;
use core::task::{Context, Poll, Waker};

use bytes::Bytes;
use future::{Call, ProblemFuture, of_service_error};
use http::{Request, Response};
use kept::Kept;
use tower::{BoxError, Layer, Service};

use super::{Body, BoxFuture};
use crate::Envelope;
use crate::server::{self, Policy};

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

    /// Sends in this envelope all that has none of its own: standard errors, rejections and panics.
    ///
    /// ```
    /// use status_core::{envelopes, middleware::ProblemLayer};
    ///
    /// let app: axum::Router = axum::Router::new().layer(ProblemLayer::new().with_envelope(envelopes::OPENAI));
    /// ```
    #[must_use]
    pub fn with_envelope(self, envelope: Envelope) -> Self {
        ProblemLayer { policy: self.policy.with_envelope(envelope) }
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
    // A wrapper of a user's may name this type as its own, so it stays a box.
    type Future = BoxFuture<Result<Response<Body>, Infallible>>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, request: Request<In>) -> Self::Future {
        let kept = Kept::of(&request);
        let call = server::catching(|| {
            // A service that can fail may shed the request and keep its place in a queue, where it would
            // hold a permit that nobody uses. So that one is asked through a clone, which is dropped.
            let mut clone =
                (TypeId::of::<S::Error>() != TypeId::of::<Infallible>()).then(|| self.inner.clone());
            let service = clone.as_mut().unwrap_or(&mut self.inner);
            match service.poll_ready(&mut Context::from_waker(Waker::noop())) {
                Poll::Ready(Ok(())) => Call::Running { future: service.call(request) },
                Poll::Ready(Err(error)) => Call::failed(of_service_error(error.into())),
                Poll::Pending => Call::waiting(service, request),
            }
        });
        Box::pin(ProblemFuture::new(call.unwrap_or_else(Call::failed), kept, self.policy))
    }
}
