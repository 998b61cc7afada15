//! `async_map_body`, which can await, can fail, and sees the heads of the request and the response.

use alloc::boxed::Box;
use core::task::{Context, Poll};

use bytes::Bytes;
use http::{Method, Request, Response, request, response};
use tower::{BoxError, Layer, Service};

use super::whole;
use crate::HttpError;
use crate::frameworks::tower::{Body, BoxFuture};

/// Creates a [`map_body`](super::map_body) layer whose function is async and may fail.
///
/// `map` gets a copy of the request's head, a copy of the response's head, and the body. If it returns `Err`,
/// that error is sent in place of the response.
///
/// ```
/// # use axum::{Router, body::Body, extract::Request, routing::get};
/// # use tower::ServiceExt;
/// use axum::{body::Bytes, http::{request, response}};
/// use status_core::{errors::Forbidden, middleware::async_map_body};
///
/// async fn censor(_: request::Parts, _: response::Parts, body: Bytes) -> Result<Bytes, Forbidden> {
///     if body.starts_with(b"secret") { Err(Forbidden::new()) } else { Ok(body) }
/// }
///
/// # #[tokio::main(flavor = "current_thread")] async fn main() -> Result<(), tower::BoxError> {
/// let app = Router::new().route("/", get(async || "secret plans")).layer(async_map_body(censor));
/// assert_eq!(app.oneshot(Request::new(Body::empty())).await?.status(), 403);
/// # Ok(()) }
/// ```
pub fn async_map_body<F, Mapping, T, E>(map: F) -> AsyncMapBodyLayer<F>
where
    F: Fn(request::Parts, response::Parts, Bytes) -> Mapping,
    Mapping: Future<Output = Result<T, E>>,
    T: Into<Bytes>,
    E: Into<HttpError>,
{
    AsyncMapBodyLayer(map)
}

/// The layer that [`async_map_body`] returns. That function has an example.
#[derive(Clone, Debug)]
pub struct AsyncMapBodyLayer<F>(F);

impl<S, F: Clone> Layer<S> for AsyncMapBodyLayer<F> {
    type Service = AsyncMapBody<S, F>;

    fn layer(&self, inner: S) -> AsyncMapBody<S, F> {
        AsyncMapBody { inner, map: self.0.clone() }
    }
}

/// The service that [`AsyncMapBodyLayer`] wraps around another service.
#[derive(Clone, Debug)]
pub struct AsyncMapBody<S, F> {
    inner: S,
    map: F,
}

impl<S, F, Mapping, T, E, In, Out> Service<Request<In>> for AsyncMapBody<S, F>
where
    S: Service<Request<In>, Response = Response<Out>, Future: Send + 'static>,
    F: Fn(request::Parts, response::Parts, Bytes) -> Mapping + Clone + Send + 'static,
    Mapping: Future<Output = Result<T, E>> + Send,
    T: Into<Bytes>,
    E: Into<HttpError>,
    Out: http_body::Body<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
{
    type Response = Response<Body>;
    type Error = S::Error;
    type Future = BoxFuture<Result<Response<Body>, S::Error>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        self.inner.poll_ready(context)
    }

    fn call(&mut self, request: Request<In>) -> Self::Future {
        let (request_head, body) = request.into_parts();
        let (map, call) =
            (self.map.clone(), self.inner.call(Request::from_parts(request_head.clone(), body)));
        Box::pin(async move {
            let response = call.await?.map(Body::new);
            if !whole::is_mappable(&response) {
                return Ok(response);
            }
            let (head, body) = response.into_parts();
            if request_head.method == Method::HEAD && body.size() == Some(0) {
                return Ok(whole::with_other_body(head, Body::WITHHELD));
            }
            let bytes = match whole::read(body).await {
                Ok(bytes) => bytes,
                Err(error) => return Ok(error.into()),
            };
            Ok(match map(request_head, head.clone(), bytes).await {
                Ok(mapped) => whole::with_other_body(head, Body::full(mapped)),
                Err(error) => error.into().into(),
            })
        })
    }
}
