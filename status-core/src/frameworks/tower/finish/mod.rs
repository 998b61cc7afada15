//! `on_finish`, which calls a function for each finished response.

mod finished;

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::panic::AssertUnwindSafe;
use core::pin::Pin;
use core::task::{Context, Poll, ready};
use std::panic::catch_unwind;

use bytes::Bytes;
pub use finished::Finished;
use http::{Method, Request, Response};
use http_body::{Frame, SizeHint};
use tower::{BoxError, Layer, Service};

use super::{Body, BoxFuture};
use crate::{HttpError, RemoteError, server};

const MAX_KEPT_BYTES: usize = 64 << 10;

/// Creates a layer that calls `callback` once for each response, after the body was sent or abandoned.
///
/// ```
/// # use axum::{Router, body::Body, extract::Request, routing::get};
/// # use tower::ServiceExt;
/// use status_core::{middleware::on_finish, prelude::*};
///
/// # #[tokio::main(flavor = "current_thread")] async fn main() -> Result<(), tower::BoxError> {
/// let (sender, lines) = std::sync::mpsc::channel();
/// let audit = on_finish(move |done| {
///     let error = done.error().map_or("", |error| error.name());
///     sender.send(format!("{} {} {error}", done.method(), done.uri())).unwrap();
/// });
/// let app = Router::new().layer(audit);
///
/// drop(app.oneshot(Request::new(Body::empty())).await?);
/// assert_eq!(lines.recv()?, "GET / NotFound");
/// # Ok(()) }
/// ```
///
/// The callback runs on the connection's task, so it must not block. A panic in the callback is logged
/// through `tracing` and does not harm the response. Put this layer outside
/// [`ProblemLayer`](super::ProblemLayer), so that it also sees the response to a panic or an `Err`.
pub fn on_finish(callback: impl Fn(&Finished) + Send + Sync + 'static) -> OnFinishLayer {
    OnFinishLayer { callback: Arc::new(callback), keeps_body: false }
}

/// The layer that [`on_finish`] returns. That function has an example.
#[derive(Clone)]
pub struct OnFinishLayer {
    callback: Arc<dyn Fn(&Finished) + Send + Sync>,
    keeps_body: bool,
}

impl OnFinishLayer {
    /// Keeps the first 64 KiB of each body for [`Finished::body`]. This does not delay a stream.
    ///
    /// ```
    /// # use axum::{Router, body::{Body, to_bytes}, extract::Request, routing::get};
    /// # use tower::ServiceExt;
    /// use status_core::middleware::on_finish;
    ///
    /// # #[tokio::main(flavor = "current_thread")] async fn main() -> Result<(), tower::BoxError> {
    /// let (sender, bodies) = std::sync::mpsc::channel();
    /// let audit = on_finish(move |done| sender.send(done.body().unwrap().to_vec()).unwrap()).with_body();
    /// let app = Router::new().route("/", get(async || "hello")).layer(audit);
    ///
    /// to_bytes(app.oneshot(Request::new(Body::empty())).await?.into_body(), 1024).await?;
    /// assert_eq!(bodies.recv()?, b"hello");
    /// # Ok(()) }
    /// ```
    #[must_use]
    pub fn with_body(self) -> Self {
        OnFinishLayer { keeps_body: true, ..self }
    }
}

impl fmt::Debug for OnFinishLayer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OnFinishLayer").field("keeps_body", &self.keeps_body).finish_non_exhaustive()
    }
}

impl<S> Layer<S> for OnFinishLayer {
    type Service = OnFinish<S>;

    fn layer(&self, inner: S) -> OnFinish<S> {
        OnFinish { inner, layer: self.clone() }
    }
}

/// The service that [`OnFinishLayer`] wraps around another service.
#[derive(Clone, Debug)]
pub struct OnFinish<S> {
    inner: S,
    layer: OnFinishLayer,
}

impl<S, In, Out> Service<Request<In>> for OnFinish<S>
where
    S: Service<Request<In>, Response = Response<Out>, Future: Send + 'static>,
    Out: http_body::Body<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
{
    type Response = Response<Body>;
    type Error = S::Error;
    type Future = BoxFuture<Result<Response<Body>, S::Error>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        self.inner.poll_ready(context)
    }

    fn call(&mut self, request: Request<In>) -> Self::Future {
        let (method, uri) = (request.method().clone(), request.uri().clone());
        let request_headers = request.headers().clone();
        let (layer, call) = (self.layer.clone(), self.inner.call(request));
        Box::pin(async move {
            let response = call.await?.map(Body::new);
            let announced = response.headers().get(http::header::CONTENT_LENGTH);
            let size = response.body().size().or_else(|| announced?.to_str().ok()?.parse().ok());
            let error = response.extensions().get::<HttpError>().cloned();
            // Only a response that was not made from one of our errors carries none.
            let must_read_error = error.is_none() && response.status().as_u16() >= 400;
            let finished = Finished {
                is_complete: method == Method::HEAD,
                method,
                uri,
                request_headers,
                status: response.status().into(),
                response_headers: response.headers().clone(),
                error: AssertUnwindSafe(error),
                body: (layer.keeps_body || must_read_error).then(Vec::new),
                body_size: 0,
            };
            Ok(response
                .map(|body| Body::new(ReportingBody { size, body, finished, has_failed: false, layer })))
        })
    }
}

/// A body that calls the callback when it is dropped. A server may stop polling a body, but always drops it.
struct ReportingBody {
    body: Body,
    size: Option<u64>,
    finished: Finished,
    has_failed: bool,
    layer: OnFinishLayer,
}

impl http_body::Body for ReportingBody {
    type Data = Bytes;
    type Error = BoxError;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, BoxError>>> {
        let frame = ready!(Pin::new(&mut self.body).poll_frame(context));
        match frame.as_ref().map(|frame| frame.as_ref().map(Frame::data_ref)) {
            Some(Ok(Some(data))) => {
                self.finished.body_size += data.len() as u64;
                if let Some(kept) = &mut self.finished.body {
                    kept.extend(&data[..data.len().min(MAX_KEPT_BYTES - kept.len())]);
                }
            }
            // Trailers come last.
            Some(Ok(None)) | None => self.finished.is_complete = true,
            Some(Err(_)) => self.has_failed = true,
        }
        Poll::Ready(frame)
    }

    fn is_end_stream(&self) -> bool {
        self.body.is_end_stream()
    }

    fn size_hint(&self) -> SizeHint {
        self.body.size_hint()
    }
}

impl Drop for ReportingBody {
    fn drop(&mut self) {
        let finished = &mut self.finished;
        finished.is_complete |=
            http_body::Body::is_end_stream(&self.body) || self.size == Some(finished.body_size);
        finished.is_complete &= !self.has_failed;
        if finished.error.is_none() && finished.status.as_u16() >= 400 {
            let body = finished.body.as_deref().unwrap_or_default();
            let sent = RemoteError::decode(finished.status, &finished.response_headers, body);
            *finished.error =
                Some(sent.into_error().unwrap_or_else(|_| HttpError::received(finished.status)));
        }
        finished.body.take_if(|_| !self.layer.keeps_body);
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| (self.layer.callback)(finished))) {
            let panic = server::panic::panic_message(&*panic);
            tracing::error!(target: "status_core", panic, "the callback of on_finish panicked");
        }
    }
}
