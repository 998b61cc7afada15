//! A layer that rewrites whole, successful bodies. tower-http's `MapResponseBodyLayer` cannot see the status or await the body.

mod awaiting;
mod whole;

use alloc::boxed::Box;
use core::pin::Pin;
use core::task::{Context, Poll};

pub use awaiting::{AsyncMapBody, AsyncMapBodyLayer, async_map_body};
use bytes::Bytes;
use http::Response;
use http_body::Frame;
use tower::{BoxError, Layer, Service};

use super::{Body, BoxFuture};

/// Creates a layer that replaces the body of each 2xx response with the result of `map`.
///
/// ```
/// # use axum::{Router, body::{Body, to_bytes}, extract::Request, routing::get};
/// # use tower::ServiceExt;
/// use status_core::middleware::map_body;
///
/// # #[tokio::main(flavor = "current_thread")] async fn main() -> Result<(), tower::BoxError> {
/// let shout = map_body(|body| body.to_ascii_uppercase());
/// let app = Router::new().route("/", get(async || "hello")).layer(shout);
///
/// let response = app.oneshot(Request::new(Body::empty())).await?;
/// assert_eq!(to_bytes(response.into_body(), 1024).await?, "HELLO");
/// # Ok(()) }
/// ```
///
/// A stream, an encoded body, a partial body (206) and a status without a body pass unchanged. A mapped
/// response loses its digests and `Accept-Ranges`, and its `ETag` becomes weak. If a router has already
/// dropped the body for `HEAD`, `map` is not called and the response announces no length.
pub fn map_body<F: Fn(Bytes) -> T, T: Into<Bytes>>(map: F) -> MapBodyLayer<F> {
    MapBodyLayer(map)
}

/// The layer that [`map_body`] returns. That function has an example.
#[derive(Clone, Debug)]
pub struct MapBodyLayer<F>(F);

impl<S, F: Clone> Layer<S> for MapBodyLayer<F> {
    type Service = MapBody<S, F>;

    fn layer(&self, inner: S) -> MapBody<S, F> {
        MapBody { inner, map: self.0.clone() }
    }
}

/// The service that [`MapBodyLayer`] wraps around another service.
#[derive(Clone, Debug)]
pub struct MapBody<S, F> {
    inner: S,
    map: F,
}

impl<S, F, T, In, Out> Service<In> for MapBody<S, F>
where
    S: Service<In, Response = Response<Out>, Future: Send + 'static>,
    F: Fn(Bytes) -> T + Clone + Send + 'static,
    T: Into<Bytes>,
    Out: http_body::Body<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
{
    type Response = Response<Body>;
    type Error = S::Error;
    type Future = BoxFuture<Result<Response<Body>, S::Error>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        self.inner.poll_ready(context)
    }

    fn call(&mut self, request: In) -> Self::Future {
        let (map, call) = (self.map.clone(), self.inner.call(request));
        Box::pin(async move {
            let response = call.await?.map(Body::new);
            if !whole::is_mappable(&response) {
                return Ok(response);
            }
            let (head, body) = response.into_parts();
            // This service takes any request type, so only the response can show that the method was HEAD.
            let body = match (body.size(), whole::announced_size(&head)) {
                (Some(0), Some(1..)) => Body::WITHHELD,
                (Some(0), _) => Body::new(OnDemand(Some(Box::new(move || map(Bytes::new()).into())))),
                _ => match whole::read(body).await {
                    Ok(bytes) => Body::full(map(bytes)),
                    Err(error) => return Ok(error.into()),
                },
            };
            Ok(whole::with_other_body(head, body))
        })
    }
}

/// Maps an empty body only when the server polls the body. For `HEAD`, the server never does.
struct OnDemand(Option<Box<dyn FnOnce() -> Bytes + Send>>);

impl http_body::Body for OnDemand {
    type Data = Bytes;
    type Error = BoxError;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        _: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, BoxError>>> {
        Poll::Ready(self.0.take().map(|map| Ok(Frame::data(map()))))
    }
}
