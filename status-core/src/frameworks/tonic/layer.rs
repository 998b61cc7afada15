//! The tower layer that hides and logs the failures of a gRPC server.

use alloc::boxed::Box;
use core::pin::Pin;
use core::task::{Context, Poll, ready};
use std::sync::Mutex;

use bytes::Bytes;
use http::header::CONTENT_TYPE;
use http::{HeaderMap, Request, Response};
use tonic::body::Body;
use tonic::server::NamedService;
use tower::BoxError;
use tower_layer::Layer;
use tower_service::Service;

use super::inner_error::{error_response, restore_error, take_error};
use super::response::{convert_http_error, watch};
use crate::server::panic::{catch_panic, catching};
use crate::server::{SavedRequest, request};

/// A layer that logs each failure of a gRPC server once, under an id that the client gets too.
///
/// Add the layer with `Server::builder().layer(FailureLayer::new())`, or to an axum `Router` that also
/// serves REST. Requests that are not gRPC pass through unchanged. Put this layer outside the layers that
/// can fail, and inside `GrpcWebLayer`.
///
/// | The service gives | The client gets |
/// |---|---|
/// | one of our errors | that error, with an id if its HTTP status is a 5xx |
/// | a panic | `INTERNAL`, with an id |
/// | another `Status` that stands for a 5xx, except `UNIMPLEMENTED` | that code, with an id. The message is hidden unless the status has details |
/// | `Err` of tower's timeout | `DEADLINE_EXCEEDED`, with an id |
/// | `Err` of tower's load shedding | `RESOURCE_EXHAUSTED` |
/// | any other `Err` | `INTERNAL`, with an id |
///
/// The table also holds in the middle of a stream. An `Err` is handled if the inner service's error type is
/// tower's `BoxError`, `Status` or [`HttpError`](crate::HttpError), and is passed on otherwise.
///
/// ```
/// use status_core::frameworks::tonic::FailureLayer;
/// use tonic::{Status, body::Body};
/// use tower::{Layer, ServiceExt, service_fn};
///
/// # tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
/// let service = service_fn(async |_| Err::<http::Response<Body>, _>(Status::internal("the key is k-1")));
/// let call = http::Request::post("/shop.Shop/Buy").header("content-type", "application/grpc");
/// let response = FailureLayer::new().layer(service).oneshot(call.body(()).unwrap()).await.unwrap();
///
/// let status = Status::from_header_map(response.headers()).unwrap();
/// assert_eq!(status.message(), "Internal Server Error");
/// assert!(status.metadata().contains_key("x-error-id"));
/// # });
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct FailureLayer;

impl FailureLayer {
    /// Creates the layer. See [`FailureLayer`] for an example.
    pub fn new() -> Self {
        FailureLayer
    }
}

impl<S> Layer<S> for FailureLayer {
    type Service = FailureService<S>;

    fn layer(&self, inner: S) -> FailureService<S> {
        FailureService { inner, readiness_error: Mutex::new(None) }
    }
}

/// A service that [`FailureLayer`] has wrapped.
///
/// It has the name of the inner service, so `add_service` accepts it. That applies the layer to one
/// service of a server.
///
/// ```
/// use status_core::frameworks::tonic::{FailureLayer, FailureService};
/// use tonic::server::NamedService;
/// use tower::Layer;
///
/// struct Shop;
///
/// impl NamedService for Shop {
///     const NAME: &str = "shop.Shop";
/// }
///
/// let service: FailureService<Shop> = FailureLayer::new().layer(Shop);
/// assert_eq!(FailureService::<Shop>::NAME, "shop.Shop");
/// ```
#[derive(Debug)]
pub struct FailureService<S> {
    inner: S,
    /// The error of the last `poll_ready`, which the next call answers with. The mutex is never locked.
    /// It only keeps this type `UnwindSafe`, as it was released.
    readiness_error: Mutex<Option<BoxError>>,
}

impl<S> FailureService<S> {
    fn readiness_error(&mut self) -> &mut Option<BoxError> {
        self.readiness_error.get_mut().unwrap_or_else(|poisoned| poisoned.into_inner())
    }
}

impl<S: Clone> Clone for FailureService<S> {
    fn clone(&self) -> Self {
        FailureLayer.layer(self.inner.clone())
    }
}

impl<S: NamedService> NamedService for FailureService<S> {
    const NAME: &'static str = S::NAME;
}

impl<S, In, Out> Service<Request<In>> for FailureService<S>
where
    S: Service<Request<In>, Response = Response<Out>>,
    S::Future: Send + 'static,
    Out: http_body::Body<Data = Bytes> + Send + 'static,
    Out::Error: Into<BoxError>,
{
    type Response = Response<Body>;
    type Error = S::Error;
    type Future = Pin<Box<dyn Future<Output = Result<Response<Body>, S::Error>> + Send>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        if self.readiness_error().is_some() {
            return Poll::Ready(Ok(()));
        }
        if let Err(error) = ready!(self.inner.poll_ready(context)) {
            match take_error::<S::Future, Out>(Err(error)) {
                Err(error) => *self.readiness_error() = Some(error),
                Ok(output) => return Poll::Ready(output.map(drop)),
            }
        }
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, request: Request<In>) -> Self::Future {
        let header = |name| Some(request.headers().get(name)?.as_bytes());
        let saved = SavedRequest::new(request.method().as_str(), request.uri().path(), header);
        let readiness_error = self.readiness_error().take();

        let Some(media_type) = saved.grpc_type else {
            let called = readiness_error.map_or_else(|| Ok(self.inner.call(request)), Err);
            return Box::pin(async move {
                let response = match called {
                    Ok(future) => future.await,
                    Err(error) => restore_error::<S::Future, Out>(error),
                };
                let response = response?.map(Body::new);
                // tonic answers a call whatever its content type is, and that answer must not leak either.
                let is_grpc = grpc_media_type(response.headers()).is_some();
                Ok(if is_grpc { watch(response, saved) } else { response })
            });
        };

        // An interceptor runs here, before there is a future.
        let called = match readiness_error {
            Some(error) => Err(error),
            None => catching(|| self.inner.call(request)).map_err(BoxError::from),
        };
        Box::pin(async move {
            let output = match called {
                Ok(future) => catch_panic(future).await.map_err(BoxError::from),
                Err(error) => Err(error),
            };
            match output.and_then(take_error::<S::Future, Out>) {
                Ok(output) => {
                    let mut response = output?.map(Body::new);
                    convert_http_error(&mut response, media_type);
                    Ok(watch(response, saved))
                }
                Err(error) => Ok(error_response(error, &saved).map(|()| Body::empty())),
            }
        })
    }
}

fn grpc_media_type(headers: &HeaderMap) -> Option<&'static str> {
    request::grpc_media_type(headers.get(CONTENT_TYPE)?.as_bytes())
}
