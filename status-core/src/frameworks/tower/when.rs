//! A layer that applies only to some requests. tower's `option_layer` cannot do this, because it decides only once.

use alloc::boxed::Box;
use core::task::{Context, Poll};

use bytes::Bytes;
use http::{Request, Response};
use tower::{BoxError, Layer, Service, ServiceExt};

use super::{Body, BoxFuture};

/// Creates a layer that applies `layer` only to the requests for which `predicate` returns true.
///
/// ```
/// # use axum::{Router, body::Body, extract::Request, routing::get};
/// # use tower::ServiceExt;
/// use status_core::middleware::{guard, when};
///
/// # #[tokio::main(flavor = "current_thread")] async fn main() -> Result<(), tower::BoxError> {
/// let is_write = |request: &Request| !request.method().is_safe();
/// let is_staff = |request: &Request| request.headers().contains_key("x-staff");
/// let app = Router::new().route("/", get(async || "read").put(async || "written"));
/// let app = app.layer(when(is_write, guard(is_staff)));
///
/// assert_eq!(app.clone().oneshot(Request::get("/").body(Body::empty())?).await?.status(), 200);
/// assert_eq!(app.oneshot(Request::put("/").body(Body::empty())?).await?.status(), 403);
/// # Ok(()) }
/// ```
///
/// `layer` must keep the service's error type. Each call waits only for the service that it needs, so a
/// concurrency limit in `layer` does not delay the other requests.
pub fn when<In, P: Fn(&Request<In>) -> bool, L>(predicate: P, layer: L) -> WhenLayer<P, L> {
    WhenLayer { predicate, layer }
}

/// The layer that [`when`] returns. That function has an example.
#[derive(Clone, Debug)]
pub struct WhenLayer<P, L> {
    predicate: P,
    layer: L,
}

impl<P: Clone, L: Layer<S>, S: Clone> Layer<S> for WhenLayer<P, L> {
    type Service = When<P, L::Service, S>;

    fn layer(&self, plain: S) -> Self::Service {
        When { predicate: self.predicate.clone(), layered: self.layer.layer(plain.clone()), plain }
    }
}

/// The service that [`WhenLayer`] wraps around another service.
#[derive(Clone, Debug)]
pub struct When<P, Layered, Plain> {
    predicate: P,
    layered: Layered,
    plain: Plain,
}

impl<P, Layered, Plain, In, LayeredOut, PlainOut> Service<Request<In>> for When<P, Layered, Plain>
where
    P: Fn(&Request<In>) -> bool,
    Layered: Service<Request<In>, Response = Response<LayeredOut>, Error = Plain::Error, Future: Send>,
    Layered: Clone + Send + 'static,
    Plain: Service<Request<In>, Response = Response<PlainOut>, Future: Send> + Clone + Send + 'static,
    In: Send + 'static,
    LayeredOut: http_body::Body<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
    PlainOut: http_body::Body<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
{
    type Response = Response<Body>;
    type Error = Plain::Error;
    type Future = BoxFuture<Result<Response<Body>, Plain::Error>>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Plain::Error>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, request: Request<In>) -> Self::Future {
        if (self.predicate)(&request) {
            let call = self.layered.clone().oneshot(request);
            Box::pin(async move { Ok(call.await?.map(Body::new)) })
        } else {
            let call = self.plain.clone().oneshot(request);
            Box::pin(async move { Ok(call.await?.map(Body::new)) })
        }
    }
}
