//! A layer that applies to some requests only. tower's `option_layer` decides once, not for each request.

use alloc::boxed::Box;
use core::task::{Context, Poll};

use bytes::Bytes;
use http::{Request, Response};
use tower::{BoxError, Layer, Service, ServiceExt};

use super::{Body, BoxFuture};

/// Applies `layer` to the requests for which `predicate` holds. The others go straight to the service.
///
/// ```
/// use axum::{Router, extract::Request, routing::get};
/// use status_core::middleware::{guard, when};
///
/// let is_write = |request: &Request| !request.method().is_safe();
/// let is_staff = |request: &Request| request.headers().contains_key("x-staff");
/// let app: Router = Router::new().route("/", get(async || "hello")).layer(when(is_write, guard(is_staff)));
/// ```
///
/// The layer must keep the service's error type. Each call waits for its own clone of the service
/// that it needs, so a limit in `layer` holds up no other request.
pub fn when<In, P: Fn(&Request<In>) -> bool, L>(predicate: P, layer: L) -> WhenLayer<P, L> {
    WhenLayer { predicate, layer }
}

/// The layer of [`when`].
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

/// The service of [`when`].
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
