//! The layer that logs a gRPC server's failures.

use alloc::boxed::Box;
use core::error::Error;
use core::pin::Pin;
use core::task::{Context, Poll};

use bytes::Bytes;
use http::{HeaderValue, Request, Response};
use tonic::Status;
use tonic::body::Body;
use tower_layer::Layer;
use tower_service::Service;

use super::carried::Carried;
use super::log::settled;
use super::stream::Watched;
use crate::server::{Asked, REQUEST_ID_HEADER, catch_panic, catching};

/// Logs each 5xx of a tonic server once through `tracing`, with an id that the client sees too.
///
/// Add it with `Server::builder().layer(FailureLayer::new())`. A panic becomes `INTERNAL`. A `Status`
/// of your own counts as a 5xx if its code stands for one, but for `UNIMPLEMENTED`, and has its message
/// hidden unless it has details. All this holds in the middle of a stream too.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct FailureLayer;

impl FailureLayer {
    /// The layer.
    pub fn new() -> Self {
        FailureLayer
    }
}

impl<S> Layer<S> for FailureLayer {
    type Service = FailureService<S>;

    fn layer(&self, inner: S) -> FailureService<S> {
        FailureService { inner }
    }
}

/// A service behind [`FailureLayer`].
#[derive(Clone, Debug)]
pub struct FailureService<S> {
    inner: S,
}

impl<S: tonic::server::NamedService> tonic::server::NamedService for FailureService<S> {
    const NAME: &'static str = S::NAME;
}

impl<S, In, Out> Service<Request<In>> for FailureService<S>
where
    S: Service<Request<In>, Response = Response<Out>>,
    S::Future: Send + 'static,
    Out: http_body::Body<Data = Bytes> + Send + 'static,
    Out::Error: Into<Box<dyn Error + Send + Sync>>,
{
    type Response = Response<Body>;
    type Error = S::Error;
    type Future = Pin<Box<dyn Future<Output = Result<Response<Body>, S::Error>> + Send>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        self.inner.poll_ready(context)
    }

    fn call(&mut self, request: Request<In>) -> Self::Future {
        let request_id = request.headers().get(REQUEST_ID_HEADER).map(HeaderValue::as_bytes);
        let asked = Asked::new(request.method().as_str(), request.uri().path(), request_id);
        // An interceptor runs here, before there is a future.
        let called = catching(|| self.inner.call(request));
        Box::pin(async move {
            let outcome = match called {
                Ok(future) => catch_panic(future).await,
                Err(panic) => Err(panic),
            };
            let response = match outcome {
                Ok(answered) => answered?.map(Body::new),
                Err(panic) => Status::from(panic).into_http(),
            };
            Ok(settle(response, asked))
        })
    }
}

fn settle(mut response: Response<Body>, asked: Asked) -> Response<Body> {
    // tonic puts it there when a call fails before its first message.
    let Some(status) = response.extensions().get::<Status>() else {
        return response.map(|body| Body::new(Watched { body, asked }));
    };
    if let Some(status) = settled(status, Carried::of(status), &asked) {
        _ = status.add_header(response.headers_mut());
        response.extensions_mut().insert(status);
    }
    response
}
