//! `ProblemLayer`, which gives a whole service one error format.
//!
//! Every request passes the layer, so a successful request allocates only its future.

mod failure;
mod future;
mod kept;

use alloc::boxed::Box;
use core::any::TypeId;
use core::convert::Infallible;
use core::task::{Context, Poll, Waker};

use bytes::Bytes;
use future::{Call, ProblemFuture};
use http::{Request, Response};
use kept::KeptRequest;
use tower::{BoxError, Layer, Service};

use super::{Body, BoxFuture};
use crate::Envelope;
use crate::server::policy::Policy;
use crate::server::policy::customized::middleware_methods;
use crate::server::{Customized, catching};

/// A tower layer that sends every failure of a service in one format, and logs each 5xx.
///
/// Put it inside the layers for compression, CORS, tracing and the request id. Put it outside timeouts
/// and limits.
///
/// ```
/// use axum::{Router, body::{Body, to_bytes}, http::Request};
/// use status_core::{envelopes, middleware::ProblemLayer};
/// use tower::ServiceExt;
///
/// # #[tokio::main(flavor = "current_thread")] async fn main() -> Result<(), tower::BoxError> {
/// let app = Router::new().layer(ProblemLayer::new().with_envelope(envelopes::MATRIX));
///
/// let response = app.oneshot(Request::get("/nowhere").body(Body::empty())?).await?;
/// let body = to_bytes(response.into_body(), 1024).await?;
/// assert_eq!(body, r#"{"errcode":"M_NOT_FOUND","error":"Not Found"}"#);
/// # Ok(()) }
/// ```
///
/// | The service returns | The client gets |
/// |---|---|
/// | 400 or more, with an empty or a plain-text body | a problem with the same status and headers. Below 500, the text is its `detail` |
/// | a panic, or a final 1xx other than 101 | 500 |
/// | `Err` of a declared error, a set or an `HttpError` | that error. Convert a derived type into `HttpError` first |
/// | `Err` of tower's timeout | 504 |
/// | `Err` of tower's load shedding | 503 |
/// | any other `Err` | 500 |
/// | a problem whose `status` differs from the response's | that problem with the response's status |
/// | a success, a 4xx whose text has not all arrived, or a body of any other type | the response, unchanged |
///
/// In a gRPC call, an error becomes a gRPC status, and an empty response stays empty.
///
/// Each 5xx is logged once, as a `tracing` error with the target `status_core`. The event has the fields
/// `error_id`, `status`, `method`, `path`, `error` and `causes`. If they have a value, it also has
/// `request_id`, `fields`, `extensions`, `url` and `backtrace`. The client sees the id as `error_id` in the
/// problem and in the header `X-Error-Id`. An id that the error or the response already has is kept.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ProblemLayer {
    envelope: Option<Envelope>,
}

middleware_methods!(ProblemLayer);

impl<S> Layer<S> for ProblemLayer {
    type Service = ProblemService<S>;

    fn layer(&self, inner: S) -> ProblemService<S> {
        ProblemService { inner, policy: self.policy() }
    }
}

impl<S> Layer<S> for Customized<ProblemLayer> {
    type Service = ProblemService<S>;

    fn layer(&self, inner: S) -> ProblemService<S> {
        ProblemService { inner, policy: self.policy().clone() }
    }
}

/// The service that [`ProblemLayer`] wraps around another service.
///
/// It never fails and is always ready, because each call waits for the inner service by itself. It never
/// waits for a body. [`ProblemLayer`] has an example.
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
    // A user's wrapper may name this type as its own future, so it must stay a box.
    type Future = BoxFuture<Result<Response<Body>, Infallible>>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, request: Request<In>) -> Self::Future {
        let kept = KeptRequest::new(&request, &self.policy);
        let call = catching(|| {
            // A service that can fail may shed the request but keep its place in a queue, where it would get
            // a permit that nobody uses. So such a service is called through a clone, which is then dropped.
            let can_fail = TypeId::of::<S::Error>() != TypeId::of::<Infallible>();
            let mut clone = can_fail.then(|| self.inner.clone());
            let service = clone.as_mut().unwrap_or(&mut self.inner);
            match service.poll_ready(&mut Context::from_waker(Waker::noop())) {
                Poll::Ready(Ok(())) => Call::Running { future: service.call(request) },
                Poll::Ready(Err(error)) => Call::failed(error),
                Poll::Pending => Call::waiting(service, request),
            }
        });
        Box::pin(ProblemFuture {
            call: call.unwrap_or_else(Call::failed),
            request: kept,
            policy: self.policy.clone(),
        })
    }
}
