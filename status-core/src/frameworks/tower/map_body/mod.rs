//! A layer that rewrites whole, successful bodies. tower-http's `MapResponseBodyLayer` sees no status and cannot wait.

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

/// Replaces the body of each 2xx response with what `map` makes of it.
///
/// A stream, an encoded body, a part of one (206) and a status without a body pass untouched.
/// A mapped response loses its digests and `Accept-Ranges`, and its `ETag` becomes weak. Where the body
/// was already dropped for `HEAD`, `map` is not called and no length is announced.
///
/// ```
/// use axum::{Router, routing::get};
/// use status_core::middleware::map_body;
///
/// let shout = map_body(|body| body.to_ascii_uppercase());
/// let app: Router = Router::new().route("/", get(async || "hello")).layer(shout);
/// ```
pub fn map_body<F: Fn(Bytes) -> T, T: Into<Bytes>>(map: F) -> MapBodyLayer<F> {
    MapBodyLayer(map)
}

/// The layer of [`map_body`].
#[derive(Clone, Debug)]
pub struct MapBodyLayer<F>(F);

impl<S, F: Clone> Layer<S> for MapBodyLayer<F> {
    type Service = MapBody<S, F>;

    fn layer(&self, inner: S) -> MapBody<S, F> {
        MapBody { inner, map: self.0.clone() }
    }
}

/// The service of [`map_body`].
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
            Ok(mapped(response, map).await)
        })
    }
}

async fn mapped<T: Into<Bytes>>(
    response: Response<Body>,
    map: impl Fn(Bytes) -> T + Send + 'static,
) -> Response<Body> {
    if !whole::is_mappable(&response) {
        return response;
    }
    let (head, body) = response.into_parts();
    // This service takes any kind of request, so only the response can show that it answers HEAD.
    let body = match (body.size(), whole::announced_size(&head)) {
        (Some(0), Some(1..)) => Body::WITHHELD,
        (Some(0), _) => Body::new(OnDemand(Some(Box::new(move || map(Bytes::new()).into())))),
        _ => match whole::read(body).await {
            Ok(bytes) => Body::full(map(bytes)),
            Err(error) => return error.into(),
        },
    };
    whole::with_other_body(head, body)
}

/// Maps an empty body only if the server asks for it, which for `HEAD` it does not.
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
