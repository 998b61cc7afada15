//! The body mapper that awaits, may fail, and sees both heads.

use alloc::boxed::Box;
use core::task::{Context, Poll};

use bytes::Bytes;
use http::{Method, Request, Response, request, response};
use tower::{BoxError, Layer, Service};

use super::whole;
use crate::HttpError;
use crate::frameworks::tower::{Body, BoxFuture};

/// A [`map_body`](super::map_body) that awaits and may fail. It gets copies of the request's head and
/// the response's, and the body. Its `Err` is sent in place of the response.
///
/// ```
/// use axum::{Router, body::Bytes, http::{request, response}, routing::get};
/// use status_core::{errors::NotAcceptable, middleware::async_map_body};
///
/// async fn translate(request: request::Parts, _: response::Parts, body: Bytes) -> Result<Bytes, NotAcceptable> {
///     match request.headers.get("accept-language") {
///         Some(language) if language != "en" => Err(NotAcceptable::new()),
///         _ => Ok(body),
///     }
/// }
///
/// let app: Router = Router::new().route("/", get(async || "hello")).layer(async_map_body(translate));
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

/// The layer of [`async_map_body`].
#[derive(Clone, Debug)]
pub struct AsyncMapBodyLayer<F>(F);

impl<S, F: Clone> Layer<S> for AsyncMapBodyLayer<F> {
    type Service = AsyncMapBody<S, F>;

    fn layer(&self, inner: S) -> AsyncMapBody<S, F> {
        AsyncMapBody { inner, map: self.0.clone() }
    }
}

/// The service of [`async_map_body`].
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
        let (asked, body) = request.into_parts();
        let (map, call) = (self.map.clone(), self.inner.call(Request::from_parts(asked.clone(), body)));
        Box::pin(async move {
            let response = call.await?.map(Body::new);
            if !whole::is_mappable(&response) {
                return Ok(response);
            }
            let (head, body) = response.into_parts();
            if asked.method == Method::HEAD && body.size() == Some(0) {
                return Ok(whole::with_other_body(head, Body::WITHHELD));
            }
            let bytes = match whole::read(body).await {
                Ok(bytes) => bytes,
                Err(error) => return Ok(error.into()),
            };
            Ok(match map(asked, head.clone(), bytes).await {
                Ok(mapped) => whole::with_other_body(head, Body::full(mapped)),
                Err(error) => error.into().into(),
            })
        })
    }
}
